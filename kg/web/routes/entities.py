"""An entity's page, and the pages that list what links to it."""

from contextlib import suppress
from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from kg.errors import QueryTimeoutError
from kg.i18n import language
from kg.model.model import Model
from kg.views.entities.page import read_backlink_page, read_entity_page
from kg.views.entities.summary import EntitySummary
from kg.views.metadata.page_metadata import read_metadata
from kg.views.overviews.overview import Overview, read_overview
from kg.views.search.facets import equality_query
from kg.views.selection import all_documents
from kg.views.snapshot import CatalogueSnapshot
from kg.web.dependencies import read_catalogue
from kg.web.entity_ids import ID_LENGTH, ID_SEGMENT
from kg.web.http.negotiation import representations
from kg.web.rendering.entity_diagram import narrow_layout, wide_layout
from kg.web.rendering.map_layout import lay_out_map
from kg.web.rendering.templating import render_page

router = APIRouter(prefix="/entities")
_TEMPLATES = {"Product": "document", "Work": "work", "Agent": "agent", "Location": "place", "Thing": "page"}


def render_entity_page(snapshot: CatalogueSnapshot, entity: EntitySummary, base: str) -> Response:
    """The route is in `linked_data`, since HTML is only one of the representations at an entity's URL."""
    model, page = snapshot.model, read_entity_page(snapshot, entity)
    metadata = read_metadata(snapshot, entity.id, base)
    try:
        overview, is_late = read_overview(snapshot, entity, page.current), False
    except QueryTimeoutError:
        overview, is_late = Overview(), True
    listed = {
        name for section in overview.sections for each in section.replaces for name in model.specialisations(each)
    }
    backlinks = [group for group in page.backlinks if group.property not in listed]
    template = next(name for type_, name in _TEMPLATES.items() if entity.type in model.subtypes(type_))
    neighbours, documents = page.neighbours, all_documents(snapshot)
    return render_page(
        f"entity/{template}.html",
        200,
        model=model,
        entity=entity,
        metadata=metadata,
        overview=overview,
        is_late=is_late,
        long_date=_long_date,
        is_bare=is_late or not (overview.sections or overview.original or overview.citations or overview.author_works),
        map_layout=lay_out_map(overview.map) if overview.map else None,
        all_documents=documents,
        with_keyword=lambda text: documents.where(equality_query("keyword", text)),
        diagrams={"wide": wide_layout(neighbours), "narrow": narrow_layout(neighbours)} if neighbours else {},
        alternates=[each for each in representations(model, entity.type) if each.extension],
        **vars(page) | {"backlinks": backlinks},
    )


@router.get(f"/{ID_SEGMENT}/links/{{name}}")
def backlinks(
    request: Request, id: int, name: str, after: Annotated[int, Query(ge=0, lt=2**63), ID_LENGTH] = 0
) -> Response:
    with read_catalogue(request) as snapshot:
        entity = snapshot.entity(id)
        group, next_after = read_backlink_page(snapshot, entity.id, name, after)
    return render_page(
        "entity/backlinks.html",
        model=snapshot.model,
        entity=entity,
        name=name,
        group=group,
        after=after,
        next=next_after,
        query=_value_query(snapshot.model, name, entity.id),
    )


def _long_date(text: str) -> str:
    """A full date in words. Any other stays as the record has it."""
    from babel import UnknownLocaleError
    from babel.dates import format_date

    with suppress(ValueError, UnknownLocaleError):
        return format_date(date.fromisoformat(text), "long", language().replace("-", "_"))
    return text


def _value_query(model: Model, name: str, value: int | str) -> str:
    """The query for everything that has the value. A Work is left out if its editions inherit the value from it."""
    once = " and (type = Product or not ^manifestation-of)" if model.properties[name].inherited else ""
    return equality_query(name, value) + once
