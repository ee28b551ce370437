import random
from contextlib import suppress

import pytest

from kg import Graph
from kg.errors import Error
from kg.oai_pmh import repository
from kg.store.database import Database
from kg.store.session import Session
from kg.store.side_files.oai_index import OaiIndex
from tests.catalogues import load
from tests.oai_pmh.harvester import Harvester, ask, error_code, new_provider, records_in, texts

pytestmark = pytest.mark.usefixtures("ticking")
LISTS = [("oai_dc", None), ("edm", None), ("oai_dc", "source:a"), ("edm", "kind:thesis"), ("oai_dc", "kind:work")]


def books(count, **fields):
    return [{"key": f"b{n}", "type": "Book", "title": f"Book {n}", "language": "eng"} | fields for n in range(count)]


def titles(records):
    """The title of each record, or None for a deleted one."""
    return [each.metadata and each.metadata.split(b"<dc:title>")[1].split(b"<")[0].decode() for each in records]


def random_record(rng, key):
    def maybe(**fields):
        return {name.replace("_", "-"): value for name, value in fields.items() if rng.random() < 0.5}

    def ref(letter):
        return {"ref": f"{rng.choice('ab')}:{letter}{rng.randrange(3)}"}

    name = f"{key} {rng.choice(['North', 'South'])}"
    fields = {
        "p": {"type": "Person", "name": name} | maybe(date_of_birth=rng.choice([1900, 1901])),
        "w": {"type": "LiteraryWork", "title": name} | maybe(author=ref("p"), language="ita", derivative_work=ref("w")),
        "c": {"type": "Item", "copy-of": ref("b")} | maybe(url=f"https://scans.example/{key}"),
        "b": {"type": "Publication", "class": rng.choice(["book", "thesis", "dataset"]), "title": name}
        | maybe(manifestation_of=ref("w"), editor=ref("p"), language="eng", doi=f"10.1234/{rng.randrange(4)}")
        | maybe(part_of={"type": "Collection", "title": rng.choice(["Annals", "Acts"])}, reproduction=ref("b")),
    }
    return {"key": key} | fields[key[0]]


def random_write(rng, graph, folder):
    def some(query):
        return rng.choice(list(graph.query(query)))

    def load_some(count, **options):
        keys = rng.sample([f"{letter}{n}" for letter in "pwcb" for n in range(3)] + ["b3", "b4"], count)
        load(graph, folder, [random_record(rng, key) for key in keys], source, **options)

    def split():
        entity = max(graph.query(f"type = {type_}"), key=lambda row: len(row.records), default=None) or some(
            "type = Work"
        )
        graph.split(entity, rng.choice(entity.records))

    source, type_ = rng.choice("ab"), rng.choice(["Person", "Publication", "Work"])
    writes = [
        lambda: load_some(12),
        lambda: load_some(1),
        lambda: load_some(2),
        lambda: load_some(10, replace=True),
        lambda: graph.correct(some(f"type = {type_}"), "name", add=f"Corrected {rng.randrange(3)}"),
        lambda: graph.merge(some(f"type = {type_}"), some(f"type = {type_}")),
        split,
        lambda: graph.undo(rng.choice(graph.history())),
        lambda: graph.undo_load(source),
        lambda: graph.set_source(source, priority=rng.randrange(3)),
        lambda: graph.drop(source) if rng.random() < 0.5 else graph.rebuild(),
    ]
    # There may be nothing to choose from, or the choice may be refused.
    with suppress(IndexError, Error):
        (rng.choice(writes) if graph.sources() else writes[0])()


def from_scratch(graph, **defaults):
    """A provider with an index of its own, which knows nothing of the past."""
    provider = new_provider(graph, **defaults)
    provider.repository._index = OaiIndex(Database(":memory:"))
    return provider


