"""The hits of a search as `Graph.search`, the command line and the API give them."""

import re
from collections.abc import Iterator
from typing import Any

from kg.errors import QueryError
from kg.query.frames import HTML_ROWS, html_table
from kg.query.results import Page
from kg.query.rows import Row, fetch_rows
from kg.search.results import SearchRequest, SearchResults
from kg.store.database import Database
from kg.store.session import batches
from kg.views.entities.summary import summarize
from kg.views.search.editions import Editions, read_editions
from kg.views.search.empty_results import explain_no_hits

_BATCH_SIZE = 500


class Hits:
    """The hits of a search, the best first. They are found once, and their rows are read when they are asked for."""

    query: str | None
    """The query text that a question was read as. The hits are then exactly its results."""
    notices: list[str]
    """What a reader should be told: how the text was read or corrected, and why nothing was found."""

    def __init__(self, database: Database, text: str, verbatim: bool = False) -> None:
        self._database, text = database, text.strip()
        with database.reading() as session:
            search = SearchResults(session, SearchRequest(text, verbatim=verbatim or not text))
            self._groups, self._full = search.full_hits + search.partial_hits, len(search.full_hits)
            self._is_grouped, self._corrected = search.is_keywords, search.corrected
            self._question, self._alternative = search.question, search.alternative
            self.query = search.question.query if search.question else None
            self.notices = list(_notices(search))

    def __repr__(self) -> str:
        return f"<Hits: {self.count():,}>"

    def _repr_html_(self) -> str:
        return html_table(self.page(HTML_ROWS).rows, (), self.count())

    def __iter__(self) -> Iterator[Row]:
        for batch in batches(self.ids(), _BATCH_SIZE):
            yield from self._rows(batch)

    def count(self) -> int:
        return len(self._groups)

    def ids(self) -> list[int]:
        return [group.id for group in self._groups]

    def page(self, limit: int = 20, cursor: str | None = None) -> Page:
        """A page of rows, and their total. Pass its `next` as the cursor of the following page."""
        span, next_cursor = self._span(limit, cursor)
        return Page(self.count(), self._rows([self._groups[rank].id for rank in span]), next_cursor, {})

    def _span(self, limit: int, cursor: str | None) -> tuple[range, str | None]:
        if limit < 0:
            raise QueryError("A limit cannot be negative")
        if cursor and not re.fullmatch("[0-9]{1,18}", cursor):
            raise QueryError("This cursor is not one that this search gave")
        start = int(cursor or 0)
        end = min(start + limit, self.count())
        return range(start, end), str(end) if start < end < self.count() else None

    def _rows(self, ids: list[int]) -> list[Row]:
        with self._database.reading() as session:
            return fetch_rows(self._database, session, ids)


def search_document(hits: Hits, limit: int, cursor: str | None = None) -> dict[str, Any]:
    """One page of the hits, with how the text was read. `results` is an iterator, since the page may be long."""
    span, next_cursor = hits._span(limit, cursor)
    question, other = hits._question, hits._alternative
    return {
        "total": hits.count(),
        "partial": hits.count() - hits._full,
        "results": (each for ranks in batches(span, _BATCH_SIZE) for each in _describe(hits, ranks)),
        "next": next_cursor,
        "query": hits.query,
        "description": question and question.description,
        "unknown_words": question.unknown_words if question else (),
        "alternative": other and {"query": other.query, "description": other.description},
        "corrected": hits._corrected,
        "notices": hits.notices,
    }


def _describe(hits: Hits, ranks: list[int]) -> Iterator[dict[str, Any]]:
    groups = [hits._groups[rank] for rank in ranks]
    ids, partial = [group.id for group in groups], {hits._groups[rank].id for rank in ranks if rank >= hits._full}
    with hits._database.reading() as session:
        editions = read_editions(session, groups) if hits._is_grouped else {}
        summaries = {each.id: each for each in summarize(session, ids)}
        rows = fetch_rows(hits._database, session, ids)
    for row in rows:
        summary, found = summaries[row.id], editions.get(row.id)
        yield row.to_dict() | {
            "people": [{"id": person.id, "name": person.name} for person in summary.people],
            "dates": summary.dates,
            "editions": found and _editions_json(found),
            "partial": row.id in partial,
        }


def _editions_json(editions: Editions) -> dict[str, Any]:
    return {"count": len(editions.ids)} | {
        key: getattr(editions, key) for key in ("work", "years", "languages", "query")
    }


def _notices(search: SearchResults) -> Iterator[str]:
    full, partial = len(search.full_hits), len(search.partial_hits)
    if search.corrected:
        yield f"The spelling was corrected to “{search.corrected}”."
    if question := search.question:
        yield f"Read as: {question.description}"
        yield f"As a query: {question.query}"
        if question.unknown_words:
            yield f"Not understood, and so searched as words: {', '.join(question.unknown_words)}"
        if search.alternative:
            yield f"It could also mean: {search.alternative.description} (`{search.alternative.query}`)"
        if question.wants_count:
            yield f"The number is {full:,}."
    if not search.is_keywords:
        yield from (f"{notice}." for notice in search.results.notices)
    if partial:
        some = f"The last {'hit has' if partial == 1 else f'{partial:,} hits have'} only some of the words."
        yield some if full else "Nothing has all the words. These hits have some of them."
    elif not full:
        yield from explain_no_hits(search).sentences()
