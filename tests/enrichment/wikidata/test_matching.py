"""Each case runs from a dump and over HTTP. All but the well-known ids of classes and properties are made up."""

import re

import pytest

from tests.catalogues import load, names
from tests.enrichment.wikidata.wikibase import claim, human, item, time

SPRINGFIELD = {"latitude": 39.8, "longitude": -89.6}
ITEMS = [
    human("Q901", "Arthur Conan Doyle", "1859-05-22", "1930-07-07", P214="65283845", P244="n79082419"),
    human("Q902", {"mul": "Rudyard Kipling"}, "1865-12-30", "1936-01-18", P227="11856235X", P213="0000000120989213"),
    human("Q903", "J. R. R. Tolkien", "1892", "1973"),
    human("Q904", {"en": "Fyodor Dostoevsky", "ru": "Фёдор Достоевский"}, "1821", "1881", "Fedor Dostoevskii"),
    human("Q905", "Geoffrey Chaucer", None, "1400", P569=claim(time("1343"), P1480="Q5727902")),
    human("Q906", "Virgil", "-0069", "-0018"),
    human("Q907", "Mao Zedong", "1893", "1976"),
    human("Q908", "Henry VIII", "1491", "1547"),
    human("Q909", "Zadie Quill", "1975-10-25", P496="0000-0002-1825-0097"),
    human("Q910", "John Smith", "1950"),
    human("Q911", "Ada Twin", "1900", "1980"),
    human("Q912", "Ada Twin", "1900", "1980"),
    human("Q913", "Alexandre Dumas", "1802", "1870"),
    human("Q914", "Alexandre Dumas", "1824", "1895"),
    item("Q915", "Sherlock Holmes", P31="Q15632617", P569=time("1854")),
    human("Q916", "Ludwig van Beethoven", "1770", "1827"),
    human("Q917", "Olga Notable", P800="Q925"),
    human("Q918", "Thomas Stearns Eliot", "1888", "1965"),
    human("Q919", "Old Bard", P569=time("1300", 7)),
    item("Q920", "The Jungle Book", P31="Q7725634", P50="Q902", P407="Q1860", P577=time("1894")),
    item("Q921", "The Jungle Book", P31="Q11424", P57="Q909", P144="Q920"),
    item("Q922", "The Jungle Book", P31="Q3331189", P50="Q902", P629="Q920"),
    item("Q923", "Poems", P31="Q7725634", P50="Q902"),
    item("Q924", {"en": "The Three Musketeers", "fr": "Les Trois Mousquetaires"}, P31="Q8261", P50="Q913", P407="Q150"),
    item("Q925", "Winter Harbour", P31="Q8261"),
    item("Q926", "Salt Roads", P31="Q8261", P50="Q910"),
    item("Q930", "United States of America", P31="Q6256", P297="US", P17="Q930"),
    item("Q931", "Illinois", P31="Q35657", P300="US-IL"),
    item("Q932", "Ohio", P31="Q35657", P300="US-OH"),
    item("Q933", "Sangamon County", P31="Q47168", P131="Q931"),
    item("Q934", "Springfield", P31="Q515", P131="Q933", P17="Q930", P1566="4250542", P625=SPRINGFIELD),
    item("Q935", "Springfield", P31="Q515", P131="Q932", P17="Q930"),
    item("Q936", "Ohio River", "Ohio", P31="Q4022", P131=["Q931", "Q932"], P17="Q930"),
    item("Q940", "Prairie College", P31="Q3918", P159="Q934", P571=time("1901"), P6782="013q1eq08"),
]


