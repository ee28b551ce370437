"""Keeps the index in step with the catalogue.

Noting a change is cheap: the entities whose records may depend on it are marked as stale, with the time. Their records
are made again only when a response needs them, and those that differ take that time as their datestamp. It is the time
at which the change was noticed, and not that of the write, because a write can commit long after it was made, when a
harvester has already asked for the changes up to a later time.
"""

import hashlib
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from importlib.metadata import version

from kg.errors import BadValueError
from kg.export.flat_entities import CONTEXT_PROPERTIES, FlatEntity, Flattener, without_context_entities
from kg.export.job import ExportJob, ExportOptions
from kg.oai_pmh.formats import FORMATS
from kg.oai_pmh.sets import sets_of
from kg.store import change_log
from kg.store.entities import StoredEntity, read_entities
from kg.store.reads import oai as reads
from kg.store.reads.export import id_pages, record_labels
from kg.store.session import Session
from kg.store.side_files.oai_index import IndexedRecord, IndexState, IndexTransaction

_TYPES = ("Work", "Product")


class _TracingFlattener(Flattener):
    """Notes which entities are read, so that a record's dependencies are exactly what its format has used."""

    def __init__(self, job: ExportJob) -> None:
        super().__init__(job)
        self.read: set[int] = set()

    def start(self, id_: int) -> FlatEntity:
        self.read, self._flattened = set(), {}
        return self.flatten(id_)

    def _detail(self, id_: int) -> StoredEntity:
        self.read.add(id_)
        return super()._detail(id_)


class Indexer:
    """One transaction of the index, with a snapshot of the catalogue that was taken after its lock."""

    def __init__(self, index: IndexTransaction, session: Session, options: ExportOptions, now: int) -> None:
        self.index, self.job, self.now = index, ExportJob(session, None, options), now
        if not (state := index.state()):
            index.set_state(state := IndexState(now, now, 0, ""))
        self.state = state

    def note_changes(self) -> None:
        session, state, settings = self.job.session, self.state, _settings_digest(self.job)
        if (state.position, state.settings) == (session.graph_position, settings):
            return
        changed = change_log.changed_since(session, state.position) if state.settings == settings else None
        if changed is None:
            stale = self.index.entities().union(*id_pages(session, _TYPES, 50_000))
        else:
            # A new link can turn what it leads to into mere context, which has no record.
            linked = reads.linked_from(session, changed, *CONTEXT_PROPERTIES)
            stale = reads.of_types(session, changed | linked, _TYPES) | self.index.dependents(changed)
        # Each change must come after all earlier ones in a list, even if the clock has been set back.
        self.state = IndexState(state.created, max(self.now, state.updated + 1), session.graph_position, settings)
        self.index.mark_stale(stale, self.state.updated)
        self.index.set_state(self.state)

    def refresh(self, stale: Mapping[int, int]) -> None:
        """Make the records of these entities again. Each is given with the time at which it became stale."""
        session, flattener = self.job.session, _TracingFlattener(self.job)
        candidates = list(read_entities(session, sorted(reads.of_types(session, stale, _TYPES))).values())
        documents = {
            each.detail.id for each in flattener.flatten_batch(without_context_entities(flattener, candidates))
        }
        # An entity stays mere context for at least as long as one entity that links to it does not change.
        context = {each.id for each in candidates} - documents
        dependencies = list(reads.first_linking_to(session, context, *CONTEXT_PROPERTIES).items())
        sources, stored = defaultdict[int, list[str]](list), defaultdict[int, list[IndexedRecord]](list)
        for id_, label in record_labels(session, documents):
            sources[id_].append(label.partition(":")[0])
        for record in self.index.records_of(stale):
            stored[record.entity].append(record)
        changed = []
        for id_, time in stale.items():
            sets, metadata = list[str](), dict[str, bytes]()
            if id_ in documents:
                entity = flattener.start(id_)
                sets, metadata = sets_of(entity, sources[id_]), dict(_serialize(entity))
                dependencies += ((id_, each) for each in flattener.read if each not in session.metadata.concept_names)
            records = list(_updated(stored[id_], id_, time, sets, metadata))
            if set(records) != set(stored[id_]):
                changed += records
        self.index.replace_records(changed)
        self.index.mark_fresh(stale, dependencies)


def _serialize(entity: FlatEntity) -> Iterator[tuple[str, bytes]]:
    for prefix, format_ in FORMATS.items():
        with suppress(BadValueError):
            yield prefix, format_.serialize(entity).encode()


def _updated(
    stored: Sequence[IndexedRecord], entity: int, time: int, sets: Collection[str], metadata: Mapping[str, bytes]
) -> Iterator[IndexedRecord]:
    """The rows that an entity should now have. Those that say nothing new keep their time."""
    joined = f" {' '.join(sets)} "
    for prefix in FORMATS:
        rows = {row.left_set: row for row in stored if row.prefix == prefix}
        old, xml = rows.get(""), metadata.get(prefix)
        if xml is None:
            if old and old.xml:
                rows[""] = old._replace(changed=time, xml=None)
        elif not (old and old.xml and old.sets == joined and zlib.decompress(old.xml) == xml):
            for spec in old.sets.split() if old else ():
                rows[spec] = IndexedRecord(entity, prefix, spec, time, f" {spec} ", None)
            rows = {spec: row for spec, row in rows.items() if spec not in sets}
            rows[""] = IndexedRecord(entity, prefix, "", time, joined, zlib.compress(xml))
        yield from rows.values()


def _settings_digest(job: ExportJob) -> str:
    metadata, key = job.session.metadata, ("oai-pmh", job.options)
    if key not in metadata.cache:
        settings = f"{version('efrbr')} {job.options}".encode() + metadata.model.to_json()
        metadata.cache[key] = hashlib.sha256(settings).hexdigest()
    return str(metadata.cache[key])
