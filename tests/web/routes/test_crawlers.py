import re

import pytest
from fastapi.testclient import TestClient
from lxml import etree

from kg.views.browse import sitemap
from kg.web.app import create_app
from tests.web.library import Page, on_sqlite

BASE = "https://library.example/opac/"


@pytest.fixture(scope="module")
def client(library):
    return TestClient(create_app(library, base=BASE), base_url=BASE)


def locations(response, parent):
    root = etree.fromstring(response.content)
    assert root.tag == f"{{http://www.sitemaps.org/schemas/sitemap/0.9}}{parent}"
    return [each.text for each in root.iterfind("*/{*}loc")]


def test_the_sitemap_leaves_out_copies_and_unused_places_and_concepts(client, ids):
    listed = locations(client.get("sitemap.xml"), "urlset")
    assert listed[0] == BASE
    keys = {key for key, id_ in ids.items() if f"{BASE}entities/{id_}" in listed}
    assert {"dover", "huck", "twain", "hub", "river", "mining"} <= keys
    assert keys.isdisjoint({"copy", "south", "industry", "trade0"})
    assert len(listed) == len(keys) + 2


def test_a_large_catalogue_has_an_index_of_sitemaps(client, monkeypatch):
    whole = locations(client.get("sitemap.xml"), "urlset")
    monkeypatch.setattr(sitemap, "IDS_PER_SITEMAP", 30)
    parts = [locations(client.get(url), "urlset") for url in locations(client.get("sitemap.xml"), "sitemapindex")]
    assert max(map(len, parts)) <= 30
    assert [url for part in parts for url in part] == whole
    assert client.get("sitemap-99999999999.xml").status_code == 404


@on_sqlite
def test_robots_may_read_entities_but_not_searches(client, ids):
    text, entity = client.get("robots.txt").text, f"entities/{ids['dover']}"
    assert f"Sitemap: {BASE}sitemap.xml" in text
    rules = re.compile("|".join(re.escape(each).replace(r"\*", ".*") for each in re.findall("Disallow: (.+)", text)))
    allowed = ["", "browse", entity, f"{entity}?locale=it", "static/base.css", "sitemap-1.xml"]
    refused = ["search?q=coal&with=start%3D1885", "search/download", f"{entity}.ttl", f"{entity}/formats", "history"]
    assert [path for path in allowed + refused if rules.match(f"/opac/{path}")] == refused


@on_sqlite
@pytest.mark.parametrize(
    ("path", "status", "canonical"),
    [
        ("?utm_source=mail", 200, ""),
        ("entities/1?from=x&locale=xx", 200, "entities/1"),
        ("entities/1?locale=it", 200, "entities/1?locale=it"),
        ("browse/subjects?page=2&x=1", 200, "browse/subjects?page=2"),
        ("browse/subjects?page=1", 200, "browse/subjects"),
        ("search?q=coal", 200, None),
        ("entities/99999999", 404, None),
    ],
)
def test_a_page_has_one_canonical_address_or_is_not_indexed(client, path, status, canonical):
    root = Page(client.get(f"http://127.0.0.1/{path}"), status).root
    assert root.xpath("//link[@rel='canonical']/@href") == ([] if canonical is None else [BASE + canonical])
    assert bool(root.xpath("//meta[@name='robots']")) == (canonical is None)
    assert root.xpath("//link/@hreflang") == ([] if canonical is None else ["x-default", "en", "it"])
