"""A run that reads only what has changed must leave exactly what a run over everything leaves."""

import os
import random
from contextlib import suppress

import pytest

from kg import Error, Graph
from kg.enrichment.pipeline import SERVICES
from kg.graph_access import for_reading, for_writing
from kg.identity.matching import blocking, clustering, occurrences, pipeline, profiles, results
from kg.identity.matching.persons import names
from kg.identity.matching.state import update
from kg.identity.matching.state.tables import Dictionary, Table
from tests.catalogues import dump, load, shape, write_lines
from tests.dask_cluster import dask_cluster
from tests.enrichment.test_links import Biographies
from tests.identity.resolving import book, paper, person

ROUNDS = int(os.environ.get("EFRBR_TEST_ROUNDS", "1"))
TITLES = [
    *("Carbon stocks of drained peat swamps", "Carbon stocks in drained peat swamp", "Peat fires and haze"),
    *("Masses of heavy quarks", "Heavy quarks and their decay", "The reed cutter", "Der Schilfschneider", "Editorial"),
]
NAMES = [
    *("Wang, Wei", "Wei Wang", "Wang, W.", "Wang, Wen", "Quill, Ada", "Quill, A.", "Quill, Anna", "Ferro, Ugo"),
    *("Ferro Lima, Ugo", "Ugo Ferro Lima", "Sedge, Wilma, 1870-1944", "Sedge, Wilma", "Thorne, Basil", "Anonymous"),
]
JOURNALS = ["J. Peat Sci.", "Journal of Peat Science", "Mires", "Quark Letters"]
ORGANIZATIONS = ["Heron Books", "Heron", "Peat Lab", "Quark Lab"]
KEYS = [str(number) for number in range(14)]


