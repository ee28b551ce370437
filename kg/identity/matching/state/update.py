"""Brings the stored match records and their links up to date with the source records that have changed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import msgspec
import numpy as np

from kg.identity.matching.match_records import StoredRecord
from kg.identity.matching.run import Run
from kg.identity.matching.state.arrays import NO_IDS, Ids, Mask, RowCollector, Rows, among, chunks, to_ids, union
from kg.identity.matching.state.batch_builder import BatchInput, build_batch, checksum
from kg.identity.matching.state.deterministic_clusters import DeterministicClusters
from kg.identity.matching.state.graph import BY_REFERENCE, OBJECT, POSITION, MatchGraph
from kg.identity.matching.state.tables import INDEX_BITS, Table
from kg.store.identity import clustering, match_state

_BATCH_SIZE = 1000
_MATCH_RECORDS_PER_SOURCE_RECORD = 4


@dataclass(frozen=True, slots=True)
class Update:
    changed: Ids
    affected: Ids
    """The changed source records, and the others whose match records were made again."""
    old_names: list[str]
    """The `source:key` that each of them had at the last run."""
    wrongly_matched: set[int]


def update_graph(run: Run, changed: Ids) -> Update:
    graph, clusters = run.graph, DeterministicClusters(run.graph)
    affected = _affected_source_records(graph, clusters, changed) if len(graph.records.rows) else changed
    rows: dict[str, RowCollector] = defaultdict(RowCollector)
    old_names: list[str] = []
    size = len(affected) * _MATCH_RECORDS_PER_SOURCE_RECORD
    for made in run.map(size, build_batch, _read_batches(graph, clusters, affected), clusters.maker):
        match_state.write_match_records(graph.session, made.old_names, made.contents)
        old_names += made.old_names.values()
        graph.dictionary.adopt(made.rows.get("spellings", NO_IDS).reshape(-1, graph.spellings.width), made.spellings)
        for name, values in made.rows.items():
            rows[name].add(values)
    update = Update(changed, affected, old_names, clusters.wrongly_matched)
    del clusters
    _store_rows(graph, rows, affected)
    return update


def _read_batches(graph: MatchGraph, clusters: DeterministicClusters, source_records: Ids) -> Iterator[BatchInput]:
    for batch in chunks(source_records, _BATCH_SIZE):
        session, ids = graph.session, batch.tolist()
        occurrences = match_state.occurrences_in(session, ids)
        members = clusters.read({row[2] for row in occurrences})
        encoded = msgspec.msgpack.encode((match_state.headers(session, ids), occurrences, members))
        yield BatchInput(
            encoded, clusters.for_batch(members, occurrences), match_state.read_match_records(session, ids)
        )


def _affected_source_records(graph: MatchGraph, clusters: DeterministicClusters, changed: Ids) -> Ids:
    """The changed records, and the others in which a match record has changed through the keys that they share."""
    session, ids = graph.session, changed.tolist()
    rows = match_state.occurrences_in(session, ids)
    old = map(StoredRecord.decode, match_state.read_match_records(session, ids).values())
    seeds = {row[2] for row in rows} | clustering.ids_with_keys(session, {key for each in old for key in each.keys})
    found = clusters.add(clusters.read(seeds), rows)
    current = to_ids(cluster.record.id for cluster in found)
    earlier = graph.occurring_in(changed)
    stored = graph.occurrences.find(union(current, earlier), 1)
    differing = {(id_ >> INDEX_BITS, owner, checksum) for id_, owner, checksum in stored.tolist()} ^ {
        (record, cluster.record.id, checksum(part, ambiguous))
        for cluster, occurrences in found.items()
        for (record, part), ambiguous in occurrences.items()
    }
    return union(changed, current[current > 0] >> INDEX_BITS, to_ids(row[0] for row in differing))


def _store_rows(graph: MatchGraph, rows: dict[str, RowCollector], source_records: Ids) -> None:
    """Replace the rows of the source records, and note in the graph what has changed."""

    def take(table: Table) -> tuple[Mask, Rows]:
        return among(table.rows[:, 0] >> INDEX_BITS, source_records), rows[table.name].rows(table.width)

    own_keys, references = Table(graph.session, "own keys", 4), Table(graph.session, "references", 6)
    for table in (own_keys, references, graph.records, graph.occurrences, graph.spellings):
        table.replace_where(*take(table))
    replaced, links = take(graph.links)
    if len(references.rows) or len(references.previous):
        replaced |= graph.links.rows[:, POSITION] & BY_REFERENCE != 0
        links = np.concatenate([links, _resolve(references.rows, own_keys.rows)])
    graph.changed_links = graph.links.replace_where(replaced, links).changed
    graph.changed = union(rows["changed"].rows(1))


def _resolve(references: Rows, own_keys: Rows) -> Rows:
    """The links that the references make. A key is looked for in the record's own source, and then as `source:key`."""
    own_keys = own_keys[np.lexsort([own_keys[:, 2], own_keys[:, 1]])]
    known = np.ascontiguousarray(own_keys[:, 1])
    keys = np.where(among(references[:, OBJECT], known), references[:, OBJECT], references[:, 5])
    found = among(keys, known)
    links = references[found, :5]
    links[:, OBJECT] = own_keys[known.searchsorted(keys[found]), 3]
    return links
