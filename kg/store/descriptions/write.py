"""Writes the descriptions that records contain, with their keys and their occurrences."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import sqlalchemy as sa

from kg.store.descriptions.content import SHARED, LabelledDescription
from kg.store.dialects.compiler import in_list
from kg.store.index_keys import prefix_end
from kg.store.session import Session
from kg.store.tables import descriptions, keys, occurrences, records

MATCH_KEY_PREFIX = "+"
"""The first character of every match key, that is, of a key that does not come from a record. See `match_keys`."""


@dataclass
class Change:
    """What a write did to the descriptions, which are given by their ids."""

    added: range = range(0)
    """New descriptions. Until they are clustered, each is an entity of its own with the same id."""
    altered: set[int] = field(default_factory=set)
    retyped: set[int] = field(default_factory=set)
    """Altered descriptions whose type or own key changed, which also changes what may link to them."""
    lost_keys: set[str] = field(default_factory=set)
    """Keys that altered descriptions no longer have."""
    recounted: set[int] = field(default_factory=set)
    """Descriptions that gained or lost an occurrence, which may change their rank."""
    successors: list[tuple[int, int]] = field(default_factory=list)
    """Pairs of a description and the one that replaced it in some record."""
    orphaned: set[int] = field(default_factory=set)
    """Descriptions that occur in no record any more. They are kept until their entities have been reclustered."""
    prepared: dict[int, LabelledDescription] = field(default_factory=dict)
    """The new descriptions that came with their rows."""


_BY_LABEL = sa.select(*descriptions.c["label", "id", "type", "content"]).where(in_list(descriptions.c.label))
_UPDATE = (
    sa.update(descriptions)
    .where(descriptions.c.id == sa.bindparam("description"))
    .values(type=sa.bindparam("type"), content=sa.bindparam("content"))
)
_RELABEL = descriptions.update().where(descriptions.c.label == sa.bindparam("old")).values(label=sa.bindparam("new"))
_DELETE_KEYS = sa.delete(keys).where(keys.c.description == sa.bindparam("description"), in_list(keys.c.key))
_OCCURRENCES = sa.select(occurrences).where(in_list(occurrences.c.record))
_ALL_ORPHANS = sa.select(descriptions.c.id).where(~sa.exists().where(occurrences.c.description == descriptions.c.id))
_ORPHANS = _ALL_ORPHANS.where(in_list(descriptions.c.id))


def write(
    session: Session,
    by_record: Mapping[int, tuple[int, Sequence[LabelledDescription]]],
    change: Change,
    *,
    are_new: bool = False,
) -> None:
    """Replace the descriptions of some records, given as record id -> (source id, descriptions).

    If the records `are_new`, only the descriptions that they share with others can be stored already.
    """
    groups = (group for _, group in by_record.values())
    wanted = {each.label: each for group in groups for each in group if not are_new or each.label[0] == SHARED}
    ids = _update_existing(session, wanted, change)
    last_id = first_id = session.counter("entity")
    # Each list has the values of one row after another.
    new_descriptions, new_keys, new_occurrences = list[Any](), list[Any](), list[Any]()
    for record, (source, group) in by_record.items():
        parts = {}
        for each in group:
            if (id_ := ids.get(label := each.label)) is None:
                id_ = ids[label] = last_id = last_id + 1
                new_descriptions += (id_, label, source, id_, each.type, each.content)
                for key in wanted.get(label, each).keys:
                    new_keys += (id_, key)
                if each.rows:
                    change.prepared[id_] = each
            parts[id_] = each.part
        for id_, part in parts.items():
            new_occurrences += (record, id_, part)
    change.added = range(change.added.start, session.advance("entity", last_id - first_id).stop)
    session.insert_values(descriptions, new_descriptions)
    session.insert_values(keys, new_keys)
    _replace_occurrences(session, () if are_new else by_record.keys(), new_occurrences, change)


def _update_existing(session: Session, wanted: Mapping[str, LabelledDescription], change: Change) -> dict[str, int]:
    """Update the descriptions that are stored already, and return their ids by label."""
    stored = session.execute_for(_BY_LABEL, wanted)
    stored_keys = keys_of(session, [row[1] for row in stored])
    for label, id_, type_, content in stored:
        description = wanted[label]
        old, new = {key for key in stored_keys.get(id_, ()) if key[0] != MATCH_KEY_PREFIX}, set(description.keys)
        if (type_, content, old) == (description.type, description.content, new):
            continue
        session.execute(_UPDATE, description=id_, type=description.type, content=description.content)
        session.execute_for(_DELETE_KEYS, old - new, description=id_)
        session.insert(keys, [(id_, key) for key in new - old])
        change.altered.add(id_)
        change.prepared.pop(id_, None)
        change.lost_keys |= old - new
        if type_ != description.type:
            change.retyped.add(id_)
    return {label: id_ for label, id_, _, _ in stored}


def _replace_occurrences(session: Session, record_ids: Collection[int], values: list[Any], change: Change) -> None:
    """Replace the records' occurrences, given as the values of one row after another."""
    stored = session.execute_for(_OCCURRENCES, record_ids)
    session.delete(occurrences.c.record, record_ids if stored else ())
    session.insert_values(occurrences, values)
    record_column, id_column, parts = values[::3], values[1::3], values[2::3]
    wanted = set(zip(record_column, id_column, strict=True)) if stored else set()
    recounted = (id_ for _, id_ in wanted ^ {row[:2] for row in stored}) if stored else id_column
    change.recounted.update(filter(change.added.start.__gt__, recounted))
    if dropped := [row for row in stored if row[:2] not in wanted]:
        now = dict(zip(zip(record_column, parts, strict=True), id_column, strict=True))
        change.successors += [(id_, now[record, part]) for record, id_, part in dropped if (record, part) in now]
    in_use = set(id_column) if dropped or change.orphaned else set()
    change.orphaned -= in_use
    change.orphaned |= session.distinct_for(_ORPHANS, {id_ for _, id_, _ in dropped} - in_use)


def relabel(session: Session, new_labels: Mapping[str, str]) -> set[int]:
    """Change the labels of those of the descriptions that exist, and return their ids."""
    rows = session.execute_for(_BY_LABEL, new_labels)
    for label, *_ in rows:
        session.execute(_RELABEL, old=label, new=new_labels[label])
    return {row[1] for row in rows}


def keys_of(session: Session, ids: Collection[int], without: tuple[str, ...] = ()) -> dict[int, set[str]]:
    """The keys of each description, `without` those that have one of some prefixes."""
    found: dict[int, set[str]] = {}
    for id_, key in session.execute_for(_select_keys(without), ids):
        found.setdefault(id_, set()).add(key)
    return found


@cache
def _select_keys(without: tuple[str, ...]) -> sa.ClauseElement:
    others = ((keys.c.key < prefix) | (keys.c.key >= prefix_end(prefix)) for prefix in without)
    return sa.select(keys.c.description, keys.c.key).where(in_list(keys.c.description), *others)


def remove(session: Session, ids: Collection[int]) -> None:
    session.delete(keys.c.description, ids)
    session.delete(descriptions.c.id, ids)


def all_orphans(session: Session) -> set[int]:
    """The descriptions that occur in no record."""
    return {id_ for (id_,) in session.execute(_ALL_ORPHANS)}


def delete_dangling_occurrences(session: Session) -> None:
    """Delete the occurrences whose record does not exist."""
    session.execute(sa.delete(occurrences).where(~sa.exists().where(records.c.id == occurrences.c.record)))
