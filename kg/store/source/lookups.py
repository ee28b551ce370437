"""Lookup records: what `enrich` asked a service about the entities in one catalogue record, and what it found.

They are records of the service's source, so they are undone, dropped and copied with it. They describe no entity. Like
decisions, they name records and parts of records, and never ids.
"""

from collections.abc import Collection
from datetime import date

import msgspec
from msgspec import Struct

from kg.model.records.record import Body
from kg.store.session import Session
from kg.store.source import records, sources
from kg.store.source.reserved_names import KEY_PREFIX, SERVICES, is_lookup
from kg.store.source.sources import Source

SETTING = "enrichment"
"""Marks a source that `enrich` made. A user's own source may have the name of a service too."""


class Candidate(Struct, frozen=True):
    """A record of the service that may describe the entity, for a person to review."""

    key: str
    score: float
    reasons: tuple[str, ...]


class Lookup(Struct, frozen=True, omit_defaults=True):
    """The result for one occurrence."""

    fingerprint: str
    """A digest of what identified the entity. If the record comes to say otherwise, the result no longer applies."""
    key: str = ""
    """The key of the service's record that describes the same entity, if one was found."""
    candidates: tuple[Candidate, ...] = ()
    separate: bool = False
    """The result is about this occurrence alone, which is therefore not merged with its namesakes by name."""
    asked: str = ""
    """The day, in ISO form."""
    origin: str = ""
    version: str = ""
    """Digests of where the question went, and of what the catalogue held then. They decide when to ask again."""

    def answered(self, day: date, origin: str, version: str) -> "Lookup":
        return msgspec.structs.replace(self, asked=day.isoformat(), origin=origin, version=version)

    def named_keys(self) -> list[str]:
        return [*([self.key] if self.key else []), *(candidate.key for candidate in self.candidates)]


Lookups = dict[str, Lookup]
"""The results for one catalogue record, by part."""


def to_body(lookups: Lookups) -> Body:
    return {"lookups": msgspec.to_builtins(dict(sorted(lookups.items())))}


def enrichment_sources(session: Session) -> list[Source]:
    named = (source for source in sources.all_sources(session) if source.name in SERVICES)
    return [source for source in named if session.setting(sources.setting_name(source, SETTING))]


def read(session: Session, source: Source, about: Collection[str] | None = None) -> dict[str, Lookups]:
    """The results for the catalogue records `about`, or for all, by the `source:key` of the catalogue record."""
    if about is None:
        ids = [id_ for key, id_ in records.keys_of(session, source) if key.startswith(KEY_PREFIX)]
    else:
        ids = [id_ for id_, _ in records.digests(session, source, [KEY_PREFIX + name for name in about]).values()]
    return {
        record.key.removeprefix(KEY_PREFIX): msgspec.convert(record.body["lookups"], Lookups)
        for record in records.read(session, ids)
        if is_lookup(source.name, record.key, record.body)
    }


def separated(session: Session, about: Collection[str]) -> list[tuple[str, str]]:
    """The occurrences in the records that a link has separated from their namesakes."""
    return [
        (record, part)
        for source in enrichment_sources(session)
        for record, lookups in read(session, source, about).items()
        for part, lookup in lookups.items()
        if lookup.separate
    ]
