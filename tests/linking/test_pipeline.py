import os
import signal
import subprocess
import sys

import pytest

from kg import Graph, demo, linking
from kg.errors import StoreError
from kg.graph_access import for_reading
from kg.linking import example_reader, pipeline
from kg.store.reads import subject_evidence
from tests.catalogues import load, names, shape
from tests.dask_cluster import dask_cluster
from tests.linking.sample_catalogue import WORLD, evidence, full_run, one, paper, place, stored, subjects

FIRES = "Forest fires in Kenya"
ABSTRACT = "Forest fires are common near Nairobi. This research maps them around Nairobi. It used a soil auger."
PAPERS = [
    paper("fires", FIRES, ABSTRACT),
    paper("logic", "Sulla logica", keyword=["Aristotele"]),
    paper("tea", "Tea in Peru", subject={"ref": "world:PE"}),
]
FOUND = {FIRES: ["Forest fires", "Kenya", "Nairobi"], "Sulla logica": ["Aristotle"], "Tea in Peru": []}


def fill(graph, folder, papers=PAPERS):
    load(graph, folder, WORLD, "world")
    load(graph, folder, papers, "papers")
    return graph


def unreviewed_names(graph):
    with for_reading(graph).reading() as session:
        found = [each for group in subject_evidence.review_groups(session) for each in group if each.is_waiting]
        assert subject_evidence.count_to_review(session) == len(found)
    return sorted(graph.entity(each.target).name for each in found)


def test_subjects_are_inferred_marked_and_dropped(graph, tmp_path):
    before = shape(fill(graph, tmp_path))
    report = graph.link()
    assert (report.documents, report.read, report.subjects, report.added, report.removed) == (4, 4, 4, 4, 0)
    assert subjects(graph) == FOUND
    assert names(graph, 'type = Work and subject within "Africa"') == [FIRES]
    assert names(graph, 'type = Product and subject = "Forests"') == [FIRES]
    assert names(graph, "type = Product and assigned-subject") == ["Tea in Peru"]
    assert graph.check() == []
    graph.drop("inferred")
    assert shape(graph) == before
    assert graph.link().read == 4
    assert subjects(graph) == FOUND


def test_a_heading_with_a_qualifier_needs_it_in_the_text(sqlite_graph, tmp_path):
    heading = {"type": "Concept", "name": "Trees (Graph theory)"}
    titles = ["On trees, and a theory of farms", "On trees in graph theory"]
    papers = [paper(str(n), title) for n, title in enumerate(titles)]
    load(sqlite_graph, tmp_path, [*papers, paper("assigned", "Networks", subject=heading)], "papers")
    sqlite_graph.link()
    assert [subjects(sqlite_graph)[title] for title in titles] == [[], [heading["name"]]]


def test_the_fused_model(sqlite_catalogues, tmp_path):
    with Graph(sqlite_catalogues.empty(fused=True)) as graph:
        fill(graph, tmp_path).link()
        assert subjects(graph) == FOUND
        assert graph.check() == []


def test_a_product_of_two_works_keeps_its_subjects_from_both(sqlite_graph, tmp_path):
    works = [{"type": "LiteraryWork", "title": "First"}, {"type": "LiteraryWork", "title": "Second"}]
    fill(sqlite_graph, tmp_path, [{"type": "Book", "title": "Tales of Kenya", "manifestation-of": works}]).link()
    assert names(sqlite_graph, "inferred-subject") == ["Tales of Kenya"]


def test_a_document_is_not_about_its_own_makers_or_its_journal(sqlite_graph, tmp_path):
    papers = [
        paper("letters", "Letters of Immanuel Kant", author={"ref": "world:kant"}),
        paper("edition", "Critique of Pure Reason") | {"part-of": {"type": "Collection", "title": "Kenya Review"}},
        paper("study", "A commentary on the Critique of Pure Reason"),
        paper("state", "Down the Mississippi River", subject={"ref": "world:MS"}),
    ]
    fill(sqlite_graph, tmp_path, [papers[0], *papers[2:]]).link()
    assert names(sqlite_graph, "type = Product and inferred-subject") == ["A commentary on the Critique of Pure Reason"]
    load(sqlite_graph, tmp_path, papers[1:2], "more")
    sqlite_graph.link()
    assert subjects(sqlite_graph)["Critique of Pure Reason"] == subjects(sqlite_graph)["Kenya Review"] == []


