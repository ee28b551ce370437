"""Greedy clustering with cannot-link constraints.

Matches are applied from the best down, and no chain of matches may merge two records that are known to differ.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product

from msgspec import Struct

from kg.identity.matching.match_records import Constraints
from kg.identity.matching.scoring import MATCH_THRESHOLD, ScoredPair
from kg.model.model import Model

CannotLinkTest = Callable[[int, int], bool]
"""Tests whether two match records must not be in one cluster."""

DISTINCT = "distinct by decision "
_SAMPLE_SIZE = 12
"""How many members of each cluster are tested for a cannot-link before two clusters are merged."""


class Member(Struct, gc=False):
    """What clustering needs to know of a match record."""

    rank: int
    type: str
    is_matchable: bool
    cannot_link: Constraints


class _Cluster(Struct, eq=False, gc=False):
    records: list[int]
    representative: int
    type: str
    cannot_link: Constraints


def conflicts(one: Constraints, other: Constraints) -> bool:
    """Whether some attribute is known for both, but has no value in common."""
    if not one or not other:
        return False
    if len(one) > len(other):
        one, other = other, one
    return any(kind in other and values.isdisjoint(other[kind]) for kind, values in one.items())


def merge_constraints(one: Constraints, other: Constraints) -> Constraints:
    if not one or not other:
        return one or other
    return {**one, **{kind: values | one.get(kind, values) for kind, values in other.items()}}


class Clusters:
    def __init__(self, model: Model, members: Mapping[int, Member]) -> None:
        self._subtypes, self._members = model.subtypes, members
        self._cluster_of = {id_: _Cluster([id_], id_, each.type, each.cannot_link) for id_, each in members.items()}
        self._doubtful: list[tuple[ScoredPair, CannotLinkTest | None]] = []

    def representative(self, record: int) -> int:
        """The first record of this record's cluster."""
        return self._cluster_of[record].representative

    def apply_merge_decision(self, decision: int, sides: Sequence[Sequence[int]]) -> list[ScoredPair]:
        """Apply the latest decision first. If a `merge` contradicts a `distinct`, the later decision wins."""
        matches = [
            ScoredPair(side[0], record, MATCH_THRESHOLD * 3, ("were one when a person merged them",))
            for side in sides
            for record in side[1:]
            if self._members[record].is_matchable and self._merge_by_decision(side[0], record, decision)
        ]
        for one, other in zip(sides[::2], sides[1::2], strict=False):
            if one and other:
                self._merge_by_decision(one[0], other[0], decision)
        return matches

    def apply_pairs(self, pairs: Iterable[ScoredPair], differ: CannotLinkTest | None = None) -> list[ScoredPair]:
        """Merge the clusters of the pairs that reach the match threshold, and return the pairs that did so.

        The pairs below the threshold are kept for review.
        """
        matches = []
        for pair in sorted(pairs, key=self._best_first):
            if pair.points < MATCH_THRESHOLD:
                self._doubtful.append((pair, differ))
            elif self._may_merge(pair, differ):
                self._merge(pair.one, pair.other)
                matches.append(pair)
        return matches

    def doubtful_pairs(self) -> list[ScoredPair]:
        """The best doubtful pair between each two clusters that could still be merged."""
        best: dict[frozenset[int], ScoredPair] = {}
        for pair, differ in sorted(self._doubtful, key=lambda doubtful: self._best_first(doubtful[0])):
            ends = frozenset((self.representative(pair.one), self.representative(pair.other)))
            if ends not in best and self._may_merge(pair, differ):
                best[ends] = pair
        return list(best.values())

    def _merge_by_decision(self, one: int, other: int, decision: int) -> bool:
        constraints = self._cluster_of[one].cannot_link
        later = {k: v for k, v in constraints.items() if k.startswith(DISTINCT) and int(k[len(DISTINCT) :]) > decision}
        if conflicts(later, self._cluster_of[other].cannot_link):
            return False
        self._merge(one, other)
        return True

    def _may_merge(self, pair: ScoredPair, differ: CannotLinkTest | None) -> bool:
        one, other = self._cluster_of[pair.one], self._cluster_of[pair.other]
        if (
            one is other
            or conflicts(one.cannot_link, other.cannot_link)
            or not (self._members[pair.one].is_matchable and self._members[pair.other].is_matchable)
        ):
            return False
        if not (
            one.type == other.type or one.type in self._subtypes(other.type) or other.type in self._subtypes(one.type)
        ):
            return False
        return differ is None or not any(
            differ(*ends) for ends in product(_sample_members(one), _sample_members(other)) if ends != pair[:2]
        )

    def _merge(self, one: int, other: int) -> None:
        larger, smaller = self._cluster_of[one], self._cluster_of[other]
        if larger is smaller:
            return
        if len(smaller.records) > len(larger.records):
            larger, smaller = smaller, larger
        larger.records += smaller.records
        if self._members[smaller.representative].rank < self._members[larger.representative].rank:
            larger.representative = smaller.representative
        larger.cannot_link = merge_constraints(larger.cannot_link, smaller.cannot_link)
        if smaller.type != larger.type and smaller.type in self._subtypes(larger.type):
            larger.type = smaller.type
        for record in smaller.records:
            self._cluster_of[record] = larger

    def _best_first(self, pair: ScoredPair) -> tuple[object, ...]:
        return -pair.points, self._members[pair.one].rank, self._members[pair.other].rank, pair.reasons


def _sample_members(cluster: _Cluster) -> list[int]:
    """The members that joined first, and those that joined last, which are the least similar to them."""
    records = cluster.records
    return records if len(records) <= _SAMPLE_SIZE else records[: _SAMPLE_SIZE // 2] + records[-_SAMPLE_SIZE // 2 :]
