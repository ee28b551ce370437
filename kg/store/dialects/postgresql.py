"""PostgreSQL through psycopg 3, with a GIN index of words. It needs no extension."""

import math
import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import msgspec
import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import psycopg as core_psycopg

from kg.errors import QueryTimeoutError, StoreError
from kg.store.dialects.base import Dialect, Driver, ItemKind, Row

# Our planner has chosen the order of each join from statistics that PostgreSQL lacks, and every join follows an
# index. These settings make the server run the SQL as written, and plan each statement once.
_SESSION_SETTINGS = """
    SET jit = off; SET enable_seqscan = off; SET enable_hashjoin = off; SET enable_mergejoin = off;
    SET join_collapse_limit = 1; SET from_collapse_limit = 1; SET plan_cache_mode = force_generic_plan;
    SET max_parallel_workers_per_gather = 0; SET random_page_cost = 1.1; SET work_mem = '128MB'
"""
# A server, a database or a role can have other defaults for these, which would change the results.
_STANDARD_SETTINGS = """
    SET standard_conforming_strings = on; SET extra_float_digits = 3;
    SET DateStyle = ISO; SET bytea_output = hex; SET transform_null_equals = off; SET gin_fuzzy_search_limit = 0;
    SET default_transaction_isolation = 'read committed'
"""
# The catalogue is in the first schema on the path that is empty or holds one. No name may be looked up in another.
_CHOOSE_SCHEMA = """
    SELECT set_config('search_path', quote_ident(name), false) FROM (
        SELECT name FROM unnest(current_schemas(false)) WITH ORDINALITY AS path (name, place)
        LEFT JOIN pg_tables ON schemaname = name GROUP BY name, place
        HAVING coalesce(bool_or(tablename = 'efrbr_version'), true) ORDER BY place LIMIT 1
    ) AS chosen
"""
_WRITE_LOCK = int.from_bytes(b"efrbr")
_BEGIN_WRITING = (
    f"BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock({_WRITE_LOCK} + hashtext(current_schema))"
)
_BEGIN_READING = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
_TIMEOUT_REFRESH_SECONDS = 0.1
_ARRAY_TYPES = {"ids": "bigint[]", "texts": "text[]"}

# A tsvector holds at most 1 MB of words. The words of an entity with more are spread over rows of `word_chunks`.
# array_to_tsvector takes our words as they are; PostgreSQL's own parser would split some differently.
_INDEX_WORDS = """
    WITH joined AS (
        SELECT entity, string_agg(coalesce(words, key), ' ') AS text
        FROM texts WHERE entity = ANY($1::bigint[]) GROUP BY entity
    ), whole AS (
        INSERT INTO words SELECT entity, array_to_tsvector(array_remove(string_to_array(text, ' '), ''))
        FROM joined WHERE octet_length(text) <= 1000000
    )
    INSERT INTO word_chunks SELECT entity, chunk, array_to_tsvector(array_agg(word)) FROM (
        SELECT entity, word, dense_rank() OVER (PARTITION BY entity ORDER BY word) / 1000 AS chunk
        FROM joined, unnest(string_to_array(text, ' ')) AS word WHERE octet_length(text) > 1000000 AND word <> ''
    ) AS numbered GROUP BY entity, chunk
"""
# GIN cannot list its words, so they are counted as entities come and go.
_COUNT_WORDS = """
    WITH counted AS (
        INSERT INTO vocabulary SELECT term, count(*) * $2::integer FROM (
            SELECT text FROM words WHERE entity = ANY($1::bigint[]) UNION ALL
            SELECT text FROM word_chunks WHERE entity = ANY($1::bigint[])
        ) AS vectors, unnest(tsvector_to_array(text)) AS term GROUP BY term
        ON CONFLICT (term) DO UPDATE SET doc = vocabulary.doc + excluded.doc RETURNING term, doc
    )
    SELECT term FROM counted WHERE doc = 0
"""
_SELECT_BY_WORDS = """
    SELECT entity AS id FROM words WHERE text @@ {0}::text::tsquery UNION ALL
    SELECT entity FROM unnest(string_to_array({0}::text, ' & ')) AS word CROSS JOIN word_chunks
    WHERE text @@ word::tsquery GROUP BY entity HAVING array_agg(word) @> string_to_array({0}::text, ' & ')
"""


