"""UNIMARC records give what their MARC 21 equivalents give."""

import pytest

from tests.readers.damage import assert_survives_damage
from tests.readers.marc.writing import collection, field_008, iso2709, mrk, names_in, place_hierarchy
from tests.readers.reading import bodies, entries_of, notices, records, rejects, warnings

GENERAL = "100 __$a20200101d1998    a  y0frey0103    ba"


def record(*lines, kind="am0", key="r1", status="n"):
    return [f"LDR 00000{status}{kind:3} 2200000   450 ", f"001 {key}", *lines]


def body_of(*lines, **label):
    entries = entries_of(iso2709(record(*lines, **label)))
    assert warnings(entries) == []
    return bodies(entries)[0]


TRANSLATION = record(
    "010 __$a978-0-306-40615-7$d9 EUR",
    GENERAL,
    "101 1_$afre$ceng",
    "102 __$aFR",
    "105 __$a    z   000ay",
    "200 1_$aLes roseaux$eroman$fAna Tarn$gtraduit par Éloi Sedge",
    "205 __$a2e éd.",
    "210 __$aLyon$cMarais$dDL 1998",
    "215 __$a120 p.$d20 cm",
    "225 2_$aPoche$v12",
    "330 __$aUn butor chante.",
    "454 _1$tThe reeds",
    "606 __$aButors$xMoeurs$yCamargue$z20e siècle$2rameau",
    "676 __$a823",
    "700 _1$aTarn$bAna$f1950-....$4070",
    "702 _1$aSedge$bÉloi$4730",
    "995 __$aMain$fB0012$kR TAR$uLent to the mayor",
)
IN_MARC_21 = [
    "001 r1",
    field_008("s1998", "fr", "fre", p22="j", p33="1"),
    "020 __$a978-0-306-40615-7",
    "041 1_$afre$heng",
    "082 04$a823",
    "100 1_$aTarn, Ana,$d1950-$4aut",
    "245 14$aLes roseaux :$broman /$cAna Tarn ; traduit par Éloi Sedge.",
    "250 __$a2e éd.",
    "260 __$aLyon :$bMarais,$c1998.",
    "300 __$a120 p. ;$c20 cm.",
    "490 0_$aPoche ;$v12",
    "520 __$aUn butor chante.",
    "650 _7$aButors$xMoeurs$zCamargue$y20e siècle",
    "700 1_$aSedge, Éloi$4trl",
    "765 0_$tThe reeds",
    "952 __$aMain$pB0012$oR TAR",
]


@pytest.mark.parametrize("write", [iso2709, mrk, lambda lines: collection([lines])])
def test_a_translation_is_what_it_is_in_marc_21(write):
    assert bodies(entries_of(write(TRANSLATION))) == bodies(entries_of(iso2709(IN_MARC_21)))


def test_a_file_may_mix_the_two_formats():
    assert [body["title"] for body in bodies(entries_of(iso2709(TRANSLATION) + iso2709(IN_MARC_21)))] == [
        "Les roseaux: roman"
    ] * 2


def test_warnings_and_unmapped_fields_have_their_unimarc_tags():
    lines = ("101 0_$aqqq", "200 1_$aJoncs", "317 __$aEx libris", "702 _1$aRoe$bAnn$4390", "801 _0$aFR")
    [read] = records(entries_of(iso2709(record(*lines))))
    assert read.warnings == ("101: 'qqq' is not a known language; left out",)
    assert read.unmapped == {"317": ["  $aEx libris"], "801": [" 0$aFR"], "702": [" 1$aRoe$bAnn$4390"]}
    assert "Roe" not in str(read.body)


@pytest.mark.parametrize(
    ("field", "title", "others"),
    [
        ("$a\x88Les \x89joncs", "Les joncs", None),
        ("$a\x98Les \x9cjoncs", "Les joncs", None),
        ("$aI *giunchi", "I giunchi", None),
        ("$aL'@eau", "L'eau", None),
        ("$aC*-algèbres", "C*-algèbres", None),
        ("$aJoncs$aRoseaux", "Joncs ; Roseaux", None),
        ("$aFlore$h2$iJoncs", "Flore. 2. Joncs", None),
        ("$aJoncs$eguide$d= Rushes$ea guide$zeng", "Joncs: guide", ["Rushes: a guide"]),
    ],
)
def test_titles(field, title, others):
    body = body_of(f"200 1_{field}")
    assert (body["title"], body.get("other-name")) == (title, others)


def test_names():
    body = body_of(
        "200 1_$aGiunchi",
        "700 _1$aTarn$b, Ana$f <1950-2001>",
        "701 _1$aRoe$bAnn$f19..-....",
        "702 _0$aPio$dII$cpapa$4080",
        "712 01$aItalia$bMinistero delle acque$4723",
        "601 12$aConvegno sui giunchi$d3$f1996$eLucca",
    )
    work = body["manifestation-of"][0]
    assert work["author"] == [
        {"type": "Person", "name": "Tarn, Ana", "date-of-birth": "1950", "date-of-death": "2001"},
        {"type": "Person", "name": "Roe, Ann"},
    ]
    assert names_in(body["writer-of-introduction"]) == ["Pio II, papa"]
    assert body["sponsor"] == [{"type": "Organization", "name": "Italia. Ministero delle acque"}]
    assert (work["subject"][0]["name"], work["subject"][0]["start"]) == (
        "Convegno sui giunchi (3 : 1996 : Lucca)",
        "1996",
    )


