"""Builds profiles in the workers, a batch of match records at a time, and keeps them in a temporary file for the run.

A profile holds everything that a comparison may use about one match record.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import cache
from itertools import chain
from tempfile import SpooledTemporaryFile
from typing import Any, Generic, TypeVar

import msgspec
import numpy as np

from kg.identity.matching.clusters import CannotLinkTest
from kg.identity.matching.documents.fields import DocumentFields
from kg.identity.matching.match_records import MatchRecord
from kg.identity.matching.run import Run
from kg.identity.matching.state.arrays import NO_IDS, Ids, Index, RowCollector, Rows, among, chunks, run_starts
from kg.identity.matching.state.graph import MatchGraph, Paths, Subgraph
from kg.identity.matching.state.tables import Dictionary, Table, Texts

Profile = TypeVar("Profile")
ProfileRows = Sequence[Collection[tuple[Any, ...]]]
"""The rows that a profile adds to each of some tables, without the first column: the id of its match record."""

BATCH_SIZE = 2000
_MAX_BYTES_IN_MEMORY = 1 << 25
_BUFFER = 256
"""The profiles of a block are scattered over the file, so reading ahead would be wasted."""

_encode = msgspec.msgpack.Encoder().encode


@dataclass(frozen=True, slots=True)
class EncodedProfiles:
    type: Any
    ids: Ids
    content: bytes

    def load(self) -> AbstractContextManager[dict[int, Any]]:
        # With this header before them, the profiles are one array in MessagePack.
        header = b"\xdd" + len(self.ids).to_bytes(4)
        profiles = _decoder(list[self.type | None])(header + self.content)  # type: ignore[name-defined]
        return nullcontext(dict(zip(self.ids.tolist(), profiles, strict=True)))


@dataclass(frozen=True, slots=True)
class Records:
    """For a comparison that needs the match records themselves."""

    graph: MatchGraph
    paths: Paths
    representatives: Index | None

    def prepare(self, ids: Ids) -> None:
        """There is nothing to build."""

    def select(self, ids: Ids) -> Subgraph:
        return self.graph.subgraph(ids, self.paths, self.representatives)


class Profiles(Generic[Profile]):
    """`build` may read along the `paths`, and gives None for a record that is not compared."""

    def __init__(
        self,
        run: Run,
        type_: Any,
        build: Callable[[DocumentFields, MatchRecord], Profile | None],
        paths: Paths = (),
        representatives: Index | None = None,
        compared: Callable[[Ids], Ids] = lambda ids: ids,
    ) -> None:
        self._run, self._type, self._build, self._compared = run, type_, build, compared
        self._records = Records(run.graph, paths, representatives)
        self._file = run.stack.enter_context(SpooledTemporaryFile(_MAX_BYTES_IN_MEMORY, buffering=_BUFFER))  # noqa: SIM115
        self._ids, self._spans = NO_IDS, NO_IDS.reshape(0, 2)
        self._decoded: dict[int, Profile | None] = {}

    def update(self, changed: Ids, tables: Sequence[Table], rows_of: Callable[[Profile], ProfileRows]) -> Ids:
        """Replace the rows of the `changed` match records in the tables, and return those that may be compared."""
        compared = self._compared(changed)
        for table, rows in zip(tables, self._add(compared, tables, rows_of), strict=True):
            table.replace(changed, rows)
        return compared

    def prepare(self, ids: Ids) -> None:
        """Build those of the profiles that this run has not built yet."""
        if len(missing := self._compared(ids[~among(ids, self._ids)])):
            self._add(missing, (), _no_rows)

    def select(self, ids: Ids) -> EncodedProfiles:
        ids = ids[among(ids, self._ids)]
        starts, sizes = self._spans[self._ids.searchsorted(ids)].T
        # Profiles that follow each other in the file are read at once.
        first = run_starts(starts - sizes.cumsum() + sizes)
        spans = zip(starts[first].tolist(), np.add.reduceat(sizes, first).tolist(), strict=True) if len(ids) else ()
        return EncodedProfiles(self._type, ids, b"".join([self._read(start, size) for start, size in spans]))

    def cannot_link_test(self, differ: Callable[[Profile, Profile], bool]) -> CannotLinkTest:
        """Make a cannot-link test on records from a test on their profiles.

        A record without a profile passes. A cluster can hold such records, if a decision or the match of a Product put
        them there.
        """
        return lambda one, other: bool((a := self.get(one)) and (b := self.get(other)) and differ(a, b))

    def __getitem__(self, id_: int) -> Profile:
        profile = self.get(id_)
        assert profile is not None
        return profile

    def get(self, id_: int) -> Profile | None:
        if id_ not in self._decoded:
            if len(self._decoded) > BATCH_SIZE:
                self._decoded.clear()
            self._decoded[id_] = self._get(id_)
        return self._decoded[id_]

    def _get(self, id_: int) -> Profile | None:
        position = self._ids.searchsorted(id_)
        if position == len(self._ids) or self._ids[position] != id_:
            return None
        profile: Profile | None = _decoder(self._type | None)(self._read(*self._spans[position].tolist()))
        return profile

    def _read(self, start: int, size: int) -> bytes:
        self._file.seek(start)
        return self._file.read(size)

    def _add(self, ids: Ids, tables: Sequence[Table], rows_of: Callable[[Profile], ProfileRows]) -> list[Rows]:
        graph = self._run.graph
        tasks = ((batch, self._records.select(batch)) for batch in chunks(ids, BATCH_SIZE))
        layouts = [(table.width, table.has_texts) for table in tables]
        built, spans, rows = [self._ids], [self._spans], [RowCollector() for _ in tables]
        shared = DocumentFields(graph.model), self._build, rows_of, layouts
        for batch, encoded, sizes, made in self._run.map(len(ids), _build_batch, tasks, *shared):
            built.append(batch)
            spans.append(np.column_stack([self._file.seek(0, 2) + sizes.cumsum() - sizes, sizes]))
            self._file.write(encoded)
            for found, (new, values) in zip(rows, made, strict=True):
                found.add(graph.dictionary.adopt(new, values))
        order = np.concatenate(built).argsort(kind="stable")
        self._ids, self._spans = np.concatenate(built)[order], np.concatenate(spans)[order]
        return [found.rows(table.width) for found, table in zip(rows, tables, strict=True)]


def _build_batch(
    fields: DocumentFields,
    build: Callable[[DocumentFields, MatchRecord], object],
    rows_of: Callable[[Any], ProfileRows],
    layouts: Sequence[tuple[int, bool]],
    task: tuple[Ids, Subgraph],
) -> tuple[Ids, bytes, Rows, list[tuple[Rows, list[Texts]]]]:
    ids, subgraph = task
    with subgraph.load() as records:
        profiles = {id_: build(fields, records[id_]) for id_ in ids.tolist()}
    by_id = {id_: rows_of(profile) for id_, profile in profiles.items() if profile}
    made = [_to_table(by_id, number, *layout) for number, layout in enumerate(layouts)]
    encoded = list(map(_encode, profiles.values()))
    return ids, b"".join(encoded), np.fromiter(map(len, encoded), np.int64), made


def _no_rows(_: object) -> ProfileRows:
    return ()


def _to_table(by_id: Mapping[int, ProfileRows], table: int, width: int, has_texts: bool) -> tuple[Rows, list[Texts]]:
    by_profile, dictionary = [rows[table] for rows in by_id.values()], Dictionary()
    ids = np.fromiter(by_id, np.int64).repeat(list(map(len, by_profile)))
    rows: Iterable[tuple[Any, ...]] = chain.from_iterable(by_profile)
    if has_texts:
        rows = [(*row[:-1], dictionary.number(row[-1])) for row in rows]
    values = np.fromiter(chain.from_iterable(rows), np.int64).reshape(len(ids), width - 1)
    return np.column_stack([ids, values]), dictionary.values


@cache
def _decoder(type_: Any) -> Callable[[bytes], Any]:
    return msgspec.msgpack.Decoder(type_).decode
