"""Sources: the named collections of records that a catalogue is made of."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime

import msgspec
import sqlalchemy as sa

from kg.errors import InputError, NotFoundError, did_you_mean
from kg.store.session import Session
from kg.store.source.reserved_names import RESERVED
from kg.store.tables import settings, sources

# A colon would make `source:key` ambiguous, and a leading symbol is reserved for other kinds of label and key.
_NAME = re.compile(r"\w[^:\x00-\x1f\ud800-\udfff]{0,99}")

HARVEST = "harvest"
"""The name of the setting in which a source keeps how far it has been harvested."""

_ALL = sa.select(sources).order_by(sources.c.name)
_UPDATE = sa.update(sources).where(sources.c.id == sa.bindparam("source"))
_SET_CHANGED = _UPDATE.values(changed=sa.bindparam("changed"))


@dataclass(frozen=True, slots=True)
class Source:
    id: int
    name: str
    priority: int
    """Where sources disagree on a single value, the highest priority wins."""
    origin: str
    """The file, folder or address that it was last loaded from."""
    fingerprint: str
    """A digest of that file, by which it is recognized under another path."""
    changed: str
    """When a record of it last changed, in UTC."""


def usable_name(text: str) -> str:
    """Turn a text, such as a file's stem, into a valid name for a source."""
    return re.sub(r"^\W+", "", re.sub(r"[:\x00-\x1f\ud800-\udfff]", "-", text))[:100] or "source"


def check_name(name: str) -> None:
    """Raise InputError unless records may be loaded into a source of this name."""
    if name in RESERVED:
        raise InputError(f"The source {name} is written by efrbr itself; give another name")
    if not _NAME.fullmatch(name):
        raise InputError(
            f"{name!r} cannot name a source: start with a letter or digit, use no colon, and keep to 100 characters"
        )


def all_sources(session: Session) -> list[Source]:
    return [Source(*row) for row in session.execute(_ALL)]


def find(session: Session, name: str) -> Source | None:
    return next((source for source in all_sources(session) if source.name == name), None)


def require(session: Session, name: str) -> Source:
    if source := find(session, name):
        return source
    raise NotFoundError(f"No source is named {name!r}{did_you_mean(name, (s.name for s in all_sources(session)))}")


def ensure(session: Session, name: str, origin: str, fingerprint: str = "") -> Source:
    """The source of that name, created if need be."""
    source = find(session, name)
    if source is None:
        session.insert(sources, [(session.advance("source")[0], name, 0, origin, fingerprint, now())])
    elif (source.origin, source.fingerprint) != (origin, fingerprint):
        session.execute(_UPDATE.values(origin=origin, fingerprint=fingerprint), source=source.id)
    return require(session, name)


def touch(session: Session, source: Source) -> None:
    """Record that one of the source's records has just changed."""
    session.execute(_SET_CHANGED, source=source.id, changed=now())


def set_priority(session: Session, source: Source, priority: int) -> None:
    session.execute(_UPDATE.values(priority=priority), source=source.id)


def remove(session: Session, source: Source) -> None:
    """Remove a source that has no records left."""
    session.delete(sources.c.id, [source.id])
    session.execute(sa.delete(settings).where(settings.c.name.like(setting_name(source, "%"))))


def setting_name(source: Source, name: str) -> str:
    """The full name of a setting that belongs to the source and is deleted with it."""
    return f"source:{source.id}:{name}"


def authority_for(session: Session, source: Source) -> list[str]:
    """The types for which the source is an authority, which means that it lists each such entity exactly once."""
    return msgspec.json.decode(session.setting(setting_name(source, "authority")) or b"[]", type=list[str])


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%d %H:%M:%S")