def test_an_authority_number_is_an_identifier_only_if_its_file_is_known():
    lines = ("200 1_$aJoncs", "700 _1$3027000001$aTarn$bAna")
    local, sudoc = body_of(*lines), body_of("003 http://www.sudoc.fr/100000002", *lines)
    assert "identifier" not in local["manifestation-of"][0]["author"][0]
    assert sudoc["manifestation-of"][0]["author"][0]["identifier"] == ["(IdRef)027000001"]


@pytest.mark.parametrize(
    "link",
    [
        "$tRevue des marais$x0378-5955$vvol. 3, n. 4, p. 5-9",
        "$1001h1$1011  $a0378-5955$12001 $aRevue des marais$vvol. 3, n. 4, p. 5-9",
    ],
)
def test_an_article_is_in_its_journal(link):
    body = body_of("200 1_$aJoncs", f"461 _1{link}", kind="aa2")
    assert body["part-of"] == [{"type": "Collection", "name": "Revue des marais", "issn": "0378-5955"}]
    assert [body[name] for name in ("class", "volume", "number", "pages")] == ["journal paper", "3", "4", "5-9"]


def test_a_set_is_not_part_of_its_volumes():
    assert "part-of" not in body_of("200 1_$aFlora", "463 _1$12001 $aGiunchi$v2", kind="am1")


def test_the_language_in_the_uniform_title_of_an_original_makes_no_translation():
    lines = ("200 1_$aJoncs", "500 10$aJoncs$mfrançais", "700 _1$aTarn$bAna")
    assert "translation" not in body_of("101 0_$afre", *lines)["manifestation-of"][0]
    assert "translation" in body_of("101 1_$afre", *lines)["manifestation-of"][0]


def test_a_field_in_two_scripts_is_one_field():
    body = body_of("200 1_$601$aKamysh", "200 1_$601$aКамыш", "700 _1$602$aTarn$bAnna", "700 _1$602$aТарн$bАнна")
    assert body["other-name"] == ["Камыш"]
    assert body["manifestation-of"][0]["author"] == [
        {"type": "Person", "name": "Tarn, Anna", "other-name": ["Тарн, Анна"]}
    ]
    assert "contributor" not in body


def test_coded_data():
    serial = body_of(
        "100 __$a20200101b19902004m  y0frey50      ba", "102 __$aAU", "110 __$aaha", "200 1_$aMarais", kind="as "
    )
    assert [serial[name] for name in ("class", "frequency", "date-of-publication")] == [
        "journal",
        "quarterly",
        "1990-2004",
    ]
    assert place_hierarchy(serial["place-of-publication"][0]) == ["Australia"]
    assert body_of("105 __$a    m   000yy", "200 1_$aJoncs")["class"] == "thesis"
    assert body_of("115 __$ac   baizxuxz   bkxxc", "200 1_$aJoncs", kind="gm ")["format"] == "DVD"
    assert body_of("200 1_$aJoncs", kind="bm ")["class"] == "manuscript"
    # The positions of a field whose blanks were collapsed mean nothing.
    assert "audience" not in body_of("100 __$a20200101d1998 y0frey50 ba", "200 1_$aJoncs")["manifestation-of"][0]


def test_authority_records():
    person = body_of(
        "010 __$a0000000121032683",
        "100 __$a20200101afrey50      ba0",
        "102 __$aIT",
        "103 __$a 19500211  20011129",
        "120 __$aa",
        "200 _1$aTarn$bAna$f1950-2001",
        "400 _1$aTarn$bAnna",
        kind="x  ",
    )
    assert person == {
        "type": "Person",
        "name": "Tarn, Ana",
        "other-name": ["Tarn, Anna"],
        "date-of-birth": "1950-02-11",
        "date-of-death": "2001-11-29",
        "identifier": ["isni:0000000121032683"],
        "nationality": [{"type": "Location", "name": "Italy"}],
        "gender": ["female"],
    }
    concept = body_of("250 __$aButors", "550 __$5g$aOiseaux", "550 __$5h$aButor étoilé", kind="x  ")
    assert names_in(concept["is-a"]) == ["Oiseaux"]


def test_deletions_reach_the_right_type_of_record():
    data = iso2709(record(status="d")) + iso2709(record(status="d", kind="x  "))
    assert [each.key for each in entries_of(data, format="marc")] == ["r1", "authority-r1"]


def test_a_record_without_a_title_is_rejected():
    assert [each.reason for each in rejects(entries_of(iso2709(record(GENERAL))))] == ["it has no title (200)"]


