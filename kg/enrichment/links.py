"""Decides which entities to ask about, and turns a service's links into lookup records."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from hashlib import blake2b

from kg.enrichment.catalogue import Anchor, Catalogue, Entity
from kg.enrichment.service import Link
from kg.identity.matching.clusters import conflicts
from kg.identity.matching.match_records import Constraints
from kg.model.records.record import Deletion, Record
from kg.store.descriptions.occurrences import Occurrence, descriptions_in, entities_of, record_ids
from kg.store.session import Session
from kg.store.source import lookups, records, sources
from kg.store.source.lookups import Candidate, Lookup, Lookups
from kg.store.source.record_keys import record_key
from kg.store.source.reserved_names import KEY_PREFIX

REFRESH_AFTER = timedelta(days=90)
_CONFLICT_SCORE = 0.5
_ONE_FOR_EACH_ENTITY = ("orcid", "isni", "viaf", "ror", "wikidata", "geonames", "doi")


@dataclass(frozen=True, slots=True)
class Origin:
    """Where a run's answers come from, as two digests."""

    crosswalks: str
    location: str
    is_api: bool

    def __str__(self) -> str:
        return f"{self.crosswalks} {self.location}"


def to_record(about: str, results: Lookups) -> Record | Deletion:
    key = KEY_PREFIX + about
    return Record(key, lookups.to_body(results), key) if results else Deletion(key, key)


class Linker:
    def __init__(self, catalogue: Catalogue, origin: Origin, today: date) -> None:
        self._catalogue, self._origin, self._today = catalogue, origin, today

    def due(self, session: Session, entities: Sequence[Entity]) -> list[Entity]:
        """The entities for which there is no answer that still holds."""
        stored, digests = self._stored(session, entities), _record_digests(session, entities)

        def holds(entity: Entity, anchor: Anchor, occurrence: Occurrence) -> bool:
            lookup = stored[occurrence.record].get(occurrence.part)
            if not lookup or not lookup.asked or self._today - date.fromisoformat(lookup.asked) >= REFRESH_AFTER:
                return False
            # Other files may hold more, or newer facts. The API is not asked for what a dump has just given.
            is_found = bool(lookup.key) and self._origin.is_api and lookup.origin.startswith(self._origin.crosswalks)
            version = _version(entity, digests.get(occurrence.record, b""), is_linked=bool(lookup.key))
            is_unchanged = (lookup.fingerprint, lookup.version) == (anchor.fingerprint, version)
            return is_unchanged and (is_found or lookup.origin == str(self._origin))

        return [
            entity
            for entity in entities
            if not any(holds(entity, anchor, each) for anchor in entity.anchors for each in anchor.occurrences)
        ]

    def checked(self, session: Session, links: Iterable[Link]) -> list[Link]:
        """The links, with those made doubtful that would merge entities that are known to differ."""
        links = list(links)
        certain = defaultdict[Occurrence, set[str]](set)
        for link in links:
            certain[_first(link.entity)].update([] if link.doubtful else [link.key])
        holders = self._holders(session, {link.key for link in links})
        result = []
        for link in links:
            if link.doubtful:
                cause = ""
            elif len(certain[_first(link.entity)]) > 1:
                cause = "but another record fits as well"
            elif any(_differ(link.entity, other) for other in holders[link.key] if other.id != link.entity.id):
                cause = "but a different entity is linked to it"
            else:
                cause = ""
                holders[link.key].append(link.entity)
            result.append(replace(link, reasons=(*link.reasons, cause), doubtful=_CONFLICT_SCORE) if cause else link)
        return result

    def lookup_records(
        self, session: Session, asked: Sequence[Entity], links: Sequence[Link], *, is_complete: bool
    ) -> list[Record | Deletion]:
        """The lookup records to write. Misses are remembered only if the answer `is_complete`."""
        by_entity: dict[Occurrence, tuple[Entity, list[Link]]] = {_first(entity): (entity, []) for entity in asked}
        were_asked = set(by_entity)
        for link in links:
            by_entity.setdefault(_first(link.entity), (link.entity, []))[1].append(link)
        entities = [entity for entity, _ in by_entity.values()]
        stored, digests = self._stored(session, entities), _record_digests(session, entities)
        before = {name: dict(results) for name, results in stored.items()}
        for first, (entity, found) in by_entity.items():
            if not found and not is_complete:
                continue
            anchor, result = entity.anchors[0], _result(entity.anchors[0], found)
            earlier = [
                (occurrence, lookup)
                for each in entity.anchors
                for occurrence in each.occurrences
                if (lookup := stored[occurrence.record].pop(occurrence.part, None))
                and lookup.fingerprint == each.fingerprint
            ]
            # Files may be a part of the service only, so what they lack takes nothing away.
            if not result.key and not (self._origin.is_api and first in were_asked):
                kept = [pair for pair in earlier if pair[1].key or (pair[1].candidates and not found)]
            else:
                kept = []
            places = anchor.occurrences if found else anchor.occurrences[:1]
            for occurrence, lookup in kept or [(each, result) for each in places]:
                version = _version(entity, digests.get(occurrence.record, b""), is_linked=bool(lookup.key))
                stored[occurrence.record][occurrence.part] = lookup.answered(self._today, str(self._origin), version)
        return [to_record(name, results) for name, results in stored.items() if results != before.get(name, {})]

    def _stored(self, session: Session, entities: Iterable[Entity]) -> dict[str, Lookups]:
        source = sources.find(session, self._catalogue.service)
        return defaultdict(dict, lookups.read(session, source, _record_names(entities)) if source else {})

    def _holders(self, session: Session, keys: set[str]) -> dict[str, list[Entity]]:
        """The catalogue's entity that each of the service's records is part of already."""
        found = descriptions_in(session, [record_key(self._catalogue.service, key) for key in keys])
        ids = entities_of(session, [id_ for occurrence, id_ in found.items() if not occurrence.part])
        entities = self._catalogue.read(session, ids.values())
        return defaultdict(list, {key: [entity] for entity in entities for key in entity.linked_keys})


