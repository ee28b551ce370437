"""Linked data: an entity's URL, which serves the representation that the client prefers, and the URLs of terms."""

import msgspec
from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import RedirectResponse

from kg.errors import NotFoundError
from kg.i18n import ENGLISH, current_locale
from kg.views.api import entity_document
from kg.views.entities.summary import EntitySummary
from kg.views.exports import export_entity
from kg.views.snapshot import CatalogueSnapshot
from kg.web.dependencies import base_url, read_catalogue
from kg.web.download_files import DownloadParams, content_type
from kg.web.entity_ids import ID_SEGMENT
from kg.web.http.negotiation import HTML, JSON, Representation, negotiate, representations
from kg.web.rendering.templating import build_url
from kg.web.routes.entities import render_entity_page

router = APIRouter()


@router.get(f"/entities/{ID_SEGMENT}")
def entity_by_accept_header(request: Request, id: int) -> Response:
    with read_catalogue(request) as snapshot:
        entity = snapshot.entity(id)
        if entity.id != id:
            # The redirect is temporary, because a merge can be undone.
            return RedirectResponse(build_url(f"/entities/{entity.id}"))
        offered = representations(snapshot.model, entity.type)
        chosen = negotiate(",".join(request.headers.getlist("accept")), offered)
        path = build_url(f"/entities/{id}")
        others = (each for each in offered if each not in (chosen, HTML))
        links = (f'<{path}{each.extension}>; rel="alternate"; type="{each.media_type}"' for each in others)
        headers = {"Vary": "Accept", "Link": ", ".join(links)}
        response = _represent(request, snapshot, entity, chosen) if chosen else None
    if chosen is None or response is None:
        types = ", ".join(each.media_type for each in offered if each != chosen)
        raise HTTPException(406, f"This entity is offered as {types}", headers)
    if chosen.extension:
        headers["Content-Location"] = path + chosen.extension
    response.headers.update(headers)
    return response


@router.get(f"/entities/{ID_SEGMENT}.{{ending}}")
def entity_by_extension(request: Request, id: int, ending: str) -> Response:
    with read_catalogue(request) as snapshot:
        entity = snapshot.entity(id)
        for each in representations(snapshot.model, entity.type):
            if each.extension == f".{ending}" and (response := _represent(request, snapshot, entity, each)):
                current = build_url(f"/entities/{entity.id}{each.extension}")
                return response if entity.id == id else RedirectResponse(current)
    raise NotFoundError(f"This entity is not offered as .{ending}")


@router.get("/schema/{name:path}")
def type_or_property(request: Request, name: str) -> Response:
    """Exports use URLs under /schema/ and /terms/ as the IRIs of the model's own terms."""
    with read_catalogue(request) as snapshot:
        declared = snapshot.model.types.get(name) or snapshot.model.properties.get(name)
    return (
        term(request, declared.concept if declared else name)
        if name
        else RedirectResponse(build_url("/browse/types"), 303)
    )


@router.get("/terms/{name:path}")
def term(request: Request, name: str) -> Response:
    with read_catalogue(request) as snapshot:
        return RedirectResponse(build_url(f"/entities/{snapshot.concept_id(name)}"), 303)


def _represent(
    request: Request, snapshot: CatalogueSnapshot, entity: EntitySummary, representation: Representation
) -> Response | None:
    """None if the format cannot express the entity."""
    if representation == HTML:
        return render_entity_page(snapshot, entity, base_url(request))
    # Data is the same in every language.
    current_locale.set(ENGLISH)
    if representation == JSON:
        return Response(msgspec.json.encode(entity_document(snapshot, entity.id)), media_type=JSON.media_type)
    options = DownloadParams(syntax=representation.syntax).export_options(request)
    content = export_entity(snapshot, entity.id, representation.format, options)
    return None if content is None else Response(content, media_type=content_type(representation.media_type))
