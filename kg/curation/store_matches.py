"""Stores what `resolve` has found, as the differences from what is stored, and updates the graph."""

import numpy as np

from kg.identity import keys
from kg.identity.matching.occurrences import DESCRIPTION, ENTITY, Occurrences
from kg.identity.matching.pipeline import MatchResult
from kg.identity.matching.results import Batch
from kg.identity.matching.state.arrays import Rows, among, distinct_rows, to_ids, union
from kg.identity.matching.state.tables import INDEX_BITS
from kg.identity.service_links import queue_with_candidates
from kg.loading.unit_of_work import unit_of_work
from kg.loading.writer import RecordWriter
from kg.store.descriptions import match_keys, matches
from kg.store.descriptions.occurrences import entities_of, separated_by_matching
from kg.store.descriptions.separated_occurrences import forget_missing_occurrences, set_separated_occurrences
from kg.store.session import Session, batches
from kg.store.source import records

_BATCH_SIZE = 2000


def store_result(session: Session, result: MatchResult, *, is_complete: bool) -> tuple[int, int]:
    """Return how many entities were merged into another, and how many were split from one."""
    forget_missing_occurrences(session, None if is_complete else result.update.old_names)
    if unmatched := result.update.wrongly_matched:
        with unit_of_work(session) as writer:
            held = match_keys.for_descriptions(session, unmatched, keys.MATCH)
            match_keys.replace(session, writer.change, held, set())
            matches.set_matches(session, unmatched, [])
    merged = split = 0
    for batch in result.batches:
        moves = _store_batch(session, batch)
        merged += len(moves) - len(union(moves[:, 1]))
        split += len(moves) - len(union(moves[:, 0]))
    matches.delete_dangling_matches(session)
    # The order of the queue depends on the entities as the matches have left them.
    queue_with_candidates(session, result.doubtful())
    return merged, split


def _store_batch(session: Session, batch: Batch) -> Rows:
    """Return the distinct pairs of an entity that an occurrence was in, and the one that it is in now."""
    occurrences = Occurrences(session, batch.occurrences)
    before = occurrences.lowest(occurrences.rows[:, ENTITY])
    with unit_of_work(session) as writer:
        _separate(writer, batch, occurrences)
        ids = union(occurrences.rows[:, DESCRIPTION]).tolist()
        held = match_keys.for_descriptions(session, ids, keys.MATCH)
        match_keys.replace(session, writer.change, held, batch.match_keys(occurrences))
        matches.set_matches(session, ids, occurrences.to_matches(batch.table, batch.matches))
    entity_of = entities_of(session, ids)
    after = np.array([entity_of[id_] for id_ in occurrences.rows[:, DESCRIPTION].tolist()], np.int64)
    return distinct_rows(np.column_stack([before, occurrences.lowest(after)]))


def _separate(writer: RecordWriter, batch: Batch, occurrences: Occurrences) -> None:
    """Describe again the records in which an occurrence is separated from its namesakes, or is so no longer."""
    session, name = writer.session, occurrences.name
    held = set(separated_by_matching(session, list(occurrences.source_records.values())))
    records_with_held = {each.record for each in held}
    with_held = to_ids(id_ for id_, record in occurrences.source_records.items() if record in records_with_held)
    candidates = union(occurrences.ids[among(occurrences.ids >> INDEX_BITS, with_held)], batch.separated)
    wanted = set(batch.separated.tolist())
    changed = [id_ for id_ in candidates.tolist() if (name(id_) in held) != (id_ in wanted)]
    names = set(map(name, changed))
    set_separated_occurrences(session, names - held, names & held)
    source_records = to_ids(id_ >> INDEX_BITS for id_ in changed)
    for ids in batches(source_records.tolist(), _BATCH_SIZE):
        writer.describe_again(records.read(session, ids))
    occurrences.read(source_records)
