"""Entities as the protocol shows them: in suggestions, in previews and in the columns of data extension."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from kg.model.model import Model
from kg.query.sql.projection import EntityHeader, PlainValue, path_values
from kg.query.syntax.parser import MAX_DIGITS
from kg.store.entities import current_id
from kg.store.reads.views.backlinks import first_subjects
from kg.views.entities.detail import CurrentValues, read_entity_detail
from kg.views.entities.summary import EntitySummary, summarize, summarize_backlinks
from kg.views.labels import term_label
from kg.views.reconciliation.requests import DEFAULT_VALUES, MAX_VALUES, ExtensionQuery
from kg.views.reconciliation.schema import Json, PropertyPath, find_path, find_type, type_json, type_of, types_json
from kg.views.search.suggestions import suggest
from kg.views.snapshot import CatalogueSnapshot

_PREVIEWED = ("publisher", "edition", "language", "isbn", "doi", "issn", "orcid", "occupation", "description")
_WORKS_SHOWN = 3


def parse_id(text: str, space: str = "") -> int:
    """The id in `12`, in `@12` or in an entity's address, which begins with `space`. It is 0 if there is none."""
    found = re.fullmatch(f"@?([0-9]{{1,{MAX_DIGITS}}})", text.removeprefix(space))
    return int(found[1]) if found else 0


def entity_json(model: Model, entity: EntitySummary) -> Json:
    people = "; ".join(each.name for each in entity.people if each.name)
    ancestors = ", ".join(each.name for each in entity.ancestors if each.name)
    if entity.more_people:
        people += "; …"
    facts = (term_label(model, entity.class_), people, entity.dates, ancestors)
    return {"id": str(entity.id), "name": entity.name, "description": " · ".join(filter(None, facts))}


def suggest_entities(snapshot: CatalogueSnapshot, prefix: str, type_id: str, limit: int, space: str) -> list[Json]:
    model = snapshot.model
    types = model.subtypes(type_of(model, find_type(model, type_id or "Thing")))
    by_id = snapshot.find_entity(parse_id(prefix, space))
    found = dict.fromkeys([*filter(None, [by_id]), *suggest(snapshot, prefix, limit, None, types)])
    return [entity_json(model, each) | {"notable": types_json(model, each.type)} for each in found]


@dataclass(frozen=True, slots=True)
class Preview:
    entity: EntitySummary
    values: Mapping[str, list[str]]
    works: list[EntitySummary]
    """Namesakes are often told apart only by what they wrote."""


def preview(snapshot: CatalogueSnapshot, id_: int) -> Preview:
    session, entity = snapshot.session, snapshot.entity(id_)
    current = CurrentValues(snapshot.model, read_entity_detail(session, entity.id, 1).values)
    values = {name: texts for name in _PREVIEWED if (texts := [value.text for value in current[name]])}
    links = first_subjects(session, entity.id, session.metadata.stored_as("creator", "contributor"), _WORKS_SHOWN, 0)
    works = sorted({subject for _property, subject in links})[:_WORKS_SHOWN]
    return Preview(entity, values, summarize_backlinks(session, "creator", works))


def extend(snapshot: CatalogueSnapshot, query: ExtensionQuery, space: str) -> Json:
    """An id that is not known has no values, and one that was merged has those of its entity."""
    session = snapshot.session
    ids = {given: current_id(session, parse_id(given, space)) for given in query.ids}
    rows: dict[str, Json] = {given: {} for given in ids}
    meta = []
    for column in query.properties:
        path = find_path(session, column.id)
        limit = min(int((column.settings and column.settings.limit) or 0) or DEFAULT_VALUES, MAX_VALUES)
        found = path_values(session, path.parameters, path.traversal, list(set(ids.values())))
        linked = {value.id for values in found.values() for value in values[:limit] if isinstance(value, EntityHeader)}
        names = {each.id: each.name for each in summarize(session, list(linked))}
        for given, id_ in ids.items():
            rows[given][column.id] = [_cell(value, names) for value in found[id_][:limit]]
        meta.append(_column_json(snapshot.model, path))
    return {"meta": meta, "rows": rows}


def _cell(value: EntityHeader | PlainValue, names: Mapping[int, str]) -> Json:
    """A date is given as text, because the protocol's dates have a time, and a catalogue's are mostly years."""
    if isinstance(value, EntityHeader):
        return {"id": str(value.id), "name": names[value.id]}
    # OpenRefine reads `int` into 32 bits.
    return {
        "str" if isinstance(value, str) else "int" if isinstance(value, int) and abs(value) < 2**31 else "float": value
    }


def _column_json(model: Model, path: PropertyPath) -> Json:
    column: Json = {"id": path.id, "name": path.name}
    if path.range:
        common = next(each for each in model.supertypes(min(path.range)) if path.range <= model.subtypes(each))
        column["type"] = type_json(model, common)
    return column