def check_random_history(graph, folder, seed, steps):
    rng, harvesters = random.Random(seed), [Harvester(*each) for each in LISTS]
    defaults, workers = {}, [new_provider(graph), new_provider(graph)]
    for _ in range(steps):
        random_write(rng, graph, folder)
        if rng.random() < 0.1:
            defaults = {"default_language": rng.choice(["", "de"]), "default_type": rng.choice(["", "TEXT"])}
            workers = [new_provider(graph, **defaults) for _ in workers]
        # The first harvester sees every state, so it can tell whether a record came without having changed.
        before = harvesters[0].contents
        received, after = harvesters[0].run(workers[0]), harvesters[0].contents
        changed = {each for each in {*before, *after} if before.get(each) != after.get(each)}
        assert sorted(each.identifier for each in received) == sorted(changed)
        chosen = rng.randrange(len(LISTS))
        if rng.random() < 0.3:
            writes = iter([lambda: random_write(rng, graph, folder)])
            harvesters[chosen := chosen or 1].run(workers[1], lambda writes=writes: next(writes, str)())
            harvesters[0].run(workers[0])
        else:
            harvesters[chosen].run(workers[1])
        reference = from_scratch(graph, **defaults)
        for number in {0, chosen}:
            (full := Harvester(*LISTS[number])).run(reference)
            assert harvesters[number].contents == full.contents


def test_an_incremental_harvest_ends_equal_to_a_full_one(graph, tmp_path):
    check_random_history(graph, tmp_path, seed=1, steps=15)


def test_it_does_so_in_the_fused_model(sqlite_catalogues, tmp_path):
    with Graph(sqlite_catalogues.empty(fused=True)) as graph:
        check_random_history(graph, tmp_path, seed=2, steps=20)


def harvested(graph, *arguments, **defaults):
    """A provider, and a harvester that has nothing left to fetch from it."""
    provider, harvester = new_provider(graph, **defaults), Harvester(*arguments)
    harvester.run(provider)
    return provider, harvester


def test_a_linked_entity_changes_only_the_records_that_show_the_change(sqlite_graph, tmp_path):
    person = {"key": "p", "type": "Person", "name": "Ash, Ann"}
    load(sqlite_graph, tmp_path, [person, *books(3)[1:], *books(1, author={"ref": "p"})])
    (provider, simple), (_, edm) = harvested(sqlite_graph), harvested(sqlite_graph, "edm")
    load(sqlite_graph, tmp_path, [person | {"date-of-birth": 1950}])
    assert (titles(simple.run(provider)), titles(edm.run(provider))) == ([], ["Book 0"])
    load(sqlite_graph, tmp_path, [person | {"name": "Ash, Anne"}])
    assert [b"Ash, Anne" in each.metadata for each in simple.run(provider)] == [True]
    sqlite_graph.rebuild()
    assert simple.run(provider) == []


def test_new_defaults_change_only_the_records_that_use_them(sqlite_graph, tmp_path):
    load(sqlite_graph, tmp_path, [*books(1), {"type": "Book", "title": "No language"}])
    provider, harvester = harvested(sqlite_graph, "edm")
    assert titles(harvester.run(new_provider(sqlite_graph, default_language="it"))) == ["No language"]
    assert titles(harvester.run(provider)) == [None]


def test_a_work_has_a_record_only_while_nothing_leads_to_it(sqlite_graph, tmp_path):
    load(sqlite_graph, tmp_path, [{"key": "w", "type": "LiteraryWork", "title": "Work"}], "works")
    provider, harvester = harvested(sqlite_graph)
    load(sqlite_graph, tmp_path, books(1, **{"manifestation-of": {"ref": "works:w"}}))
    harvester.run(provider)
    assert titles(harvester.copy.values()) == ["Book 0"]
    sqlite_graph.drop("test")
    harvester.run(provider)
    assert titles(harvester.copy.values()) == ["Work"]


def test_a_record_that_leaves_a_set_is_deleted_there_once_and_nowhere_else(sqlite_graph, tmp_path):
    load(sqlite_graph, tmp_path, books(1))
    (provider, in_set), (_, everything) = harvested(sqlite_graph, "oai_dc", "kind:book"), harvested(sqlite_graph)
    load(sqlite_graph, tmp_path, books(1, type="Paper"))
    assert (titles(in_set.run(provider)), titles(everything.run(provider))) == ([None], ["Book 0"])
    load(sqlite_graph, tmp_path, books(1, type="Paper", title="Renamed"))
    assert in_set.run(provider) == []


