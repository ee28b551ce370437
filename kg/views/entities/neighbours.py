"""A sample of the entities that are one link away from an entity, for its diagram."""

from collections import Counter
from dataclasses import dataclass

from kg.store.reads.views.entities import link_targets
from kg.store.session import Session
from kg.views.entities.backlinks import backlink_ids
from kg.views.entities.summary import EntitySummary, shown_subjects, summarize


@dataclass(frozen=True, slots=True)
class Neighbour:
    property: str
    inverse: bool
    entity: EntitySummary


def sample_neighbours(session: Session, id_: int, limit: int) -> list[Neighbour]:
    """Take neighbours from the relations in rotation, so that each relation is represented."""
    names, properties = session.metadata.property_names, session.metadata.model.properties
    relations = tuple(p for p in session.metadata.link_properties if properties[names[p]].kind == "relation")
    groups: dict[tuple[str, bool], list[int]] = {}
    for property_, other in link_targets(session, id_, relations, own_first=True):
        groups.setdefault((names[property_], False), []).append(other)
    for name, others in backlink_ids(session, id_, [names[p] for p in relations], limit).items():
        groups[name, True] = others
    round_robin = [group for index in range(limit) for group, others in groups.items() if index < len(others)]
    quotas = Counter(round_robin[:limit])
    shown = {group: others[: quotas[group]] for group, others in groups.items()}
    shown |= {(name, True): shown_subjects(session, name, ids) for (name, inverse), ids in shown.items() if inverse}
    entities = {each.id: each for each in summarize(session, [id_ for ids in shown.values() for id_ in ids])}
    return [Neighbour(*group, entities[id_]) for group, ids in shown.items() for id_ in ids if id_ in entities]
