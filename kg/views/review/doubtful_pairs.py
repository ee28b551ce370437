"""The whole queue of doubtful pairs, for `Graph.doubtful_pairs`."""

from dataclasses import dataclass

from kg.query.rows import Row, fetch_rows
from kg.store.database import Database
from kg.store.descriptions import review_queue


@dataclass(frozen=True, slots=True)
class DoubtfulPair:
    """Two entities that may be the same. Decide with `Graph.merge(*pair.entities)` or `Graph.distinct`."""

    type: str
    score: float
    """From 0 to 1. It ranks the pairs, and is not a probability."""
    entities: tuple[Row, Row]
    reasons: tuple[str, ...]


def list_doubtful_pairs(database: Database) -> list[DoubtfulPair]:
    with database.reading() as session:
        pairs = sorted(review_queue.queued_pairs(session, None), key=lambda pair: -pair.score)
        ids = list({id_ for pair in pairs for id_ in (pair.one, pair.other)})
        rows = {row.id: row for row in fetch_rows(database, session, ids)}
    return [DoubtfulPair(pair.type, pair.score, (rows[pair.one], rows[pair.other]), pair.reasons) for pair in pairs]
