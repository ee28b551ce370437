"""Reads the input of `resolve`, a few records at a time, and stores what it keeps for its next run."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import sqlalchemy as sa

from kg.store.dialects.compiler import cross_join, in_list
from kg.store.session import Session
from kg.store.source.records import QUALIFIED_KEY
from kg.store.source.sources import Source
from kg.store.tables import descriptions, keys, match_arrays, match_records, occurrences, records, sources

OccurrenceRow = tuple[int, str, int]
"""The ids of a record and of a description, and between them the part."""

_sibling = occurrences.alias("sibling")
_is_stored = match_records.c.record == records.c.id

_CHANGED = sa.select(records.c.id).where(
    ~sa.exists().where(_is_stored, match_records.c.digest == records.c.digest, match_records.c.key == records.c.key)
)
_DELETED = sa.select(match_records.c.record).where(~sa.exists().where(_is_stored))
_WITH_NEW_DESCRIPTIONS = sa.select(occurrences.c.record).where(occurrences.c.description > sa.bindparam("last"))
_IN_KEY_ORDER = sa.select(records.c.id).where(records.c.source == sa.bindparam("source")).order_by(records.c.key)
_HEADERS = (
    sa.select(records.c.id, QUALIFIED_KEY, records.c.key, records.c.digest)
    .select_from(cross_join(records, sources))
    .where(in_list(records.c.id), sources.c.id == records.c.source)
)
_NAMES = _HEADERS.with_only_columns(records.c.id, QUALIFIED_KEY)
_IN_RECORDS = sa.select(*occurrences.c["record", "part", "description"]).where(in_list(occurrences.c.record))
_OF_DESCRIPTIONS = sa.select(*occurrences.c["record", "part", "description"]).where(in_list(occurrences.c.description))
_SIBLINGS = (
    sa.select(*_sibling.c["record", "part", "description"])
    .select_from(cross_join(occurrences, _sibling))
    .where(in_list(occurrences.c.description), _sibling.c.record == occurrences.c.record)
    .where(_sibling.c.part == occurrences.c.part, _sibling.c.description != occurrences.c.description)
)
_WITH_ENTITIES = (
    _IN_RECORDS.add_columns(descriptions.c.entity)
    .select_from(cross_join(occurrences, descriptions))
    .where(descriptions.c.id == occurrences.c.description)
)
_SHARED_KEYS = sa.select(keys.c.key).where(in_list(keys.c.key)).group_by(keys.c.key).having(sa.func.count() > 1)
_CONTENTS = sa.select(match_records.c.record, match_records.c.content).where(in_list(match_records.c.record))
_is_array = match_arrays.c.name == sa.bindparam("array")
_PAGES = sa.select(match_arrays.c.content).where(_is_array)
_DELETE_PAGES = match_arrays.delete().where(_is_array, in_list(match_arrays.c.page))


class RecordHeader(NamedTuple):
    id: int
    name: str
    """Its `source:key`."""
    key: str
    digest: bytes


def changed_records(session: Session, last_description: int) -> set[int]:
    """The records that were added, changed, renamed or deleted since their match records were stored.

    A record that was changed and changed back counts too, if that gave it a description after `last_description`.
    """
    rows = session.execute(_CHANGED) + session.execute(_DELETED)
    return {id_ for (id_,) in rows + session.execute(_WITH_NEW_DESCRIPTIONS, last=last_description)}


def records_in_key_order(session: Session, source: Source) -> list[int]:
    return [id_ for (id_,) in session.execute(_IN_KEY_ORDER, source=source.id)]


def headers(session: Session, record_ids: Collection[int]) -> list[RecordHeader]:
    return [RecordHeader(*row) for row in session.execute_for(_HEADERS, record_ids)]


def record_names(session: Session, record_ids: Collection[int]) -> dict[int, str]:
    """The `source:key` of each record."""
    return dict(session.execute_for(_NAMES, record_ids))


def occurrences_in(session: Session, record_ids: Collection[int]) -> list[OccurrenceRow]:
    return session.execute_for(_IN_RECORDS, record_ids)


def occurrences_with_entities(session: Session, record_ids: Collection[int]) -> list[tuple[int, str, int, int]]:
    return session.execute_for(_WITH_ENTITIES, record_ids)


def occurrences_of(session: Session, description_ids: Collection[int]) -> list[OccurrenceRow]:
    """The occurrences of the descriptions, and of any other that a record gives under the same name or key."""
    return session.execute_for(_OF_DESCRIPTIONS, description_ids) + session.execute_for(_SIBLINGS, description_ids)


def shared_keys(session: Session, wanted: Collection[str]) -> set[str]:
    """Those of the keys that several descriptions have."""
    return session.distinct_for(_SHARED_KEYS, wanted)


def read_match_records(session: Session, record_ids: Collection[int]) -> dict[int, bytes]:
    return {id_: bytes(content) for id_, content in session.execute_for(_CONTENTS, record_ids)}


def write_match_records(
    session: Session, replaced: Collection[int], rows: Sequence[tuple[int, str, bytes, bytes]]
) -> None:
    session.delete(match_records.c.record, list(replaced))
    session.insert(match_records, rows)


def read_pages(session: Session, array: str) -> Iterator[bytes]:
    return (bytes(content) for (content,) in session.execute(_PAGES, array=array))


def write_pages(session: Session, array: str, pages: Mapping[int, bytes]) -> None:
    """Replace these pages of an array. An empty one is deleted."""
    session.execute_for(_DELETE_PAGES, list(pages), array=array)
    session.insert(match_arrays, [(array, page, content) for page, content in pages.items() if content])


def clear(session: Session) -> None:
    session.execute(match_records.delete())
    session.execute(match_arrays.delete())
