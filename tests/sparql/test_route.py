import csv
import io

import pytest
from fastapi.testclient import TestClient
from pyoxigraph import QueryResultsFormat, RdfFormat, Store, parse, parse_query_results

from kg.web.app import create_app
from tests.sparql.endpoints import BASE, site, values
from tests.web.library import Page

BROWSER = {"accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"}
SELECT, CONSTRUCT = 'SELECT ("Dvořák" AS ?name) {}', 'CONSTRUCT { <entities/1> rdfs:label "Dvořák" } {}'
TEXTS = ["=1+1", " @a", "-x", "＋1", 'a\t"=b', "plain"]
FORMULAS = r'SELECT ?x { VALUES ?x { "=1+1" " @a" "-x" "＋1" "a\t\"=b" "plain" -5 } }'


def get(client, query, accept="*/*", **parameters):
    return client.get("/sparql", params={"query": query, **parameters}, headers={"accept": accept})


@pytest.mark.parametrize(
    ("query", "accept", "media_type"),
    [
        (SELECT, "*/*", "application/sparql-results+json"),
        (SELECT, "application/json", "application/sparql-results+json"),
        (SELECT, "text/turtle, application/sparql-results+xml;q=0.5, */*;q=0.1", "application/sparql-results+xml"),
        (SELECT, "text/csv", "text/csv; charset=utf-8"),
        (SELECT, "text/tab-separated-values", "text/tab-separated-values; charset=utf-8"),
        (CONSTRUCT, "*/*", "text/turtle; charset=utf-8"),
        (CONSTRUCT, "application/sparql-results+json, application/n-triples;q=0.5", "application/n-triples"),
        (CONSTRUCT, "application/xml", "application/rdf+xml"),
        (CONSTRUCT, "application/ld+json", "application/ld+json"),
    ],
)
def test_the_format_is_negotiated_for_the_form_of_the_query(client, query, accept, media_type):
    response = get(client, query, accept)
    assert (response.headers["content-type"], response.headers["vary"]) == (media_type, "Accept")
    if "csv" in media_type:
        assert response.text == "name\r\nDvořák\r\n"
    elif query == SELECT:
        [[name]] = parse_query_results(response.content, QueryResultsFormat.from_media_type(media_type))
        assert name.value == "Dvořák"
    else:
        [triple] = parse(response.content, RdfFormat.from_media_type(media_type))
        assert (triple.subject.value, triple.object.value) == (f"{BASE}entities/1", "Dvořák")


@pytest.mark.parametrize(
    ("address", "accept", "status", "words"),
    [
        ("query=ASK{}", "text/turtle", 406, "Accept"),
        ("query=DESCRIBE<a:b>", "text/csv", 406, "Accept"),
        ("query=", "*/*", 400, "exactly one"),
        ("query=ASK{%0A?s}", "*/*", 400, "line 2"),
        ("query=ASK{}%FF", "*/*", 400, "UTF-8"),
        ("query=ASK{}&default-graph-uri=a+b", "*/*", 400, "'a b' is not"),
        ("query=ASK{FILTER<a:b>(1)}", "*/*", 400, "a:b"),
    ],
)
def test_a_mistake_is_explained_in_plain_english(client, address, accept, status, words):
    response = client.get(f"/sparql?{address}", headers={"accept": accept, "accept-language": "it"})
    assert (response.status_code, response.headers["content-type"]) == (status, "text/plain; charset=utf-8")
    assert words in response.text and response.headers["access-control-allow-origin"] == "*"


def test_text_stays_text_in_a_spreadsheet_unless_the_standard_forbids_it(client):
    def column(format_):
        return [row[0] for row in csv.reader(io.StringIO(get(client, FORMULAS, format=format_).text))][1:]

    assert column("csv") == [*TEXTS, "-5"]
    assert column("spreadsheet") == ["'=1+1", "' @a", "'-x", "'＋1", 'a\t"=b', "plain", "-5"]
    tsv = get(client, FORMULAS, format="tsv").text
    assert all(line.startswith('"\\u') for line in tsv.splitlines()[1:5])
    assert [row[0].value for row in parse_query_results(tsv, QueryResultsFormat.TSV)] == [*TEXTS, "-5"]


