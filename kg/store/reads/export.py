"""The queries of the export formats, apart from reading whole entities."""

from collections.abc import Collection, Iterator

import sqlalchemy as sa

from kg.store.dialects.base import Row
from kg.store.dialects.compiler import in_ids, in_list, unindexed
from kg.store.session import Session
from kg.store.tables import closure, descriptions, entities, links
from kg.store.tables.descriptions import IS_TOP_LEVEL

_TYPES_AND_NAMES = sa.select(entities.c.id, entities.c.type, entities.c.name).where(in_list(entities.c.id))
_ORIGINS = sa.select(closure.c.subject, closure.c.object).where(
    in_list(closure.c.subject), closure.c.property == sa.bindparam("property")
)
_SUBJECTS, _OBJECTS = (
    sa.select(end).distinct().where(in_list(end), in_list(links.c.property, "properties"))
    for end in (links.c.subject, links.c.object)
)
_RECORD_LABELS = (
    sa.select(descriptions.c.entity, descriptions.c.label)
    .where(in_list(descriptions.c.entity), IS_TOP_LEVEL)
    .order_by(descriptions.c.label.desc())
)


def id_pages(session: Session, types: Collection[str], size: int) -> Iterator[list[int]]:
    """The ids of all entities of these types and their subtypes, in order, `size` at a time."""
    wanted = session.metadata.subtype_ids(*types)
    for page in session.paginate(sa.select(entities.c.id).where(in_ids(unindexed(entities.c.type), wanted)), size):
        yield [id_ for (id_,) in page]


def types_and_names(session: Session, ids: Collection[int]) -> list[Row]:
    """The id, type and name of each entity."""
    return session.execute_for(_TYPES_AND_NAMES, ids)


def version_origins(session: Session, ids: Collection[int]) -> list[Row]:
    """Pairs of one of these entities and a Work that it is a version of, directly or through other versions."""
    return session.execute_for(_ORIGINS, ids, property=session.metadata.property_ids["version-of"])


def with_outgoing_link(session: Session, ids: Collection[int], *properties: str) -> set[int]:
    """Those of the entities that link to something by one of the properties."""
    return session.distinct_for(_SUBJECTS, ids, properties=session.metadata.stored_as(*properties))


def with_incoming_link(session: Session, ids: Collection[int], *properties: str) -> set[int]:
    """Those of the entities that something links to by one of the properties."""
    return session.distinct_for(_OBJECTS, ids, properties=session.metadata.stored_as(*properties))


def record_labels(session: Session, ids: Collection[int]) -> list[Row]:
    """The entity and label (`source:key`) of each record whose main entity is one of these, in descending order."""
    return session.execute_for(_RECORD_LABELS, ids)
