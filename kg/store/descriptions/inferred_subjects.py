"""Stores the subjects that `link` has inferred, with their evidence."""

import zlib
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, Self

import msgspec
import sqlalchemy as sa
from msgspec import Struct

from kg.model.values.text import fold
from kg.store.descriptions.precedence import ranked_descriptions
from kg.store.dialects.compiler import in_list
from kg.store.materialize.inferred_links import update_inferred_links
from kg.store.materialize.resolve_refs import RefResolver
from kg.store.session import Session
from kg.store.source import sources
from kg.store.source.reserved_names import CORRECTIONS
from kg.store.tables import descriptions, inferences, links

_MAX_QUOTES = 20

_entity = descriptions.c.entity
_COUNT = sa.select(sa.func.count()).where(in_list(links.c.property), links.c.inherited == 0)
_ENTITIES = sa.select(_entity).join_from(inferences, descriptions, descriptions.c.id == inferences.c.description)
_ENTITIES_AMONG = _ENTITIES.where(in_list(_entity))
_INFERENCES = sa.select(inferences).where(in_list(inferences.c.description))
_DESCRIPTIONS = sa.select(descriptions.c.id, _entity).where(in_list(_entity))
_FROM_SOURCE = _DESCRIPTIONS.where(descriptions.c.source == sa.bindparam("source"))
_EXISTING = sa.select(descriptions.c.id).where(in_list(descriptions.c.id))


class Quote(Struct, frozen=True, array_like=True):
    """A stored span. Its text is identified by a checksum, so that a changed text is never highlighted wrongly."""

    property: str
    checksum: int
    start: int
    end: int
    wording: str = ""
    """Its folded words, by which inferences are grouped for review."""

    @classmethod
    def of(cls, property_: str, text: str, start: int, end: int) -> Self:
        return cls(property_, checksum(text), start, end, fold(text[start:end]))


class Inference(NamedTuple):
    description: int
    target: int
    confidence: float
    quotes: Sequence[Quote]


def count(session: Session) -> int:
    """The number of inferred subjects in the graph."""
    return int(session.scalar(_COUNT, values=session.metadata.stored_as("inferred-subject")))


def entities_with_inferences(session: Session, among: Collection[int] | None = None) -> set[int]:
    if among is None:
        return {id_ for (id_,) in session.execute(_ENTITIES)}
    return session.distinct_for(_ENTITIES_AMONG, among)


def replace(session: Session, entities: Collection[int], found: Sequence[Inference]) -> tuple[int, int]:
    """Replace the entities' inferences, and materialize those that change. Return how many were added and removed."""
    entity_of: dict[int, int] = dict(session.execute_for(_DESCRIPTIONS, entities))
    # Either end may have been deleted or moved since it was read.
    targets = session.distinct_for(_EXISTING, {each.target for each in found})
    new = {
        (each.description, each.target): (each.confidence, msgspec.msgpack.encode(each.quotes[:_MAX_QUOTES]))
        for each in found
        if each.description in entity_of and (each.target in targets or each.target in session.metadata.concept_names)
    }
    old = {row[:2]: (row[2], bytes(row[3])) for row in session.execute_for(_INFERENCES, entity_of)}
    changed = {ends[0] for ends in old.keys() | new.keys() if old.get(ends) != new.get(ends)}
    if changed:
        session.delete(inferences.c.description, changed)
        session.insert(inferences, [(*ends, *rest) for ends, rest in new.items() if ends[0] in changed])
        update_inferred_links(session, {entity_of[id_] for id_ in changed})
    return len(new.keys() - old.keys()), len(old.keys() - new.keys())


def reviewed_subjects(session: Session, entities: Collection[int]) -> Iterator[tuple[int, bool, int]]:
    """Yield (entity, accepted, subject) for each subject that a correction added or withdrew. The latest one counts."""
    if not (source := sources.find(session, CORRECTIONS)):
        return
    corrected = {entity for _, entity in session.execute_for(_FROM_SOURCE, entities, source=source.id)}
    subjects = session.metadata.model.specialisations("subject")
    for entity, ranked in ranked_descriptions(session, corrected).items():
        corrections = [description for description in ranked if description.source.id == source.id]
        targets = RefResolver(session, corrections)
        latest = {
            value: not description.content.withdraws
            for description in reversed(corrections)
            for name, value, _, _ in targets.resolve(entity, description)
            if name in subjects and isinstance(value, int)
        }
        yield from ((entity, accepted, target) for target, accepted in latest.items())


def checksum(text: str) -> int:
    return zlib.crc32(text.encode())
