"""Finds the source records that have changed since the last run, or decides that everything must be matched again."""

from functools import cache
from hashlib import blake2b
from pathlib import Path

import msgspec
from msgspec import Struct

from kg.identity.matching.match_records import StoredRecord
from kg.identity.service_links import records_looked_up
from kg.store import migrate
from kg.store.descriptions.occurrences import record_ids
from kg.store.identity import match_state
from kg.store.session import Session
from kg.store.source import decisions, lookups, sources

_SETTING = "last resolve"


class Inputs(Struct, frozen=True):
    """What a run depends on, other than the source records."""

    rules: bytes
    """A digest of the code, the weights and the model."""
    sources: dict[int, tuple[str, bool, tuple[str, ...]]]
    """The name of each source, whether it is a service's, and the types for which it is an authority."""
    decisions: dict[int, bytes]
    last_description: int

    def allows_update_from(self, earlier: "Inputs") -> bool:
        """Whether the match records of the earlier run still hold for the source records that have not changed."""
        return (
            self.rules == earlier.rules
            and self.decisions.keys() >= earlier.decisions.keys()
            and all(earlier.sources.get(id_, source) == source for id_, source in self.sources.items())
        )


def current_inputs(session: Session) -> Inputs:
    metadata, services = session.metadata, lookups.enrichment_sources(session)
    settings = (session.setting("model"), metadata.fused, migrate.newest_version())
    return Inputs(
        blake2b(msgspec.msgpack.encode(settings), digest_size=16, key=_code_digest()).digest(),
        {
            each.id: (each.name, each in services, tuple(sources.authority_for(session, each)))
            for each in sources.all_sources(session)
        },
        {each.id: blake2b(msgspec.json.encode(each), digest_size=6).digest() for each in decisions.read_all(session)},
        session.counter("entity"),
    )


def last_inputs(session: Session) -> Inputs | None:
    try:
        return msgspec.msgpack.decode(session.setting(_SETTING) or b"", type=Inputs)
    except msgspec.DecodeError:
        return None


def store_inputs(session: Session) -> None:
    session.set_setting(_SETTING, msgspec.msgpack.encode(current_inputs(session)))


def changed_records(session: Session, earlier: Inputs, current: Inputs) -> set[int]:
    """The records that have changed, and those whose descriptions a decision or a lookup may have given other keys."""
    changed = match_state.changed_records(session, earlier.last_description)
    names = set(match_state.record_names(session, changed).values())
    names |= {StoredRecord.decode(each).name for each in match_state.read_match_records(session, changed).values()}
    names |= records_looked_up(session, names)
    new = decisions.read_by_id(session, [id_ for id_, _ in current.decisions.items() - earlier.decisions.items()])
    for decision in (*new, *decisions.for_records(session, names)):
        names |= decisions.records_named(decision.body)
    return changed | set(record_ids(session, names).values())


@cache
def _code_digest() -> bytes:
    """A digest of the weights, and of the code and the word lists that parse names and apply the weights."""
    folders = [Path(__file__).parents[3] / name for name in ("identity", "model/names", "model/values")]
    paths = sorted(path for folder in folders for path in folder.rglob("*") if path.suffix in (".py", ".yaml"))
    return blake2b(b"".join(path.read_bytes() for path in paths), digest_size=16).digest()
