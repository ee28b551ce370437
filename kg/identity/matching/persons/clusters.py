"""The occurrences that are so far taken to be one person, with what their documents say about them."""

import math
from collections.abc import Hashable, Iterable, Mapping
from operator import add

from msgspec import Struct, field

from kg.identity.matching.persons.attributes import PersonAttributes, merge_attributes
from kg.identity.matching.persons.frequencies import KIND_BITS, KINDS


class TermVector(Struct, gc=False):
    """Weighted terms of several kinds. The squares of the weights add up, so a repeated term gains less than double."""

    squares: dict[int, float] = {}
    totals: list[float] = field(default_factory=lambda: [0.0] * len(KINDS))
    """The sum of the squares for each kind."""

    def add(self, terms: Iterable[int], weights: Mapping[int, float]) -> None:
        """A term that is not in `weights` weighs 1."""
        squares, totals, weight = self.squares, self.totals, weights.get
        for term in terms:
            square = weight(term, 1.0)
            square *= square
            squares[term] = squares.get(term, 0.0) + square
            totals[term >> KIND_BITS] += square

    def products(self, other: "TermVector") -> list[float]:
        """The dot product for each kind."""
        ours, theirs, products = self.squares, other.squares, [0.0] * len(KINDS)
        for term in ours.keys() & theirs.keys():
            products[term >> KIND_BITS] += math.sqrt(ours[term] * theirs[term])
        return products

    def cosine(self, other: "TermVector", kind: int, product: float, smoothing: float = 0) -> float:
        """`smoothing` keeps one shared word from making two very short texts similar."""
        return product / math.sqrt((self.totals[kind] + smoothing) * (other.totals[kind] + smoothing))


class PersonCluster(Struct, eq=False, gc=False):
    """It begins as one match record: an occurrence, or all those that share an identifier or a key."""

    position: int
    """The position in the block of the member that it is known by."""
    members: list[int]
    attributes: PersonAttributes
    size: int
    """The number of its documents, and at least 1."""
    years: tuple[int, ...] = ()
    """The years of the first and the last paper."""
    theses: set[str] = set()
    documents: set[int] = set()
    titles: set[str] = set()
    coauthors: dict[str, float] = {}
    """A rarer name has a higher weight."""
    affiliations: TermVector | None = None
    unweighted_topics: list[int] = []
    """The terms for venues and topic words that are not in `topics` yet. Many comparisons can do without them."""
    topics: TermVector | None = None

    @property
    def has_bylines_with_coauthors(self) -> bool:
        return bool(self.coauthors) and not self.attributes.controlled

    def merge(self, other: "PersonCluster") -> None:
        self.members += other.members
        if self.attributes is not other.attributes:
            self.attributes = merge_attributes(self.attributes, other.attributes)
        self.size += other.size
        self.years = (min(years), max(years)) if (years := self.years + other.years) else ()
        self.theses |= other.theses
        self.documents |= other.documents
        self.titles |= other.titles
        # A co-author counts only once.
        for name, weight in other.coauthors.items():
            if self.coauthors.setdefault(name, weight) < weight:
                self.coauthors[name] = weight
        self.affiliations = _sum(self.affiliations, other.affiliations)
        self.topics = _sum(self.topics, other.topics)
        self.unweighted_topics += other.unweighted_topics

    def weighted_topics(self, weights: Mapping[int, float]) -> TermVector:
        topics = self.topics = self.topics or TermVector()
        if self.unweighted_topics:
            topics.add(self.unweighted_topics, weights)
            self.unweighted_topics.clear()
        return topics

    def traits(self, weights: Mapping[int, float]) -> tuple[Iterable[Hashable], ...]:
        """All that it may have in common with another cluster, by kind."""
        names = self.attributes.commonness, self.attributes.headings
        terms = self.weighted_topics(weights).squares, self.affiliations.squares if self.affiliations else ()
        return *names, *terms, self.documents, self.titles, self.coauthors


def _sum(one: TermVector | None, other: TermVector | None) -> TermVector | None:
    """The result takes the place of both."""
    if one and other:
        squares = one.squares
        for term, square in other.squares.items():
            squares[term] = squares.get(term, 0.0) + square
        one.totals = list(map(add, one.totals, other.totals))
    return one or other
