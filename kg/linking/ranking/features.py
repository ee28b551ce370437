"""The features by which candidate subjects are ranked."""

from typing import Any, TypeAlias

import numpy as np
from msgspec import Struct, structs
from numpy.typing import NDArray

from kg.linking import pairs
from kg.linking.candidates.entities import LARGE_PLACES, MODEL, NAMES, PLACES, WORDNET
from kg.linking.pairs import Mask
from kg.linking.ranking.candidate_table import CandidateTable
from kg.linking.weights import WEIGHTS

Column: TypeAlias = Any
"""An array with a value for each candidate, or one number for all."""

_MANY_PLACES = 6
"""An abstract that names more places than this is about none of them in particular."""


class SubjectFeatures(Struct, frozen=True, gc=False):
    """The features of some candidate subjects. The same class also holds their weights, as log odds."""

    bias: Column = 1
    in_title: Column = 0
    is_keyword: Column = 0
    in_keyword: Column = 0
    repeated: Column = 0
    """The logarithm of one plus the number of its mentions in the abstract."""
    early: Column = 0
    """The position of its first mention, from 1 at the start of the abstract to 0 at the end."""
    uncertainty: Column = 0
    phrase: Column = 0
    """It was mentioned by more than one word."""
    indirect: Column = 0
    """Every mention is indirect, such as an adjective."""
    boilerplate: Column = 0
    """Every mention is a word that any scholarly text may use, such as "analysis"."""
    title_only: Column = 0
    """It is in the title of a document that has no abstract."""
    title_share: Column = 0
    """The largest share of a title's characters that one mention covers."""
    has_neighbour: Column = 0
    """Another candidate is linked to it in the graph."""
    large_place: Column = 0
    many_places: Column = 0
    """For a place, the logarithm of the factor by which the document exceeds `_MANY_PLACES`."""
    # The ranker fills in the remaining features from its training set.
    subject_log_odds: Column = 0
    subject_frequency: Column = 0
    best_association: Column = 0
    combined_association: Column = 0
    support: Column = 0
    unmentioned: Column = 0
    overlap: Column = 0
    """For a concept that is not mentioned, the share of its name's words that occur in the document anyway."""
    full_overlap: Column = 0
    """All the words of its name occur, though not as a phrase."""

    @property
    def is_prominent(self) -> Column:
        return self.in_title | self.is_keyword | self.in_keyword

    def matrix(self, rows: int) -> NDArray[np.float64]:
        return np.array([np.broadcast_to(each, rows) for each in structs.astuple(self)], float).T


_CONCEPT_WEIGHTS = structs.astuple(SubjectFeatures(**WEIGHTS["ranking of concepts"]))
_DEFAULT_WEIGHTS = {
    vocabulary: structs.astuple(SubjectFeatures(**WEIGHTS[f"ranking of {name}"]))
    for vocabulary, name in {PLACES: "places", NAMES: "other names", WORDNET: "synsets", MODEL: "classes"}.items()
}


def default_weights(vocabulary: str) -> tuple[float, ...]:
    """The weights that apply until training on the catalogue changes them."""
    return _DEFAULT_WEIGHTS.get(vocabulary, _CONCEPT_WEIGHTS)


def mention_features(table: CandidateTable) -> SubjectFeatures:
    """The features that follow from the mentions alone."""
    mentions, starts, passage = table.mentions, table.starts, table.passage_of_mention
    lengths = [len(each.text.rstrip(" .") if each.role == "keyword" else each.text) for each in table.passages]
    length, in_abstract = np.array(lengths, np.intp)[passage].clip(1), table.has_role("abstract")[passage]
    shares = (mentions["end"] - mentions["start"]) / length
    title_share = np.maximum.reduceat(shares * table.has_role("title")[passage], starts)
    keyword_share = np.maximum.reduceat(shares * table.has_role("keyword")[passage], starts)
    # A candidate that no abstract mentions gets the index after the last mention, where a 0 is added.
    first_in_abstract = np.minimum.reduceat(np.where(in_abstract, np.arange(len(mentions)), len(mentions)), starts)
    has_abstract = np.array([each.document.has_abstract for each in table.examples], bool)[table.example]
    is_place = table.column(lambda entity: entity.kind == "place")
    places = np.bincount(table.example, is_place)[table.example]
    return SubjectFeatures(
        in_title=title_share > 0,
        is_keyword=keyword_share >= 1,
        in_keyword=(keyword_share > 0) & (keyword_share < 1),
        repeated=np.log1p(np.add.reduceat(in_abstract, starts, dtype=float)),
        early=np.append(1 - mentions["start"] / length, 0)[first_in_abstract],
        uncertainty=1 - np.maximum.reduceat(mentions["thousandths"], starts) / 1000,
        phrase=np.logical_or.reduceat(mentions["is_phrase"], starts),
        indirect=np.logical_and.reduceat(mentions["is_indirect"], starts),
        boilerplate=np.logical_and.reduceat(mentions["is_boilerplate"], starts),
        title_only=(title_share > 0) & ~has_abstract,
        title_share=title_share,
        has_neighbour=_has_neighbour(table),
        large_place=is_place & table.column(lambda entity: entity.class_ in LARGE_PLACES),
        many_places=is_place * np.log(np.maximum(places / _MANY_PLACES, 1)),
    )


def _has_neighbour(table: CandidateTable) -> Mask:
    rows, linked = table.linked(lambda entity: entity.parents or entity.links)
    is_candidate = pairs.contains(np.sort(table.pairs), linked)
    found = pairs.contains(np.sort(linked[is_candidate]), table.pairs)
    found[rows[is_candidate]] = True
    return found
