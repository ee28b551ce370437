"""Reads the files of a source, or the gazetteer, in chunks of encoded records."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice
from pathlib import Path

from kg import readers
from kg.loading.describer import Describer
from kg.loading.prepare import FileEntry, prepare_entries
from kg.model.records.record import Entry, Notice, Reject
from kg.store.source.reserved_names import GAZETTEER

_GAZETTEER_BYTES, _BYTES_PER_PLACE = 11_000_000, 280
"""About its size in the native format."""
_ENTRIES_PER_CHUNK = 250
Chunk = tuple[list[FileEntry], int]
"""Some entries, and the number of bytes read so far."""


@dataclass(frozen=True, slots=True)
class ReadJob:
    """The files to read for one source. A job without any reads the gazetteer."""

    paths: Sequence[str | Path]
    options: readers.Options
    source: str
    describer: Describer
    describe: bool
    """Whether to describe the records too. For a source that is loaded again, most of that work would be wasted."""


def total_size(paths: Sequence[str | Path]) -> int | None:
    """The number of bytes that a job with these paths reads, if that is known."""
    sizes = [readers.total_size(path) for path in paths] or [_GAZETTEER_BYTES]
    return None if None in sizes else sum(size or 0 for size in sizes)


def read_job(job: ReadJob) -> Iterator[Chunk]:
    reader = _CountingReader(job) if job.paths else _GazetteerReader()
    entries = prepare_entries(reader.entries())
    while chunk := list(islice(entries, _ENTRIES_PER_CHUNK)):
        yield chunk, reader.bytes_read()


class _CountingReader:
    """Reads a job's files, and counts the bytes read so far."""

    def __init__(self, job: ReadJob) -> None:
        self._job = job
        self._finished = 0
        self._current: readers.Input | None = None

    def entries(self) -> Iterator[tuple[str, Entry]]:
        for path in self._job.paths:
            for _, entries in groupby(readers.read(path, self._job.options), key=lambda pair: id(pair[0])):
                self._finished += (self._current.size or 0) if self._current else 0
                last = None
                for self._current, entry in entries:
                    last = last if isinstance(entry, Notice) else entry
                    yield self._current.name, entry
                if self._current and isinstance(last, Reject) and last.key:
                    yield self._current.name, Notice("it ends in a damaged record, and may be cut short", True)

    def bytes_read(self) -> int:
        return self._finished + (self._current.position() if self._current else 0)


class _GazetteerReader:
    """Reads the built-in gazetteer as if it were a file."""

    _places = 0

    def entries(self) -> Iterator[tuple[str, Entry]]:
        from kg.readers.places import builtin

        for self._places, place in enumerate(builtin.records(), 1):
            yield GAZETTEER, place

    def bytes_read(self) -> int:
        return min(self._places * _BYTES_PER_PLACE, _GAZETTEER_BYTES)
