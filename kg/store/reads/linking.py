"""The queries of entity linking: the entities that a text could mention, and the texts and links of documents."""

from collections import defaultdict
from collections.abc import Collection

import sqlalchemy as sa

from kg.store.dialects.base import Row
from kg.store.dialects.compiler import cross_join, in_list, unindexed
from kg.store.materialize.rows import FUSED_WORK
from kg.store.session import Session
from kg.store.tables import closure, dates, descriptions, entities, links, numbers, texts


def type_ids(session: Session, types: Collection[str]) -> list[int]:
    return sorted(session.metadata.type_ids[name] for name in types)


_IS_FUSED = sa.exists().where(links.c.subject == entities.c.id, links.c.property == FUSED_WORK)
_LINKABLE = sa.select(entities.c.id, entities.c.type, entities.c["class"], entities.c.name).where(
    in_list(entities.c.id), entities.c.name.is_not(None), ~in_list(entities.c.type, "products") | _IS_FUSED
)
_IDS = sa.select(entities.c.id).order_by(entities.c.id)
_IDS_OF_TYPES = _IDS.where(in_list(entities.c.type))
_HAS_SENSES = sa.exists().where(texts.c.entity == entities.c.id, in_list(texts.c.property, "senses"))
_COUNTRY_NAMES = sa.select(entities.c.name).where(
    entities.c["class"] == sa.bindparam("country"), entities.c.name.is_not(None), ~_HAS_SENSES
)
_LABELS = sa.select(descriptions.c.entity, descriptions.c.label, descriptions.c.id).where(
    in_list(descriptions.c.entity)
)
_IS_WANTED_TEXT = in_list(texts.c.entity) & in_list(unindexed(texts.c.property), "properties")
_NAMES = (
    sa.select(texts.c.entity, in_list(texts.c.property, "preferred"), texts.c.key, texts.c.lang, texts.c.value)
    .where(_IS_WANTED_TEXT)
    .order_by(texts.c.entity, texts.c.property, texts.c.key, texts.c.lang)
)
_NAMES_IN_LANGUAGES = _NAMES.where(
    in_list(sa.func.lower(sa.func.substr(texts.c.lang, 1, 2), type_=texts.c.lang.type), "languages")
)
_TEXTS = sa.select(texts.c.entity, texts.c.property, texts.c.value).where(_IS_WANTED_TEXT)
_ORDERED_TEXTS = _TEXTS.order_by(texts.c.entity, texts.c.position)
_OWN_TEXTS = _ORDERED_TEXTS.where(texts.c.inherited == 0)
_SENSES = sa.select(texts.c.entity, texts.c.lang, texts.c.value).where(_IS_WANTED_TEXT)
_NUMBERS = sa.select(numbers.c.entity, numbers.c.value).where(
    in_list(numbers.c.entity), in_list(unindexed(numbers.c.property), "properties")
)
_DATED = sa.select(dates.c.entity).where(in_list(dates.c.entity), in_list(unindexed(dates.c.property), "properties"))
_LINKS_FROM = sa.select(links.c.subject, links.c.property, links.c.object).where(in_list(links.c.subject))
_IS_WANTED_LINK = in_list(unindexed(links.c.property), "properties")
_RELATIONS = _LINKS_FROM.where(_IS_WANTED_LINK, links.c.inherited == 0, links.c.subject != links.c.object)
_LINKING_TO = sa.select(links.c.subject).where(in_list(links.c.property, "properties"), in_list(links.c.object))
_WORKS_AND_PRODUCTS = sa.select(entities.c.id).where(
    in_list(entities.c.id), in_list(unindexed(entities.c.type), "types"), ~_HAS_SENSES
)
_SOLE_WORKS = (
    sa.select(links.c.subject, sa.func.min(links.c.object))
    .where(in_list(links.c.subject), _IS_WANTED_LINK)
    .group_by(links.c.subject)
    .having(sa.func.min(links.c.object) == sa.func.max(links.c.object))
)
_IS_PART_OF = closure.c.property == sa.bindparam("part_of")
_CONTAINERS = sa.select(closure.c.object).where(
    in_list(closure.c.subject), unindexed(closure.c.property) == sa.bindparam("part_of")
)
_PARTS = sa.select(closure.c.subject).where(_IS_PART_OF, in_list(closure.c.object))
_POPULATIONS_WITHIN = (
    sa.select(closure.c.object, sa.func.sum(numbers.c.value))
    .select_from(cross_join(closure, numbers))
    .where(_IS_PART_OF, in_list(closure.c.object), numbers.c.entity == closure.c.subject)
    .where(in_list(unindexed(numbers.c.property), "properties"))
    .group_by(closure.c.object)
)
_OF_TYPES = sa.select(entities.c.id).where(in_list(entities.c.id), in_list(unindexed(entities.c.type), "types"))
_KEYS = sa.select(texts.c.entity, texts.c.key).where(_IS_WANTED_TEXT)
_CONCEPTS_BY_KEY = sa.select(texts.c.key, texts.c.entity).where(
    in_list(texts.c.property, "terms"), in_list(texts.c.key), in_list(unindexed(texts.c.type), "concepts")
)


def entity_ids(session: Session, *types: str) -> list[int]:
    """The entities of these types and their subtypes, or else all entities, in order."""
    rows = session.execute_for(_IDS_OF_TYPES, session.metadata.subtype_ids(*types)) if types else session.execute(_IDS)
    return [id_ for (id_,) in rows]


def linkable_entities(session: Session, ids: Collection[int]) -> list[Row]:
    """The id, type, class and name of those of the entities that have a name.

    Products are left out, because a text mentions the Work. A fused Product is kept, since it is its own Work.
    """
    return session.execute_for(_LINKABLE, ids, products=session.metadata.subtype_ids("Product"))


