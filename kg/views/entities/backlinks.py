"""The entities that link to an entity. Links that they only inherit are left out."""

from collections.abc import Sequence

from kg.store.reads.views.backlinks import count_by_property, first_subjects
from kg.store.session import Session

MAX_COUNT = 10_000
"""Pages stop counting beyond this, and show "10,000+"."""


def backlink_counts(session: Session, id_: int, max_count: int | None = None) -> dict[str, int]:
    """How many entities link here by each property, the largest count first. Counting stops at `max_count`."""
    counts = sorted(count_by_property(session, id_, max_count), key=lambda row: (-row[1], row[0]))
    return {session.metadata.property_names[property_]: count for property_, count in counts if count}


def backlink_ids(
    session: Session, id_: int, properties: Sequence[str], limit: int, after: int = 0
) -> dict[str, list[int]]:
    """For each property, up to `limit` entities that link here, in order of id and starting after the id `after`."""
    metadata = session.metadata
    used = [property_ for name in properties if (property_ := metadata.property_ids[name]) in metadata.used]
    found: dict[str, list[int]] = {}
    for property_, subject in first_subjects(session, id_, used, limit, after):
        found.setdefault(metadata.property_names[property_], []).append(subject)
    return found
