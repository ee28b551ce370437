"""Stores curators' decisions.

They name records and not entities, so they survive reloads and rebuilds, and can be moved to another catalogue.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import msgspec
import sqlalchemy as sa
from msgspec import Struct

from kg.store.descriptions.occurrences import Occurrence, descriptions_in
from kg.store.dialects.compiler import in_list
from kg.store.session import Session
from kg.store.tables import decision_records, decisions

_ALL = sa.select(decisions).order_by(decisions.c.id)
_BY_ID = _ALL.where(in_list(decisions.c.id))
_IDS_FOR_RECORDS = sa.select(decision_records.c.decision).where(in_list(decision_records.c.record))
_MARK_UNDONE = (
    sa.update(decisions)
    .where(decisions.c.id == sa.bindparam("decision"))
    .values(undone=sa.bindparam("when"), undone_by=sa.bindparam("user"))
)

Side = tuple[Occurrence, ...]
"""One entity in a decision, named by occurrences of one of its descriptions. The first that still exists is used."""


class DecisionBody(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """What was decided, as it is stored and exported.

    `merge` and `distinct` have their sides in pairs; a second pair is for the Works of two Products. `split` has a side
    for each occurrence that it takes out. A correction (`add` or `withdraw`) has a side for the entity, and a second
    side if the value is an entity too.
    """

    action: Literal["merge", "distinct", "split", "add", "withdraw"]
    sides: tuple[Side, ...]
    made: str
    summary: str
    note: str = ""
    type: str = ""
    property: str = ""
    value: Any = None
    """The value of a correction, in the native format."""
    user: str = ""


class StoredDecision(Struct, frozen=True):
    id: int
    body: DecisionBody
    undone: str | None
    undone_by: str = ""


@dataclass(frozen=True, slots=True)
class Decision:
    """One line of a catalogue's history. Times are in UTC."""

    id: int
    action: str
    """merge, distinct, split, add or withdraw. Where a group is shown as one line, it may be change."""
    summary: str
    note: str
    made: str
    undone: str | None
    lapsed: bool = False
    """It has no effect, because what it is about is no longer in the records. It returns if that is loaded again."""
    user: str = ""
    """Who was signed in to the site to decide. It is empty for the command line and Python."""
    undone_by: str = ""


def to_public(session: Session, stored: Sequence[StoredDecision]) -> list[Decision]:
    have_lapsed = lapsed(session, stored)
    return [
        Decision(id_, body.action, body.summary, body.note, body.made, undone, id_ in have_lapsed, body.user, undone_by)
        for id_, body, undone, undone_by in map(msgspec.structs.astuple, stored)
    ]


def lapsed(session: Session, stored: Sequence[StoredDecision]) -> set[int]:
    """The ids of the decisions that are not undone, but are about an entity that no record describes any more."""
    standing = [decision for decision in stored if not decision.undone]
    found = descriptions_in(session, {record for decision in standing for record in records_named(decision.body)})
    return {each.id for each in standing if any(map(found.keys().isdisjoint, _essential_sides(each.body)))}


def _essential_sides(body: DecisionBody) -> tuple[Side, ...]:
    """Further sides are for the Works of Products, which the decision can do without."""
    return body.sides[: 1 if body.action == "split" else 2]


def add(session: Session, body: DecisionBody, undone: str | None = None, undone_by: str = "") -> StoredDecision:
    id_ = session.advance("decision")[0]
    session.insert(decisions, [(id_, msgspec.json.encode(body), undone, undone_by or None)])
    session.insert(decision_records, [(record, id_) for record in sorted(records_named(body))])
    return StoredDecision(id_, body, undone, undone_by)


def mark_undone(session: Session, decision: StoredDecision, when: str, user: str) -> StoredDecision:
    session.execute(_MARK_UNDONE, decision=decision.id, when=when, user=user or None)
    return StoredDecision(decision.id, decision.body, when, user)


def records_named(body: DecisionBody) -> set[str]:
    return {occurrence.record for side in body.sides for occurrence in side}


def read_all(session: Session) -> list[StoredDecision]:
    return _decode_rows(session.execute(_ALL))


def read_by_id(session: Session, ids: Collection[int]) -> list[StoredDecision]:
    return _decode_rows(session.execute_for(_BY_ID, ids))


def for_records(session: Session, records: Collection[str]) -> list[StoredDecision]:
    """The decisions, undone or not, that name any of the records."""
    if not session.counter("decision"):
        return []
    return read_by_id(session, session.distinct_for(_IDS_FOR_RECORDS, records))


def split_out(session: Session, records: Collection[str]) -> dict[Occurrence, int]:
    """The occurrences that splits naming these records have taken out, each with the id of its latest split."""
    splits = (
        decision
        for decision in for_records(session, records)
        if decision.body.action == "split" and not decision.undone
    )
    return {side[0]: decision.id for decision in splits for side in decision.body.sides}


def _decode_rows(rows: list[tuple[Any, ...]]) -> list[StoredDecision]:
    return [
        StoredDecision(id_, msgspec.json.decode(body, type=DecisionBody), undone, undone_by or "")
        for id_, body, undone, undone_by in rows
    ]
