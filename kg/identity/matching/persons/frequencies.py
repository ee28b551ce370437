"""Weighs names and words by how often the catalogue has them.

The weights have only a few steps, so that a few more records seldom change one. When they do, the persons who depend
on it are compared again.
"""

import math
from collections.abc import Iterable
from functools import lru_cache, partial
from typing import NamedTuple
from zlib import crc32

import numpy as np
from msgspec import Struct

from kg.identity.matching.persons.names import NameFrequencies, ParsedName
from kg.identity.matching.state.arrays import Rows, distinct_rows, run_starts

KINDS = TOPIC, VENUE, VENUE_WORD, AFFILIATION = range(4)
KIND_BITS = 32
"""A term is one of the kinds, followed by this many bits for a checksum of its text."""

_STEP = 4
_MAX_CACHED_NAMES = 1 << 17

_rounded = lru_cache(maxsize=1 << 12)(partial(round, ndigits=2))


def to_terms(kind: int, words: Iterable[str]) -> tuple[int, ...]:
    return tuple(sorted([kind << KIND_BITS | crc32(word.encode()) for word in words]))


def counting_term(kind: int) -> int:
    """The term that every text of the kind is given, so that its frequency is the number of texts."""
    return kind << KIND_BITS


def inverse_document_frequencies(rows: Rows) -> dict[int, float]:
    """The weights that are below 1, from rows that each end in the id of a text and one of its terms.

    A text that several rows may give is counted once. Any other has the id 0.
    """
    may_repeat = rows[:, -2] != 0
    found = np.concatenate([rows[~may_repeat, -1], distinct_rows(rows[may_repeat, -2:])[:, 1]])
    found.sort()
    starts = run_starts(found)
    terms, counts = found[starts], np.diff(starts, append=len(found))
    common = dict(zip(terms[counts >= _STEP].tolist(), counts[counts >= _STEP].tolist(), strict=True))
    texts = {kind: common.pop(counting_term(kind), 0) for kind in KINDS}
    texts[VENUE_WORD] = texts[VENUE]
    steps = {kind: math.ceil(math.log(max(count, 200), _STEP)) for kind, count in texts.items()}
    return {
        term: round(1 - int(math.log(count, _STEP)) / steps[term >> KIND_BITS], 2) for term, count in common.items()
    }


class WeightedName(Struct, gc=False):
    parsed: ParsedName
    block: str
    short: str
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
        weighted = self[text] = WeightedName(name, name.block, short, commonness, weights, scale_weights(weights, 1))
        return weighted


class Frequencies(NamedTuple):
    names: WeightedNames
    terms: dict[int, float]
    """A term that is too rare to be listed weighs 1. Even one that cannot match shows how much is not shared."""
    coauthor_turnover: dict[str, float]


def scale_weights(weights: Iterable[tuple[str, float]], share: float) -> tuple[tuple[str, float], ...]:
    return tuple([(key, _rounded(weight * share)) for key, weight in weights])


def _coauthor_weight(commonness: float) -> float:
    """The weight of a shared co-author: 1 for a name that one in a million has, and very little for `Wang, Y.`"""
    return min(1.0, max(0.1, 1 - (commonness - 0.5) / 2.8))
