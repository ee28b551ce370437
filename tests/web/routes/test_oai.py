import time
from pathlib import Path
from urllib.parse import urlencode

import pytest
from fastapi.testclient import TestClient
from lxml import etree
from sickle import Sickle
from sickle.oaiexceptions import NoRecordsMatch

from kg import Graph
from kg.errors import Error
from kg.graph_access import sqlite_file
from kg.oai_pmh import provider, repository
from kg.web.app import create_app
from kg.web.site.config import read_site
from tests.catalogues import load, names
from tests.export.library import AWKWARD, id_of, stocked
from tests.oai_pmh.harvester import error_code, texts
from tests.web.servers import serving

BASE = "https://library.example/catalogue/"
ITEM = "oai:library.example:catalogue/"
SETTINGS = """\
name: Tom & <Jerry> Library
oai-pmh:
  admin-email: [desk@library.example, it@library.example]
  provider: An aggregator
  rights: In copyright
  default-type: text
"""
LIST = "verb=ListRecords&metadataPrefix=oai_dc"
ERRORS = {
    "badVerb": ["", "verb=", "verb=identify", "verb=Identify&verb=Identify", "metadataPrefix=oai_dc", "verb=%FF%00"],
    "badArgument": [
        *("verb=Identify&x=1", "verb=Identify&%00<=1", "verb=Identify&resumptionToken=x", "verb=ListSets&set=a"),
        *("verb=GetRecord&metadataPrefix=oai_dc", "verb=GetRecord&identifier=x", "verb=ListIdentifiers"),
        *("verb=ListMetadataFormats&identifier=", "verb=ListRecords&metadataPrefix=a+b"),
        *(f"{LIST}&metadataPrefix=oai_dc", f"{LIST}&resumptionToken=x", f"{LIST}&set=", f"{LIST}&set=a::b"),
        *(f"{LIST}&from={each}" for each in ("junk", "2020", "2021-02-29", "0000-01-01", "2020-01-01%0A")),
        *(f"{LIST}&until=2020-01-01T{each}" for each in ("00:00:00", "00:00Z", "24:00:00Z", "00:00:00%2B01:00")),
        *(f"{LIST}&from=2020-01-02&until=2020-01-01", f"{LIST}&from=2020-01-01&until=2021-01-01T00:00:00Z"),
    ],
    "badResumptionToken": [
        *(f"verb={verb}&resumptionToken=%00%22<" for verb in ("ListSets", "ListRecords", "ListIdentifiers")),
        *(
            f"verb=ListRecords&resumptionToken={each}"
            for each in ("", f"edm.1.{'9' * 30}.1.1.1.1.", "edm.1.1.1.1.1.1.")
        ),
    ],
    "cannotDisseminateFormat": [
        "verb=ListRecords&metadataPrefix=marc",
        "verb=GetRecord&metadataPrefix=marc&identifier={book}",
        "verb=GetRecord&metadataPrefix=edm&identifier={chapter}",
    ],
    "idDoesNotExist": [
        *(f"verb=GetRecord&metadataPrefix=oai_dc&identifier={each}" for each in ("x", "{twain}", "{copy}", "%25%00[")),
        *(f"verb=ListMetadataFormats&identifier={each}" for each in ("{book}" + "9" * 30, "oai:other.example:1")),
    ],
    "noMetadataFormats": ["verb=ListMetadataFormats&identifier={gone}"],
    "noRecordsMatch": [f"{LIST}&until=1990-01-01", f"{LIST}&from=2999-01-01", f"{LIST}&set=source:TEST"],
}
ANSWERED = [
    *("verb=Identify", "verb=ListSets", "verb=ListMetadataFormats", "verb=ListMetadataFormats&identifier={book}"),
    *(
        f"verb={verb}&metadataPrefix={each}"
        for verb in ("ListRecords", "ListIdentifiers")
        for each in ("oai_dc", "edm")
    ),
    *(f"verb=GetRecord&metadataPrefix=edm&identifier={each}" for each in ("{book}", "{gone}")),
]


def write_site(folder, settings=SETTINGS):
    (folder / "site.yaml").write_text(settings)
    return folder


def books(numbers, title="Book"):
    return [
        {"key": n, "type": "Book", "title": f"{title} {n}", "author": "Ash, Ann", "language": "en"} for n in numbers
    ]


