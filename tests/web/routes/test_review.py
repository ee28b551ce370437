import time

import pytest
from fastapi.testclient import TestClient

from kg.graph_access import for_writing
from kg.store.descriptions import matches, review_queue
from kg.web.app import create_app
from kg.web.rendering.labels import percent
from tests.catalogues import load, names
from tests.identity.resolving import entity_of, paper
from tests.web.library import MARKUP, Page, on_sqlite
from tests.web.review_helpers import ABSTRACT, REASONS, TOKEN, doubtful_catalogue, linked_catalogue, press, signed_in


@pytest.fixture
def client(graph):
    with TestClient(create_app(graph, token=TOKEN)) as client:
        yield client


@pytest.fixture
def pairs(graph, tmp_path):
    return doubtful_catalogue(graph, tmp_path)


def shown(page):
    return page.texts("//thead//*[@class='title']")


def row(page, label):
    return page.texts(f"//tbody/tr[starts-with(th, '{label}')]/td")


def test_a_pair_is_compared_merged_and_separated_again(client, graph, pairs):
    page = signed_in(client)
    assert page.texts("//*[@class='score']/b | //*[@aria-label='Reasons']/li") == ["62%", *REASONS]
    assert page.texts("//mark") == ["Ada", "Adelaide", "1950", "1951"]
    assert row(page, "Co-authors") == ["Thorne, Basil ✓", "Thorne, Basil ✓ Ferro, Ugo"]
    assert row(page, "In the catalogue") == ["Is the author of 1 Peat 2001", "Is the author of 1 Bogs 2001"]
    assert row(page, "Sources") == ["a a:1", "b b:2"]

    page = press(client, page, "Same", note="asked her")
    one, other = pairs[0]
    assert graph.entity(other.id).id == one.id
    assert shown(page) == ["Peat", "Bogs"]
    assert "A cataloguer said so" in Page(client.get(f"/entities/{other.id}")).texts("//*[@class='joined']//li")[0]
    assert shown(press(client, page, "Undo")) == ["Quill, Ada", "Quill, Adelaide"]
    assert [(each.action, each.note, bool(each.undone)) for each in graph.history()] == [("merge", "asked her", True)]


@on_sqlite
def test_a_skipped_pair_stays_queued_and_no_pair_is_decided_twice(client, graph, pairs):
    second = Page(client.get(signed_in(client).link("Skip N")))
    end = press(client, second, "Different")
    assert end.texts("//h2") == ["That was the last pair"]
    assert shown(Page(client.get(end.link("Go back to the 1 ")))) == ["Quill, Ada", "Quill, Adelaide"]
    for button in ("Different", "Same"):
        assert "settled since" in press(client, second, button, 409).texts("//*[@class='message']")[0]
    assert [each.action for each in graph.history()] == ["distinct"]


@on_sqlite
def test_the_history_is_paged_undoes_any_decision_and_keeps_notes_from_readers(client, graph, pairs, monkeypatch):
    monkeypatch.setattr("kg.views.review.history._PAGE_SIZE", 2)
    graph.merge(*pairs[0], note=MARKUP)
    for keyword in ("peat", "bogs"):
        graph.correct(pairs[1][0], "keyword", add=keyword)
    latest = Page(client.get("/history"))
    assert [text.split(" to ")[0] for text in latest.texts("//ol//bdi")] == ["keyword bogs", "keyword peat"]
    assert not Page(client.get(latest.link("Older"))).root.xpath("//ol//q | //ol//button")
    older = signed_in(client, latest.link("Older"))
    assert older.texts("//ol//q") == [MARKUP]
    assert len(press(client, older, "Undo").texts("//li[@class='undone']")) == 1
    assert [bool(each.undone) for each in graph.history()] == [True, False, False]
    press(client, older, "Undo", 409)
    press(client, older, "Undo", 404, decision="9" * 30)


def test_a_decision_waits_for_a_load_without_holding_up_anything_else(client, graph, pairs, monkeypatch):
    page = signed_in(client)
    monkeypatch.setattr("kg.web.write_queue.WAIT_SECONDS", 0.05)
    with for_writing(graph).writing():
        assert press(client, page, "Same", 202).texts("//h1") == ["Your decision is waiting for its turn"]
        assert "was not saved" in press(client, page, "Different", 503).texts("//*[@class='message']")[0]
        assert "A decision is waiting" in client.get("/review").text
        assert client.get("/api/query?q=type=Paper").json()["total"] == 2
    while client.app.state.site.write_queue.is_waiting:
        time.sleep(0.01)
    assert [each.action for each in graph.history()] == ["merge"]


@on_sqlite
def test_an_entity_page_shows_match_reasons_and_overruled_values(client, graph, tmp_path):
    for source, pages in (("a", "1-9"), ("b", "1-10")):
        title, authors = "Carbon stocks of drained peat swamps in Borneo", ["Quill, Ada", "Thorne, Basil"]
        load(graph, tmp_path, [paper("1", title, authors, pages=pages, url="https://example.org/gone")], source)
    graph.resolve()
    article = entity_of(graph, "type = Paper", "a:1")
    graph.correct(article, "url", withdraw="https://example.org/gone")
    page = Page(client.get(f"/entities/{article.id}"))
    [reason] = page.texts("//*[@class='joined']//li")
    assert "a:1 and b:1" in reason and "the same title" in reason
    assert page.texts("//tr[.//li[@class='overruled']]/td") == [
        *("1-10 overruled", "b"),
        *("https://example.org/gone withdrawn by a cataloguer", "a, b"),
    ]
    assert not page.texts("//*[@class='online']")


