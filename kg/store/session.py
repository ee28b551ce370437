"""A session is one transaction: either a read-only snapshot, or the write transaction."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar

import sqlalchemy as sa

from kg.store.dialects import Dialect
from kg.store.dialects.base import Driver, Row
from kg.store.dialects.compiler import Values, in_list
from kg.store.metadata_cache import MetadataCache
from kg.store.tables import counters, settings, symbols

if TYPE_CHECKING:
    from kg.store.arrays.graph import GraphArrays
    from kg.store.arrays.index import ArrayIndex

T = TypeVar("T")
ReadById = Callable[["Session", Collection[int]], dict[int, T]]

_is_counter = counters.c.name == sa.bindparam("counter")
_COUNTER = sa.select(counters.c.value).where(_is_counter)
_UPDATE_COUNTER = sa.update(counters).where(_is_counter).values(value=sa.bindparam("value"))
_SETTING = sa.select(settings.c.value).where(settings.c.name == sa.bindparam("name"))
_SETTINGS = sa.select(settings).where(in_list(settings.c.name))
_SYMBOLS = sa.select(symbols)
_COMMIT_COUNT = "SELECT value FROM counters WHERE name = 'turn'"


class StaleSnapshotError(Exception):
    """A write was committed after this session's last snapshot. Retry in a transaction."""


class Session:
    """Runs SQLAlchemy Core statements with `execute`, and the query compiler's SQL text with `rows`."""

    metadata: MetadataCache
    commit_count = 0
    """How many write transactions had been committed when this session began."""
    graph_position = 0
    """The position in the change log of the graph as this session sees it."""
    array_index: ArrayIndex | None = None
    """Only a session that reads has one."""
    in_transaction = True
    deadline = 0.0
    """When the time limit ends, by `time.monotonic`, or 0 if there is none."""

    def __init__(self, connection: sa.Connection, dialect: Dialect) -> None:
        self.connection = connection
        self.dialect = dialect
        self.driver: Driver = connection.connection.driver_connection
        self.dropped_indexes: dict[sa.Table, list[str]] = {}
        """The statements that build the indexes which this transaction has deferred."""
        self.ref_targets: dict[str, tuple[int, str]] = {}
        """A cache of the entity and type that each key leads to. It lasts for as long as entities are only added."""

    def execute(self, statement: sa.ClauseElement, **parameters: Any) -> list[Row]:
        """Run a Core statement. It is compiled once, so keep a frequent one in a constant and pass its parameters."""
        compiled = self.dialect.compile(statement)
        return self.dialect.rows(self.driver, compiled.sql, compiled.bind(parameters, self.dialect.pack))

    def execute_for(self, statement: sa.ClauseElement, values: Values, **parameters: Any) -> list[Row]:
        """Run a statement that selects rows with `in_list`. An empty list gives no rows, without a round trip."""
        return self.execute(statement, values=values, **parameters) if values else []

    def distinct_for(self, statement: sa.ClauseElement, values: Values, **parameters: Any) -> set[Any]:
        """Like `execute_for`, for a statement with one column. Returns the set of that column's values."""
        return {value for (value,) in self.execute_for(statement, values, **parameters)}

    def scalar(self, statement: sa.ClauseElement, **parameters: Any) -> Any:
        """The first column of the first row, or None if there is no row."""
        rows = self.execute(statement, **parameters)
        return rows[0][0] if rows else None

    def rows(self, sql: str, *parameters: Any) -> list[Row]:
        return self.dialect.rows(self.driver, sql, parameters)

    def scalar_if_current(self, sql: str, *parameters: Any) -> Any:
        """Run a query made by `with_commit_check`. This session's commit count is added as the last parameter."""
        if rows := self.rows(sql, *parameters, self.commit_count):
            return rows[0][0]
        raise StaleSnapshotError

    def check_current(self) -> None:
        """Outside a transaction, raise StaleSnapshotError if a write was committed since the last snapshot."""
        if not self.in_transaction and self.rows(_COMMIT_COUNT) != [(self.commit_count,)]:
            raise StaleSnapshotError

    def read_once(self, read: ReadById[T], ids: Collection[int]) -> dict[int, T]:
        """What `read` gives for the ids. The session of a web page remembers it for the rest of the page."""
        return read(self, ids)

    def arrays(self) -> GraphArrays | None:
        """The array index, if there is one of exactly the graph that this session sees."""
        return self.array_index.at(self) if self.array_index else None

    def insert(self, table: sa.Table, rows: Sequence[Row]) -> None:
        if rows:
            self.dialect.insert(self.driver, table, rows)

    def insert_values(self, table: sa.Table, values: list[Any]) -> None:
        """Like `insert`, for the values of one row after another, which saves making a tuple for each."""
        self.dialect.insert_values(self.driver, table, values)

    def delete(self, column: sa.Column[Any], values: Values) -> None:
        """Delete the rows of the column's table in which it has one of the values."""
        self.execute_for(_delete_statement(column), values)

    def counter(self, name: str) -> int:
        return int(self.scalar(_COUNTER, counter=name) or 0)

    def advance(self, name: str, by: int = 1) -> range:
        """Increase a counter, and return the numbers that this allocates. They start at 1 and are never reused."""
        # There is only one writer at a time, so the counter cannot change between the two statements.
        last = self.scalar(_COUNTER, counter=name)
        if last is None:
            last = 0
            self.insert(counters, [(name, by)])
        else:
            self.execute(_UPDATE_COUNTER, counter=name, value=last + by)
        return range(last + 1, last + by + 1)

    def setting(self, name: str) -> bytes | None:
        value = self.scalar(_SETTING, name=name)
        return None if value is None else bytes(value)

    def set_setting(self, name: str, value: bytes | None) -> None:
        """Store a setting, or delete it if the value is None."""
        self.delete(settings.c.name, [name])
        if value is not None:
            self.insert(settings, [(name, value)])

    def paginate(self, statement: sa.Select[*tuple[Any, ...]], size: int = 2000) -> Iterator[list[Row]]:
        """Yield all the rows of a query in pages, ordered by its first column, which must be a unique id."""
        id_ = statement.selected_columns[0]
        next_page, after = statement.where(id_ > sa.bindparam("after")).order_by(id_).limit(size), 0
        while page := self.execute(next_page, after=after):
            yield page
            after = page[-1][0]

    def read_metadata(self) -> None:
        """Fill this session's metadata cache from the database."""
        self.metadata = MetadataCache.read(
            self.counter("epoch"), dict(self.execute_for(_SETTINGS, MetadataCache.SETTINGS)), self.execute(_SYMBOLS)
        )

    def invalidate_metadata(self) -> None:
        """Make every process reload its metadata cache. Call this after changing anything that the cache holds."""
        self.advance("epoch")
        self.read_metadata()


@cache
def _delete_statement(column: sa.Column[Any]) -> sa.Delete:
    return sa.delete(column.table).where(in_list(column))


def with_commit_check(subquery: str, parameter: int) -> str:
    """Wrap a scalar subquery so that it runs, and gives a row, only if the commit counter equals the parameter.

    This is text because the query compiler, which writes the subquery, produces text.
    """
    return f"SELECT {subquery} FROM counters WHERE name = 'turn' AND value = ${parameter:d}"


def batches(items: Iterable[T], size: int) -> Iterator[list[T]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch
