"""The search page: the results of keywords, of a question or of a query, and the query builder."""

from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Request, Response

from kg.errors import QueryError, QueryTimeoutError
from kg.i18n import N_, _
from kg.views.browse.home import read_examples
from kg.views.filters import describe_filter
from kg.views.search.empty_results import explain_no_hits
from kg.views.search.facets import YEAR, FacetCounts, read_facets, year_histogram
from kg.views.search.hits import read_hit_page
from kg.views.search.map import LAYERS, map_layers, read_land, read_map
from kg.views.selection import DOCUMENTS
from kg.web.builder.render import form_from_text, render_form
from kg.web.dependencies import get_site, read_catalogue
from kg.web.http.errors import describe_error
from kg.web.rendering.map_layout import Extent, draw_land, lay_out_map
from kg.web.rendering.templating import render_page
from kg.web.search_params import SearchParams, SearchParamsDep

router = APIRouter()
Degrees = Annotated[int, Query(ge=-360, le=360)]
_LISTINGS = {
    DOCUMENTS: N_("Documents"),
    "type = Work": N_("Works"),
    "type = Item": N_("Copies"),
    "type = Person": N_("People"),
    "type = Organization": N_("Organizations"),
    "type = Location": N_("Places"),
    "type = Event": N_("Events"),
    "type = Entity": N_("Results"),
}
"""The queries that other pages link to with filters. A reader who follows such a link need not see the builder."""


@router.get("/search")
def search_page(request: Request, params: SearchParamsDep) -> Response:
    status, context, query = _run_search(request, params)
    with read_catalogue(request) as snapshot:
        builder = None if query is None else render_form(snapshot, form_from_text(snapshot, query))
    return render_page("search/page.html", status, builder=builder, query=query, **context)


@router.get("/search/results")
def live_results(request: Request, params: SearchParamsDep) -> Response:
    """The part of the page below the builder. A half-typed query is not a failure, so the status is always 200."""
    return render_page("search/results.html", 200, **_run_search(request, params)[1])


@router.get("/search/land.svg")
def land(request: Request, south: Degrees, north: Degrees, west: Degrees, east: Degrees) -> Response:
    """The background of a map."""
    if south >= north or west >= east:
        raise HTTPException(400, _("South must be less than north, and west less than east"))
    with read_catalogue(request) as snapshot:
        points = read_land(snapshot, south, north, west, east)
    image = draw_land(Extent(south, north, west, east), points)
    return Response(image, headers={"Cache-Control": "max-age=3600"}, media_type="image/svg+xml")


def _run_search(request: Request, params: SearchParams) -> tuple[int, dict[str, object], str | None]:
    """The HTTP status, the template's context, and the query text for the builder. Keywords have none."""
    with read_catalogue(request) as snapshot:
        examples = get_site(request).config.examples or read_examples(snapshot)
        is_plain = params.text and (params.verbatim or snapshot.is_keywords(params.text))
        context: dict[str, object] = {
            "model": snapshot.model,
            "params": params,
            "keywords": params.text if is_plain else "",
            "examples": examples,
            "title": next((each.question for each in examples if each.query.strip() == params.text), ""),
            "listing": _LISTINGS.get(params.text) if params.filters or params.text == DOCUMENTS else None,
            "map_layers": {},
            "map": None,
            "filters": [(text, describe_filter(snapshot, text)) for text in params.filters],
            **dict.fromkeys(("question", "alternative", "corrected", "answer", "diagnosis", "problem")),
            "facets": [],
            "histogram": [],
        }
    query = None if is_plain else params.text
    if not params.text:
        return 200, context, query
    try:
        with read_catalogue(request) as snapshot:
            search = snapshot.search(params)
            context |= {"question": search.question, "alternative": search.alternative, "corrected": search.corrected}
            if search.question or search.is_keywords:
                context["keywords"], query = params.text, search.question.query if search.question else None
            context["answer"] = hits = read_hit_page(search, params.page)
            if hits.total:
                context["map_layers"] = layers = {name: LAYERS[name][0] for name in map_layers(search)}
                if params.map in layers:
                    places = read_map(search, params.map)
                    context |= {"map": places, "map_layout": lay_out_map(places)}
                counts = FacetCounts(search, hits.total)
                context |= {"histogram": year_histogram(counts.buckets(YEAR)), "facets": [*read_facets(counts)]}
            else:
                context["diagnosis"] = explain_no_hits(search)
    except (QueryError, QueryTimeoutError) as error:
        status, context["problem"] = describe_error(error)
        # Hits that were found in time are shown, even if their facets were not.
        return status if context["answer"] is None else 200, context, query
    return 200, context, query
