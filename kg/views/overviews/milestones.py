"""The dated events of a person's life, as far as the catalogue knows them."""

from dataclasses import dataclass

from kg.i18n import N_
from kg.model.records.facts import OPEN_START
from kg.store.reads.views.entities import earliest_starts, first_dates
from kg.store.session import Session
from kg.views import filters
from kg.views.entities.summary import EntitySummary, format_year
from kg.views.overviews.works import WorkList
from kg.views.selection import Selection


@dataclass(frozen=True, slots=True)
class Milestone:
    year: str
    event: str
    """Empty for the creation of a Work."""
    entity: EntitySummary | None


def read_milestones(session: Session, person: int, works: WorkList | None) -> list[Milestone]:
    """The birth, the death, the listed Works that have a date, and the earliest and latest documents, in order."""
    documents = Selection(session, (filters.CREATED_BY.format(person),))
    dated = [("", work.entity) for work in works.works] if works else []
    if documents.count > 1:
        dated += [(N_("Earliest in this catalogue"), each) for each in documents.first(1, "start")]
        dated += [(N_("Latest in this catalogue"), each) for each in documents.first(1, "-start")]
    starts = earliest_starts(session, [entity.id for _, entity in dated])
    events: list[tuple[int, str, EntitySummary | None]] = [
        (starts[entity.id] // 10000, event, entity)
        for event, entity in dated
        if starts.get(entity.id, OPEN_START) != OPEN_START
    ]
    for dates, event in zip(first_dates(session, [person]), (N_("Born"), N_("Died")), strict=True):
        events += [(year, event, None) for year, _ in dates.values() if year is not None]
    events.sort(key=lambda event: event[0])
    return [Milestone(format_year(year), event, entity) for year, event, entity in events]
