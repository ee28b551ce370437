"""What keyword search reads: the vocabulary, the entities that have a word, and their texts and links.

Words are folded. Properties are given as the ids under which they are stored.
"""

from collections.abc import Collection, Sequence

import sqlalchemy as sa

from kg.store.counts import entities_by_type
from kg.store.dialects.compiler import cross_join, in_ids, in_list, unindexed
from kg.store.index_keys import text_key
from kg.store.reads.views.clauses import (
    arrays_for,
    cached_statement,
    constant,
    has_prefix,
    has_property,
    id_list,
    prefix_range,
)
from kg.store.reads.views.text_search import index_hits
from kg.store.session import Session
from kg.store.tables import dates, entities, links, texts

LinkRow = tuple[int, int, int]
"""A subject, a property and an object."""
TextRow = tuple[int, int, str, str, str | None, str | None]
"""An entity, a property, and a text's language tag, its words, its value if it is a name, and its `person` key."""

_vocabulary = sa.table("vocabulary", sa.column("term", sa.Text), sa.column("doc"))
_WORDS_WITH_PREFIX = sa.select(_vocabulary).where(has_prefix(_vocabulary.c.term))
_KNOWN_WORDS = sa.select(_vocabulary).where(in_list(_vocabulary.c.term))
_TYPES = sa.select(entities.c.id, entities.c.type).where(in_list(entities.c.id))


def words_with_prefix(session: Session, prefix: str) -> dict[str, int]:
    """The indexed words that start with a prefix, each with the number of entities that have it."""
    return dict(session.execute(_WORDS_WITH_PREFIX, **prefix_range(prefix)))


def known_words(session: Session, words: Collection[str]) -> dict[str, int]:
    """Those of the words that are indexed, each with the number of entities that have it."""
    return dict(session.execute_for(_KNOWN_WORDS, words))


def types_of(session: Session, ids: Collection[int]) -> dict[int, int]:
    if arrays := arrays_for(session, ids):
        return dict(zip(ids, arrays.columns["type"].take(list(ids)).tolist(), strict=True))
    return dict(session.execute_for(_TYPES, ids))


def count_of_types(session: Session, types: Collection[int]) -> int:
    """The exact number of entities. The planner's statistics would do, but they differ between the databases."""
    commit_count, counts = session.metadata.cache.get(entities_by_type, (None, {}))
    if commit_count != session.commit_count:
        counts = entities_by_type(session)
        session.metadata.cache[entities_by_type] = session.commit_count, counts
    return sum(counts.get(type_, 0) for type_ in types)


def entities_with_word(session: Session, word: str) -> list[int]:
    """The entities that have the word in any of their own texts. A final `*` marks a prefix."""
    dialect = session.dialect
    sql = f"SELECT {dialect.aggregate_ids('id')} FROM ({dialect.select_by_words('$1')}) AS hits"
    return dialect.parse_ids(session.rows(sql, dialect.word_search([word]))[0][0])


def in_languages(session: Session, ids: Collection[int], concepts: Collection[int], codes: Collection[str]) -> set[int]:
    """Those of the entities that have one of these languages, or a text that is tagged with one of their codes."""
    rows = session.execute(
        _in_languages(session), ids=session.dialect.pack(sorted(ids)), concepts=concepts, codes=codes
    )
    return {id_ for (id_,) in rows}


@cached_statement
def _in_languages(session: Session) -> sa.ClauseElement:
    hits, code = id_list(session).subquery(), sa.func.substr(texts.c.lang, constant(1), constant(2), type_=sa.Text)
    stated = sa.select(constant(1)).where(
        links.c.subject == hits.c.id,
        has_property(session, links, "language"),
        in_list(unindexed(links.c.object), "concepts"),
    )
    tagged = sa.select(constant(1)).where(texts.c.entity == hits.c.id, in_list(code, "codes"))
    fence = session.dialect.probe_fence
    return sa.select(hits.c.id).where(stated.suffix_with(fence).exists() | tagged.suffix_with(fence).exists())


