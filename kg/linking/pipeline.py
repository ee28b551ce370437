"""`efrbr link`: annotates the documents that changes concern, trains the ranker if that is due, and stores subjects.

Each batch is its own transaction, so a run that is killed leaves a consistent catalogue and loses little work.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace

from msgspec import structs

from kg.gc_tuning import rare_collections
from kg.linking import pairs
from kg.linking.candidates.candidate_reader import CandidateReader
from kg.linking.candidates.catalogue_index import CatalogueIndex
from kg.linking.changes import find_impact
from kg.linking.checkpoint import Checkpoint
from kg.linking.documents import documents_of
from kg.linking.example_reader import ExampleReader
from kg.linking.ranking.ranker import Ranker, Subject
from kg.linking.ranking.sample import Samples
from kg.linking.ranking.training import find_boilerplate, train
from kg.linking.results import LinkReport
from kg.parallel import Workers, start_workers
from kg.store.analyze import analyze_if_due
from kg.store.database import Database
from kg.store.descriptions import inferred_subjects, link_state
from kg.store.descriptions.inferred_subjects import Inference, Quote
from kg.store.reads import linking as reads
from kg.store.session import Session, batches
from kg.store.source import sources
from kg.store.source.reserved_names import INFERRED

_BATCH_SIZE = 2000
_LARGE_JOB = 3000
"""From this many documents, worker processes gain more than it costs to start them."""
_SMALL_CATALOGUE = 1000
"""With fewer documents than this, every run trains the ranker again."""

_Progress = Callable[[int, int | None], None] | None


def link(database: Database, progress: _Progress, cluster: str | None) -> LinkReport:
    with database.writing() as session:
        if sources.find(session, INFERRED) is None:
            link_state.clear(session)
            sources.ensure(session, INFERRED, "efrbr link")
        if (last := Checkpoint.read(session)) and last.report and last.changes(session) == set():
            return replace(last.report, read=0, added=0, removed=0)
    with rare_collections():
        # Local workers are started only when they get a task.
        with start_workers(cluster) as workers:
            run = _LinkRun(database, progress, lambda size: workers if cluster or size >= _LARGE_JOB else Workers())
            run.annotate()
        run.store_subjects(run.ranker())
        run.finish()
    return run.report


class _LinkRun:
    def __init__(self, database: Database, progress: _Progress, workers_for: Callable[[int], Workers]) -> None:
        """Bring the index up to date, and note which documents are pending."""
        self._database, self._progress, self._workers_for, self._done = database, progress, workers_for, 0
        self.report = LinkReport()
        with database.reading() as session:
            last, self._checkpoint = Checkpoint.read(session), Checkpoint.start(session)
            if impact := last and find_impact(session, last):
                pending = impact.to_rank.union(pairs.decode(link_state.read(session, "pending")).tolist())
                self._reader, self._digests = impact.reader, impact.digests
            else:
                pending = documents_of(session, reads.entity_ids(session, "Work", "Product"))
                pending |= inferred_subjects.entities_with_inferences(session)
                self._reader = CandidateReader(CatalogueIndex.build(session, workers_for(len(pending))))
                self._digests = pairs.EMPTY
        self._pending, self._examples = sorted(pending), ExampleReader(database, self._reader, _BATCH_SIZE)
        with self._checkpoint.writing(database, last) as session:
            if impact:
                link_state.forget_documents(session, impact.to_annotate)
            else:
                link_state.clear(session)
            link_state.write(session, index=self._reader.index.encode(), digests=pairs.encode(self._digests))
            self._save_pending(session)

    def annotate(self) -> None:
        """Find the mentions in those pending documents for which they are not cached."""
        for batch in self._examples.annotate(self._pending, self._workers_for(len(self._pending))):
            with self._writing() as session:
                link_state.forget_documents(session, set(batch.ids).difference(batch.examples))
                link_state.cache_documents(session, batch.to_cache)
                if self._reader.is_index_changed:
                    link_state.write(session, index=self._reader.index.encode())
                    self._reader.is_index_changed = False
            self.report.read += len(batch.unannotated)
            self._advance(len(batch.ids))

    def ranker(self) -> Ranker:
        """The stored ranker, with whatever is due learned again. The documents that this concerns become pending."""
        with self._database.reading() as session:
            self.report.documents = link_state.count_documents(session)
            samples, stored = Samples.read(session), link_state.read(session, "ranker")
            is_training_due = not stored or self.report.documents < _SMALL_CATALOGUE or samples.is_training_due(session)
            if not is_training_due and not samples.is_boilerplate_due(session):
                return Ranker.decode(stored)
        examples, tables = self._examples.examples, self._examples.tables
        boilerplate = find_boilerplate(tables(examples(samples.abstracts.documents.values())))
        learned_from = {"abstracts": samples.abstracts.encode()}
        if is_training_due:
            ranker = train(examples(samples.training_set.values()), boilerplate, tables)
            learned_from |= {"reviewed": samples.reviewed.encode(), "indexed": samples.indexed.encode()}
        else:
            ranker = structs.replace(Ranker.decode(stored), boilerplate=boilerplate)
        encoded = ranker.encode()
        with self._writing() as session:
            link_state.write(session, ranker=encoded, **learned_from)
            if encoded != stored:
                concerned = link_state.document_ids if is_training_due else link_state.documents_with_abstract
                self._pending = sorted(concerned(session).union(self._pending))
                self._save_pending(session)
        return ranker

    def store_subjects(self, ranker: Ranker) -> None:
        self.report.learned_from = len(ranker.training_keys)
        self._done = len(self._pending)
        for ids in batches(self._pending, _BATCH_SIZE):
            tables = self._examples.tables(self._examples.examples(ids))
            found = [each for table in tables for each in ranker.subjects(table)]
            with self._writing() as session:
                added, removed = inferred_subjects.replace(session, ids, list(self._inferences(session, found)))
            self.report.added += added
            self.report.removed += removed
            self._advance(len(ids))

    def finish(self) -> None:
        with self._writing() as session:
            source = sources.ensure(session, INFERRED, "efrbr link")
            if self.report.added or self.report.removed:
                sources.touch(session, source)
                analyze_if_due(session)
            self.report.subjects = inferred_subjects.count(session)
            if self._checkpoint.changed == set():
                link_state.write(session, digests=pairs.encode(pairs.union([self._digests, *self._reader.digests])))
            self._checkpoint.report, self._pending = self.report, []
            self._save_pending(session)

    def _inferences(self, session: Session, found: Sequence[Subject]) -> Iterator[Inference]:
        # A stored ranker may suggest a concept that has changed or gone since.
        entities = self._reader.entities(session, (subject.target for subject in found))
        for example, target, confidence, spans in found:
            if target in entities:
                passages = example.document.passages
                quotes = [Quote.of(passages[at].property, passages[at].text, start, end) for at, start, end in spans]
                yield Inference(example.document.anchor, entities[target].anchor, round(confidence, 2), quotes)

    def _writing(self) -> AbstractContextManager[Session]:
        return self._checkpoint.writing(self._database, self._checkpoint)

    def _save_pending(self, session: Session) -> None:
        link_state.write(session, pending=pairs.encode(pairs.of(0, self._pending)))

    def _advance(self, steps: int) -> None:
        self._done += steps
        if self._progress:
            self._progress(self._done, 2 * len(self._pending))
