"""Match keys: the keys that a description gets from a decision, a match or a gazetteer, rather than from its record.

A match key is deleted with its description. Each kind has its own prefix, which `kg.identity.keys` lists.
"""

from collections.abc import Collection, Sequence

import sqlalchemy as sa

from kg.store.descriptions.write import Change
from kg.store.dialects.compiler import in_list
from kg.store.index_keys import prefix_end
from kg.store.session import Session
from kg.store.tables import keys

MatchKey = tuple[int, str]
"""The id of a description, and a key."""

_KEYS = sa.select(keys.c.description, keys.c.key)
_IN_RANGE = _KEYS.where(keys.c.key >= sa.bindparam("start"), keys.c.key < sa.bindparam("stop"))
_OF_DESCRIPTIONS = _KEYS.where(in_list(keys.c.description))
_DELETE = keys.delete().where(keys.c.description == sa.bindparam("id"), keys.c.key == sa.bindparam("key"))


def with_prefix(session: Session, prefix: str) -> set[MatchKey]:
    return set(session.execute(_IN_RANGE, start=prefix, stop=prefix_end(prefix)))


def for_descriptions(session: Session, descriptions: Collection[int], prefix: str) -> set[MatchKey]:
    rows = session.execute_for(_OF_DESCRIPTIONS, descriptions)
    return {(id_, key) for id_, key in rows if key.startswith(prefix)}


def add(session: Session, new: Sequence[MatchKey]) -> None:
    """Add keys that merge nothing, and so need no reclustering."""
    session.insert(keys, new)


def replace(session: Session, change: Change, held: set[MatchKey], wanted: set[MatchKey]) -> None:
    """Replace the `held` keys with the `wanted` ones, and note in `change` which descriptions must be reclustered."""
    for id_, key in held - wanted:
        session.execute(_DELETE, id=id_, key=key)
        change.lost_keys.add(key)
    session.insert(keys, sorted(wanted - held))
    change.altered |= {id_ for id_, _ in held ^ wanted}
