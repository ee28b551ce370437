"""Stores the records that the OAI-PMH provider serves, with their datestamps, and which of them may be out of date.

Every worker must see the same, also while a load holds the write lock. So on PostgreSQL these are tables beside the
catalogue's, with a lock of their own, and otherwise they have their own file. They are no part of the stored format:
backups leave them out, and they are created when a harvester first asks.
"""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import sqlalchemy as sa

from kg.store.database import Database
from kg.store.dialects.compiler import in_list
from kg.store.dialects.postgresql import PostgreSQL
from kg.store.session import Session
from kg.store.side_files.oai_index_location import index_database
from kg.store.tables.columns import INTEGER, TEXT, column

Key = tuple[int, int]
"""A time in microseconds and an entity's id. Lists are in this order."""


class IndexState(NamedTuple):
    created: int
    """A time in microseconds, as are all here. It also tells this index from any other."""
    updated: int
    position: int
    """The position in the catalogue's change log up to which changes have been noted."""
    settings: str
    """A digest of everything but the graph that the records depend on."""


class IndexedRecord(NamedTuple):
    entity: int
    prefix: str
    left_set: str
    """Empty for the record itself. Otherwise this row announces that the record has left that set."""
    changed: int
    sets: str
    """The setSpecs, with a space before and after each."""
    xml: bytes | None
    """The compressed metadata, or None if the record is deleted."""

    @property
    def key(self) -> Key:
        return self.changed, self.entity


_metadata = sa.MetaData()
_state = sa.Table(
    "oai_state", _metadata, column("created", key=True), column("updated"), column("position"), column("settings", TEXT)
)
_records = sa.Table(
    "oai_records",
    _metadata,
    column("entity", key=True),
    column("prefix", TEXT, key=True),
    column("left_set", TEXT, key=True),
    column("changed"),
    column("sets", TEXT),
    column("xml", sa.LargeBinary, nullable=True),
    sa.Index("oai_records_by_time", "prefix", "changed", "entity"),
)
# The entities whose records may be out of date, and when that was noticed.
_stale = sa.Table(
    "oai_stale",
    _metadata,
    column("entity", key=True),
    column("changed"),
    sa.Index("oai_stale_by_time", "changed", "entity"),
    sqlite_with_rowid=False,
)
# The entities that were read to make each entity's records.
_dependencies = sa.Table(
    "oai_dependencies",
    _metadata,
    column("entity", key=True),
    column("dependency", key=True),
    sa.Index("oai_dependents", "dependency"),
    sqlite_with_rowid=False,
)
_BOUNDS = ("after_time", "after_entity", "last_time", "last_entity")


def _in_range(table: sa.Table) -> sa.ColumnElement[bool]:
    key = sa.tuple_(table.c.changed, table.c.entity)
    bounds = [sa.bindparam(name, type_=INTEGER) for name in _BOUNDS]
    return sa.and_(key > sa.tuple_(*bounds[:2]), key <= sa.tuple_(*bounds[2:]))


_set = sa.bindparam("set", type_=sa.Text)
_is_listed = sa.and_(
    _records.c.prefix == sa.bindparam("prefix"),
    _in_range(_records),
    # LIKE would not do, because SQLite's ignores case.
    sa.case(
        (_set == "", _records.c.left_set == ""), else_=sa.func.replace(_records.c.sets, _set, "") != _records.c.sets
    ),
)
_limit = sa.bindparam("limit", type_=sa.Integer)
_PAGE = sa.select(_records).where(_is_listed).order_by(_records.c.changed, _records.c.entity).limit(_limit)
_COUNT = sa.select(sa.func.count()).where(_is_listed)
_OF_ENTITIES = sa.select(_records).where(in_list(_records.c.entity))
_ENTITIES = sa.select(_records.c.entity).distinct()
_STALE_IN_RANGE = sa.select(_stale).where(_in_range(_stale)).order_by(_stale.c.changed, _stale.c.entity).limit(_limit)
_STALE_AMONG = sa.select(_stale).where(in_list(_stale.c.entity))
_STALE_COUNT = sa.select(sa.func.count()).select_from(_stale)
_DEPENDENTS = sa.select(_dependencies.c.entity).where(in_list(_dependencies.c.dependency))
_STATE = sa.select(_state)

