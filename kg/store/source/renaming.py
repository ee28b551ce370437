"""Gives records new keys, and makes the decisions, matches and lookups that name them follow."""

from collections.abc import Callable, Mapping

import msgspec
import sqlalchemy as sa
from msgspec.structs import replace

from kg.store.descriptions.occurrences import separated_by_matching
from kg.store.session import Session
from kg.store.source import decisions, lookups
from kg.store.source.decisions import DecisionBody
from kg.store.source.record_keys import record_key
from kg.store.source.reserved_names import KEY_PREFIX
from kg.store.source.sources import Source
from kg.store.tables import decision_records, records, separated_occurrences
from kg.store.tables import decisions as decisions_table

_SET_KEY = (
    records.update()
    .where(records.c.source == sa.bindparam("of_source"), records.c.key == sa.bindparam("old"))
    .values(key=sa.bindparam("new"))
)
_SET_BODY = (
    decisions_table.update().where(decisions_table.c.id == sa.bindparam("decision")).values(body=sa.bindparam("body"))
)


def rename_records(session: Session, source: Source, new_keys: Mapping[str, str]) -> set[str]:
    """The records must be written again afterwards, so that their descriptions get the new keys.

    Returns the former names of the lookup records that were renamed with them.
    """
    for old, new in new_keys.items():
        session.execute(_SET_KEY, of_source=source.id, old=old, new=new)
    names = {record_key(source.name, old): record_key(source.name, new) for old, new in new_keys.items()}
    separated = {(names[record], part) for record, part in separated_by_matching(session, names)}
    session.delete(separated_occurrences.c.record, [*names, *names.values()])
    session.insert(separated_occurrences, sorted(separated))
    for decision in decisions.for_records(session, names):
        body = with_records_renamed(decision.body, lambda name: names.get(name, name))
        session.execute(_SET_BODY, decision=decision.id, body=msgspec.json.encode(body))
        session.delete(decision_records.c.decision, [decision.id])
        session.insert(decision_records, [(record, decision.id) for record in sorted(decisions.records_named(body))])
    renamed = set()
    for service in lookups.enrichment_sources(session) if names else ():
        stored = lookups.read(session, service, [*names, *names.values()])
        for old in (name for name in names if name in stored and names[name] not in stored):
            old_key, new_key = KEY_PREFIX + old, KEY_PREFIX + names[old]
            session.execute(_SET_KEY, of_source=service.id, old=old_key, new=new_key)
            renamed.add(record_key(service.name, old_key))
    return renamed


def with_records_renamed(body: DecisionBody, rename: Callable[[str], str]) -> DecisionBody:
    sides = tuple(tuple(each._replace(record=rename(each.record)) for each in side) for side in body.sides)
    # The summary of a split begins with the name of its record.
    return replace(body, sides=sides, summary=body.summary.replace(body.sides[0][0].record, sides[0][0].record))
