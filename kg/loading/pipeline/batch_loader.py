"""Writes the entries of one source to a catalogue in batches. A batch is never split between transactions."""

import time
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from itertools import chain, islice

from kg.errors import StoreError
from kg.gc_tuning import rare_collections
from kg.loading.describer import Describer
from kg.loading.pipeline.change_detector import ChangeDetector
from kg.loading.pipeline.notices import report_deleted, report_lapsed, report_nothing_deleted
from kg.loading.pipeline.rejects import RejectFiles
from kg.loading.pipeline.report import MAX_MESSAGES, LoadReport, Problem, add_notice, add_warning
from kg.loading.pipeline.source_names import TargetSource
from kg.loading.prepare import FileEntry, PreparedRecord
from kg.loading.unit_of_work import unit_of_work
from kg.store.analyze import analyze_if_due
from kg.store.database import Database
from kg.store.deferred_indexes import deferred_indexes
from kg.store.materialize.resolve_refs import broken_refs
from kg.store.session import Session, batches
from kg.store.source import decisions, records, sources, undo_log
from kg.store.source.undo_log import UndoLog

BATCH_RECORDS = 2500
BATCH_BYTES = 1_000_000
_MAX_BATCH_GROWTH = 4
MAX_TRANSACTION_SECONDS = 30
BULK_BYTES_PER_ENTITY = 500
"""A load of this many bytes for each entity in the catalogue repays building the indexes anew."""
_MAX_BYTES_PER_TRANSACTION = 50_000_000
"""About what the longest transaction can write."""


