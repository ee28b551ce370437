"""Reads the links, dates and identifiers of given entities."""

from collections.abc import Collection

import sqlalchemy as sa

from kg.store.dialects.compiler import in_ids, in_list
from kg.store.reads.views.clauses import arrays_for, cached_statement, constant, has_property, limit_to
from kg.store.session import Session
from kg.store.tables import dates, entities, links, texts

FirstDates = dict[int, tuple[int | None, str]]
"""For each entity, the year of a date if it lies within one, and its text."""


def outgoing_links(session: Session, ids: Collection[int], *properties: str) -> list[tuple[int, int, int]]:
    """The subject, property and object of each link, with inherited ones last. Self-links are left out."""
    return session.execute_for(_outgoing_links(session, properties), ids)


def unordered_links(session: Session, ids: Collection[int], *properties: str) -> list[tuple[int, int]]:
    """The subject and object of the same links, in any order, which lets the arrays give them."""
    arrays, stored = arrays_for(session, ids), session.metadata.stored_as(*properties)
    rows = arrays.link_rows(ids, stored, inverse=False) if arrays else outgoing_links(session, ids, *properties)
    return [(subject, object_) for subject, _, object_ in rows if subject != object_]


@cached_statement
def _outgoing_links(session: Session, properties: tuple[str, ...]) -> sa.ClauseElement:
    return (
        sa.select(links.c.subject, links.c.property, links.c.object)
        .where(in_list(links.c.subject), has_property(session, links, *properties), links.c.subject != links.c.object)
        .order_by(links.c.inherited, links.c.position, links.c.object)
    )


def incoming_links(session: Session, ids: Collection[int], property_: str) -> list[tuple[int, int, int]]:
    """The object, the subject and the subject's type of each link to one of the entities, in order of subject."""
    return session.execute_for(_incoming_links(session, property_), ids)


@cached_statement
def _incoming_links(session: Session, property_: str) -> sa.ClauseElement:
    found = sa.select(links.c.object, links.c.subject, links.c.type)
    return found.where(in_list(links.c.object), has_property(session, links, property_)).order_by(links.c.subject)


def link_targets(session: Session, id_: int, properties: tuple[int, ...], *, own_first: bool) -> list[tuple[int, int]]:
    """The property and object of each link from one entity to another, by position."""
    return session.execute(_link_targets(session, properties, own_first), id=id_)


@cached_statement
def _link_targets(session: Session, properties: tuple[int, ...], own_first: bool) -> sa.ClauseElement:
    id_ = sa.bindparam("id", type_=links.c.subject.type)
    return (
        sa.select(links.c.property, links.c.object)
        .where(links.c.subject == id_, in_ids(links.c.property, properties), links.c.object != id_)
        .order_by(*([links.c.inherited] if own_first else []), links.c.position, links.c.object)
    )


def first_identifiers(session: Session, ids: Collection[int]) -> dict[int, str]:
    """The alphabetically first identifier of each entity that has one."""
    return dict(session.execute_for(_first_identifiers(session), ids))


@cached_statement
def _first_identifiers(session: Session) -> sa.ClauseElement:
    return (
        sa.select(texts.c.entity, sa.func.min(texts.c.value))
        .where(in_list(texts.c.entity), has_property(session, texts, "identifier"))
        .group_by(texts.c.entity)
    )


def sole_editions(session: Session, works: Collection[int]) -> dict[int, int]:
    """The Product of each Work that has exactly one and no date of its own. To a reader, the two are the same."""
    rows = session.execute_for(_sole_editions(session), works)
    return {work: product for work, product in rows if product is not None}


@cached_statement
def _sole_editions(session: Session) -> sa.ClauseElement:
    editions = sa.select(links.c.subject).where(
        has_property(session, links, "manifestation-of"), links.c.object == entities.c.id
    )
    return sa.select(entities.c.id, limit_to(editions, 1).scalar_subquery()).where(
        in_list(entities.c.id),
        ~limit_to(editions, 1, offset=1).exists(),
        ~sa.exists().where(dates.c.entity == entities.c.id),
    )


def first_dates(session: Session, ids: Collection[int]) -> tuple[FirstDates, FirstDates]:
    """Each entity's first `start`, and its first `end`."""
    starts, ends, end_properties = FirstDates(), FirstDates(), session.metadata.stored_as("end")
    for id_, property_, year, text in session.execute_for(_dates_last_first(session), ids):
        (ends if property_ in end_properties else starts)[id_] = year, text
    return starts, ends


@cached_statement
def _dates_last_first(session: Session) -> sa.ClauseElement:
    return (
        sa.select(dates.c.entity, dates.c.property, dates.c.year, dates.c.value)
        .where(in_list(dates.c.entity), has_property(session, dates, "start", "end"))
        .order_by(dates.c.position.desc())
    )


def earliest_starts(session: Session, ids: Collection[int]) -> dict[int, int]:
    return dict(session.execute_for(_earliest_starts(session), ids))


@cached_statement
def _earliest_starts(session: Session) -> sa.ClauseElement:
    return (
        sa.select(dates.c.entity, sa.func.min(dates.c.earliest))
        .where(in_list(dates.c.entity), has_property(session, dates, "start"), dates.c.earliest.is_not(None))
        .group_by(dates.c.entity)
    )


_AUTHOR_ROLES = ("creator", "contributor", "editor")


def coauthors(session: Session, id_: int, max_works: int) -> list[int]:
    """The other authors of up to `max_works` of an author's works, each once for every link to them."""
    works = {work for (work,) in session.execute(_authored_works(session, max_works), id=id_)}
    return [other for (other,) in session.execute_for(_other_authors(session), works, id=id_)]


@cached_statement
def _authored_works(session: Session, limit: int) -> sa.ClauseElement:
    works = sa.select(links.c.subject).where(
        has_property(session, links, *_AUTHOR_ROLES),
        links.c.object == sa.bindparam("id"),
        links.c.inherited == constant(0),
    )
    return limit_to(works, limit)


@cached_statement
def _other_authors(session: Session) -> sa.ClauseElement:
    return sa.select(links.c.object).where(
        in_list(links.c.subject), has_property(session, links, *_AUTHOR_ROLES), links.c.object != sa.bindparam("id")
    )
