"""Corrections: a value added to an entity, or withdrawn from it, whatever its sources say."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from kg.curation.decisions import entity_label, record_decisions, require_entity, side_of
from kg.errors import DecisionError, did_you_mean
from kg.model.model import Property
from kg.model.records.facts import Date, Term, Text
from kg.model.records.validate import validate
from kg.query.bind.parameters import Parameters
from kg.store.entities import Claim, StoredEntity, with_inherited_from
from kg.store.materialize.merge_values import comparable
from kg.store.materialize.rows import ResolvedValue
from kg.store.reads.views.entities import sole_editions
from kg.store.session import Session
from kg.store.source.correction_groups import SharedTarget
from kg.store.source.decisions import DecisionBody, StoredDecision
from kg.store.source.sources import now


class Target(NamedTuple):
    """The id of an entity or a concept, as the value of a correction."""

    id: int


CorrectionValue = str | int | float | Target


class _Change(NamedTuple):
    entity: StoredEntity
    property: str
    value: CorrectionValue
    lang: str = ""


def add(
    session: Session, entity: int, property_: str, value: CorrectionValue | SharedTarget, note: str = ""
) -> StoredDecision:
    """Add a value. For a relation, a name means the one entity of that name, or a new entity if there is none."""
    (entities, value), prop = _entities_and_value(session, entity, value), _find_property(session, property_)
    value = _existing_target(session, prop, value)
    return _correct(session, "add", [_Change(stored, prop.name, value) for stored in entities], note)


def withdraw(
    session: Session, entity: int, property_: str, value: CorrectionValue | SharedTarget, note: str = ""
) -> StoredDecision:
    """Withdraw a value. One that a Product inherits from its Work is withdrawn from the Work."""
    (entities, value), prop = _entities_and_value(session, entity, value), _find_property(session, property_)
    return _correct(session, "withdraw", [_find_claim(session, stored, prop, value) for stored in entities], note)


def replace(
    session: Session, entity: int, property_: str, old: CorrectionValue, new: CorrectionValue, note: str = ""
) -> StoredDecision:
    """Withdraw one value and add another where it stood. The two decisions are shown and undone as one."""
    prop = _find_property(session, property_)
    withdrawn = _find_claim(session, require_entity(session, entity), prop, old)
    # What a person puts in place of an inferred subject is no longer inferred.
    name = "subject" if withdrawn.property == "inferred-subject" else withdrawn.property
    added = _Change(withdrawn.entity, name, _existing_target(session, prop, new), withdrawn.lang)
    if added.value == withdrawn.value:
        raise DecisionError(f"{entity_label(added.entity)}: the new {prop.name} is the same as the old one")
    before, after = _value_label(session, withdrawn.value), _value_label(session, added.value)
    summary, made = f"{prop.name} of {entity_label(added.entity)}: {before} → {after}", now()
    bodies = []
    for owner in [withdrawn.entity, *_works_named_alike(session, withdrawn)]:
        bodies += _bodies(session, "withdraw", [withdrawn._replace(entity=owner)], made, summary, note)
        bodies += _bodies(session, "add", [added._replace(entity=owner)], made, summary, note)
    return record_decisions(session, bodies)


def _works_named_alike(session: Session, change: _Change) -> list[StoredEntity]:
    """A Work that has only one edition usually has its title from the same record, and so has the same mistake."""
    works = with_inherited_from(session, change.entity)[1:] if change.property == "title" else []
    editions = sole_editions(session, [work.id for work in works])
    return [
        work
        for work in works
        if editions.get(work.id) == change.entity.id
        and any(c.property == "title" and not c.overruled and _claim_value(c) == change.value for c in work.claims)
    ]


def _existing_target(session: Session, prop: Property, value: CorrectionValue) -> CorrectionValue:
    """The entity that a name stands for, if there is one. Any other value is returned as it is."""
    named = _entities_named(session, prop, value) if prop.kind == "relation" and isinstance(value, str) else []
    if len(named) > 1:
        raise DecisionError(
            f'Several entities are called "{value}"; give one of {", ".join(f"@{n}" for n in named[:10])}'
        )
    return Target(named[0]) if named else value


def _entities_and_value(
    session: Session, entity: int, value: CorrectionValue | SharedTarget
) -> tuple[list[StoredEntity], CorrectionValue]:
    if isinstance(value, SharedTarget):
        return [require_entity(session, id_) for id_ in dict.fromkeys((entity, *value.entities))], Target(value.id)
    return [require_entity(session, entity)], value


def _find_claim(session: Session, stored: StoredEntity, prop: Property, value: CorrectionValue) -> _Change:
    wanted = _comparable_values(session, stored, prop, value)
    names = {session.metadata.property_names[id_] for id_ in session.metadata.stored_as(prop.name)}
    for owner in with_inherited_from(session, stored) if prop.inherited else [stored]:
        for claim in sorted(owner.claims, key=lambda claim: claim.property != prop.name):
            if claim.property in names and not claim.overruled and comparable(claim.value) in wanted:
                lang = claim.value.lang if isinstance(claim.value, Text) else ""
                return _Change(owner, claim.property, _claim_value(claim), lang)
    shown = f"@{value.id}" if isinstance(value, Target) else f'"{value}"'
    raise DecisionError(f"{entity_label(stored)} has no {prop.name} {shown}")


def _correct(
    session: Session, action: Literal["add", "withdraw"], changes: Sequence[_Change], note: str
) -> StoredDecision:
    """Make changes that all have the same value. They get one time and one summary, which makes them a group."""
    first, property_, value, _ = changes[0]
    others = f" and {len(changes) - 1:,} more" if changes[1:] else ""
    preposition = "to" if action == "add" else "from"
    summary = f"{property_} {_value_label(session, value)} {preposition} {entity_label(first)}{others}"
    return record_decisions(session, _bodies(session, action, changes, now(), summary, note))


def _bodies(
    session: Session, action: Literal["add", "withdraw"], changes: Sequence[_Change], made: str, summary: str, note: str
) -> list[DecisionBody]:
    given = changes[0].value
    value: Any = {"value": given, "lang": changes[0].lang} if changes[0].lang else given
    target_sides, to_validate = [], value
    if isinstance(given, Target):
        target = require_entity(session, given.id)
        concept = session.metadata.concept_names.get(target.id)
        target_sides = [] if concept else [side_of(session, given.id)]
        value = {"concept": concept} if concept else None
        to_validate = value or {"type": target.type}
    bodies = []
    for stored, name, *_ in changes:
        if action == "add":
            _validate_value(session, stored, name, to_validate)
        sides = (side_of(session, stored.id), *target_sides)
        bodies.append(DecisionBody(action, sides, made, summary, note, stored.type, name, value))
    return bodies


def _value_label(session: Session, value: CorrectionValue) -> str:
    if isinstance(value, Target):
        return entity_label(require_entity(session, value.id))
    return str(value)


def _validate_value(session: Session, stored: StoredEntity, property_: str, value: Any) -> Any:
    """Return the value as the model parses it, or raise DecisionError."""
    checked = validate(session.metadata.model, {"type": stored.type, property_: value})
    if checked.warnings or not checked.descriptions[0].facts:
        raise DecisionError(
            f"{entity_label(stored)}: {next(iter(checked.warnings), f'{property_}: the value is empty')}"
        )
    return checked.descriptions[0].facts[0][1]


def _comparable_values(session: Session, stored: StoredEntity, prop: Property, value: CorrectionValue) -> set[object]:
    """The stored values that the user's value may mean, in the form that `comparable` gives."""
    if isinstance(value, Target):
        return {require_entity(session, value.id).id}
    if prop.kind == "relation":
        return set(_entities_named(session, prop, str(value)))
    # An identifier that failed its check is stored as text, and so can be withdrawn.
    facts = validate(session.metadata.model, {"type": stored.type, prop.name: value}).descriptions[0].facts
    parsed: Any = facts[0][1] if facts else _validate_value(session, stored, prop.name, value)
    return {session.metadata.concept_ids[parsed.concept] if isinstance(parsed, Term) else comparable(parsed)}


def _entities_named(session: Session, prop: Property, name: str) -> list[int]:
    metadata = session.metadata
    found = Parameters(metadata, session).named(name)
    return sorted(id_ for id_, type_ in found.items() if metadata.type_names[type_] in metadata.model.range(prop.name))


def _claim_value(claim: Claim) -> CorrectionValue:
    value: ResolvedValue = claim.value
    if isinstance(value, int):
        return Target(value)
    return value.text if isinstance(value, Date) else value.value


def _find_property(session: Session, term: str) -> Property:
    model = session.metadata.model
    if prop := model.find_property(term):
        return prop
    raise DecisionError(f'Unknown property "{term}"{did_you_mean(term, model.property_terms())}')
