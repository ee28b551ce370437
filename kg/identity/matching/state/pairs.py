"""Tables of scored pairs of match records."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from kg.identity.matching.scoring import ScoredPair
from kg.identity.matching.state.arrays import Ids, Rows, differences, to_rows, union
from kg.identity.matching.state.graph import MatchGraph
from kg.identity.matching.state.tables import Dictionary, Table, Texts

ONE, OTHER, OWNER, POINTS, REASONS = range(5)
"""The owner is whatever gave the pair, such as a block. When that changes, its pairs are replaced."""

_THOUSANDTHS = 1000


class Pairs(Table):
    def __init__(self, graph: MatchGraph, name: str) -> None:
        super().__init__(graph.session, name, 5, graph.dictionary)
        self._reasons = graph.dictionary

    def replace_pairs(self, owners: Ids | None, pairs: Iterable[tuple[int, ScoredPair]]) -> "Pairs":
        self.replace(owners, pairs_to_rows(pairs, self._reasons), OWNER)
        return self

    def changed_records(self) -> Ids:
        """The records of the pairs that were added or removed, other than those that only have another owner."""
        columns = [ONE, OTHER, POINTS, REASONS]
        return union(*(rows[:, :2] for rows in differences(self.removed[:, columns], self.added[:, columns])))

    def decode(self, rows: Rows) -> list[ScoredPair]:
        reasons = map(self._reasons.values.__getitem__, rows[:, REASONS].tolist())
        points = (rows[:, POINTS] / _THOUSANDTHS).tolist()
        return list(map(ScoredPair, rows[:, ONE].tolist(), rows[:, OTHER].tolist(), points, reasons))

    def totals(self, rows: Rows) -> dict[Texts, float]:
        """The sum of the points for each reason. A matcher gathers statistics from its blocks in this form."""
        numbers, groups = np.unique(rows[:, REASONS], return_inverse=True)
        sums = np.bincount(groups, rows[:, POINTS]) / _THOUSANDTHS
        return dict(zip((self._reasons.values[number] for number in numbers.tolist()), sums.tolist(), strict=True))


def by_precedence(graph: MatchGraph, rows: Rows) -> Rows:
    """Sort pairs by their owners, and then with the best first."""
    return rows[np.lexsort([*graph.ranks(rows[:, [OTHER, ONE]]).T, -rows[:, POINTS], rows[:, OWNER]])]


def pairs_to_rows(pairs: Iterable[tuple[int, tuple[Any, ...]]], dictionary: Dictionary) -> Rows:
    """Encode scored pairs, each given with its owner."""
    rows = [
        pair_to_row(one, other, owner, points, dictionary.number(why)) for owner, (one, other, points, why) in pairs
    ]
    return to_rows(rows, 5)


def pair_to_row(one: int, other: int, owner: int, points: float, reasons: int) -> tuple[int, ...]:
    return one, other, owner, round(points * _THOUSANDTHS), reasons
