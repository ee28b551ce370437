"""Finds the stored record that a loaded record replaces, when its key is not the same any more.

That happens when a record without a key is edited, since its key is made from its content, and when a newer reader
gives a record another key than an earlier release did.
"""

from collections.abc import Container, Iterable

from kg.loading.pipeline.edited_records import RecordProfile, is_edit, pair_edits, profile
from kg.loading.prepare import PreparedRecord, from_row
from kg.store.session import Session, batches
from kg.store.source import records
from kg.store.source.sources import Source

_SPARE_HELD_RECORDS = 100_000
_MIN_RECOGNIZED = 3


class KeyChanges:
    """Holds back the records with unknown keys, until the end of the load shows which stored records have gone."""

    def __init__(self, source: Source, seen_ids: Container[int]) -> None:
        self._source, self._seen_ids = source, seen_ids
        self._with_content_keys: list[int] | None = None
        self.held: list[tuple[str, PreparedRecord]] = []

    def confirm_former_keys(self, session: Session, unknown: Iterable[PreparedRecord]) -> set[int]:
        """Keep a former key only if the same kind of record is stored under it. Returns those stored records' ids."""
        claims = [record for record in unknown if record.former_key]
        stored = records.digests(session, self._source, [record.former_key or "" for record in claims])
        ids = {key: id_ for key, (id_, _) in stored.items() if id_ not in self._seen_ids}
        profiles, confirmed = _read_profiles(session, ids.values()), set()
        for record in claims:
            old = profiles.pop(record.former_key or "", None)
            new = old and profile(session.metadata.model, record)
            # A Product may stand under the same key as another kind of record's Product, such as a series.
            if old and new and (is_edit(old, new) if new.family == "Product" else new.family == old.family):
                confirmed.add(ids[record.former_key or ""])
            else:
                record.former_key = None
        return confirmed

    def hold(self, session: Session, file: str, record: PreparedRecord) -> bool:
        """Hold the record back, unless it cannot be an edit. The number held is limited, to bound the memory."""
        if self._with_content_keys is None:
            self._with_content_keys = records.with_content_keys(session, self._source)
        candidates = len(self._with_content_keys)
        if not candidates or len(self.held) >= 2 * candidates + _SPARE_HELD_RECORDS:
            return False
        self.held.append((file, record))
        return True

    def pair(
        self, session: Session, *, is_same_file: bool, is_same_path: bool, replace: bool
    ) -> dict[int, tuple[str, int]]:
        """For each position in `held` that has an edited record, the key and the id of the record that it replaces.

        Several files may feed one source, and another edition in another file is no edit. So without `replace`, the
        load must be a new version of an earlier one: it must have at least half of its records in common with it.
        """
        candidates = self._with_content_keys or []
        gone = [id_ for id_ in candidates if id_ not in self._seen_ids]
        if not gone:
            return {}
        new = {
            n: found for n, (_, record) in enumerate(self.held) if (found := profile(session.metadata.model, record))
        }
        pairs = pair_edits(_read_profiles(session, gone), new, is_same_file=is_same_file)
        unchanged = len(candidates) - len(gone)
        recognized = unchanged + len(pairs)
        is_new_version = 2 * recognized >= unchanged + min(len(gone), len(self.held)) and (
            is_same_path or is_same_file or unchanged or recognized >= _MIN_RECOGNIZED
        )
        stored = records.digests(session, self._source, list(pairs.values()))
        return {n: (key, stored[key][0]) for n, key in pairs.items()} if replace or is_new_version else {}


def _read_profiles(session: Session, ids: Iterable[int]) -> dict[str, RecordProfile]:
    stored = (from_row(row) for batch in batches(ids, 2000) for row in records.read_rows(session, batch))
    return {record.key: found for record in stored if (found := profile(session.metadata.model, record))}
