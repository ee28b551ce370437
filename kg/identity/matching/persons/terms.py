"""The terms of topics, venues and affiliations, weighted by how few texts in the catalogue have them.

The weights have only a few steps, so that a few more records seldom change one. When they do, the persons who depend
on it are compared again.
"""

import math
from collections.abc import Iterable, Mapping
from operator import add
from zlib import crc32

import numpy as np
from msgspec import Struct, field

from kg.identity.matching.state.arrays import NO_IDS, Ids, Rows, among, distinct_rows, run_starts, to_ids, union
from kg.identity.matching.state.tables import Table

_KINDS = TOPIC, VENUE, VENUE_WORD, AFFILIATION = range(4)
_KIND_BITS = 32
"""A term is one of the kinds, followed by this many bits for a checksum of its text."""

_STEP = 4


def to_terms(kind: int, words: Iterable[str]) -> tuple[int, ...]:
    return tuple(sorted([kind << _KIND_BITS | crc32(word.encode()) for word in words]))


def counting_term(kind: int) -> int:
    """The term that every text of the kind is given, so that its frequency is the number of texts."""
    return kind << _KIND_BITS


def term_weights(terms: Table) -> tuple[dict[int, float], Ids]:
    """The weights of the terms, and the persons and documents with a term whose weight has changed."""
    old, new = _inverse_document_frequencies(terms.previous), _inverse_document_frequencies(terms.rows)
    changed = to_ids(term for term, _ in old.items() ^ new.items()) if len(terms.previous) else NO_IDS
    return new, union(terms.rows[among(terms.rows[:, 2], changed), 0])


def _inverse_document_frequencies(rows: Rows) -> dict[int, float]:
    """The weights that are below 1, from rows that each end in the id of a text and one of its terms.

    A text that several rows may give is counted once. Any other has the id 0.
    """
    may_repeat = rows[:, -2] != 0
    found = np.concatenate([rows[~may_repeat, -1], distinct_rows(rows[may_repeat, -2:])[:, 1]])
    found.sort()
    starts = run_starts(found)
    terms, counts = found[starts], np.diff(starts, append=len(found))
    common = dict(zip(terms[counts >= _STEP].tolist(), counts[counts >= _STEP].tolist(), strict=True))
    texts = {kind: common.pop(counting_term(kind), 0) for kind in _KINDS}
    texts[VENUE_WORD] = texts[VENUE]
    steps = {kind: math.ceil(math.log(max(count, 200), _STEP)) for kind, count in texts.items()}
    return {
        term: round(1 - int(math.log(count, _STEP)) / steps[term >> _KIND_BITS], 2) for term, count in common.items()
    }


class TermVector(Struct, gc=False):
    """Weighted terms of several kinds. The squares of the weights add up, so a repeated term gains less than double."""

    squares: dict[int, float] = {}
    totals: list[float] = field(default_factory=lambda: [0.0] * len(_KINDS))
    """The sum of the squares for each kind."""

    def add(self, terms: Iterable[int], weights: Mapping[int, float]) -> None:
        """A term that is not in `weights` weighs 1."""
        squares, totals, weight = self.squares, self.totals, weights.get
        for term in terms:
            square = weight(term, 1.0)
            square *= square
            squares[term] = squares.get(term, 0.0) + square
            totals[term >> _KIND_BITS] += square

    def products(self, other: "TermVector") -> list[float]:
        """The dot product for each kind."""
        ours, theirs, products = self.squares, other.squares, [0.0] * len(_KINDS)
        for term in ours.keys() & theirs.keys():
            products[term >> _KIND_BITS] += math.sqrt(ours[term] * theirs[term])
        return products

    def cosine(self, other: "TermVector", kind: int, product: float, smoothing: float = 0) -> float:
        """`smoothing` keeps one shared word from making two very short texts similar."""
        return product / math.sqrt((self.totals[kind] + smoothing) * (other.totals[kind] + smoothing))


def add_vectors(one: TermVector | None, other: TermVector | None) -> TermVector | None:
    """The result takes the place of both."""
    if one and other:
        squares = one.squares
        for term, square in other.squares.items():
            squares[term] = squares.get(term, 0.0) + square
        one.totals = list(map(add, one.totals, other.totals))
    return one or other