class Records:
    """Makes records from so few values that most of them have something to do with each other."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def maybe(self, *values, share=0.2):
        return self.random.choice(values) if self.random.random() < share else None

    def organization(self):
        return {"type": "Organization", "name": self.random.choice(ORGANIZATIONS)}

    def person(self):
        orcid = self.maybe("0000-0002-1825-0097", "0000-0001-5109-3700", share=0.1)
        found = person(self.random.choice(NAMES), orcid=orcid, affiliation=self.maybe(self.organization()))
        return self.maybe({"ref": "staff0"}, {"ref": "a:staff1"}, share=0.06) or found

    def document(self, key):
        choice, maybe = self.random.choice, self.maybe
        authors = [self.person() for _ in range(choice([1, 1, 2, 3]))]
        work = {
            "key": maybe("work:x", "work:y", share=0.1),
            "subject": maybe(*({"type": "Concept", "name": name} for name in ("Peat", "Pain")), share=0.3),
        }
        year = choice([2001, 2001, 2002])
        if self.random.random() < 0.6:
            facts = {"doi": maybe("10.1000/x", "10.1000/y"), "volume": maybe("3"), "pages": maybe("7-9")}
            facts |= maybe({"part_of": {"type": "Book", "title": choice(TITLES)}}, share=0.1) or {}
            return paper(key, choice(TITLES), authors, year, choice(JOURNALS), work=work, **facts)
        original = {"type": "LiteraryWork", "title": maybe(*TITLES[5:7], share=0.5), "author": authors}
        work["translation"] = maybe(original, share=0.5)
        authors = [person("Sedge, Wilma")] if work["translation"] else authors
        original["author"] = authors
        return book(key, choice(TITLES[4:]), authors, year, work=work, publisher=self.organization())

    def record(self, key):
        if key.startswith("staff"):
            return self.maybe({"key": key, "type": "Location", "name": "Mire"}) or {
                "key": key,
                **person(self.random.choice(NAMES)),
            }
        if key == "concept":
            name = {"value": self.random.choice(["Peat", "Pain"]), "lang": self.random.choice(["en", "fr"])}
            return {"key": key, "type": "Concept", "name": name}
        return self.document(key)

    def some(self, count):
        return {key: self.record(key) for key in self.random.sample([*KEYS, "staff0", "staff1", "concept"], count)}


def change(graph, tmp_path, records, held):
    """Add, change or delete records, take back a load, or make or undo a decision."""
    rng, source = records.random, records.random.choice("ab")
    action = rng.choice(["load", "load", "load", "delete", "delete", "revert", "merge", "distinct", "split", "undo"])
    if action == "revert":
        report = load(graph, tmp_path, records.some(3).values(), source)
        if rng.random() < 0.5:
            graph.resolve()
        if report.loaded and rng.random() < 0.5:
            graph.undo_load(source)
            return
    if action == "load":
        held[source] |= records.some(rng.randint(1, 3))
    elif action == "delete":
        del held[source][rng.choice(sorted(held[source]))]
    if action in ("load", "delete", "revert"):
        load(graph, tmp_path, held[source].values(), source, replace=True)
        return
    rows = list(graph.query(f"type = {rng.choice(['Person', 'Person', 'Product', 'Work', 'Organization'])}"))
    with suppress(Error, IndexError):
        one, other = rng.choice(rows), rng.choice(rows)
        if action == "undo":
            graph.undo(rng.choice(graph.history()))
        else:
            getattr(graph, action)(one, one.records[0] if action == "split" else other)


def result(graph):
    """The graph, and everything that `resolve` stores, down to the scored pairs of each block."""
    with for_reading(graph).reading() as session:
        found = {table: set(session.rows(f"SELECT * FROM {table}")) for table in ("aparts", "matches", "doubts")}
        for name in ("organizations", "products", "persons", "works", "originals", "concepts", "matches", "turnover"):
            reasons = Dictionary()
            rows = Table(session, name, 5, reasons).rows.tolist()
            found["pairs of " + name] = {(*row[:-1], reasons.values[row[-1]]) for row in rows}
    return dump(graph) | found


def resolve_everything(graph, **options):
    with for_writing(graph).writing() as session:
        session.set_setting("last resolve", None)
    return graph.resolve(**options)


def use_small_batches(patch):
    for module, name in (
        *((profiles, "BATCH_SIZE"), (blocking, "BATCH_SIZE")),
        *((clustering, "_BATCH_SIZE"), (update, "_BATCH_SIZE"), (occurrences, "RECORDS_PER_READ")),
    ):
        patch.setattr(module, name, 7)
    patch.setattr(results, "_BATCH_SIZE", 25)


def check_changes(catalogues, tmp_path, monkeypatch, seed, steps):
    # Without the floor, a few more names change how common a name is.
    monkeypatch.setattr(names, "_MIN_POPULATION", 3000 if seed % 3 else 5)
    records, fused = Records(seed), seed % 4 == 3
    held = {source: records.some(12) for source in "ab"}
    with Graph(catalogues.empty(fused)) as graph, Graph(catalogues.empty(fused)) as fresh:
        for source in held:
            load(graph, tmp_path, held[source].values(), source)
        graph.set_source("a", authority=["Person"])
        graph.resolve()
        for step in range(steps):
            for _ in range(records.random.randint(1, 2)):
                change(graph, tmp_path, records, held)
            with monkeypatch.context() as patch:
                use_small_batches(patch)
                graph.resolve()
            # The full run would hide a fault that takes several runs to show, so not every step has one.
            if step % 2:
                updated = result(graph)
                resolve_everything(graph)
                assert updated == result(graph), f"step {step}"
        for source in "ba":
            load(fresh, tmp_path, list(held[source].values())[::-1], source)
        fresh.set_source("a", authority=["Person"])
        graph.export_decisions(tmp_path / "decisions.jsonl")
        fresh.import_decisions(tmp_path / "decisions.jsonl")
        fresh.resolve()
        assert shape(graph) == shape(fresh)


@pytest.mark.parametrize("seed", range(3, 3 + 3 * ROUNDS))
def test_later_runs_give_what_a_full_run_gives(sqlite_catalogues, tmp_path, monkeypatch, seed):
    check_changes(sqlite_catalogues, tmp_path, monkeypatch, seed, steps=6)


def test_later_runs_on_each_database(catalogues, tmp_path, monkeypatch):
    check_changes(catalogues, tmp_path, monkeypatch, seed=1000, steps=2)


@pytest.fixture
def resolved(sqlite_graph, tmp_path):
    for seed, source in enumerate("abc"):
        load(sqlite_graph, tmp_path, Records(seed).some(17).values(), source)
    assert sqlite_graph.resolve().merged > 20
    return sqlite_graph


def test_a_later_run_compares_only_the_blocks_of_the_new_record(resolved, tmp_path):
    load(resolved, tmp_path, [{"key": "1", **person("Thorne, B.")}], "d")
    assert resolved.resolve().compared == 1


def test_a_later_run_sees_what_enrich_has_linked(resolved, tmp_path, monkeypatch):
    monkeypatch.setitem(SERVICES, "wikidata", f"{Biographies.__module__}:Biographies")
    load(resolved, tmp_path, [book(key, key, [name]) for key, name in {"1": "Roe, Ben", "2": "Roe, B."}.items()], "d")
    resolved.resolve()
    item = {"key": "Q1", "body": person("Ben Roe", date_of_birth="1950"), "headings": ["Roe, Ben"]}
    assert resolved.enrich("wikidata", from_=write_lines(tmp_path / "dump.jsonl", [item])).linked
    for is_dropped in (False, True):
        if is_dropped:
            resolved.drop("wikidata")
        assert resolved.resolve().compared
        updated = result(resolved)
        resolve_everything(resolved)
        assert result(resolved) == updated


def test_local_processes_give_the_result_of_one(resolved, monkeypatch):
    expected = result(resolved)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    monkeypatch.setattr(pipeline, "_MIN_SIZE_FOR_LOCAL_WORKERS", 0)
    use_small_batches(monkeypatch)
    assert resolve_everything(resolved).compared > 20
    assert result(resolved) == expected


def test_a_cluster_that_loses_a_worker_gives_the_result_of_one_process(resolved, tmp_path, monkeypatch):
    expected = result(resolved)
    with dask_cluster(tmp_path) as (address, workers):
        select = profiles.Profiles.select

        def select_and_kill(self, ids):
            """The worker dies among the batches of a step, while it has tasks."""
            if next(calls) == 12:
                workers[0].kill()
            return select(self, ids)

        calls = iter(range(10_000))
        monkeypatch.setattr(profiles.Profiles, "select", select_and_kill)
        monkeypatch.setattr(blocking, "BATCH_SIZE", 20)
        assert resolve_everything(resolved, cluster=address).compared > 20
        assert workers[0].wait() < 0
    assert result(resolved) == expected
