"""Query results and entities in the form in which the JSON API returns them."""

from collections.abc import Sequence
from typing import Any

import msgspec

from kg.errors import NotFoundError
from kg.query.results import Results
from kg.query.rows import fetch_rows
from kg.query.snapshot import SessionDatabase
from kg.store.entities import current_id
from kg.views.entities.detail import read_entity_detail
from kg.views.search.api import Hits, search_document
from kg.views.snapshot import CatalogueSnapshot

_MAX_BUCKETS = 1000


def query_document(
    snapshot: CatalogueSnapshot,
    query: str,
    *,
    select: Sequence[str],
    facets: Sequence[str],
    sort: str,
    limit: int,
    cursor: str,
) -> dict[str, Any]:
    """One page of a query's results, with their total and their facets."""
    results = Results(SessionDatabase(snapshot.session), query, select, sort or None)
    page = results.page(limit, cursor, facets=facets, buckets=_MAX_BUCKETS)
    rows = [row.to_dict() for row in page.rows]
    return {"total": page.total, "results": rows, "next": page.next, "facets": page.facets}


def hits_document(snapshot: CatalogueSnapshot, text: str, *, verbatim: bool, limit: int, cursor: str) -> dict[str, Any]:
    """One page of a search's hits, with how its text was read."""
    document = search_document(Hits(SessionDatabase(snapshot.session), text, verbatim), limit, cursor)
    return document | {"results": list(document["results"])}


def entity_document(snapshot: CatalogueSnapshot, id_: int) -> dict[str, Any]:
    """The entity with this id, or the one that it was merged into, with its values and backlink counts."""
    session = snapshot.session
    for row in fetch_rows(SessionDatabase(session), session, [current_id(session, id_)]):
        detail = read_entity_detail(session, row.id)
        return row.to_dict() | {"values": [*map(msgspec.structs.asdict, detail.values)], "incoming": detail.incoming}
    raise NotFoundError(f"No entity has the id {id_}")
