"""Compares the entries of a load with the source's stored records, and decides which to write and which to delete."""

from collections.abc import Iterable
from typing import NamedTuple

from kg.loading.describer import Describer
from kg.loading.pipeline.bit_set import BitSet
from kg.loading.pipeline.key_changes import KeyChanges
from kg.loading.pipeline.rejects import RejectFiles
from kg.loading.pipeline.report import LoadReport, Problem, add_notice, add_reject, add_warning
from kg.loading.prepare import FileEntry, PreparedRecord, describe_record
from kg.model.records.record import Deletion, Notice, Reject
from kg.store.session import Session
from kg.store.source import records, sources
from kg.store.source.record_keys import content_key

_StoredDigests = dict[str, tuple[int, bytes]]
"""The id and the digest of the stored record under each key."""


class BatchChanges(NamedTuple):
    to_write: list[PreparedRecord]
    to_delete: set[str]
    are_new: bool
    """Whether none of the batch's records is stored, under its key or a former one."""


class ChangeDetector:
    """Counts each entry in the report as loaded, unchanged, rejected or deleted.

    When two different records have the same key, both are kept. With `latest_wins`, the later replaces the earlier.
    """

    def __init__(
        self,
        session: Session,
        source_name: str,
        describer: Describer,
        report: LoadReport,
        rejects: RejectFiles | None,
        *,
        latest_wins: bool,
    ) -> None:
        self._source_name, self._describer, self._report = source_name, describer, report
        self._rejects, self._latest_wins = rejects, latest_wins
        self._seen_ids = BitSet()
        source = self._source_before = sources.find(session, source_name)
        self._key_changes = KeyChanges(source, self._seen_ids) if source else None
        self._is_finishing = False
        """Whether the records that were held back have been released, after which none is held."""
        self._unwritten: dict[str, bytes] = {}
        """The digests of records that were accepted but not written: the current batch's, or all in a dry run."""
        self._rejected_keys: set[str] = set()
        self.may_be_incomplete = False

    def count(self, batch: list[FileEntry]) -> None:
        """Report the notices, and count the other entries as read."""
        report = self._report
        report.read += len(batch)
        for file, entry in batch:
            if type(entry) is PreparedRecord:
                if entry.guessed:
                    report.guessed.update(entry.guessed)
                for name in entry.unmapped_fields:
                    report.unmapped[name] = report.unmapped.get(name, 0) + 1
            elif isinstance(entry, Notice):
                report.read -= 1
                add_notice(report, f"{file}: {entry.message}")
                self.may_be_incomplete |= entry.is_incomplete

    def compare(self, session: Session, batch: list[FileEntry]) -> BatchChanges:
        """The records to write have been described. A record that may be an edit is held back for `release_held`."""
        keys = [entry.key for _, entry in batch if isinstance(entry, (PreparedRecord, Deletion))]
        stored = self._stored_digests(session, keys)
        if not self._is_finishing:
            self._confirm_former_keys(session, batch, stored)
        to_write: dict[str, PreparedRecord] = {}
        to_delete: set[str] = set()
        for file, entry in batch:
            if type(entry) is PreparedRecord:
                if to_delete:
                    to_delete.discard(entry.key)
                if self._accept(session, file, entry, stored):
                    # A later version under the same key must still replace what the earlier one did.
                    entry.former_key = to_write.get(entry.key, entry).former_key
                    to_write[entry.key] = entry
            elif isinstance(entry, Reject):
                self._reject(file, entry)
            elif isinstance(entry, Deletion):
                to_delete.add(entry.key)
        if self._key_changes and to_delete:
            self._key_changes.held = [each for each in self._key_changes.held if each[1].key not in to_delete]
        to_delete = {key for key in to_delete if key in stored or key in self._unwritten}
        self._report.deleted += len(to_delete)
        are_new = not stored and not any(record.former_key for record in to_write.values())
        return BatchChanges(list(to_write.values()), to_delete, are_new)

    def note_written(self, ids: Iterable[int]) -> None:
        self._seen_ids.update(ids)
        self._unwritten.clear()

    def release_held(
        self, session: Session, *, is_same_file: bool, is_same_path: bool, replace: bool
    ) -> list[FileEntry]:
        """The records that were held back. Each that is an edit of a stored record has that one's key as its former."""
        self._is_finishing = True
        if not self._key_changes or not (held := self._key_changes.held):
            return []
        pairs = self._key_changes.pair(session, is_same_file=is_same_file, is_same_path=is_same_path, replace=replace)
        for position, (key, _) in pairs.items():
            held[position][1].former_key = key
        self._seen_ids.update(id_ for _, id_ in pairs.values())
        if pairs:
            updated = f"{len(pairs):,} of its records without an id were recognized by their content, and updated"
            add_notice(self._report, f"{self._source_name}: {updated}")
        return list(held)

    def absent(self, session: Session) -> list[int]:
        """The ids of the stored records that were not in this load. One whose new version was rejected is left out."""
        stored = records.keys_of(session, self._source_before) if self._source_before else ()
        return sorted(id_ for key, id_ in stored if id_ not in self._seen_ids and key not in self._rejected_keys)

    def _confirm_former_keys(self, session: Session, batch: list[FileEntry], stored: _StoredDigests) -> None:
        """Leave a former key only on a record that is to replace the one stored under it."""
        claims = [entry for _, entry in batch if isinstance(entry, PreparedRecord) and entry.former_key]
        own_keys = {entry.key for _, entry in batch if isinstance(entry, PreparedRecord)} if claims else set()
        for record in claims:
            if not self._key_changes or record.key in stored:
                record.former_key = None
        if self._key_changes and claims:
            self._seen_ids.update(self._key_changes.confirm_former_keys(session, claims))
            # Another kind of record in this batch may now have the key that is being given up.
            for record in claims:
                if record.former_key in own_keys:
                    stored.pop(record.former_key)

    def _accept(self, session: Session, file: str, record: PreparedRecord, stored: _StoredDigests) -> bool:
        """Whether the record is valid, and new or changed. If so, it has been given a unique key and described."""
        digest = record.digest
        if not self._latest_wins and self._earlier_digest(record.key, stored) not in (None, digest):
            repeated, record.key = record.key, content_key(digest, record.key)
            record.descriptions = None
            stored |= self._stored_digests(session, [record.key])
            cause = f'an earlier record has the key "{repeated}" too; this one is kept as "{record.key}"'
            add_warning(self._report, Problem(file, record.place, cause))
        id_, stored_digest = stored.get(record.key, (0, None))
        if id_:
            self._seen_ids.update([id_])
        if self._unwritten.get(record.key, stored_digest) == digest:
            self._report.unchanged += 1
            return False
        may_be_edit = not (id_ or record.former_key or self._latest_wins or self._is_finishing)
        if may_be_edit and self._key_changes and self._key_changes.hold(session, file, record):
            return False
        if not record.descriptions:
            result = describe_record(self._describer, self._source_name, record, is_new=not id_)
            if isinstance(result, Reject):
                self._reject(file, result)
                return False
        for cause in record.reader_warnings + record.validation_warnings:
            add_warning(self._report, Problem(file, record.place, cause))
        self._unwritten[record.key] = digest
        self._report.loaded += 1
        return True

    def _earlier_digest(self, key: str, stored: _StoredDigests) -> bytes | None:
        """The digest of the record that this load has already seen under the key, if there is one."""
        if key in self._unwritten or key not in stored:
            return self._unwritten.get(key)
        return stored[key][1] if stored[key][0] in self._seen_ids else None

    def _reject(self, file: str, reject: Reject) -> None:
        problem = Problem(file, reject.place, reject.reason)
        add_reject(self._report, problem)
        if self._rejects:
            self._rejects.save(problem, reject.raw)
        if reject.key:
            self._rejected_keys.add(reject.key)
        else:
            self.may_be_incomplete = True

    def _stored_digests(self, session: Session, keys: Iterable[str]) -> _StoredDigests:
        source = sources.find(session, self._source_name)
        return records.digests(session, source, list(keys)) if source else {}
