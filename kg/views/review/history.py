"""The history of cataloguers' decisions, one page at a time."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from kg.store.source import decisions
from kg.store.source.correction_groups import group_corrections
from kg.store.source.decisions import Decision, StoredDecision
from kg.views.snapshot import CatalogueSnapshot

_PAGE_SIZE = 50


def read_history(snapshot: CatalogueSnapshot) -> list[Decision]:
    """All decisions, the oldest first, with one line for each group."""
    return _as_lines(snapshot, group_corrections(decisions.read_all(snapshot.session)))


def read_history_page(snapshot: CatalogueSnapshot, before: int) -> tuple[list[Decision], int | None]:
    """The lines before the id `before` (0 for the latest), newest first, and the `before` of the next page."""
    groups = group_corrections(decisions.read_all(snapshot.session))
    earlier = [group for group in reversed(groups) if not before or group[0].id < before]
    page = _as_lines(snapshot, earlier[:_PAGE_SIZE])
    return page, page[-1].id if earlier[_PAGE_SIZE:] else None


def find_decision(snapshot: CatalogueSnapshot, id_: int) -> Decision | None:
    # The next decision is read too, since it may be the second half of a change.
    stored = decisions.read_by_id(snapshot.session, [id_, id_ + 1] if id_ else [])
    return next((line for line in _as_lines(snapshot, group_corrections(stored)) if line.id == id_), None)


def _as_lines(snapshot: CatalogueSnapshot, groups: Sequence[Sequence[StoredDecision]]) -> list[Decision]:
    """A group has the number of its first decision, and has lapsed only if all of them have."""
    public = iter(decisions.to_public(snapshot.session, [each for group in groups for each in group]))
    lines = []
    for group in groups:
        members = list(islice(public, len(group)))
        action = members[0].action if members[0].action == members[-1].action else "change"
        lines.append(replace(members[0], action=action, lapsed=all(each.lapsed for each in members)))
    return lines
