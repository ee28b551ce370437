"""Harvests an OAI-PMH repository or an SRU search into a source."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple

from kg.errors import InputError
from kg.loading.new_catalogue import create_catalogue, model_and_files
from kg.loading.pipeline.batch_loader import BatchLoader
from kg.loading.pipeline.files import Progress
from kg.loading.pipeline.harvest_checkpoints import Checkpoint, checkpoints_of, read_checkpoints, save_checkpoint
from kg.loading.pipeline.rejects import RejectFiles
from kg.loading.pipeline.report import LoadReport, add_notice
from kg.loading.pipeline.source_names import TargetSource
from kg.loading.prepare import prepare_entries
from kg.model.records.record import Entry, Notice
from kg.readers import Options
from kg.readers.crosswalk import crosswalk_for
from kg.readers.dspace.fields import CROSSWALK
from kg.readers.http import Address, parse_address
from kg.readers.oai.bookmark import Bookmark
from kg.readers.oai.client import Repository, endpoint
from kg.readers.sru.client import Server, is_sru_address
from kg.store.database import Database
from kg.store.source import sources
from kg.store.source.reserved_names import RESERVED


class _Page(NamedTuple):
    entries: list[Entry]
    total: int | None
    checkpoint: Checkpoint
    """What to save once the entries are stored."""


def harvest(
    database: Database,
    url: str,
    *,
    source: str | None = None,
    set: str | None = None,
    prefix: str | None = None,
    query: str | None = None,
    crosswalk: str | Path | None = None,
    guess: bool = True,
    full: bool = False,
    rejects: Path | None = None,
    progress: Progress | None = None,
    on_wait: Callable[[str], None] | None = None,
) -> LoadReport:
    """Fetch what has changed since the last complete run, or resume a run that was interrupted."""
    model, custom = model_and_files(database)
    options = Options(model, crosswalk=Path(crosswalk) if crosswalk else None, custom=custom, guess=guess)
    client: Repository | Server
    if query is not None or is_sru_address(parse_address(url)):
        if set:
            raise InputError("A set belongs to OAI-PMH, and a query to SRU; give only one of them")
        client = Server(parse_address(url), options, on_wait)
        address, dropped = client.address, list[str]()
    else:
        address, url_set, url_prefix, dropped = endpoint(url)
        client, set, prefix = Repository(address, options, on_wait), set or url_set, prefix or url_prefix
    with closing(client):
        origin = f"{address} (set {set})" if set else str(address)
        target = TargetSource(_source_name(database, address, set, origin) if source is None else source, origin)
        sources.check_name(target.name)
        report, crosswalks = LoadReport([target.name]), _crosswalk_digest(options)
        if dropped:
            cause = "a harvest fetches every record at first, and then what has changed"
            add_notice(report, f"{address}: {' and '.join(dropped)} in the address had no effect, since {cause}")
        if isinstance(client, Server):
            # SRU cannot list changes, so this checkpoint only marks the source as this server's.
            checkpoint = Checkpoint(Bookmark(""), crosswalks)
            pages: Iterator[_Page] = (_Page(*page, checkpoint) for page in client.pages(query, prefix))
        else:
            checkpoints = read_checkpoints(database, target)
            client.book_prefix = max((each.book_prefix for each in checkpoints.values()), default="")
            bookmark, cause = _bookmark(client, checkpoints.get(origin), prefix, crosswalks, full)
            if cause:
                add_notice(report, f"{address}: {cause}, so all is fetched again")
            pages = _changed_pages(client, bookmark, set, crosswalks)
        # An address that gives nothing fails here, before any catalogue or source is created for it.
        first = next(pages)
        create_catalogue(database, {}, fused=False)
        reject_files = RejectFiles(database, rejects, target.name) if rejects else None
        loader = BatchLoader(database, target, report, rejects=reject_files, latest_wins=True)
        size = None
        for number, page in enumerate(_with_counts_on_error(chain([first], pages), report), 1):
            entries = (
                e if isinstance(e, Notice) else replace(e, place=f"page {number}, {e.place}") for e in page.entries
            )
            loader.load(prepare_entries((str(address), entry) for entry in entries))
            save_checkpoint(database, target, page.checkpoint)
            if progress:
                progress(report.read, size := page.total or size)
        loader.finish()
    return report


def _bookmark(
    repository: Repository, before: Checkpoint | None, prefix: str | None, crosswalks: str, full: bool
) -> tuple[Bookmark, str]:
    """Return where to begin, and the cause if an earlier run's bookmark cannot be used."""
    prefix = (
        before.bookmark.prefix if before and prefix in (None, before.bookmark.prefix) else repository.prefix(prefix)
    )
    if full or not before:
        return Bookmark(prefix), ""
    if not before.overlaps:
        return Bookmark(prefix), "an earlier release may have missed records"
    if (before.bookmark.prefix, before.crosswalks) != (prefix, crosswalks):
        return Bookmark(prefix), "the format or the crosswalk has changed"
    return before.bookmark, ""


def _changed_pages(repository: Repository, start: Bookmark, set_: str | None, crosswalks: str) -> Iterator[_Page]:
    for page, bookmark in repository.pages(start, set_):
        checkpoint = Checkpoint(bookmark, crosswalks, overlaps=True, book_prefix=repository.book_prefix)
        yield _Page(page.entries, page.list_size, checkpoint)


def _with_counts_on_error(pages: Iterator[_Page], report: LoadReport) -> Iterator[_Page]:
    try:
        yield from pages
    except InputError as error:
        counts = f"{report.loaded:,} loaded, {report.deleted:,} deleted, {report.rejected:,} rejected"
        raise InputError(f"{error}. What came before is kept ({counts}); harvest again to go on") from error


def _source_name(database: Database, address: Address, set_: str | None, origin: str) -> str:
    """The source that this origin was harvested into before, or else a free name made from the host and the set."""
    stem = sources.usable_name(f"{address.host}-{set_}" if set_ else address.host)[:90]
    existing = {}
    if database.exists():
        with database.reading() as session:
            existing = {
                source.name: origin in checkpoints_of(session, source) for source in sources.all_sources(session)
            }
    names = chain([stem], (f"{stem}-{number}" for number in count(2)))
    harvested = (name for name, is_ours in existing.items() if is_ours)
    return next(chain(harvested, (name for name in names if name not in existing and name not in RESERVED)))


def _crosswalk_digest(options: Options) -> str:
    # Reading the crosswalks also reports any mistakes in them before the server is asked for anything.
    crosswalk_for(CROSSWALK, options)
    texts = [text.encode() for path, text in sorted(options.custom.items()) if path.startswith("ingest/")]
    named = [options.crosswalk.read_bytes()] if options.crosswalk else []
    return hashlib.sha256(b"\0".join(texts + named + [b"no guess"] * (not options.guess))).hexdigest()