def test_after_a_restore_only_what_differs_is_announced(sqlite_catalogues, tmp_path):
    location = sqlite_catalogues.empty()
    with Graph(location) as graph:
        load(graph, tmp_path, books(2))
        graph.backup(tmp_path / "backup.db")
        load(graph, tmp_path, [*books(3), *books(1, title="Later")][1:])
        _, harvester = harvested(graph)
    (tmp_path / "backup.db").replace(location)
    with Graph(location) as graph:
        assert titles(harvester.run(new_provider(graph))) == ["Book 0", None]


def test_a_write_that_commits_after_a_harvest_comes_in_the_next(graph, tmp_path, monkeypatch):
    """The harvest runs inside the load's transaction, so it also shows that it needs no write lock."""
    load(graph, tmp_path, books(2))
    provider, harvester = new_provider(graph), Harvester()
    advance, seen = Session.advance, []

    def harvest_before_commit(session, name, by=1):
        if name == "changes":
            seen.append(titles(harvester.run(provider)))
        return advance(session, name, by)

    with monkeypatch.context() as patch:
        patch.setattr(Session, "advance", harvest_before_commit)
        load(graph, tmp_path, books(1, title="Late"))
    assert seen == [["Book 0", "Book 1"]]
    harvester.run(provider)
    assert sorted(titles(harvester.copy.values())) == ["Book 1", "Late"]


def test_records_that_change_during_a_harvest_come_at_its_end(sqlite_graph, tmp_path):
    load(sqlite_graph, tmp_path, books(7))
    writes = iter([[each | {"title": f"New {each['key']}"} for each in books(7)[::4]]])
    received = Harvester().run(
        new_provider(sqlite_graph), lambda: load(sqlite_graph, tmp_path, next(writes, books(7)[1:2]))
    )
    assert titles(received) == [*(f"Book {n}" for n in (0, 1, 2, 3, 5, 6)), "New b0", "New b4"]


def test_from_and_until_include_their_whole_day_or_second(sqlite_graph, tmp_path):
    load(sqlite_graph, tmp_path, books(1))
    provider = new_provider(sqlite_graph)
    [record] = Harvester().run(provider)

    def found(**bounds):
        return records_in(ask(provider, "ListRecords", metadataPrefix="oai_dc", **bounds))

    assert found(**{"from": record.datestamp, "until": record.datestamp}) == [record]
    assert found(**{"from": "2030-01-01", "until": "2030-01-01"}) == [record]
    assert found(**{"from": "0001-01-01", "until": "9999-12-31"}) == [record]
    assert found(until="2029-12-31") == found(**{"from": "2030-01-02"}) == []
    assert texts(ask(provider, "Identify"), "earliestDatestamp")[0] <= record.datestamp


def test_a_token_can_be_used_again_but_not_on_another_index(sqlite_graph, tmp_path):
    load(sqlite_graph, tmp_path, books(5))
    provider = new_provider(sqlite_graph)
    [token] = texts(ask(provider, "ListRecords", metadataPrefix="edm"), "resumptionToken")
    one, again = (ask(each, "ListRecords", resumptionToken=token) for each in (provider, new_provider(sqlite_graph)))
    assert titles(records_in(one)) == titles(records_in(again)) == ["Book 3", "Book 4"]
    last = one.find(".//{*}resumptionToken")
    assert (last.text, dict(last.attrib)) == (None, {"completeListSize": "5", "cursor": "3"})
    assert error_code(ask(from_scratch(sqlite_graph), "ListRecords", resumptionToken=token)) == "badResumptionToken"


def test_a_long_update_asks_the_harvester_to_wait_and_goes_on(sqlite_graph, tmp_path, monkeypatch):
    load(sqlite_graph, tmp_path, books(12))
    provider, harvester = harvested(sqlite_graph)
    sqlite_graph.rebuild()
    monkeypatch.setattr(repository, "MAX_WAIT_SECONDS", -1)
    with pytest.raises(repository.BusyError):
        harvester.run(provider)
    with provider.repository._in_background:
        assert harvester.run(provider) == []