def test_iris_are_those_of_the_name_by_which_the_site_was_reached(demo, client):
    [id_] = demo.query('name = "Ophelia"').ids()
    for host in ("testserver", "localhost:8000"):
        iri, headers = f"http://{host}/entities/{id_}", {"host": host}
        assert iri in client.get(f"/entities/{id_}.nt", headers=headers).text
        query = f"SELECT ?x {{ <{iri}> <http://{host}/schema/name> ?name . ?x efrbr:name ?name }}"
        assert values(client, query, headers=headers) == [iri]


def test_the_service_describes_itself(client):
    response, store = client.get("/sparql"), Store()
    store.load(response.content, RdfFormat.from_media_type(response.headers["content-type"]))
    query = (
        f"SELECT ?f {{ [] sd:endpoint <{BASE}sparql> ; sd:supportedLanguage sd:SPARQL11Query ; sd:resultFormat ?f }}"
    )
    assert len(list(store.query(query, prefixes={"sd": "http://www.w3.org/ns/sparql-service-description#"}))) == 8


def test_other_sites_may_read_results_but_no_page(client):
    preflight = client.options("/sparql")
    assert preflight.status_code == 204 and "POST" in preflight.headers["access-control-allow-methods"]
    headers = get(client, "ASK {}").headers
    assert headers["access-control-allow-origin"] == "*" and "access-control-allow-credentials" not in headers
    assert "X-Catalogue-As-Of" in headers["access-control-expose-headers"] and headers["x-catalogue-as-of"]
    assert "access-control-allow-origin" not in client.get("/sparql", headers=BROWSER).headers


def test_it_says_so_while_the_store_is_first_built(demo, tmp_path):
    with site(demo, tmp_path) as client:
        for response in (get(client, "ASK {}"), client.get("/sparql", headers=BROWSER)):
            assert (response.status_code, response.headers["retry-after"]) == (503, "5")
            assert "still being built" in response.text


def test_there_is_no_endpoint_unless_it_is_asked_for(demo, client):
    plain = TestClient(create_app(demo))
    assert get(plain, "ASK {}").status_code == plain.options("/sparql").status_code == 404
    assert "/sparql" not in plain.get("/docs").text and "/sparql" in client.get("/docs").text


def test_each_example_and_its_downloads_work_under_a_path(demo, folder):
    with site(demo, folder, base=f"{BASE}library/") as client:
        first = Page(client.get("/library/sparql", headers=BROWSER))
        assert first.texts("//time") and first.root.xpath("//main//form/@action") == ["/library/sparql"]
        examples = first.root.xpath("//ul[@class='examples']//@href")
        assert len(examples) == 6
        for example in examples:
            page = Page(client.get(example, headers=BROWSER))
            assert len(page.texts("//tbody/tr")) > 3, example
            for link in page.root.xpath("//a[@download]/@href") + page.root.xpath("//td/a/@href")[:1]:
                response = client.get(link, headers=BROWSER)
                assert response.status_code == 200 and "/library/" in link
                assert ("html" in response.headers["content-type"]) == ("format=" not in link)


def test_the_page_shows_text_as_text_and_keeps_the_query(client):
    def page(query, status=200):
        found = Page(client.get("/sparql", params={"query": query}, headers=BROWSER), status)
        assert found.root.xpath("string(//textarea)").strip() == query
        return found

    shown = page('SELECT * { BIND("</textarea><b>" AS ?a) BIND(<javascript:x> AS ?b) }')
    assert shown.texts("//td") == ["</textarea><b>", "javascript:x"] and not shown.root.xpath("//td/*")
    assert page("ASK {}").texts("//h2")[0] == "The answer is yes"
    assert page("SELECT * { ?s ?p ?o }").texts("//h2")[0] == "The first 500 rows"
    assert "not valid SPARQL" in page("SELECT", 400).texts("//*[@role='alert']")[0]


def test_a_server_on_the_users_own_computer_is_not_open_to_other_sites(client):
    def allowed(origin):
        response = client.get("http://localhost/sparql", params={"query": "ASK {}"}, headers={"Origin": origin})
        assert response.status_code == 200
        return response.headers.get("access-control-allow-origin")

    assert (allowed("https://elsewhere.example"), allowed("http://localhost:3333")) == (None, "http://localhost:3333")
