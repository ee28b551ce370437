"""The subjects, people, places and years that the catalogue's documents have most often."""

from dataclasses import dataclass, replace

from kg.model.values.text import words
from kg.views import filters
from kg.views.entities.summary import format_year, year_in_query
from kg.views.search.facets import equality_query
from kg.views.selection import CountedValue, Selection

ROLES = {"creator": filters.CREATED_BY, "contributor": filters.CONTRIBUTED_BY}
_MAX_WORDS = 8


@dataclass(frozen=True, slots=True)
class Decade:
    first: int
    years: dict[int, CountedValue]


def top_subjects(documents: Selection, limit: int) -> list[CountedValue]:
    """Concepts, each counted with those under it as on its own page."""
    found = documents.values("subject[type = Concept]", limit, filters.ABOUT)
    return sorted((replace(each, count=each.selection.count) for each in found), key=lambda each: -each.count)


def top_people(documents: Selection, limit: int, name: str = "", role: str = "creator") -> list[CountedValue]:
    """The people who have the role in most documents. Each word of `name` must begin a word of their name."""
    prefixes = " ".join(f"{word}*" for word in words(name)[:_MAX_WORDS])
    named = f' and name ~ "{prefixes}"' if prefixes else ""
    return documents.values(f"{role}[type = Person{named}]", limit, ROLES[role])


def read_decades(documents: Selection) -> list[Decade]:
    """The years that have documents, the latest decade first."""
    decades: dict[int, dict[int, CountedValue]] = {}
    for bucket in documents.results.facet("start"):
        if isinstance(year := bucket.value, int):
            # A year before 1000 is read as a date only if it is written with four digits.
            selection = documents.where(equality_query("start", year_in_query(year)))
            counted = CountedValue(None, format_year(year), bucket.count, selection)
            decades.setdefault(year // 10 * 10, {})[year] = counted
    return [Decade(first, decades[first]) for first in sorted(decades, reverse=True)]
