import pytest

from kg.query.syntax.parser import parse
from kg.views.search.empty_results import diagnose
from tests.web.library import Page

HINT = " `efrbr enrich wikidata` can bring such facts."


@pytest.mark.parametrize(
    ("query", "causes", "relaxed"),
    [
        (
            "type = Book and author[gender = male and place-of-birth within US]",
            ["None of the 2 people has a place of birth in this catalogue’s records." + HINT],
            "type = Book and author[gender = male]",
        ),
        (
            "author.birthdate < 1700 and type = Book",
            ["2 of the 2 people have a date of birth, but none meets `birthdate < 1700`."],
            "type = Book and author",
        ),
        (
            "type = Book and language = Italian and start < 1900",
            ["4 of the 68 books meet `start < 1900`, but not the other conditions as well."],
            "type = Book and language = Italian",
        ),
        (
            "type = Book and language = Italian and isbn = 0486280616",
            [
                "1 of the 68 books has an ISBN, but none of them meets the other conditions, "
                "so `isbn = 0486280616` leaves nothing."
            ],
            "type = Book and language = Italian",
        ),
        (
            "type = Person and (nationality = US or place-of-death = US)",
            [
                "None of the 2 people has a nationality in this catalogue’s records." + HINT,
                "None of the 2 people has a place of death in this catalogue’s records." + HINT,
            ],
            "type = Person",
        ),
        (
            "subject = $1 and $1.length > 9000",
            ["2 of the 5 places have a length, but none meets `length > 9000`."],
            "subject",
        ),
        (
            "type = Product and doi",
            ["None of the 68 documents has a DOI in this catalogue’s records."],
            "type = Product",
        ),
        (
            "type = Product and shelfmark = none",
            ["1 of the 1 item has a shelfmark, but none meets `shelfmark = none`."],
            "type = Product",
        ),
        ("author.start = 1200", ["2 of the 3 agents have a date, but none meets `start = 1200`."], "author"),
        (
            "type = Book and (title ~ lava or keyword ~ lava)",
            ["Nothing in the catalogue meets `title ~ lava or keyword ~ lava`."],
            "type = Book",
        ),
        ("type = Patent", ["Nothing in the catalogue meets `type = Patent`."], ""),
    ],
)
def test_the_condition_that_emptied_a_query_is_named(library, session, query, causes, relaxed):
    assert library.query(query).count() == 0
    found = diagnose(session, parse(query))
    assert (found.causes, found.relaxed_query) == (causes, relaxed)
    assert found.relaxed_total == (library.query(relaxed).count() if relaxed else 0)


def test_a_service_is_not_recommended_once_it_has_been_used(sqlite_graph, tmp_path):
    (path := tmp_path / "people.jsonl").write_text('{"key": "a", "type": "Person", "name": "Ash, Ida"}')
    for source, has_hint in (("people", True), ("wikidata", False)):
        sqlite_graph.load(path, source=source)
        assert any(HINT in each for each in sqlite_graph.search("type = Person and gender = male").notices) == has_hint


def test_the_page_offers_the_search_without_the_condition(site):
    page = Page(site.get("/search?q=type = Book and manifestation-of.author.place-of-birth = Leith"))
    assert "None of the 3 people has a place of birth in this catalogue’s records." + HINT.replace(
        "`", ""
    ) in page.texts("//*[@class='message']")
    assert Page(site.get(page.link("Search without that condition"))).total == "8 results"


def test_a_filter_that_empties_keywords_is_named(site):
    page = Page(site.get("/search?q=mastino&with=start = 1950"))
    assert page.texts("//*[@class='message']/code") == ["start = 1950"]
