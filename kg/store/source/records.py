"""Stores records as their sources gave them, in native JSON.

Invalid values are kept too, so that a rebuild can use them once the model or the parser has improved.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import sqlalchemy as sa

from kg.model.records.record import Body
from kg.store.dialects.base import Row
from kg.store.dialects.compiler import cross_join, in_list
from kg.store.session import Session
from kg.store.source.compression import decode, decompress
from kg.store.source.record_keys import digest_of, is_content_key
from kg.store.source.sources import Source
from kg.store.tables import descriptions, occurrences, records, sources

QUALIFIED_KEY = sources.c.name + ":" + records.c.key
"""A record's `source:key`, for a statement that joins the two tables."""

_of_source = records.c.source == sa.bindparam("source")
_KEYS_AND_DIGESTS = sa.select(records.c.key, records.c.id, records.c.digest).where(_of_source)
_DIGESTS = _KEYS_AND_DIGESTS.where(in_list(records.c.key))
_KEYS = sa.select(records.c.id, records.c.key).where(in_list(records.c.id))
_ROWS = sa.select(records).where(in_list(records.c.id))
_COUNT = sa.select(sa.func.count()).where(_of_source)
_MAYBE_CONTENT_KEYS = _KEYS_AND_DIGESTS.where((sa.func.length(records.c.key) == 20) | records.c.key.like("%~%"))
_WITH_AT_SIGN = sa.select(records).where(records.c.key.like("%@%"))
_PAGE_OF_KEYS = (
    sa.select(records.c.key, records.c.id)
    .where(_of_source, records.c.key > sa.bindparam("after"))
    .order_by(records.c.key)
    .limit(20_000)
)
_ALL = sa.select(records.c.id, records.c.source, records.c.key, records.c.body)
_BY_ID = _ALL.where(in_list(records.c.id)).order_by(records.c.id)
_OF_ENTITIES = (
    sa.select(descriptions.c.entity, QUALIFIED_KEY)
    .select_from(cross_join(descriptions, occurrences, records, sources))
    .where(in_list(descriptions.c.entity), occurrences.c.description == descriptions.c.id)
    .where(records.c.id == occurrences.c.record, sources.c.id == records.c.source)
)
_SOME_OF_ENTITIES = _OF_ENTITIES.limit(sa.bindparam("limit"))


class StoredRecord(NamedTuple):
    id: int
    source: int
    key: str
    body: Body


def with_content_keys(session: Session, source: Source) -> list[int]:
    """The ids of the source's records whose keys were made from their content."""
    rows = session.execute(_MAYBE_CONTENT_KEYS, source=source.id)
    return sorted(id_ for key, id_, digest in rows if is_content_key(key, bytes(digest)))


def with_at_sign(session: Session) -> Iterator[list[Row]]:
    """Yield the rows of the records whose keys may hold an e-mail address, a page at a time."""
    return session.paginate(_WITH_AT_SIGN)


def count(session: Session, source: Source) -> int:
    return int(session.scalar(_COUNT, source=source.id))


def read_rows(session: Session, ids: Collection[int]) -> list[Row]:
    return sorted(session.execute_for(_ROWS, ids))


def put_back(session: Session, rows: Sequence[Row]) -> dict[int, str]:
    """Insert those of the rows that have been deleted. Returns the present key of each of the others, by its id."""
    keys: dict[int, str] = dict(session.execute_for(_KEYS, [row[0] for row in rows]))
    session.insert(records, [row for row in rows if row[0] not in keys])
    return keys


def digests(session: Session, source: Source, keys: Collection[str]) -> dict[str, tuple[int, bytes]]:
    """The id and the digest of the source's record under each key. Keys that have no record are left out."""
    return {key: (id_, bytes(digest)) for key, id_, digest in session.execute_for(_DIGESTS, keys, source=source.id)}


def write(session: Session, source: Source, rows: Sequence[Row], old_ids: Mapping[str, int]) -> list[int]:
    """Add or replace records, given as (key, digest, body, unmapped), and return their ids.

    A record that replaces another keeps that one's id, which `old_ids` gives by its key.
    """
    new_ids = iter(session.advance("record", len(rows) - len(old_ids)))
    values: list[Any] = []
    for key, digest, body, unmapped in rows:
        values += (old_ids.get(key) or next(new_ids), source.id, key, digest, body, unmapped)
    session.delete(records.c.id, old_ids.values())
    session.insert_values(records, values)
    return values[:: len(records.columns)]


def delete(session: Session, ids: Collection[int]) -> set[str]:
    """Delete records, and return the keys that they had."""
    keys = {key for _, key in session.execute_for(_KEYS, ids)}
    session.delete(records.c.id, ids)
    return keys


def keys_of(session: Session, source: Source) -> Iterator[tuple[str, int]]:
    """Yield the key and the id of each of the source's records, ordered by key."""
    after = ""
    while page := session.execute(_PAGE_OF_KEYS, source=source.id, after=after):
        yield from page
        after = page[-1][0]


def read(session: Session, ids: Collection[int]) -> list[StoredRecord]:
    rows = session.execute_for(_BY_ID, ids)
    return [StoredRecord(id_, source, key, decode(body)) for id_, source, key, body in rows]


def read_all(session: Session) -> Iterator[list[StoredRecord]]:
    """Yield all records, a page at a time."""
    for page in session.paginate(_ALL):
        yield [StoredRecord(id_, source, key, decode(body)) for id_, source, key, body in page]


def verify_digests(session: Session) -> Iterator[tuple[int, str, bool]]:
    """Yield the source id and the key of every record, and whether its content still matches its digest."""
    for page in session.paginate(sa.select(records)):
        for _, source, key, digest, body, unmapped in page:
            yield source, key, digest_of(decompress(body), unmapped and decompress(unmapped)) == digest


def keys_by_entity(session: Session, entities: Collection[int], limit: int | None = None) -> dict[int, list[str]]:
    """For each entity, the sorted `source:key` of the records that describe it.

    With a limit, no more than that many records are returned for all the entities together, chosen arbitrarily.
    """
    rows = session.execute_for(_OF_ENTITIES if limit is None else _SOME_OF_ENTITIES, entities, limit=limit)
    found: dict[int, list[str]] = {entity: [] for entity in entities}
    for entity, key in sorted(set(rows)):
        found[entity].append(key)
    return found
