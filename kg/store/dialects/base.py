"""The interface to the database operations that SQLite and PostgreSQL spell differently."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Literal

import msgspec
import sqlalchemy as sa

from kg.store.dialects.compiler import CompiledStatement, compile_statement

Driver = Any
"""A DB-API connection, sqlite3's or psycopg's."""
Row = tuple[Any, ...]
ItemKind = Literal["ids", "texts"]
_decode_ids = msgspec.json.Decoder(list[int]).decode


class Dialect(ABC):
    """SQL that is given as text numbers its parameters `$1`, `$2`, ... on both databases."""

    path: Path | None = None
    """The database's file, if it has one."""
    name: str
    """The database as messages show it, without any password."""
    location: str
    """What another process needs to open the database. Unlike the name, this may hold a password."""
    max_nesting: int | None = None
    """How deep parentheses may nest before a subquery has to move out into a common table expression."""
    needs_statistics = False
    """Whether the database's planner chooses bad plans unless `analyze` is called as the tables grow."""
    can_defer_indexes = False
    """Whether a transaction can drop an index without blocking readers."""
    set_cost = 1.0
    """The cost of scanning rows into a set, relative to index look-ups. It is 1 on SQLite."""
    fence: str
    """An optimization fence: a suffix that stops the database from merging a subquery into the query around it."""
    probe_fence = ""
    """A suffix that makes an EXISTS subquery run for each row, instead of being turned into a join."""

    core: sa.Dialect
    """SQLAlchemy's dialect for this database, set to number its parameters."""

    def compile(self, statement: sa.ClauseElement) -> CompiledStatement:
        return compile_statement(statement, self.core)

    @abstractmethod
    def engine(self) -> sa.Engine:
        """An engine that leaves transactions to us."""

    @abstractmethod
    def errors(self) -> tuple[type[Exception], ...]:
        """The driver's exceptions."""

    def exists(self) -> bool:
        """False when connecting would create the database."""
        return True

    def check_writable(self) -> None:  # noqa: B027
        """Raise ReadOnlyError if it is known that this process may not write to the database."""

    def close(self) -> None:  # noqa: B027
        """Remove any temporary files, once the connections are closed."""

    @abstractmethod
    def table_names(self, driver: Driver) -> set[str]: ...

    def prepare(self, driver: Driver) -> None:  # noqa: B027
        """Set up an empty database, outside any transaction."""

    def copy_file(self, driver: Driver, path: Path) -> bool:
        """Copy the database to a SQLite file, page by page. Returns False if it is not a SQLite database itself."""
        return False

    def integrity_problems(self, driver: Driver) -> list[str]:
        """Run the database's own integrity check, and return the problems that it finds."""
        return []

    @abstractmethod
    def begin(self, driver: Driver, first: str, *, write: bool) -> list[Row]:
        """Begin a read-only snapshot, or wait for the write lock. Then run the query `first`, and return its rows."""

    def expect_queries(self, driver: Driver) -> None:  # noqa: B027
        """Prepare the connection for random reads all over the database."""

    def commit(self, driver: Driver) -> None:
        driver.execute("COMMIT")

    @abstractmethod
    def time_limit(self, driver: Driver, deadline: float) -> AbstractContextManager[None]:
        """Cancel statements that are still running at `deadline`, by `time.monotonic`, with QueryTimeoutError."""

    @abstractmethod
    def rows(self, driver: Driver, sql: str, parameters: Sequence[Any] = ()) -> list[Row]: ...

    @abstractmethod
    def stream(self, driver: Driver, sql: str) -> Iterator[list[Row]]:
        """Yield a query's rows in batches, without holding them all in memory."""

    @abstractmethod
    def insert(self, driver: Driver, table: sa.Table, rows: Sequence[Row]) -> None:
        """Insert rows in bulk, as fast as the database allows. Each row has all the table's columns, in order."""

    def insert_values(self, driver: Driver, table: sa.Table, values: list[Any]) -> None:
        """Like `insert`, for the values of one row after another."""
        if values:
            self.insert(driver, table, list(zip(*[iter(values)] * len(table.columns), strict=True)))

    def drop_indexes(self, driver: Driver, table: sa.Table) -> list[str]:
        """Drop a table's indexes, if the dialect `can_defer_indexes`. Returns the statements for `create_index`."""
        return []

    def create_index(self, driver: Driver, statement: str) -> None:
        driver.execute(statement)

    @abstractmethod
    def pack(self, values: Collection[int] | Collection[str]) -> Any:
        """Encode a list of any length as one parameter."""

    @abstractmethod
    def aggregate_ids(self, column: str) -> str:
        """The SQL of an aggregate that gathers a column of ids into one text."""

    def parse_ids(self, packed: str | None) -> list[int]:
        """Parse the result of `aggregate_ids`, which is ids separated by commas inside some kind of bracket."""
        return _decode_ids(f"[{packed[1:-1]}]") if packed else []

    @abstractmethod
    def unpack(self, parameter: str, items: ItemKind) -> str:
        """A query with one row, in the column `id`, for each item of a list that `pack` encoded."""

    @abstractmethod
    def in_packed_list(self, column: str, parameter: str, items: ItemKind = "ids") -> str:
        """The condition that `column` is in a list that `pack` encoded."""

    @abstractmethod
    def in_subquery(self, column: str, query: str) -> str:
        """The condition that `column` is in a parenthesised query, which is to be run once and kept as a set."""

    def with_index_hint(self, alias: str, index: str) -> str:
        """A table's alias with an index hint, for cases where the database would not choose the best index itself."""
        return alias

    @abstractmethod
    def plan(self, driver: Driver, sql: str, parameters: Sequence[Any]) -> list[str]:
        """The database's EXPLAIN output for a query."""

    def analyze(self, driver: Driver) -> None:  # noqa: B027
        """Bring the database's own statistics up to date."""

    # The word index is a full-text index of `texts`. It finds entities by the words in any of their texts.
    # The table `vocabulary` lists its words: each `term`, and in `doc` the number of entities that have it.

    word_tables: tuple[str, ...]
    """The statements that create the word index."""

    @abstractmethod
    def index_words(self, driver: Driver, entities: Collection[int]) -> None: ...

    @abstractmethod
    def unindex_words(self, driver: Driver, entities: Collection[int]) -> None:
        """Remove entities from the word index. Call this while `texts` still holds what was indexed."""

    @abstractmethod
    def clear_words(self, driver: Driver) -> None: ...

    @abstractmethod
    def word_counts(self, driver: Driver) -> dict[str, int]:
        """For each word, how many entities it is indexed for."""

    @abstractmethod
    def word_search(self, words: Sequence[str]) -> str:
        """Build the parameter of `select_by_words` from folded words, all required. A final `*` marks a prefix."""

    @abstractmethod
    def select_by_words(self, parameter: str) -> str:
        """A query for the `id` of each entity that has the words."""
