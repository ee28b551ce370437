"""A Work's bibliographic family as a tree: the original, what derives from it, and the editions and copies of each."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

from kg.store.reads.views.entities import earliest_starts, link_targets
from kg.store.session import Session
from kg.views.entities.backlinks import backlink_ids
from kg.views.entities.summary import EntitySummary, linked_ids_by_group, summarize
from kg.views.localized_names import localized_headers

_PARENT_RELATIONS = ("copy-of", "manifestation-of", "reproduction", "derivative-work")
"""The relations that lead from a node to its parent. If a node has several, the first in this list is followed."""
_QUALIFYING_PROPERTIES = ("held-by", "publisher", "creator", "contributor", "language")
"""What distinguishes a node from its parent and its siblings, which usually have the same title."""
_MAX_QUALIFIERS = 2
_MAX_SIBLINGS = 8
_MAX_NODES = 120
_MAX_DEPTH = 24

_Parents = dict[int, tuple[int | None, str]]
"""Each node's parent and its relation to that parent. The root has None and an empty relation."""


@dataclass(frozen=True, slots=True)
class WorkTreeNode:
    entity: EntitySummary
    relation: str
    """Its relation to its parent; empty for the root."""
    qualifiers: tuple[str, ...]
    """The names of its holder, publisher, creators or language, where they differ from its parent's."""
    children: tuple["WorkTreeNode", ...]
    truncated: tuple[str, ...]
    """The relations by which it has more children than are shown."""

    def __iter__(self) -> Iterator["WorkTreeNode"]:
        """This node and all its descendants."""
        yield self
        for child in self.children:
            yield from child


def build_work_tree(session: Session, id_: int) -> WorkTreeNode | None:
    """The root of the entity's tree, or None if the entity has no relative other than its Work.

    A large tree is truncated, but it always includes the path from the root to the entity.
    """
    model = session.metadata.model
    relations = list(dict.fromkeys(name for each in _PARENT_RELATIONS for name in sorted(model.specialisations(each))))
    parents = _path_to_root(session, id_, relations)
    root = list(parents)[-1]
    truncated: dict[int, list[str]] = {}
    pending = deque(parents)
    while pending:
        parent = pending.popleft()
        for relation, children in backlink_ids(session, parent, relations, _MAX_SIBLINGS + 1).items():
            room = min(_MAX_SIBLINGS, max(_MAX_NODES - len(parents), 0))
            added = [child for child in children[:room] if child not in parents]
            parents |= dict.fromkeys(added, (parent, relation))
            pending += added
            if any(child not in parents for child in children[room:]):
                truncated.setdefault(parent, []).append(relation)
    if len(parents) == 1 or (len(parents) == 2 and parents[id_][1] == "manifestation-of"):
        return None
    entities = summarize(session, list(parents))
    qualifiers, starts = _qualifiers(session, parents), earliest_starts(session, parents)

    def sort_key(child: WorkTreeNode) -> tuple[int, float, int]:
        return relations.index(child.relation), starts.get(child.entity.id, math.inf), child.entity.id

    def build_node(entity: EntitySummary) -> WorkTreeNode:
        children = sorted((build_node(each) for each in entities if parents[each.id][0] == entity.id), key=sort_key)
        return WorkTreeNode(
            entity, parents[entity.id][1], qualifiers[entity.id], tuple(children), tuple(truncated.get(entity.id, ()))
        )

    return build_node(next(entity for entity in entities if entity.id == root))


def _qualifiers(session: Session, parents: _Parents) -> dict[int, tuple[str, ...]]:
    by_property = linked_ids_by_group(session, parents, *((name,) for name in _QUALIFYING_PROPERTIES))
    shown = {}
    for id_, (parent, _) in parents.items():
        own = (value for each in by_property for value in each.get(id_, ()) if value not in each.get(parent or 0, ()))
        shown[id_] = list(dict.fromkeys(own))[:_MAX_QUALIFIERS]
    headers = localized_headers(session, {value for values in shown.values() for value in values})
    return {id_: tuple(filter(None, (headers[value].name for value in values))) for id_, values in shown.items()}


def _path_to_root(session: Session, id_: int, relations: list[str]) -> _Parents:
    """The entity and its ancestors, with the root last. A cycle is cut at the link that would close it."""
    metadata = session.metadata
    path: _Parents = {id_: (None, "")}
    while len(path) < _MAX_DEPTH:
        links = link_targets(session, id_, metadata.stored_as(*_PARENT_RELATIONS), own_first=False)
        steps = [(parent, metadata.property_names[property_]) for property_, parent in links if parent not in path]
        if not steps:
            break
        path[id_] = step = min(steps, key=lambda step: relations.index(step[1]))
        id_ = step[0]
        path[id_] = (None, "")
    return path