@pytest.fixture(scope="module")
def ask(sqlite_catalogues, tmp_path_factory):
    """Sends a query, in which `{key}` is that record's identifier."""
    folder = write_site(tmp_path_factory.mktemp("oai"))
    with Graph(sqlite_catalogues.empty()) as graph:
        stocked(graph, folder)
        items = {key: f"{ITEM}{id_of(graph, key)}" for key in ("book", "paper", "chapter", "twain", "copy")}
        load(graph, folder, books([1], "Gone"), "gone")
        load(graph, folder, books([2], "Città"), "Tesi ~ città")
        items["gone"] = ITEM + str(graph.query('type = Book and title = "Gone 1"').ids()[0])
        client = TestClient(create_app(graph, base=BASE, config=read_site(folder)))

        def ask(query, method="GET"):
            query = query.format(**items)
            if method == "GET":
                response = client.get(f"/catalogue/oai?{query}")
            else:
                response = client.post(
                    "/oai", content=query, headers={"Content-Type": "application/x-www-form-urlencoded"}
                )
            assert (response.status_code, response.headers["content-type"]) == (200, "text/xml; charset=utf-8")
            return etree.fromstring(response.content)

        ask(LIST)
        graph.drop("gone")
        yield ask


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_each_error_condition(ask, method):
    for code, queries in {**ERRORS, None: ANSWERED}.items():
        for query in queries:
            root = ask(query, method)
            request = root.find("{*}request")
            assert (query, error_code(root), request.text) == (query, code, f"{BASE}oai")
            assert bool(request.attrib) == (code not in ("badVerb", "badArgument"))


def test_every_response_is_valid(ask, shared, monkeypatch):
    folder = shared / "data" / "schemas" / "oai-pmh"

    class Local(etree.Resolver):
        def resolve(self, url, _, context):
            return self.resolve_filename(str(folder / url.rpartition("/")[2]), context)

    parser = etree.XMLParser()
    parser.resolvers.add(Local())
    protocol, simple = (etree.XMLSchema(etree.parse(folder / name, parser)) for name in ("OAI-PMH.xsd", "oai_dc.xsd"))
    edm = etree.XMLSchema(etree.parse(shared / "data" / "exports" / "ontologies" / "edm-xsd" / "EDM.xsd"))
    monkeypatch.setattr(provider, "PAGE_SIZES", {"ListRecords": 2, "ListIdentifiers": 2})
    queries, formats = [*ANSWERED, *(query for each in ERRORS.values() for query in each)], set()
    for query in queries:
        protocol.assertValid(root := ask(query))
        for [metadata] in root.iter("{*}metadata"):
            formats.add(metadata.prefix)
            (edm if metadata.prefix == "rdf" else simple).assertValid(metadata)
        if token := "".join(texts(root, "resumptionToken")):
            queries.append(urlencode({"verb": root.find("{*}request").get("verb"), "resumptionToken": token}))
    assert formats == {"oai_dc", "rdf"}


def test_the_site_names_the_repository_and_its_providers(ask):
    identify, record = ask("verb=Identify"), ask("verb=GetRecord&metadataPrefix=edm&identifier={book}")
    assert texts(identify, "repositoryName") == texts(record, "dataProvider") == ["Tom & <Jerry> Library"]
    assert texts(identify, "adminEmail") == ["desk@library.example", "it@library.example"]
    assert texts(record, "provider") == ["An aggregator"]


def test_dublin_core_is_plain_text_without_inferred_subjects(ask):
    book, paper = (ask(f"verb=GetRecord&metadataPrefix=oai_dc&identifier={{{key}}}") for key in ("book", "paper"))
    assert texts(book, "creator") == ["Twain, Mark, 1835-1910"]
    assert texts(book, "subject") == ["Mississippi", "river", "Rafts, wooden", "Boys"]
    assert texts(book, "type") == ["book", "Text", "novel"]
    header, *_, page = texts(book, "identifier")
    assert page == header.replace(ITEM, f"{BASE}entities/")
    assert (texts(paper, "title"), texts(paper, "relation")) == ([AWKWARD], ["Ends & Means"])


def test_an_item_that_lacks_a_format_says_why(ask):
    assert texts(ask("verb=ListMetadataFormats&identifier={chapter}"), "metadataPrefix") == ["oai_dc"]
    assert texts(ask("verb=GetRecord&metadataPrefix=edm&identifier={chapter}"), "error") == [
        "That item has no edm record: it is a text without a language."
    ]


