"""Turns the clusters into what is stored: match keys, separated occurrences, matches and the review queue.

Only the match records whose result may have changed are visited, together with all that share a match key or a
description with them.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from hashlib import blake2b

import numpy as np

from kg.identity import keys
from kg.identity.matching.clustering import Clustering
from kg.identity.matching.scoring import score
from kg.identity.matching.state.arrays import (
    Ids,
    Rows,
    among,
    chunks,
    chunks_of_groups,
    components,
    edges_within_groups,
    union,
)
from kg.identity.matching.state.graph import Flag, MatchGraph, with_occurrence_ids
from kg.identity.matching.state.pairs import ONE, OTHER, OWNER, POINTS, Pairs
from kg.identity.matching.state.tables import INDEX_BITS, Table
from kg.identity.matching.state.update import Update
from kg.model.values.text import fold
from kg.store.descriptions.match_keys import MatchKey
from kg.store.descriptions.matches import DescriptionMatch, Match
from kg.store.descriptions.occurrences import Occurrence
from kg.store.identity import match_state
from kg.store.session import Session

_BATCH_SIZE = 600_000
"""A source record is read once for each batch that has one of its authors, so the batches are large."""
_RECORDS_PER_READ = 5000
_MAX_DOUBTFUL_NAMESAKES = 4
"""If one source has more Works of one title that may all be the same, the title is a recurring one."""


class Occurrences:
    """The names, the descriptions and the entities of some occurrences, by their ids."""

    def __init__(self, session: Session, ids: Ids) -> None:
        self.source_records: dict[int, str] = {}
        self.parts: dict[int, str] = {}
        self.descriptions: dict[int, tuple[int, ...]] = {}
        self.entities: dict[int, int] = {}
        self._session, self._ids = session, set(ids.tolist())
        self.read(union(ids >> INDEX_BITS))

    def read(self, source_records: Ids) -> None:
        for batch in chunks(source_records, _RECORDS_PER_READ):
            self.source_records |= {each.id: each.name for each in match_state.headers(self._session, batch.tolist())}
            rows, last = match_state.occurrences_with_entities(self._session, batch.tolist()), 0
            for id_, (_, part, description, entity) in with_occurrence_ids(rows):
                if id_ == last:
                    self.descriptions[id_] += (description,)
                    self.entities[id_] = min(entity, self.entities[id_])
                elif id_ in self._ids:
                    self.parts[id_], self.descriptions[id_], self.entities[id_] = part, (description,), entity
                    last = id_

    def name(self, id_: int) -> Occurrence:
        return Occurrence(self.source_records[id_ >> INDEX_BITS], self.parts[id_])


@dataclass(frozen=True, slots=True)
class Batch:
    """The result for some match records. No match key or description of theirs belongs to any other."""

    occurrences: Ids
    separated: set[int]
    table: Pairs
    matches: Rows
    """In order of precedence."""
    clustered: Rows
    """Each occurrence that is matched, and the first occurrence of its cluster."""

    def description_matches(self, occurrences: Occurrences) -> list[DescriptionMatch]:
        return _to_matches(self.table, self.matches, occurrences)

    def match_keys(self, occurrences: Occurrences) -> set[MatchKey]:
        """One key for each cluster, given to all its descriptions so that reclustering merges them."""
        clusters: dict[int, set[int]] = defaultdict(set)
        for occurrence, first in self.clustered.tolist():
            clusters[first].update(occurrences.descriptions[occurrence])
        wanted = set()
        for first, ids in clusters.items():
            if len(ids) > 1:
                key = keys.MATCH + blake2b(" ".join(occurrences.name(first)).encode(), digest_size=10).hexdigest()
                wanted |= {(id_, key) for id_ in ids}
        return wanted


def result_batches(graph: MatchGraph, matches: Pairs, separated: Table, update: Update) -> Iterator[Batch]:
    """The results that may differ from the stored ones."""
    shared = graph.occurrences.rows
    ambiguous = shared[shared[:, 2] & 1 == 1]
    source_records = union(update.affected, separated.changed >> INDEX_BITS)
    described_again = graph.first_in(union(update.changed, separated.changed >> INDEX_BITS))
    seeds = union(matches.changed[:, :2], graph.changed, described_again)
    rematched, _ = components(union(seeds, ambiguous[:, 1]), matches.rows[:, :2])
    seeds = union(seeds, graph.occurring_in(source_records))
    edges = [matches.rows[:, :2], edges_within_groups(ambiguous[:, 1], ambiguous[:, 0]), _namesakes(graph, separated)]
    ids, labels = components(seeds, np.concatenate(edges))
    del edges
    # Persons go first, because separating one may replace the description of the Work that names them.
    of_persons = union(labels[among(ids, graph.of_type(ids, ["Person"], flag=0))])
    order = np.lexsort([labels, ~among(labels, of_persons)])
    for cut in chunks_of_groups(labels[order], _BATCH_SIZE):
        rows = graph.records.find(np.sort(ids[order[cut]]))
        records = rows[:, 0]
        found = graph.occurrences.find(records, 1)
        # A publisher's many other occurrences keep their descriptions and keys, unless its matches have changed.
        found = found[among(found[:, 1], rematched) | among(found[:, 0] >> INDEX_BITS, source_records)]
        own = records[rows[:, 2] & Flag.AMBIGUOUS == 0]
        owned = np.concatenate([np.column_stack([own, own]), found[found[:, 2] & 1 == 0, :2]])
        pairs = _in_order(graph, matches.find(records))
        yield Batch(
            union(own, found[:, 0]),
            set(separated.find(records)[:, 0].tolist()),
            matches,
            pairs,
            _clustered(graph, owned, pairs),
        )


def _namesakes(graph: MatchGraph, separated: Table) -> Rows:
    """Edges between the persons who may share a description, before this run or after it."""
    rows, values = graph.spellings.rows, graph.dictionary.values
    stay_separated = union(separated.rows[~among(separated.rows[:, 0], union(separated.changed))])
    rows = rows[~among(rows[:, 0], stay_separated)]
    numbers, positions = np.unique(rows[:, 1], return_inverse=True)
    first: dict[tuple[str, ...], int] = {}
    groups = np.array([first.setdefault(values[number][:2], number) for number in numbers.tolist()], np.int64)
    return edges_within_groups(rows[:, 0], groups[positions])


def _clustered(graph: MatchGraph, owned: Rows, pairs: Rows) -> Rows:
    ids, labels = components(union(pairs[:, :2]), pairs[:, :2])
    order = np.lexsort([graph.ranks(ids), labels])
    firsts = ids[order][labels[order].searchsorted(labels)]
    owned = owned[among(owned[:, 1], ids)]
    return np.column_stack([owned[:, 0], firsts[ids.searchsorted(owned[:, 1])]])


def _in_order(graph: MatchGraph, rows: Rows) -> Rows:
    return rows[np.lexsort([*graph.ranks(rows[:, [OTHER, ONE]]).T, -rows[:, POINTS], rows[:, OWNER]])]


def _to_matches(pairs: Pairs, rows: Rows, occurrences: Occurrences) -> list[DescriptionMatch]:
    """The matches between different descriptions."""
    found, names, descriptions = [], occurrences.source_records, occurrences.descriptions
    for one, other, points, reasons in pairs.links(rows):
        if descriptions[one][0] != descriptions[other][0]:
            match = Match(names[one >> INDEX_BITS], names[other >> INDEX_BITS], score(points), reasons)
            found.append((descriptions[one][0], descriptions[other][0], match))
    return found


def doubtful_pairs(graph: MatchGraph, clustering: Clustering) -> list[DescriptionMatch]:
    """The pairs for the review queue, the likeliest first."""
    rows = _in_order(graph, clustering.doubtful.rows)
    recurring = _with_recurring_titles(graph, clustering, graph.of_type(union(rows[:, :2]), ["Work"]))
    rows = rows[~among(rows[:, :2], recurring).any(axis=1)]
    return _to_matches(clustering.doubtful, rows, Occurrences(graph.session, union(rows[:, :2])))


def _with_recurring_titles(graph: MatchGraph, clustering: Clustering, works: Ids) -> Ids:
    """Those of the Works that are among many of one title, such as a series of photographs."""
    titles = []
    for batch in chunks(works, _RECORDS_PER_READ):
        with graph.subgraph(batch).load() as records:
            titles += [(records[id_].source, fold(records[id_].text("title", "name"))) for id_ in batch.tolist()]
    namesakes = Counter(
        title for title, _ in set(zip(titles, clustering.representative_of(works).tolist(), strict=True))
    )
    return works[np.array([namesakes[title] > _MAX_DOUBTFUL_NAMESAKES for title in titles], bool)]
