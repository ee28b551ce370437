"""Chooses the source that a file is loaded into."""

import hashlib
import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice
from pathlib import Path

from kg import readers
from kg.errors import InputError
from kg.loading.pipeline.edited_records import is_edit, profile
from kg.loading.pipeline.rejects import holds_rejects_of
from kg.loading.pipeline.report import LoadReport, add_notice
from kg.loading.prepare import PreparedRecord, from_row, prepare_entries
from kg.store.database import Database
from kg.store.source import records, sources
from kg.store.source.reserved_names import RESERVED

STANDARD_INPUT = "-"
_SAMPLE_SIZE = 5000


@dataclass(frozen=True, slots=True)
class TargetSource:
    """The source to load into, and where its records come from this time."""

    name: str
    origin: str
    fingerprint: str = ""
    is_copy: bool = False
    """The file is a copy, under another name, of one that the source was loaded from."""


def choose_source(
    existing: Mapping[str, TargetSource],
    paths: Sequence[str | Path],
    requested: str | None,
    report: LoadReport,
    *,
    replace: bool,
    is_version: Callable[[Path, str], bool],
) -> TargetSource:
    """Unless a name is requested, a source is named after its file.

    A different file with the same name gets a source with a number, unless it is to replace the first and
    `is_version` of it. A file of repaired rejects, or a copy of a loaded file, goes to the source that it came from.
    """
    path = Path(paths[0])
    if str(paths[0]) == STANDARD_INPUT:
        return TargetSource(requested or "stdin", "standard input")
    for name, source in existing.items():
        if requested in (None, name) and all(holds_rejects_of(Path(each), name) for each in paths):
            if replace:
                raise InputError(f"{path} holds only rejects of {name}; --replace would delete all its other records")
            return source
    origin, fingerprint = os.fsencode(path.resolve()).decode(errors="replace"), _fingerprint(path)
    original = next((each for each in existing.values() if fingerprint and each.fingerprint == fingerprint), None)
    if requested:
        if original and requested not in existing:
            add_notice(report, f"{path}: the source {original.name} was loaded from a file with the same content")
        return TargetSource(requested, origin, fingerprint)
    stem = sources.usable_name(Path(path.absolute().name.removesuffix(".gz").removesuffix(".bz2")).stem)[:90]
    stem += "-file" * (stem in RESERVED)
    names = chain([stem], (f"{stem}-{number}" for number in count(2)))
    for name, source in existing.items():
        same_file = source.origin == origin or (fingerprint and source.fingerprint == fingerprint)
        if same_file and _is_named_after(name, stem):
            return TargetSource(name, origin, fingerprint)
    if original:
        add_notice(
            report, f"{path}: it is a copy of {original.origin}, so it is loaded into the source {original.name}"
        )
        return TargetSource(original.name, original.origin, fingerprint, is_copy=True)
    if replace:
        for name in existing:
            if _is_named_after(name, stem) and is_version(path, name):
                return TargetSource(name, origin, fingerprint)
    name = next(name for name in names if name not in existing)
    if name != stem:
        add_notice(
            report,
            f"{path}: loaded as the source {name}, since {stem} came from {existing[stem].origin}; "
            f"to update that one instead, give --source {stem}",
        )
    return TargetSource(name, origin, fingerprint)


def is_new_version(database: Database, path: Path, options: readers.Options, name: str) -> bool:
    """Whether the file has at least half of its first records in common with the source.

    Equal keys are not enough, since any two exports may number their records from 1.
    """
    if not (path.is_file() or path.is_dir()):
        return False
    entries = prepare_entries((file.name, entry) for file, entry in readers.read(path, options))
    sample = {entry.key: entry for _, entry in islice(entries, _SAMPLE_SIZE) if isinstance(entry, PreparedRecord)}
    with database.reading() as session:
        source, model = sources.require(session, name), session.metadata.model
        ids = [id_ for id_, _ in records.digests(session, source, sample).values()]
        pairs = (
            (profile(model, old), profile(model, sample[old.key]))
            for old in map(from_row, records.read_rows(session, ids))
        )
        common = sum(1 for old, new in pairs if old and new and is_edit(old, new))
        return common > 0 and 2 * common >= min(len(sample), records.count(session, source))


def _is_named_after(name: str, stem: str) -> bool:
    return re.fullmatch(rf"{re.escape(stem)}(-\d+)?", name) is not None


def _fingerprint(path: Path) -> str:
    if not path.is_file():
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
