"""Incremental clustering: only the connected components in which a pair or a record has changed are clustered again.

The matchers add their pairs in stages. A component is clustered from the first stage on, so the result does not depend
on earlier runs.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from kg.identity.matching.clusters import CannotLinkTest, Clusters
from kg.identity.matching.constraints import ConstraintReader
from kg.identity.matching.profiles import Profiles
from kg.identity.matching.scoring import ScoredPair
from kg.identity.matching.state.arrays import (
    NO_IDS,
    Ids,
    Index,
    Rows,
    among,
    chunks_of_groups,
    components,
    differences,
    distinct_rows,
    edges_within_groups,
    to_rows,
    union,
)
from kg.identity.matching.state.graph import MatchGraph
from kg.identity.matching.state.pairs import ONE, OTHER, OWNER, POINTS, Pairs, pairs_to_rows
from kg.identity.matching.state.tables import Table
from kg.store.source.decisions import StoredDecision

Adjustment = Callable[[Sequence[ScoredPair]], Iterable[ScoredPair]]
"""Revises some connected pairs in the light of each other. It is given each pair once, in the order of the records."""

_BATCH_SIZE = 50_000


class _Stage(NamedTuple):
    pairs: Pairs
    profiles: Profiles[Any] | None
    differ: CannotLinkTest | None
    adjust: Adjustment | None


class Clustering:
    def __init__(self, graph: MatchGraph, decisions: Sequence[StoredDecision]) -> None:
        self._graph, self._constraints = graph, ConstraintReader(graph, decisions)
        self._stages: list[_Stage] = []
        self._edges = edges_within_groups(*self._constraints.merged.T)
        self._changed = self._constraints.changed()
        self._clustered = self._moved = NO_IDS
        self.merged: Rows = NO_IDS.reshape(0, 2)
        """Each record that is not the first of its cluster, with the one that is."""
        self.matches, self.doubtful = Pairs(graph, "matches"), Pairs(graph, "doubtful")
        """The owner of a match is the number of its stage. Both tables are up to date after `finish`."""
        self._matches, self._doubtful = self.matches.rows, self.doubtful.rows
        # The decisions are the first stage. A record that they name no more is still in that stage's table.
        earlier = Table(graph.session, "clusters after decisions", 2)
        named = union(self._constraints.merged[:, 0], earlier.rows)
        self._cluster(earlier, self._changed[among(self._changed, named)])

    def add(
        self,
        pairs: Pairs,
        changed: Ids = NO_IDS,
        profiles: Profiles[Any] | None = None,
        differ: CannotLinkTest | None = None,
        adjust: Adjustment | None = None,
    ) -> tuple[Ids, Rows]:
        """Add a stage. `changed` are the records whose profiles, which `differ` and `adjust` read, may have changed.

        Returns the records that were clustered again, and their matches in this stage, in the order of application.
        """
        self._stages.append(_Stage(pairs, profiles, differ, adjust))
        ends = union(pairs.rows[:, :2])
        self._edges = np.concatenate([self._edges, pairs.rows[:, :2]])
        seeds = union(pairs.changed_records(), ends[among(ends, union(changed, self._changed, self._clustered))])
        clustered, matches = self._cluster(Table(self._graph.session, f"clusters after {pairs.name}", 2), seeds)
        return clustered, matches[matches[:, OWNER] == len(self._stages)]

    def representatives(self) -> Index:
        """Finds the rows of `merged` as it is now."""
        return Index(self.merged)

    def representative_of(self, ids: Rows) -> Rows:
        merged, found = self.merged[self.merged[:, 0].argsort()], ids.copy()
        known = np.ascontiguousarray(merged[:, 0])
        is_merged = among(ids, known)
        found[is_merged] = merged[known.searchsorted(ids[is_merged]), 1]
        return found

    def moved(self) -> Ids:
        """The records that have changed since the last run, or whose representative has."""
        return union(self._graph.changed, self._moved, self.merged[among(self.merged[:, 1], self._graph.changed), 0])

    def finish(self) -> None:
        """Store the matches and the doubtful pairs, and free what only further stages would need."""
        for table, rows in ((self.matches, self._matches), (self.doubtful, self._doubtful)):
            table.replace(self._clustered, rows[among(rows[:, ONE], self._clustered)])
        self._matches, self._doubtful = self.matches.rows, self.doubtful.rows
        self._stages, self._edges = [], NO_IDS.reshape(0, 2)
        self._clustered = self._changed = self._moved = NO_IDS

    def _cluster(self, merged_in_stage: Table, seeds: Ids) -> tuple[Ids, Rows]:
        ids, labels = components(seeds, self._edges)
        for stage in self._stages:
            if stage.profiles:
                stage.profiles.prepare(ids)
        order = labels.argsort(kind="stable")
        results = [(self.merged[:0], self._matches[:0], self._doubtful[:0])]
        results += (
            self._cluster_batch(np.sort(ids[order[cut]])) for cut in chunks_of_groups(labels[order], _BATCH_SIZE)
        )
        merged, matches, doubtful = map(np.concatenate, zip(*results, strict=True))
        if len(ids):
            self._matches = np.concatenate([self._matches[~among(self._matches[:, ONE], ids)], matches])
            self._doubtful = np.concatenate([self._doubtful[~among(self._doubtful[:, ONE], ids)], doubtful])
        self._clustered = union(self._clustered, ids)
        merged_in_stage.replace(self._clustered, differences(merged, self.merged[among(self.merged[:, 0], ids)])[0])
        self._moved = union(self._moved, merged_in_stage.changed[:, 0])
        kept = self.merged[~among(self.merged[:, 0], union(merged_in_stage.rows[:, 0]))]
        self.merged = np.concatenate([kept, merged_in_stage.rows])
        return ids, matches

    def _cluster_batch(self, ids: Ids) -> tuple[Rows, Rows, Rows]:
        graph, members, decided = self._graph, self._constraints.members(ids), self._constraints.merged
        clusters, matches = Clusters(graph.model, members), list[tuple[int, ScoredPair]]()
        for decision in union(decided[among(decided[:, 0], ids), 1])[::-1].tolist():
            matches += (
                (0, pair) for pair in clusters.apply_merge_decision(decision, self._constraints.merges[decision])
            )
        for number, (pairs, _, differ, adjust) in enumerate(self._stages, 1):
            rows = pairs.find(ids)
            scored = pairs.decode(rows) if adjust is None else adjust(pairs.decode(self._once_in_order(rows)))
            matches += ((number, pair) for pair in clusters.apply_pairs(scored, differ))
        merged = ((id_, first) for id_ in members if (first := clusters.representative(id_)) != id_)
        doubtful = ((0, pair) for pair in clusters.doubtful_pairs())
        return to_rows(merged, 2), pairs_to_rows(matches, graph.dictionary), pairs_to_rows(doubtful, graph.dictionary)

    def _once_in_order(self, rows: Rows) -> Rows:
        """Several blocks may have found the same pair."""
        rows[:, OWNER] = 0
        return distinct_rows(rows[np.lexsort([rows[:, POINTS], *self._graph.ranks(rows[:, [OTHER, ONE]]).T])])