def country_names(session: Session) -> set[str]:
    """The names of the countries, other than a wordnet's."""
    country, senses = session.metadata.concept_ids["country"], session.metadata.stored_as("sense")
    return {name for (name,) in session.execute(_COUNTRY_NAMES, country=country, senses=senses)}


def description_labels(session: Session, ids: Collection[int]) -> list[Row]:
    """The entity, label and id of each description of these entities."""
    return session.execute_for(_LABELS, ids)


def names(session: Session, ids: Collection[int], languages: Collection[str]) -> list[Row]:
    """For each name of these entities: the entity, whether the name is preferred, its key, language and value.

    If languages are given, a name is left out if it has a language whose code begins with two other letters.
    """
    stored_as = session.metadata.stored_as
    properties = {"preferred": stored_as("name"), "properties": stored_as("name", "other-name")}
    if languages:
        return session.execute_for(_NAMES_IN_LANGUAGES, ids, languages=["", *(e[:2] for e in languages)], **properties)
    return session.execute_for(_NAMES, ids, **properties)


def text_values(session: Session, ids: Collection[int], *properties: str) -> list[Row]:
    """The entity, property and value of these entities' texts, in no particular order."""
    return session.execute_for(_TEXTS, ids, properties=session.metadata.stored_as(*properties))


def identifiers(session: Session, ids: Collection[int]) -> list[Row]:
    """The entity, property and value of these entities' identifiers, in the order in which they were given."""
    return session.execute_for(_ORDERED_TEXTS, ids, properties=session.metadata.stored_as("identifier"))


def own_text_values(session: Session, ids: Collection[int], properties: Collection[int]) -> list[Row]:
    """The entity, property and value of the texts that are not inherited, in the order in which they were given."""
    return session.execute_for(_OWN_TEXTS, ids, properties=sorted(properties))


def senses(session: Session, ids: Collection[int]) -> list[Row]:
    """The entity, language and value of these entities' word senses."""
    properties = session.metadata.stored_as("sense")
    return session.execute_for(_SENSES, ids, properties=properties) if properties else []


def number_values(session: Session, ids: Collection[int], property_: str) -> dict[int, float]:
    """The highest value that each of the entities has for a property."""
    return dict(sorted(session.execute_for(_NUMBERS, ids, properties=session.metadata.stored_as(property_))))


def populations_within(session: Session, ids: Collection[int]) -> dict[int, float]:
    """The total population of the parts of each of these places."""
    part_of, properties = session.metadata.property_ids["part-of"], session.metadata.stored_as("population")
    return dict(session.execute_for(_POPULATIONS_WITHIN, ids, part_of=part_of, properties=properties))


def containers(session: Session, ids: Collection[int]) -> set[int]:
    """All that these entities are part of, in any number of steps."""
    return session.distinct_for(_CONTAINERS, ids, part_of=session.metadata.property_ids["part-of"])


def parts(session: Session, ids: Collection[int]) -> set[int]:
    """All that is part of these entities, in any number of steps."""
    return session.distinct_for(_PARTS, ids, part_of=session.metadata.property_ids["part-of"])


def entities_with_end_date(session: Session, ids: Collection[int]) -> set[int]:
    return session.distinct_for(_DATED, ids, properties=session.metadata.stored_as("end"))


def relations(session: Session, ids: Collection[int]) -> list[Row]:
    """The subject, property and object of these entities' links to others, except inherited and inferred ones."""
    metadata = session.metadata
    wanted = {
        metadata.property_ids[each.name] for each in metadata.model.properties.values() if each.kind == "relation"
    }
    return session.execute_for(_RELATIONS, ids, properties=sorted(wanted - {*metadata.stored_as("inferred-subject")}))


def links_from(session: Session, ids: Collection[int]) -> list[Row]:
    """The subject, property and object of every link from these entities."""
    return session.execute_for(_LINKS_FROM, ids)


def works_and_products(session: Session, ids: Collection[int]) -> set[int]:
    """Those of the entities that are Works or Products, except Items and the instances that a wordnet describes."""
    model = session.metadata.model
    types = type_ids(session, (model.subtypes("Work") | model.subtypes("Product")) - model.subtypes("Item"))
    return session.distinct_for(_WORKS_AND_PRODUCTS, ids, types=types, senses=session.metadata.stored_as("sense"))


def manifestations(session: Session, works: Collection[int]) -> set[int]:
    return session.distinct_for(_LINKING_TO, works, properties=session.metadata.stored_as("manifestation-of"))


def sole_works(session: Session, ids: Collection[int]) -> dict[int, int]:
    """Map each of the Products that manifests exactly one Work to that Work."""
    return dict(session.execute_for(_SOLE_WORKS, ids, properties=session.metadata.stored_as("manifestation-of")))


def filter_by_type(session: Session, ids: Collection[int], *types: str) -> set[int]:
    """Those of the entities that are of one of these types or of their subtypes."""
    return session.distinct_for(_OF_TYPES, ids, types=session.metadata.subtype_ids(*types))


def keyword_concepts(session: Session, ids: Collection[int]) -> list[tuple[int, list[int]]]:
    """For each keyword of these entities that equals a term: the entity, and the concepts that have the term."""
    stored_as = session.metadata.stored_as
    keywords = session.execute_for(_KEYS, ids, properties=stored_as("keyword"))
    concepts: dict[str, list[int]] = defaultdict(list)
    terms, types = stored_as("name", "other-name"), session.metadata.subtype_ids("Concept")
    for key, concept in session.execute_for(
        _CONCEPTS_BY_KEY, {key for _, key in keywords}, terms=terms, concepts=types
    ):
        concepts[key].append(concept)
    return [(entity, concepts[key]) for entity, key in keywords if key in concepts]
