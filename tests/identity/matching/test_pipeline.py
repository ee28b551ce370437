"""What `resolve` merges and what it keeps separate, for each type of entity."""

import pytest

from kg import Graph
from tests.catalogues import load
from tests.identity.resolving import book, clusters, entity_of, paper, person, persons_named, review_queue

TITLE = "Carbon stocks of drained peat swamps in Borneo"
AUTHORS = ["Quill, Ada", "Thorne, Basil"]
ARTICLE = {"title": TITLE, "authors": AUTHORS, "journal": "Journal of Wetland Ecology", "volume": "7", "pages": "11-19"}
BARE = {"volume": None, "pages": None}
EDITION = {"title": "The salt road", "authors": ["Quill, Ada"], "publisher": "Heron Press", "extent": "212 p."}


@pytest.fixture
def resolved(sqlite_graph, tmp_path):
    def resolved(**sources):
        for source, records in sources.items():
            load(sqlite_graph, tmp_path, records, source)
        sqlite_graph.resolve()
        return sqlite_graph

    return resolved


@pytest.mark.parametrize(
    ("change", "same"),
    [
        ({"title": TITLE.upper() + ".", "authors": ["Quill A", "Thorne B"], "journal": "J. Wetl. Ecol."}, True),
        ({"title": TITLE.replace("swamps", "swmaps"), **BARE}, True),
        ({"title": f"{TITLE}: a survey", "pages": "11-9"}, True),
        ({"title": f"Erratum: {TITLE}", **BARE}, False),
        ({"title": f"{TITLE}. Part II", **BARE}, False),
        ({"title": TITLE.replace("Borneo", "Sumatra"), **BARE}, False),
        ({"journal": "Proceedings of the Peat Congress", **BARE}, False),
        ({"class_": "conference paper", "journal": None, **BARE}, False),
        ({"pages": "240"}, False),
        ({"year": 2004}, False),
        ({"doi": "10.1000/other"}, False),
    ],
)
def test_articles(resolved, change, same):
    first = paper("1", **ARTICLE, class_="journal paper", doi="10.1000/one")
    graph = resolved(a=[first], b=[paper("1", **ARTICLE | change)])
    assert (
        clusters(graph, "type = Paper") == clusters(graph, "type = Work") == (["a:1 b:1"] if same else ["a:1", "b:1"])
    )


@pytest.mark.parametrize(
    ("title", "pages", "authors", "same"),
    [
        (f"[{TITLE}]. [German]", "11-19", AUTHORS, True),
        (TITLE, "11-19", AUTHORS, False),
        (f"[{TITLE}]", "11-12", AUTHORS, False),
        (f"[{TITLE}]", "11-19", ["Marsh, Cleo"], False),
    ],
)
def test_a_title_that_an_index_translated_joins_on_the_same_pages(resolved, title, pages, authors, same):
    original = ARTICLE | {"title": "Kohlenstoff in entwässerten Torfsümpfen", "pages": pages}
    graph = resolved(a=[paper("1", **original), paper("2", **original | {"title": title, "authors": authors})])
    assert clusters(graph, "type = Paper") == (["a:1 a:2"] if same else ["a:1", "a:2"])


def test_an_erratum_described_twice_is_one_and_is_not_its_article(resolved):
    def erratum(key, title):
        return paper(key, **ARTICLE | {"title": title, "pages": "240"})

    cut, cited = f"Erratum: {TITLE} (Journal of Wetland Ecology (Ma", f"{TITLE} (vol 7, pg 11, 2001)"
    graph = resolved(a=[paper("1", **ARTICLE), erratum("2", cut), erratum("3", cited)])
    assert clusters(graph, "type = Paper") == ["a:1", "a:2 a:3"]


def test_recurring_titles_match_only_on_the_same_volume_and_page(resolved):
    def editorial(key, **facts):
        return paper(key, "Editorial", ["Quill, Ada"], journal="Peat", volume="7", **facts)

    graph = resolved(a=[editorial("1"), editorial("2"), editorial("3", pages="1-2")], b=[editorial("3", pages="1-2")])
    assert clusters(graph, "type = Paper") == ["a:1", "a:2", "a:3 b:3"]