@pytest.mark.parametrize(
    ("raw", "title", "is_guessed"),
    [
        (b"\x88L'\x89\xc2et\xc2e du gar\xd0con \xc1a l'\xfauvre", "L'été du garçon à l'œuvre", False),
        (b"\xe8\xc2od\xc2z, \xcfCech", "Łódź, Čech", False),
        (b"Le gar\xcbcon", "Le garçon", False),
        (b"L'\xe2et\xe2e du gar\xf0con", "L'été du garçon", False),
        ("L'été du garçon à l'école".encode("cp1252"), "L'été du garçon à l'école", True),
        ("L'été du garçon".encode(), "L'été du garçon", False),
        (b"\x1b(NKAMY[\x1b(B", "камыш", False),
    ],
)
def test_character_sets_are_found_from_the_bytes(raw, title, is_guessed):
    entries = entries_of(iso2709(record(GENERAL, f"200 1_$a{raw.decode('latin-1')}"), "latin-1"))
    assert (bodies(entries)[0]["title"], bool(notices(entries))) == (title, is_guessed)


def test_unimarcxml():
    text = """<collection xmlns="http://www.bncf.firenze.sbn.it/unimarc/slim"><rec><lab>00000nam0 2200000 i 450 </lab>
    <cf t="001">r1</cf><df t="200" i1="1" i2=" "><sf c="a">Giunchi</sf></df><df t="410" i1=" " i2="0">
    <s1><cf t="001">s1</cf></s1><s1><df t="200" i1="1" i2=" "><sf c="a">Paludi</sf><sf c="v">4</sf></df></s1></df>
    </rec></collection>"""
    [body] = bodies(entries_of(text))
    assert (body["title"], names_in(body["series"]), body["number"]) == ("Giunchi", ["Paludi"], "4")


def test_a_manifestation_reaches_its_work_through_its_expression(sqlite_graph, tmp_path):
    point = "$aTarn, Ana (1950-....)$tThe reeds"
    entities = [
        record(
            "145 0_$ai", f"241 _1{point}", "501 _1$aTarn$bAna$f1950-....$4070", "606 __$aBitterns", kind="x  ", key="W1"
        ),
        record("101 0_$aeng", "145 0_$ai", f"242 _1$3W1{point}$mAnglais", kind="x  ", key="E1"),
        record("101 1_$afre$ceng", "145 0_$ai", f"242 _1$3W1{point}", "502 _1$aSedge$bÉloi$4730", kind="x  ", key="E2"),
        record("200 1_$aThe reeds", f"577 11$3E1{point}", key="M1"),
        record("200 1_$aLes roseaux", f"577 11$3E2{point}", key="M2"),
    ]
    (path := tmp_path / "entities.xml").write_text(collection(entities), encoding="utf-8")
    sqlite_graph.load(path)

    def titles(condition):
        return [row.name for row in sqlite_graph.query(f"type = Book and {condition}")]

    assert sqlite_graph.query("type = Work").count() == 2
    assert titles('subject = "Bitterns"') == ["The reeds"]
    assert titles('translator = "Sedge, Éloi" and manifestation-of.translation.subject = "Bitterns"') == ["Les roseaux"]


@pytest.mark.parametrize("write", [lambda each: b"".join(map(iso2709, each)), collection])
def test_damage(write):
    marks = ["Alpha", "Bravo", "Charlie", "Delta"]
    lines = [line for line in TRANSLATION[2:] if not line.startswith("200")]
    file = [
        record(*lines, f"200 1_$a{mark}", "461 _1$1001x$12001 $aSet$1700 1$aA$bB", key=mark[0]) for mark in marks[:2]
    ]
    file.append(record("103 __$a 1950", "210 02$aCharlie$cLyon", "410 12$aC$d3", kind="x  ", key="c"))
    file.append(record("145 0_$ab$bxa", "232 __$3W1$aDelta", "531 __$5xxa$aD", kind="x  ", key="d"))
    assert_survives_damage(write(file), marks)


def test_the_address_of_a_record_is_no_link_to_the_resource():
    body = body_of(
        "003 http://catalogue.example.org/ark:/99999/r1",
        "033 __$ahttps://union.example.org/7",
        "200 1_$aJoncs",
        "856 4_$5FR-000000001:1$uhttps://example.org/scan",
        "856 41$uhttps://example.org/cover.jpg",
    )
    assert body["identifier"] == ["catalogue.example.org/ark:/99999/r1", "union.example.org/7"]
    assert body["url"] == ["https://example.org/scan"]


@pytest.mark.parametrize(
    ("code", "holder"),
    [("759999999", "Bibliothèque nationale de France"), ("2A0042101", "RCR 2A0042101"), ("Annexe", "Annexe")],
)
def test_a_holder_is_not_a_bare_number(code, holder):
    [copy] = body_of("200 1_$aJoncs", f"930 __$a8-Z-1$b{code}")["^copy-of"]
    assert copy["held-by"]["name"] == holder
