"""Finds the records of a service that the catalogue no longer needs."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from kg.enrichment.links import to_record
from kg.identity.service_links import valid_lookups
from kg.model.records.record import Deletion, Record
from kg.store.session import Session, batches
from kg.store.source import decisions, lookups, records
from kg.store.source.lookups import Lookups
from kg.store.source.reserved_names import KEY_PREFIX
from kg.store.source.sources import Source

_BATCH_SIZE = 2000


def unneeded_records(session: Session, source: Source) -> list[Record | Deletion]:
    """The changes that remove lapsed lookups, and the records that no link, ref or decision leads to."""
    stored = lookups.read(session, source)
    valid = _valid(session, stored)
    changes = [to_record(name, valid[name]) for name in stored if stored[name] != valid[name]]

    standing = (each.body for each in decisions.read_all(session) if not each.undone)
    decided = (name.partition(":") for body in standing for name in decisions.records_named(body))
    wanted = {key for name, _, key in decided if name == source.name}
    wanted.update(key for results in valid.values() for lookup in results.values() for key in lookup.named_keys())
    left = {key: id_ for key, id_ in records.keys_of(session, source) if not key.startswith(KEY_PREFIX)}
    while ids := [left.pop(key) for key in wanted if key in left]:
        pages = (records.read(session, batch) for batch in batches(ids, _BATCH_SIZE))
        wanted = {key for page in pages for record in page for key in _refs(record.body)}
    return [*changes, *(Deletion(key, key) for key in left)]


def linked_keys(session: Session, source: Source) -> set[str]:
    """The keys of the records that an entity of the catalogue is linked to."""
    valid = _valid(session, lookups.read(session, source))
    return {lookup.key for results in valid.values() for lookup in results.values() if lookup.key}


def _valid(session: Session, stored: dict[str, Lookups]) -> dict[str, Lookups]:
    valid = defaultdict[str, Lookups](dict)
    for names in batches(stored, _BATCH_SIZE):
        for occurrence, _, lookup in valid_lookups(session, {name: stored[name] for name in names}):
            valid[occurrence.record][occurrence.part] = lookup
    return valid


def _refs(value: Any) -> Iterator[str]:
    if isinstance(value, dict) and "ref" in value:
        yield str(value["ref"])
    elif isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from _refs(inner)
