from kg.graph_access import for_reading
from kg.store import change_log
from kg.store.materialize import update
from tests.catalogues import dump, load
from tests.identity.resolving import entity_of, paper

PAPERS = [
    paper("first", "Peat fires", ["Quill, Ada"]),
    paper("second", "Reed beds", ["Ferro, Ugo", "Sedge, Ada"]),
    paper("both names", "Mires", ["Sedge, Ada", "Ferro, Ugo", "Quill, Ada"]),
    paper("corrected", "Fens", ["Sedge, Ada", "Quill, Ada"]),
]


def test_merging_authors_moves_their_links_and_gives_the_rows_of_a_rebuild(graph, tmp_path, monkeypatch):
    load(graph, tmp_path, PAPERS, "a")
    quill, sedge = (graph.query(f'type = Person and name = "{name}, Ada"').ids()[0] for name in ("Quill", "Sedge"))
    work, product = (entity_of(graph, f"type = {type_}", "a:second").id for type_ in ("Work", "Paper"))
    graph.correct(entity_of(graph, "type = Work", "a:corrected").id, "author", withdraw="Quill, Ada")
    with for_reading(graph).reading() as session:
        position = change_log.position(session)
    materialized, own_rows = set(), update.own_rows
    monkeypatch.setattr(update, "own_rows", lambda *args: materialized.update(args[1]) or own_rows(*args))

    graph.merge(quill, sedge)
    monkeypatch.undo()

    assert materialized.isdisjoint({work, product})
    with for_reading(graph).reading() as session:
        assert {work, product} <= change_log.changed_since(session, position)
    assert graph.query(f"type = Paper and author = @{quill}").count() == 3
    merged = dump(graph)
    graph.rebuild()
    assert dump(graph) == merged
