import pytest
from fastapi.testclient import TestClient

from kg.views.entities.backlinks import backlink_counts
from kg.views.entities.neighbours import sample_neighbours
from kg.web.app import create_app
from tests.catalogues import load
from tests.web.library import HUB_BOOKS, MARKUP, Page


@pytest.fixture
def entity(client, ids):
    return lambda key: Page(client.get(f"/entities/{ids[key]}"))


def test_each_value_has_its_source(entity):
    rows = entity("dover").texts("//tbody/tr")
    assert rows[:3] == [
        "Title Huckleberry Finn test",
        "Author Mark Twain test, via the work",
        "Date of publication 1994 test",
    ]
    assert "Translation of Huckleberry Finn test" in entity("italian").texts("//tbody/tr")


def test_a_concept_does_not_show_the_letter_of_its_category(client):
    assert Page(client.get("/terms/river")).texts("//tbody//th") == ["Name", "Gloss", "Is a"]


def test_markup_stays_text_and_only_a_valid_address_is_a_link(entity, search):
    for page in (entity("markup"), search("alert"), search(MARKUP)):
        assert MARKUP in page.texts("//h1 | //h3")
        assert not page.root.xpath("//script[not(@src or @type)] | //*[starts-with(@href, 'javascript')]")
    assert "javascript:alert(1)" in entity("markup").texts("//td")
    assert entity("dover").link("https") == entity("dover").link("View online") == "https://example.org/huck"


def test_a_large_work_tree_is_truncated_but_includes_the_entity(entity, monkeypatch):
    monkeypatch.setattr("kg.views.entities.work_tree._MAX_NODES", 1)
    assert entity("comic").texts("//*[@class='family']//p") == [
        "Original Huckleberry Finn literary work, 1884 · Mark Twain; English",
        "Translation Le avventure literary work · Italian",
        "Adaptation Il fumetto literary work",
        "Edition: see all →",
        "Edition: see all →",
    ]


def test_incoming_links_are_paged_by_key(client, ids):
    address = f"/entities/{ids['hub']}/links/publisher"
    first = Page(client.get(address))
    second = Page(client.get(address + first.link("Next")))
    assert sorted(first.titles + second.titles) == [f"Tract {n:02}" for n in range(HUB_BOOKS)]
    assert Page(client.get(first.link("Sort and narrow"))).total == f"{HUB_BOOKS} results"


def test_counting_stops_at_a_bound(session, ids, client, monkeypatch):
    assert backlink_counts(session, ids["hub"], 7) == {"publisher": 7}
    monkeypatch.setattr("kg.web.rendering.labels.MAX_COUNT", 10)
    assert Page(client.get(f"/entities/{ids['hub']}/links/publisher")).texts("//main//h2") == ["10+ in all"]


def test_a_work_with_one_edition_is_listed_as_that_edition(entity, ids):
    assert entity("zola").link("Germinal") == f"/entities/{ids['charpentier']}"
    assert entity("twain").link("Huckleberry") == f"/entities/{ids['huck']}"


def test_neighbours_are_sampled_from_every_relation(session, ids, entity):
    sample = {(each.property, each.inverse) for each in sample_neighbours(session, ids["huck"], 4)}
    assert sample == {("author", False), ("subject", False), ("translation", True), ("manifestation-of", True)}
    assert f"/entities/{ids['twain']}" in entity("huck").root.xpath("//svg//a/@href")


@pytest.mark.parametrize(
    ("url", "links"), [("https://example.org/a", 1), ("https://catalogue.bnf.fr/ark:/12148/cb100000001", 0)]
)
def test_a_catalogue_record_is_not_the_document_online(sqlite_graph, tmp_path, url, links):
    load(sqlite_graph, tmp_path, [{"type": "Book", "title": "Tides", "url": url}])
    [id_] = sqlite_graph.query("type = Book").ids()
    page = Page(TestClient(create_app(sqlite_graph)).get(f"/entities/{id_}"))
    assert len(page.texts("//a[@class='online']")) == links


def test_a_merged_id_leads_to_the_entity_that_it_became(graph, tmp_path):
    people = [{"key": key, "type": "Person", "name": key} for key in ("Ada", "Lovelace")]
    load(graph, tmp_path, people)
    before = set(graph.query("type = Person").ids())
    load(graph, tmp_path, [person | {"orcid": "0000-0002-1825-0097"} for person in people])
    [kept] = graph.query("type = Person").ids()
    [gone] = before - {kept}
    client = TestClient(create_app(graph), follow_redirects=False)
    assert client.get(f"/entities/{gone}").headers["location"] == f"/entities/{kept}"
    assert client.get(f"/api/entities/{gone}").json()["id"] == kept
    assert Page(client.get(f"/entities/{kept}")).texts("//tbody/tr")[:2] == [
        "Name Ada test",
        "Other name Lovelace test",
    ]


@pytest.mark.parametrize("path", ["0", "99999999", "9" * 30, "abc", "1/links/nothing"])
def test_an_unknown_entity_is_a_404(client, path):
    assert Page(client.get(f"/entities/{path}"), 404).texts("//h1") == ["Not found"]
