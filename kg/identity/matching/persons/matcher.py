"""Matches persons: keeps their blocking keys and frequencies up to date, and passes each block to `disambiguation`."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from typing import Any

import numpy as np

from kg.identity.matching.blocking import compare_blocks, hashed
from kg.identity.matching.clustering import Clustering
from kg.identity.matching.persons.disambiguation import cluster_persons
from kg.identity.matching.persons.frequencies import WeightedNames, count_names
from kg.identity.matching.persons.initial_clusters import Frequencies, initial_clusters
from kg.identity.matching.persons.names import ParsedName
from kg.identity.matching.persons.profiles import (
    PATHS,
    TO_DOCUMENTS,
    TO_PERSONS,
    DocumentProfile,
    PersonProfile,
    ProfileBuilder,
    decode_details,
)
from kg.identity.matching.persons.spellings import clearest_spellings
from kg.identity.matching.persons.terms import AFFILIATION, TOPIC, VENUE, counting_term, term_weights
from kg.identity.matching.persons.turnover import count_turnover, turnover_by_source
from kg.identity.matching.profiles import EncodedProfiles, ProfileRows, Profiles
from kg.identity.matching.run import Run
from kg.identity.matching.scoring import ScoredPair
from kg.identity.matching.state.arrays import Ids, Index, among, distinct_rows, stable_hash, union
from kg.identity.matching.state.graph import OBJECT, SUBJECT, MatchGraph
from kg.identity.matching.state.tables import Table

_Profile = PersonProfile | DocumentProfile
_TOPICS, _VENUES, _AFFILIATIONS = map(counting_term, (TOPIC, VENUE, AFFILIATION))


class _Profiles(Profiles[Any]):
    """The profiles of persons, which are always built and sent together with those of their documents."""

    def __init__(self, run: Run, builder: ProfileBuilder, representatives: Index) -> None:
        self._graph = run.graph
        super().__init__(
            run, _Profile, builder.build, PATHS, representatives, partial(_persons_and_documents, run.graph)
        )

    def prepare(self, ids: Ids) -> None:
        super().prepare(self._with_documents(ids))

    def select(self, ids: Ids) -> EncodedProfiles:
        return super().select(self._with_documents(ids))

    def _with_documents(self, ids: Ids) -> Ids:
        return union(ids, self._graph.follow(ids, TO_DOCUMENTS)[:, SUBJECT])


def _persons_and_documents(graph: MatchGraph, ids: Ids) -> Ids:
    others = graph.of_type(ids, graph.types, excluding=["Person"], flag=0)
    return union(graph.of_type(ids, ["Person"]), graph.follow(others, TO_PERSONS)[:, SUBJECT])


def match_persons(run: Run, clustering: Clustering) -> None:
    graph = run.graph
    clearest, respelled = clearest_spellings(graph)
    profiles = _Profiles(run, ProfileBuilder(clearest), clustering.representatives())
    keys, namesakes, headings = run.table("person keys", 2), run.table("namesakes", 2), run.table("person headings", 3)
    names, terms = run.table("names", 3, has_texts=True), run.table("terms", 3)
    changed = graph.dependents(union(clustering.moved(), respelled), PATHS)
    changed = profiles.update(changed, (keys, namesakes, headings, names, terms), _rows)

    name_frequencies, renamed = count_names(graph, names)
    weights, reweighted = term_weights(terms)
    del names, terms, headings
    changed = _persons_of(graph, union(changed, graph.follow(renamed, TO_DOCUMENTS)[:, SUBJECT], renamed))
    counts = compare_blocks(
        run, "turnover", namesakes, changed, profiles, partial(count_turnover, name_frequencies), is_counted=False
    )
    frequencies = Frequencies(WeightedNames(name_frequencies), weights, turnover_by_source(counts.totals(counts.rows)))
    if frequencies.coauthor_turnover != turnover_by_source(counts.totals(counts.previous)):
        changed = union(keys.rows[:, 0])
    changed = union(changed, _persons_of(graph, reweighted))
    clustering.add(compare_blocks(run, "persons", keys, changed, profiles, partial(_compare, frequencies)))


def separated_persons(run: Run, clustering: Clustering) -> Table:
    """The persons who must no longer be merged by name, because several people in their source have that name.

    All occurrences of the name are separated. If the largest cluster were still merged by name, its entity id would
    pass to whichever cluster outgrew it.
    """
    ids, headings, is_identified = run.table("person headings", 3).rows.T
    clusters = distinct_rows(np.column_stack([headings, clustering.representative_of(ids)]))
    distinct, counts = np.unique(clusters[:, 0], return_counts=True)
    separated = union(ids[among(headings, distinct[counts > 1]) & (is_identified == 0)])
    return run.table("separated", 1).replace(None, separated[:, None])


def _compare(frequencies: Frequencies, profiles: Mapping[int, Any], block: Sequence[int]) -> list[ScoredPair]:
    return cluster_persons(initial_clusters(frequencies, profiles, block), frequencies.terms)


def _persons_of(graph: MatchGraph, ids: Ids) -> Ids:
    """The persons among the records, and those whom the others name."""
    return graph.of_type(union(ids, graph.follow(ids, TO_PERSONS)[:, OBJECT]), ["Person"])


def _rows(profile: _Profile) -> ProfileRows:
    """The last rows are those of the terms. Each has the id of a text that other profiles may have too, or 0."""
    if isinstance(profile, PersonProfile):
        terms = [(id_, term) for id_, own in profile.affiliations.items() for term in (_AFFILIATIONS, *own)]
        return *_name_rows(profile.details), terms
    terms = [(id_, term) for id_, own in profile.venues.items() for term in (_VENUES, *own)]
    return (), (), (), (), terms + [(0, term) for term in (_TOPICS, *profile.topics)]


@lru_cache(maxsize=1 << 16)
def _name_rows(encoded: bytes) -> ProfileRows:
    """A person's blocking keys, their source with their main name, their headings, and all their names.

    Only the main name is counted for the frequencies, so each name says whether it is that one.
    """
    details = decode_details(encoded)
    names = list(map(ParsedName.from_text, details.names))
    return (
        hashed([name.block for name in names]),
        hashed([(details.source, details.names[0])]),
        [(stable_hash(key), details.is_identified) for key in details.namesake_keys],
        list({(not position, (name.last, name.first)) for position, name in enumerate(names)}),
    )
