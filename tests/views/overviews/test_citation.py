import pytest

from kg import Graph
from kg.graph_access import for_reading
from kg.views.overviews.citation import format_citations
from tests.catalogues import load
from tests.web.library import on_sqlite

pytestmark = on_sqlite


def people(*names):
    return [{"type": "Person", "name": name} for name in names]


def organization(name):
    return {"type": "Organization", "name": name}


CASES = {
    "article": (
        {
            "type": "journal paper",
            "title": "Does peat burn?",
            "author": people("Sari, Dewi Ayu", "Roux, Jean-Paul", "Sampson SD"),
            "part-of": {"type": "journal", "title": "Soil & Fire"},
            "start": "2015-03",
            "volume": "17",
            "number": "3",
            "pages": "1-16",
            "doi": "10.1234/a",
        },
        "Sari, D. A., Roux, J.-P., & Sampson, S. D. (2015). Does peat burn? <i>Soil & Fire</i>, <i>17</i>(3), 1–16. "
        "https://doi.org/10.1234/a",
        "Sari, Dewi Ayu, Jean-Paul Roux, and S. D. Sampson. 2015. “Does peat burn?” <i>Soil & Fire</i> 17 (3): 1–16. "
        "https://doi.org/10.1234/a.",
        "Sari, Dewi Ayu, et al. “Does peat burn?” <i>Soil & Fire</i>, vol. 17, no. 3, 2015, pp. 1–16, "
        "https://doi.org/10.1234/a.",
    ),
    "translation": (
        {
            "type": "Book",
            "title": "The hill",
            "author": people("Vogel, Anna, 1875-1955"),
            "translator": people("Reed, Tom"),
            "publisher": organization("Spree Press"),
            "place-of-publication": {"type": "Location", "name": "Berlin"},
            "start": "1927",
            "edition": "2",
        },
        "Vogel, A. (1927). <i>The hill</i> (T. Reed, Trans.; 2nd ed.). Spree Press.",
        "Vogel, Anna. 1927. <i>The hill</i>. Translated by Tom Reed. 2nd ed. Berlin: Spree Press.",
        "Vogel, Anna. <i>The hill</i>. Translated by Tom Reed, 2nd ed., Spree Press, 1927.",
    ),
    "chapter": (
        {
            "type": "chapter",
            "title": "Rain",
            "author": people("Putra, Adi", "Sari, Dewi"),
            "part-of": {
                "type": "Book",
                "title": "Weather",
                "editor": people("Reed, Tom"),
                "publisher": organization("Hub"),
            },
            "start": "2018",
            "pages": "5-9",
        },
        "Putra, A., & Sari, D. (2018). Rain. In T. Reed (Ed.), <i>Weather</i> (pp. 5–9). Hub.",
        "Putra, Adi, and Dewi Sari. 2018. “Rain.” In <i>Weather</i>, edited by Tom Reed, 5–9. Hub.",
        "Putra, Adi, and Dewi Sari. “Rain.” <i>Weather</i>, edited by Tom Reed, Hub, 2018, pp. 5–9.",
    ),
    "thesis": (
        {
            "type": "doctoral thesis",
            "title": "Haze",
            "author": people("Sari, Dewi"),
            "degree-grantor": organization("Hill A&M University"),
            "start": "2017",
        },
        "Sari, D. (2017). <i>Haze</i> [Doctoral thesis, Hill A&M University].",
        "Sari, Dewi. 2017. “Haze.” Doctoral thesis, Hill A&M University.",
        "Sari, Dewi. <i>Haze</i>. 2017. Hill A&M University, Doctoral thesis.",
    ),
    "edited": (
        {"type": "Book", "title": "Essays", "editor": people("Reed, Tom", "Sari, Dewi"), "start": "1999"},
        "Reed, T., & Sari, D. (Eds.). (1999). <i>Essays</i>.",
        "Reed, Tom, and Dewi Sari, eds. 1999. <i>Essays</i>.",
        "Reed, Tom, and Dewi Sari, editors. <i>Essays</i>. 1999.",
    ),
    "anonymous": ({"type": "Book", "title": "Sagas"}, "<i>Sagas</i>. (n.d.).", "<i>Sagas</i>. n.d.", "<i>Sagas</i>."),
}
OTHERS = {
    "crowd": {"type": "Paper", "title": "Many", "author": people(*(f"Name{chr(97 + n)}, Al" for n in range(22)))},
    "markup": {"type": "Book", "title": "<script>x</script>", "publisher": organization("<img src=x>")},
    "particle": {
        "type": "journal paper",
        "title": "Tides",
        "author": people("Humboldt, Alexander von", "Gitau, J.K."),
        "translator": people("Reed, Tom", "O'Neil, Ann"),
        "part-of": {"type": "journal", "title": "Seas"},
        "pages": "1656-1664",
    },
    "untitled": {"type": "Book", "start": "1900"},
}


@pytest.fixture(scope="module")
def cite(catalogues, tmp_path_factory):
    records = {key: case[0] for key, case in CASES.items()} | OTHERS
    with Graph(catalogues.empty()) as graph:
        load(graph, tmp_path_factory.mktemp("cited"), [{"key": key, **each} for key, each in records.items()])
        ids = {record: row.id for row in graph.query("type = Product and not ^part-of") for record in row.records}
        with for_reading(graph).reading() as session:
            yield lambda key: format_citations(session, ids[f"test:{key}"])


@pytest.mark.parametrize("key", CASES)
def test_each_style(cite, key):
    assert [text.unescape() for text in cite(key).values()] == list(CASES[key][1:])


def test_a_long_list_of_authors_is_cut_as_each_style_says(cite):
    assert "Names, A., . . . Namev, A. (n.d.)" in cite("crowd")["APA"]
    assert "Al Nameg, et al. n.d." in cite("crowd")["Chicago"]


def test_particles_initials_and_pages_are_written_as_each_style_says(cite):
    apa, chicago, mla = (text.unescape() for text in cite("particle").values())
    assert apa.startswith("Humboldt, A. von, & Gitau, J. K. (n.d.). Tides (T. Reed & A. O'Neil, Trans.).")
    assert chicago.startswith("Humboldt, Alexander von, and J. K. Gitau.")
    assert mla.endswith("pp. 1656–64.")


def test_markup_stays_text(cite):
    assert not any("<" in str(text).replace("<i>", "").replace("</i>", "") for text in cite("markup").values())


def test_there_is_no_citation_without_a_title(cite):
    assert cite("untitled") == {}
