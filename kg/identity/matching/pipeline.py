"""Runs the matchers, in an order that lets each use the clusters that the earlier ones found."""

from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack
from typing import NamedTuple

from kg.identity.matching.clustering import Clustering
from kg.identity.matching.concepts import match_concepts
from kg.identity.matching.documents.products import match_products
from kg.identity.matching.documents.works import match_works
from kg.identity.matching.organizations.matcher import match_organizations
from kg.identity.matching.persons.matcher import match_persons, separated_persons
from kg.identity.matching.results import Batch, result_batches
from kg.identity.matching.review import doubtful_pairs
from kg.identity.matching.run import Run
from kg.identity.matching.state.arrays import to_ids
from kg.identity.matching.state.graph import MatchGraph
from kg.identity.matching.state.update import Update, update_graph
from kg.parallel import start_workers
from kg.store.descriptions.matches import DescriptionMatch
from kg.store.session import Session
from kg.store.source import decisions

MATCHERS = (match_organizations, match_products, match_persons, match_works, match_concepts)

_MIN_SIZE_FOR_LOCAL_WORKERS = 8000
"""For fewer match records than this, a step takes less time than starting the processes does."""


class MatchResult(NamedTuple):
    update: Update
    batches: Iterator[Batch]
    doubtful: Callable[[], list[DescriptionMatch]]
    """Reads the pairs for the review queue. Call it when the batches have been stored."""
    compared: int


def run_matchers(
    session: Session, changed: Collection[int] | None, cluster: str | None, advance: Callable[[], None]
) -> MatchResult:
    """Match what the `changed` source records touch. None stands for all of them, when nothing is stored."""
    with start_workers(cluster) as workers, ExitStack() as stack:
        graph = MatchGraph(session)
        run = Run(graph, workers, 0 if cluster else _MIN_SIZE_FOR_LOCAL_WORKERS, stack)
        update = update_graph(run, graph.source_records if changed is None else to_ids(changed))
        advance()
        clustering = Clustering(graph, decisions.read_all(session))
        for matcher in MATCHERS:
            matcher(run, clustering)
            advance()
    clustering.finish()
    batches = result_batches(graph, clustering.matches, separated_persons(run, clustering), update)
    return MatchResult(update, batches, lambda: doubtful_pairs(graph, clustering), run.compared)