class PostgreSQL(Dialect):
    core = core_psycopg.dialect(paramstyle="numeric_dollar")  # type: ignore[no-untyped-call]
    needs_statistics = True
    set_cost = 0.4
    fence = "OFFSET 0"
    probe_fence = " OFFSET 0"
    word_tables = (
        "CREATE TABLE words (entity bigint PRIMARY KEY, text tsvector NOT NULL)",
        "CREATE INDEX words_by_text ON words USING gin (text)",
        "CREATE TABLE word_chunks (entity bigint, chunk integer, text tsvector NOT NULL, PRIMARY KEY (entity, chunk))",
        "CREATE INDEX word_chunks_by_text ON word_chunks USING gin (text)",
        'CREATE TABLE vocabulary (term text COLLATE "C" PRIMARY KEY, doc bigint NOT NULL) WITH (fillfactor = 70)',
    )

    def __init__(self, url: sa.URL) -> None:
        self.name = url.set(query={}).render_as_string(hide_password=True)
        self.url = url.set(drivername="postgresql+psycopg")
        self.location = self.url.render_as_string(hide_password=False)
        self._limits: dict[Driver, tuple[float, float]] = {}
        """For each connection under a time limit: its deadline, and when the server's timeout was last set."""

    def engine(self) -> sa.Engine:
        engine = sa.create_engine(
            self.url,
            isolation_level="AUTOCOMMIT",
            pool_size=8,
            max_overflow=8,
            pool_use_lifo=True,
            use_native_hstore=False,
            connect_args={"prepare_threshold": 1, "client_encoding": "UTF8"}
            | ({} if "connect_timeout" in self.url.query else {"connect_timeout": 5}),
        )
        # This must come before SQLAlchemy's own first statements.
        sa.event.listen(engine, "connect", _configure_connection, insert=True)
        return engine

    def errors(self) -> tuple[type[Exception], ...]:
        import psycopg

        return (psycopg.Error,)

    def table_names(self, driver: Driver) -> set[str]:
        return {name for (name,) in driver.execute("SELECT tablename FROM pg_tables WHERE schemaname = current_schema")}

    def prepare(self, driver: Driver) -> None:
        [(encoding,)] = self.rows(driver, "SHOW server_encoding")
        if encoding != "UTF8":
            raise StoreError(f"{self.name} is encoded in {encoding}; create the database with ENCODING 'UTF8'")

    def begin(self, driver: Driver, first: str, *, write: bool) -> list[Row]:
        # The statements are sent together to save a round trip.
        cursor = driver.execute(f"{_BEGIN_WRITING if write else _BEGIN_READING}; {first}", prepare=False)
        while cursor.nextset():
            pass
        rows: list[Row] = cursor.fetchall()
        return rows

    def commit(self, driver: Driver) -> None:
        driver.commit()

    @contextmanager
    def time_limit(self, driver: Driver, deadline: float) -> Iterator[None]:
        from psycopg.errors import QueryCanceled

        self._limits[driver] = (deadline, -math.inf)
        try:
            yield
        except QueryCanceled:
            raise QueryTimeoutError from None
        finally:
            del self._limits[driver]

    def _refresh_timeout(self, driver: Driver) -> None:
        """The server's timeout applies to each statement, so it is set again to the time that is left."""
        (deadline, last_set), now = self._limits[driver], time.monotonic()
        if now - last_set > _TIMEOUT_REFRESH_SECONDS:
            milliseconds = min(max(1, round((deadline - now) * 1000)), 2**31 - 1)
            driver.execute(f"SET LOCAL statement_timeout = {milliseconds}", prepare=False)
            self._limits[driver] = (deadline, now)

    def rows(self, driver: Driver, sql: str, parameters: Sequence[Any] = ()) -> list[Row]:
        from psycopg import RawCursor

        if driver in self._limits:
            self._refresh_timeout(driver)
        cursor = RawCursor(driver).execute(sql, parameters)
        return cursor.fetchall() if cursor.rownumber is not None else []

    def stream(self, driver: Driver, sql: str) -> Iterator[list[Row]]:
        with driver.cursor(name="stream") as cursor:
            cursor.execute(sql)
            while rows := cursor.fetchmany(5000):
                yield rows

    def insert(self, driver: Driver, table: sa.Table, rows: Sequence[Row]) -> None:
        with driver.cursor().copy(f"COPY {table.name} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)

    def pack(self, values: Collection[int] | Collection[str]) -> str:
        # An array literal is several times faster than psycopg's adaptation of a list.
        if isinstance(next(iter(values), 0), int):
            return "{" + msgspec.json.encode(list(values))[1:-1].decode() + "}"
        return '{"' + '","'.join(str(value).replace("\\", "\\\\").replace('"', '\\"') for value in values) + '"}'

    def aggregate_ids(self, column: str) -> str:
        return f"array_agg({column})::text"

    def unpack(self, parameter: str, items: ItemKind) -> str:
        return f"SELECT unnest({parameter}::{_ARRAY_TYPES[items]}) AS id"

    def in_packed_list(self, column: str, parameter: str, items: ItemKind = "ids") -> str:
        return f"{column} = ANY({parameter}::{_ARRAY_TYPES[items]})"

    def in_subquery(self, column: str, query: str) -> str:
        # IS TRUE keeps the subquery a hashed set, where it would otherwise become a join.
        return f"({column} IN {query}) IS TRUE"

    def plan(self, driver: Driver, sql: str, parameters: Sequence[Any]) -> list[str]:
        return [line for (line,) in self.rows(driver, f"EXPLAIN (COSTS OFF) {sql}", parameters)]

    def analyze(self, driver: Driver) -> None:
        driver.execute(
            "ANALYZE entities, links, closure, texts, dates, numbers, words, word_chunks, descriptions, keys, mentions"
        )

    def index_words(self, driver: Driver, entities: Collection[int]) -> None:
        self.rows(driver, _INDEX_WORDS, [self.pack(entities)])
        self.rows(driver, _COUNT_WORDS, [self.pack(entities), 1])

    def unindex_words(self, driver: Driver, entities: Collection[int]) -> None:
        unused = [term for (term,) in self.rows(driver, _COUNT_WORDS, [self.pack(entities), -1])]
        self.rows(driver, "DELETE FROM vocabulary WHERE term = ANY($1::text[])", [self.pack(unused)])
        for table in ("words", "word_chunks"):
            self.rows(driver, f"DELETE FROM {table} WHERE entity = ANY($1::bigint[])", [self.pack(entities)])

    def clear_words(self, driver: Driver) -> None:
        driver.execute("DELETE FROM words; DELETE FROM word_chunks; DELETE FROM vocabulary", prepare=False)

    def word_counts(self, driver: Driver) -> dict[str, int]:
        vectors = "SELECT text FROM words UNION ALL SELECT text FROM word_chunks"
        return dict(driver.execute(f"SELECT word, ndoc FROM ts_stat('{vectors}')"))

    def word_search(self, words: Sequence[str]) -> str:
        return " & ".join(f"'{word[:-1]}':*" if word.endswith("*") else f"'{word}'" for word in words)

    def select_by_words(self, parameter: str) -> str:
        return " ".join(_SELECT_BY_WORDS.format(parameter).split())


def _configure_connection(driver: Driver, _: object) -> None:
    driver.prepared_max = 512
    driver.autocommit = True
    for statements in (_STANDARD_SETTINGS, _CHOOSE_SCHEMA, _SESSION_SETTINGS):
        driver.execute(statements, prepare=False)
