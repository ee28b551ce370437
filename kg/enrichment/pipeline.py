"""`enrich`: asks a service about the catalogue's entities, and loads the answers into a source of the service's name.

Each batch is committed with its lookup records, so an interrupted run goes on where it stopped.
"""

import os
from collections.abc import Callable, Sequence
from contextlib import closing
from datetime import UTC, datetime
from hashlib import blake2b
from pkgutil import resolve_name

from kg.enrichment.catalogue import Catalogue, Entity
from kg.enrichment.cleanup import linked_keys, unneeded_records
from kg.enrichment.dump import Dump
from kg.enrichment.links import Linker, Origin
from kg.enrichment.places import with_standard_parents
from kg.enrichment.report import EnrichReport
from kg.enrichment.service import Findings, Service
from kg.errors import InputError, NotFoundError, did_you_mean
from kg.identity.service_links import queue_with_candidates
from kg.loading.new_catalogue import model_and_files
from kg.loading.pipeline import files
from kg.loading.pipeline.batch_loader import BatchLoader
from kg.loading.pipeline.files import Progress
from kg.loading.pipeline.source_names import TargetSource
from kg.loading.prepare import prepare_entries
from kg.model.records.record import Entry, Record, Reject
from kg.readers.crosswalk.layers import check_crosswalks
from kg.readers.http import HttpClient, parse_address
from kg.readers.options import Options
from kg.store.database import Database
from kg.store.descriptions import review_queue
from kg.store.descriptions.read import entities_of_types
from kg.store.session import batches
from kg.store.source import lookups, sources
from kg.store.source.reserved_names import GAZETTEER

SERVICES = {
    "wikidata": "kg.enrichment.wikidata:Wikidata",
    "openalex": "kg.enrichment.openalex:OpenAlex",
    "ror": "kg.enrichment.ror:Ror",
}
PRIORITY = -10
"""A new source has the priority 0, so the library's own values win."""
_READ_BATCH = 500


def enrich(
    database: Database,
    name: str,
    paths: Sequence[str] = (),
    endpoint: str | None = None,
    contact: str | None = None,
    ids: Sequence[int] | None = None,
    progress: Progress | None = None,
    on_wait: Callable[[str], None] | None = None,
) -> EnrichReport:
    """Read the files at `paths`, or else call the API. `ids` restricts the entities."""
    if name not in SERVICES:
        raise NotFoundError(f'Unknown service "{name}"{did_you_mean(name, SERVICES)}; there are {", ".join(SERVICES)}')
    if paths and endpoint:
        raise InputError("Give either files to read from or an endpoint, and not both")
    _update_gazetteer(database)
    catalogue = Catalogue(database, name)
    options = Options(catalogue.model, custom=model_and_files(database)[1])
    check_crosswalks(options)
    service: Service = resolve_name(SERVICES[name])(options)
    report = EnrichReport([name])
    crosswalks = _digest(sorted(item for item in options.custom.items() if item[0].startswith("ingest/")))
    if paths:
        dump = Dump(paths, report, progress)
        origin = Origin(crosswalks, dump.fingerprint(), is_api=False)
        run = _Run(catalogue, service, ", ".join(map(os.path.abspath, paths)), origin, report)
        if entities := catalogue.entities(run.due(ids)):
            run.write(entities, service.from_dump(entities, dump))
    else:
        with closing(_client(service, endpoint, contact or os.environ.get("EFRBR_CONTACT"), on_wait)) as client:
            origin = Origin(crosswalks, _digest(str(client.address)), is_api=True)
            run = _Run(catalogue, service, str(client.address), origin, report)
            run.ask_in_batches(run.due(ids), client, progress)
    run.finish()
    return report


def _update_gazetteer(database: Database) -> None:
    """The first release's gazetteer has no ISO codes, so the services' countries would stand beside its own."""
    with database.reading() as session:
        has_codes = session.metadata.stored_as("iso-3166")
        gazetteers = [each.name for each in sources.all_sources(session) if each.origin == GAZETTEER]
    for name in () if has_codes else gazetteers:
        files.load(database, [], files.LoadOptions(name), "places")


def _client(
    service: Service, endpoint: str | None, contact: str | None, on_wait: Callable[[str], None] | None
) -> HttpClient:
    address = parse_address(endpoint or service.endpoint)
    is_public = address.host == parse_address(service.endpoint).host
    if is_public and service.needs_contact and not contact:
        raise InputError(f"{address.host} asks who is calling: give your e-mail address as --contact or $EFRBR_CONTACT")
    interval = service.interval if is_public else 0
    return HttpClient(address, on_wait, contact=contact, headers=service.headers(), interval=interval, one_host=True)


