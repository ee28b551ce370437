"""Writes records with their descriptions, and keeps track of what that changes."""

from collections.abc import Collection, Sequence

from kg.loading.describer import Describer
from kg.loading.prepare import PreparedRecord
from kg.store.descriptions import write
from kg.store.descriptions.content import LabelledDescription
from kg.store.descriptions.occurrences import separated_by_matching
from kg.store.descriptions.write import Change
from kg.store.session import Session
from kg.store.source import decisions, lookups, records, sources
from kg.store.source.compression import decode
from kg.store.source.record_keys import record_key
from kg.store.source.records import StoredRecord
from kg.store.source.renaming import rename_records
from kg.store.source.sources import Source
from kg.store.source.undo_log import UndoLog


class RecordWriter:
    """Get one from `unit_of_work`, which updates the graph for whatever it has written."""

    def __init__(self, session: Session, log: UndoLog | None = None, *, is_undo: bool = False) -> None:
        self.session = session
        self._log, self._is_undo = log, is_undo
        self.describer = Describer.of(session.metadata)
        next_id = session.counter("entity") + 1
        self.change = Change(added=range(next_id, next_id))
        self.changed_records: set[str] = set()
        """The `source:key` of every record that was written, described again or deleted."""

    def put(self, source: Source, prepared: Sequence[PreparedRecord], *, are_new: bool = False) -> list[int]:
        """Add or replace records, and return their ids. They must have been described, and have distinct keys.

        A record with a `former_key` replaces the one that is stored under that key, and takes over its decisions.
        A caller that knows that no record is replaced says that all `are_new`, which saves looking them up.
        """
        if not prepared:
            return []
        replacing = () if are_new else prepared
        if self._log and self._log.source.id == source.id and not (self._is_undo or self._log.before.is_new):
            stored = records.digests(self.session, source, [each.former_key or each.key for each in replacing])
            self._log.save_records(self.session, [id_ for id_, _ in stored.values()])
        renamed = [each for each in replacing if each.former_key not in (None, each.key)]
        self.changed_records |= rename_records(self.session, source, {e.former_key or "": e.key for e in renamed})
        rows = [(each.key, each.digest, each.body, each.unmapped) for each in prepared]
        stored = records.digests(self.session, source, [each.key for each in replacing])
        ids = records.write(self.session, source, rows, {key: id_ for key, (id_, _) in stored.items()})
        names = [record_key(source.name, each.key) for each in prepared]
        separated = self._separated_parts(names)
        by_record = {}
        for id_, name, record in zip(ids, names, prepared, strict=True):
            descriptions = record.descriptions or []
            if name in separated:
                body = decode(record.body)
                descriptions, _ = self.describer.describe(source.name, record.key, body, separated[name])
            by_record[id_] = (source.id, descriptions)
            if record.former_key not in (None, record.key):
                self._relabel(descriptions, record_key(source.name, record.former_key or ""), name)
        if self._log and self._is_undo:
            wanted = {each.label: (source.id, each) for _, group in by_record.values() for each in group}
            self.change.altered |= self._log.restore_descriptions(self.session, wanted)
        write.write(self.session, by_record, self.change, are_new=are_new)
        sources.touch(self.session, source)
        self.changed_records.update(names)
        return ids

    def delete(self, source: Source, ids: Collection[int]) -> None:
        if ids:
            if self._log and self._log.source.id == source.id:
                self._log.save_records(self.session, ids)
            keys = records.delete(self.session, ids)
            self.changed_records.update(record_key(source.name, key) for key in keys)
            write.write(self.session, dict.fromkeys(ids, (source.id, ())), self.change)
            sources.touch(self.session, source)

    def describe_again(self, stored: Sequence[StoredRecord]) -> None:
        """Rewrite the descriptions of stored records, after the model or their separated occurrences have changed."""
        source_names = {source.id: source.name for source in sources.all_sources(self.session)}
        names = [record_key(source_names[each.source], each.key) for each in stored]
        separated = self._separated_parts(names)
        by_record = {
            id_: (source, self.describer.describe(source_names[source], key, body, separated.get(name, ()))[0])
            for name, (id_, source, key, body) in zip(names, stored, strict=True)
        }
        write.write(self.session, by_record, self.change)
        self.changed_records.update(names)

    def _relabel(self, descriptions: Sequence[LabelledDescription], old_name: str, name: str) -> None:
        """Give a renamed record's stored descriptions their new labels, so that they keep their ids."""
        own = (each.label for each in descriptions if each.label == name or each.label.startswith(f"#{name}:"))
        self.change.retyped |= write.relabel(self.session, {label.replace(name, old_name, 1): label for label in own})

    def _separated_parts(self, names: Collection[str]) -> dict[str, set[str]]:
        """For each record, the parts that the matcher, a split or a link has separated from their namesakes."""
        parts: dict[str, set[str]] = {}
        for read in (separated_by_matching, decisions.split_out, lookups.separated):
            for record, part in read(self.session, names):
                parts.setdefault(record, set()).add(part)
        return parts
