"""Matches persons: keeps their blocking keys and frequencies up to date, and passes each block to `disambiguation`."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from kg.identity.matching.blocking import compare_blocks
from kg.identity.matching.clustering import Clustering
from kg.identity.matching.persons.disambiguation import cluster_persons
from kg.identity.matching.persons.frequencies import (
    AFFILIATION,
    TOPIC,
    VENUE,
    Frequencies,
    WeightedNames,
    counting_term,
    inverse_document_frequencies,
)
from kg.identity.matching.persons.initial_clusters import initial_clusters
from kg.identity.matching.persons.names import NameFrequencies, ParsedName
from kg.identity.matching.persons.profiles import (
    PATHS,
    TO_DOCUMENTS,
    TO_PERSONS,
    DocumentProfile,
    PersonProfile,
    ProfileBuilder,
    decode_details,
)
from kg.identity.matching.persons.turnover import count_turnover, turnover_by_source
from kg.identity.matching.profiles import EncodedProfiles, Profiles, RowMaker, Run
from kg.identity.matching.scoring import ScoredPair
from kg.identity.matching.state.arrays import NO_IDS, Ids, Index, Rows, among, distinct_rows, stable_hash, to_ids, union
from kg.identity.matching.state.graph import OBJECT, SUBJECT, MatchGraph
from kg.identity.matching.state.tables import Table

_Profile = PersonProfile | DocumentProfile


class _NameRows(NamedTuple):
    """The rows that a person adds to the tables of these names."""

    keys: Sequence[tuple[int]] = ()
    namesakes: Sequence[tuple[int]] = ()
    headings: Sequence[tuple[int, bool]] = ()
    names: Sequence[tuple[bool, tuple[str, str]]] = ()
    """Whether it is the person's main name, which alone is counted, and its last and first name."""


class _Profiles(Profiles[Any]):
    """Each person comes with their documents."""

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
    clearest, respelled = _clearest_spellings(graph)
    profiles = _Profiles(run, ProfileBuilder(clearest), clustering.representatives())
    keys, namesakes, headings = run.table("person keys", 2), run.table("namesakes", 2), run.table("person headings", 3)
    names, terms = run.table("names", 3, has_texts=True), run.table("terms", 3)
    changed = graph.dependents(union(clustering.moved(), respelled), PATHS)
    tables: dict[Table, RowMaker] = {
        table: partial(_name_rows, number) for number, table in enumerate((keys, namesakes, headings, names))
    }
    tables[terms] = _terms
    changed = profiles.update(changed, tables)

    name_frequencies, renamed = _name_frequencies(graph, names)
    weights, reweighted = _term_weights(terms)
    del names, terms, headings, tables
    weighted_names = WeightedNames(name_frequencies)
    changed = _persons_of(graph, union(changed, graph.follow(renamed, TO_DOCUMENTS)[:, SUBJECT], renamed))
    counts = compare_blocks(
        run, "turnover", namesakes, changed, profiles, partial(count_turnover, weighted_names), is_counted=False
    )
    frequencies = Frequencies(weighted_names, weights, turnover_by_source(counts.totals(counts.rows)))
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


def _name_rows(table: int, profile: _Profile) -> Sequence[tuple[Any, ...]]:
    return _rows_for_details(profile.details)[table] if isinstance(profile, PersonProfile) else ()


@lru_cache(maxsize=1 << 16)
def _rows_for_details(encoded: bytes) -> _NameRows:
    details = decode_details(encoded)
    names = list(map(ParsedName.from_text, details.names))
    return _NameRows(
        list({(stable_hash(name.block),) for name in names}),
        [(stable_hash((details.source, details.names[0])),)],
        [(stable_hash(key), details.is_identified) for key in details.namesake_keys],
        list({(not position, (name.last, name.first)) for position, name in enumerate(names)}),
    )


def _terms(profile: _Profile) -> Sequence[tuple[int, int]]:
    """The id of each text, and each of its terms."""
    if isinstance(profile, DocumentProfile):
        venues = [(id_, term) for id_, terms in profile.venues.items() for term in (counting_term(VENUE), *terms)]
        return [(0, term) for term in (counting_term(TOPIC), *profile.topics)] + venues
    if not (affiliations := profile.affiliations.items()):
        return ()
    return [(id_, term) for id_, terms in affiliations for term in (counting_term(AFFILIATION), *terms)]


def _term_weights(terms: Table) -> tuple[dict[int, float], Ids]:
    """The weights of the terms, and the persons and documents with a term whose weight has changed."""
    old, new = inverse_document_frequencies(terms.previous), inverse_document_frequencies(terms.rows)
    changed = to_ids(term for term, _ in old.items() ^ new.items()) if len(terms.previous) else NO_IDS
    return new, union(terms.rows[among(terms.rows[:, 2], changed), 0])


def _name_frequencies(graph: MatchGraph, names: Table) -> tuple[NameFrequencies, Ids]:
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


def _clearest_spellings(graph: MatchGraph) -> tuple[dict[str, str], Ids]:
    """The spellings that are read as another, and the persons for whom that has changed.

    Names that are equal at load must be parsed alike, so all use the spelling that best shows where the surname begins.
    """
    table, values = graph.spellings, graph.dictionary.values

    def replacements(rows: Rows) -> dict[str, str]:
        spellings: dict[str, set[str]] = defaultdict(set)
        for number in union(rows[:, 1]).tolist():
            spellings[values[number][1]].add(values[number][2])
        groups = ((texts, min(texts, key=_clarity_key)) for texts in spellings.values() if len(texts) > 1)
        return {text: clearest for texts, clearest in groups for text in texts if text and text != clearest}

    new = replacements(table.rows)
    texts = {text for text, _ in new.items() ^ replacements(table.previous).items()}
    changed = to_ids(number for number in union(table.rows[:, 1]).tolist() if values[number][2] in texts)
    return new, union(table.rows[among(table.rows[:, 1], changed), 0])


def _clarity_key(spelling: str) -> tuple[object, ...]:
    return "," not in spelling, sum(map(str.isupper, spelling)), spelling
