"""Corrections that were made together, and are shown and undone together.

Each is stored as an ordinary decision about one entity, so that it lapses and returns with that entity's records alone.
"""

from collections.abc import Iterable
from typing import NamedTuple

from kg.store.source.decisions import StoredDecision


class SharedTarget(NamedTuple):
    """The value of a correction that is made to several entities at once: the id of an entity or a concept."""

    id: int
    entities: tuple[int, ...]


def group_corrections(stored: Iterable[StoredDecision]) -> list[list[StoredDecision]]:
    """Split the history into its groups. Any other decision is a group of one."""
    groups: list[list[StoredDecision]] = []
    for decision in stored:
        if groups and _made_together(groups[-1][-1], decision):
            groups[-1].append(decision)
        else:
            groups.append([decision])
    return groups


def _made_together(one: StoredDecision, other: StoredDecision) -> bool:
    """A summary names its entity, unless it is a group's. So only in a group do two entities have the same one.

    A change of a value is a group too: a withdrawal and an addition with the same summary.
    """
    a, b = one.body, other.body
    return (a.summary, a.made, one.undone) == (b.summary, b.made, other.undone) and bool(
        a.property and (a.sides[0] != b.sides[0] or (a.action, b.action) == ("withdraw", "add"))
    )
