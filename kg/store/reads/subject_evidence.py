"""Reads the words that inferred subjects came from, and groups the subjects for review."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import msgspec
import sqlalchemy as sa

from kg.store.descriptions.inferred_subjects import Quote, checksum
from kg.store.dialects.compiler import in_list
from kg.store.reads.linking import text_values
from kg.store.session import Session
from kg.store.tables import descriptions, inferences, links

# An inference with both its ends as entities. If descriptions have merged since, two rows may have the same ends.
_targets = descriptions.alias("targets")
_entity, _target = descriptions.c.entity, sa.func.coalesce(_targets.c.entity, inferences.c.target)
_RESOLVED = sa.select(_entity, _target, inferences.c.confidence, inferences.c.evidence).select_from(
    descriptions.join(inferences, inferences.c.description == descriptions.c.id).outerjoin(
        _targets, _targets.c.id == inferences.c.target
    )
)
_IS_INFERRED, _IS_ASSIGNED = (
    sa.exists().where(links.c.subject == _entity, links.c.object == _target, in_list(links.c.property, parameter))
    for parameter in ("inferred", "assigned")
)
_OF_ENTITIES = _RESOLVED.where(in_list(_entity), _IS_INFERRED)
_UNREVIEWED = _RESOLVED.where(_IS_INFERRED, ~_IS_ASSIGNED)
_QUEUE = _RESOLVED.add_columns(
    _IS_INFERRED & ~_IS_ASSIGNED, sa.func.coalesce(_targets.c.label, ""), descriptions.c.label
)
_UNREVIEWED_COUNT = sa.select(sa.func.count()).select_from(
    _UNREVIEWED.with_only_columns(_entity, _target).distinct().subquery()
)
_OBJECTS = sa.select(links.c.object).where(in_list(links.c.subject), in_list(links.c.property, "properties"))
_INCOMING = sa.select(links.c.object, links.c.subject).where(
    in_list(links.c.property, "properties"), in_list(links.c.object)
)
_decode_quotes = msgspec.msgpack.Decoder(list[Quote]).decode


@dataclass(frozen=True, slots=True)
class Span:
    """The words `text[start:end]`, where `text` is a complete value of the property."""

    property: str
    text: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Evidence:
    """An inferred subject. It is accepted or rejected by a correction to `entity`."""

    entity: int
    target: int
    confidence: float
    spans: tuple[Span, ...]
    """Spans in the texts of the entity or its Products. It is empty if all of those texts have changed since."""


class QueuedInference(NamedTuple):
    entity: int
    target: int
    confidence: float
    quotes: bytes
    is_waiting: bool
    """It is neither accepted nor rejected."""


def evidence_for(session: Session, entity: int) -> list[Evidence]:
    """The inferred subjects that an entity has or inherits, the most confident first. Rejected ones are left out."""
    stored_as = session.metadata.stored_as
    ids, steps = {entity}, stored_as("manifestation-of", "copy-of")
    # An Item inherits from its Product, which in turn inherits from its Works.
    for _ in range(2):
        ids |= session.distinct_for(_OBJECTS, ids, properties=steps)
    rows = session.execute_for(_OF_ENTITIES, ids, inferred=stored_as("inferred-subject"))
    return sorted(_build_evidence(session, rows), key=lambda each: (-each.confidence, each.target))


def review_groups(session: Session) -> list[list[QueuedInference]]:
    """The inferences, in a group for each subject and the wording of its first mention.

    The groups that are expected to hold most errors come first, and in each the least confident inference. Those that
    have been decided are included, so that a decision does not move the others.
    """
    rows = sorted(session.execute(_QUEUE, **_subject_properties(session)), key=lambda row: (row[2], row[5], row[6]))
    groups: dict[tuple[int, str], list[QueuedInference]] = defaultdict(list)
    # Where merged documents have the same inference, the most confident one stands.
    for entity, target, confidence, quotes, is_waiting, _, _ in {row[:2]: row for row in rows}.values():
        wording = next((quote.wording for quote in _decode_quotes(quotes)), "")
        groups[target, wording].append(QueuedInference(entity, target, confidence, quotes, bool(is_waiting)))
    return sorted(groups.values(), key=lambda group: (math.fsum(each.confidence - 1 for each in group), -len(group)))


def evidence_of(session: Session, queued: Sequence[QueuedInference]) -> list[Evidence]:
    return _build_evidence(session, [each[:4] for each in queued])


def count_to_review(session: Session) -> int:
    return int(session.scalar(_UNREVIEWED_COUNT, **_subject_properties(session)))


def _subject_properties(session: Session) -> dict[str, tuple[int, ...]]:
    return {name: session.metadata.stored_as(f"{name}-subject") for name in ("inferred", "assigned")}


def _build_evidence(session: Session, rows: Sequence[tuple[int, int, float, bytes]]) -> list[Evidence]:
    texts = _quotable_texts(session, {row[0] for row in rows})
    found: dict[tuple[int, int], Evidence] = {}
    for entity, target, confidence, encoded in rows:
        spans = tuple(
            Span(quote.property, texts[entity][quote.property, quote.checksum], quote.start, quote.end)
            for quote in _decode_quotes(encoded)
            if (quote.property, quote.checksum) in texts[entity]
        )
        found.setdefault((entity, target), Evidence(entity, target, confidence, spans))
    return list(found.values())


def _quotable_texts(session: Session, entities: Collection[int]) -> dict[int, dict[tuple[str, int], str]]:
    """The texts of each entity and of the Products that manifest it, by property and checksum."""
    metadata = session.metadata
    products = session.execute_for(_INCOMING, entities, properties=metadata.stored_as("manifestation-of"))
    members = [*((id_, id_) for id_ in entities), *products]
    own: dict[int, dict[tuple[str, int], str]] = defaultdict(dict)
    ids = {member for _, member in members}
    for entity, property_, value in text_values(session, ids, "name", "keyword", "description"):
        own[entity][metadata.property_names[property_], checksum(value)] = value
    found: dict[int, dict[tuple[str, int], str]] = defaultdict(dict)
    for entity, member in members:
        found[entity] |= own[member]
    return found
