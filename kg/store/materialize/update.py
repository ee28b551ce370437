"""Materializes the graph's rows from descriptions, for the entities that a change affects and for no others."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import filterfalse

import sqlalchemy as sa

from kg.store import change_log, tables
from kg.store.deferred_indexes import require_indexes
from kg.store.descriptions.content import LabelledDescription
from kg.store.dialects.compiler import in_ids, in_list
from kg.store.materialize import closure, subjects
from kg.store.materialize.inheritance import INHERITANCE_LEVELS, copy_inherited_values
from kg.store.materialize.merge_values import merge_descriptions
from kg.store.materialize.merged_links import move_links
from kg.store.materialize.prepared_rows import resolve_prepared
from kg.store.materialize.resolve_refs import entity_key
from kg.store.materialize.row_batch import RowBatch, row_maker
from kg.store.session import Session, batches
from kg.store.tables import links, pending_refs

_BATCH_SIZE = 5000
_ENTITY_COLUMNS = (
    tables.entities.c.id,
    links.c.subject,
    tables.texts.c.entity,
    tables.dates.c.entity,
    tables.numbers.c.entity,
    pending_refs.c.entity,
)
"""For each table that holds rows of an entity, the column with that entity's id."""

_ANY_PENDING_REF = sa.select(pending_refs.c.entity).limit(1)
_WAITING_FOR_KEYS = sa.select(pending_refs.c.entity).where(in_list(pending_refs.c.key))
_DESCRIPTION_KEYS = sa.select(tables.keys.c.key).where(in_list(tables.keys.c.description))
_EXISTING = sa.select(tables.entities.c.id).where(in_list(tables.entities.c.id))


@dataclass
class Touched:
    """The entities to materialize again, and the changes that may affect further entities."""

    entities: set[int] = field(default_factory=set)
    moved: set[int] = field(default_factory=set)
    """Entities that lost a description to which something may link."""
    keys: set[str] = field(default_factory=set)
    """Keys that a pending ref may be waiting for."""
    descriptions: set[int] = field(default_factory=set)
    """Descriptions whose keys a pending ref may be waiting for."""
    merged: dict[int, int] = field(default_factory=dict)
    """Those of the moved entities that became part of one other entity as a whole, each with that entity."""
    prepared: dict[int, LabelledDescription] = field(default_factory=dict)
    """The only description of each new entity whose rows were made in advance."""


def update(session: Session, changed: Touched) -> None:
    """Bring the graph up to date for the changed entities and for all that depend on them."""
    metadata = session.metadata
    move_links(session, changed.merged)
    entities = changed.entities | _subjects_linking_to(session, changed.moved, metadata.link_properties)
    if session.execute(_ANY_PENDING_REF):
        keys = changed.keys.union(map(entity_key, changed.moved))
        keys |= session.distinct_for(_DESCRIPTION_KEYS, changed.descriptions)
        entities |= session.distinct_for(_WAITING_FOR_KEYS, keys)
    existing = session.distinct_for(_EXISTING, entities.difference(changed.prepared))
    for property_ in INHERITANCE_LEVELS:
        existing |= _subjects_linking_to(session, existing, metadata.stored_as(property_))
    ordered = sorted(entities | existing)
    old_links = closure.read_links(session, existing, closure.transitive_properties(metadata))
    old_names = subjects.concept_names(session, existing)
    _delete_rows(session, existing)
    new_links, heirs, concepts = list[closure.Link](), set[int](), set[int]()
    for rows in own_rows(session, ordered, changed.prepared):
        rows.write(session)
        metadata = session.metadata
        new_links += rows.links(closure.transitive_properties(metadata))
        heirs |= rows.entities_with(links.c.property, metadata.stored_as(*INHERITANCE_LEVELS))
        concepts |= rows.entities_with(tables.entities.c.type, metadata.subtype_ids("Concept"))
    copy_inherited_values(session, sorted(heirs), _BATCH_SIZE)
    index_words(session, ordered)
    inherited = closure.transitive_properties(metadata).intersection(metadata.inherited_properties)
    closure.update(session, old_links, [*new_links, *closure.read_links(session, heirs, inherited)])
    session.advance("derived", len(ordered))
    change_log.record(session, ordered)
    new_names = subjects.concept_names(session, concepts)
    if further := subjects.entities_with_affected_keywords(session, old_names, new_names, changed.moved):
        update(session, Touched(further))


def own_rows(
    session: Session, entities: Iterable[int], prepared: Mapping[int, LabelledDescription]
) -> Iterator[RowBatch]:
    """Yield the rows for what the entities' descriptions say, and store their pending refs.

    An entity that has no description left gets no rows.
    """
    done = set[int]()
    for rows in resolve_prepared(session, prepared):
        done.update(rows[tables.entities.c.id])
        yield rows
    for batch in batches(filterfalse(done.__contains__, entities), _BATCH_SIZE):
        merged, pending = merge_descriptions(session, batch)
        session.insert(pending_refs, pending)
        make, by_entity = row_maker(session.metadata).make, {}
        for each in merged:
            facts = [(name, value) for name, value, _, overruled in each.statements if not overruled]
            by_entity[each.id] = make(each.id, each.type, each.class_, facts, each.fused_work)
        yield RowBatch(by_entity)


def index_words(session: Session, entities: Collection[int]) -> None:
    """Call this once the entities have their inherited values."""
    for batch in batches(entities, _BATCH_SIZE):
        session.dialect.index_words(session.driver, batch)


def clear_graph(session: Session) -> None:
    """Delete all materialized rows."""
    change_log.record(session, None)
    session.dialect.clear_words(session.driver)
    for table in (*(column.table for column in _ENTITY_COLUMNS), tables.closure):
        session.execute(sa.delete(table))
    session.execute(sa.update(tables.symbols).values(used=False))
    session.invalidate_metadata()


def _delete_rows(session: Session, entities: Collection[int]) -> None:
    for batch in batches(sorted(entities), _BATCH_SIZE):
        session.dialect.unindex_words(session.driver, batch)
        for column in _ENTITY_COLUMNS:
            session.delete(column, batch)


def _subjects_linking_to(session: Session, entities: Collection[int], properties: tuple[int, ...]) -> set[int]:
    if entities and properties:
        require_indexes(session, links)
    return session.distinct_for(_select_subjects(properties), entities)


@lru_cache
def _select_subjects(properties: tuple[int, ...]) -> sa.ClauseElement:
    return sa.select(links.c.subject).where(in_ids(links.c.property, properties), in_list(links.c.object))
