"""Makes what is stored for a batch of source records: their match records, and their rows in the graph's tables."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache, partial
from typing import NamedTuple
from zlib import crc32

import msgspec
import numpy as np
from msgspec.structs import astuple, replace

from kg.identity.cluster_by_keys import KeyedDescription
from kg.identity.matching.match_records import MatchRecord, StoredRecord
from kg.identity.matching.state.arrays import Rows, stable_hash
from kg.identity.matching.state.graph import BY_REFERENCE, OWN_WORK, Flag
from kg.identity.matching.state.record_maker import Cluster, EncodedDescription, RecordMaker, one_person
from kg.identity.matching.state.tables import INDEX_BITS, Dictionary, Texts
from kg.model.records.facts import Nested, Ref
from kg.store.identity.match_state import OccurrenceRow, RecordHeader

_decode = msgspec.msgpack.Decoder(tuple[list[RecordHeader], list[OccurrenceRow], list[EncodedDescription]]).decode
_hash_of_part = lru_cache(maxsize=1 << 14)(partial(stable_hash, size=7))


class BatchInput(NamedTuple):
    encoded: bytes
    """The records' headers, occurrences and descriptions. Pickling them would take several times as long."""
    clusters: dict[int, Cluster]
    """The cluster of each description that is not simply one of its own."""
    old_contents: dict[int, bytes]


class BatchOutput(NamedTuple):
    contents: list[tuple[int, str, bytes, bytes]]
    old_names: dict[int, str]
    rows: dict[str, Rows]
    """The values of each table's rows, one after another. Under "changed" are the ids of changed match records."""
    spellings: list[Texts]


def checksum(part: str, is_ambiguous: bool) -> int:
    return crc32(part.encode()) << 1 | is_ambiguous


def build_batch(maker: RecordMaker, batch: BatchInput) -> BatchOutput:
    headers, occurrences, encoded = _decode(batch.encoded)
    members = {each.id: each.decode() for each in encoded}
    builder = _Builder(maker, {id_: batch.clusters.get(id_) or maker.make([each]) for id_, each in members.items()})
    parts: dict[int, dict[str, list[KeyedDescription]]] = defaultdict(dict)
    for record, part, id_ in sorted(occurrences):
        described = parts[record].setdefault(part, [])
        if id_ in members:
            described.append(members[id_])
    made = [builder.build(header, parts[header.id]) for header in headers]
    old = {id_: StoredRecord.decode(content) for id_, content in batch.old_contents.items()}
    builder.rows["changed"] = _changed(old.values(), made)
    return BatchOutput(
        [(header.id, header.key, header.digest, each.encode()) for header, each in zip(headers, made, strict=True)],
        {id_: each.name for id_, each in old.items()},
        {name: np.array(values, np.int64) for name, values in builder.rows.items()},
        builder.spellings.values,
    )


def _changed(old: Collection[StoredRecord], new: Collection[StoredRecord]) -> list[int]:
    before = {record.id: (each.name, astuple(record)) for each in old for record in each.match_records.values()}
    changed = [
        id_
        for each in new
        for id_, record in each.match_records.items()
        if id_ not in before or before.pop(id_) != (each.name, astuple(record))
    ]
    return [*changed, *before]


