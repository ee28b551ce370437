"""SQLite: one file in WAL mode, with FTS5 as the word index."""

import sqlite3
import tempfile
import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import reduce
from itertools import count
from operator import iadd
from pathlib import Path
from types import NoneType
from typing import Any

import msgspec
import sqlalchemy as sa
from sqlalchemy.dialects import sqlite

from kg.errors import QueryTimeoutError, StoreError
from kg.store.dialects.base import Dialect, Driver, ItemKind, Row

MIN_VERSION = (3, 35)
"""The first to have `AS MATERIALIZED`."""
_EXTENSIONS = {"FTS5": "CREATE VIRTUAL TABLE probe USING fts5(text)", "JSON": "SELECT value FROM json_each('[]')"}
"""Each extension that is needed, with a statement that fails without it."""
WRITE_LOCK_TIMEOUT_SECONDS = 3600
_MAPPED_BYTES = 2**40
"""SQLite lowers this to its own limit, usually 2 GB."""
_STEPS_BETWEEN_TIME_CHECKS = 500_000
"""About 20 ms. Each check of the clock has to wait for the GIL, which on a busy server can take as long again."""
_WRITER_CACHE = "cache_size = -393216"
"""A batch writes all over the indexes. At a million products, it takes this much memory to cache them."""
_ROWS_PER_INSERT = (100, 10, 1)
_WORDS_OF_ENTITIES = """
    entity, group_concat(coalesce(words, key), ' ') FROM texts
    WHERE entity IN (SELECT value FROM json_each($1)) GROUP BY entity
"""

# For each bytes or None that it binds, sqlite3 searches for an adapter, and a search that fails triples the cost. So we
# register adapters that return their argument.
for _type, _adapter in ((bytes, bytes.__bytes__), (NoneType, dict[None, None]().get)):
    sqlite3.adapters.setdefault((_type, sqlite3.PrepareProtocol), _adapter)


class _Connection(sqlite3.Connection):
    is_mapped = False

    def map_file(self, *, mapped: bool) -> None:
        """Memory-mapped pages are shared, and read four times as fast, but they count as the process's memory."""
        if mapped != self.is_mapped:
            self.execute(f"PRAGMA mmap_size = {_MAPPED_BYTES * mapped}")
            self.is_mapped = mapped


