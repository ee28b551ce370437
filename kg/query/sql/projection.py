"""Fetches the names, links and values of known entities, for result rows and for the reasons why they matched."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import sqlalchemy as sa

from kg.query.backend import IdsRequest
from kg.query.bind.parameters import Parameters
from kg.query.logical_plan import TRUE, AttributeRef, Hop, Traversal, all_of
from kg.query.sql import executor
from kg.store.dialects.compiler import in_ids, in_list
from kg.store.session import Session
from kg.store.tables.graph import dates, entities, links, numbers, texts

PlainValue = str | int | float

_VALUE_TABLES = {"texts": texts, "dates": dates, "numbers": numbers}
_HEADERS = sa.select(*entities.c["id", "type", "class", "name"]).where(in_list(entities.c.id))
_FIRST_BY_NAME = (
    sa.select(entities.c.id, entities.c.name)
    .where(in_list(entities.c.id))
    .order_by(entities.c.name.nulls_first(), entities.c.id)
    .limit(sa.bindparam("limit", type_=sa.BigInteger))
)


class EntityHeader(NamedTuple):
    """What every result row shows of an entity."""

    id: int
    type: str
    class_: str
    name: str | None


def read_headers(session: Session, ids: Collection[int]) -> dict[int, EntityHeader]:
    return session.read_once(_read_headers, ids)


def _read_headers(session: Session, ids: Collection[int]) -> dict[int, EntityHeader]:
    types, classes = session.metadata.type_names, session.metadata.concept_names
    rows = session.execute_for(_HEADERS, ids)
    return {id_: EntityHeader(id_, types[type_], classes[class_], name) for id_, type_, class_, name in rows}


def first_by_name(session: Session, ids: Collection[int], limit: int) -> list[tuple[Any, ...]]:
    """Rows of (id, name) for those of the entities whose names come first."""
    return session.execute_for(_FIRST_BY_NAME, ids, limit=limit)


def path_values(
    session: Session, parameters: Parameters, traversal: Traversal, ids: Sequence[int]
) -> Mapping[int, Sequence[EntityHeader | PlainValue]]:
    """For each entity, the distinct values that the traversal leads to, in the order that their sources gave them."""
    reached = {id_: [id_] for id_ in ids}
    for hop in traversal.hops:
        reached = _advance(reached, _neighbours(session, hop, _all_targets(reached)))
        if hop.where != TRUE:
            condition = all_of([parameters.id_in(_all_targets(reached)), hop.where])
            passing = {id_ for (id_,) in executor.run(session, IdsRequest(condition), parameters.values)}
            reached = {id_: [end for end in ends if end in passing] for id_, ends in reached.items()}
    if traversal.attribute:
        values: dict[int, list[PlainValue]] = {}
        for id_, value in session.execute_for(_select_values(traversal.attribute), _all_targets(reached)):
            values.setdefault(id_, []).append(plain_number(value))
        return _advance(reached, values)
    headers = read_headers(session, _all_targets(reached))
    return {id_: [headers[end] for end in ends] for id_, ends in reached.items()}


def plain_number(value: PlainValue) -> PlainValue:
    """Convert a float without a fraction to an int, so that it is shown as a whole number."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def links_between(
    session: Session, properties: tuple[int, ...], ids: Collection[int], targets: Collection[int], *, inverse: bool
) -> list[tuple[Any, ...]]:
    """Rows of (id, target, property) for the direct links from the entities to the targets, ordered by property."""
    return session.execute_for(_select_links_between(properties, inverse), ids, targets=targets)


def compared_values(session: Session, attribute: AttributeRef, ids: Collection[int]) -> list[tuple[Any, ...]]:
    """Rows of entity, property and value, followed by the columns that a query compares.

    These are the key, the person's name and the words of a text; the earliest and latest day of a date; or a number.
    """
    return session.execute_for(_select_compared_values(attribute), ids)


def _all_targets(reached: Mapping[int, list[int]]) -> set[int]:
    return {end for ends in reached.values() for end in ends}


