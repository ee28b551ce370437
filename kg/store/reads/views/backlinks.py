"""Reads the links that point to an entity. Each property has its own limit, so a hub costs little more than a leaf."""

from collections.abc import Collection, Iterable

import sqlalchemy as sa

from kg.store.dialects.compiler import in_ids, in_list
from kg.store.reads.views.clauses import Select, cached_statement, constant, limit_to
from kg.store.session import Session, batches
from kg.store.tables import entities, links

_MAX_UNION_TERMS = 200
"""SQLite takes at most 500 terms in one compound query."""
_TARGET = sa.bindparam("id", type_=links.c.object.type)


def count_by_property(session: Session, id_: int, max_count: int | None) -> list[tuple[int, int]]:
    """Each link property, with the number of entities whose own value for it is this entity."""
    return [
        row
        for batch in batches(session.metadata.link_properties, _MAX_UNION_TERMS)
        for row in session.execute(_counts(session, tuple(batch), max_count), id=id_)
    ]


@cached_statement
def _counts(session: Session, properties: tuple[int, ...], max_count: int | None) -> sa.ClauseElement:
    def count(property_: int) -> Select:
        subjects = _subjects(session, property_)
        subjects = subjects if max_count is None else limit_to(subjects, max_count)
        return sa.select(constant(property_), sa.func.count()).select_from(subjects.subquery())

    return sa.union_all(*map(count, properties))


def first_subjects(
    session: Session, id_: int, properties: Iterable[int], limit: int, after: int
) -> list[tuple[int, int]]:
    """For each property, the first subjects with an id above `after`, as sorted rows of property and subject."""
    return [
        row
        for batch in batches(properties, _MAX_UNION_TERMS)
        for row in sorted(session.execute(_pages(session, tuple(sorted(batch)), limit), id=id_, after=after))
    ]


@cached_statement
def _pages(session: Session, properties: tuple[int, ...], limit: int) -> sa.ClauseElement:
    after = sa.bindparam("after", type_=links.c.subject.type)

    def page(property_: int) -> Select:
        subjects = _subjects(session, property_).where(links.c.subject > after).order_by(links.c.subject)
        return sa.select(constant(property_), limit_to(subjects, limit).subquery().c.subject)

    return sa.union_all(*map(page, properties))


def _subjects(session: Session, property_: int) -> Select:
    subjects = sa.select(links.c.subject).where(
        links.c.property == constant(property_), links.c.object == _TARGET, links.c.subject != _TARGET
    )
    # The index by object lacks this column, so testing it costs a look-up for each link.
    is_inherited = property_ in session.metadata.inherited_properties
    return subjects.where(links.c.inherited == constant(0)) if is_inherited else subjects


def referenced_ids(session: Session, ids: Collection[int], properties: tuple[int, ...]) -> set[int]:
    """Those of the entities that something links to by one of the properties."""
    return session.distinct_for(_referenced_ids(session, properties), ids)


@cached_statement
def _referenced_ids(session: Session, properties: tuple[int, ...]) -> sa.ClauseElement:
    link = sa.select(constant(1)).where(in_ids(links.c.property, properties), links.c.object == entities.c.id)
    return sa.select(entities.c.id).where(
        in_list(entities.c.id), link.suffix_with(session.dialect.probe_fence).exists()
    )
