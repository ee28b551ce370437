"""Occurrences: the references that records make to descriptions.

An occurrence names a description by its record and its place in that record, so it stays valid when ids change.
"""

from collections.abc import Collection
from typing import NamedTuple

import sqlalchemy as sa

from kg.store import tables
from kg.store.dialects.compiler import cross_join, in_list
from kg.store.session import Session
from kg.store.source.records import QUALIFIED_KEY
from kg.store.source.sources import all_sources
from kg.store.tables import descriptions, occurrences, separated_occurrences, sources


class Occurrence(NamedTuple):
    record: str
    """The record's `source:key`."""
    part: str
    """Empty for the record's top level. For an entity described inside the record, its key, name or slot."""


_record = tables.records.c
_RECORD_IDS = sa.select(_record.key, _record.id).where(_record.source == sa.bindparam("source"), in_list(_record.key))
_IN_RECORDS = (
    sa.select(occurrences.c.record, occurrences.c.part, descriptions.c.id)
    .select_from(cross_join(occurrences, descriptions))
    .where(in_list(occurrences.c.record), descriptions.c.id == occurrences.c.description)
    .order_by(descriptions.c.label)
)
_OF_DESCRIPTION = (
    sa.select(QUALIFIED_KEY, occurrences.c.part)
    .select_from(cross_join(occurrences, tables.records, sources))
    .where(occurrences.c.description == sa.bindparam("description"))
    .where(_record.id == occurrences.c.record, sources.c.id == _record.source)
    .order_by(occurrences.c.record)
    .limit(sa.bindparam("limit"))
)
_OF_DESCRIPTIONS = (
    sa.select(occurrences.c.description, QUALIFIED_KEY, occurrences.c.part)
    .select_from(cross_join(occurrences, tables.records, sources))
    .where(in_list(occurrences.c.description), _record.id == occurrences.c.record, sources.c.id == _record.source)
)
_ENTITIES = sa.select(descriptions.c.id, descriptions.c.entity).where(in_list(descriptions.c.id))
_SEPARATED = sa.select(separated_occurrences.c.record, separated_occurrences.c.part).where(
    in_list(separated_occurrences.c.record)
)


def record_ids(session: Session, records: Collection[str]) -> dict[str, int]:
    """Look up the ids of records given as `source:key`. Records that do not exist are left out."""
    keys: dict[str, list[str]] = {}
    for record in records:
        source, _, key = record.partition(":")
        keys.setdefault(source, []).append(key)
    return {
        f"{source.name}:{key}": id_
        for source in (all_sources(session) if keys else ())
        for key, id_ in session.execute_for(_RECORD_IDS, keys.get(source.name, ()), source=source.id)
    }


def descriptions_in(session: Session, records: Collection[str]) -> dict[Occurrence, int]:
    """Every occurrence in the records, with the id of its description, or of one of them if it has several."""
    return dict(all_descriptions_in(session, records))


def all_descriptions_in(session: Session, records: Collection[str]) -> list[tuple[Occurrence, int]]:
    """A record may describe one person twice, as its author and as its subject. That occurrence then comes twice."""
    names = {id_: record for record, id_ in record_ids(session, records).items()}
    return [(Occurrence(names[record], part), id_) for record, part, id_ in session.execute_for(_IN_RECORDS, names)]


def occurrences_of(session: Session, description: int, limit: int) -> list[Occurrence]:
    """The oldest occurrences of a description."""
    return [Occurrence(*row) for row in session.execute(_OF_DESCRIPTION, description=description, limit=limit)]


def unshared_occurrences(session: Session, description_ids: Collection[int]) -> dict[int, Occurrence]:
    """The occurrence of each description, for descriptions that have only one."""
    return {id_: Occurrence(*row) for id_, *row in session.execute_for(_OF_DESCRIPTIONS, description_ids)}


def entities_of(session: Session, description_ids: Collection[int]) -> dict[int, int]:
    """The entity that each description belongs to."""
    return dict(session.execute_for(_ENTITIES, description_ids))


def separated_by_matching(session: Session, records: Collection[str]) -> list[Occurrence]:
    """The occurrences in the records that `resolve` has separated from their namesakes."""
    return [Occurrence(*row) for row in session.execute_for(_SEPARATED, records)]