@pytest.fixture
def outcome(sqlite_graph, tmp_path, enrich):
    """Loads one record. Gives the item that it is linked to, or its doubtful candidates with a question mark."""

    def run(record, *others):
        load(sqlite_graph, tmp_path, [{"key": "it", **record, "description": "marker"}, *others])
        enrich(ITEMS)
        (row,) = sqlite_graph.query('description = "marker"')

        def id_of(row):
            return re.findall(r"wikidata.org/wiki/(Q\d+)", str(sqlite_graph.describe(row)))

        pairs = [pair.entities for pair in sqlite_graph.doubtful_pairs() if row.id in [e.id for e in pair.entities]]
        doubtful = [f"{id_}?" for pair in pairs for each in pair if each.id != row.id for id_ in id_of(each)]
        return " ".join(id_of(row) + sorted(doubtful))

    return run


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ("Doyle, Arthur Conan, Sir, 1859-1930", "Q901"),
        ("Kipling, Rudyard, 1865-1936", "Q902"),
        ("Kipling, Rudyard, 1865-", "Q902"),
        ("Kipling, Rudyard, d. 1936", "Q902"),
        ("Tolkien, J. R. R. (John Ronald Reuel), 1892-1973", "Q903"),
        ("Tolkien, J.R.R., 1892-1973", "Q903"),
        ("Eliot, T. S. (Thomas Stearns), 1888-1965", "Q918"),
        ("Dostoevskiĭ, Fedor, 1821-1881", "Q904"),
        ("Достоевский, Фёдор Михайлович, 1821-1881", "Q904"),
        ("Chaucer, Geoffrey, approximately 1340-1400", "Q905"),
        ("Virgil, 70 B.C.-19 B.C.", "Q906"),
        ("Mao, Zedong, 1893-1976", "Q907"),
        ("Henry VIII, King of England, 1491-1547", "Q908"),
        ("Beethoven, Ludwig van, 1770-1827", "Q916"),
        ("Quill, Zadie, 1975-", "Q909"),
        ("Dumas, Alexandre, 1824-1895", "Q914"),
        ("Kipling, Rudyard", ""),
        ("Kipling, Rudyard, 1837-1911", ""),
        ("Kipling, Rudyard, 1865-1911", ""),
        ("Kipling, Lockwood, 1865-1936", ""),
        ("Quill, Zadie, -1950", ""),
        ("Holmes, Sherlock, 1854-", ""),
        ("Bard, Old, 1250-", ""),
        ("Kipling, Rudyard, 1866-1936", "Q902?"),
        ("Smith, John, 1950-", "Q910?"),
        ("Twin, Ada, 1900-1980", "Q911? Q912?"),
    ],
)
def test_a_person_by_heading(outcome, heading, expected):
    assert outcome({"type": "Person", "name": heading}) == expected


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"wikidata": "Q901"}, "Q901"),
        ({"name": "Doyle, A.", "viaf": "65283845"}, "Q901"),
        ({"name": "Doyle, A.", "identifier": "(DLC)n 79082419"}, "Q901"),
        ({"name": "Kipling, R.", "identifier": "(DE-588)11856235X"}, "Q902"),
        ({"name": "Kipling, R.", "isni": "0000 0001 2098 9213"}, "Q902"),
        ({"name": "Quill, Z.", "orcid": "0000-0002-1825-0097"}, "Q909"),
        ({"name": "Doyle, Arthur, 1700-1760", "viaf": "65283845"}, "Q901?"),
        ({"name": "Austen, Jane", "identifier": "(DLC)n79082419"}, "Q901?"),
        ({"name": "Doyle, Arthur Conan, 1859-1930", "viaf": "77"}, "Q901?"),
        ({"name": "Quill, Zadie", "date-of-birth": "1975-03-02"}, ""),
    ],
)
def test_a_person_by_identifier(outcome, values, expected):
    assert outcome({"type": "Person", **values}) == expected


@pytest.mark.parametrize(
    ("name", "titles", "expected"),
    [
        ("Kipling, Rudyard", ["Jungle book"], "Q902"),
        ("Kipling, R.", ["The jungle book : stories", "Kim"], "Q902"),
        ("Dumas, Alexandre", ["The three musketeers"], "Q913"),
        ("Notable, Olga", ["Winter harbour"], "Q917"),
        ("Smith, John", ["Salt roads"], "Q910"),
        ("Smith, John", ["Salt roads", "Tax law"], "Q910?"),
        ("Kipling, Rudyard", ["Poems"], ""),
        ("Kipling, Rudyard", ["The three musketeers"], ""),
        ("Kipling, Rudyard, 1950-", ["The jungle book"], ""),
    ],
)
def test_a_person_by_the_titles_of_their_works(outcome, name, titles, expected):
    works = [{"type": "LiteraryWork", "title": title, "author": {"ref": "it"}} for title in titles]
    assert outcome({"type": "Person", "name": name}, *works) == expected


