import random

import pytest

from kg import Graph
from kg.graph_access import for_reading
from kg.linking import pipeline
from kg.store.descriptions import link_state
from tests.catalogues import load
from tests.linking.sample_catalogue import WORLD, concept, full_run, one, paper, place, stored, subjects

PHRASES = [
    *("forest fires", "soils", "tea gardens", "turkey", "mercury", "le foreste e la scuola", "maize", "in Paris"),
    *("in Kenya", "in Uganda", "near Kampala", "Jackson, Mississippi", "Peruvian", "Kant", "John Smith", "Ann Ash"),
    *("on the Critique of Pure Reason", "on Tea Gardens", "in Texas", "Ugandan", "the Rift Valley", "Ash", "Smith"),
    *('on Ann Ash\'s "Zanzibar"', "Zanzibar", "old tea gardens"),
]
AUTHORITIES = [
    *WORLD,
    place("UG", "country", "Uganda", "africa", 40e6),
    place("rift", "region", "Rift Valley", "KE"),
    place("kampala", "city", "Kampala", "rift", 20e3),
    concept("tea", "Tea gardens"),
    {"key": "schools", "type": "Concept", "name": "Scuole"},
    {"key": "ash", "type": "Person", "name": "Ash, Ann"},
    {"key": "zanzibar", "type": "LiteraryWork", "title": "Zanzibar: a memoir", "author": {"ref": "ash"}},
    concept("old-tea", "Old tea gardens"),
]


def random_authority(rng):
    record = dict(rng.choice(AUTHORITIES))
    if rng.random() < 0.3:
        record["name"] = rng.choice(["Maize", "Turkey", "Tea Gardens", "Kampala", "Jackson"])
    if record["type"] == "Location":
        record["population"] = rng.choice([None, 500, 3e6])
        if record["class"] == "city":
            record["part-of"] = {"ref": rng.choice(["KE", "TX", "rift", "MS"])}
    return record


def random_paper(rng):
    def text(length):
        return " and ".join(rng.sample(PHRASES, length))

    work = {"keyword": rng.sample(["Foreste", "Kenya", "Maize", "Soils"], rng.randrange(2))}
    if rng.random() < 0.5:
        work["subject"] = {"ref": f"world:{rng.choice(['soils', 'farming', 'ash', 'paris-tx', 'tea'])}"}
    if rng.random() < 0.3:
        work["author"] = {"ref": f"world:{rng.choice(['kant', 'ash', 'smith-1'])}"}
    record = paper(rng.randrange(16), f"A {text(2)}", rng.choice([None, f"We saw {text(4)}."]), **work)
    return record | {"manifestation-of": {"ref": "world:critique"}} if rng.random() < 0.15 else record


@pytest.mark.parametrize("seed", range(3))
def test_a_later_run_gives_what_a_full_run_gives(sqlite_graph, tmp_path, seed):
    rng, graph = random.Random(seed), sqlite_graph
    sources = {
        "world": {each["key"]: each for each in WORLD},
        "papers": {each["key"]: each for each in (random_paper(rng) for _ in range(14))},
    }
    for name, records in sources.items():
        load(graph, tmp_path, records.values(), name)
    graph.link()
    for step in range(12):
        name, make = rng.choice([("world", random_authority), ("papers", random_paper)])
        sources[name].update((each["key"], each) for each in (make(rng) for _ in range(3)))
        del sources[name][rng.choice(list(sources[name]))]
        load(graph, tmp_path, sources[name].values(), name, replace=True)
        graph.link()
        if step % 6 == 5:
            assert graph.check() == []
        if step % 2:
            assert stored(graph) == full_run(graph)


@pytest.fixture
def large(sqlite_graph, tmp_path, monkeypatch):
    """A linked catalogue that counts as large, so that its ranker is kept."""
    monkeypatch.setattr(pipeline, "_SMALL_CATALOGUE", 0)
    load(sqlite_graph, tmp_path, WORLD, "world")
    training = [paper(n, f"Maize harvest {n}", subject={"ref": "world:farming"}) for n in range(40)]
    load(sqlite_graph, tmp_path, [*training, paper("lakes", "Lakes of Uganda"), paper("fires", "Forest fires")], "old")
    sqlite_graph.link()
    return sqlite_graph


def test_a_later_run_reads_and_ranks_only_what_the_changes_concern(large, tmp_path):
    steps = []
    load(large, tmp_path, [paper("new", "A poor maize harvest"), place("UG", "country", "Uganda")], "new")
    assert large.link(progress=lambda done, total: steps.append(total)).read == 2
    assert set(steps) == {4}
    assert subjects(large)["A poor maize harvest"] == ["Agriculture"]
    assert subjects(large)["Lakes of Uganda"] == ["Uganda"]
    assert stored(large) == full_run(large)


