"""The two review queues: doubtful pairs and inferred subjects."""

import math
from dataclasses import dataclass

from kg.store.descriptions import review_queue
from kg.store.reads import subject_evidence
from kg.store.reads.subject_evidence import Evidence, QueuedInference
from kg.store.source.correction_groups import SharedTarget
from kg.views.entities.detail import DisplayValue, read_entity_detail
from kg.views.entities.summary import EntitySummary, summarize, summarize_backlinks
from kg.views.snapshot import CatalogueSnapshot

_OTHERS_SHOWN = 8


@dataclass(frozen=True)
class SubjectGroup:
    """The undecided inferences of one subject from one wording."""

    position: int
    """The position of the first of them in the queue."""
    end: int
    """The position of the next group."""
    inferences: list[QueuedInference]

    @property
    def target(self) -> SharedTarget:
        return SharedTarget(self.inferences[0].target, tuple(each.entity for each in self.inferences))


@dataclass(frozen=True)
class SubjectContext:
    """What a reviewer needs in order to judge an inferred subject."""

    link: Evidence
    document: EntitySummary
    subject: EntitySummary
    gloss: str
    assigned: list[DisplayValue]
    """The subjects that people have assigned to the document."""
    others: list[tuple[EntitySummary, Evidence]]
    """A sample of the group's other documents, spread from the least confident to the most."""


def queue_lengths(snapshot: CatalogueSnapshot) -> dict[str, int]:
    session = snapshot.session
    return {"pairs": review_queue.count_doubtful(session), "subjects": subject_evidence.count_to_review(session)}


def next_pair(snapshot: CatalogueSnapshot, position: int) -> review_queue.QueuedPair | None:
    """The first undecided pair at or after a position in the queue."""
    return next(iter(review_queue.queued_pairs(snapshot.session, 1, position - 1)), None)


def next_subject_group(
    snapshot: CatalogueSnapshot, position: int, entity: int = 0, target: int = 0
) -> SubjectGroup | None:
    """The first undecided inference at or after a position in the queue, with those that follow it in its group.

    If an entity is given, the position is that of its inference of the target, or else of the next one by id.
    """
    groups = subject_evidence.review_groups(snapshot.session)
    if entity:
        queue = list(enumerate(each for group in groups for each in group))
        later = [(each[:2], at) for at, each in queue if each.is_waiting and each[:2] >= (entity, target)]
        position = min(later)[1] if later else len(queue)
    end = 0
    for group in groups:
        start, end = end, end + len(group)
        if waiting := {at: each for at, each in enumerate(group, start) if at >= position and each.is_waiting}:
            return SubjectGroup(min(waiting), end, list(waiting.values()))
    return None


def read_subject_context(snapshot: CatalogueSnapshot, group: SubjectGroup) -> SubjectContext:
    session = snapshot.session
    first, *rest = group.inferences
    entity, target = first.entity, first.target
    shown = [first, *rest[:: math.ceil(len(rest) / _OTHERS_SHOWN) or 1]]
    links = subject_evidence.evidence_of(session, shown)
    documents = summarize_backlinks(session, "subject", [each.entity for each in shown])
    assigned = snapshot.model.specialisations("subject") - {"inferred-subject"}
    glosses = (
        each for each in read_entity_detail(session, target, 1).values if each.property in ("gloss", "description")
    )
    return SubjectContext(
        links[0],
        documents[0],
        summarize(session, [target])[0],
        next((each.text for each in glosses if each.lang in ("en", "")), ""),
        [
            each
            for each in read_entity_detail(session, entity, 1).values
            if each.property in assigned and not each.overruled
        ],
        list(zip(documents[1:], links[1:], strict=True)),
    )
