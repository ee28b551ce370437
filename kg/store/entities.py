"""Reads whole entities: each of their own values, with its type and the sources that it came from."""

from collections.abc import Collection
from dataclasses import dataclass

import sqlalchemy as sa

from kg.model.records.facts import Text
from kg.store.materialize.merge_values import merge_descriptions
from kg.store.materialize.rows import ResolvedValue, Statement
from kg.store.session import Session
from kg.store.source.stored_model import concept_facts
from kg.store.tables import redirects

_REDIRECT = sa.select(redirects.c.entity).where(redirects.c.id == sa.bindparam("id"))


@dataclass(frozen=True, slots=True)
class Claim:
    property: str
    value: ResolvedValue
    """An int is the id of an entity or a concept."""
    sources: tuple[str, ...]
    """Empty for the values that the model gives to its own concepts."""
    overruled: bool = False
    """The value is not in the graph: it was withdrawn, or the property is single-valued and another value won."""


@dataclass(frozen=True, slots=True)
class StoredEntity:
    id: int
    type: str
    class_: str
    name: str | None
    claims: tuple[Claim, ...]
    """In order of precedence. The values that a Product inherits from its Works are not included."""


def current_id(session: Session, id_: int) -> int:
    """The id itself, or that of the entity that it was merged into. Returns 0 for a number out of the range of ids."""
    if not 0 < id_ < 2**63:
        return 0
    return int(session.scalar(_REDIRECT, id=id_) or id_)


def read_entities(session: Session, ids: Collection[int]) -> dict[int, StoredEntity]:
    """Read the entities in the order given, leaving out any that do not exist."""
    return session.read_once(_read_entities, ids)


def _read_entities(session: Session, ids: Collection[int]) -> dict[int, StoredEntity]:
    metadata = session.metadata
    merged = {entity.id: entity for entity in merge_descriptions(session, ids)[0]}
    names = metadata.model.specialisations("name")
    found = {}
    for id_ in ids:
        if entity := merged.get(id_):
            type_, class_, claims = entity.type, entity.class_, _claims(entity.statements)
        elif id_ in metadata.concept_names:
            type_, class_ = "Concept", metadata.model.types["Concept"].concept
            facts = concept_facts(metadata.model.concepts[metadata.concept_names[id_]], metadata.concept_ids)
            claims = tuple(Claim(name, value, ()) for name, value in facts)
        else:
            continue
        titles = (claim.value for claim in claims if claim.property in names and not claim.overruled)
        found[id_] = StoredEntity(
            id_, type_, class_, next((t.value for t in titles if isinstance(t, Text)), None), claims
        )
    return found


def with_inherited_from(session: Session, detail: StoredEntity) -> list[StoredEntity]:
    """The entity, then those it inherits from: the Product that it is a copy of, and the Works that it manifests."""
    found = [detail]
    for step in ("copy-of", "manifestation-of"):
        steps = session.metadata.model.specialisations(step)
        claims = (claim for each in found for claim in each.claims if claim.property in steps and not claim.overruled)
        found += read_entities(session, [claim.value for claim in claims if isinstance(claim.value, int)]).values()
    return found


def _claims(statements: list[Statement]) -> tuple[Claim, ...]:
    sources_by_value: dict[tuple[str, ResolvedValue, bool], dict[str, None]] = {}
    for name, value, source, overruled in statements:
        sources_by_value.setdefault((name, value, overruled), {})[source] = None
    return tuple(
        Claim(name, value, tuple(sources), overruled) for (name, value, overruled), sources in sources_by_value.items()
    )