def test_evidence_is_the_words_and_never_those_of_a_changed_text(graph, tmp_path):
    fill(graph, tmp_path).link()
    product, work = (one(graph, f'type = {type_} and title = "{FIRES}"').id for type_ in ("Product", "Work"))
    assert evidence(graph, product) == evidence(graph, work)
    assert evidence(graph, work)["Forest fires"][1] == [("title", "Forest fires"), ("abstract", "Forest fires")]
    load(graph, tmp_path, [paper("fires", FIRES, f"Preface. {ABSTRACT}")], "papers")
    assert evidence(graph, work)["Forest fires"][1] == [("title", "Forest fires")]


def test_only_what_changed_is_read_again(graph, tmp_path):
    fill(graph, tmp_path).link()
    assert graph.link() == linking.LinkReport(documents=4, learned_from=1, subjects=4)
    load(graph, tmp_path, [paper("fires", FIRES, "Nothing more.")], "papers")
    report = graph.link()
    assert (report.read, report.added, report.removed) == (1, 0, 1)
    load(graph, tmp_path, [place("UG", "country", "Uganda")], "more")
    assert graph.link().read == 0
    load(graph, tmp_path, [{"type": "Concept", "name": "Tea"}], "more")
    assert graph.link().read == 1
    assert subjects(graph)["Tea in Peru"] == ["Tea"]


def test_reviews_survive_later_runs(graph, tmp_path):
    fill(graph, tmp_path).link()
    work = one(graph, f'type = Work and title = "{FIRES}"')
    graph.correct(work, "subject", add="Kenya")
    rejection = graph.correct(work, "inferred-subject", withdraw="Nairobi")
    assert unreviewed_names(graph) == ["Aristotle", "Forest fires"]
    graph.link()
    assert graph.check() == []
    assert subjects(graph)[FIRES] == ["Forest fires"]
    graph.drop("inferred")
    graph.link()
    assert subjects(graph)[FIRES] == ["Forest fires"]
    assert "Nairobi" not in evidence(graph, work.id)
    graph.undo(rejection)
    assert subjects(graph)[FIRES] == ["Forest fires", "Nairobi"]


@pytest.mark.parametrize("fatal_step", [1, 3, 4, 6])
def test_an_interrupted_run_is_finished_by_the_next(sqlite_graph, tmp_path, monkeypatch, fatal_step):
    monkeypatch.setattr(pipeline, "_BATCH_SIZE", 1)
    steps = iter(range(1, 100))

    def interrupt(*_):
        if next(steps) == fatal_step:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fill(sqlite_graph, tmp_path).link(progress=interrupt)
    assert sqlite_graph.link().read == max(4 - fatal_step, 0)
    assert subjects(sqlite_graph) == FOUND


KILL_BEFORE_A_COMMIT = """
import itertools, os, signal, sys
from kg import Graph
from kg.linking import pipeline
from kg.store.descriptions import link_state

write, checkpoints = link_state.write, itertools.count(1)

def write_or_die(session, **values):
    write(session, **values)
    if "checkpoint" in values and next(checkpoints) == int(sys.argv[2]):
        os.kill(os.getpid(), signal.SIGKILL)

link_state.write, pipeline._BATCH_SIZE = write_or_die, 2
Graph(sys.argv[1]).link()
"""


