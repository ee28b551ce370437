import re

import pytest

from kg import Graph, StoreError
from kg.graph_access import for_reading
from kg.loading.pipeline import batch_loader
from kg.store.dialects.sqlite import SQLite
from kg.store.materialize import chain_limit
from kg.store.session import Session
from tests.catalogues import dump, load, names, schema
from tests.store.materialize.test_prepared_rows import ORCID, records

BOOKS = [{"key": f"b{n}", "type": "Book", "title": f"Oak {n}", "year": 1900 + n} for n in range(20)]


@pytest.fixture(autouse=True)
def every_load_is_large(monkeypatch):
    monkeypatch.setattr(batch_loader, "BATCH_RECORDS", 5)
    monkeypatch.setattr(batch_loader, "BULK_BYTES_PER_ENTITY", 0)


def test_they_give_the_same_catalogue_and_no_statement_misses_them(sqlite_catalogues, tmp_path, monkeypatch):
    execute, plans = Session.execute, []

    def explain(session, statement, **parameters):
        if tables := [table.name for table in session.dropped_indexes]:
            compiled = session.dialect.compile(statement)
            plan = session.dialect.plan(session.driver, compiled.sql, compiled.bind(parameters, session.dialect.pack))
            plans.extend(line for line in plan if re.search(rf"\b({'|'.join(tables)})\b", line))
        return execute(session, statement, **parameters)

    for seed in range(3):
        with Graph(sqlite_catalogues.empty()) as bulk, Graph(sqlite_catalogues.empty()) as plain:
            with monkeypatch.context() as patch:
                patch.setattr(Session, "execute", explain)
                report = load(bulk, tmp_path, records(seed))
            with monkeypatch.context() as patch:
                patch.setattr(SQLite, "can_defer_indexes", False)
                assert load(plain, tmp_path, records(seed)) == report
            assert (dump(bulk), schema(bulk)) == (dump(plain), schema(plain))
    assert plans
    assert [line for line in plans if "USING PRIMARY KEY" not in line] == []


def test_a_reader_keeps_them_and_the_first_batch_meanwhile(sqlite_catalogues, tmp_path, monkeypatch):
    create, seen = SQLite.create_index, []
    with Graph(location := sqlite_catalogues.empty()) as graph, Graph(location) as reader:
        whole = schema(reader)

        def look(*arguments):
            seen.append((schema(reader) == whole, reader.query("type = Book and year > 1901").count()))
            create(*arguments)

        monkeypatch.setattr(SQLite, "create_index", look)
        load(graph, tmp_path, BOOKS)
        assert (set(seen), reader.query("type = Book and year > 1901").count()) == ({(True, 3)}, 18)


def test_a_load_that_fails_leaves_them_in_place(sqlite_graph, tmp_path, monkeypatch):
    monkeypatch.setattr(chain_limit, "MAX_CHAIN_LINKS", 3)
    chain = [{"key": str(n + 1), "type": "river", "name": f"R{n}", "part-of": {"ref": str(n)}} for n in range(6)]
    load(sqlite_graph, tmp_path, BOOKS[:1], "first")
    whole = schema(sqlite_graph)
    with pytest.raises(StoreError, match="chain"):
        load(sqlite_graph, tmp_path, BOOKS + chain)
    assert (schema(sqlite_graph), sqlite_graph.stats()["sources"]) == (whole, {"first": 1, "test": 5})


def test_a_small_load_into_a_large_catalogue_keeps_them(sqlite_graph, tmp_path, monkeypatch):
    load(sqlite_graph, tmp_path, BOOKS)
    monkeypatch.setattr(batch_loader, "BULK_BYTES_PER_ENTITY", 500)
    with for_reading(sqlite_graph).reading() as session:
        before = session.rows("PRAGMA schema_version")
    load(sqlite_graph, tmp_path, BOOKS, "more")
    with for_reading(sqlite_graph).reading() as session:
        assert session.rows("PRAGMA schema_version") == before


def test_a_ref_follows_a_merge_that_was_made_earlier_in_the_transaction(sqlite_graph, tmp_path):
    """The second batch caches where `b` leads, and the third makes that another entity."""
    isni = "0000000121032683"
    people = [{"key": "a", "orcid": ORCID}, {"key": "b", "isni": isni}, {"key": "c", "orcid": ORCID, "isni": isni}]
    a, b, both = (each | {"type": "Person", "name": "Ash, Ann"} for each in people)
    early, late = ({"type": "Work", "title": title, "author": {"ref": "b"}} for title in ("Early", "Late"))
    load(sqlite_graph, tmp_path, [*BOOKS[:7], a, b, early, both, *BOOKS[7:11], late])
    assert (names(sqlite_graph, f'author.orcid = "{ORCID}"'), sqlite_graph.check()) == (["Early", "Late"], [])
