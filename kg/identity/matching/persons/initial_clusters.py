"""Puts the profiles of a block's persons and documents together, into one weighted cluster for each person."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from msgspec.structs import replace

from kg.identity.matching.match_records import is_authority_entry
from kg.identity.matching.persons.attributes import AUTHOR_OF, PersonAttributes, fullest
from kg.identity.matching.persons.clusters import PersonCluster
from kg.identity.matching.persons.frequencies import WeightedNames, scale_weights
from kg.identity.matching.persons.profiles import DocumentProfile, PersonDetails, PersonProfile, decode_details
from kg.identity.matching.persons.terms import TermVector

_MAX_DOCUMENTS = 200


class Frequencies(NamedTuple):
    names: WeightedNames
    terms: dict[int, float]
    """A term that is too rare to be listed weighs 1. Even one that cannot match shows how much is not shared."""
    coauthor_turnover: dict[str, float]


def initial_clusters(frequencies: Frequencies, profiles: Mapping[int, Any], ids: Sequence[int]) -> list[PersonCluster]:
    persons: list[PersonProfile] = [profiles[id_] for id_ in ids]
    authored = [id_ for person in persons for id_, _, is_author in person.documents if is_author]
    with_namesakes = set[int]()
    if len(set(authored)) < len(authored):
        # Two names in one author list are two people. But a Work with several records has a list in each of them.
        with_namesakes = {id_ for id_, count in Counter(authored).items() if count > 1 and profiles[id_].has_one_record}
    details = {encoded: decode_details(encoded) for encoded in {person.details for person in persons}}
    shared: dict[tuple[bytes, bool], PersonAttributes] = {}
    clusters = []
    for position, person in enumerate(persons):
        own, documents = details[person.details], person.documents[:_MAX_DOCUMENTS]
        has_byline = any(is_creator and profiles[id_].has_byline for id_, is_creator, _ in documents)
        if (attributes := shared.get(key := (person.details, has_byline))) is None:
            attributes = shared[key] = _attributes(frequencies, own, has_byline)
        for id_, _, is_author in documents if with_namesakes else ():
            if is_author and id_ in with_namesakes:
                constraints = {**attributes.cannot_link, f"{AUTHOR_OF}{id_}": frozenset({own.part})}
                attributes = replace(attributes, cannot_link=constraints)
        cluster = PersonCluster(position, [position], attributes, len(documents) or 1)
        _add_documents(cluster, frequencies, profiles, documents, frequencies.names[own.names[0]].block)
        if person.affiliations and (terms := {term for each in person.affiliations.values() for term in each}):
            cluster.affiliations = TermVector()
            cluster.affiliations.add(terms, frequencies.terms)
        clusters.append(cluster)
    return clusters


def _attributes(frequencies: Frequencies, details: PersonDetails, has_byline: bool) -> PersonAttributes:
    commonness = {name.parsed: name.commonness for name in map(frequencies.names.__getitem__, details.names)}
    headings, (born, died) = frozenset([details.heading]), details.life_dates
    return PersonAttributes(
        name=fullest(*commonness),
        aliases=frozenset([tuple(commonness)]),
        commonness=commonness,
        headings=headings,
        controlled=headings if born or died or not has_byline else frozenset(),
        keys=details.keys,
        cannot_link=details.cannot_link,
        is_top_level=details.is_top_level,
        is_authority_entry=bool(details.cannot_link) and is_authority_entry(details.cannot_link),
        coauthor_turnover=frequencies.coauthor_turnover.get(details.source, 0.0),
        born=born,
        died=died,
    )


def _add_documents(
    cluster: PersonCluster,
    frequencies: Frequencies,
    profiles: Mapping[int, DocumentProfile],
    documents: Sequence[tuple[int, bool, bool]],
    own_block: str,
) -> None:
    names, coauthors, years, terms = frequencies.names, cluster.coauthors, list[int](), list[int]()
    for id_, is_creator, _ in documents:
        document = profiles[id_]
        cluster.documents.update(document.clusters)
        for text in document.persons:
            if (name := names[text]).block != own_block:
                share = document.share
                coauthors.update(name.rounded_weights if share == 1 else scale_weights(name.weights, share))
        if document.title:
            cluster.titles.add(document.title)
        if is_creator and document.has_byline:
            years += document.years
            if document.thesis:
                cluster.theses.add(document.thesis)
        terms += document.topics
        for venue in document.venues.values():
            terms += venue
    if years:
        cluster.years = min(years), max(years)
    cluster.unweighted_topics += dict.fromkeys(terms)