def test_no_chain_joins_two_dois(resolved):
    graph = resolved(
        a=[paper("1", **ARTICLE, doi="10.1000/one")],
        b=[paper("1", **ARTICLE)],
        c=[paper("1", **ARTICLE, doi="10.1000/two")],
    )
    assert clusters(graph, "type = Paper") == ["a:1 b:1", "c:1"]
    assert not review_queue(graph)


@pytest.mark.parametrize(
    ("change", "products"),
    [
        ({"publisher": "Heron", "extent": "xii, 212 pages"}, 1),
        ({"edition": "2nd ed."}, 2),
        ({"year": 2002}, 2),
        ({"publisher": "Plover Books"}, 2),
        ({"publisher": "Edizioni Heron"}, 1),
        ({"extent": "1 online resource (212 p.)"}, 2),
        ({"title": "The salt road: a novel", "year": 2010}, 2),
    ],
)
def test_editions_stay_apart_under_one_work(resolved, change, products):
    graph = resolved(a=[book("1", **EDITION)], b=[book("1", **EDITION | change)])
    assert (graph.query("type = Book").count(), clusters(graph, "type = Work")) == (products, ["a:1 b:1"])


def test_the_books_that_two_chapters_name_are_merged(resolved):
    parent = {"type": "Book", "title": "Wetlands of the world"}
    graph = resolved(
        a=[paper(key, title, type="chapter", part_of=parent) for key, title in enumerate(("Fens", "Bogs"))]
    )
    assert clusters(graph, "type = Book") == ["a:0 a:1"]


def test_a_translation_comes_under_its_original_and_a_film_and_a_play_stay_apart(resolved):
    original = {"type": "LiteraryWork", "title": "Salt road", "author": person("Ada Quill")}
    graph = resolved(
        a=[book("1", **EDITION, work={"class": "novel", "language": "eng"})],
        b=[
            book("2", "Die Salzstraße", ["Quill, Ada"], work={"language": "ger", "translation": original}),
            book("3", "The salt road", ["Quill, Ada"], 2005, work={"class": "play"}),
            book("4", "The salt road", ["Quill, Ada"], 2009, work={"type": "CinematographicWork"}),
        ],
    )
    assert clusters(graph, "type = Work") == ["a:1 b:2", "b:2", "b:3", "b:4"]
    assert [row.name for row in graph.query("type = Work and translation.class = novel")] == ["Die Salzstraße"]


def test_books_of_poems_are_not_one_work(resolved):
    graph = resolved(a=[book("1", "Selected poems", ["Quill, Ada"]), book("2", "Selected poems", ["Quill, Ada"], 2011)])
    assert clusters(graph, "type = Work") == ["a:1", "a:2"]


def test_musical_works_are_matched_by_their_numbers(resolved):
    def piece(key, title, number):
        return {
            "key": key,
            "type": "MusicalWork",
            "title": title,
            "identifier": number,
            "composer": person("Orla Venn"),
        }

    graph = resolved(
        a=[piece("1", "Sonata", "Op. 27 no 1"), piece("2", "Sonata", "Op. 27 no 2")],
        b=[piece("2", "Sonate pour piano", "op.27, no. 2")],
    )
    assert clusters(graph, "type = Work") == ["a:1", "a:2 b:2"]


@pytest.mark.parametrize(
    ("type_", "one", "other", "same"),
    [
        ("Organization", "Centre for Peat Research (CPR)", "Center for Peat Research", True),
        ("Organization", "Univ. of Trento", "University of Trento", True),
        ("Organization", "World Peat Council (WPC)", "WPC", True),
        ("Organization", "University of Washington", "Washington University", False),
        ("Organization", "Bank of Niger", "Bank of Nigeria", False),
        ("Organization", "Department of Physics", "Department of Physics", False),
        ("Collection", "J. Biol. Chem.", "The Journal of Biological Chemistry", True),
        ("Collection", "Physical Review A", "Physical Review", False),
        ("Collection", "Bulletin (Peat Society)", "Bulletin (Coal Board)", False),
        ("Event", "Int. Conf. on Peat 2001", "International Conference on Peat, 2001", True),
        ("Event", "5th Conference on Peat", "6th Conference on Peat", False),
    ],
)
def test_organizations_journals_and_conferences(resolved, type_, one, other, same):
    graph = resolved(a=[{"key": "1", "type": type_, "name": one}], b=[{"key": "1", "type": type_, "name": other}])
    assert graph.query(f"type = {type_}").count() == (1 if same else 2)