@pytest.mark.parametrize(
    ("title", "author", "values", "expected"),
    [
        ("Jungle book", "Kipling, Rudyard", {}, "Q920"),
        ("The jungle book : a novel", "Kipling, R.", {"language": "en"}, "Q920"),
        ("Trois mousquetaires", "Dumas, Alexandre", {}, "Q924"),
        ("The three musketeers", "Dumas, Alexandre", {"language": "fr"}, "Q924"),
        ("The three musketeers", "Dumas, Alexandre", {}, "Q924?"),
        ("The jungle book : Mowgli's brothers", "Kipling, Rudyard", {}, "Q920?"),
        ("The three musketeers", "Dumas, Alexandre", {"language": "en"}, ""),
        ("Trois mousquetaires", "Dumas, Alexandre, 1824-1895", {}, ""),
        ("Jungle book", "Kipling, Rudyard", {"translator": "Fabulet, Louis"}, ""),
        ("Jungle book", "Quill, Zadie", {}, ""),
        ("The second jungle book", "Kipling, Rudyard", {}, ""),
        ("Poems", "Kipling, Rudyard", {}, ""),
    ],
)
def test_a_work_by_author_and_title(outcome, title, author, values, expected):
    work = {"type": "LiteraryWork", "title": title, "author": {"type": "Person", "name": author}, **values}
    assert outcome(work) == expected


def test_a_film_is_not_its_book(outcome, sqlite_graph):
    film = {"type": "CinematographicWork", "title": "Jungle book", "creator": ["Quill, Zadie", "Kipling, Rudyard"]}
    assert outcome(film) == "Q921"
    assert names(sqlite_graph, "based-on[language = English and start = 1894]") == ["Jungle book"]


@pytest.mark.parametrize(
    ("name", "values", "expected"),
    [
        ("Springfield", {"geonames": "4250542"}, "Q934"),
        ("Springfield", {"class": "village", "part-of": "Illinois"}, "Q934"),
        ("Springfield", {"part-of": "Illinois", "geonames": "5", **SPRINGFIELD}, "Q934"),
        ("Springfield", {"part-of": "Illinois", "latitude": 42, "longitude": -88}, ""),
        ("Springfield (Ohio)", {}, "Q935"),
        ("Ohio", {"class": "river", "part-of": "United States"}, "Q936"),
        ("Springfield", {"class": "city", "part-of": "United States"}, "Q934? Q935?"),
        ("Springfield", {"class": "city", "part-of": {"name": "Oregon", "part-of": "United States"}}, ""),
        ("Springfield", {"class": "river", "part-of": "Illinois"}, ""),
        ("Springfield", {"class": "city"}, ""),
        ("United States of America", {"part-of": "United States"}, ""),
    ],
)
def test_a_place_by_name_kind_and_parent(outcome, name, values, expected):
    assert outcome({"type": "Location", "name": name, **values}) == expected


@pytest.mark.parametrize(
    ("name", "values", "expected"),
    [
        ("PC", {"ror": "013q1eq08"}, "Q940"),
        ("Prairie College (Springfield, Ill.)", {}, "Q940"),
        ("Prairie College", {"seat": "Illinois"}, "Q940"),
        ("Prairie College", {"start": "1901"}, "Q940"),
        ("Prairie College", {"start": "1850", "seat": "Illinois"}, ""),
        ("Prairie College (Ohio)", {}, ""),
        ("Prairie College", {}, ""),
    ],
)
def test_an_organization(outcome, name, values, expected):
    assert outcome({"type": "Organization", "name": name, **values}) == expected


def test_a_link_holds_for_a_person_whom_one_record_describes_twice(sqlite_graph, tmp_path, enrich):
    """There are several, because a hash decides which of the two descriptions is read first."""
    lives = {"Arthur Conan Doyle": (1859, 1930), "Rudyard Kipling": (1865, 1936), "Mao Zedong": (1893, 1976)}
    lives |= {"J. R. R. Tolkien": (1892, 1973), "Ludwig van Beethoven": (1770, 1827)}
    memoirs = [
        {
            "type": "Work",
            "title": "Memoirs",
            "author": {"type": "Person", "name": name},
            "subject": {"type": "Person", "name": name, "date-of-birth": born, "date-of-death": died},
        }
        for name, (born, died) in lives.items()
    ]
    load(sqlite_graph, tmp_path, memoirs)
    assert enrich(ITEMS).linked == len(lives)
    assert names(sqlite_graph, "^author and wikidata") == sorted(lives)
