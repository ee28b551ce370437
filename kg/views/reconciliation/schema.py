"""The model as the protocol shows it. A type's id is its name or a class, and a property's id is a path."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from kg.errors import QueryError, nearest
from kg.model.model import Model, Property
from kg.model.values.parse import quote
from kg.model.values.text import term_key
from kg.query.bind.binder import Binder
from kg.query.bind.parameters import Parameters
from kg.query.logical_plan import AttributeRef, Traversal
from kg.query.rows import errors_located_in
from kg.query.syntax import ast
from kg.query.syntax.parser import parse_path
from kg.store.session import Session
from kg.views.entities.detail import display_order
from kg.views.labels import NOUNS, property_label, term_label
from kg.views.snapshot import CatalogueSnapshot

Json = dict[str, Any]
DEFAULT_TYPES = (*NOUNS, "Collection", "Concept")
_HIDDEN = "hidden-label"


@dataclass(frozen=True, slots=True)
class PropertyPath:
    id: str
    name: str
    path: ast.Path
    last: Property | None
    """None if the last step is `type` or `class`."""
    range: frozenset[str]
    """The types of its values, if they are entities."""
    parameters: Parameters
    traversal: Traversal

    @property
    def kind(self) -> str:
        return self.last.kind if self.last else "concept"


def find_path(session: Session, id_: str) -> PropertyPath:
    """Hidden labels are left out of its values, although `other-name` includes them in a query."""
    metadata, binder = session.metadata, Binder(session.metadata, session)
    with errors_located_in(id_):
        path = parse_path(id_)
        bound, traversal = binder.path(path)
    if attribute := traversal.attribute:
        shown = tuple(each for each in attribute.properties if each not in metadata.stored_as(_HIDDEN))
        traversal = Traversal(traversal.hops, attribute=AttributeRef(attribute.table, shown))
    steps = [(step, metadata.model.find_property(step.name)) for step in path.steps]
    name = " / ".join(property_label(metadata.model, p.name, step.inverse) if p else step.name for step, p in steps)
    types = frozenset() if attribute else bound.context.types
    return PropertyPath(id_, name, path, steps[-1][1], types, binder.parameters, traversal)


def find_type(model: Model, id_: str) -> str:
    """The name of a type, or else of a class."""
    if found := model.find_type(id_) or model.find_class(id_):
        return found.name
    raise QueryError(f"Unknown type {quote(id_)}", suggestions=nearest(id_, [*model.types, *model.class_terms()]))


def type_of(model: Model, type_or_class: str) -> str:
    return type_or_class if type_or_class in model.types else model.type_of_class(type_or_class)


def type_json(model: Model, name: str) -> Json:
    return {"id": name, "name": term_label(model, name)}


def types_json(model: Model, name: str) -> list[Json]:
    """A type and its supertypes, without those that say nothing. OpenRefine proposes a column's type from them."""
    names = model.supertypes(name)
    return [type_json(model, each) for each in names[: names.index(model.family(name)) + 1]]


def with_broader(model: Model, name: str) -> Json:
    if name in model.types:
        broader = model.supertypes(name)[1:2]
    else:
        broader = tuple(find_type(model, each) for each in model.concepts[name].is_a)
    return type_json(model, name) | {"broader": [type_json(model, each) for each in broader]}


def suggest_types(snapshot: CatalogueSnapshot, prefix: str) -> list[Json]:
    model = snapshot.model
    of_types = {each.concept: name for name, each in model.types.items()}
    classes = {name: name for name, each in model.concepts.items() if each.category == "E" and name not in of_types}
    return [with_broader(model, name) | _gloss(model, c) for c, name in _complete(model, prefix, of_types | classes)]


def suggest_properties(snapshot: CatalogueSnapshot, prefix: str) -> list[Json]:
    """A path such as `author.date-of-birth` is offered too, since OpenRefine accepts only what was suggested."""
    model = snapshot.model
    concepts = {each.concept: name for name, each in model.properties.items() if name != _HIDDEN}
    found = [_property_json(model, name) for _, name in _complete(model, prefix, concepts)]
    if not model.find_property(prefix):
        with suppress(QueryError):
            found.insert(0, {"id": prefix, "name": find_path(snapshot.session, prefix).name})
    return found


def propose_properties(snapshot: CatalogueSnapshot, type_id: str) -> list[Json]:
    """The properties of a type and its subtypes that have values in the catalogue, as on a catalogue card."""
    model, metadata = snapshot.model, snapshot.session.metadata
    type_ = model.types[type_of(model, find_type(model, type_id))]
    names = {name for each in model.subtypes(type_.name) for name in model.types[each].properties}
    families = {"Thing", *map(model.family, model.subtypes(type_.name))}
    used = [
        name
        for name in names - {_HIDDEN, "category", *type_.overrides}
        if metadata.property_ids[name] in metadata.used
        # Every type may have every identifier, but a person has no ISBN.
        and not families.isdisjoint(map(model.family, model.properties[name].names_one or ["Thing"]))
    ]
    return [_property_json(model, name) for name in sorted(used, key=lambda name: display_order(model, name))]


def _property_json(model: Model, name: str) -> Json:
    return {"id": name, "name": property_label(model, name)} | _gloss(model, model.properties[name].concept)


def _gloss(model: Model, concept: str) -> Json:
    return {"description": gloss} if (gloss := model.concepts[concept].glosses.get("en")) else {}


def _complete(model: Model, prefix: str, names: dict[str, str]) -> Iterable[tuple[str, str]]:
    """The concepts, with their names, that have the prefix in a term. Whole terms come first."""
    key = term_key(prefix)
    ranked = []
    for concept, name in names.items():
        terms = [term for term in map(term_key, [name, *model.concepts[concept].all_terms]) if key in term]
        if terms:
            ranked.append(((key not in terms, not term_key(name).startswith(key)), concept, name))
    return [(concept, name) for _, concept, name in sorted(ranked, key=lambda each: each[0])]
