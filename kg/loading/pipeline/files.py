"""Loads files, or built-in data, into sources."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from kg import readers
from kg.errors import InputError
from kg.loading.describer import Describer
from kg.loading.new_catalogue import create_catalogue, model_and_files
from kg.loading.pipeline.batch_loader import BatchLoader
from kg.loading.pipeline.read_jobs import ReadJob, total_size
from kg.loading.pipeline.reader_process import chunk_reader
from kg.loading.pipeline.rejects import RejectFiles
from kg.loading.pipeline.report import LoadReport, Problem, add_break
from kg.loading.pipeline.source_names import TargetSource, choose_source, is_new_version
from kg.loading.prepare import FileEntry
from kg.model.records.record import Reject
from kg.store.database import Database
from kg.store.source import sources
from kg.store.source.reserved_names import GAZETTEER
from kg.store.source.stored_model import first_concept_ids

Progress = Callable[[int, int | None], None]
"""A callback that receives how much is done, and the total if that is known."""


BUILTIN = ("places",)


@dataclass(frozen=True, slots=True)
class LoadOptions:
    """The options of a load. `Graph.load` explains them."""

    source: str | None = None
    format: str | None = None
    crosswalk: Path | None = None
    encoding: str | None = None
    replace: bool = False
    dry_run: bool = False
    rejects: Path | None = None
    progress: Progress | None = None
    guess: bool = True


def load(
    database: Database, paths: Sequence[str | Path], options: LoadOptions, builtin: str | None = None
) -> LoadReport:
    """Load all the paths into the source that the options name, or else each path into a source named after it."""
    if options.dry_run and not database.exists():
        with closing(Database(":memory:")) as scratch:
            create_catalogue(scratch, {}, fused=False)
            return load(scratch, paths, options, builtin)
    if options.source is not None:
        sources.check_name(options.source)
    if builtin is not None:
        if paths or options.format or options.crosswalk or options.encoding:
            raise InputError("Built-in data is loaded by itself, without files, a format, a crosswalk or an encoding")
        if builtin not in BUILTIN:
            raise InputError(f"Nothing built in is called {builtin!r}; there is {', '.join(BUILTIN)}")
    report = LoadReport()
    groups = [paths] if builtin or (options.source and paths) else [[path] for path in paths]
    total, done = total_size(paths) if groups else 0, 0
    with chunk_reader(total) as read:
        plan = _plan_sources(database, groups, options, report)
        chunks = read([job for job, _ in plan])
        for job, target in plan:
            entries = _with_progress(iter(chunks.__next__, None), options.progress, done, total)
            _load_source(database, job, target, entries, options, report, is_last=job is plan[-1][0])
            done += total_size(job.paths) or 0
    return report


def _plan_sources(
    database: Database, groups: Iterable[Sequence[str | Path]], options: LoadOptions, report: LoadReport
) -> list[tuple[ReadJob, TargetSource]]:
    """Choose all sources in advance, so that one file can be read while the one before it is being written."""
    (model, custom), existing = model_and_files(database), {}
    describer = Describer(model, False, first_concept_ids(model))
    if database.exists():
        with database.reading() as session:
            describer = Describer.of(session.metadata)
            existing = {s.name: TargetSource(s.name, s.origin, s.fingerprint) for s in sources.all_sources(session)}
    reader_options = readers.Options(model, options.format, options.encoding, options.crosswalk, custom, options.guess)
    plan: list[tuple[ReadJob, TargetSource]] = []

    def is_version(path: Path, source: str) -> bool:
        is_taken = any(target.name == source for _, target in plan)
        return not is_taken and is_new_version(database, path, reader_options, source)

    for paths in groups:
        target = (
            choose_source(existing, paths, options.source, report, replace=options.replace, is_version=is_version)
            if paths
            else _builtin_source(existing, options)
        )
        plan.append((ReadJob(paths, reader_options, target.name, describer, target.name not in existing), target))
        existing[target.name] = target
    return plan


def _load_source(
    database: Database,
    job: ReadJob,
    target: TargetSource,
    entries: Iterator[FileEntry],
    options: LoadOptions,
    report: LoadReport,
    *,
    is_last: bool,
) -> None:
    # A file that cannot be read at all fails here, before any catalogue or source is created for it.
    first = list(islice(entries, 1))
    create_catalogue(database, {}, fused=False)
    folder = None if options.dry_run else options.rejects
    rejects = RejectFiles(database, folder, target.name, [*map(Path, job.paths)]) if folder else None
    loader = BatchLoader(database, target, report, describer=job.describer, rejects=rejects, dry_run=options.dry_run)
    earlier_breaks = report.breaks
    loader.load(_without_breaks(chain(first, entries), report), total_size(job.paths) or 0)
    # The gazetteer always replaces its earlier version, so that places dropped by a newer release are deleted.
    replace = not job.paths or (options.replace and not target.is_copy)
    loader.finish(replace=replace, is_complete=report.breaks == earlier_breaks, is_last=is_last)
    report.sources.append(target.name)


def _without_breaks(entries: Iterable[FileEntry], report: LoadReport) -> Iterator[FileEntry]:
    """A reject with neither bytes nor a key is damage between records, so it is reported as a break in the file."""
    for file, entry in entries:
        if isinstance(entry, Reject) and not (entry.raw or entry.key):
            add_break(report, Problem(file, entry.place, entry.reason))
        else:
            yield file, entry


def _with_progress(
    chunks: Iterable[tuple[Iterable[FileEntry], int]], progress: Progress | None, offset: int, total: int | None
) -> Iterator[FileEntry]:
    """Yield the entries of each chunk, after reporting the chunk's position plus `offset`."""
    for entries, position in chunks:
        if progress:
            progress(offset + position, total)
        yield from entries


def _builtin_source(existing: Mapping[str, TargetSource], options: LoadOptions) -> TargetSource:
    target = TargetSource(options.source or BUILTIN[0], GAZETTEER)
    if (origin := existing.get(target.name, target).origin) != target.origin and not options.replace:
        raise InputError(
            f"The source {target.name} came from {origin}: give another --source, or --replace to overwrite it"
        )
    return target
