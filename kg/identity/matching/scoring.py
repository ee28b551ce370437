"""Scores a pair by adding up the weights of its comparison features, which are in `weights.yaml`.

The sum is the pair's "points". It is read as the log-odds of a match, like the match weight of Fellegi and Sunter.
"""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from kg.package_yaml import read_yaml

MATCH_THRESHOLD = 3.0
"""A pair with at least this many points is merged. It equals a score of 0.95."""
REVIEW_THRESHOLD = 0.0
"""A pair that is not merged, but has at least this many points, goes to the review queue. It equals a score of 0.5."""
NEVER = -math.inf
"""The weight of a cannot-link feature."""

Feature = str | tuple[str, float]
"""The name of a feature in `weights.yaml`, with its strength if that is not 1."""

_MIN_REASON_POINTS = 0.3


class ScoredPair(NamedTuple):
    """Two match records, given by their positions while their block is being compared, and afterwards by their ids."""

    one: int
    other: int
    points: float
    reasons: tuple[str, ...]


class Scorer:
    """Scores features with one section of `weights.yaml`."""

    def __init__(self, section: str) -> None:
        self._section = section

    @cached_property
    def _weights(self) -> dict[str, float]:
        weights = read_yaml(__file__, "weights.yaml")[self._section]
        return {name: NEVER if weight == "never" else float(weight) for name, weight in weights.items()}

    def points(self, features: Iterable[Feature]) -> float:
        weights, points = self._weights, 0.0
        for each in features:
            points += weights[each] if isinstance(each, str) else weights[each[0]] * each[1]
        return points

    def points_in_favour(self, features: Iterable[Feature]) -> float:
        weights, total = self._weights, 0.0
        for each in features:
            if (points := weights[each] if isinstance(each, str) else weights[each[0]] * each[1]) > 0:
                total += points
        return total

    def unless_forbidden(self, features: Iterable[Feature]) -> list[Feature] | None:
        """List the features, but stop and return None at a cannot-link. So the cheap comparisons should come first."""
        weights, found = self._weights, []
        for each in features:
            if weights[each if isinstance(each, str) else each[0]] == NEVER:
                return None
            found.append(each)
        return found

    def forbids(self, features: Iterable[Feature]) -> bool:
        return self.unless_forbidden(features) is None

    def score_pair(self, one: int, other: int, features: Iterable[Feature]) -> ScoredPair:
        weights, total, weighted = self._weights, 0.0, []
        for each in features:
            points, name = (weights[each], each) if isinstance(each, str) else (weights[each[0]] * each[1], each[0])
            total += points
            if not -_MIN_REASON_POINTS < points < _MIN_REASON_POINTS:
                weighted.append((points, name))
        weighted.sort(reverse=True)
        reasons = [name if points > 0 else f"but {name}" for points, name in weighted]
        return ScoredPair(one, other, round(total, 3), tuple(reasons))


def score(points: float) -> float:
    """Convert points, which are log-odds, to a score from 0 to 1."""
    return round(1 / (1 + math.exp(-points)), 3)