@pytest.mark.parametrize(
    ("names", "publishers"),
    [
        (["Penguin", "Penguin Books", "Penguin Books Ltd"], 1),
        (["Suhrkamp", "Suhrkamp Verlag"], 1),
        (["Éditions Gallimard", "Gallimard"], 1),
        (["Fen Publishers", "Fen Publishing Company", "Fen"], 1),
        (["Penguin", "Penguin Classics"], 2),
        (["Yale University", "Yale University Press"], 2),
        (["MIT", "MIT Press"], 2),
        (["Orion", "Orion Books", "Orion Press"], 3),
    ],
)
def test_publishers(resolved, names, publishers):
    graph = resolved(a=[book(name, name, publisher={"type": "Organization", "name": name}) for name in names])
    assert graph.query("type = Organization").count() == publishers


def test_an_abbreviation_that_fits_two_journals_goes_to_review(resolved):
    journals = ["Journal of Psychology", "Journal of Psychiatry", "J. Psych."]
    graph = resolved(a=[paper(name, name, journal=name) for name in journals])
    assert graph.query("type = Collection").count() == 3
    assert [pair.reasons for pair in review_queue(graph)] == [
        ("one abbreviates the other", "but the name fits another too")
    ] * 2


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("Endale Y", "Endale, Y.", True),
        ("Twain, Mark, 1835-1910", "Mark Twain", True),
        ("Chekhov, Anton, 1860-1904", "Tschechow, Anton, 1860-1904", True),
        ("Tolstoy, Leo, 1828-1910", "Толстой, Лев, 1828-1910", True),
        ("Dumas, Alexandre, 1802-1870", "Dumas, Alexandre, 1824-1895", False),
        (person("Quill, Ada", orcid="0000-0002-1825-0097"), person("Quill, Ada", orcid="0000-0001-5109-3700"), False),
        ("Wang, Y.", "Wang, Y.", False),
    ],
)
def test_variants_of_a_name(resolved, one, other, same):
    graph = resolved(a=[book("1", "Fens", [one])], b=[book("1", "Quarks", [other])])
    assert graph.query("type = Person").count() == (1 if same else 2)


@pytest.mark.parametrize("fused", [False, True])
def test_namesakes_are_split_and_a_rare_name_is_not(sqlite_catalogues, tmp_path, fused):
    def papers(name):
        return [
            paper(f"{name[0]}1", "Peat fires and haze", [name, "Quill, Ada"]),
            paper(f"{name[0]}2", "Draining peat", [name, "Quill, Ada", "Thorne, Basil"]),
            paper(f"{name[0]}3", "Quark masses", [name, "Ferro, Ugo"]),
            paper(f"{name[0]}4", "Gluon fields", [name, "Ferro, Ugo"]),
        ]

    with Graph(sqlite_catalogues.empty(fused)) as graph:
        load(graph, tmp_path, papers("Wang, Wei"), "a")
        load(graph, tmp_path, papers("Zandonai, Ilse"), "b")
        assert graph.resolve().parted == 1
        assert persons_named(graph, "Wang") == ["a:W1 a:W2", "a:W3 a:W4"]
        assert persons_named(graph, "Zandonai") == ["b:Z1 b:Z2 b:Z3 b:Z4"]


def test_the_circles_of_a_common_name_join_by_topic_and_journal(resolved):
    papers = [
        ("Peat fires and haze in Sumatra", "Quill, A.", "Mires and Peat"),
        ("Haze from peat fires in Borneo", "Thorne, B.", "Mires and Peat"),
        ("Quark masses from lattice gauge theory", "Ferro, U.", "Nuclear Physics"),
        ("Gluon fields in lattice gauge theory", "Venn, O.", "Nuclear Physics Letters"),
        ("Sonnets of the Tang court", "Ash, C.", "Poetics"),
    ]
    graph = resolved(
        a=[
            paper(key, title, ["Smith, J.", other], journal=journal)
            for key, (title, other, journal) in enumerate(papers)
        ]
    )
    assert persons_named(graph, "Smith") == ["a:0 a:1", "a:2 a:3", "a:4"]


