"""Reads the names that a question may mention."""

from collections.abc import Collection, Sequence

import sqlalchemy as sa

from kg.store.dialects.compiler import cross_join, in_list
from kg.store.reads.views.clauses import (
    cached_statement,
    constant,
    has_prefix,
    has_property,
    limit_to,
    prefix_range,
    text_parameter,
)
from kg.store.reads.views.text_search import index_hits
from kg.store.session import Session
from kg.store.tables import entities, texts

_NAMES = ("name", "other-name")
_MAX_NAMES = 300
_MAX_SCANNED = 20_000


def names_beginning_with(session: Session, key: str) -> list[tuple[int, str, str]]:
    """Some of the names that have this key, or begin with its words.

    Each row has the entity's type, the name, and the entity's preferred name.
    """
    bounds = {"low": key, "high": prefix_range(f"{key} ")["high"]}
    properties = session.metadata.stored_as(*_NAMES)
    return [row for each in properties for row in session.execute(_names_in_range(session, each), **bounds)]


@cached_statement
def _names_in_range(session: Session, property_: int) -> sa.ClauseElement:
    names = (
        sa.select(texts.c.type, texts.c.value, entities.c.name)
        .select_from(cross_join(texts, entities))
        .where(texts.c.property == constant(property_), has_prefix(texts.c.key), entities.c.id == texts.c.entity)
    )
    return limit_to(names.order_by(texts.c.key, texts.c.entity), _MAX_NAMES)


def types_with_words_in_a_name(session: Session, words: Sequence[str]) -> set[int]:
    """The types of the entities that have all the folded words in one of their names."""
    patterns = {f"word{number}": f"% {word} %" for number, word in enumerate(words)}
    statement = _types_with_words(session, len(words))
    return {type_ for (type_,) in session.execute(statement, search=session.dialect.word_search(words), **patterns)}


@cached_statement
def _types_with_words(session: Session, word_count: int) -> sa.ClauseElement:
    hits = limit_to(index_hits(session).order_by("id"), _MAX_SCANNED).subquery("hits")
    space = sa.literal_column("' '", sa.Text)
    padded = space + sa.func.coalesce(texts.c.words, texts.c.key) + space
    return (
        sa.select(texts.c.type)
        .distinct()
        .select_from(cross_join(hits, texts))
        .where(texts.c.entity == hits.c.id, has_property(session, texts, *_NAMES))
        .where(*(padded.like(text_parameter(f"word{number}")) for number in range(word_count)))
    )


def names_of(session: Session, ids: Collection[int]) -> list[tuple[str, str]]:
    """Each name of the entities, with its entity's preferred name."""
    return session.execute_for(_names_of(session), ids)


@cached_statement
def _names_of(session: Session) -> sa.ClauseElement:
    return (
        sa.select(texts.c.value, entities.c.name)
        .select_from(cross_join(entities, texts))
        .where(in_list(entities.c.id), texts.c.entity == entities.c.id, has_property(session, texts, *_NAMES))
    )
