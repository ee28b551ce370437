"""Weighs names by how common they are, in the catalogue and elsewhere."""

from collections.abc import Iterable
from functools import lru_cache, partial

from msgspec import Struct

from kg.identity.matching.persons.names import NameFrequencies, ParsedName
from kg.identity.matching.state.arrays import Ids, among, to_ids, union
from kg.identity.matching.state.graph import MatchGraph
from kg.identity.matching.state.tables import Table

_MAX_CACHED_NAMES = 1 << 16

_rounded = lru_cache(maxsize=1 << 12)(partial(round, ndigits=2))


class WeightedName(Struct, gc=False):
    parsed: ParsedName
    block: str
    commonness: float
    weights: tuple[tuple[str, float], ...]
    """A co-author is listed by surname and initial, and again by full name with the weight that the full name adds."""
    rounded_weights: tuple[tuple[str, float], ...]


class WeightedNames(dict[str, WeightedName]):
    """Weighs each name when it is first looked up, in the form that `ParsedName.to_text` gives."""

    def __init__(self, frequencies: NameFrequencies) -> None:
        self._frequencies = frequencies

    def __missing__(self, text: str) -> WeightedName:
        if len(self) > _MAX_CACHED_NAMES:
            self.clear()
        name = ParsedName.from_text(text)
        first, short = name.first, name.short
        commonness = self._frequencies.of(name.last, first)
        # A name that agrees as far as it is written counts for something, however common it is.
        written = 0.25 + 0.75 * _coauthor_weight(commonness)
        weights: tuple[tuple[str, float], ...] = ((short, written),)
        if len(first) > 1:
            with_initial = _coauthor_weight(self._frequencies.of(name.last, first[0]))
            weights = (short, with_initial), (f"{name.last} {first}", written - with_initial)
        weighted = self[text] = WeightedName(name, name.block, commonness, weights, scale_weights(weights, 1))
        return weighted


def count_names(graph: MatchGraph, names: Table) -> tuple[NameFrequencies, Ids]:
    """The frequencies of the names, and the persons with a name whose frequency has changed."""
    values = graph.dictionary.values
    old, new = (
        NameFrequencies(ParsedName(values[n][0], values[n][1:]) for n in union(rows[rows[:, 1] == 1, 2]).tolist())
        for rows in (names.previous, names.rows)
    )
    numbers = union(names.previous[:, 2]).tolist()
    known = list(map(values.__getitem__, numbers))
    differing = {
        name for name in {*known, *((last, first[:1]) for last, first in known)} if old.of(*name) != new.of(*name)
    }
    changed = to_ids(
        number
        for number, (last, first) in zip(numbers, known, strict=True)
        if (last, first) in differing or (last, first[:1]) in differing
    )
    return new, union(names.rows[among(names.rows[:, 2], changed), 0])


def scale_weights(weights: Iterable[tuple[str, float]], share: float) -> tuple[tuple[str, float], ...]:
    return tuple([(key, _rounded(weight * share)) for key, weight in weights])


def _coauthor_weight(commonness: float) -> float:
    """The weight of a shared co-author: 1 for a name that one in a million has, and very little for `Wang, Y.`"""
    return min(1.0, max(0.1, 1 - (commonness - 0.5) / 2.8))
