"""The page on the quality of the data."""

from contextlib import suppress
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Query, Request, Response

from kg.errors import QueryTimeoutError
from kg.views.review.quality import count_missing, plan_quality_page
from kg.web.dependencies import get_site, read_catalogue
from kg.web.http.auth import require_staff
from kg.web.review_forms import render_staff_page

router = APIRouter(prefix="/staff")


@router.get("/quality", dependencies=[Depends(require_staff)])
def quality(
    request: Request,
    type_name: Annotated[
        Literal["Product", "Collection", "Work", "Person", "Organization", "Location"], Query(alias="type")
    ] = "Product",
) -> Response:
    """If the time runs out, the page shows what has been counted, and the next request goes on from there."""
    cache = get_site(request).quality_counts
    with read_catalogue(request, primary=True) as snapshot:
        model, page = snapshot.model, plan_quality_page(snapshot, type_name)
    with suppress(QueryTimeoutError), read_catalogue(request, primary=True) as snapshot:
        count_missing(snapshot, page, cache)
    return render_staff_page(request, "staff/quality.html", model=model, page=page, type_name=type_name)