_LOCK = "SELECT pg_advisory_xact_lock(hashtext(current_schema || ' oai'))"


class IndexTransaction:
    def __init__(self, session: Session) -> None:
        self._session = session

    def state(self) -> IndexState | None:
        return next((IndexState(*row) for row in self._session.execute(_STATE)), None)

    def set_state(self, state: IndexState) -> None:
        self._session.delete(_state.c.created, [state.created])
        self._session.insert(_state, [state])

    def page(self, prefix: str, set_: str, after: Key, last: Key, limit: int) -> list[IndexedRecord]:
        rows = self._session.execute(_PAGE, prefix=prefix, set=set_ and f" {set_} ", limit=limit, **_range(after, last))
        return [IndexedRecord(*row) for row in rows]

    def count(self, prefix: str, set_: str, after: Key, last: Key) -> int:
        return int(self._session.scalar(_COUNT, prefix=prefix, set=set_ and f" {set_} ", **_range(after, last)))

    def records_of(self, entities: Collection[int]) -> list[IndexedRecord]:
        return [IndexedRecord(*row) for row in self._session.execute_for(_OF_ENTITIES, entities)]

    def entities(self) -> set[int]:
        return {entity for (entity,) in self._session.execute(_ENTITIES)}

    def dependents(self, entities: Collection[int]) -> set[int]:
        return self._session.distinct_for(_DEPENDENTS, entities)

    def mark_stale(self, entities: Collection[int], time: int) -> None:
        self._session.delete(_stale.c.entity, entities)
        self._session.insert(_stale, [(entity, time) for entity in sorted(entities)])

    def stale_among(self, entities: Collection[int]) -> dict[int, int]:
        return dict(self._session.execute_for(_STALE_AMONG, entities))

    def stale_in_range(self, after: Key, last: Key, limit: int) -> dict[int, int]:
        return dict(self._session.execute(_STALE_IN_RANGE, limit=limit, **_range(after, last)))

    def count_stale(self) -> int:
        return int(self._session.scalar(_STALE_COUNT))

    def replace_records(self, records: Sequence[IndexedRecord]) -> None:
        """Replace all the rows of these records' entities."""
        self._session.delete(_records.c.entity, {record.entity for record in records})
        self._session.insert(_records, records)

    def mark_fresh(self, entities: Collection[int], dependencies: Sequence[tuple[int, int]]) -> None:
        self._session.delete(_stale.c.entity, entities)
        self._session.delete(_dependencies.c.entity, entities)
        self._session.insert(_dependencies, dependencies)


class OaiIndex:
    def __init__(self, catalogue: Database) -> None:
        self._database = index_database(catalogue)
        with self._locked() as session:
            _metadata.create_all(session.connection)

    @contextmanager
    def transaction(self) -> Iterator[IndexTransaction]:
        """There is one at a time, among all workers."""
        with self._locked() as session:
            yield IndexTransaction(session)

    @contextmanager
    def _locked(self) -> Iterator[Session]:
        dialect = self._database.dialect
        with self._database.autocommit() as connection:
            session = Session(connection, dialect)
            try:
                if isinstance(dialect, PostgreSQL):
                    session.rows("BEGIN")
                    session.rows(_LOCK)
                else:
                    dialect.begin(session.driver, "SELECT 1", write=True)
                yield session
                dialect.commit(session.driver)
            except BaseException:
                # This rolls the transaction back, and replaces a connection that a restart has broken.
                connection.invalidate()
                raise


def _range(after: Key, last: Key) -> dict[str, int]:
    return dict(zip(_BOUNDS, (*after, *last), strict=True))