class BatchLoader:
    """Loads one source. Call `load` any number of times, and then `finish`.

    If the entries may have been described already, give their `describer`. See `ChangeDetector` for `latest_wins`.
    """

    def __init__(
        self,
        database: Database,
        target: TargetSource,
        report: LoadReport,
        *,
        describer: Describer | None = None,
        rejects: RejectFiles | None = None,
        dry_run: bool = False,
        latest_wins: bool = False,
    ) -> None:
        sources.check_name(target.name)
        self._database, self._target, self._report = database, target, report
        self._rejects, self._dry_run = rejects, dry_run
        with database.reading() as session:
            self._describer = Describer.of(session.metadata)
            _require_same_model(describer or self._describer, session)
            self._before = undo_log.source_state(session, target.name)
            self._lapsed_before = decisions.lapsed(session, decisions.read_all(session))
            self._detector = ChangeDetector(
                session, target.name, self._describer, report, rejects, latest_wins=latest_wins
            )
        self._has_log = False
        """The undo log begins with the first change, so a load that changes nothing keeps the last one."""
        self._deleted_before = report.deleted
        self._started = time.monotonic()

    def load(self, entries: Iterable[FileEntry], size: int = 0) -> None:
        """Write and commit the entries. Those that may be edits of stored records are held back until `finish`.

        `size` is the number of bytes that they are read from, if that is known.
        """
        self._started = time.monotonic()
        pending = self._count(_in_batches(entries))
        with rare_collections():
            if self._is_bulk_load(size):
                # The first batch is committed by itself, so that readers soon see something of the source.
                self._write(islice(pending, 1))
                self._write_transaction(pending, MAX_TRANSACTION_SECONDS, defer_indexes=True)
            self._write(pending)

    def _is_bulk_load(self, size: int) -> bool:
        if self._dry_run or not (self._before.is_new and self._database.dialect.can_defer_indexes):
            return False
        with self._database.reading() as session:
            return min(size, _MAX_BYTES_PER_TRANSACTION) >= BULK_BYTES_PER_ENTITY * session.counter("entity")

    def _count(self, pending: Iterable[list[FileEntry]]) -> Iterator[list[FileEntry]]:
        for batch in pending:
            self._detector.count(batch)
            yield batch

    def _write(self, pending: Iterator[list[FileEntry]]) -> None:
        """Write the batches in as few transactions as keep the load's progress safe.

        A commit rewrites every index page that it touched, and the larger the graph, the more pages a batch touches.
        So each transaction may take as long as all before it, which keeps a load's cost linear.
        """
        while self._write_transaction(pending, min(time.monotonic() - self._started, MAX_TRANSACTION_SECONDS)):
            pass

    def _write_transaction(
        self, pending: Iterator[list[FileEntry]], seconds: float, *, defer_indexes: bool = False
    ) -> bool:
        """Write batches until the time is up. Returns False if there were none."""
        if (first := next(pending, None)) is None:
            return False
        with (
            self._database.reading() if self._dry_run else self._database.writing() as session,
            deferred_indexes(session) if defer_indexes else nullcontext(),
        ):
            commit_at = time.monotonic() + seconds
            for batch in chain([first], pending):
                self._write_batch(session, batch)
                if time.monotonic() >= commit_at:
                    break
        return True

    def finish(self, *, replace: bool = False, is_complete: bool = True, is_last: bool = True) -> None:
        """Report broken refs, and with `replace` delete the source's records that were not in this load.

        When several sources are loaded together, statistics are gathered only after the last.
        """
        self._write_held(replace=replace)
        if replace:
            self._delete_absent(is_complete=is_complete and not self._detector.may_be_incomplete)
        if self._rejects and self._rejects.written:
            add_notice(self._report, f"rejects are saved in {', '.join(map(str, self._rejects.written))}")
        if self._dry_run:
            return
        with self._database.writing() as session:
            source = self._ensure_source(session)
            for entity, _, problem in broken_refs(session, source.id):
                add_warning(self._report, Problem(source.name, self._place_of(session, entity), problem))
            report_lapsed(session, self._lapsed_before, self._report)
            if deleted := self._report.deleted - self._deleted_before:
                report_deleted(self._report, source.name, deleted, records.count(session, source))
            if is_last:
                analyze_if_due(session)

    def _write_batch(self, session: Session, batch: list[FileEntry]) -> None:
        _require_same_model(self._describer, session)
        to_write, to_delete, are_new = self._detector.compare(session, batch)
        if not self._dry_run and (to_write or to_delete):
            log = self._undo_log(session)
            with unit_of_work(session, log) as writer:
                self._detector.note_written(writer.put(log.source, to_write, are_new=are_new))
                writer.delete(log.source, [id_ for id_, _ in records.digests(session, log.source, to_delete).values()])
            if session.dialect.needs_statistics:
                analyze_if_due(session, share=3)

    def _write_held(self, *, replace: bool) -> None:
        before, target = self._before, self._target
        is_same_file = bool(target.fingerprint) and target.fingerprint == before.fingerprint
        with self._database.reading() as session:
            held = self._detector.release_held(
                session, is_same_file=is_same_file, is_same_path=target.origin == before.origin, replace=replace
            )
        with rare_collections():
            self._write(_in_batches(held))

    def _delete_absent(self, *, is_complete: bool) -> None:
        with self._database.reading() as session:
            absent = self._detector.absent(session)
        if absent and not is_complete:
            report_nothing_deleted(self._report, self._target.name, len(absent))
            return
        self._report.deleted += len(absent)
        for batch in batches([] if self._dry_run else absent, BATCH_RECORDS):
            with self._database.writing() as session:
                log = self._undo_log(session)
                with unit_of_work(session, log) as writer:
                    writer.delete(log.source, batch)

    def _undo_log(self, session: Session) -> UndoLog:
        source = self._ensure_source(session)
        if not self._has_log:
            UndoLog.begin(session, source, self._before)
            self._has_log = True
        return UndoLog(source, self._before)

    def _ensure_source(self, session: Session) -> sources.Source:
        return sources.ensure(session, self._target.name, self._target.origin, self._target.fingerprint)

    def _place_of(self, session: Session, entity: int) -> str:
        """Name a record of the entity for a warning. The look-up is skipped once the report keeps no more warnings."""
        if self._report.warned >= MAX_MESSAGES:
            return ""
        return f"record {records.keys_by_entity(session, [entity], limit=1)[entity][0].partition(':')[2]}"


def _require_same_model(describer: Describer, session: Session) -> None:
    if not describer.fits(session.metadata):
        raise StoreError("The catalogue's model was changed during the load; load the file again")


def _in_batches(entries: Iterable[FileEntry]) -> Iterator[list[FileEntry]]:
    """Batches grow as a load goes on. Small ones let writing begin early, and large ones share more look-ups."""
    batch, size, growth = [], 0, 1.0
    for each in entries:
        batch.append(each)
        size += each[1].size if type(each[1]) is PreparedRecord else 0
        if len(batch) >= BATCH_RECORDS * int(growth) or size >= BATCH_BYTES * int(growth):
            yield batch
            batch, size, growth = [], 0, min(growth + 1 / 8, _MAX_BATCH_GROWTH)
    if batch:
        yield batch
