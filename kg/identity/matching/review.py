"""Chooses the doubtful pairs that go to the review queue."""

from collections import Counter

import numpy as np

from kg.identity.matching.clustering import Clustering
from kg.identity.matching.occurrences import RECORDS_PER_READ, Occurrences
from kg.identity.matching.state.arrays import Ids, among, chunks, union
from kg.identity.matching.state.graph import MatchGraph
from kg.identity.matching.state.pairs import by_precedence
from kg.model.values.text import fold
from kg.store.descriptions.matches import DescriptionMatch

_MAX_DOUBTFUL_NAMESAKES = 4
"""If one source has more Works of one title that may all be the same, the title is a recurring one."""


def doubtful_pairs(graph: MatchGraph, clustering: Clustering) -> list[DescriptionMatch]:
    """The pairs for the review queue, the likeliest first."""
    rows = by_precedence(graph, clustering.doubtful.rows)
    recurring = _with_recurring_titles(graph, clustering, graph.of_type(union(rows[:, :2]), ["Work"]))
    rows = rows[~among(rows[:, :2], recurring).any(axis=1)]
    return Occurrences(graph.session, union(rows[:, :2])).to_matches(clustering.doubtful, rows)


def _with_recurring_titles(graph: MatchGraph, clustering: Clustering, works: Ids) -> Ids:
    """Those of the Works that are among many of one title, such as a series of photographs."""
    titles = []
    for batch in chunks(works, RECORDS_PER_READ):
        with graph.subgraph(batch).load() as records:
            titles += [(records[id_].source, fold(records[id_].text("title", "name"))) for id_ in batch.tolist()]
    namesakes = Counter(
        title for title, _ in set(zip(titles, clustering.representative_of(works).tolist(), strict=True))
    )
    return works[np.array([namesakes[title] > _MAX_DOUBTFUL_NAMESAKES for title in titles], bool)]