def _digest(value: object) -> str:
    return blake2b(repr(value).encode(), digest_size=6).hexdigest()


class _Run:
    def __init__(
        self, catalogue: Catalogue, service: Service, location: str, origin: Origin, report: EnrichReport
    ) -> None:
        self._catalogue, self._service, self._report = catalogue, service, report
        self._database, self._name = catalogue.database, catalogue.service
        with self._database.reading() as session:
            self._source = sources.find(session, self._name)
            if self._source and self._source not in lookups.enrichment_sources(session):
                raise InputError(f"The source {self._name} holds your own records. Load them under another name first")
        self._target = TargetSource(self._name, location)
        self._loader = BatchLoader(self._database, self._target, report, latest_wins=True)
        self._linker = Linker(catalogue, origin, datetime.now(UTC).date())

    def due(self, only: Sequence[int] | None) -> list[int]:
        """The ids of the entities to ask about."""
        found: dict[int, None] = {}
        with self._database.reading() as session:
            for type_ in self._service.types:
                ids = entities_of_types(session, self._catalogue.model.subtypes(type_))
                found |= dict.fromkeys(sorted(ids if only is None else ids.intersection(only)))
        due = []
        for batch in batches(found, _READ_BATCH):
            entities = list(filter(self._service.can_look_up, self._catalogue.entities(batch)))
            with self._database.reading() as session:
                wanted = self._linker.due(session, entities)
            self._report.up_to_date += len(entities) - len(wanted)
            due += [entity.id for entity in wanted]
        return due

    def ask_in_batches(self, ids: Sequence[int], client: HttpClient, progress: Progress | None) -> None:
        done = 0
        for batch in batches(ids, self._service.batch_size):
            if progress:
                progress(done, len(ids))
            if not (entities := self._catalogue.entities(batch)):
                continue
            try:
                findings = self._service.from_api(entities, client)
            except InputError as error:
                kept = f". The answers for {done:,} of {len(ids):,} entities are kept; enrich again to go on"
                raise InputError(f"{error}{kept if done else ''}") from error
            self.write(entities, findings)
            done += len(batch)

    def write(self, asked: Sequence[Entity], findings: Findings) -> None:
        found = (each for each in findings.records if isinstance(each, Record))
        by_key = {record.key: record for each in found for record in with_standard_parents(each)}
        problems = [each for each in findings.records if not isinstance(each, Record)]
        is_complete = not self._report.breaks and not any(isinstance(each, Reject) for each in problems)
        entries: list[Entry] = [*problems, *by_key.values()]
        with self._database.reading() as session:
            links = self._linker.checked(session, findings.links)
            entries += self._linker.lookup_records(session, [*asked, *findings.checked], links, is_complete=is_complete)
        self._load(entries)
        ids = {entity.id for entity in asked}
        linked = ids.intersection(link.entity.id for link in links if not link.doubtful)
        found_ids = ids.intersection(link.entity.id for link in links)
        self._report.asked += len(ids)
        self._report.linked += len(linked)
        self._report.doubtful += len(found_ids - linked)
        self._report.missed += len(ids - found_ids)

    def finish(self) -> None:
        if not (source := self._source):
            return
        self._load(self._service.finish(lambda: self._linked_records(source)))
        with self._database.reading() as session:
            unneeded = unneeded_records(session, source)
        self._load(unneeded)
        self._loader.finish()
        # A service keeps its own notes in unmapped fields.
        self._report.unmapped.clear()
        with self._database.writing() as session:
            queue_with_candidates(session, review_queue.read_review_queue(session))

    def _load(self, entries: Sequence[Entry]) -> None:
        if entries and not self._source:
            with self._database.writing() as session:
                self._source = sources.ensure(session, self._name, self._target.origin)
                sources.set_priority(session, self._source, PRIORITY)
                session.set_setting(sources.setting_name(self._source, lookups.SETTING), b"1")
        self._loader.load(prepare_entries((self._name, entry) for entry in entries))

    def _linked_records(self, source: sources.Source) -> list[Record]:
        with self._database.reading() as session:
            keys = linked_keys(session, source)
        return self._catalogue.stored_records(keys)
