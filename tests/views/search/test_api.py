import pytest

from kg import QueryError
from kg.search.keywords import KeywordHits
from kg.search.questions import Interpretation
from tests.catalogues import load
from tests.views.search.holmes import HOUND
from tests.web.library import Page


def keys(rows):
    return [row.records[0].removeprefix("test:") for row in rows]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (HOUND, ["hound", "french"]),
        ("baskervilles", ["hound", "french"]),
        ("mastino", ["mastino"]),
        ("baskervilles kelly", ["french"]),
        ("978-0140437867", ["penguin"]),
        ("valley fear", ["omnibus"]),
        ("notes hound", ["notes"]),
        ("", []),
    ],
)
def test_a_hit_for_several_editions_is_their_work(holmes, text, expected):
    hits = holmes.search(text)
    assert (keys(hits), hits.count(), hits.query) == (expected, len(expected), None)


def test_a_translation_counts_with_its_original(holmes, site):
    assert sorted(row.name for row in holmes.search("doyle")) == [
        "Arthur Conan Doyle",
        HOUND,
        f"The Valley of Fear ; {HOUND}",
    ]
    work, play = site.get("/api/search", params={"q": HOUND}).json()["results"]
    editions = work["editions"]
    assert (editions["count"], editions["years"], editions["languages"]) == (6, "1950–2018", ["English", "Italian"])
    assert holmes.query(editions["query"]).count() == 6
    assert (play["editions"], play["dates"], play["people"][0]["name"]) == (None, "1976", "Tim Kelly")


def test_a_study_follows_the_work_that_it_is_about_unless_it_alone_has_the_title(graph, tmp_path):
    novel = {"key": "novel", "type": "Work", "title": "The strange and long adventures of Ida Moor"}
    study = {"key": "study", "type": "Work", "title": "On Ida Moor", "subject": {"ref": "novel"}}
    load(graph, tmp_path, [study, novel])
    assert keys(graph.search("ida moor")) == ["novel", "study"]
    assert keys(graph.search("on ida moor"))[0] == "study"


def test_an_adaptation_follows_its_original_unless_it_alone_has_the_title(graph, tmp_path):
    original = {"key": "original", "type": "Work", "title": "A long tale", "description": "On the dark moor at night."}
    adaptation = {"key": "adaptation", "type": "Work", "title": "Dark moor", "adaptation": {"ref": "original"}}
    load(graph, tmp_path, [adaptation, original])
    assert keys(graph.search("moor")) == ["original", "adaptation"]
    assert keys(graph.search("dark moor")) == ["adaptation", "original"]


def test_versions_in_a_circle_are_one_hit(library):
    assert library.search("hen OR egg").count() == 1


def test_pages_hold_every_hit_once(holmes):
    hits = holmes.search("hound")
    first = hits.page(2)
    last = hits.page(2, first.next)
    assert (first.total, first.rows + last.rows, last.next) == (3, list(hits), None)
    with pytest.raises(QueryError, match="cursor"):
        hits.page(2, "x")


def test_query_text_gives_its_results(holmes):
    assert holmes.search("type = Product and start > 2000").ids() == holmes.query("start > 2000").ids()
    with pytest.raises(QueryError, match="titel"):
        holmes.search("titel = Emma")


def test_a_title_that_looks_like_a_query_is_found(graph, tmp_path):
    load(graph, tmp_path, [{"key": "energy", "type": "Book", "title": "E=mc2: a biography"}])
    assert keys(graph.search("E=mc2")) == ["energy"]


def test_the_hits_of_a_question_are_the_results_of_its_query(holmes, site):
    hits = holmes.search("books by Arthur Conan Doyle")
    assert hits.count() == 6 and list(hits) == list(holmes.query(hits.query))
    assert holmes.search("books by Arthur Conan Doyle", verbatim=True).query is None
    page = Page(site.get("/search?q=books by Arthur Conan Doyle"))
    assert page.texts("//h2[@id='total']") == ["6 results in 2 works"]
    assert page.texts("//textarea") == [hits.query]
    assert page.texts("//*[@id='results']//summary")[0].startswith("5 of 6 editions")
    assert not Page(site.get(page.link("search these words instead"))).root.xpath("//textarea")