def entities_named(session: Session, name: str) -> set[int]:
    return session.distinct_for(_entities_named(session), [text_key(name)])


@cached_statement
def _entities_named(session: Session) -> sa.ClauseElement:
    return sa.select(texts.c.entity).where(has_property(session, texts, "name"), in_list(texts.c.key))


def persons_with_words(session: Session, words: Sequence[str]) -> list[tuple[int, str]]:
    """Each name of each person who has all the words."""
    return session.execute(_persons_with_words(session), search=session.dialect.word_search(words))


@cached_statement
def _persons_with_words(session: Session) -> sa.ClauseElement:
    hits = index_hits(session).suffix_with(session.dialect.fence).subquery()
    return (
        sa.select(texts.c.entity, texts.c.value)
        .select_from(cross_join(hits, entities, texts))
        .where(entities.c.id == hits.c.id, in_ids(unindexed(entities.c.type), session.metadata.subtype_ids("Person")))
        .where(texts.c.entity == entities.c.id, has_property(session, texts, "name", "other-name"))
    )


def documents_dated(session: Session, first_day: int, last_day: int) -> list[int]:
    """The Products and Works whose date starts on one of these days."""
    return [id_ for (id_,) in session.execute(_documents_dated(session), first=first_day, last=last_day)]


@cached_statement
def _documents_dated(session: Session) -> sa.ClauseElement:
    return sa.select(dates.c.entity).where(
        has_property(session, dates, "start"),
        dates.c.earliest.between(sa.bindparam("first"), sa.bindparam("last")),
        in_ids(dates.c.type, session.metadata.subtype_ids("Product", "Work")),
    )


def links_to(session: Session, ids: Collection[int], properties: tuple[int, ...]) -> list[LinkRow]:
    """The links from Products and Works to any of the entities."""
    if arrays := arrays_for(session, ids):
        return arrays.link_rows(ids, properties, session.metadata.subtype_ids("Product", "Work"), inverse=True)
    return session.execute_for(_links_to(session, properties), ids)


@cached_statement
def _links_to(session: Session, properties: tuple[int, ...]) -> sa.ClauseElement:
    return sa.select(links.c.subject, links.c.property, links.c.object).where(
        in_ids(links.c.property, properties),
        in_list(links.c.object),
        in_ids(links.c.type, session.metadata.subtype_ids("Product", "Work")),
    )


def links_of(session: Session, ids: Collection[int], properties: tuple[int, ...]) -> list[LinkRow]:
    """The links from those of the entities that are Products or Works."""
    if arrays := arrays_for(session, ids):
        return arrays.link_rows(ids, properties, session.metadata.subtype_ids("Product", "Work"), inverse=False)
    return session.execute_for(_links_of(session, properties), ids)


@cached_statement
def _links_of(session: Session, properties: tuple[int, ...]) -> sa.ClauseElement:
    # An entity has few links, so reading them all is faster than one look-up for each of many properties.
    return sa.select(links.c.subject, links.c.property, links.c.object).where(
        in_list(links.c.subject),
        in_ids(unindexed(links.c.property), properties),
        in_ids(links.c.type, session.metadata.subtype_ids("Product", "Work")),
    )


def texts_of(session: Session, ids: Collection[int], properties: tuple[int, ...]) -> list[TextRow]:
    return session.execute_for(_texts_of(session, properties), ids)


@cached_statement
def _texts_of(session: Session, properties: tuple[int, ...]) -> sa.ClauseElement:
    words = sa.func.coalesce(texts.c.words, texts.c.key)
    name = sa.case((has_property(session, texts, "name", "other-name"), texts.c.value))
    return sa.select(texts.c.entity, texts.c.property, texts.c.lang, words, name, texts.c.person).where(
        in_list(texts.c.entity), in_ids(unindexed(texts.c.property), properties)
    )
