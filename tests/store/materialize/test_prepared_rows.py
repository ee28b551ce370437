"""Rows that were made as a record was read must be those that its stored descriptions give."""

import random

import pytest

from kg import Graph
from kg.loading.pipeline import batch_loader
from kg.store.materialize import update
from tests.catalogues import dump, load, names

ORCID = "0000-0002-1825-0097"


def records(seed):
    """Refs lead forwards, backwards, nowhere, to the wrong type, and by two keys to one person."""
    draw = random.Random(seed)

    def refs(kind):
        kinds = draw.choices([kind, "place", f"test:{kind}"], [12, 1, 1], k=draw.randrange(4))
        return [{"ref": f"{each}{draw.randrange(11)}"} for each in kinds]

    def word():
        return draw.choice(["Oak", "OAK", "Élm", "Die Esche", "The Yew", "O'Fir"])

    found = []
    for n in range(10):
        person = {"type": "Person", "name": f"{word()}, A{n}.", "date-of-birth": 1900 + n, "orcid": [ORCID] * (n < 2)}
        work = {"title": word(), "author": refs("person"), "keyword": word(), "language": draw.choice(["ger", "eng"])}
        book = {"type": "Book", "title": word(), "volume": "XIV", "publisher": word(), "^copy-of": {"note": word()}}
        found += [
            {"key": f"place{n}", "type": "river", "name": [word(), word()], "length": n, "part-of": refs("place")},
            {"key": f"person{n}", **person},
            {"key": f"topic{n}", "type": "Concept", "name": f"{word()}{' tree' * (n % 4)}", "is-a": refs("topic")},
            {"key": f"book{n}", **book, "manifestation-of": work},
        ]
    return draw.sample(found, len(found))


@pytest.mark.parametrize("fused", [False, True])
def test_they_give_the_graph_that_merging_and_a_rebuild_give(catalogues, tmp_path, monkeypatch, fused):
    for seed, batch in enumerate([7, 100]):
        monkeypatch.setattr(batch_loader, "BATCH_RECORDS", batch)
        with Graph(catalogues.empty(fused)) as prepared, Graph(catalogues.empty(fused)) as merged:
            report = load(prepared, tmp_path, records(seed))
            with monkeypatch.context() as patch:
                patch.setattr(update, "resolve_prepared", lambda *_: ())
                assert load(merged, tmp_path, records(seed)) == report
            assert dump(prepared) == dump(merged)
            assert prepared.check() == []


def test_only_the_entities_that_need_more_are_read_back(sqlite_graph, tmp_path, monkeypatch):
    merge, read_back = update.merge_descriptions, []
    monkeypatch.setattr(update, "merge_descriptions", lambda *given: read_back.extend(given[1]) or merge(*given))
    people = [{"key": key, "type": "Person", "name": "Ash, Ann", "orcid": ORCID} for key in "ab"]
    authors = {"Sound": "a", "Repeated": "ab", "Broken": "z"}
    works = [{"type": "Work", "title": title, "author": [{"ref": k} for k in keys]} for title, keys in authors.items()]
    load(sqlite_graph, tmp_path, people + works)
    titles = [row.name for row in sqlite_graph.query("type = Work") if row.id in read_back]
    assert sorted(titles) == ["Broken", "Repeated"]
    assert sorted(names(sqlite_graph, "count(author) = 1")) == ["Repeated", "Sound"]


def test_a_keyword_is_read_back_only_if_it_names_a_concept(sqlite_graph, tmp_path, monkeypatch):
    load(sqlite_graph, tmp_path, [{"key": "oaks", "type": "Concept", "name": "Oak trees"}], "thesaurus")
    merge, read_back = update.merge_descriptions, []
    monkeypatch.setattr(update, "merge_descriptions", lambda *given: read_back.extend(given[1]) or merge(*given))
    load(sqlite_graph, tmp_path, [{"type": "Work", "title": word, "keyword": word} for word in ("OAK TREES", "Elms")])
    assert [row.name for row in sqlite_graph.query("type = Work") if row.id in read_back] == ["OAK TREES"]
    assert names(sqlite_graph, "type = Work and count(subject) = 1") == ["OAK TREES"]
