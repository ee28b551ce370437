"""Stores the review queue: the pairs of entities that may be the same, and wait for somebody to decide."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product

import sqlalchemy as sa

from kg.store.descriptions.matches import DescriptionMatch, decode_match, encode_match
from kg.store.descriptions.occurrences import descriptions_in, entities_of
from kg.store.dialects.compiler import cross_join, in_list
from kg.store.session import Session
from kg.store.source import decisions
from kg.store.tables import descriptions, occurrences, review_queue


@dataclass(frozen=True, slots=True)
class QueuedPair:
    """Two entities that may be the same, and are waiting for review."""

    id: int
    """Its position in the review queue, which is valid until the next `resolve`."""
    one: int
    other: int
    type: str
    score: float
    reasons: tuple[str, ...]


_one, _other = descriptions.alias("a"), descriptions.alias("b")
_QUEUE = (
    sa.select(review_queue.c.id, _one.c.entity, _other.c.entity)
    .select_from(cross_join(review_queue, _one, _other))
    .where(_one.c.id == review_queue.c.one, _other.c.id == review_queue.c.other, _one.c.entity != _other.c.entity)
    .order_by(review_queue.c.id)
)
_QUEUE_DETAILS = (
    sa.select(review_queue.c.id, _one.c.type, review_queue.c.grounds)
    .select_from(cross_join(review_queue, _one))
    .where(in_list(review_queue.c.id), _one.c.id == review_queue.c.one)
)
_WITH_ONE_DESCRIPTION = (
    sa.select(descriptions.c.entity)
    .where(in_list(descriptions.c.entity))
    .group_by(descriptions.c.entity)
    .having(sa.func.count() == 1)
)
_RECORD_COUNTS = (
    sa.select(descriptions.c.entity, sa.func.count(occurrences.c.record.distinct()))
    .select_from(cross_join(descriptions, occurrences))
    .where(in_list(descriptions.c.entity), occurrences.c.description == descriptions.c.id)
    .group_by(descriptions.c.entity)
)


def queued_pairs(session: Session, limit: int | None, after: int | None = None) -> list[QueuedPair]:
    """A page of the review queue. `after` is the `id` of the last pair seen."""
    page = list(islice((row for row in _pending_pairs(session) if row[0] > (after or 0)), limit))
    rows = session.execute_for(_QUEUE_DETAILS, [row[0] for row in page])
    found = {id_: (type_, decode_match(raw)) for id_, type_, raw in rows}
    return [
        QueuedPair(id_, one, other, found[id_][0], found[id_][1].score, found[id_][1].reasons)
        for id_, one, other in page
    ]


def count_doubtful(session: Session) -> int:
    return sum(1 for _ in _pending_pairs(session))


def _pending_pairs(session: Session) -> Iterator[tuple[int, int, int]]:
    """The queue position and the entities of each pair that still needs review. No pair is given twice.

    Loads and decisions since the last `resolve` may have decided some of the stored pairs.
    """
    seen, split_out = _cannot_links(session)
    for id_, one, other in session.execute(_QUEUE):
        pair = min(one, other), max(one, other)
        if pair not in seen and split_out.isdisjoint(pair):
            seen.add(pair)
            yield id_, *pair


def _cannot_links(session: Session) -> tuple[set[tuple[int, int]], set[int]]:
    """The pairs of entities that people have declared distinct, and the entities that they have split out."""
    bodies = [
        entry.body
        for entry in decisions.read_all(session)
        if not entry.undone and entry.body.action in ("distinct", "split")
    ]
    found = descriptions_in(session, {record for body in bodies for record in decisions.records_named(body)})
    entity = entities_of(session, found.values())
    pairs, split_out = set[tuple[int, int]](), set[int]()
    for body in bodies:
        sides = [{entity[found[occurrence]] for occurrence in side if occurrence in found} for side in body.sides]
        if body.action == "split":
            split_out.update(*sides)
        else:
            pairs.update((min(pair), max(pair)) for pair in product(*sides[:2]))
    # An entity that has been merged with something since it was split out is treated like any other.
    return pairs, session.distinct_for(_WITH_ONE_DESCRIPTION, split_out)


def read_review_queue(session: Session) -> list[DescriptionMatch]:
    rows = session.execute(review_queue.select().order_by(review_queue.c.id))
    return [(one, other, decode_match(raw)) for _, one, other, raw in rows]


def set_review_queue(session: Session, pairs: Sequence[DescriptionMatch]) -> None:
    """Replace the review queue with these pairs. Those that are most in doubt and affect most records come first.

    A merge affects the records of the smaller entity: a stray heading changes one, however prolific its author is.
    """
    entity = entities_of(session, {id_ for pair in pairs for id_ in pair[:2]})
    counts: dict[int, int] = dict(session.execute_for(_RECORD_COUNTS, set(entity.values())))
    records = {id_: counts.get(each, 1) for id_, each in entity.items()}
    pairs = sorted(pairs, key=lambda pair: (pair[2].score - 1) * min(records[pair[0]], records[pair[1]]))
    wanted = {(id_, one, other, encode_match(match)) for id_, (one, other, match) in enumerate(pairs, 1)}
    rows = session.execute(review_queue.select())
    held = {(id_, one, other, bytes(raw)) for id_, one, other, raw in rows}
    session.delete(review_queue.c.id, {id_ for id_, _, _, _ in held - wanted})
    session.insert(review_queue, sorted(wanted - held))
