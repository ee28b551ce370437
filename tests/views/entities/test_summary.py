from kg.graph_access import take_snapshot
from kg.query.sql import timed_session
from kg.views.entities.summary import summarize
from tests.catalogues import load

RECORDS = [
    {"key": "a", "type": "Location", "name": "Ealing", "part-of": {"ref": "b"}},
    {"key": "b", "type": "Location", "name": "London", "part-of": {"ref": "c"}},
    {"key": "c", "type": "Location", "name": "England", "part-of": {"ref": "b"}},
]


def test_a_page_reads_each_entity_once_until_it_has_read_too_many(sqlite_graph, tmp_path, monkeypatch):
    load(sqlite_graph, tmp_path, RECORDS)
    ids = sqlite_graph.query("type = Location", sort="name").ids()
    with take_snapshot(sqlite_graph, 60, primary=False) as snapshot:
        [ealing] = summarize(snapshot.session, ids[:1])
        assert [each.name for each in ealing.ancestors] == ["London", "England"]
        again = summarize(snapshot.session, [ids[2], 10**9, ids[0], ids[2]])
        assert [each.name for each in again] == ["London", "Ealing", "London"]
        assert again[1] is ealing
        monkeypatch.setattr(timed_session, "_MAX_REMEMBERED", 2)
        [afresh] = summarize(snapshot.session, ids[:1])
        assert afresh == ealing
        assert afresh is not ealing
