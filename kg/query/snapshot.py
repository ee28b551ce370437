"""Runs several reads in one snapshot of the database, under one time limit."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from typing import Any, Self

from kg.errors import QueryError
from kg.query.bind.parameters import Parameters
from kg.query.logical_plan import Condition, all_of
from kg.query.results import Results, parse_sort
from kg.query.sql.timed_session import TimedSession
from kg.query.syntax.dsl import Query
from kg.query.syntax.parser import parse_path
from kg.store.database import Database
from kg.store.metadata_cache import MetadataCache
from kg.store.session import Session, T


@contextmanager
def timed_session(database: Database, seconds: float) -> Iterator[Session]:
    """A read transaction whose statements share one time limit. It counts as one question."""
    database.note_question()
    with database.reading(seconds) as session:
        session.dialect.expect_queries(session.driver)
        yield TimedSession(session)


class SessionDatabase(Database):
    """Stands in for the database while a session is open, so that results and rows do their lazy reads in it."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def last_metadata(self) -> MetadataCache:
        return self._session.metadata

    def try_autocommit(self, ask: Callable[[Session], T]) -> T | None:
        return ask(self._session)

    @contextmanager
    def reading(self, timeout: float | None = None) -> Iterator[Session]:
        yield self._session


class SessionResults(Results):
    """Results that are read in an open session. Unless `ids` is None, they are restricted to those entities.

    The session is a snapshot, so the query is run only once for a page and all its facets.
    """

    def __init__(
        self, session: Session, query: str | Query, ids: Collection[int] | None, sort: str | None = None
    ) -> None:
        self._allowed_ids, self._session = ids, session
        self._found: tuple[object, int] | None = None
        super().__init__(SessionDatabase(session), query, sort=sort)

    def sorted_by(self, sort: str) -> Self:
        """The same results in another order. If they have been found already, they are not searched for again."""
        other = copy(self)
        other._sort, other._descending = parse_sort(sort)
        return other

    def count(self) -> int:
        if self._found:
            return self._found[1]
        if not self._session.arrays():
            return super().count()
        # The arrays find the results in order to count them, so they may as well be kept.
        parameters = Parameters(self._session.metadata, self._session)
        return self._find(self._session, self._bind(parameters), parameters.values)[1]

    def allows(self, path: str) -> bool:
        """Whether the path applies to the results' types. People have no publisher, for example."""
        metadata = self._session.metadata

        def binds() -> bool:
            try:
                self._new_binder(metadata, None).path(parse_path(path))
            except QueryError:
                return False
            return True

        return metadata.recall(("allows", self._query.check(metadata).prepared.result_type, path), binds)

    def _bind(self, parameters: Parameters) -> Condition:
        condition = super()._bind(parameters)
        return condition if self._allowed_ids is None else all_of([parameters.id_in(self._allowed_ids), condition])

    def _find(self, session: Session, condition: Condition, values: Sequence[Any]) -> tuple[object, int]:
        self._found = self._found or super()._find(session, condition, values)
        return self._found
