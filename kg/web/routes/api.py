"""The JSON API. The docstrings of its routes are their documentation in OpenAPI."""

from typing import Annotated, Any

import msgspec
from fastapi import APIRouter, Path, Query, Request, Response

from kg.errors import QueryError, nearest
from kg.model.model import Model, Property
from kg.views.api import entity_document, hits_document, query_document
from kg.views.entities.summary import EntitySummary
from kg.views.labels import term_label
from kg.views.model_summary import summarize_schema
from kg.views.search.suggestions import suggest
from kg.web import api_schemas
from kg.web.builder.menus import target_types
from kg.web.dependencies import read_catalogue
from kg.web.entity_ids import ID_LENGTH
from kg.web.http.errors import Problem

MAX_RESULTS = 1000

router = APIRouter(
    prefix="/api",
    responses={
        "4XX": {"model": Problem, "description": "400 for a bad query or parameter, 404 for an unknown id."},
        "5XX": {"model": Problem, "description": "503 when the database is out of reach, 504 at the time limit."},
    },
)


@router.get("/search", response_model=api_schemas.Hits, operation_id="search", summary="Search")
def search(
    request: Request,
    q: Annotated[str, Query(description="Words, a citation, a question or query text.", examples=["Mark Twain"])],
    limit: Annotated[int, Query(ge=0, description=f"Hits on the page; at most {MAX_RESULTS} are given.")] = 20,
    cursor: Annotated[str, Query(description="The `next` of the page before.")] = "",
    verbatim: Annotated[bool, Query(description="Search for the words exactly as they were typed.")] = False,
) -> dict[str, Any]:
    """What the search box finds, the best first, and how the text was read."""
    with read_catalogue(request) as snapshot:
        return hits_document(snapshot, q, verbatim=verbatim, limit=min(limit, MAX_RESULTS), cursor=cursor)


@router.get("/query", response_model=api_schemas.Answer, operation_id="query", summary="Ask a question")
def query(
    request: Request,
    q: Annotated[str, Query(description="Query text.", examples=["type = Product"])],
    select: Annotated[list[str], Query(description="Paths to add to each result, as `a,b`.")] = [],  # noqa: B006
    facet: Annotated[list[str], Query(description="Paths to count the results by, as `a,b`.")] = [],  # noqa: B006
    limit: Annotated[int, Query(ge=0, description=f"Results on the page; at most {MAX_RESULTS} are given.")] = 20,
    cursor: Annotated[str, Query(description="The `next` of the page before.")] = "",
    sort: Annotated[str, Query(description="A path; a `-` before it reverses the order.")] = "",
) -> Response:
    """A page of results, with their exact total and facet counts, all from one snapshot of the catalogue."""
    with read_catalogue(request) as snapshot:
        answer = query_document(
            snapshot, q, select=select, facets=facet, sort=sort, limit=min(limit, MAX_RESULTS), cursor=cursor
        )
    # The response model is bypassed, because it would reject a selected path that is called `name` or `type`.
    return Response(msgspec.json.encode(answer), media_type="application/json")


@router.get("/entities/{id}", response_model=api_schemas.Entity, operation_id="entity", summary="Read an entity")
def entity(
    request: Request, id: Annotated[int, Path(description="As a result gives it.", examples=[1]), ID_LENGTH]
) -> dict[str, Any]:
    """Each value with its sources. For the id of a merged entity, this returns the entity that it was merged into."""
    with read_catalogue(request) as snapshot:
        return entity_document(snapshot, id)


@router.get("/suggest", response_model=api_schemas.Suggestions, operation_id="suggest", summary="Complete a name")
def suggestions(
    request: Request,
    q: Annotated[str, Query(max_length=500, description="The words so far; the last may be unfinished.")] = "",
    property: Annotated[str, Query(description="Only possible values of this property; `^author` inverts it.")] = "",
    type: Annotated[str, Query(description="Only entities of this type and its subtypes.")] = "",
    limit: Annotated[int, Query(ge=1, le=50, description="How many to give.")] = 10,
) -> dict[str, Any]:
    """Entities and concepts by any of their names, each with details that distinguish it from its namesakes."""
    with read_catalogue(request) as snapshot:
        model = snapshot.model
        prop, types = _parse_step(model, property) if property else (None, frozenset(model.types))
        found = suggest(snapshot, q, limit, prop, types & _subtypes(model, type) if type else types)
    return {"results": [_suggestion_json(model, summary) for summary in found]}


@router.get("/schema", operation_id="schema", summary="Read the model")
def schema(
    request: Request, lang: Annotated[str, Query(description="The language of the labels.")] = "en"
) -> api_schemas.Schema:
    """The types, properties and classes that a query can name, the catalogue's own among them."""
    with read_catalogue(request) as snapshot:
        return api_schemas.Schema(**summarize_schema(snapshot.model, lang))


@router.get("/health", operation_id="health", summary="Check the server")
def health(request: Request) -> api_schemas.Health:
    """Succeeds when the catalogue can be read."""
    with read_catalogue(request):
        return api_schemas.Health(status="ok")


def _suggestion_json(model: Model, summary: EntitySummary) -> dict[str, Any]:
    people, ancestors = (
        [{"id": head.id, "name": head.name} for head in each] for each in (summary.people, summary.ancestors)
    )
    header = {"id": summary.id, "type": summary.type, "class": summary.class_, "name": summary.name}
    return header | {
        "class_label": term_label(model, summary.class_),
        "dates": summary.dates,
        "people": people,
        "ancestors": ancestors,
    }


def _parse_step(model: Model, step: str) -> tuple[Property | None, frozenset[str]]:
    """The property that a suggestion would be a value of, and the types that it may have."""
    name = step.removeprefix("^")
    prop = model.find_property(name)
    if prop is None:
        raise QueryError(f'Unknown property "{name}"', suggestions=nearest(name, model.property_terms()))
    if prop.kind not in ("relation", "concept"):
        raise QueryError(f"{prop.name} holds plain values, not entities or concepts")
    return (prop, model.range(prop.name)) if name == step else (None, target_types(model, f"^{prop.name}"))


def _subtypes(model: Model, name: str) -> frozenset[str]:
    if found := model.find_type(name):
        return model.subtypes(found.name)
    raise QueryError(f'Unknown type "{name}"', suggestions=nearest(name, model.type_terms()))