def test_a_killed_run_is_finished_by_the_next_after_further_changes(sqlite_graph, tmp_path):
    fill(sqlite_graph, tmp_path).link()
    for transaction, name in ((2, "Tea"), (5, "Augers")):
        load(sqlite_graph, tmp_path, [{"type": "Concept", "name": name}], "more")
        load(sqlite_graph, tmp_path, [paper(name, f"{name} of Brazil", subject={"ref": "world:soils"})], "more")
        command = [sys.executable, "-c", KILL_BEFORE_A_COMMIT, for_reading(sqlite_graph).dialect.path, str(transaction)]
        assert subprocess.run(command, check=False).returncode == -signal.SIGKILL
    load(sqlite_graph, tmp_path, PAPERS[:2], "papers", replace=True)
    sqlite_graph.link()
    assert stored(sqlite_graph) == full_run(sqlite_graph)


def test_a_run_stops_when_another_has_taken_over(sqlite_graph, tmp_path):
    with pytest.raises(StoreError, match="Another run"):
        fill(sqlite_graph, tmp_path).link(progress=lambda *_: sqlite_graph.link())
    assert subjects(sqlite_graph) == FOUND


def test_workers_give_what_one_core_gives_even_if_one_is_killed(sqlite_graph, tmp_path, monkeypatch):
    more = [paper(n, f"Soils of Kenya {n}", ABSTRACT, keyword="le foreste e la scuola") for n in range(16)]
    fill(sqlite_graph, tmp_path, [*PAPERS, *more]).link()
    expected = stored(sqlite_graph)
    monkeypatch.setattr(pipeline, "_BATCH_SIZE", 2)
    monkeypatch.setattr(pipeline, "_LARGE_JOB", 0)
    monkeypatch.setattr(example_reader, "_MAX_KEPT_CHARACTERS", 1000)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    assert full_run(sqlite_graph) == expected
    with dask_cluster(tmp_path) as (address, workers):
        assert full_run(sqlite_graph, cluster=address, progress=lambda *_: workers[0].kill()) == expected
        assert workers[0].poll() == -signal.SIGKILL


def test_the_order_of_loading_and_linking_makes_no_difference(sqlite_catalogues, tmp_path):
    with Graph(sqlite_catalogues.empty()) as first, Graph(sqlite_catalogues.empty()) as second:
        fill(first, tmp_path).link()
        for source, records in (("papers", PAPERS[::-1]), ("world", WORLD[::-1])):
            load(second, tmp_path, records, source)
            second.link()
        assert shape(first) == shape(second)


def test_the_demonstration(sqlite_graph):
    questions = demo.build(sqlite_graph)
    sqlite_graph.link()
    shad = "The spring run of shad in a tidal estuary"
    assert names(sqlite_graph, 'type = Product and inferred-subject[class = river and part-of = "US"]') == [shad]
    assert (subjects(sqlite_graph)[shad], subjects(sqlite_graph)["Poetics"]) == (["Hudson"], ["tragedy"])
    assert names(sqlite_graph, 'inferred-subject = "Ambroise Thomas"') == []
    linked = [names(sqlite_graph, each.query) for each in questions[:8]]
    sqlite_graph.drop("inferred")
    assert [names(sqlite_graph, each.query) for each in questions[:8]] == linked


def test_no_topic_is_taken_from_the_title_of_an_imaginative_work(sqlite_graph, tmp_path):
    def titled(kind, **work):
        return paper(kind, f"Forest fires in Kenya: {kind}", **work)

    film = {"type": "CinematographicWork"}
    records = [titled(kind, **{"class": kind}) for kind in ("novel", "poem", "tragedy", "essay")]
    records += [titled(kind, **film, **{"class": kind}) for kind in ("film", "documentary")]
    records += [titled("translated", translation={"type": "LiteraryWork", "class": "novel", "title": "Incendi"})]
    records += [titled("a part", **{"part-of": {"type": "LiteraryWork", "class": "short story", "title": "Tales"}})]
    fill(sqlite_graph, tmp_path, records).link()
    found = {title.partition(": ")[2]: names for title, names in subjects(sqlite_graph).items()}
    assert {kind for kind, names in found.items() if "Forest fires" in names} == {"essay", "documentary"}
    assert all("Kenya" in names for names in found.values())
