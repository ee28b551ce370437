"""Builds small records for the tests of entity resolution, and reads back how they were clustered."""

from kg.graph_access import for_reading
from kg.store.descriptions.review_queue import queued_pairs


def review_queue(graph, limit=100, after=None):
    with for_reading(graph).reading() as session:
        return queued_pairs(session, limit, after)


def clusters(graph, query):
    """The source records of each result, as one string for each entity."""
    return sorted(" ".join(sorted(row.records)) for row in graph.query(query))


def persons_named(graph, surname):
    rows = (row for row in graph.query("type = Person") if surname in row.name)
    return sorted(" ".join(sorted(row.records)) for row in rows)


def entity_of(graph, query, record):
    [row] = (row for row in graph.query(query) if record in row.records)
    return row


def person(name, **facts):
    return {"type": "Person", "name": name, **{key.replace("_", "-"): value for key, value in facts.items()}}


def paper(key, title, authors=(), year=2001, journal=None, type="Paper", work=None, **facts):
    authors = [person(each) if isinstance(each, str) else each for each in authors]
    return {
        "key": key,
        "type": type,
        "title": title,
        "date-of-publication": str(year),
        "part-of": [{"type": "Collection", "title": journal}] if journal else [],
        "manifestation-of": {"type": "LiteraryWork", "title": title, "author": authors, **(work or {})},
        **{name.strip("_").replace("_", "-"): value for name, value in facts.items()},
    }


def book(key, title, authors=(), year=2001, **facts):
    return paper(key, title, authors, year, type="Book", **facts)
