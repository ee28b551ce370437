import pytest

from tests.readers.marc.writing import body_of, field_008, iso2709, leader, names_in, place_hierarchy, work_of
from tests.readers.reading import entries_of, records

TITLE = "245 10$aTides."


def test_titles():
    body = body_of(
        "245 10$6880-01$aTides$h[electronic resource] :$ba history.$nPart 2,$pNeaps /$cby Ada Marsh.",
        "246 30$aNeaps",
        "880 10$6245-01/(N$aПриливы",
    )
    assert (body["title"], body["other-name"]) == ("Tides: a history. Part 2. Neaps", ["Приливы", "Neaps"])
    assert body_of("245 00$aTides =$bMarées")["other-name"] == ["Marées"]
    assert body_of("245 00$aMarées (Les)")["title"] == "Les Marées"
    assert body_of("880 00$6245-00$aПриливы")["title"] == "Приливы"


def test_roles_come_from_relators_or_from_the_statement_of_responsibility():
    body = body_of(
        "100 1_$aMarsh, Ada.",
        "245 10$aTides /$cAda Marsh and Tom Quay ; edited with an introduction by Eve Reed ; drawings by Ian Cove.",
        *(f"700 1_$a{name}." for name in ("Quay, Tom", "Reed, Eve", "Cove, Ian", "Pier, Una")),
        "700 1_$aBay, Lou,$eed. and comp.",
        "700 1_$aFen, Kit$4http://id.loc.gov/vocabulary/relators/nrt",
        "700 1_$aRich, Max,$eformer owner.",
    )
    roles = ("editor", "writer-of-introduction", "illustrator", "contributor", "compiler", "narrator")
    assert [names_in(body[role]) for role in roles] == [
        ["Reed, Eve", "Bay, Lou"], ["Reed, Eve"], ["Cove, Ian"], ["Pier, Una"], ["Bay, Lou"], ["Fen, Kit"],
    ]  # fmt: skip
    assert names_in(body["manifestation-of"][0]["author"]) == ["Marsh, Ada", "Quay, Tom"]
    assert [each["class"] for each in body["^part-of"]] == ["introduction", "illustration"]
    assert "Rich" not in str(body)


@pytest.mark.parametrize(
    ("lines", "kinds"),
    [
        ([field_008(p33="f")], ("Book", None, "print", "LiteraryWork", "novel")),
        ([field_008(p23="o", p33="1"), "655 _7$aShort stories."],
         ("Book", None, "online resource", "LiteraryWork", "short story")),
        ([leader("as"), field_008(p18="mr p")], ("Collection", "journal", "print", "LiteraryWork", None)),
        ([leader("gm"), "007 vd cvaizq"], ("Publication", "video recording", "DVD", "CinematographicWork", "film")),
        ([leader("jm"), "007 sd fsngnn", field_008(p18="op")],
         ("Publication", "sound recording", "compact disc", "MusicalWork", "opera")),
        ([leader("tm"), "260 __$c1790", "520 __$aA log."], ("Product", "manuscript", None, "LiteraryWork", None)),
        ([leader("tm"), "502 __$aThesis (Ph. D.)"], ("Publication", "doctoral thesis", None, "LiteraryWork", None)),
    ],
)  # fmt: skip
def test_material_types(lines, kinds):
    body = body_of(TITLE, *lines)
    work = body["manifestation-of"][0]
    assert (body["type"], body.get("class"), body.get("format"), work["type"], work.get("class")) == kinds


def test_languages_run_together():
    assert body_of(field_008(language="chi"), "041 0_$aengchi", TITLE)["language"] == ["Chinese", "English"]


def test_subjects():
    work = work_of(
        TITLE,
        "600 10$aMarsh, Ada,$d1861-1930$vBiography.",
        "600 10$aMarsh, Ada.$tNeaps.",
        "610 20$aTidal Society.",
        "611 20$aTide Congress$n(2nd :$d1931 :$cBrest, France)",
        "650 _0$aHarbors$zVirginia$zRichmond$xHistory.",
        "651 _0$aParis (France)",
        "651 _0$aKorea (South)",
    )
    assert [(each["type"], *place_hierarchy(each)) for each in work["subject"]] == [
        ("Person", "Marsh, Ada"),
        ("Work", "Neaps"),
        ("Organization", "Tidal Society"),
        ("Event", "Tide Congress (2nd : 1931 : Brest, France)"),
        ("Concept", "Harbors"),
        ("Location", "Richmond", "Virginia", "United States"),
        ("Location", "Paris", "France"),
        ("Location", "South Korea"),
    ]
    assert work["keyword"] == ["Marsh, Ada -- Biography", "Harbors", "Harbors -- Virginia -- Richmond -- History"]
    assert place_hierarchy(work_of(TITLE, "043 __$an-us-va")["subject"][0]) == ["Virginia", "United States"]


def test_a_series_keeps_its_issn():
    body = body_of(TITLE, "490 1_$aSea papers,$x0317-8471 ;$vno. 12", "830 _0$aSea papers (Brest) ;$v12.")
    series = {"type": "Collection", "class": "series", "name": "Sea papers (Brest)", "issn": "0317-8471"}
    assert (body["series"], body["number"]) == ([{**series, "other-name": ["Sea papers"]}], "12")


