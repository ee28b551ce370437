"""A search that a page counts, samples and links to."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property

from kg.query.snapshot import SessionResults
from kg.search.results import SearchRequest, SearchResults
from kg.store.session import Session
from kg.views.entities.summary import EntitySummary, summarize
from kg.views.filters import WITHOUT_COPIES
from kg.views.localized_names import localized_names
from kg.views.search.facets import YEAR, FacetValue, equality_query, year_histogram
from kg.views.snapshot import CatalogueSnapshot

DOCUMENTS = f"type = Product and {WITHOUT_COPIES}"
_MIN_CHARTED = 5


@dataclass(frozen=True, slots=True)
class CountedValue:
    id: int | None
    """None for a text, such as a keyword."""
    label: str
    count: int
    selection: "Selection"
    """The search that finds what was counted."""


@dataclass(frozen=True)
class Selection:
    """A page shows the count beside a link to the same query and filters, so the two cannot disagree."""

    session: Session = field(repr=False)
    filters: tuple[str, ...] = ()
    query: str = DOCUMENTS

    def where(self, *conditions: str) -> "Selection":
        return replace(self, filters=(*self.filters, *conditions))

    @cached_property
    def results(self) -> SessionResults:
        return SessionResults(self.session, self._text, None)

    def among(self, ids: Collection[int]) -> list[int]:
        """Those of the entities that are selected."""
        return SessionResults(self.session, self._text, ids).ids() if ids else []

    def search(self) -> SearchResults:
        return SearchResults(self.session, SearchRequest(self.query, self.filters))

    @cached_property
    def count(self) -> int:
        return self.results.count()

    def first_ids(self, limit: int, sort: str | None = None) -> list[int]:
        return [row.id for row in (self.results.sorted_by(sort) if sort else self.results).page(limit).rows]

    def first(self, limit: int, sort: str | None = None) -> list[EntitySummary]:
        return summarize(self.session, self.first_ids(limit, sort))

    def values(self, path: str, limit: int, condition: str = "") -> list[CountedValue]:
        """The most frequent values that have a name. `condition` selects by one, with `{0}` in the place of its id."""
        found, buckets = [], self.results.facet(path, limit)
        names = localized_names(self.session, [bucket.id for bucket in buckets if bucket.id])
        for bucket in buckets:
            if bucket.value:
                label = names.get(bucket.id or 0) or str(bucket.value)
                chosen = condition.format(bucket.id) if condition else equality_query(path, bucket.id or label)
                found.append(CountedValue(bucket.id, label, bucket.count, self.where(chosen)))
        return found

    def years(self) -> list[FacetValue]:
        is_charted = self.count >= _MIN_CHARTED and self.results.allows(YEAR)
        return year_histogram(self.results.facet(YEAR)) if is_charted else []

    @property
    def _text(self) -> str:
        return " and ".join(f"({each})" for each in (self.query, *self.filters))


def all_documents(snapshot: CatalogueSnapshot) -> Selection:
    return Selection(snapshot.session)