def test_sets_are_by_source_and_by_kind(ask):
    sets = dict(zip(*(texts(ask("verb=ListSets"), name) for name in ("setName", "setSpec")), strict=True))
    assert sets["Tesi ~ città"] == "source:Tesi~20~7E~20citt~C3~A0"
    assert texts(ask(f"{LIST}&set={sets['Tesi ~ città']}"), "title") == ["Città 2"]
    [thesis] = texts(ask(f"{LIST}&set={sets['doctoral thesis']}"), "title")
    assert texts(ask(f"{LIST}&set=kind:thesis"), "title") == [thesis]
    assert texts(ask(f"{LIST}&set=kind"), "title") == texts(ask(LIST), "title")


@pytest.mark.parametrize(
    "line", ["admin-email: desk", "rights: CC BY", "default-language: xx-yy-z", "default-type: MAP", "provder: X"]
)
def test_a_wrong_setting_is_refused_with_its_line(tmp_path, line):
    with pytest.raises(Error, match=r"site\.yaml, line 3"):
        read_site(write_site(tmp_path, f"oai-pmh:\n  provider: P\n  {line}\n"))


def test_without_a_base_each_response_has_the_address_of_its_request(sqlite_graph, tmp_path):
    load(sqlite_graph, tmp_path, books([1]))
    client, [id_] = TestClient(create_app(sqlite_graph)), sqlite_graph.query("type = Book").ids()
    assert client.get("/").status_code == 200
    assert not list(sqlite_file(sqlite_graph).parent.glob(f"{sqlite_file(sqlite_graph).name}*/oai*"))
    for host in ("one.example", "two.example"):
        root = etree.fromstring(client.get(f"http://{host}/oai?{LIST}").content)
        assert texts(root, "identifier") == [f"oai:{host}:{id_}", f"http://{host}/entities/{id_}"]


def test_a_busy_provider_says_when_to_ask_again(sqlite_graph, monkeypatch):
    def busy(*_):
        raise repository.BusyError(30_000)

    monkeypatch.setattr(repository.Repository, "page", busy)
    response = TestClient(create_app(sqlite_graph)).get(f"/oai?{LIST}")
    assert (response.status_code, response.headers["retry-after"]) == (503, "100")


def test_a_catalogue_that_may_not_be_written_has_its_index_elsewhere(catalogues, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    location = catalogues.empty()
    with Graph(location) as owner:
        load(owner, tmp_path, books([1]))
        # Permissions would not bind the superuser, as whom tests may run.
        for module in ("kg.store.dialects", "kg.store.side_files.oai_index_location"):
            monkeypatch.setattr(f"{module}.unwritable_part", lambda path: "it" * (str(path) == location))
        with Graph(location + "?options=-cdefault_transaction_read_only=on" * bool(catalogues.server)) as reader:
            client = TestClient(create_app(reader))
            assert "Book 1" in client.get(f"/oai?{LIST}").text
            owner.drop("test")
            assert 'status="deleted"' in client.get(f"/oai?{LIST}").text
    assert len(list(tmp_path.glob("state/efrbr/*.db"))) == 1
    assert not Path(f"{location}.staff").exists()


def test_sickle_and_harvest_take_everything_and_then_the_changes(sqlite_graph, sqlite_catalogues, tmp_path):
    load(sqlite_graph, tmp_path, books(range(120), "Book"))
    arguments = ("--db", sqlite_file(sqlite_graph), "--workers", 2, "--base", BASE, "--site", write_site(tmp_path))
    with (
        serving("serve", *arguments) as (url, _),
        Graph(sqlite_catalogues.empty()) as copy,
        Graph(sqlite_catalogues.empty()) as in_edm,
    ):
        sickle = Sickle(f"{url}/catalogue/oai", http_method="POST")
        records = list(sickle.ListRecords(metadataPrefix="edm"))
        assert len({each.header.identifier for each in records}) == 120
        assert copy.harvest(sickle.endpoint).loaded == 120
        assert in_edm.harvest(sickle.endpoint, prefix="edm").loaded == 120
        while (since := texts(sickle.harvest(verb="Identify").xml, "responseDate")[0]) == records[0].header.datestamp:
            time.sleep(0.1)
        with pytest.raises(NoRecordsMatch):
            sickle.ListRecords(metadataPrefix="oai_dc", **{"from": since})

        load(sqlite_graph, tmp_path, [*books(range(118)), *books([118], "Changed")], replace=True)
        changes = sickle.ListRecords(metadataPrefix="oai_dc", **{"from": since})
        assert [each.deleted or each.metadata["title"] for each in changes] == [["Changed 118"], True]
        for each in (copy, in_edm):
            report = each.harvest(sickle.endpoint)
            assert (report.loaded, report.deleted, report.notices) == (1, 1, [])
            assert names(each, "type = Product") == names(sqlite_graph, "type = Book")
