from urllib.parse import parse_qs, urlsplit

from kg.errors import QueryTimeoutError
from kg.views.review import quality
from tests.catalogues import load, names
from tests.web.library import Page

RECORDS = [
    {
        "key": "1",
        "type": "Book",
        "title": "Emma",
        "author": "Austen, Jane",
        "subject": {"type": "city", "name": "Bath"},
    },
    {"key": "2", "type": "Book", "title": "Beowulf", "isbn": "0-306-40615-2"},
    {"key": "3", "type": "Book", "start": 1990},
    {"key": "copy", "type": "Item", "copy-of": {"ref": "1"}},
]


def row(page, label):
    [found] = page.root.xpath("//tr[th = $label]", label=label)
    return " ".join(found.text_content().split()).removeprefix(label).split(), found.xpath(".//a/@href")


def test_each_figure_leads_to_the_entities_that_it_counts(staff, sqlite_graph, tmp_path):
    assert row(Page(staff.get("/staff/quality")), "Documents without a title") == (["0"], [])
    load(sqlite_graph, tmp_path, RECORDS)
    for type_name in ("Collection", "Work", "Person", "Organization", "Location", "Product"):
        page = Page(staff.get("/staff/quality", params={"type": type_name}))
        for link in page.root.xpath("//td/a"):
            assert sqlite_graph.query(parse_qs(urlsplit(link.get("href")).query)["q"][0]).count() == int(link.text)
    assert row(page, "Creator")[0] == ["33%", "1", "2"]
    assert row(page, "Documents without a title")[0] == ["1"]
    [address] = row(page, "Places that are in no gazetteer")[1]
    assert names(sqlite_graph, parse_qs(urlsplit(address).query)["q"][0]) == ["Bath"]


def test_a_count_that_runs_out_of_time_does_not_hold_up_the_others(staff, sqlite_graph, tmp_path, monkeypatch):
    def find_or_time_out(session, text, ids, find=quality.SessionResults):
        if text == "type = Work and not name":
            raise QueryTimeoutError
        return find(session, text, ids)

    monkeypatch.setattr(quality, "SessionResults", find_or_time_out)
    load(sqlite_graph, tmp_path, RECORDS)
    assert "not" in row(Page(staff.get("/staff/quality")), "Creator")[0]
    page = Page(staff.get("/staff/quality"))
    assert (row(page, "Creator")[0], row(page, "Works without a title")[0]) == (["33%", "1", "2"], ["not", "counted"])