@on_sqlite
def test_an_inferred_subject_is_marked_with_its_confidence_and_its_words(client, graph, tmp_path):
    article, river = linked_catalogue(graph, tmp_path)
    values = client.get(f"/api/entities/{article.id}").json()["values"]
    [confidence] = (each["confidence"] for each in values if each["id"] == river.id)
    badge = [f"machine · {percent(confidence)}"]
    page = Page(client.get(f"/entities/{article.id}"))
    assert page.texts("//*[@class='inferred']") == badge
    assert page.texts("//mark") == page.texts("//*[@class='origin']//mark") == ["Hudson River"]
    assert ABSTRACT in page.texts("//td")
    for path in (f"/entities/{river.id}", f"/entities/{river.id}/links/inferred-subject"):
        assert Page(client.get(path)).texts("//*[@class='inferred']") == badge
    for query in ("type = Paper and subject[class = river]", "class = river and ^subject[type = Paper]"):
        why = Page(client.get("/search", params={"q": query}))
        assert why.texts("//*[@class='why']//*[@class='inferred'] | //*[@class='origin']//mark") == [*badge, river.name]


def test_an_inferred_subject_is_accepted_or_rejected_for_good(client, graph, tmp_path):
    article, _ = linked_catalogue(graph, tmp_path)
    page = signed_in(client, "/review/subjects")
    assert page.texts("//h2") == ["Is this about Hudson River?"]
    assert set(page.texts("//dd/mark")) == {"Hudson River"}
    assert page.texts("//*[@aria-label='The subject']//q/mark") == ["Hudson River"]
    accepted = press(client, page, "Accept")
    assert accepted.texts("//h2") == ["No subject is waiting"]
    assert names(graph, "type = Paper and assigned-subject") == [article.name]
    assert "machine" not in client.get("/search?q=type=Paper and subject[class = river]").text
    press(client, page, "Reject", 409)

    press(client, press(client, accepted, "Undo"), "Reject")
    graph.link()
    assert names(graph, "type = Paper and subject") == []
    entity = Page(client.get(f"/entities/{article.id}"))
    assert entity.texts("//li[@class='overruled'] | //mark") == ["Hudson River rejected by a cataloguer"]


@pytest.fixture
def rivers(graph, tmp_path):
    """Three papers name the Hudson River, one its other name, and one the Mohawk River."""
    hudson = {
        "key": "h",
        "type": "Location",
        "class": "river",
        "name": "Hudson River",
        "other-name": "Mahicantuck River",
    }
    mohawk = {"key": "m", "type": "Location", "class": "river", "name": "Mohawk River"}
    titles = ["Carp of the Mohawk River", "Bass of the Mahicantuck River"]
    titles += [f"{fish} of the Hudson River" for fish in ("Shad", "Eels", "Perch")]
    load(graph, tmp_path, [hudson, mohawk, *(paper(title[:4], title) for title in titles)])
    graph.link()


def fish(graph, condition):
    return sorted(name.split()[0] for name in names(graph, f"type = Paper and {condition}"))


def test_the_inferences_from_one_wording_are_decided_and_undone_together(client, graph, rivers):
    page = signed_in(client, "/review/subjects")
    assert page.texts("//*[@aria-label='The group']//q/mark") == ["Hudson River"] * 2
    rejected = press(client, page, "Reject all 3")
    assert fish(graph, "subject") == ["Bass", "Carp"]
    assert not rejected.texts("//*[@aria-label='The group']")
    press(client, page, "Accept all 3", 409)
    [line] = Page(client.get("/history")).texts("//ol//bdi")
    assert line.endswith(" and 2 more")

    press(client, press(client, rejected, "Undo"), "Accept all 3")
    graph.link()
    assert fish(graph, "assigned-subject") == ["Eels", "Perch", "Shad"]
    assert len(Page(client.get("/history")).texts("//ol//bdi")) == 2
    graph.undo(graph.history()[-2])
    assert fish(graph, "assigned-subject") == []
    assert graph.check() == []


@on_sqlite
def test_a_group_leaves_out_what_was_skipped_and_is_refused_if_it_has_changed(client, graph, rivers):
    first = signed_in(client, "/review/subjects")
    assert not Page(client.get(first.link("Skip all"))).texts("//*[@aria-label='The group']")
    press(client, Page(client.get(first.link("Skip N"))), "Reject all 2")
    assert len(fish(graph, "subject")) == 3
    press(client, first, "Reject all 3", 409)
    press(client, first, "Reject R")
    assert fish(graph, "subject") == ["Bass", "Carp"]


@on_sqlite
def test_the_pairs_that_are_most_in_doubt_and_affect_most_records_come_first(client, graph, tmp_path):
    authors = ["Ash, A", "Ash, Al", "Elm, E", "Elm, Ed", *["Oak, O", "Oak, Ola"] * 3, *["Ash, Al"] * 9]
    load(graph, tmp_path, [paper(str(number), "Peat", [name]) for number, name in enumerate(authors)])
    ids = {row.name: row.id for row in graph.query("type = Person")}
    scores = {("Ash, A", "Ash, Al"): 0.9, ("Elm, E", "Elm, Ed"): 0.6, ("Oak, O", "Oak, Ola"): 0.8}
    with for_writing(graph).writing() as session:
        review_queue.set_review_queue(
            session, [(ids[a], ids[b], matches.Match("a:1", "b:2", score, ())) for (a, b), score in scores.items()]
        )
    first = Page(client.get("/review"))
    assert shown(first) + shown(Page(client.get(first.link("Skip N")))) == ["Oak, O", "Oak, Ola", "Elm, E", "Elm, Ed"]
    assert [pair.score for pair in graph.doubtful_pairs()] == [0.9, 0.8, 0.6]
