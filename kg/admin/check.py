"""Checks the graph against its records, by rebuilding it in a transaction that is rolled back and comparing the two."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from kg.admin.rebuild import rebuild
from kg.store import tables
from kg.store.compare_tables import compare_table
from kg.store.database import Database
from kg.store.dialects.base import Row
from kg.store.reads.views.keyword_search import words_with_prefix
from kg.store.session import Session
from kg.store.source import records, sources
from kg.store.source.record_keys import record_key

MAX_DIFFERENCES = 1000
_REBUILT_TABLES = {
    tables.descriptions: "description",
    tables.occurrences: "record",
    tables.keys: "description",
    tables.entities: "entity",
    tables.links: "entity",
    tables.closure: "entity",
    tables.texts: "entity",
    tables.dates: "entity",
    tables.numbers: "entity",
    tables.pending_refs: "entity",
}
"""Each table that a rebuild writes, with the kind of thing that the id in its first column identifies."""


class _Rollback(Exception):
    """Raised to roll the rebuild back."""


def check_catalogue(database: Database) -> list[str]:
    """Describe each problem found, or none for a sound catalogue. This blocks writers, but not readers."""
    with database.reading() as session:
        problems = list(islice(_corruption(session), MAX_DIFFERENCES))
    if not problems:
        with suppress(_Rollback), database.writing() as rebuilt, database.reading() as stored:
            rebuild(rebuilt)
            problems = list(islice(_differences(stored, rebuilt), MAX_DIFFERENCES))
            raise _Rollback
    return problems


def _corruption(session: Session) -> Iterator[str]:
    """The problems that a rebuild cannot repair."""
    yield from (f"the database is damaged: {line}" for line in session.dialect.integrity_problems(session.driver))
    names = {source.id: source.name for source in sources.all_sources(session)}
    for source, key, is_intact in records.verify_digests(session):
        if source not in names:
            yield f"record {key} belongs to no source"
        elif not is_intact:
            yield f"record {record_key(names[source], key)} is not as it was loaded; drop and reload its source"


def _differences(stored: Session, rebuilt: Session) -> Iterator[str]:
    for table, owner in _REBUILT_TABLES.items():
        for missing, extra in compare_table(table, stored, rebuilt):
            for verb, rows in (("lacks", missing), ("should not have", extra)):
                for row in sorted(rows, key=repr):
                    yield f"{owner} {row[0]} {verb} in {table.name}: {_format_row(rebuilt, table.c.keys(), row)}"
    expected = rebuilt.dialect.word_counts(rebuilt.driver)
    # On PostgreSQL the vocabulary is a table of its own, which can be wrong although the index is right.
    counts = (stored.dialect.word_counts(stored.driver), words_with_prefix(stored, ""))
    wrong = {(word, actual.get(word, 0)) for actual in counts for word, _ in actual.items() ^ expected.items()}
    for word, count in sorted(wrong):
        yield f'the word index has "{word}" for {count} entities, not {expected.get(word, 0)}'


def _format_row(session: Session, columns: list[str], row: Row) -> str:
    metadata = session.metadata
    symbols = {"property": metadata.property_names, "type": metadata.type_names, "class": metadata.concept_names}
    return ", ".join(
        f"{column} {symbols.get(column, {}).get(value, value)!s:.80}"
        for column, value in zip(columns[1:], row[1:], strict=True)
        if value not in (None, "") and not isinstance(value, bytes)
    )
