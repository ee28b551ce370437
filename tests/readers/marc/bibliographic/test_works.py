import pytest

from tests.catalogues import names
from tests.readers.marc.writing import body_of, field_008, iso2709, leader, names_in, work_of

MARSH = "100 1_$aMarsh, Ada,$d1861-1930."
KEY = "work:ada marsh/salt tide"
SOURCE = "$aMarsh, Ada,$d1861-1930.$tSalt and tide."


@pytest.mark.parametrize(
    "lines",
    [
        [MARSH, "245 14$aThe salt and tide :$ba novel."],
        [MARSH, "245 10$aSalt & tide, or, The long wait /$cedited by Eve Reed.", "700 1_$aReed, Eve."],
        [MARSH, "245 10$aAda Marsh's Salt and tide", "250 __$aComplete and unabridged."],
        [MARSH, "240 10$aSalt and tide", "245 14$aThe long wait"],
        [leader("im"), MARSH, "245 10$aSalt and tide", "700 1_$aFen, Kit$4nrt"],
        ["245 00$aSalt and tide", "700 1_$aMarsh, Ada,$eauthor."],
        ["245 00$aSalt and tide", f"700 12{SOURCE}"],
    ],
)
def test_editions_share_a_work_that_has_no_edition_specific_values(lines):
    (work,) = body_of(*lines)["manifestation-of"]
    assert (work["key"], work.keys()) == (KEY, {"type", "name", "key", "author"})


@pytest.mark.parametrize(
    "evidence",
    [
        ["240 10$aSalt and tide.$lFrench"],
        ["041 1_$afre$heng", "765 0_$tSalt and tide"],
        ["500 __$aTranslation of: Salt and tide."],
        [f"700 1_$iTranslation of:{SOURCE}"],
    ],
)
def test_a_translation_is_a_work_of_its_own(evidence):
    lines = [field_008(language="fre"), MARSH, "245 10$aSel et marée /$ctraduit par Luc Anse.", "700 1_$aAnse, Luc."]
    work = work_of(*lines, *evidence, "650 _0$aTides.")
    assert (work["key"], work["name"]) == (f"{KEY}/translation/french/anse", "Sel et marée")
    assert [names_in(work[name]) for name in ("author", "translator", "subject", "translation")] == [
        ["Marsh, Ada"], ["Anse, Luc"], ["Tides"], ["Salt and tide"],
    ]  # fmt: skip
    assert (work["translation"][0]["key"], "translator" in work["translation"][0]) == (KEY, False)


@pytest.mark.parametrize(
    "lines",
    [
        ["041 1_$aeng$afre$heng"],
        ["041 1_$aeng$afre$hfre"],
        ["041 1_$aeng$afre"],
        ["041 0_$aeng$afre", "240 10$aSalt and tide.$lEnglish & French"],
    ],
)
def test_a_book_in_two_languages_need_not_be_a_translation(lines):
    body = body_of(field_008(), *lines, MARSH, "245 10$aSalt and tide")
    assert (body["language"], body["manifestation-of"][0]["key"]) == (["English", "French"], KEY)


@pytest.mark.parametrize(
    ("evidence", "languages"),
    [
        (["240 10$aSalt and tide.$lFrench"], ["French"]),
        (["500 __$aTranslation of: Salt and tide."], ["French"]),
        (["240 10$aSalt and tide.$lFrench & English"], ["French", "English"]),
        (["240 10$aSalt and tide.$lFrench", "500 __$aParallel texts."], ["French", "English"]),
    ],
)
def test_a_second_code_is_only_the_original_s_unless_the_text_is_bilingual(evidence, languages):
    body = body_of(field_008(language="fre"), "041 1_$afre$aeng", MARSH, "245 10$aSel", *evidence)
    assert (body["language"], body["manifestation-of"][0]["translation"][0]["key"]) == (languages, KEY)


def test_a_translation_is_in_the_language_of_its_uniform_title():
    work = work_of(field_008(), "041 1_$aeng$afre$hger", MARSH, "240 10$aSalz.$lFrench", "245 10$aSel")
    assert work["language"] == ["French"]


