"""What the OAI-PMH provider reads of the catalogue, apart from whole entities."""

from collections.abc import Collection

import sqlalchemy as sa

from kg.store.dialects.compiler import in_list, unindexed
from kg.store.session import Session
from kg.store.tables import entities, links

_OF_TYPES = sa.select(entities.c.id).where(in_list(entities.c.id), in_list(unindexed(entities.c.type), "types"))
_has_property = in_list(links.c.property, "properties")
_OBJECTS = sa.select(links.c.object).where(in_list(links.c.subject), _has_property)
_FIRST_SUBJECTS = (
    sa.select(links.c.object, sa.func.min(links.c.subject))
    .where(in_list(links.c.object), _has_property)
    .group_by(links.c.object)
)
_ANY_OF_CLASS = sa.select(entities.c.id).where(entities.c["class"] == sa.bindparam("class_")).limit(1)


def of_types(session: Session, ids: Collection[int], types: Collection[str]) -> set[int]:
    """Those of the entities that are of these types or their subtypes."""
    return session.distinct_for(_OF_TYPES, ids, types=session.metadata.subtype_ids(*types))


def linked_from(session: Session, ids: Collection[int], *properties: str) -> set[int]:
    """The entities that these link to by one of the properties."""
    return session.distinct_for(_OBJECTS, ids, properties=session.metadata.stored_as(*properties))


def first_linking_to(session: Session, ids: Collection[int], *properties: str) -> dict[int, int]:
    """For each of the entities that something links to by one of the properties, the first entity that does."""
    return dict(session.execute_for(_FIRST_SUBJECTS, ids, properties=session.metadata.stored_as(*properties)))


def classes_in_use(session: Session, classes: Collection[str]) -> list[str]:
    return [name for name in classes if session.execute(_ANY_OF_CLASS, class_=session.metadata.concept_ids[name])]