def test_a_new_phrase_concerns_only_the_texts_that_have_its_words_together(large, tmp_path):
    load(large, tmp_path, [paper(1, "Old tea gardens"), paper(2, "Gardens without tea")], "new")
    large.link()
    load(large, tmp_path, [concept("tea", "Tea gardens")], "more")
    assert large.link().read == 1
    assert subjects(large)["Old tea gardens"] == ["Tea gardens"]


def test_a_new_name_concerns_only_the_texts_that_could_mention_it(large, tmp_path):
    titles = [
        'On Ann Ash\'s "Zanzibar"',
        "Zanzibar today",
        "Ash and Ann",
        "Of Rift Valley Lakes",
        "Rift Valley and Lakes",
    ]
    ash = {"key": "ash", "type": "Person", "name": "Ash, Ann"}
    load(large, tmp_path, [paper(each, each) for each in titles], "new")
    large.link()
    load(large, tmp_path, [ash, place("lakes", "lake", "Rift Valley Lakes")], "more")
    assert large.link().read == 2
    memoir = {"type": "LiteraryWork", "title": "Zanzibar: a memoir", "author": {"ref": "ash"}}
    load(large, tmp_path, [memoir], "more")
    assert large.link().read == 2
    for title, expected in (("“Zanzibar”", ["Ash, Ann", "Zanzibar: a memoir"]), ("Zanzibar", ["Ash, Ann"])):
        assert [each.name for each in large.annotate(f"We read {title} by Ann Ash.")][::-1] == expected
    assert stored(large) == full_run(large)


def test_a_new_term_is_found_although_its_concept_had_one_that_begins_alike(large, tmp_path):
    load(large, tmp_path, [paper(1, "On old tea gardens"), concept("tea", "Old tea estates")], "new")
    large.link()
    load(large, tmp_path, [concept("tea", "Old tea estates", **{"other-name": "Old tea gardens"})], "new")
    assert large.link().read == 1
    assert stored(large) == full_run(large)


@pytest.mark.parametrize("title", ["Sonnets", "Annual report", "The long dry summer"])
def test_a_new_work_concerns_the_texts_that_quote_its_title_but_not_those_that_have_it(large, tmp_path, title):
    load(large, tmp_path, [{"type": "Book", "title": title}, paper("study", f'Essays on "{title}" and more')], "new")
    large.link()
    for key in range(2):
        load(large, tmp_path, [paper(key, title)], "more")
        assert large.link().read == 2
    assert stored(large) == full_run(large)


def test_new_abstracts_renew_the_boilerplate_without_ranking_the_titles_again(large, tmp_path):
    papers, totals = [paper(n, f"Report {n}", "Soils matter. " * 25) for n in range(20)], []
    load(large, tmp_path, papers[:10], "new")
    assert large.link().added == 10
    load(large, tmp_path, papers, "new")
    assert large.link(progress=lambda done, total: totals.append(total)).removed == 10
    assert totals[-1] == 2 * 20
    assert stored(large) == full_run(large)


def test_the_ranker_is_trained_again_after_a_twentieth_of_its_documents_or_any_review(large, tmp_path):
    clay = [paper(n, f"Clay {n}", subject={"ref": "world:soils"}) for n in range(3)]
    load(large, tmp_path, clay[:2], "new")
    assert large.link().learned_from == 40
    load(large, tmp_path, clay, "new")
    assert large.link().learned_from == 43
    large.correct(one(large, 'type = Work and title = "Forest fires"'), "inferred-subject", withdraw="Forest fires")
    assert large.link().learned_from == 44
    assert stored(large) == full_run(large)


def test_a_stored_ranker_suggests_no_concept_that_has_gone(large, tmp_path):
    load(large, tmp_path, [concept("tea", "Tea")], "more")
    load(large, tmp_path, [paper(n, f"Oolong {n}", subject={"ref": "more:tea"}) for n in range(2)], "tea")
    full_run(large)
    large.drop("more")
    load(large, tmp_path, [paper("new", "Oolong")], "new")
    assert large.link().learned_from == 42
    assert subjects(large)["Oolong"] == []


def test_what_others_change_during_a_run_is_read_by_the_next(large, tmp_path):
    changes = iter([[place("UG", "country", "Uganda")], [paper("lakes", "Lakes of Kenya and Uganda")]])
    load(large, tmp_path, [paper("new", "Soils of Uganda")], "new")
    with Graph(for_reading(large).dialect.path) as other:
        large.link(progress=lambda *_: load(other, tmp_path, next(changes), "old"))
    large.link()
    assert subjects(large)["Lakes of Kenya and Uganda"] == ["Kenya", "Uganda"]
    assert stored(large) == full_run(large)


def test_annotate_catches_up_with_the_stored_index_and_leaves_it_alone(large, tmp_path):
    def index():
        with for_reading(large).reading() as session:
            return link_state.read(session, "index")

    before = index()
    load(large, tmp_path, [place("UG", "country", "Uganda")], "new")
    assert [each.name for each in large.annotate("From Kenya to Uganda")] == ["Kenya", "Uganda"]
    assert index() == before
