"""Comparison features for persons: what their documents say for and against two clusters being one person."""

import math
from collections.abc import Iterator, Mapping

from kg.identity.matching.clusters import conflicts
from kg.identity.matching.persons.attributes import NameComparison, rescale
from kg.identity.matching.persons.clusters import PersonCluster
from kg.identity.matching.persons.terms import AFFILIATION, TOPIC, VENUE, VENUE_WORD, TermVector
from kg.identity.matching.scoring import Feature

TOPIC_SHARE = {"same": 1, "fuller": 0.7, "variant": 0.5}
"""Colleagues share topics and journals, so these count less for names that are not the same, as Poorter and Porter."""

_MIN_AUTHOR_AGE = 12
_FEW_COAUTHORS = 5
"""No more than this are counted for each paper, because those of a long author list already weigh less."""


def name_features(one: PersonCluster, other: PersonCluster, names: NameComparison, log_circles: float) -> list[Feature]:
    """`log_circles` is the logarithm of the number of co-author circles that their name occurs in."""
    found = names.features.copy()
    if log_circles:
        circles = log_circles + min(log_circles * 2, 1.3)
        found.append(("the name occurs in many separate circles", names.ambiguity * circles))
    size = one.size if one.size < other.size else other.size
    if size > 1 and one.has_bylines_with_coauthors and other.has_bylines_with_coauthors:
        found.append(("long lists of papers overlap by chance", names.ambiguity * min(math.log(size), 4)))
    return found


def topic_features(
    one: PersonCluster, other: PersonCluster, weights: Mapping[int, float], share: float = 1
) -> list[Feature]:
    ours, theirs, found = one.weighted_topics(weights), other.weighted_topics(weights), list[Feature]()
    products = ours.products(theirs)
    if product := products[VENUE]:
        found.append(("the same journals or conferences", math.sqrt(ours.cosine(theirs, VENUE, product)) * share))
    if product := products[VENUE_WORD]:
        similarity = math.sqrt(ours.cosine(theirs, VENUE_WORD, product))
        found.append(("journals or conferences with like names", similarity * share))
    if product := products[TOPIC]:
        found.append(("like topics", rescale(ours.cosine(theirs, TOPIC, product, smoothing=6), 0, 0.24) * share))
    return found


def context_features(one: PersonCluster, other: PersonCluster) -> list[Feature]:
    """All the features other than those of the name and the topics."""
    ours, theirs, found = one.attributes, other.attributes, list[Feature]()
    if ours.keys and conflicts(ours.keys, theirs.keys):
        are_listed = ours.is_top_level and theirs.is_top_level
        found.append("their source lists them separately" if are_listed else "their source gives them different ids")
    if ours.born or ours.died or theirs.born or theirs.died:
        found += _life_date_features(one, other)
    if one.years and other.years and (gap := max(one.years[0] - other.years[1], other.years[0] - one.years[1])) > 3:
        found.append(("they published years apart", min(gap - 3, 50) / 10))
    if not one.documents.isdisjoint(other.documents):
        found.append("named by the same publication")
    elif not one.titles.isdisjoint(other.titles):
        found.append("named with the same title")
    elif not one.theses.isdisjoint(other.theses):
        found.append("each wrote a thesis of their own")
    if shared := one.coauthors.keys() & other.coauthors.keys():
        found += _coauthor_features(one, other, shared)
    if one.affiliations and other.affiliations:
        found.append(_affiliation_feature(one.affiliations, other.affiliations))
    return found


def _life_date_features(one: PersonCluster, other: PersonCluster) -> Iterator[Feature]:
    ours, theirs = one.attributes, other.attributes
    if (ours.born and ours.born == theirs.born) or (ours.died and ours.died == theirs.died):
        yield "the same life dates"
    for person, author, years in ((ours, theirs, other.years), (theirs, ours, one.years)):
        if years and person.born and not author.born and years[0] < person.born + _MIN_AUTHOR_AGE:
            yield "one published before the other could"
        last = person.died or (person.born and person.born + 100)
        if years and last and not (author.born or author.died) and years[0] > last + 10:
            yield "one published long after the other's death"


def _coauthor_features(one: PersonCluster, other: PersonCluster, shared: set[str]) -> list[Feature]:
    ours, theirs = one.coauthors, other.coauthors
    weight = math.fsum([ours[name] if ours[name] < theirs[name] else theirs[name] for name in shared])
    # The more co-authors both have, the likelier it is that two of those are only namesakes.
    pairs = min(len(ours), _FEW_COAUTHORS * one.size) * min(len(theirs), _FEW_COAUTHORS * other.size)
    if pairs > _FEW_COAUTHORS**2:
        weight /= (pairs / _FEW_COAUTHORS**2) ** (1 / 3)
    return [("co-authors in common", weight if weight <= 1 else 1 + min(weight - 1, 2) / 2)] if weight else []


def _affiliation_feature(one: TermVector, other: TermVector) -> Feature:
    # Somebody with many affiliations is a little more like each of them than the cosine says.
    fewer, more = sorted((one.totals[AFFILIATION], other.totals[AFFILIATION]))
    product = one.products(other)[AFFILIATION]
    similarity = product and one.cosine(other, AFFILIATION, product) * (more / fewer) ** 0.1
    return ("a like affiliation", rescale(similarity, 0.2, 0.7)) if similarity > 0.2 else "the affiliations differ"
