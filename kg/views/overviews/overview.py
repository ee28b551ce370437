"""Gathers what an entity's page shows above its fields."""

from dataclasses import dataclass, field

from markupsafe import Markup

from kg.query.sql.projection import EntityHeader, read_headers
from kg.store.session import Session
from kg.views import filters
from kg.views.entities.detail import CurrentValues
from kg.views.entities.summary import EntitySummary, linked_ids
from kg.views.overviews import works
from kg.views.overviews.citation import format_citations
from kg.views.overviews.milestones import Milestone, read_milestones
from kg.views.overviews.related import RelatedDocument, read_related
from kg.views.overviews.sections import Section, Statistics, read_sections, read_statistics
from kg.views.search.facets import FacetValue
from kg.views.search.map import ResultMap, read_map
from kg.views.selection import DOCUMENTS, Selection
from kg.views.snapshot import CatalogueSnapshot

_COPIES_LISTED = 8


@dataclass(frozen=True, slots=True)
class Copy:
    id: int
    holders: list[EntityHeader]
    shelfmarks: list[str]


@dataclass
class Overview:
    """Each type fills in only its own parts."""

    sections: list[Section] = field(default_factory=list)
    statistics: Statistics | None = None
    author_works: works.WorkList | None = None
    milestones: list[Milestone] = field(default_factory=list)
    map: ResultMap | None = None
    original: works.Original | None = None
    editions: Selection | None = None
    editions_by_language: list[works.EditionList] = field(default_factory=list)
    edition_years: list[FacetValue] = field(default_factory=list)
    other_editions: works.EditionList | None = None
    all_copies: Selection | None = None
    copies: list[Copy] = field(default_factory=list)
    cited: int | None = None
    citations: dict[str, Markup] = field(default_factory=dict)
    related: list[RelatedDocument] = field(default_factory=list)


def read_overview(snapshot: CatalogueSnapshot, entity: EntitySummary, values: CurrentValues) -> Overview:
    session, subtypes = snapshot.session, snapshot.model.subtypes
    is_work = entity.type in subtypes("Work")
    own_works = works.read_works(session, entity.id) if entity.type in subtypes("Agent") else None
    overview = Overview(read_sections(session, entity, is_first=not (is_work or own_works)), author_works=own_works)
    documents = [each for each in overview.sections if each.selection.query == DOCUMENTS]
    if is_work:
        overview.original = works.read_original(session, entity)
        overview.editions = works.editions_of(session, entity.id)
        if overview.editions.count:
            languages = [value.id for value in values["language"]]
            overview.editions_by_language = works.read_editions_by_language(overview.editions, languages)
            overview.edition_years = overview.editions.years()
        return overview
    largest = max(documents, key=lambda section: section.selection.count, default=None)
    if largest and largest.selection.count > 1:
        # A person's own documents say more of them than others do, but a publisher is not known by its few reports.
        is_organization = entity.type in subtypes("Organization")
        chosen = documents[0] if documents[0].selection.count > 1 and not is_organization else largest
        overview.statistics = read_statistics(entity, chosen)
    if entity.type in subtypes("Product"):
        _add_document(overview, session, entity, values)
    elif entity.type in subtypes("Person"):
        overview.milestones = read_milestones(session, entity.id, own_works)
    elif entity.type in subtypes("Location"):
        overview.map = read_map(Selection(session, (filters.ABOUT_PLACE.format(entity.id),)).search(), "subject")
    return overview


def _add_document(overview: Overview, session: Session, entity: EntitySummary, values: CurrentValues) -> None:
    # A copy is often named by its shelf mark, and it is the edition that a reader cites.
    overview.cited = next((each.id for each in values["copy-of"] if each.id), entity.id)
    overview.citations = format_citations(session, overview.cited)
    if entity.type in session.metadata.model.subtypes("Item"):
        return
    overview.all_copies = Selection(session, (filters.COPY_OF.format(entity.id),), "type = Item")
    if overview.all_copies.count:
        rows = overview.all_copies.results.page(_COPIES_LISTED).rows
        holders = linked_ids(session, [row.id for row in rows], "held-by")
        headers = read_headers(session, {id_ for ids in holders.values() for id_ in ids})
        overview.copies = [
            Copy(row.id, [headers[id_] for id_ in holders.get(row.id, ())], row["shelfmark"]) for row in rows
        ]
    overview.original = works.read_original(session, entity)
    overview.other_editions = works.read_other_editions(overview.original, entity.id)
    overview.related = read_related(session, entity, overview.original.entity.id, values)