class _Builder:
    def __init__(self, maker: RecordMaker, clusters: Mapping[int, Cluster]) -> None:
        self._maker, self._cluster_of, model = maker, clusters, maker.model
        self._types, self._properties, self._classes = (
            {name: number for number, name in enumerate(sorted(names))}
            for names in (model.types, model.properties, model.concepts)
        )
        self.rows: dict[str, list[int]] = defaultdict(list)
        self.spellings = Dictionary()

    def build(self, header: RecordHeader, parts: Mapping[str, list[KeyedDescription]]) -> StoredRecord:
        stored, first = StoredRecord(header.name, {}, []), header.id << INDEX_BITS
        owners: dict[str, tuple[KeyedDescription, int]] = {}
        for occurrence, (part, members) in enumerate(parts.items(), first):
            if len(members) == 1:
                id_ = self._add(stored, self._cluster_of[members[0].id], occurrence, part, members[0].source)
                owners[members[0].label] = members[0], id_
            elif members:
                owners |= self._add_several(stored, members, occurrence, part, first + len(parts))
            for member in members:
                stored.keys += [key for key in member.keys if key != member.label]
                if member.content.key:
                    # Of the entities that have one key, a reference leads to that of the record itself.
                    precedence = 1 + stable_hash((header.name, part), 2) if part else 0
                    key = stable_hash(member.content.key, 7)
                    self.rows["own keys"] += first, key, precedence, owners[member.label][1]
        self._add_links(first, header.name.partition(":")[0], owners)
        return stored

    def _add_several(
        self, stored: StoredRecord, members: Sequence[KeyedDescription], occurrence: int, part: str, spare: int
    ) -> dict[str, tuple[KeyedDescription, int]]:
        """Add an occurrence that has several descriptions. The ids from `spare` on belong to no occurrence."""
        members = sorted(members, key=lambda member: (repr(self._cluster_of[member.id].record.facts), member.label))
        ids = dict.fromkeys([self._cluster_of[member.id] for member in members], 0)
        if self._maker.is_ambiguous(ids):
            for cluster in ids:
                ids[cluster] = cluster.record.id or spare + len(stored.match_records)
                if not cluster.record.id:
                    record = replace(cluster.record, id=ids[cluster], part=part, is_ambiguous=True)
                    self._add_record(stored, record, cluster.is_name_only)
                self.rows["occurrences"] += occurrence, ids[cluster], checksum(part, is_ambiguous=True)
        else:
            cluster = one_person(list(ids)) if len(ids) > 1 else next(iter(ids))
            ids = dict.fromkeys(ids, self._add(stored, cluster, occurrence, part, members[0].source))
        return {member.label: (member, ids[self._cluster_of[member.id]]) for member in members}

    def _add(self, stored: StoredRecord, cluster: Cluster, occurrence: int, part: str, source: int) -> int:
        """Add an occurrence that is not ambiguous, and return the id of its match record."""
        record = cluster.record
        if not record.id:
            record = replace(record, id=occurrence, part=part)
            if not cluster.is_name_only:
                self._maker.add_occurrences(record, [(source, occurrence >> INDEX_BITS, part)])
        if record.id == occurrence:
            self._add_record(stored, record, cluster.is_name_only)
        if record.sources:
            self.rows["occurrences"] += occurrence, record.id, checksum(part, is_ambiguous=False)
        return record.id

    def _add_record(self, stored: StoredRecord, record: MatchRecord, is_name_only: bool) -> None:
        stored.match_records[record.id] = record
        flags = (
            record.is_matchable * Flag.MATCHABLE
            + bool(record.cannot_link) * Flag.CONSTRAINED
            + record.is_ambiguous * Flag.AMBIGUOUS
            + record.is_top_level * Flag.TOP_LEVEL
        )
        if is_name_only:
            self.rows["spellings"] += (
                record.id,
                _hash_of_part(record.part),
                self.spellings.number((record.text("name"),)),
            )
        elif record.is_dated_by_parts(self._maker.model):
            flags += Flag.DATED_BY_PARTS
        self.rows["records"] += record.id, self._types[record.type], flags, self._classes[record.class_]

    def _add_links(self, first: int, source: str, owners: Mapping[str, tuple[KeyedDescription, int]]) -> None:
        position = 0
        for member, subject in owners.values():
            facts = member.content.facts
            for name, value in facts:
                if type(value) is not Nested and type(value) is not Ref:
                    continue
                position += 4
                is_own_work = name == "manifestation-of" and [fact[0] for fact in facts].count(name) == 1
                link, flags = (first, subject, self._properties[name]), position + OWN_WORK * is_own_work
                if isinstance(value, Ref):
                    keys = stable_hash(f"{source}:{value.key}", 7), stable_hash(value.key, 7)
                    self.rows["references"] += *link, keys[0], flags + BY_REFERENCE, keys[1]
                elif value.slot in owners:
                    self.rows["links"] += *link, owners[value.slot][1], flags
