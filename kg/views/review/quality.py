"""How well the properties of a type are filled, and what is nameless or unlinked.

Each figure is the count of a query, and leads to that query's results, so the two always agree.
"""

from dataclasses import dataclass, field

from kg.i18n import N_
from kg.query.snapshot import SessionResults
from kg.views.selection import DOCUMENTS
from kg.views.snapshot import CatalogueSnapshot

CountCache = dict[str, tuple[int, int | None]]
"""For each query, the number of commits when it was counted, and its count. That is None if the time ran out."""

_SINGLE_DOCUMENTS = f"{DOCUMENTS} and not type = Collection"
_UNUSED = "not ^creator and not ^contributor and not ^subject and not ^publisher"
_NAMELESS = {
    N_("Documents without a title"): f"{DOCUMENTS} and not name",
    N_("Works without a title"): "type = Work and not name",
    N_("People without a name"): "type = Person and not name",
    N_("Organizations without a name"): "type = Organization and not name",
    N_("Places without a name"): "type = Location and not name",
}
_UNLINKED = {
    N_("Documents with no creator or contributor"): f"{_SINGLE_DOCUMENTS} and not creator and not contributor",
    N_("Documents with no subject or keyword"): f"{_SINGLE_DOCUMENTS} and not subject and not keyword",
    N_("Journal papers in no journal"): 'class = "journal paper" and not part-of',
    N_("Copies of no document"): "type = Item and not copy-of and not manifestation-of",
    N_("People with no identifier, such as an ORCID"): "type = Person and not identifier",
    N_("People in no document"): f"type = Person and {_UNUSED}",
    N_("Organizations with no identifier, such as a ROR id"): "type = Organization and not identifier",
    N_("Places that are in no gazetteer"): "type = Location and not identifier and not latitude",
}
_EXPECTED = {
    "Collection": ("title", "issn", "publisher"),
    "Product": ("title", "creator", "start", "publisher", "subject", "language", "description", "identifier"),
    "Work": ("title", "creator", "subject", "language"),
    "Person": ("name", "date-of-birth", "affiliation", "orcid"),
    "Organization": ("name", "seat", "ror"),
    "Location": ("name", "part-of", "latitude"),
}
"""The properties that are listed first, and even if nothing has them."""


@dataclass(frozen=True)
class QualityPage:
    everything: str
    """The query for all entities of the type."""
    expected: tuple[str, ...]
    properties: dict[str, tuple[str, str]]
    """For each property, the queries for the entities that have it and for those that lack it."""
    nameless: dict[str, str]
    unlinked: dict[str, str]
    counts: dict[str, int] = field(default_factory=dict)
    """By query. One that is missing could not be counted in time."""

    @property
    def listed(self) -> list[str]:
        """The expected properties, and then the others that something has, the best filled first."""
        counts = {name: self.counts.get(having, -1) for name, (having, _) in self.properties.items()}
        others = (name for name, count in counts.items() if count and name not in self.expected)
        return [*self.expected, *sorted(others, key=lambda name: -counts[name])]

    @property
    def queries(self) -> list[str]:
        having = (query for query, _ in self.properties.values())
        return [self.everything, *self.nameless.values(), *self.unlinked.values(), *having]


def plan_quality_page(snapshot: CatalogueSnapshot, type_name: str) -> QualityPage:
    model, expected = snapshot.model, _EXPECTED[type_name]
    # Journals have no authors, so they would make the documents look incomplete.
    everything = _SINGLE_DOCUMENTS if type_name == "Product" else f"type = {type_name}"
    # A title is a name, and a date of birth a start, so these would repeat other lines.
    repeated = {"name", "title", "date-of-publication", *model.types[type_name].overrides}
    names = {name for each in model.subtypes(type_name) - {"Item"} for name in model.types[each].properties}
    in_use = (name for name in names - repeated if snapshot.count_values([name]) is not None)
    listed = dict.fromkeys([*expected, *sorted(in_use)])
    properties = {name: (f"{everything} and {name}", f"{everything} and not {name}") for name in listed}
    return QualityPage(everything, expected, properties, _NAMELESS, _UNLINKED)


def count_missing(snapshot: CatalogueSnapshot, page: QualityPage, cache: CountCache) -> None:
    """Fill the page's counts. Those that are done stay there if the snapshot's time runs out."""
    commits = snapshot.session.commit_count
    known = {query: count for query, (at, count) in list(cache.items()) if at == commits}
    page.counts.update((query, count) for query, count in known.items() if count is not None)
    # One that ran out of time before goes last, so that it cannot keep the others from ever being counted.
    for query in sorted((each for each in page.queries if each not in page.counts), key=known.__contains__):
        cache[query] = commits, None
        page.counts[query] = SessionResults(snapshot.session, query, None).count()
        cache[query] = commits, page.counts[query]