@pytest.mark.parametrize(
    ("lines", "relation"),
    [
        ([MARSH, "245 10$aSalt and tide /$cAda Marsh ; retold by Tom Quay."], "adaptation"),
        ([MARSH, "245 10$aSalt and tide", "250 __$aAbridged ed."], "abridgement"),
        ([MARSH, "240 10$aSalt and tide.$kSelections", "245 10$aScenes"], "abridgement"),
        (
            ["100 1_$aQuay, Tom.", "245 10$aSalt and tide /$cdramatized by Tom Quay.", f"700 1_{SOURCE}"],
            "dramatization",
        ),
        (["100 1_$aQuay, Tom.", "245 10$aPepper", f"700 1_$iParody of (work):{SOURCE}"], "parody"),
        (["100 1_$aQuay, Tom.", "245 10$aSalt and tide", "700 1_$aMarsh, Ada$4ant"], "adaptation"),
        ([leader("gm"), "245 00$aSalt and tide", f"700 12{SOURCE}"], "adaptation"),
    ],
)
def test_derived_works(lines, relation):
    work = work_of(*lines)
    assert (work["key"] != KEY, [each["key"] for each in work[relation]]) == (True, [KEY])


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ([MARSH, "245 10$aPoems", field_008("s1900")], [MARSH, "245 10$aPoems", field_008("s1920")]),
        ([MARSH, "240 10$aWorks.$kSelections", "245 10$aEbb"], [MARSH, "240 10$aWorks.$kSelections", "245 10$aFlow"]),
        (["245 00$aAnnual report", "710 2_$aTidal Society."], ["245 00$aAnnual report", "710 2_$aPort of Brest."]),
        (["245 00$aTides", "700 1_$aReed, Eve,$eed."], ["245 00$aTides", "700 1_$aBay, Lou,$eed."]),
        ([MARSH, "245 10$aTides.$nVolume 1"], [MARSH, "245 10$aTides.$nVolume 2"]),
        (["110 2_$aSenate.", "245 10$aTides :$bMay hearing"], ["110 2_$aSenate.", "245 10$aTides :$bJune hearing"]),
        ([leader("gm"), "245 00$aTides", field_008("p20001940")],
         [leader("gm"), "245 00$aTides", field_008("p20001995")]),
        ([leader("cm"), MARSH, "240 10$aSonatas,$mpiano,$nno. 1", "245 10$aSonata"],
         [leader("cm"), MARSH, "240 10$aSonatas,$mpiano,$nno. 2", "245 10$aSonata"]),
    ],
)  # fmt: skip
def test_different_things_have_different_keys(one, other):
    assert work_of(*one)["key"] != work_of(*other)["key"]


def test_a_part_belongs_to_its_parent_work():
    assert work_of(MARSH, "245 10$aSalt and tide.$nBook 2,$pEbb")["part-of"][0]["key"] == f"{KEY}/book 2"


def test_works_that_share_a_volume_are_not_parts_of_each_other():
    works = body_of(MARSH, "245 10$aSalt and tide ;$band, Ebb /$cAda Marsh.")["manifestation-of"]
    assert [(each["key"], "part-of" in each) for each in works] == [(KEY, False), ("work:ada marsh/ebb", False)]


def test_the_works_of_a_collection_are_its_parts():
    whole, part = body_of(MARSH, "245 10$aEbb and other stories", f"700 12{SOURCE}")["manifestation-of"]
    assert (part["key"], part["part-of"]["key"]) == (KEY, whole["key"])


def test_contents_notes():
    note = "505 0_$aIntroduction -- 1. Ebb / Tom Quay and Eve Reed -- 2. Flow -- Index."
    ebb, flow = work_of(MARSH, "245 10$aSalt and tide", note)["^part-of"]
    assert (names_in(ebb["author"]), flow["key"]) == (["Tom Quay", "Eve Reed"], f"{KEY}/part/flow")
    stories = work_of(MARSH, "245 10$aStories", "505 00$tEbb --$tSalt and tide.")["^part-of"]
    assert stories[1]["key"] == KEY