def _result(anchor: Anchor, links: Sequence[Link]) -> Lookup:
    if key := next((link.key for link in links if not link.doubtful), ""):
        return Lookup(anchor.fingerprint, key, separate=anchor.separate)
    candidates = tuple({link.key: Candidate(link.key, link.doubtful, link.reasons) for link in links}.values())
    return Lookup(anchor.fingerprint, candidates=candidates, separate=anchor.separate and bool(links))


def _first(entity: Entity) -> Occurrence:
    return entity.anchors[0].occurrences[0]


def _record_names(entities: Iterable[Entity]) -> set[str]:
    return {each.record for entity in entities for anchor in entity.anchors for each in anchor.occurrences}


def _record_digests(session: Session, entities: Iterable[Entity]) -> dict[str, bytes]:
    ids = record_ids(session, _record_names(entities))
    digests = {row[0]: bytes(row[3]) for row in records.read_rows(session, ids.values())}
    return {name: digests[id_] for name, id_ in ids.items()}


def _version(entity: Entity, record_digest: bytes, *, is_linked: bool) -> str:
    """An entity is asked about again when its record changes. One that was not found, also when it gains a value."""
    values = [] if is_linked else sorted({repr(fact) for fact in entity.facts if not isinstance(fact[1], int)})
    return blake2b(record_digest + "".join(values).encode(), digest_size=6).hexdigest()


def _differ(one: Entity, other: Entity) -> bool:
    """Whether the catalogue tells the two apart: by their values, or because one source or record lists both."""
    return conflicts(_attributes(one), _attributes(other)) or bool(_record_names([one]) & _record_names([other]))


def _attributes(entity: Entity) -> Constraints:
    found = {scheme: entity.identifiers(scheme) for scheme in _ONE_FOR_EACH_ENTITY}
    found["language"] = entity.concepts("language")
    for name in ("date-of-birth", "date-of-death"):
        found[name] = [str(each.year) for each in entity.dates(name) if each.year]
    for description in (anchor.description for anchor in entity.anchors if anchor.description.content.key):
        found.setdefault(f"key in {description.source.name}", []).append(description.content.key)
    return {kind: frozenset(values) for kind, values in found.items() if values}
