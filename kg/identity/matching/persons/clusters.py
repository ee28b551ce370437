"""The occurrences that are so far taken to be one person, with what their documents say about them."""

from collections.abc import Hashable, Iterable, Mapping

from msgspec import Struct

from kg.identity.matching.persons.attributes import PersonAttributes, merge_attributes
from kg.identity.matching.persons.terms import TermVector, add_vectors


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
        self.affiliations = add_vectors(self.affiliations, other.affiliations)
        self.topics = add_vectors(self.topics, other.topics)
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
