"""Makes example questions that have answers in a user's own catalogue, from its most frequent values."""

from collections.abc import Iterator
from itertools import islice

from kg.graph import Graph
from kg.graph_access import for_writing
from kg.model.names.persons import natural_order
from kg.store.source.example_queries import Example, store_examples
from kg.views.selection import DOCUMENTS

_VALUES_TRIED = 3
_MAX_NAME_LENGTH = 50
# Each template is tried with the most frequent values of its path, among the entities that its query finds.
_TEMPLATES = [
    ("documents by {}", DOCUMENTS, "author[type = Person]"),
    ("documents about {}", DOCUMENTS, "subject[type = Concept]"),
    ("documents about {}", DOCUMENTS, "keyword"),
    ("documents about places in {}", DOCUMENTS, "subject[type = Location].part-of[class = continent]"),
    ("articles in {}", "type = Paper", "part-of[class = journal]"),
    ("documents with an author from {}", DOCUMENTS, "author.affiliation"),
    ("theses supervised by {}", DOCUMENTS, "advisor"),
    ("translations from {}", DOCUMENTS, "manifestation-of.translation.language"),
    ("who wrote documents published in {}?", DOCUMENTS, "start"),
    ("how many documents are in {}?", DOCUMENTS, "language"),
    ("rivers in {}", "class = river", "part-of"),
]


def suggest_questions(graph: Graph) -> list[Example]:
    """Store the questions for the home page, and return them. They are shown until a further source is loaded."""
    found = (example for template in _TEMPLATES for example in islice(_answerable(graph, *template), 1))
    examples = list({example.question.casefold(): example for example in found}.values())
    sources = [source.name for source in graph.sources()]
    with for_writing(graph).writing() as session:
        store_examples(session, examples, sources)
    return examples


def _answerable(graph: Graph, template: str, query: str, path: str) -> Iterator[Example]:
    for bucket in graph.query(query).facet(path, _VALUES_TRIED):
        name = str(bucket.value or "")
        if bucket.id and graph.entity(bucket.id).type == "Person":
            name = natural_order(name)
        if 0 < len(name) <= _MAX_NAME_LENGTH:
            hits = graph.search(question := template.format(name))
            if hits.query and hits.count():
                yield Example(question[0].upper() + question[1:], hits.query)
