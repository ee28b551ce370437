"""The model's types, classes, relations and attributes as trees, with the number of entities under each node."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from kg.model.model import Concept, Model
from kg.store.counts import count_catalogue
from kg.store.index_keys import text_key
from kg.store.reads.views.backlinks import referenced_ids
from kg.store.reads.views.browse import count_by_class, count_with_property, count_with_value, leaves_copies_out
from kg.store.session import Session
from kg.views.entities.backlinks import MAX_COUNT
from kg.views.filters import WITHOUT_COPIES
from kg.views.search.facets import equality_query
from kg.views.selection import Selection
from kg.views.snapshot import CatalogueSnapshot

PRODUCT_LABEL = "document (product)"
"""Readers are usually looking for Products, but in everyday speech that word means something else."""


@dataclass(frozen=True, slots=True)
class ConceptNode:
    terms: tuple[str, ...]
    """The preferred term first."""
    lang: str
    gloss: str
    count: int
    query: str
    """The query that finds the entities that were counted."""
    children: list["ConceptNode"]


def type_tree(snapshot: CatalogueSnapshot, lang: str) -> list[ConceptNode]:
    model, counts = snapshot.model, count_catalogue(snapshot.session)
    copies = model.subtypes("Item")

    def node(name: str) -> ConceptNode:
        children = [node(child) for child in sorted(model.types) if model.types[child].parent == name]
        left_out = set() if name in copies else copies & model.subtypes(name) & counts["types"].keys()
        count = sum(counts["types"].get(each, 0) for each in model.subtypes(name) - left_out)
        count = counts["concepts"] if name == "Concept" else count
        query = _without_copies(f"type = {name}", bool(left_out))
        return _model_node(model.concepts[model.types[name].concept], lang, count, query, children)

    return [node("Entity"), node("Concept")]


def class_tree(snapshot: CatalogueSnapshot, lang: str) -> list[ConceptNode]:
    model, counts = snapshot.model, counts_and_queries(snapshot)
    classes = model.narrower(model.types["Entity"].concept) - {model.types["Entity"].concept}
    return _build_forest(model, classes, lang, lambda name: (*counts[name], []))


def property_tree(snapshot: CatalogueSnapshot, lang: str, *, relations: bool) -> list[ConceptNode]:
    """The relations, or else the attributes with their allowed values."""
    session, model = snapshot.session, snapshot.model
    names = {prop.concept: name for name, prop in model.properties.items() if (prop.kind == "relation") == relations}

    def describe(concept: str) -> tuple[int, str, list[ConceptNode]]:
        name = names[concept]
        values = {value.name for value in model.values(name) if concept in value.value_of}
        counts = _value_counts(session, name) if values else {}
        no_copies = leaves_copies_out(session, name)

        def describe_value(value: str) -> tuple[int, str, list[ConceptNode]]:
            return counts.get(value, 0), _without_copies(equality_query(name, model.label(value)), no_copies), []

        query = _without_copies(f"type = Entity and {name}", no_copies)
        return (
            count_with_property(session, name, MAX_COUNT + 1),
            query,
            _build_forest(model, values, lang, describe_value),
        )

    return _build_forest(model, names, lang, describe)


def class_counts(session: Session) -> Counter[str]:
    """The number of entities in each class, including those in narrower classes. Concepts are not counted."""
    metadata = session.metadata
    counts: Counter[str] = Counter()
    for class_, count in count_by_class(session).items():
        if class_ != metadata.type_ids["Concept"]:
            counts.update(dict.fromkeys(metadata.model.broader(metadata.concept_names[class_]), count))
    return counts


def counts_and_queries(snapshot: CatalogueSnapshot) -> dict[str, tuple[int, str]]:
    """The count and the query of each class. Copies count only under their own classes."""
    model, names, counts = snapshot.model, snapshot.session.metadata.concept_names, class_counts(snapshot.session)
    copies: Counter[str] = Counter()
    for bucket in Selection(snapshot.session, query="type = Item").results.facet("class"):
        classes = model.broader(names[bucket.id or 0]) - model.narrower(model.types["Item"].concept)
        copies.update(dict.fromkeys(classes, bucket.count))
    return {
        name: (counts[name] - copies[name], _without_copies(equality_query("class", name), name in copies))
        for name in model.narrower(model.types["Entity"].concept)
    }


def localized_node(
    terms: Mapping[str, Iterable[str]],
    glosses: Mapping[str, str],
    lang: str,
    count: int,
    query: str,
    children: Iterable[ConceptNode] = (),
) -> ConceptNode:
    """A node with its terms and gloss in `lang`, or else in English, or else in any language."""
    term_lang, gloss_lang = (next((c for c in (lang, "en", *each) if c in each), "") for each in (terms, glosses))
    return ConceptNode(
        tuple(terms.get(term_lang, ["Unnamed"])), term_lang, glosses.get(gloss_lang, ""), count, query, list(children)
    )


def term_languages(model: Model, extra: Iterable[str] = ()) -> dict[str, str]:
    """The code of each language in which there are terms, with the language's own name if the model has it."""
    codes = {code for concept in model.concepts.values() for code in concept.terms}.union(extra) - {""}
    found = {code: model.find_value("language", code) for code in sorted(codes)}
    return {code: model.label(each.name, code) if each and "-" not in code else code for code, each in found.items()}


def _without_copies(query: str, is_needed: bool) -> str:
    return f"{query} and {WITHOUT_COPIES}" if is_needed else query


def _value_counts(session: Session, name: str) -> dict[str, int]:
    """For each value of an attribute that is in use, the number of entities that have it or a narrower value."""
    metadata, model = session.metadata, session.metadata.model
    used = referenced_ids(
        session, [metadata.concept_ids[each.name] for each in model.values(name)], metadata.stored_as(name)
    )
    return {
        value: count_with_value(session, name, [metadata.concept_ids[n] for n in model.narrower(value)], MAX_COUNT + 1)
        for value in {broader for id_ in used for broader in model.broader(metadata.concept_names[id_])}
    }


def _build_forest(
    model: Model, names: Iterable[str], lang: str, describe: Callable[[str], tuple[int, str, list[ConceptNode]]]
) -> list[ConceptNode]:
    """Arrange concepts under their broader ones. `describe` gives each one's count, query and extra children."""
    included = set(names)
    children: dict[str | None, list[str]] = {}
    for name in included:
        parents: list[str | None] = [parent for parent in model.concepts[name].is_a if parent in included]
        for parent in parents or [None]:
            children.setdefault(parent, []).append(name)

    def nodes_under(parent: str | None) -> list[ConceptNode]:
        nodes = []
        for name in children.get(parent, ()):
            count, query, extra = describe(name)
            nodes.append(_model_node(model.concepts[name], lang, count, query, nodes_under(name) + extra))
        return sorted(nodes, key=lambda node: (not node.count, text_key(node.terms[0])))

    return nodes_under(None)


def _model_node(concept: Concept, lang: str, count: int, query: str, children: list[ConceptNode]) -> ConceptNode:
    terms = dict(concept.terms)
    if concept.name == "product":
        terms["en"] = (PRODUCT_LABEL, *terms["en"][1:])
    return localized_node(terms, concept.glosses, lang, count, query, children)
