"""Stores which occurrences `resolve` has separated from their namesakes in the same source."""

from collections.abc import Collection

import sqlalchemy as sa

from kg.store.descriptions.occurrences import Occurrence, descriptions_in, separated_by_matching
from kg.store.session import Session, batches
from kg.store.tables import separated_occurrences

_ALL_SEPARATED = separated_occurrences.select()
_UNSEPARATE = separated_occurrences.delete().where(
    separated_occurrences.c.record == sa.bindparam("record"), separated_occurrences.c.part == sa.bindparam("part")
)


def set_separated_occurrences(session: Session, added: Collection[Occurrence], removed: Collection[Occurrence]) -> None:
    """Separate occurrences from their namesakes, and take that back for others."""
    for record, part in removed:
        session.execute(_UNSEPARATE, record=record, part=part)
    session.insert(separated_occurrences, sorted(added))


def forget_missing_occurrences(session: Session, records: Collection[str] | None) -> None:
    """Forget that occurrences were separated, if they no longer exist. Only these records are looked at, or all."""
    held = separated_by_matching(session, records) if records is not None else session.execute(_ALL_SEPARATED)
    for batch in batches(map(Occurrence._make, held), 5000):
        existing = descriptions_in(session, {each.record for each in batch})
        set_separated_occurrences(session, (), [each for each in batch if each not in existing])
