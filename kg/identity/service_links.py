"""Applies the lookup records that `enrich` stores: links become match keys, and candidates go to the review queue."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from hashlib import blake2b

from kg.identity.keys import LINK, LINKED_BY
from kg.model.records.facts import Date, Identifier, Text
from kg.model.values.text import fold
from kg.store.descriptions import match_keys
from kg.store.descriptions.content import Content
from kg.store.descriptions.match_keys import MatchKey
from kg.store.descriptions.matches import DescriptionMatch, Match
from kg.store.descriptions.occurrences import Occurrence, all_descriptions_in, descriptions_in
from kg.store.descriptions.read import description_contents
from kg.store.descriptions.review_queue import set_review_queue
from kg.store.descriptions.write import Change
from kg.store.index_keys import bounded
from kg.store.session import Session
from kg.store.source import lookups
from kg.store.source.lookups import Lookup, Lookups
from kg.store.source.record_keys import record_key
from kg.store.source.records import keys_of
from kg.store.source.reserved_names import KEY_PREFIX

_END = "\x1f"
_NAMES = ("name", "title")
_LIFE_DATES = ("date-of-birth", "date-of-death")
_IDENTIFIERS = ("doi", "orcid", "isni", "viaf", "ror", "wikidata", "geonames")


def fingerprint(content: Content) -> str:
    """A digest of a description's name, life dates and identifiers. A link lapses when one of them changes."""
    parts = set()
    for name, value in content.facts:
        if isinstance(value, Text) and name in _NAMES:
            parts.add(fold(value.value))
        elif isinstance(value, Date) and name in _LIFE_DATES:
            parts.add(f"{name} {value.year}")
        elif isinstance(value, Identifier) and value.scheme in _IDENTIFIERS:
            parts.add(f"{value.scheme} {value.value}")
    return blake2b(_END.join(sorted(parts)).encode(), digest_size=6).hexdigest()


def valid_lookups(session: Session, stored: Mapping[str, Lookups]) -> Iterator[tuple[Occurrence, int, Lookup]]:
    """The results that still apply, each with its occurrence and the id of that occurrence's description."""
    found = [(each, id_) for each, id_ in all_descriptions_in(session, stored) if each.part in stored[each.record]]
    contents = description_contents(session, {id_ for _, id_ in found})
    valid = {
        each: id_ for each, id_ in found if stored[each.record][each.part].fingerprint == fingerprint(contents[id_])
    }
    for occurrence, id_ in sorted(valid.items()):
        yield occurrence, id_, stored[occurrence.record][occurrence.part]


def records_looked_up(session: Session, changed: Collection[str]) -> set[str]:
    """The catalogue records whose lookup records are among the `changed` ones."""
    prefixes = [record_key(source.name, KEY_PREFIX) for source in lookups.enrichment_sources(session)]
    return {name.removeprefix(prefix) for prefix in prefixes for name in changed if name.startswith(prefix)}


def update_links(session: Session, change: Change, changed: Collection[str] | None = None) -> None:
    """Bring the match keys up to date for the `changed` records, or for all. Call this before reclustering."""
    for source in lookups.enrichment_sources(session):
        prefix, own = f"{LINKED_BY}{source.name}:", f"{source.name}:"
        if changed is None:
            stored, held = lookups.read(session, source), match_keys.with_prefix(session, prefix)
            items = [record_key(source.name, key) for key, _ in keys_of(session, source)]
        else:
            about = records_looked_up(session, changed)
            stored = lookups.read(session, source, about | {name for name in changed if not name.startswith(own)})
            held = {key for name in {*about, *stored} for key in match_keys.with_prefix(session, _mark(prefix, name))}
            items = [name for name in changed if name.startswith(own)]
        wanted = {
            (id_, f"{_mark(prefix, occurrence.record)}{lookup.key}{_END}{id_}")
            for occurrence, id_, lookup in valid_lookups(session, stored)
            if lookup.key
        }
        match_keys.replace(session, Change(), held, wanted)
        _update_link_keys(session, change, source.name, {id_ for id_, _ in held | wanted})
        own_keys = {
            (id_, LINK + bounded(record)) for (record, part), id_ in descriptions_in(session, items).items() if not part
        }
        match_keys.replace(session, change, match_keys.for_descriptions(session, dict(own_keys), LINK), own_keys)


def _mark(prefix: str, record: str) -> str:
    return f"{prefix}{blake2b(record.encode(), digest_size=10).hexdigest()}{_END}"


def _update_link_keys(session: Session, change: Change, service: str, ids: Collection[int]) -> None:
    """Give each description the key of the record that its occurrences are linked to, unless they disagree."""
    targets = defaultdict[int, set[str]](set)
    for id_, key in match_keys.for_descriptions(session, ids, f"{LINKED_BY}{service}:"):
        targets[id_].add(key.split(_END)[1])
    wanted: set[MatchKey] = {
        (id_, LINK + bounded(record_key(service, *keys))) for id_, keys in targets.items() if len(keys) == 1
    }
    match_keys.replace(session, change, match_keys.for_descriptions(session, ids, f"{LINK}{service}:"), wanted)


def queue_with_candidates(session: Session, doubtful: Iterable[DescriptionMatch]) -> None:
    """Make the review queue of the pairs that `resolve` has left doubtful, and the services' current candidates."""
    pairs = [pair for pair in doubtful if not pair[2].is_candidate] + _candidates(session)
    set_review_queue(session, sorted(pairs, key=lambda pair: -pair[2].score))


def _candidates(session: Session) -> list[DescriptionMatch]:
    pairs: dict[tuple[int, int], Match] = {}
    for source in lookups.enrichment_sources(session):
        stored = lookups.read(session, source)
        doubtful = {name: each for name, each in stored.items() if any(lookup.candidates for lookup in each.values())}
        found = [
            (id_, Match(occurrence.record, record_key(source.name, each.key), each.score, each.reasons, True))
            for occurrence, id_, lookup in valid_lookups(session, doubtful)
            for each in lookup.candidates
        ]
        ids = descriptions_in(session, {match.other for _, match in found})
        for id_, match in found:
            if other := ids.get(Occurrence(match.other, "")):
                pairs.setdefault((id_, other), match)
    return [(one, other, match) for (one, other), match in pairs.items()]