def test_every_part_of_a_reading_is_told(holmes, site, monkeypatch):
    readings = [
        Interpretation("type = Book and text ~ mastino", "books with the word mastino", ("mastino",), wants_count=True),
        Interpretation("type = Work and text ~ mastino", "works with the word mastino"),
    ]
    monkeypatch.setattr("kg.search.results.interpret", lambda *_: readings)
    answer = site.get("/api/search?q=how many mastino").json()
    assert answer["notices"] == holmes.search("how many mastino").notices
    assert answer["notices"] == [
        "Read as: books with the word mastino",
        "As a query: type = Book and text ~ mastino",
        "Not understood, and so searched as words: mastino",
        "It could also mean: works with the word mastino (`type = Work and text ~ mastino`)",
        "The number is 2.",
    ]
    assert (answer["unknown_words"], answer["alternative"]["query"]) == (["mastino"], readings[1].query)
    page = Page(site.get("/search?q=how many mastino"))
    assert page.texts("//*[@id='reading']/p")[:3] == [
        "2", "Read as books with the word mastino", "Not understood, and so searched as words: mastino"
    ]  # fmt: skip
    assert Page(site.get(page.link("works with the word"))).total == "1 result"


def test_a_correction_is_told_and_can_be_refused(site):
    answer = site.get("/api/search?q=baskervlles").json()
    assert (answer["corrected"], answer["total"]) == ("baskervilles", 2)
    answer = site.get("/api/search?q=baskervlles&verbatim=true").json()
    assert (answer["corrected"], answer["notices"]) == (None, ["Nothing in the catalogue has the word “baskervlles”."])


def test_it_is_said_when_nothing_has_all_the_words(holmes):
    hits = holmes.search("Kelly, Tim (1999). The hound of the Baskervilles. Samuel French")
    assert (keys(hits)[0], hits.notices) == ("french", ["Nothing has all the words. These hits have some of them."])


def test_partial_matches_are_set_apart(holmes, site, monkeypatch):
    # Which partial matches are worth showing is the ranking's choice, so here they are given.
    ids = holmes.query("title ~ baskervilles and type = Book", sort="-author").ids()
    monkeypatch.setattr("kg.search.keywords.search_keywords", lambda *_, **__: KeywordHits(ids, complete=1))
    text = "kelly hound baskervilles 1976"
    answer = site.get("/api/search", params={"q": text}).json()
    assert [hit["partial"] for hit in answer["results"]] == [False, True]
    assert (answer["partial"], answer["notices"]) == (1, ["The last hit has only some of the words."])
    page = Page(site.get("/search", params={"q": text}))
    assert (page.total, page.texts("//h2[@class='partial']")) == ("1 result", ["These have only some of the words"])
    assert len(site.get(page.link("JSON Lines")).text.splitlines()) == 1


def test_a_translation_stands_for_an_original_that_has_no_title(sqlite_graph, tmp_path):
    original = {"key": "original", "type": "LiteraryWork", "author": "Mann, Thomas"}
    work = {"key": "work", "type": "LiteraryWork", "title": "Tales", "translation": {"ref": "original"}}
    book = {"key": "book", "type": "Book", "title": "Tales by Mann", "manifestation-of": {"ref": "work"}}
    load(sqlite_graph, tmp_path, [original, work, book])
    assert sorted(row.name for row in sqlite_graph.search("mann")) == ["Mann, Thomas", "Tales"]


def test_a_misspelt_name_is_corrected_although_it_has_the_right_stem(sqlite_graph, tmp_path):
    load(sqlite_graph, tmp_path, [{"type": "Book", "title": "Hamlet", "author": "Shakespeare, William"}])
    assert "Hamlet" in [row.name for row in sqlite_graph.search("shakespear")]
