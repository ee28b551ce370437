"""A curator's decisions: merging entities, keeping them distinct, splitting them, and undoing any decision."""

from collections.abc import Sequence
from contextvars import ContextVar
from typing import Literal

from msgspec.structs import replace

from kg.errors import DecisionError, NotFoundError
from kg.identity.cluster_by_keys import narrowest
from kg.loading.apply_decisions import apply_decisions
from kg.loading.unit_of_work import unit_of_work
from kg.model.values.emails import private_key
from kg.store.descriptions.occurrences import Occurrence, descriptions_in, entities_of, occurrences_of, record_ids
from kg.store.descriptions.precedence import SourcedDescription, ranked_descriptions
from kg.store.entities import StoredEntity, current_id, read_entities
from kg.store.session import Session
from kg.store.source import decisions, records
from kg.store.source.correction_groups import group_corrections
from kg.store.source.decisions import DecisionBody, Side, StoredDecision
from kg.store.source.reserved_names import CORRECTIONS
from kg.store.source.sources import now

_MAX_OCCURRENCES_PER_SIDE = 20
"""How many records a decision names for one entity, so that it survives the deletion of some of them."""

current_user = ContextVar("current_user", default="")
"""Who the history names for what is decided or undone. The site sets it for the one who is signed in."""


def merge(session: Session, one: int, other: int, note: str = "") -> StoredDecision:
    """Merge two entities. If they are Products that each describe a Work of their own, the Works are merged too."""
    first, second = require_entity(session, one), require_entity(session, other)
    if first.id == second.id:
        raise DecisionError(f"@{one} and @{other} are one entity already")
    if not narrowest(session.metadata.model, [first.type, second.type]):
        raise DecisionError(
            f"{entity_label(first)} is of type {first.type} and {entity_label(second)} of type {second.type}: "
            "they cannot be one"
        )
    decision = _record_decision(
        session, "merge", _merge_sides(session, one, other), f"{entity_label(first)} = {entity_label(second)}", note
    )
    if len(set(_entities_of_sides(session, decision.body.sides[:2]))) > 1:
        raise DecisionError(f"{entity_label(first)} and {entity_label(second)} cannot be one entity")
    return decision


def distinct(session: Session, one: int, other: int, note: str = "") -> StoredDecision:
    """Keep two entities distinct, even if they were merged. Their Works are left alone: two editions may share one."""
    first, second = require_entity(session, one), require_entity(session, other)
    sides = (side_of(session, one), side_of(session, other))
    if sides[0] == sides[1]:
        raise DecisionError(f"@{one} and @{other} are one entity; `split` takes a record out of it")
    return _record_decision(
        session, "distinct", sides, f"{entity_label(first, one)} ≠ {entity_label(second, other)}", note
    )


def split(session: Session, entity: int, record: str, note: str = "") -> StoredDecision:
    """Take one record's description out of an entity, and make it an entity of its own."""
    stored, record = require_entity(session, entity), private_key(record)
    found = descriptions_in(session, [record])
    owners = entities_of(session, found.values())
    to_split = [occurrence for occurrence, id_ in found.items() if owners[id_] == stored.id]
    its_records = [
        name for name in records.keys_by_entity(session, [stored.id], limit=1000)[stored.id] if _is_source_record(name)
    ]
    if not to_split or not _is_source_record(record):
        raise DecisionError(f"{entity_label(stored)} has no record {record}; it has {', '.join(its_records[:5])}")
    if its_records == [record]:
        raise DecisionError(f"{record} is the only record of {entity_label(stored)}")
    to_split += [work for occurrence in to_split if (work := _own_work(session, occurrence))]
    return _record_decision(
        session, "split", [(occurrence,) for occurrence in to_split], f"{record} out of {entity_label(stored)}", note
    )


def undo(session: Session, number: int) -> StoredDecision:
    """Undo a decision, and with it the corrections that were made together with it."""
    groups = group_corrections(decisions.read_all(session))
    group = next((group for group in groups if group[0].id <= number <= group[-1].id), None)
    if not group:
        raise NotFoundError(f"No decision has the number {number}; `efrbr history` lists them")
    if group[0].undone:
        raise DecisionError(f"Decision {number} was undone on {group[0].undone}")
    when = now()
    undone = {each.id: decisions.mark_undone(session, each, when, current_user.get()) for each in group}
    apply_to_graph(session, list(undone.values()))
    return undone[number]


def _record_decision(
    session: Session, action: Literal["merge", "distinct", "split"], sides: Sequence[Side], summary: str, note: str
) -> StoredDecision:
    return record_decisions(session, [DecisionBody(action, tuple(sides), now(), summary, note)])


def record_decisions(session: Session, bodies: Sequence[DecisionBody]) -> StoredDecision:
    """Store and apply decisions that are made together, and return the first."""
    stored = [decisions.add(session, replace(body, user=current_user.get())) for body in bodies]
    apply_to_graph(session, stored)
    return stored[0]


def apply_to_graph(session: Session, changed: Sequence[StoredDecision]) -> None:
    """Update the graph for decisions that were just added or undone."""
    splits = {
        name
        for decision in changed
        if decision.body.action == "split"
        for name in decisions.records_named(decision.body)
    }
    with unit_of_work(session) as writer:
        writer.describe_again(records.read(session, record_ids(session, splits).values()))
        apply_decisions(writer, changed)


def require_entity(session: Session, id_: int) -> StoredEntity:
    current = current_id(session, id_)
    stored = read_entities(session, [current]).get(current)
    if stored is None:
        raise NotFoundError(f"No entity has the id {id_}")
    return stored


def entity_label(stored: StoredEntity, id_: int | None = None) -> str:
    return f"{stored.name or stored.class_} (@{id_ or stored.id})"


def side_of(session: Session, id_: int) -> Side:
    """Name an entity by one of its descriptions: the one that first had this id if it still exists, else the oldest.

    Naming one description, and not all of them, is what lets merges be undone in any order.
    """
    entity = current_id(session, id_)
    ranked = ranked_descriptions(session, [entity]).get(entity, [])
    if not ranked:
        raise DecisionError(f"@{id_} is a concept of the model, which only the model's files can change")

    def preference(description: SourcedDescription) -> tuple[bool, bool, int]:
        return description.source.name == CORRECTIONS, description.id != id_, description.id

    return tuple(occurrences_of(session, min(ranked, key=preference).id, _MAX_OCCURRENCES_PER_SIDE))


def _merge_sides(session: Session, one: int, other: int) -> list[Side]:
    sides = [side_of(session, one), side_of(session, other)]
    works = [(work,) for side in sides if (work := _own_work(session, side[0]))]
    return sides + works if len(works) == 2 else sides


def _own_work(session: Session, product: Occurrence) -> Occurrence | None:
    """The Work that a record describes for this Product alone, if there is just one."""
    prefix = f"{product.part}/manifestation-of." if product.part else "manifestation-of."
    parts = {occurrence.part for occurrence in descriptions_in(session, [product.record])}
    return Occurrence(product.record, f"{prefix}0") if f"{prefix}0" in parts and f"{prefix}1" not in parts else None


def _entities_of_sides(session: Session, sides: Sequence[Side]) -> list[int]:
    found = descriptions_in(session, [side[0].record for side in sides])
    return list(entities_of(session, [found[side[0]] for side in sides]).values())


def _is_source_record(record: str) -> bool:
    return not record.startswith(f"{CORRECTIONS}:")
