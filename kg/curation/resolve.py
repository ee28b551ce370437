"""`resolve`: updates the probabilistic matches to reflect the current records and decisions, in one transaction."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

from kg.gc_tuning import no_collections
from kg.identity.matching.state import changes
from kg.store.analyze import analyze_if_due
from kg.store.database import Database
from kg.store.descriptions import review_queue
from kg.store.identity import match_state
from kg.store.session import Session

_MAX_CHANGED_SHARE = 0.25
"""When more of the records have changed, and they are many, matching all of them takes less time and memory."""
_MANY_RECORDS = 1000


@dataclass(frozen=True, slots=True)
class ResolveReport:
    """What one run changed, and what is left for people to review."""

    merged: int
    """Entities that became part of another."""
    parted: int
    """Entities that were split from another: namesakes, and matches that no longer hold."""
    doubtful: int
    """Pairs that are waiting for review."""
    compared: int
    """Blocks of similar entities that were compared, because they were new or had changed."""


def resolve(
    database: Database, progress: Callable[[int, int | None], None] | None = None, cluster: str | None = None
) -> ResolveReport:
    """Run the matchers and store the result. `progress` is called with the number of steps done, and their total."""
    with database.writing() as session, no_collections():
        earlier, current = changes.last_inputs(session), changes.current_inputs(session)
        changed = None
        if earlier and current.allows_update_from(earlier):
            changed = changes.changed_records(session, earlier, current)
            if not changed and current.decisions == earlier.decisions:
                return ResolveReport(0, 0, review_queue.count_doubtful(session), 0)
        if changed is None or len(changed) > max(_MANY_RECORDS, _MAX_CHANGED_SHARE * session.counter("record")):
            changed = None
            match_state.clear(session)
        report = _match_and_store(session, changed, progress, cluster)
        changes.store_inputs(session)
        return report


def _match_and_store(
    session: Session, changed: set[int] | None, progress: Callable[[int, int | None], None] | None, cluster: str | None
) -> ResolveReport:
    from kg.curation.store_matches import store_result
    from kg.identity.matching.pipeline import MATCHERS, run_matchers

    steps = count(1)

    def advance() -> None:
        if progress:
            progress(next(steps), len(MATCHERS) + 2)

    result = run_matchers(session, changed, cluster, advance)
    merged, split = store_result(session, result, is_complete=changed is None)
    analyze_if_due(session)
    advance()
    return ResolveReport(merged, split, review_queue.count_doubtful(session), result.compared)