def _advance(reached: Mapping[int, list[int]], onward: Mapping[int, list[Any]]) -> dict[int, list[Any]]:
    return {
        id_: list(dict.fromkeys(far for end in ends for far in onward.get(end, ()))) for id_, ends in reached.items()
    }


def _neighbours(session: Session, hop: Hop, ids: set[int]) -> dict[int, list[int]]:
    """The entities that the hop leads to from each entity. If it takes several steps, the nearest come first."""
    if hop.table in ("type", "class"):
        return {id_: [concept] for id_, concept in session.execute_for(_select_entity_column(hop.table), ids)}
    properties = hop.properties
    if hop.table == "closure":
        properties = session.metadata.stored_as(session.metadata.property_names[properties[0]])
    direct = _direct_links(session, properties, ids, inverse=hop.inverse)
    if hop.table == "links" and not hop.repeat:
        return direct
    while frontier := _all_targets(direct) - direct.keys():
        direct |= _direct_links(session, properties, frontier, inverse=hop.inverse)
    return {id_: _breadth_first(direct, [id_] if hop.repeat == "*" else direct[id_]) for id_ in ids}


def _direct_links(
    session: Session, properties: tuple[int, ...], ids: set[int], *, inverse: bool
) -> dict[int, list[int]]:
    found: dict[int, list[int]] = {id_: [] for id_ in ids}
    for id_, other in session.execute_for(_select_links(properties, inverse), ids):
        found[id_].append(other)
    return found


def _breadth_first(direct: Mapping[int, list[int]], start: Sequence[int]) -> list[int]:
    order = list(dict.fromkeys(start))
    seen = set(order)
    for id_ in order:
        unseen = [far for far in dict.fromkeys(direct[id_]) if far not in seen]
        seen.update(unseen)
        order += unseen
    return order


# A statement is compiled once for each object, so the functions that build them are cached.


@lru_cache
def _select_entity_column(column: str) -> sa.Select[Any]:
    return sa.select(entities.c.id, entities.c[column]).where(in_list(entities.c.id))


@lru_cache(maxsize=512)
def _select_links(properties: tuple[int, ...], inverse: bool) -> sa.Select[Any]:
    near, far = (links.c.object, links.c.subject) if inverse else (links.c.subject, links.c.object)
    order = [links.c.subject] if inverse else [links.c.inherited, links.c.position]
    return sa.select(near, far).where(in_list(near), in_ids(links.c.property, properties)).order_by(*order)


@lru_cache(maxsize=512)
def _select_links_between(properties: tuple[int, ...], inverse: bool) -> sa.Select[Any]:
    statement = _select_links(properties, inverse).add_columns(links.c.property)
    return statement.where(in_list(statement.selected_columns[1], "targets")).order_by(None).order_by(links.c.property)


@lru_cache(maxsize=512)
def _select_values(attribute: AttributeRef) -> sa.Select[Any]:
    table = _VALUE_TABLES[attribute.table]
    order = [texts.c.inherited, texts.c.position] if table is texts else [table.c.position]
    conditions = in_list(table.c.entity), in_ids(table.c.property, attribute.properties)
    return sa.select(table.c.entity, table.c.value).where(*conditions).order_by(*order)


@lru_cache(maxsize=512)
def _select_compared_values(attribute: AttributeRef) -> sa.Select[Any]:
    table = _VALUE_TABLES[attribute.table]
    compared: dict[str, list[sa.ColumnElement[Any]]] = {
        "texts": [texts.c.key, texts.c.person, sa.func.coalesce(texts.c.words, texts.c.key)],
        "dates": [dates.c.earliest, dates.c.latest],
        "numbers": [numbers.c.value],
    }
    columns = compared[attribute.table]
    return (
        sa.select(table.c.entity, table.c.property, table.c.value, *columns)
        .where(in_list(table.c.entity), in_ids(table.c.property, attribute.properties))
        .order_by(table.c.position, table.c.property, columns[0])
    )
