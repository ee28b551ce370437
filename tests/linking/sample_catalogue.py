"""A small gazetteer, a thesaurus and some people, with helpers that show what linking finds in a text."""

from kg.graph_access import for_reading
from kg.store.reads import subject_evidence


def place(key, class_, name, parent=None, population=None, at=None, **more):
    body = {"key": key, "type": "Location", "class": class_, "name": name, "population": population, **more}
    return body | {"part-of": parent and {"ref": parent}} | dict(zip(("latitude", "longitude"), at or (), strict=False))


def concept(key, english, *others, **more):
    return {"key": key, "type": "Concept", "name": [{"value": english, "lang": "en"}, *others], **more}


def paper(key, title, abstract=None, **work):
    return {
        "key": key,
        "type": "Paper",
        "title": title,
        "abstract": abstract,
        "manifestation-of": {"type": "LiteraryWork", "title": title, **work},
    }


PLACES = [
    place("africa", "continent", "Africa"),
    place("KE", "country", "Kenya", "africa", 50e6, (0, 37), geonames=192950),
    place("nairobi", "capital", "Nairobi", "KE", 4e6, (-1.3, 36.8)),
    place("PE", "country", "Peru", None, 32e6, (-10, -76), **{"other-name": {"value": "Pérou", "lang": "fr"}}),
    place("BR", "country", "Brazil", None, 200e6, (-15, -47)),
    place("TR", "country", "Turkey", None, 82e6, (39, 32)),
    place("of", "city", "Of", "TR", 31e3, (40.9, 40.3)),
    place("FR", "country", "France", None, 67e6, (47, 2)),
    place("paris", "capital", "Paris", "FR", 2.1e6, (48.9, 2.3)),
    place("nice", "city", "Nice", "FR", 340e3, (43.7, 7.3)),
    place("GB", "country", "United Kingdom", None, 66e6, (53, -2)),
    place("reading", "city", "Reading", "GB", 318e3, (51.5, -1)),
    place("US", "country", "United States", None, 327e6, (38, -92), **{"other-name": ["US", "USA"]}),
    place("TX", "region", "Texas", "US", 29e6, (31, -97), **{"other-name": ["Tex.", "US-TX"]}),
    place("MS", "region", "Mississippi", "US", 3e6, (32, -90)),
    place("paris-tx", "city", "Paris", "TX", 25e3, (33.7, -95.6)),
    place("jackson", "city", "Jackson", "MS", 170e3, (32.3, -90.2)),
    place("miss", "river", "Mississippi", "US"),
]
TERMS = [
    concept("forests", "Forests", {"value": "Foreste", "lang": "it"}),
    concept("fires", "Forest fires", {"value": "Incendio boschivo", "lang": "it"}, **{"is-a": {"ref": "forests"}}),
    concept("turkey", "Turkey"),
    concept("soils", "Soils"),
    concept("research", "Research"),
    concept("aids", "AIDS"),
    concept("planet", "Mercury (planet)"),
    concept("metal", "Mercury (metal)"),
    concept("farming", "Agriculture"),
]
PEOPLE = [
    {"key": "aristotle", "type": "Person", "name": "Aristotle", "other-name": {"value": "Aristotele", "lang": "it"}},
    {"key": "kant", "type": "Person", "name": "Kant, Immanuel", "date-of-death": "1804"},
    {"key": "critique", "type": "LiteraryWork", "title": "Critique of Pure Reason", "author": {"ref": "kant"}},
    {"key": "cambridge", "type": "Organization", "name": "University of Cambridge"},
    {"key": "trent", "type": "Event", "name": "Council of Trent"},
    {"key": "smith-1", "type": "Person", "name": "John Smith", "affiliation": {"ref": "cambridge"}},
    {"key": "smith-2", "type": "Person", "name": "John Smith"},
]
WORLD = [*PLACES, *TERMS, *PEOPLE]


def mentions(graph, text, lang=None):
    """The words of each mention, with the key of the record that it was linked to."""
    found = graph.annotate(text, lang)
    records = ((each, graph.entity(each.id).records) for each in found)
    return [(text[each.start : each.end], keys[0].partition(":")[2]) for each, keys in records if keys]


def subjects(graph):
    """The names of each Product's inferred subjects, by its title."""
    rows = graph.query("type = Product", select=["inferred-subject"])
    return {row.name: sorted(each.name for each in row["inferred-subject"]) for row in rows}


def evidence(graph, entity):
    with for_reading(graph).reading() as session:
        found = subject_evidence.evidence_for(session, entity)
    return {
        graph.entity(each.target).name: (each.confidence, [(s.property, s.text[s.start : s.end]) for s in each.spans])
        for each in found
    }


def one(graph, query):
    [row] = graph.query(query)
    return row


def stored(graph):
    """The cached mentions and the inferences."""
    with for_reading(graph).reading() as session:
        mentions = session.rows("SELECT entity, sample_key, digest, mentions FROM mention_cache")
        return set(mentions), set(session.rows("SELECT * FROM inferences"))


def full_run(graph, **options):
    graph.drop("inferred")
    graph.link(**options)
    return stored(graph)