def test_a_component_part_leaves_the_isbn_to_its_host_item():
    body = body_of(leader("aa"), "020 __$a0306406152", TITLE, "773 0_$tCoasts.$gvol. 2, p. 10-19$7nnam")
    assert (body["class"], body["volume"], body["pages"], "isbn" in body) == ("chapter", "2", "10-19", False)
    assert (body["part-of"][0]["name"], body["part-of"][0]["isbn"]) == ("Coasts", ["0306406152"])


def test_a_volume_does_not_take_the_isbn_of_its_set():
    assert body_of("020 __$a0306406152 (set)", "020 __$a080442957X (v. 1)", TITLE)["isbn"] == ["080442957X (v. 1)"]


def test_only_a_link_to_the_resource_itself_is_an_identifier():
    body = body_of(TITLE, "856 40$uhttps://doi.org/10.1234/a", "856 41$uhttps://doi.org/10.1234/b")
    assert (body["identifier"], body["url"]) == (["https://doi.org/10.1234/a"], ["https://doi.org/10.1234/b"])


@pytest.mark.parametrize(
    ("link", "note"),
    [
        ("42", "Related resource"),
        ("42$zCatalogue record.", "Catalogue record"),
        ("41$3Table of contents only", "Table of contents only"),
        ("4_$3Inhaltsverzeichnis", "Inhaltsverzeichnis"),
        ("40$3Volume 2", None),
        ("42$zFull text of this book", None),
    ],
)
def test_a_link_at_which_the_resource_cannot_be_read_is_a_note(link, note):
    url = "https://example.org/a"
    body = body_of(TITLE, f"856 {link}$u{url}")
    assert (body.get("url"), body.get("description")) == ((None, [f"{note}: {url}"]) if note else ([url], None))


def test_reproductions():
    original = body_of(TITLE, "500 __$aReprint. Originally published: Leeds : Quay, 1890.")["reprint"]
    assert (original["publisher"]["name"], original["date-of-publication"]) == ("Quay", "1890")
    assert body_of(TITLE, "533 __$aMicrofilm.$bBoston")["microform-reproduction"]["name"] == "Tides"


def test_what_is_private_or_unknown_stays_out_of_the_body():
    private = [
        "500 __$aSigned secret.$5XX",
        "541 0_$aA secret donor",
        "590 __$aA secret",
        "856 0_$umailto:secret@x.org",
    ]
    (record,) = records(entries_of(iso2709(["001 1", TITLE, "520 __$aWrite to secret@example.org.", *private])))
    assert "secret" not in str(record.body)
    assert (sorted(record.unmapped), record.unmapped["590"]) == (["500", "541", "590", "856"], ["  $aA secret"])


def test_a_parent_place_keeps_its_class():
    body = body_of(TITLE, "650 _0$aBridges$zNew York (State)$zAlbany.")
    country = {"type": "Location", "name": "United States", "class": "country"}
    state = {"type": "Location", "name": "New York", "class": "region", "part-of": country}
    assert {"type": "Location", "name": "Albany", "part-of": state} in body["manifestation-of"][0]["subject"]


def test_a_critical_edition_is_about_its_work_and_the_work_is_not():
    body = body_of("100 1_$aMarsh, Ada.", "245 10$aTides.", "600 10$aMarsh, Ada.$tTides.")
    (work,) = body["manifestation-of"]
    assert ([each["key"] for each in body["subject"]], work["subject"]) == ([work["key"]], [])


def test_a_german_subject_chain_gives_each_element_its_type():
    work = body_of(
        "245 10$aSchilf",
        "650 _7$aMoor$2gnd",
        "689 00$aTarn, Ana$d1950-2001$Dp",
        "689 01$aMoor$Ds",
        "689 02$aEmsland$Dg",
        "689 03$aGeschichte 1900-1950$Az",
        "689 04$aBiografie$Af",
        "689 0_$5DE-101",
        "689 __$aA local note",
    )["manifestation-of"][0]
    assert [(each["type"], each["name"]) for each in work["subject"]] == [
        ("Concept", "Moor"),
        ("Person", "Tarn, Ana"),
        ("Location", "Emsland"),
    ]
    assert (work["keyword"], work["genre"]) == (["Moor", "Geschichte 1900-1950"], ["Biografie"])


@pytest.mark.parametrize(
    "parts",
    ["$g12 (2019), 3, Seite 5-9", "$gvolume:12$gyear:2019$gnumber:3$gpages:5-9", "$gBand 12, Heft 3, Seiten 5-9"],
)
def test_a_german_host_item(parts):
    body = body_of("245 10$aSchilf", f"773 08$iEnthalten in$tMoorstudien / Moorverein{parts}")
    assert [body["part-of"][0]["name"], body["volume"], body["number"], body["pages"]] == [
        "Moorstudien",
        "12",
        "3",
        "5-9",
    ]