class SQLite(Dialect):
    core = sqlite.dialect(paramstyle="numeric_dollar")
    # Before 3.46 the parser has a fixed stack, which about ten nested subqueries fill.
    max_nesting = 4 if sqlite3.sqlite_version_info < (3, 46) else 16
    can_defer_indexes = True
    fence = "LIMIT -1 OFFSET 0"
    word_tables = (
        "CREATE VIRTUAL TABLE words USING fts5(text, content='', detail=none, columnsize=0, tokenize=ascii)",
        "CREATE VIRTUAL TABLE vocabulary USING fts5vocab(words, row)",
    )

    def __init__(self, path: str) -> None:
        _check_library()
        self.name = path
        self.path = None if path == ":memory:" else Path(path).expanduser().absolute()
        self.location = str(self.path or path)

    def engine(self) -> sa.Engine:
        pool: dict[str, Any] = {"poolclass": sa.StaticPool}
        if self.path:
            pool = {"poolclass": sa.QueuePool, "max_overflow": -1, "pool_size": 8, "pool_use_lifo": True}
        return sa.create_engine("sqlite://", creator=self._connect, isolation_level="AUTOCOMMIT", **pool)

    def _connect(self) -> Driver:
        return self._open(self.path or ":memory:")

    def _open(self, file_or_uri: Path | str) -> Driver:
        driver = sqlite3.connect(
            file_or_uri,
            uri=isinstance(file_or_uri, str),
            timeout=5,
            isolation_level=None,
            check_same_thread=False,
            cached_statements=512,
            factory=_Connection,
        )
        # In WAL mode, NORMAL can lose the last commits in a power cut, but never damages the file.
        _set_pragmas(driver, "synchronous = NORMAL", "journal_size_limit = 67108864")
        _set_pragmas(driver, "cache_size = -131072", "temp_store = MEMORY")
        return driver

    def errors(self) -> tuple[type[Exception], ...]:
        return (sqlite3.Error,)

    def exists(self) -> bool:
        return self.path is None or self.path.exists()

    def table_names(self, driver: Driver) -> set[str]:
        return {name for (name,) in driver.execute("SELECT name FROM sqlite_master")}

    def prepare(self, driver: Driver) -> None:
        driver.execute("PRAGMA page_size = 8192")
        _execute_when_unlocked(driver, "PRAGMA journal_mode = WAL")

    def copy_file(self, driver: Driver, path: Path) -> bool:
        with closing(sqlite3.connect(path)) as copy:
            driver.backup(copy)
        return True

    def integrity_problems(self, driver: Driver) -> list[str]:
        return [line for (line,) in driver.execute("PRAGMA integrity_check") if line != "ok"]

    def begin(self, driver: Driver, first: str, *, write: bool) -> list[Row]:
        if write:
            driver.map_file(mapped=False)
            # Changing `temp_store` closes any temporary database, which would keep `create_index` from changing it.
            _set_pragmas(driver, _WRITER_CACHE, "temp_store = FILE", "temp_store = MEMORY")
            _execute_when_unlocked(driver, "BEGIN IMMEDIATE")
        else:
            driver.execute("BEGIN")
        return self.rows(driver, first)

    def expect_queries(self, driver: Driver) -> None:
        driver.map_file(mapped=True)

    @contextmanager
    def time_limit(self, driver: Driver, deadline: float) -> Iterator[None]:
        driver.set_progress_handler(lambda: time.monotonic() > deadline, _STEPS_BETWEEN_TIME_CHECKS)
        try:
            yield
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_INTERRUPT:
                raise
            # Ctrl-C, arriving inside the handler, interrupts the statement too.
            raise (QueryTimeoutError if time.monotonic() > deadline else KeyboardInterrupt) from None
        finally:
            driver.set_progress_handler(None, 0)

    def rows(self, driver: Driver, sql: str, parameters: Sequence[Any] = ()) -> list[Row]:
        # To SQLite `$1` is a name, bound from a mapping.
        named = dict(zip(map(str, count(1)), parameters, strict=False)) if parameters else ()
        rows: list[Row] = driver.execute(sql, named).fetchall()
        return rows

    def stream(self, driver: Driver, sql: str) -> Iterator[list[Row]]:
        cursor = driver.execute(sql)
        while rows := cursor.fetchmany(5000):
            yield rows

    def insert(self, driver: Driver, table: sa.Table, rows: Sequence[Row]) -> None:
        self.insert_values(driver, table, reduce(iadd, rows, list[Any]()))

    def insert_values(self, driver: Driver, table: sa.Table, values: list[Any]) -> None:
        # Inserting many rows per statement takes half the time. OR FAIL stops SQLite from keeping a copy of each page
        # to roll back that one statement, which we do not need because we roll back the whole transaction.
        insert, placeholders = f"INSERT OR FAIL INTO {table.name} VALUES ", f"({', '.join('?' * len(table.columns))})"
        start = 0
        for rows in _ROWS_PER_INSERT:
            size = rows * len(table.columns)
            if starts := range(start, len(values) - size + 1, size):
                driver.executemany(insert + ", ".join([placeholders] * rows), (values[at : at + size] for at in starts))
                start = starts[-1] + size

    def drop_indexes(self, driver: Driver, table: sa.Table) -> list[str]:
        # Without them, most pages are written once. A smaller cache sends those to the log before the commit.
        _set_pragmas(driver, "cache_size = -98304")
        stored = dict(driver.execute("SELECT name, sql FROM sqlite_master"))
        names = sorted(stored.keys() & {index.name for index in table.indexes})
        for name in names:
            driver.execute(f"DROP INDEX {name}")
        return [stored[name] for name in names]

    def create_index(self, driver: Driver, statement: str) -> None:
        # SQLite sorts in runs of the cache's size. Small runs in a file take half the time, and threads can share them.
        _set_pragmas(driver, "cache_size = -4096", "threads = 2")
        with suppress(FileNotFoundError):
            tempfile.gettempdir()  # Where no folder can take the file, the runs stay in memory.
            _set_pragmas(driver, "temp_store = FILE")
        try:
            driver.execute(statement)
        finally:
            _set_pragmas(driver, "temp_store = MEMORY", _WRITER_CACHE, "threads = 0")

    def pack(self, values: Collection[int] | Collection[str]) -> str:
        return msgspec.json.encode(values if isinstance(values, list | set) else list(values)).decode()

    def aggregate_ids(self, column: str) -> str:
        return f"json_group_array({column})"

    def unpack(self, parameter: str, items: ItemKind) -> str:
        return f"SELECT value AS id FROM json_each({parameter})"

    def in_packed_list(self, column: str, parameter: str, items: ItemKind = "ids") -> str:
        return f"{column} IN (SELECT value FROM json_each({parameter}))"

    def in_subquery(self, column: str, query: str) -> str:
        # The plus sign keeps SQLite from scanning the whole set for each row.
        return f"+{column} IN {query}"

    def with_index_hint(self, alias: str, index: str) -> str:
        return f"{alias} INDEXED BY {index}"

    def plan(self, driver: Driver, sql: str, parameters: Sequence[Any]) -> list[str]:
        depths = {0: -1}
        lines = []
        for node, parent, _, detail in self.rows(driver, f"EXPLAIN QUERY PLAN {sql}", parameters):
            depths[node] = depths.get(parent, -1) + 1
            lines.append("  " * depths[node] + detail)
        return lines

    def index_words(self, driver: Driver, entities: Collection[int]) -> None:
        self.rows(driver, f"INSERT INTO words (rowid, text) SELECT {_WORDS_OF_ENTITIES}", [self.pack(entities)])

    def unindex_words(self, driver: Driver, entities: Collection[int]) -> None:
        self.rows(
            driver,
            f"INSERT INTO words (words, rowid, text) SELECT 'delete', {_WORDS_OF_ENTITIES}",
            [self.pack(entities)],
        )

    def clear_words(self, driver: Driver) -> None:
        driver.execute("INSERT INTO words (words) VALUES ('delete-all')")

    def word_counts(self, driver: Driver) -> dict[str, int]:
        return dict(driver.execute("SELECT term, doc FROM vocabulary"))

    def word_search(self, words: Sequence[str]) -> str:
        return " ".join(f'"{word[:-1]}"*' if word.endswith("*") else f'"{word}"' for word in words)

    def select_by_words(self, parameter: str) -> str:
        return f"SELECT rowid AS id FROM words WHERE words MATCH {parameter}"


def _set_pragmas(driver: Driver, *pragmas: str) -> None:
    for pragma in pragmas:
        driver.execute(f"PRAGMA {pragma}")


def _check_library() -> None:
    library = f"This Python has SQLite {sqlite3.sqlite_version}"
    advice = "use a Python with another build of SQLite, or use PostgreSQL"
    if sqlite3.sqlite_version_info < MIN_VERSION:
        raise StoreError(f"{library}, and efrbr needs {'.'.join(map(str, MIN_VERSION))} or later; {advice}")
    with closing(sqlite3.connect(":memory:")) as probe:
        for extension, statement in _EXTENSIONS.items():
            try:
                probe.execute(statement)
            except sqlite3.OperationalError:
                raise StoreError(f"{library} without the {extension} extension, which efrbr needs; {advice}") from None


def _execute_when_unlocked(driver: Driver, statement: str) -> None:
    """Retry while another writer holds the lock. Each wait is short, so that Ctrl-C is handled in between."""
    deadline = time.monotonic() + WRITE_LOCK_TIMEOUT_SECONDS
    while True:
        try:
            driver.execute(statement)
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)
        else:
            return