def test_a_work_does_not_take_its_authors_identifier():
    heading = f"700 12{SOURCE}$1http://viaf.org/viaf/12$1http://viaf.org/viaf/34"
    contained = body_of(f"{MARSH}$1http://viaf.org/viaf/12", "245 10$aEbb", heading)["manifestation-of"][1]
    assert contained["identifier"] == ["http://viaf.org/viaf/34"]


def test_a_search_by_author_or_subject_finds_the_translation(sqlite_graph, tmp_path):
    shelf = [
        ["001 1", field_008(), MARSH, "245 10$aSalt and tide", "650 _0$aTides."],
        ["001 2", field_008(), MARSH, "245 10$aSalt & tide", "700 1_$aCove, Ian,$eill.", "852 __$aMAIN$hGC301"],
        ["001 3", field_008(language="fre"), MARSH, "240 10$aSalt and tide.$lFrench", "245 10$aSel", "650 _0$aTides."],
    ]
    (tmp_path / "shelf.mrc").write_bytes(b"".join(map(iso2709, shelf)))
    sqlite_graph.load(tmp_path / "shelf.mrc")
    for condition in ('author = "Ada Marsh"', 'keyword = "Tides"'):
        assert names(sqlite_graph, f"type = Book and {condition}") == ["Salt & tide", "Salt and tide", "Sel"]
    assert names(sqlite_graph, 'type = Book and illustrator = "Ian Cove"') == ["Salt & tide"]
    assert names(sqlite_graph, 'type = Work and translation.author = "Ada Marsh"') == ["Sel"]
    assert names(sqlite_graph, 'type = Item and copy-of.illustrator = "Ian Cove"') == ["GC301"]


@pytest.mark.parametrize(
    ("title", "key"),
    [
        ("12$aI promessi sposi", "promessi sposi"),
        ("13$aDe avonden", "avonden"),
        ("13$aal-Ayyām", "ayyam"),
        ("14$aHē phonissa", "phonissa"),
        ("13$aHē phonissa", "phonissa"),
        ("10$aDe rerum natura", "de rerum natura"),
        ("14$aSalted tides", "salted tides"),
        ("14$aThe A team", "a team"),
    ],
)
def test_nonfiling_characters_are_left_out_of_the_key(title, key):
    assert work_of(MARSH, f"245 {title}")["key"] == f"work:ada marsh/{key}"


@pytest.mark.parametrize(
    "evidence",
    [
        "240 10$aSalt and tide. French",
        "240 10$aSalt and tide (French)",
        "240 10$aSalt and tide <franz.>",
        "240 10$aSalt and tide. French. 1990",
        "240 10$aSalt and tide. 1990$lFrench",
        "240 10$aSalt and tide.$lFrench.$d1990",
        "240 10$aFrench.$f1990.$tSalt and tide",
        '500 __$a"Originally published as Salt and tide."',
        "500 __$aOriginal title Salt and tide. German translation titled Salz.",
        "500 __$aTranslation of Salt and tide.",
        "500 __$aTít. orig.: Salt and tide",
    ],
)
def test_ways_of_naming_the_original(evidence):
    work = work_of(field_008(language="fre"), "041 1_$afre$heng", MARSH, "245 10$aSel", evidence)
    assert [(each["key"], each["name"]) for each in work["translation"]] == [(KEY, "Salt and tide")]


@pytest.mark.parametrize("note", ["Translation of vol. 1 of the author's Salt.", "Translation of A. Marsh's novel."])
def test_an_original_that_is_not_named_has_no_title(note):
    [original] = work_of(field_008(language="fre"), MARSH, "245 10$aSel", f"500 __$a{note}")["translation"]
    assert ("name" in original, original["key"]) == (False, "work:ada marsh/sel/original")


def test_a_subtitle_may_say_that_it_is_a_translation():
    work = work_of(field_008(), MARSH, "245 10$aEbb.$bTranslated from the German by Tom Quay.")
    assert work["translation"][0]["language"] == ["German"]


def test_an_earlier_title_alone_makes_no_translation():
    assert "translation" not in work_of(field_008(), MARSH, "245 10$aEbb", "500 __$aOriginally published as Flow.")


def test_an_older_041_appends_the_language_of_the_original():
    body = body_of(field_008(language="fre"), "041 1_$afreeng", MARSH, "245 10$aSel")
    assert (body["language"], body["manifestation-of"][0]["translation"][0]["language"]) == (["French"], ["English"])


