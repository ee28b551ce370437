"""The facets of a search: frequent values with their counts, and a histogram of years."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from kg.errors import BadValueError
from kg.i18n import N_, _
from kg.model.values.dates import parse_date
from kg.query.results import Bucket
from kg.query.syntax import ast
from kg.query.syntax.to_text import to_text
from kg.search.results import SearchResults
from kg.store.reads.views.group_counts import GroupCounts
from kg.views.entities.summary import format_year, year_in_query
from kg.views.localized_names import localized_names

YEAR = "start"
FACET_TITLES = {
    "class": N_("Kind"),
    "creator": N_("Author or creator"),
    "subject": N_("Subject"),
    "keyword": N_("Keyword"),
    "language": N_("Language"),
    "part-of": N_("Part of"),
    "publisher": N_("Publisher"),
}
_MAX_VALUES = 20
_MAX_BARS = 24
_BAR_WIDTHS = [step * 10**power for power in range(12) for step in (1, 2, 5)]


@dataclass(frozen=True, slots=True)
class FacetValue:
    label: str
    count: int
    condition: str
    """The query text that filters the results by this value."""


@dataclass(frozen=True, slots=True)
class SearchFacet:
    title: str
    values: list[FacetValue]


class FacetCounts:
    """Counts hits, so that a value leads to as many as it shows. A Work counts once, however many editions match."""

    def __init__(self, search: SearchResults, total: int) -> None:
        self._search, self._groups, self.total = search, None, total
        self.session = search.session
        if search.is_keywords:
            hits = search.full_hits or search.partial_hits
            self._groups, self.total = GroupCounts(search.session, [hit.matches for hit in hits]), len(hits)

    def buckets(self, path: str) -> list[Bucket]:
        """For years, a bucket with an `id` holds the editions of one Work, which may be in other years too."""
        if not self._search.allows(path) or (self.total < 2 and not self._groups):
            return []
        if self._groups is None:
            return self._search.results.facet(path, None if path == YEAR else _MAX_VALUES)
        if path == YEAR:
            return [Bucket(text if year is None else year, *rest) for year, text, *rest in self._groups.years(path)]
        return [Bucket(*row) for row in self._groups.values(path, _MAX_VALUES)]


def read_facets(counts: FacetCounts) -> Iterator[SearchFacet]:
    """A value is offered only if it has a name, and if choosing it would exclude some of the results."""
    for path, title in FACET_TITLES.items():
        buckets = [bucket for bucket in counts.buckets(path) if bucket.count < counts.total and bucket.value]
        names = localized_names(counts.session, [bucket.id for bucket in buckets if bucket.id])
        if buckets:
            yield SearchFacet(_(title), [_facet_value(path, bucket, names) for bucket in buckets])


def year_histogram(buckets: Sequence[Bucket]) -> list[FacetValue]:
    """Bars of equal width, including empty ones. A date that covers several years counts only if one bar holds it."""
    years = {bucket.value for bucket in buckets if isinstance(bucket.value, int)}
    if len(years) < 2:
        return []
    width = next(width for width in _BAR_WIDTHS if max(years) // width - min(years) // width < _MAX_BARS)
    counts: Counter[int] = Counter()
    works: defaultdict[int, set[int]] = defaultdict(set)
    low, high = min(years), max(years)
    for first, last, bucket in _periods(buckets):
        if low <= first and last <= high and (bar := first // width) == last // width:
            if bucket.id is None:
                counts[bar] += bucket.count
            else:
                works[bar].add(bucket.id)
    counts.update({bar: len(ids) for bar, ids in works.items()})
    return [
        _bar(max(bar * width, low), min(bar * width + width - 1, high), counts[bar])
        for bar in range(min(counts), max(counts) + 1)
    ]


def equality_query(path: str, value: int | str) -> str:
    """The query text that finds what has exactly this entity, or this text, at the path."""
    operand = ast.EntityId(value, exactly=True) if isinstance(value, int) else ast.Literal(value)
    return to_text(ast.Compare(ast.Path((ast.Step(path),)), "=", operand))


def _facet_value(path: str, bucket: Bucket, names: Mapping[int, str]) -> FacetValue:
    label = names.get(bucket.id or 0) or str(bucket.value)
    return FacetValue(label, bucket.count, equality_query(path, bucket.id or label))


def _periods(buckets: Iterable[Bucket]) -> Iterator[tuple[int, int, Bucket]]:
    """Each bucket with its first and its last year."""
    for bucket in buckets:
        if isinstance(bucket.value, int):
            yield bucket.value, bucket.value, bucket
        elif isinstance(bucket.value, str):
            with suppress(BadValueError):
                date = parse_date(bucket.value)
                yield date.earliest // 10000, date.latest // 10000, bucket


def _bar(first: int, last: int, count: int) -> FacetValue:
    low, high = year_in_query(first), year_in_query(last)
    if first == last:
        return FacetValue(format_year(first), count, equality_query(YEAR, low))
    between = ast.Between(ast.Path((ast.Step(YEAR),)), ast.Literal(low), ast.Literal(high))
    return FacetValue(f"{format_year(first)}–{format_year(last)}", count, to_text(between))
