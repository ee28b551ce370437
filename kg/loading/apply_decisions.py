"""Turns decisions into match keys on descriptions, and corrections into records of the source `corrections`.

A decision whose records have been deleted has no effect. It takes effect again when they are loaded again.
"""

from collections.abc import Mapping, Sequence

from kg.identity import keys
from kg.loading.describer import WITHDRAWS
from kg.loading.prepare import encode_record
from kg.loading.writer import RecordWriter
from kg.model.records.record import Body, Record
from kg.store.descriptions import match_keys
from kg.store.descriptions.match_keys import MatchKey
from kg.store.descriptions.occurrences import Occurrence, descriptions_in
from kg.store.descriptions.read import description_types
from kg.store.source import decisions, records, sources
from kg.store.source.decisions import Side, StoredDecision
from kg.store.source.record_keys import record_key
from kg.store.source.reserved_names import CORRECTIONS


def apply_decisions(writer: RecordWriter, stored: Sequence[StoredDecision]) -> None:
    """Give each decision the match keys that it should now have. One that has been undone gets none."""
    session = writer.session
    named = {record for decision in stored for record in decisions.records_named(decision.body)}
    ids, split_by = descriptions_in(session, named), decisions.split_out(session, named)
    for decision in stored:
        body = decision.body
        anchors = [None if decision.undone else _anchor(decision, side, ids, split_by) for side in body.sides]
        wanted = _apply_correction(writer, decision, anchors) if body.property else _match_keys(decision, anchors)
        old = set().union(*(match_keys.with_prefix(session, f"{prefix}{decision.id}:") for prefix in keys.OF_DECISIONS))
        match_keys.replace(session, writer.change, old, wanted)


def _anchor(
    decision: StoredDecision, side: Side, ids: Mapping[Occurrence, int], split_by: Mapping[Occurrence, int]
) -> int | None:
    """The description that represents a side: that of its first occurrence that still exists.

    An occurrence that a later decision has split off is used only if no other is left.
    """
    existing = [occurrence for occurrence in side if occurrence in ids]
    return ids[min(existing, key=lambda occurrence: split_by.get(occurrence, 0) > decision.id)] if existing else None


def _match_keys(decision: StoredDecision, anchors: Sequence[int | None]) -> set[MatchKey]:
    action = decision.body.action
    prefix = {"merge": keys.SAME, "distinct": keys.DISTINCT, "split": keys.ALONE}[action]
    return {
        (anchor, f"{prefix}{decision.id}:{side // 2 if action == 'merge' else side}")
        for side, anchor in enumerate(anchors)
        if anchor is not None
    }


def _apply_correction(writer: RecordWriter, decision: StoredDecision, anchors: Sequence[int | None]) -> set[MatchKey]:
    """Write the correction's record, and return the match keys that join it to the entities that it is about.

    If one of those entities no longer exists, the record is deleted instead.
    """
    session, key = writer.session, str(decision.id)
    existing = [anchor for anchor in anchors if anchor is not None]
    source = sources.find(session, CORRECTIONS)
    stored = records.digests(session, source, [key]) if source else {}
    stored_id, stored_digest = stored.get(key, (0, None))
    if len(existing) < len(anchors):
        if source and stored_id:
            writer.delete(source, [stored_id])
        return set()
    types = description_types(session, existing)
    body = _correction_body(decision, [types[anchor] for anchor in existing])
    record = encode_record(Record(key, body, ""))
    record.descriptions, _ = writer.describer.describe(CORRECTIONS, key, body)
    if stored_digest != record.digest:
        writer.put(sources.ensure(session, CORRECTIONS, "efrbr correct"), [record])
    name = record_key(CORRECTIONS, key)
    own_ids = descriptions_in(session, [name])
    pairs = zip(existing, (own_ids[Occurrence(name, each.part)] for each in record.descriptions), strict=False)
    return {(id_, f"{keys.CORRECTION}{decision.id}:{side}") for side, pair in enumerate(pairs) for id_ in pair}


def _correction_body(decision: StoredDecision, types: Sequence[str]) -> Body:
    """A value that is an entity is written as a placeholder with only a type. A match key joins it to the real one."""
    correction = decision.body
    body: Body = {"type": correction.type, correction.property: {"type": types[1]} if types[1:] else correction.value}
    return body | {WITHDRAWS: True} if correction.action == "withdraw" else body
