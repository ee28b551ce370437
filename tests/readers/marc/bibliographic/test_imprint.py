import pytest

from kg.readers.marc.bibliographic.imprint import _agent
from tests.readers.marc.writing import body_of, field_008, names_in, place_hierarchy

TITLE = "245 10$aTides."


@pytest.mark.parametrize(
    ("places", "code", "chains"),
    [
        ("$aCambridge, Mass. :", "mau", [["Cambridge", "Mass.", "United States"]]),
        ("$aLondres ;$aParis :", "enk", [["Londres", "England", "United Kingdom"], ["Paris"]]),
        ("$a[S.l. :", "fr", [["France"]]),
        ("$a[Place of publication not identified] :", "xx", []),
        ("$aLondon [i.e. Amsterdam] :", "ne", [["Amsterdam", "Netherlands"]]),
        ("$aBerlin [etc.]", "ge", [["Berlin", "Germany"]]),
        ("$aA Lyon,", "vp", [["Lyon"]]),
        ("$a[Ithaca? N.Y.] :", "nyu", [["Ithaca", "N.Y.", "United States"]]),
        ("$aRambouillet (Yvelines)", "", [["Rambouillet", "Yvelines"]]),
        ("$a[France] :", "fr", [["France"]]),
        ("$aAlbany, New York :", "nyu", [["Albany", "New York", "United States"]]),
        ("$aLondon, Ont. :", "nyu", [["London", "Ont."]]),
        ("$a[S.I.] :", "xx", []),
        ("$a[U.K.] :", "enk", [["England", "United Kingdom"]]),
        ("$a[U.S.] :", "nyu", [["New York", "United States"]]),
        ("$aPraha :", "cs", [["Praha", "Europe"]]),
        ("$aGuatemala :", "gt", [["Guatemala", "Guatemala"]]),
        ("$a[Guatemala] :", "gt", [["Guatemala"]]),
    ],
)
def test_places_of_publication(places, code, chains):
    body = body_of(field_008(country=code), TITLE, f"260 __{places}$bQuay,")
    assert [place_hierarchy(place) for place in body.get("place-of-publication", ())] == chains


def test_the_label_of_an_imprint_is_no_part_of_its_name():
    body = body_of(TITLE, "264 _1$aLeeds :$bQuay Publishing :$bImprint: Wharf,$c2016.")
    assert names_in(body["publisher"]) == ["Quay Publishing", "Wharf"]


def test_publishers():
    body = body_of(
        TITLE,
        "710 2_$aTidal Society.",
        "264 _1$a[S.l.] :$b[s.n.] ;$bThe Society :$bDistributed by Quay Books,$c[1999?]",
        "264 _4$c©1998",
    )
    assert (names_in(body["publisher"]), names_in(body["distributor"])) == (["Tidal Society"], ["Quay Books"])
    assert body["date-of-publication"] == "1999?"


@pytest.mark.parametrize(
    ("lines", "date"),
    [
        (["260 __$cc1999."], "c1999"),
        (["260 __$c199-?]"], "199-?"),
        (["260 __$c03/04/2012"], "2012"),
        ([field_008("s19uu"), "260 __$c[n.d.]"], "19uu"),
        ([field_008("m19801985")], "1980-1985"),
    ],
)
def test_dates(lines, date):
    assert body_of(TITLE, *lines)["date-of-publication"] == date


@pytest.mark.parametrize(
    ("statement", "publishers", "printers"),
    [
        ("Printed for the Tidal Society by J. Quay", ["Tidal Society"], ["J. Quay"]),
        ("Printed by J. Quay for A. Marsh", ["A. Marsh"], ["J. Quay"]),
        ("Printed by the Society for Tides", ["Society for Tides"], ["Society for Tides"]),
        ("Printed for the author", [], []),
        ("Published for Fen College by Quay Books", ["Quay Books", "Fen College"], []),
    ],
)
def test_roles_in_a_publisher_statement(statement, publishers, printers):
    body = body_of(TITLE, f"260 __$b{statement},")
    assert (names_in(body.get("publisher", ())), names_in(body.get("printer", ()))) == (publishers, printers)


def test_an_abbreviated_distributor():
    body = body_of("245 00$aTides", "260 __$aArles :$bdistrib. Quay Music,$c1990.")
    assert (names_in(body["distributor"]), body.get("publisher")) == (["Quay Music"], None)


def test_an_imprint_can_refer_to_an_organization_of_its_record():
    company = {"type": "Organization", "name": "McKinsey and Company"}
    assert _agent("the Company", [company]) == company
    assert _agent("UN Library", [company])["name"] == "UN Library"
