"""Reads the descriptions that place linking works on. Every load runs these statements."""

from collections.abc import Collection

import sqlalchemy as sa

from kg.store.dialects.compiler import cross_join, in_list
from kg.store.session import Session
from kg.store.tables import descriptions, sources

_OF_TYPES = sa.select(descriptions.c.id).where(in_list(descriptions.c.type))
_OF_TYPES_IN_RANGE = _OF_TYPES.where(
    descriptions.c.id >= sa.bindparam("start"), descriptions.c.id < sa.bindparam("stop")
)
_DESCRIPTIONS = (
    sa.select(descriptions.c.id, descriptions.c.label, sources.c.name, descriptions.c.type, descriptions.c.content)
    .select_from(cross_join(descriptions, sources))
    .where(in_list(descriptions.c.id), sources.c.id == descriptions.c.source)
)


def ids_of_types(session: Session, types: Collection[str], within: range | None = None) -> set[int]:
    """The descriptions that have one of the types: all of them, or those with an id `within` a range."""
    if within is None:
        return session.distinct_for(_OF_TYPES, types)
    return session.distinct_for(_OF_TYPES_IN_RANGE, types, start=within.start, stop=within.stop)


def read_descriptions(session: Session, ids: Collection[int]) -> list[tuple[int, str, str, str, bytes]]:
    """The id, label, source name, type and encoded content of each description."""
    return session.execute_for(_DESCRIPTIONS, ids)
