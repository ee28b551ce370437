"""Turns the clusters into what is stored: match keys, separated occurrences and matches.

Only the match records whose result may have changed are visited, together with all that share a match key or a
description with them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from hashlib import blake2b

import numpy as np

from kg.identity import keys
from kg.identity.matching.occurrences import DESCRIPTION, OCCURRENCE, Occurrences
from kg.identity.matching.state.arrays import (
    Ids,
    Rows,
    among,
    chunks_of_groups,
    components,
    distinct_rows,
    edges_within_groups,
    hash_rows,
    union,
)
from kg.identity.matching.state.graph import Flag, MatchGraph
from kg.identity.matching.state.pairs import Pairs, by_precedence
from kg.identity.matching.state.tables import INDEX_BITS, Table
from kg.identity.matching.state.update import Update
from kg.store.descriptions.match_keys import MatchKey

_BATCH_SIZE = 600_000
"""A source record is read once for each batch that has one of its authors, so the batches are large."""


@dataclass(frozen=True, slots=True)
class Batch:
    """The result for some match records. No match key or description of theirs belongs to any other."""

    occurrences: Ids
    separated: Ids
    table: Pairs
    matches: Rows
    """In order of precedence."""
    clustered: Rows
    """Each occurrence that is matched, in ascending order, and the first occurrence of its cluster."""

    def match_keys(self, occurrences: Occurrences) -> set[MatchKey]:
        """One key for each cluster, given to all its descriptions so that reclustering merges them."""
        matched, firsts = self.clustered.T
        rows = occurrences.rows[among(occurrences.rows[:, OCCURRENCE], matched)]
        members = distinct_rows(
            np.column_stack([firsts[matched.searchsorted(rows[:, OCCURRENCE])], rows[:, DESCRIPTION]])
        )
        clusters, sizes = np.unique(members[:, 0], return_counts=True)
        key_of = {
            first: keys.MATCH + blake2b(" ".join(occurrences.name(first)).encode(), digest_size=10).hexdigest()
            for first in clusters[sizes > 1].tolist()
        }
        return {(id_, key_of[first]) for first, id_ in members.tolist() if first in key_of}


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
        pairs = by_precedence(graph, matches.find(records))
        yield Batch(
            union(own, found[:, 0]),
            union(separated.find(records)),
            matches,
            pairs,
            _clustered(graph, owned, pairs),
        )


def _namesakes(graph: MatchGraph, separated: Table) -> Rows:
    """Edges between the persons who may share a description, before this run or after it."""
    stay_separated = union(separated.rows[~among(separated.rows[:, 0], union(separated.changed))])
    ids, names, _ = graph.spellings.rows[~among(graph.spellings.rows[:, 0], stay_separated)].T
    return edges_within_groups(ids, hash_rows(np.column_stack([graph.source_positions(ids), names])))


def _clustered(graph: MatchGraph, owned: Rows, pairs: Rows) -> Rows:
    ids, labels = components(union(pairs[:, :2]), pairs[:, :2])
    order = np.lexsort([graph.ranks(ids), labels])
    firsts = ids[order][labels[order].searchsorted(labels)]
    owned = owned[among(owned[:, 1], ids)]
    owned = owned[owned[:, 0].argsort()]
    return np.column_stack([owned[:, 0], firsts[ids.searchsorted(owned[:, 1])]])
