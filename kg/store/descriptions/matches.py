"""Stores the evidence for each match that `resolve` has made."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

import msgspec
import sqlalchemy as sa

from kg.store.dialects.compiler import cross_join, in_list, unindexed
from kg.store.session import Session
from kg.store.tables import descriptions, matches, review_queue


@dataclass(frozen=True, slots=True)
class Match:
    """The evidence that two records describe the same entity."""

    one: str
    other: str
    """`one` and `other` are records, written as `source:key`."""
    score: float
    """From 0 to 1."""
    reasons: tuple[str, ...]
    """The strongest reason comes first. Reasons against the match come last, and begin with "but"."""
    is_candidate: bool = False
    """`enrich` found it, and not `resolve`."""


DescriptionMatch = tuple[int, int, Match]
"""The ids of two descriptions, and the evidence that they are of the same entity."""

encode_match = msgspec.msgpack.Encoder().encode
decode_match = msgspec.msgpack.Decoder(Match).decode

_one, _other = descriptions.alias("a"), descriptions.alias("b")
_MATCHES_OF_ENTITY = (
    sa.select(matches.c.grounds)
    .select_from(cross_join(_one, matches, _other))
    .where(
        _one.c.entity == sa.bindparam("entity"),
        matches.c.one == _one.c.id,
        _other.c.id == matches.c.other,
        unindexed(_other.c.entity) == sa.bindparam("entity"),
    )
)
_MATCHES = matches.select().where(in_list(matches.c.one))


def reasons_for(session: Session, entity: int) -> list[Match]:
    """The matches that hold the entity together, the weakest first. Merges made while loading are not included."""
    rows = session.execute(_MATCHES_OF_ENTITY, entity=entity)
    return sorted((decode_match(raw) for (raw,) in rows), key=lambda match: (match.score, match.one, match.other))


def set_matches(session: Session, ids: Collection[int], found: Sequence[DescriptionMatch]) -> None:
    """Replace the stored matches of these descriptions. If two descriptions have several matches, the first is kept."""
    wanted = {(one, other): encode_match(match) for one, other, match in reversed(found)}
    held = {(one, other): bytes(raw) for one, other, raw in session.execute_for(_MATCHES, ids)}
    changed = {pair[0] for pair, _ in held.items() ^ wanted.items()}
    session.delete(matches.c.one, changed if held else ())
    session.insert(matches, sorted((*pair, raw) for pair, raw in wanted.items() if pair[0] in changed))


def delete_dangling_matches(session: Session) -> None:
    session.execute(matches.delete().where(~sa.exists().where(descriptions.c.id == matches.c.one)))


def rename_records(session: Session, rename: Callable[[str], str]) -> None:
    """Change the names of the records in the stored evidence."""
    for table in (matches, review_queue):
        rows = [(*ends, decode_match(raw)) for *ends, raw in session.execute(table.select())]
        session.execute(table.delete())
        session.insert(
            table, [(*ends, encode_match(replace(m, one=rename(m.one), other=rename(m.other)))) for *ends, m in rows]
        )
