"""Simple look-ups in the table of descriptions."""

from collections.abc import Collection, Iterator

import sqlalchemy as sa

from kg.store.descriptions.content import Content, decode
from kg.store.dialects.compiler import in_list
from kg.store.session import Session
from kg.store.tables import descriptions, links

_TYPES = sa.select(descriptions.c.id, descriptions.c.type).where(in_list(descriptions.c.id))
_CONTENTS = sa.select(descriptions.c.id, descriptions.c.content).where(in_list(descriptions.c.id))
_REFERRERS = (
    sa.select(links.c.subject)
    .where(in_list(links.c.property), links.c.object == sa.bindparam("entity"), links.c.inherited == 0)
    .order_by(links.c.subject)
    .limit(sa.bindparam("limit"))
)
_ENTITIES = sa.select(descriptions.c.entity)
_ENTITIES_OF_TYPES = _ENTITIES.where(in_list(descriptions.c.type))
_other = descriptions.alias("other")
_SHARED_ENTITIES = _ENTITIES.where(
    descriptions.c.source == sa.bindparam("source"),
    sa.exists().where(_other.c.entity == descriptions.c.entity, _other.c.source != sa.bindparam("source")),
)


def description_types(session: Session, ids: Collection[int]) -> dict[int, str]:
    return dict(session.execute_for(_TYPES, ids))


def description_contents(session: Session, ids: Collection[int]) -> dict[int, Content]:
    return {id_: decode(raw) for id_, raw in session.execute_for(_CONTENTS, set(ids))}


def referring_entities(session: Session, entity: int, properties: Collection[str], limit: int) -> list[int]:
    """The oldest entities that have a link of their own to this one, by the properties or their specialisations."""
    ids = {id_ for name in properties for id_ in session.metadata.stored_as(name)}
    return [id_ for (id_,) in session.execute_for(_REFERRERS, ids, entity=entity, limit=limit)]


def description_id_pages(session: Session, size: int) -> Iterator[set[int]]:
    """Yield the ids of all descriptions, a page at a time."""
    for page in session.paginate(sa.select(descriptions.c.id), size):
        yield {id_ for (id_,) in page}


def all_entities(session: Session) -> list[int]:
    """The ids of the entities that have a description, in order."""
    return [id_ for (id_,) in session.execute(_ENTITIES.distinct().order_by(descriptions.c.entity))]


def entities_of_types(session: Session, types: Collection[str]) -> set[int]:
    """The entities that have a description of one of the types."""
    return session.distinct_for(_ENTITIES_OF_TYPES, types)


def shared_entities(session: Session, source_id: int) -> set[int]:
    """The entities that are described both by this source and by another."""
    return {id_ for (id_,) in session.execute(_SHARED_ENTITIES, source=source_id)}
