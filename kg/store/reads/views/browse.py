"""Counts entities by class, property and value, and lists the concepts of the loaded thesauri."""

from collections.abc import Collection
from typing import Literal

import sqlalchemy as sa

from kg.store.dialects.compiler import cross_join, in_ids, in_list, unindexed
from kg.store.reads.views.clauses import (
    Expression,
    Select,
    cached_statement,
    constant,
    count_rows,
    has_prefix,
    has_property,
    id_list,
    limit_to,
    prefix_range,
    text_parameter,
)
from kg.store.session import Session
from kg.store.tables import dates, entities, links, numbers, texts

_TABLE_OF_KIND = {"relation": links, "concept": links, "date": dates, "number": numbers}
_COUNT_BY_CLASS = sa.select(entities.c["class"], sa.func.count()).group_by(entities.c["class"])


def count_by_class(session: Session) -> dict[int, int]:
    return dict(session.execute(_COUNT_BY_CLASS))


def count_with_property(session: Session, name: str, max_count: int) -> int:
    """The number of entities, other than concepts, that have the property. Copies count only for their own."""
    return int(session.scalar(_with_property(session, name, max_count))) if session.metadata.stored_as(name) else 0


@cached_statement
def _with_property(session: Session, name: str, max_count: int) -> sa.ClauseElement:
    table = _TABLE_OF_KIND.get(session.metadata.model.properties[name].kind, texts)
    owners = (
        sa.select(entities.c.id)
        .select_from(cross_join(table, entities))
        .where(
            has_property(session, table, name),
            entities.c.id == (links.c.subject if table is links else table.c.entity),
            unindexed(entities.c.type) != constant(session.metadata.type_ids["Concept"]),
            *_without_copies(session, name, entities.c.type),
        )
    )
    return _count_distinct(owners, max_count)


def count_with_value(session: Session, name: str, values: Collection[int], max_count: int) -> int:
    """The number of entities that have one of the concepts as a value of the property."""
    return int(session.scalar(_with_value(session, name, tuple(sorted(values)), max_count)))


@cached_statement
def _with_value(session: Session, name: str, values: tuple[int, ...], max_count: int) -> sa.ClauseElement:
    # The ids are written into the SQL. If they were a parameter, PostgreSQL would read every link before the limit.
    owners = sa.select(links.c.subject).where(has_property(session, links, name), in_ids(links.c.object, values))
    return _count_distinct(owners.where(*_without_copies(session, name, links.c.type)), max_count)


def leaves_copies_out(session: Session, name: str) -> bool:
    """Whether the counts of a property leave copies out. They do unless only copies can have it."""
    model = session.metadata.model
    return name not in model.types["Item"].properties or name in model.types["Product"].properties


def _without_copies(session: Session, name: str, type_: Expression) -> list[Expression]:
    copies = sorted(session.metadata.type_ids[each] for each in session.metadata.model.subtypes("Item"))
    return [sa.not_(in_ids(unindexed(type_), copies))] if leaves_copies_out(session, name) else []


def _count_distinct(ids: Select, max_count: int) -> Select:
    return count_rows(limit_to(ids.distinct(), max_count))


def loaded_concepts(session: Session, parent: int | None, prefix: str, lang: str, offset: int, limit: int) -> list[int]:
    """One page of the concepts that were loaded from sources, in the alphabetical order of their terms in `lang`.

    With a `parent`, these are its direct children. With a `prefix`, they have a term whose key starts with it. With
    neither, they are the top concepts, which have no broader concept among the loaded ones.
    """
    rows = session.execute(
        _loaded_concepts(session, "children" if parent is not None else "prefix" if prefix else "top", limit),
        ids=session.dialect.pack(session.metadata.concept_names),
        parent=parent,
        lang=lang,
        offset=offset,
        **prefix_range(prefix),
    )
    return [id_ for (id_,) in rows]


@cached_statement
def _loaded_concepts(session: Session, scope: Literal["children", "prefix", "top"], limit: int) -> sa.ClauseElement:
    metadata = session.metadata
    concept_types = metadata.subtype_ids("Concept")
    built_in = id_list(session).cte("built_in").prefix_with("MATERIALIZED")
    is_a = has_property(session, links, "is-a")

    def is_loaded(column: Expression) -> Expression:
        # The plus sign (for SQLite) and IS NOT TRUE (for PostgreSQL) make this a look-up in a set that is built once.
        return unindexed(column).in_(sa.select(built_in.c.id)).is_not(sa.true())

    if scope == "children":
        ids = sa.select(links.c.subject.label("id")).where(is_a, links.c.object == sa.bindparam("parent"))
    elif scope == "prefix":
        is_name = has_property(session, texts, "name", "other-name")
        ids = sa.select(texts.c.entity.label("id")).where(is_name, has_prefix(texts.c.key)).distinct()
    else:
        has_parent = sa.exists().where(
            links.c.subject == entities.c.id, is_a, links.c.object != entities.c.id, is_loaded(links.c.object)
        )
        ids = sa.select(entities.c.id).where(in_ids(entities.c.type, concept_types), ~has_parent)
    candidates = ids.cte("candidates")
    term = sa.select(sa.func.min(texts.c.key)).where(
        texts.c.entity == entities.c.id, has_property(session, texts, "name"), texts.c.lang == text_parameter("lang")
    )
    return (
        sa.select(entities.c.id)
        .select_from(cross_join(candidates, entities))
        .where(
            entities.c.id == candidates.c.id,
            in_ids(unindexed(entities.c.type), concept_types),
            is_loaded(entities.c.id),
        )
        .order_by(sa.func.coalesce(term.scalar_subquery(), entities.c.filing).nulls_last(), entities.c.id)
        .limit(constant(limit))
        .offset(sa.bindparam("offset", type_=sa.BigInteger))
    )


def concept_texts(session: Session, ids: Collection[int]) -> list[tuple[int, int, str, str]]:
    """The terms and glosses of concepts, as rows of entity, property, language and text, preferred terms first."""
    return session.execute_for(_concept_texts(session), ids)


@cached_statement
def _concept_texts(session: Session) -> sa.ClauseElement:
    return (
        sa.select(texts.c.entity, texts.c.property, texts.c.lang, texts.c.value)
        .where(in_list(texts.c.entity), has_property(session, texts, "name", "other-name", "description"))
        .order_by(has_property(session, texts, "name").desc(), texts.c.position)
    )
