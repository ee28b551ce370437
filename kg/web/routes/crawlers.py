"""robots.txt and the sitemap."""

from collections.abc import Iterable
from typing import Annotated
from xml.sax.saxutils import escape

from fastapi import APIRouter, HTTPException, Path, Request, Response
from fastapi.responses import PlainTextResponse

from kg.views.browse.sitemap import sitemap_ids, sitemap_numbers
from kg.web.dependencies import base_url, get_site, read_catalogue
from kg.web.rendering.page_addresses import NOT_CRAWLED

router = APIRouter()
_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"


@router.get("/robots.txt")
async def robots(request: Request) -> Response:
    rules = "".join(f"Disallow: {get_site(request).root}{path}\n" for path in NOT_CRAWLED)
    return PlainTextResponse(f"User-agent: *\n{rules}\nSitemap: {base_url(request)}sitemap.xml\n")


@router.get("/sitemap.xml")
def sitemap(request: Request) -> Response:
    """The only sitemap of a small catalogue, or the index of a large one's."""
    with read_catalogue(request) as snapshot:
        numbers = sitemap_numbers(snapshot)
    if len(numbers) == 1:
        return numbered_sitemap(request, 0)
    return _xml(request, "sitemapindex", "sitemap", (f"sitemap-{number}.xml" for number in numbers))


@router.get("/sitemap-{number}.xml")
def numbered_sitemap(request: Request, number: Annotated[int, Path(ge=0, lt=10**12)]) -> Response:
    with read_catalogue(request) as snapshot:
        paths = ["", "browse"] * (number == 0) + [f"entities/{id_}" for id_ in sitemap_ids(snapshot, number)]
    if not paths:
        raise HTTPException(404)
    return _xml(request, "urlset", "url", paths)


def _xml(request: Request, parent: str, child: str, paths: Iterable[str]) -> Response:
    base = escape(base_url(request))
    items = "".join(f"<{child}><loc>{base}{path}</loc></{child}>\n" for path in paths)
    text = f'<?xml version="1.0" encoding="UTF-8"?>\n<{parent} xmlns="{_NAMESPACE}">\n{items}</{parent}>\n'
    return Response(text, media_type="application/xml")
