"""The results of a query, which are fetched only when they are asked for."""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, overload

from kg.errors import QueryError
from kg.query import executor, frames
from kg.query.backend import Backend, FacetRequest, IdsRequest, Request, SortRequest
from kg.query.bind.binder import Binder
from kg.query.bind.parameters import Parameters, round_estimate
from kg.query.bind.prepared_cache import CachedQuery
from kg.query.cursors import decode_cursor, encode_cursor
from kg.query.explain import explain
from kg.query.logical_plan import FALSE, Condition, IdIn, Traversal
from kg.query.rows import Row, errors_located_in, fetch_rows
from kg.query.sql.projection import plain_number
from kg.query.syntax import ast
from kg.query.syntax.dsl import PropertyPath, Query, path_of
from kg.query.syntax.parser import parse_paths
from kg.query.syntax.to_text import path_text
from kg.store.database import Database
from kg.store.metadata_cache import MetadataCache
from kg.store.session import Session, T, batches

if TYPE_CHECKING:
    import networkx as nx

Paths = str | PropertyPath | Iterable[str | PropertyPath]
_BATCH_SIZE = 500


@dataclass(frozen=True, slots=True)
class Bucket:
    """One value of a facet, and how many results have it. `id` is that of an entity or a concept."""

    value: str | int | float | None
    count: int
    id: int | None = None


@dataclass(frozen=True, slots=True)
class Page:
    total: int
    rows: list[Row]
    next: str | None
    """The cursor of the page after this one, if there is one."""
    facets: dict[str, list[Bucket]]


