"""What staff need in order to correct an entity: its values, the entities that may be the same, and its records."""

import hashlib
from dataclasses import dataclass

from kg.model.model import Model
from kg.model.values.text import words
from kg.search.results import SearchRequest
from kg.store.descriptions.occurrences import Occurrence, descriptions_in, entities_of
from kg.store.source.records import keys_by_entity
from kg.store.source.reserved_names import CORRECTIONS
from kg.views.entities.detail import DisplayValue, read_entity_detail
from kg.views.entities.summary import EntitySummary, summarize
from kg.views.snapshot import CatalogueSnapshot

_CANDIDATES_SHOWN = 15
_MAX_WORDS = 30
_RECORDS_PER_PAGE = 50


@dataclass(frozen=True, slots=True)
class RecordPage:
    records: dict[str, EntitySummary | None]
    """By `source:key`, what the record is about: for an author, the document."""
    total: int
    has_more: bool


def value_digest(value: DisplayValue) -> str:
    """Names a value in an address, which could not hold an abstract."""
    identity = repr((value.property, value.id or value.text, value.lang, value.via))
    return hashlib.blake2b(identity.encode(), digest_size=8).hexdigest()


def find_value(snapshot: CatalogueSnapshot, id_: int, digest: str) -> DisplayValue | None:
    values = read_entity_detail(snapshot.session, id_, 1).values
    return next((each for each in values if not each.overruled and value_digest(each) == digest), None)


def editable_properties(model: Model, type_name: str) -> list[str]:
    """The properties that a person may add a value to. An ORCID is not offered for a book."""
    declared, supertypes = model.types[type_name], set(model.supertypes(type_name))
    names = declared.properties.keys() - {"inferred-subject", "assigned-subject", *declared.overrides}
    return [name for name in names if not (owners := model.properties[name].names_one) or supertypes & set(owners)]


def merge_candidates(snapshot: CatalogueSnapshot, entity: EntitySummary, text: str) -> list[EntitySummary]:
    model = snapshot.model
    types = model.supertypes(entity.type)
    family = next((name for name in ("Item", "Person", "Organization") if name in types), model.family(entity.type))
    condition = f"type = {family}{' and not type = Item' * (family == 'Product')}"
    # As a filter, words find Works as well as their editions. A comma keeps them from being read as a query.
    keywords = ", ".join(words(text)[:_MAX_WORDS])
    found = snapshot.search(SearchRequest(condition, (keywords,))).ids() if keywords else []
    return summarize(snapshot.session, [id_ for id_ in found if id_ != entity.id][:_CANDIDATES_SHOWN])


def records_to_split(snapshot: CatalogueSnapshot, id_: int, page: int) -> RecordPage:
    session = snapshot.session
    records = [name for name in keys_by_entity(session, [id_])[id_] if not name.startswith(f"{CORRECTIONS}:")]
    shown = records[(page - 1) * _RECORDS_PER_PAGE :][:_RECORDS_PER_PAGE]
    found = descriptions_in(session, shown)
    owners = entities_of(session, found.values())
    about = {name: owners.get(found.get(Occurrence(name, ""), 0), 0) for name in shown}
    summaries = {each.id: each for each in summarize(session, list(set(about.values())))}
    return RecordPage(
        {name: summaries.get(about[name]) for name in shown}, len(records), len(records) > page * _RECORDS_PER_PAGE
    )
