"""The look-ups that the query binder makes: entities by name, id or source, narrower concepts, and word hits.

They run every time that a query is used. They are written as text because a Core statement costs about 40% more for
the smallest of them (5.6 against 3.9 microseconds on SQLite), and because the word index differs by database.
"""

from collections.abc import Collection, Sequence
from functools import lru_cache

from kg.store.entities import current_id
from kg.store.index_keys import name_keys
from kg.store.session import Session


def entities_named(session: Session, name: str) -> dict[int, int]:
    """The type of each entity that has the name, by the entity's id."""
    properties = session.metadata.stored_as("name", "other-name")
    if arrays := session.arrays():
        return arrays.entities_named(properties, *name_keys(name))
    return dict(session.rows(_by_name_sql(properties), *name_keys(name)))


@lru_cache(maxsize=16)
def _by_name_sql(properties: tuple[int, ...]) -> str:
    # For `property IN (...)`, SQLite would first build a table, which takes as long as the look-ups themselves.
    tests = [*(f"property = {id_:d} AND key = $1" for id_ in properties), "person = $2"]
    return " UNION ALL ".join(f"SELECT entity, type FROM texts WHERE {test}" for test in tests)


def entity_with_id(session: Session, id_: int) -> dict[int, int]:
    """The id and type of the entity, or of the one that it was merged into. Empty if there is neither."""
    if (arrays := session.arrays()) and 0 < id_ < arrays.size and (type_ := arrays.columns["type"].item(id_)):
        return {id_: type_}
    return dict(session.rows("SELECT id, type FROM entities WHERE id = $1", current_id(session, id_)))


def narrower_concepts(session: Session, concepts: Collection[int], limit: int) -> list[int]:
    """Up to `limit` concepts that are narrower than the given ones, at any depth.

    The answer for a single concept of the model, such as a language, is cached until the next write.
    """
    if arrays := session.arrays():
        return arrays.descendants(session.metadata.property_ids["is-a"], concepts, limit)
    metadata, key = session.metadata, frozenset(concepts)
    commit, cached = metadata.cache.get("narrower", (None, {}))
    if commit == session.commit_count and (key, limit) in cached:
        return list(cached[key, limit])
    sql = f"SELECT subject FROM closure WHERE property = {metadata.property_ids['is-a']:d} AND {{}} LIMIT {limit:d}"
    if len(key) == 1:
        rows = session.rows(sql.format("object = $1"), *key)
    else:
        rows = session.rows(sql.format(session.dialect.in_packed_list("object", "$1")), session.dialect.pack(key))
    found = [id_ for (id_,) in rows]
    if len(key) == 1 and key <= metadata.concept_names.keys() and session.counter("turn") == session.commit_count:
        metadata.cache["narrower"] = (
            session.commit_count,
            (cached if commit == session.commit_count else {}) | {(key, limit): found},
        )
    return found


def source_ids(session: Session) -> dict[str, int]:
    return dict(session.rows("SELECT name, id FROM sources"))


def entities_of_sources(session: Session, sources: Collection[int]) -> set[int]:
    """The entities that the sources' records describe, whether as their main or as a nested entity."""
    dialect = session.dialect
    sql = f"SELECT {dialect.aggregate_ids('entity')} FROM descriptions WHERE {dialect.in_packed_list('source', '$1')}"
    return set(dialect.parse_ids(session.rows(sql, dialect.pack(sources))[0][0]))


def count_word_hits(session: Session, words: Sequence[str], limit: int) -> int:
    """How many entities the word index has for all the words, counting no further than `limit`."""
    sql = f"SELECT count(*) FROM ({session.dialect.select_by_words('$1')} LIMIT $2) AS hits"
    [(hits,)] = session.rows(sql, session.dialect.word_search(words), limit)
    return int(hits)