class Results:
    """Each entity comes once, ordered by `sort` and then by id. Every use runs the query again."""

    _backend: ClassVar[Backend] = executor

    def __init__(
        self,
        database: Database,
        query: str | Query,
        select: Paths = (),
        sort: str | PropertyPath | None = None,
        timeout: float | None = None,
    ) -> None:
        self._database = database
        self._timeout = timeout
        self._query = CachedQuery(query)
        self._select = [] if isinstance(select, tuple) and not select else _named_paths(select)
        self._sort: tuple[str, ast.Path] | None
        self._sort, self._descending = (None, False) if sort is None else parse_sort(sort)
        self._notices: list[str] | None = None
        # Errors are raised now. The cached model is tried first, so that a correct query needs no transaction.
        try:
            self._check(database.last_metadata())
        except QueryError:
            with database.reading() as session:
                self._check(session.metadata)

    def __repr__(self) -> str:
        return f"<Results of {Query(self._query.parsed)}>"

    def _repr_html_(self) -> str:
        page = self.page(frames.HTML_ROWS)
        return frames.html_table(page.rows, [name for name, _ in self._select], page.total)

    # There is no `__len__`. It would make empty results false, and `list` would run the query twice.

    def __iter__(self) -> Iterator[Row]:
        return self._read(slice(None))

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        if isinstance(index, slice):
            return list(self._read(index))
        for row in self._read(slice(number := operator.index(index), number + 1 or None)):
            return row
        raise IndexError(f"There is no result at index {index}")

    def _read(self, part: slice) -> Iterator[Row]:
        with self._open() as (session, binder, condition):
            ids = self._ids(session, binder, condition)[part]
            first = self._rows(session, binder, ids[:_BATCH_SIZE])
        yield from first
        for batch in batches(ids[_BATCH_SIZE:], _BATCH_SIZE):
            with self._open() as (session, binder, _):
                rows = self._rows(session, binder, batch)
            yield from rows

    def count(self) -> int:
        return self._run_single(self._backend.count)

    def ids(self) -> list[int]:
        """The id of every result, in order."""
        if self._sort is None:
            return self._run_single(self._backend.ids)
        with self._open() as (session, binder, condition):
            return self._ids(session, binder, condition)

    def page(self, limit: int = 20, cursor: str | None = None, *, facets: Paths = (), buckets: int | None = 20) -> Page:
        """A page of rows, their total, and the `buckets` most frequent values of each facet, all from one snapshot."""
        limit = _check_limit(limit)
        with self._open() as (session, binder, condition):
            paths, total = _named_paths(facets), None
            # The arrays find every result even for one page, so they should not have to do so again to count them.
            if paths or session.arrays():
                condition, total = self._materialize(session, binder.parameters, condition)
            request = self._request(binder, condition, limit + 1, cursor)
            found = self._backend.run(session, request, binder.parameters.values) if limit else []
            more = len(found) > limit
            if total is None:
                is_complete = limit and not (more or cursor)
                total = len(found) if is_complete else self._backend.count(session, condition, binder.parameters.values)
            return Page(
                total,
                self._rows(session, binder, [row[0] for row in found[:limit]]),
                encode_cursor(self._order_name(), *found[limit - 1]) if more else None,
                {name: self._count_facet(session, binder, condition, name, path, buckets) for name, path in paths},
            )

    def facet(self, path: str | PropertyPath, limit: int | None = None) -> list[Bucket]:
        """The values of a path among the results, the most frequent first. Dates count by their year."""
        with self._open() as (session, binder, condition):
            condition = self._materialize(session, binder.parameters, condition)[0]
            return self._count_facet(session, binder, condition, *_named_path(path), limit)

    def to_pandas(self) -> Any:
        """A `pandas.DataFrame` with a row for each result, by its id, and a column for each selected path."""
        return frames.data_frame(list(self), [self._column(*each) for each in self._select])

    def crosstab(self, rows: str | PropertyPath, columns: str | PropertyPath) -> Any:
        """A `pandas.DataFrame` of how many results have each pair of values. Dates count by their year."""
        return frames.crosstab(self, self._column(*_named_path(rows)), self._column(*_named_path(columns)))

    def to_networkx(self, path: str | PropertyPath) -> "nx.Graph[Any]":
        """A graph of the path's values, such as authors. An edge's `weight` is the number of results that have both."""
        return frames.cooccurrence_graph(self, self._column(*_named_path(path)))

    def explain(self) -> str:
        """Describe what the query's names resolve to, its plan, and the executor that runs it, with any SQL."""
        with self._database.reading(self._timeout) as session, errors_located_in(self._query.text):
            # Bind afresh, because a cached query does not record how its names were resolved.
            binder = Binder(session.metadata, session)
            condition = binder.query(self._query.parsed)
            return explain(session, self._backend, binder, self._request(binder, condition))

    @property
    def notices(self) -> list[str]:
        """Warnings about the query, such as a name that matches no entity."""
        if self._notices is None:
            with self._open():
                pass
        return list(dict.fromkeys(self._notices or ()))

    def _column(self, name: str, path: ast.Path) -> frames.Column:
        return frames.describe_column(self._new_binder(self._database.last_metadata(), None), name, path)

    def _check(self, metadata: MetadataCache) -> None:
        self._query.check(metadata)
        if self._select or self._sort:
            binder = self._new_binder(metadata, None)
            self._query.bind(binder.parameters)
            for name, path in [*self._select, *([self._sort] if self._sort else [])]:
                with errors_located_in(name):
                    binder.path(path)

    def _new_binder(self, metadata: MetadataCache, session: Session | None) -> Binder:
        binder = Binder(metadata, session)
        binder.resume(self._query.check(metadata).prepared)
        return binder

    def _bind(self, parameters: Parameters) -> Condition:
        return self._query.bind(parameters)

    @contextmanager
    def _open(self) -> Iterator[tuple[Session, Binder, Condition]]:
        with self._database.reading(self._timeout) as session:
            binder = self._new_binder(session.metadata, session)
            condition = self._bind(binder.parameters)
            self._notices = binder.parameters.notices
            yield session, binder, condition

    def _run_single(self, run: Callable[[Session, Condition, Sequence[Any]], T]) -> T:
        """Run a query of one statement. It needs no transaction, unless a write was committed since the last one."""

        def bind_and_run(session: Session) -> T:
            parameters = Parameters(session.metadata, session)
            self._notices = parameters.notices
            return run(session, self._bind(parameters), parameters.values)

        if self._timeout is None and (found := self._database.try_autocommit(bind_and_run)) is not None:
            return found
        with self._database.reading(self._timeout) as session:
            return bind_and_run(session)

    def _ids(self, session: Session, binder: Binder, condition: Condition) -> list[int]:
        if self._sort is None:
            return self._backend.ids(session, condition, binder.parameters.values)
        return [
            row[0] for row in self._backend.run(session, self._request(binder, condition), binder.parameters.values)
        ]

    def _materialize(self, session: Session, parameters: Parameters, condition: Condition) -> tuple[Condition, int]:
        """Replace the condition by the ids of its results, so that it is evaluated only once. Also count them."""
        ids, total = self._find(session, condition, parameters.values)
        return IdIn(parameters.add(ids), max(round_estimate(total), 2)) if total else FALSE, total

    def _find(self, session: Session, condition: Condition, values: Sequence[Any]) -> tuple[object, int]:
        return self._backend.id_set(session, condition, values)

    def _count_facet(
        self, session: Session, binder: Binder, condition: Condition, name: str, path: ast.Path, limit: int | None
    ) -> list[Bucket]:
        with errors_located_in(name):
            if any(step.where for step in path.steps):
                bound, traversal = binder.path(path)
            else:
                key = ("facet", self._query.check(session.metadata).prepared.result_type, name)
                bound, traversal = session.metadata.recall(key, lambda: binder.path(path))
        limit_slot = None if limit is None else binder.parameters.add(_check_limit(limit))
        rows = self._backend.run(session, FacetRequest(condition, traversal, limit_slot), binder.parameters.values)
        if traversal.attribute:
            return [Bucket(plain_number(value) if year is None else year, count) for year, value, count in rows]
        names: Mapping[int, str] = session.metadata.type_names if bound.word == "type" else {}
        return [Bucket(names.get(id_, value), count, id_) for id_, value, count in rows]

    def _rows(self, session: Session, binder: Binder, ids: Sequence[int]) -> list[Row]:
        return fetch_rows(self._database, session, ids, binder, dict(self._select))

    def _request(
        self, binder: Binder, condition: Condition, limit: int | None = None, cursor: str | None = None
    ) -> Request:
        def slot(value: Any) -> int | None:
            return None if value is None else binder.parameters.add(value)

        if self._sort is None:
            return IdsRequest(condition, slot(limit), slot(decode_cursor(cursor, "", int)[0]))
        bound, traversal = binder.path(self._sort[1], ordered=True)
        if bound.property and bound.property.name in ("name", "title"):
            # Sort by the entity's filing name, so that people are ordered by surname, and titles without articles.
            traversal = Traversal(traversal.hops)
        value_type = (
            {"dates": int, "numbers": float}.get(traversal.attribute.table, str) if traversal.attribute else str
        )
        after, value = decode_cursor(cursor, self._order_name(), value_type)
        return SortRequest(condition, traversal, self._descending, slot(limit), slot(after), slot(value))

    def _order_name(self) -> str:
        return "-" * self._descending + path_text(self._sort[1]) if self._sort else ""


def _check_limit(limit: int) -> int:
    if limit < 0:
        raise QueryError("A limit cannot be negative")
    return min(limit, 2**62)


def parse_sort(sort: str | PropertyPath) -> tuple[tuple[str, ast.Path], bool]:
    """The path with its spelling, and whether the order is descending."""
    if isinstance(sort, str):
        return _named_path(sort.strip().removeprefix("-")), sort.strip().startswith("-")
    return _named_path(sort), False


def _named_path(path: str | PropertyPath) -> tuple[str, ast.Path]:
    parsed = path_of(path)
    return path if isinstance(path, str) else path_text(parsed), parsed


def _named_paths(paths: Paths) -> list[tuple[str, ast.Path]]:
    """Parse each path, and pair it with its original spelling. One string may hold several, separated by commas."""
    if isinstance(paths, str):
        return parse_paths(paths) if paths.strip() else []
    if isinstance(paths, PropertyPath):
        return [_named_path(paths)]
    return [pair for each in paths for pair in _named_paths(each)]
