"""Adds the subjects that no record states: the concepts that keywords name, and those that `link` has inferred."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import sqlalchemy as sa

from kg.model.records.facts import Text
from kg.store.deferred_indexes import require_indexes
from kg.store.descriptions.precedence import SourcedDescription
from kg.store.dialects.compiler import cross_join, in_ids, in_list, unindexed
from kg.store.index_keys import text_key
from kg.store.materialize.rows import Statement
from kg.store.metadata_cache import MetadataCache
from kg.store.session import Session
from kg.store.tables import descriptions, entities, inferences, texts
from kg.store.tables.descriptions import IS_TOP_LEVEL

ConceptName = tuple[int, str]
"""A concept's id, and the index key of one of its names."""

# A thesaurus's concepts have records of their own.
_in_thesaurus = sa.and_(descriptions.c.entity == entities.c.id, IS_TOP_LEVEL)
_THESAURUS_CONCEPTS = (
    sa.select(entities.c.id)
    .select_from(cross_join(entities, descriptions))
    .where(in_list(entities.c.id), _in_thesaurus)
)
_ANY_INFERENCE = sa.select(inferences.c.target).limit(1)
_target_entity = sa.select(descriptions.c.entity).where(descriptions.c.id == inferences.c.target).scalar_subquery()
_INFERENCES = sa.select(
    inferences.c.description, inferences.c.confidence, sa.func.coalesce(_target_entity, inferences.c.target)
).where(in_list(inferences.c.description))
_ENTITIES_WITH_INFERENCES = (
    sa.select(descriptions.c.entity)
    .select_from(cross_join(inferences, descriptions))
    .where(descriptions.c.id == inferences.c.description)
)
_ENTITIES_WITH_TARGETS = _ENTITIES_WITH_INFERENCES.where(in_list(inferences.c.target))


class SubjectLookup:
    """Fetches the additional subjects of a batch of descriptions in a few queries."""

    def __init__(self, session: Session, batch: Sequence[SourcedDescription]) -> None:
        self._keyword_properties = session.metadata.model.specialisations("keyword")
        self._concepts: dict[str, list[int]] = {}
        if has_thesaurus(session):
            keywords = {
                value.value
                for description in batch
                for name, value in description.content.facts
                if name in self._keyword_properties and isinstance(value, Text)
            }
            keys = {keyword: text_key(keyword) for keyword in keywords}
            concepts = concepts_by_key(session, set(keys.values()))
            self._concepts = {keyword: concepts[key] for keyword, key in keys.items() if key in concepts}
        self._inferred: dict[int, list[tuple[float, int]]] = defaultdict(list)
        if session.execute(_ANY_INFERENCE):
            for id_, confidence, target in session.execute_for(_INFERENCES, [each.id for each in batch]):
                self._inferred[id_].append((-confidence, target))

    def keyword_subjects(self, statements: Iterable[Statement]) -> list[Statement]:
        """A `subject` statement for each concept that a keyword among the statements names."""
        if not self._concepts:
            return []
        return [
            ("subject", concept, source, False)
            for name, value, source, overruled in statements
            if name in self._keyword_properties and isinstance(value, Text) and not overruled
            for concept in self._concepts.get(value.value, ())
        ]

    def inferred_subjects(self, entity: int, ranked: Iterable[SourcedDescription]) -> list[int]:
        """The subjects inferred for any of an entity's descriptions, with the most confident first."""
        if not self._inferred:
            return []
        found = sorted(pair for description in ranked for pair in self._inferred.get(description.id, ()))
        return list(dict.fromkeys(target for _, target in found if target != entity))


def concept_names(session: Session, entity_ids: Collection[int]) -> set[ConceptName]:
    """The names of those entities that are concepts."""
    return set(session.execute_for(_queries(session.metadata).concept_names, entity_ids))


def entities_with_affected_keywords(
    session: Session, before: set[ConceptName], after: set[ConceptName], moved: Collection[int]
) -> set[int]:
    """The entities with a keyword that may name a different concept, now that some concepts were materialized again."""
    concepts = {id_ for id_, _ in after}
    in_thesaurus = session.distinct_for(_THESAURUS_CONCEPTS, concepts)
    keys = {key for id_, key in after if id_ in in_thesaurus}
    keys |= {key for id_, key in before if id_ in moved or (id_, key) not in after}
    if not (keys and session.metadata.stored_as("keyword")):
        return set()
    require_indexes(session, texts)
    # A user's model may give keywords to concepts. Leaving the concepts out stops them from being updated for ever.
    return session.distinct_for(_queries(session.metadata).entities_with_keywords, keys) - concepts


def forget_inferences(session: Session, description_ids: Collection[int]) -> set[int]:
    """Delete the inferences from and to descriptions that are being removed. Returns the entities that lose one."""
    affected = session.distinct_for(_ENTITIES_WITH_TARGETS, description_ids)
    session.delete(inferences.c.target, description_ids)
    session.delete(inferences.c.description, description_ids)
    return affected


def delete_all_inferences(session: Session) -> set[int]:
    """Returns the entities that had any."""
    affected = {entity for (entity,) in session.execute(_ENTITIES_WITH_INFERENCES)}
    session.execute(sa.delete(inferences))
    return affected


def has_thesaurus(session: Session) -> bool:
    """Whether the graph holds more concepts than the model itself has."""
    return bool(session.execute(_queries(session.metadata).nth_concept, n=len(session.metadata.concept_ids)))


def concepts_by_key(session: Session, keys: Collection[str]) -> dict[str, list[int]]:
    """For each index key that is a concept's name, that concept in every thesaurus that has exactly one."""
    if keys:
        require_indexes(session, texts)
    candidates: dict[str, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    for key, source, _, concept in session.execute_for(_queries(session.metadata).concepts_by_name, keys):
        candidates[key][source].add(concept)
    return {key: [min(each) for each in found.values() if len(each) == 1] for key, found in candidates.items()}


class _Queries(NamedTuple):
    """The statements that contain ids of the model's types and properties."""

    nth_concept: sa.ClauseElement
    concept_names: sa.ClauseElement
    concepts_by_name: sa.ClauseElement
    entities_with_keywords: sa.ClauseElement


def _queries(metadata: MetadataCache) -> _Queries:
    types = metadata.subtype_ids("Concept")
    return _build_queries(types, metadata.stored_as("name", "other-name"), metadata.stored_as("keyword"))


@lru_cache
def _build_queries(types: tuple[int, ...], names: tuple[int, ...], keywords: tuple[int, ...]) -> _Queries:
    is_concept_name = sa.and_(
        texts.c.entity == entities.c.id, in_ids(texts.c.property, names), in_ids(unindexed(entities.c.type), types)
    )
    return _Queries(
        nth_concept=sa.select(entities.c.id).where(in_ids(entities.c.type, types)).limit(1).offset(sa.bindparam("n")),
        concept_names=sa.select(entities.c.id, texts.c.key)
        .select_from(cross_join(entities, texts))
        .where(in_list(entities.c.id), is_concept_name),
        concepts_by_name=sa.select(texts.c.key, descriptions.c.source, descriptions.c.label, entities.c.id)
        .distinct()
        .select_from(cross_join(texts, entities, descriptions))
        .where(in_list(texts.c.key), _in_thesaurus, is_concept_name)
        .order_by(descriptions.c.label),
        entities_with_keywords=sa.select(texts.c.entity).where(
            in_ids(texts.c.property, keywords), in_list(texts.c.key), texts.c.inherited == 0
        ),
    )