@pytest.mark.parametrize(
    ("statement", "is_author"),
    [
        ("versión directa del inglés por Luc Anse", False),
        ("Ada Marsh, þýðing Luc Anse", False),
        ("geautoriseerde uitgave door Luc Anse", False),
        ("Ada Marsh et Luc Anse ; traduit par Eve Reed", True),
        ("par L. Anse & A. Marsh", True),
    ],
)
def test_only_a_joint_author_is_an_author_of_the_original(statement, is_author):
    work = work_of(MARSH, "240 10$aSalt and tide.$lFrench", f"245 10$aSel /$c{statement}", "700 1_$aAnse, Luc.")
    assert names_in(work["translation"][0]["author"]) == ["Marsh, Ada", *["Anse, Luc"] * is_author]


def test_headings_for_a_carrier_or_a_readership_stay_with_the_edition():
    body = body_of(
        MARSH, "245 10$aEbb", "650 _0$aTides$vJuvenile fiction.", "650 _0$aReaders.", "655 _0$aLarge type books."
    )
    [work] = body["manifestation-of"]
    assert (names_in(work["subject"]), work["keyword"], "genre" in work) == (["Tides"], ["Tides"], False)
    assert (names_in(body["subject"]), body["genre"]) == (["Readers"], ["Large type books", "Juvenile fiction"])


@pytest.mark.parametrize(
    ("term", "keywords"),
    [
        ("(lcsh)Rivers", ["Rivers"]),
        ("Ebbe;Flut; Watt;", ["Ebbe", "Flut", "Watt"]),
        ("Tides (ebb; flood)", ["Tides (ebb; flood)"]),
        ("(post)colonial ports", ["(post)colonial ports"]),
        ("(BISAC Subject Heading)NAT025000: NATURE / Oceans", ["NATURE / Oceans"]),
        ("(VLB-WN)1660: Hardcover, Softcover / Geowissenschaften", ["Geowissenschaften"]),
        ("(BIC subject category)RBKC", None),
        ("(Produktform)Hardback", None),
        ("(Produktform (spezifisch))With dust jacket", None),
        ("(Zielgruppe)ab 10 Jahre", None),
    ],
)
def test_index_terms(term, keywords):
    assert work_of("245 00$aTides", f"653 __$a{term}").get("keyword") == keywords


def test_an_index_term_may_be_a_genre():
    work = work_of("245 00$aTides", "653 _6$aAlmanacs")
    assert (work["genre"], "keyword" in work) == (["Almanacs"], False)


@pytest.mark.parametrize(
    ("uniform", "title", "noted", "original"),
    [
        ("Tom Quay", "Tom Quay et la marée", "Tom Quay and the tide", "Tom Quay and the tide"),
        ("Tom Quay", "Tom Quay", "Tom Quay or the tide", "Tom Quay"),
        ("Novelas", "La marea", "The tide", "The tide"),
    ],
)
def test_a_note_names_the_original_better_than_a_series_or_a_form(uniform, title, noted, original):
    work = work_of(
        "100 1_$aSedge, Wilma.", f"240 10$a{uniform}.$lFrench", f"245 10$a{title}", f"500 __$aTranslation of: {noted}"
    )
    assert work["translation"][0]["name"] == original


@pytest.mark.parametrize("uniform", ["243 10$aObra selecta", "243 10$aNovelas", "240 10$aMareas$kSelección"])
def test_collective_titles_in_other_languages(uniform):
    work = work_of("100 1_$aSedge, Wilma.", uniform, "245 13$aLa marea")
    assert (work["name"], "/selections/" in work["key"]) == ("La marea", True)


@pytest.mark.parametrize(
    ("title", "name"),
    [("Das Moor, von Dr. Wilma Sedge", "Das Moor"), ("Das Moor, von oben gesehen", "Das Moor, von oben gesehen")],
)
def test_the_author_at_the_end_of_a_title_is_not_part_of_the_works(title, name):
    assert work_of("100 1_$aSedge, Wilma.", f"245 14$a{title}")["name"] == name
