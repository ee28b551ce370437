"""The session of one page: a snapshot that has a deadline, and that remembers the entities it has read."""

import time
from collections.abc import Collection
from typing import Any

import sqlalchemy as sa

from kg.errors import QueryTimeoutError
from kg.store.session import ReadById, Session, T

_MAX_REMEMBERED = 500


class TimedSession(Session):
    """The database's own time limit cancels one long statement. This also stops a long run of short ones."""

    def __init__(self, session: Session) -> None:
        super().__init__(session.connection, session.dialect)
        vars(self).update(vars(session))
        self._remembered: dict[ReadById[Any], dict[int, Any]] = {}

    def read_once(self, read: ReadById[T], ids: Collection[int]) -> dict[int, T]:
        known = self._remembered.setdefault(read, {})
        if len(known) + len(ids) > _MAX_REMEMBERED:
            return read(self, ids)
        if missing := [id_ for id_ in ids if id_ not in known]:
            known |= read(self, missing)
        return {id_: known[id_] for id_ in ids if id_ in known}

    def execute(self, statement: sa.ClauseElement, **parameters: Any) -> list[tuple[Any, ...]]:
        self._check_deadline()
        return super().execute(statement, **parameters)

    def rows(self, sql: str, *parameters: Any) -> list[tuple[Any, ...]]:
        self._check_deadline()
        return super().rows(sql, *parameters)

    def _check_deadline(self) -> None:
        if time.monotonic() > self.deadline:
            raise QueryTimeoutError
