"""Correcting an entity: adding, changing and withdrawing values, merging and splitting."""

import re
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Form, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from kg import Decision, Graph
from kg.errors import DecisionError, NotFoundError
from kg.graph_access import current_model
from kg.i18n import _
from kg.views.entities.detail import DisplayValue
from kg.views.review.editing import find_value, merge_candidates, records_to_split
from kg.views.review.pair_comparison import compare_pair
from kg.web.dependencies import get_site, read_catalogue
from kg.web.entity_ids import ID_LENGTH, ID_SEGMENT
from kg.web.http.auth import require_session, require_staff
from kg.web.review_forms import Note, render_staff_page, submit_decision

router = APIRouter(prefix=f"/staff/entities/{ID_SEGMENT}")
Text = Annotated[str, Form()]
_CHOSEN_ENTITY = re.compile(r"@([0-9]{1,18})|.*\(@([0-9]{1,18})\)", re.DOTALL)
"""An id alone, or after a name as the suggestions write it."""


@router.post("/values", dependencies=[Depends(require_session)])
async def add_value(request: Request, id: int, property: Text, value: Text = "", note: Note = "") -> Response:
    graph = get_site(request).graph

    def change() -> Decision:
        return graph.correct(id, property, add=_typed_value(graph, property, value), note=note.strip())

    try:
        return await submit_decision(request, change, f"/entities/{id}")
    except (DecisionError, NotFoundError) as error:
        typed = {"property": property, "value": value, "note": note}
        return await run_in_threadpool(_render, request, id, "add_value", 400, error=str(error), typed=typed)


@router.get("/values/{digest}", dependencies=[Depends(require_staff)])
def value_page(request: Request, id: int, digest: str) -> Response:
    return _render(request, id, "value", value=_require_value(request, id, digest))


@router.post("/values/{digest}", dependencies=[Depends(require_session)])
async def change_value(
    request: Request,
    id: int,
    digest: str,
    action: Annotated[Literal["change", "withdraw"], Form()],
    value: Text = "",
    note: Note = "",
) -> Response:
    graph, old = get_site(request).graph, await run_in_threadpool(_require_value, request, id, digest)

    def change() -> Decision:
        new = _typed_value(graph, old.property, value) if action == "change" else None
        withdrawn = graph.entity(old.id) if old.id else old.text
        return graph.correct(old.via or id, old.property, add=new, withdraw=withdrawn, note=note.strip())

    try:
        return await submit_decision(request, change, f"/entities/{id}")
    except (DecisionError, NotFoundError) as error:
        typed = {"value": value, "note": note}
        return await run_in_threadpool(_render, request, id, "value", 400, value=old, error=str(error), typed=typed)


@router.get("/merge", dependencies=[Depends(require_staff)])
def merge_page(
    request: Request,
    id: int,
    q: Annotated[str, Query(max_length=500)] = "",
    other: Annotated[int, Query(ge=0, lt=2**62), ID_LENGTH] = 0,
) -> Response:
    """It lists the entities that could be the same, or compares this one with the `other`."""
    with read_catalogue(request, primary=True) as snapshot:
        entity = snapshot.entity(id)
        if other := other or _chosen_id(q):
            other = snapshot.entity(other).id
        if other and other != entity.id:
            context: dict[str, Any] = {"comparison": compare_pair(snapshot, entity.id, other), "other": other}
        else:
            # A duplicate of a person often has the same surname and another form of the given names.
            q = q.strip() or (entity.name.partition(",")[0] if entity.type == "Person" else entity.name)[:200]
            context = {"comparison": None, "q": q, "candidates": merge_candidates(snapshot, entity, q)}
    return _render(request, id, "merge", **context)


@router.post("/merge", dependencies=[Depends(require_session)])
async def merge(
    request: Request,
    id: int,
    other: Annotated[int, Form(ge=1, lt=2**62), ID_LENGTH],
    verdict: Annotated[Literal["same", "different"], Form()],
    note: Note = "",
) -> Response:
    graph = get_site(request).graph
    decide, back = (graph.merge, min(id, other)) if verdict == "same" else (graph.distinct, id)
    return await submit_decision(request, lambda: decide(id, other, note=note.strip()), f"/entities/{back}")


@router.get("/split", dependencies=[Depends(require_staff)])
def split_page(request: Request, id: int, page: Annotated[int, Query(ge=1, lt=2**31), ID_LENGTH] = 1) -> Response:
    with read_catalogue(request, primary=True) as snapshot:
        records = records_to_split(snapshot, snapshot.entity(id).id, page)
    return _render(request, id, "split", records=records, page=page)


@router.post("/split", dependencies=[Depends(require_session)])
async def split(
    request: Request, id: int, record: Annotated[str, Form(pattern=r"^[^\x00]+$")], note: Note = ""
) -> Response:
    graph = get_site(request).graph
    return await submit_decision(request, lambda: graph.split(id, record, note=note.strip()), f"/entities/{id}")


def _render(request: Request, id_: int, view: str, status: int = 200, **context: object) -> Response:
    with read_catalogue(request, primary=True) as snapshot:
        model, entity = snapshot.model, snapshot.entity(id_)
    return render_staff_page(request, f"staff/{view}.html", status, model=model, entity=entity, **context)


def _require_value(request: Request, id_: int, digest: str) -> DisplayValue:
    with read_catalogue(request, primary=True) as snapshot:
        if value := find_value(snapshot, snapshot.entity(id_).id, digest):
            return value
    raise DecisionError(_("This value has been changed or withdrawn since its page was shown."))


def _typed_value(graph: Graph, property_: str, text: str) -> Any:
    """In a text, such as a title, what looks like an id stays text."""
    found, text = current_model(graph).find_property(property_), text.strip().replace("\r\n", "\n")
    if not text:
        raise DecisionError(_("The value is empty."))
    return graph.entity(id_) if found and found.kind in ("relation", "concept") and (id_ := _chosen_id(text)) else text


def _chosen_id(text: str) -> int:
    found = _CHOSEN_ENTITY.fullmatch(text.strip())
    return int(found[1] or found[2]) if found else 0
