"""Remembers how far each harvest got, so that the next one fetches only what has changed."""

from dataclasses import dataclass

import msgspec

from kg.loading.pipeline.source_names import TargetSource
from kg.readers.oai.bookmark import Bookmark
from kg.store.database import Database
from kg.store.session import Session
from kg.store.source import sources


@dataclass(frozen=True, slots=True)
class Checkpoint:
    bookmark: Bookmark
    crosswalks: str
    """A digest of the user's crosswalks. When they change, even unchanged records have to be fetched again."""
    overlaps: bool = False
    """False for a checkpoint of release 0.1, whose harvests did not overlap and so may have missed any record."""
    book_prefix: str = ""
    """What the OAI identifiers of bibliographic MARC records put before the 001."""


def read_checkpoints(database: Database, target: TargetSource) -> dict[str, Checkpoint]:
    if not database.exists():
        return {}
    with database.reading() as session:
        source = sources.find(session, target.name)
        return checkpoints_of(session, source) if source else {}


def save_checkpoint(database: Database, target: TargetSource, checkpoint: Checkpoint) -> None:
    with database.writing() as session:
        source = sources.ensure(session, target.name, target.origin)
        checkpoints = checkpoints_of(session, source) | {target.origin: checkpoint}
        session.set_setting(sources.setting_name(source, sources.HARVEST), msgspec.json.encode(checkpoints))


def checkpoints_of(session: Session, source: sources.Source) -> dict[str, Checkpoint]:
    """The checkpoint for each origin. One source may gather several sets or repositories."""
    return msgspec.json.decode(
        session.setting(sources.setting_name(source, sources.HARVEST)) or b"{}", type=dict[str, Checkpoint]
    )