def test_a_shared_topic_does_not_join_those_whom_their_source_tells_apart(resolved):
    titles = {"1": "Peat fires and haze in Sumatra", "2": "Haze from peat fires in Borneo"}
    staff = [{"key": f"p{key}", **person("Venn, Orla")} for key in titles]
    papers = [
        paper(key, title, [person("Venn, Orla", key=f"p{key}")], journal="Mires") for key, title in titles.items()
    ]
    assert resolved(a=[*staff, *papers]).query("type = Person").count() == 2


def test_an_initial_between_two_given_names_follows_the_evidence(resolved):
    graph = resolved(
        a=[
            paper("1", "Fens", ["Venn, Orla", "Quill, Ada"]),
            paper("2", "Quarks", ["Venn, Oscar", "Ferro, Ugo"]),
            paper("3", "Gluons", ["Venn, O.", "Ferro, U."]),
            paper("4", "Sonnets", ["Venn, O."]),
        ]
    )
    assert persons_named(graph, "Venn") == ["a:1", "a:2 a:3", "a:4"]


def test_a_topic_that_fits_both_given_names_decides_nothing(resolved):
    titles = {"Venn, Orla": "Peat fires in Sumatra", "Venn, Oscar": "Peat fires in Borneo", "Venn, O.": "Peat fires"}
    graph = resolved(a=[paper(key, titles[name], [name], journal="Mires") for key, name in enumerate(titles)])
    assert persons_named(graph, "Venn") == ["a:0", "a:1", "a:2"]


def test_an_undated_heading_joins_neither_of_two_dated_ones(resolved):
    persons = [person("Venn, Orla", date_of_birth=year) for year in ("1802", "1824", None, None)]
    graph = resolved(a=[book(key, f"Book {key}", [each]) for key, each in enumerate(persons)])
    assert persons_named(graph, "Venn") == ["a:0", "a:1", "a:2 a:3"]


@pytest.mark.parametrize(("facts", "persons"), [({}, 2), ({"date_of_birth": "1950"}, 1)])
def test_two_records_of_one_name_need_more_than_the_name(resolved, facts, persons):
    graph = resolved(a=[{"key": key, **person("Venn, Orla", **facts)} for key in "12"])
    assert (graph.query("type = Person").count(), len(review_queue(graph))) == (persons, persons - 1)


def test_a_sources_own_ids_separate_namesakes(resolved):
    graph = resolved(
        a=[paper(key, "Fens", [person("Venn, Orla", key=f"p{key}"), "Quill, Ada"], key) for key in (1990, 1995)]
    )
    assert persons_named(graph, "Venn") == ["a:1990", "a:1995"]


def test_two_authors_of_one_paper_are_two_people(resolved):
    graph = resolved(a=[paper("1", "Fens", ["Venn, O.", "Venn, Orla"])])
    assert graph.query("type = Person").count() == 2


def test_a_heading_is_not_split_and_nobody_writes_before_birth(resolved):
    books = [
        book(key, title, ["Smith, John", other])
        for key, title, other in (("1", "Fens", "Ash, A."), ("2", "Quarks", "Elm, B."))
    ]
    graph = resolved(a=books, b=[paper("3", "Ferns", ["Venn, Orla"], 1950), book("4", "Moss", ["Venn, Orla, 1970-"])])
    assert (persons_named(graph, "Smith"), persons_named(graph, "Venn")) == (["a:1 a:2"], ["b:3", "b:4"])


def test_an_authoritys_entries_match_occurrences_but_never_each_other(sqlite_graph, tmp_path):
    def at(name, department):
        return person(name, affiliation=f"Institute of {department}")

    staff = [{"key": "1", **at("Rossi, Marco", "Botany")}, {"key": "2", **at("Rossi, Marco", "Physics")}]
    load(sqlite_graph, tmp_path, [*staff, {"key": "3", **person("Smith, Ada")}], "staff")
    papers = [paper("1", "Quarks", [at("Rossi, M.", "Physics"), "Smith, A."]), paper("2", "Sonnets", ["Marco Rossi"])]
    load(sqlite_graph, tmp_path, papers, "a")
    sqlite_graph.set_source("staff", authority=["Person"])
    sqlite_graph.resolve()
    assert persons_named(sqlite_graph, "Rossi") == ["a:1 staff:2", "a:2", "staff:1"]
    assert persons_named(sqlite_graph, "Smith") == ["a:1 staff:3"]
    unplaced = entity_of(sqlite_graph, "type = Person", "a:2").id
    assert any(unplaced in (pair.one, pair.other) for pair in review_queue(sqlite_graph))
