import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kg.model.records.record import Deletion
from tests.readers.damage import assert_survives_damage
from tests.readers.reading import bodies, entries_of, notices, warnings

EPRINTS = [
    {
        "eprintid": 1,
        "type": "conference_item",
        "pres_type": "paper",
        "title": "Alpha\n  waves",
        "creators": [
            {"name": {"family": "Lee", "given": "Ada", "lineage": 2154}, "id": "ada@example.org"},
            {"name": {"family": "Roy", "given": "Bo", "lineage": "Jr"}, "orcid": "0000-0002-1825-0097"},
        ],
        "corp_creators": ["Bee Friends"],
        "contributors": [
            {"type": "http://www.loc.gov/loc.terms/relators/TRL", "name": {"family": "Fox", "given": "C"}}
        ],
        "editors": [{"name": {"family": "Ng", "given": "Di"}, "id": "di@example.org"}],
        "abstract": "<jats:title>Abstract</jats:title><jats:p>One.</jats:p><jats:p>Two.</jats:p>",
        "keywords": "bees, wild; waves",
        "subjects": ["QL"],
        "date": 2019,
        "datestamp": "2021-01-05 10:00:00",
        "book_title": "Proceedings",
        "isbn": "0486280616",
        "event_title": "Bee Days",
        "event_type": "workshop",
        "event_location": "Turin",
        "event_dates": "4-6 March 2019",
        "suggestions": "secret",
        "contact_email": "secret@example.org",
        "note": "A secret embargo",
        "documents": [{"date_embargo": "2030-01-01", "main": "secret.pdf"}],
    },
    {"eprintid": 2, "type": "article", "title": "Bravo", "publication": "Bees", "issn": "0378-5955", "volume": 7},
    {"eprintid": 3, "type": "thesis", "thesis_type": "masters", "title": "Charlie", "institution": "Hive"},
    {"eprintid": 4, "type": "book", "thesis_type": "phd", "title": "Delta", "datestamp": "2021-01-05 10:00:00"},
]


def element(name, value):
    if isinstance(value, dict):
        inside = "".join(element(*pair) for pair in value.items())
    elif isinstance(value, list):
        inside = "".join(element({"documents": "document", "eprints": "eprint"}.get(name, "item"), v) for v in value)
    else:
        inside = str(value).replace("<", "&lt;")
    return f"<{name}>{inside}</{name}>\n"


XML = element("eprints", EPRINTS).replace("<eprints>", '<eprints xmlns="http://eprints.org/ep2/data/2.0">')
JSON = json.dumps(EPRINTS, indent=2)


def one(**fields):
    return entries_of(json.dumps([{"eprintid": 9, "type": "book", "title": "T"} | fields]))


def test_a_conference_paper():
    entries = entries_of(XML)
    paper = entries[0].body
    assert (entries[0].key, entries[0].unmapped, warnings(entries)) == ("1", {}, [])
    assert paper["conference"].pop("key").startswith("event:")
    assert paper == {
        "type": "Paper",
        "class": "conference paper",
        "title": "Alpha waves",
        "date-of-publication": "2019",
        "abstract": ["One.\nTwo."],
        "classification": ["QL"],
        "manifestation-of": [
            {
                "type": "LiteraryWork",
                "title": "Alpha waves",
                "author": [
                    {"type": "Person", "name": "Lee, Ada"},
                    {"type": "Person", "name": "Roy, Bo, Jr", "orcid": "0000-0002-1825-0097"},
                    {"type": "Organization", "name": "Bee Friends"},
                ],
                "translator": [{"type": "Person", "name": "Fox, C"}],
                "keyword": ["bees, wild", "waves"],
            }
        ],
        "part-of": [
            {
                "type": "Book",
                "class": "proceedings",
                "title": "Proceedings",
                "editor": [{"type": "Person", "name": "Ng, Di"}],
                "isbn": ["0486280616"],
            }
        ],
        "conference": {
            "type": "Event",
            "class": "workshop",
            "name": "Bee Days",
            "venue": ["Turin"],
            "start": "4-6 March 2019",
        },
    }


def test_other_types():
    _, article, thesis, book = bodies(entries_of(XML))
    assert article["part-of"] == [{"type": "Collection", "class": "journal", "title": "Bees", "issn": ["0378-5955"]}]
    assert (thesis["class"], thesis["degree-grantor"][0]["name"]) == ("master thesis", "Hive")
    assert (book["type"], "date-of-publication" in book) == ("Book", False)


def test_xml_and_json_give_the_same_records():
    assert bodies(entries_of(JSON)) == bodies(entries_of(XML))


def test_names_in_the_early_layout():
    early = [{"title": "T", "creators_name": [{"family": "Lee", "given": "A."}], "creators_id": ["a@example.org"]}]
    (record,) = entries_of(element("eprints", early))
    assert (record.key, record.unmapped) == (None, {})
    assert record.body["manifestation-of"][0]["author"] == [{"type": "Person", "name": "Lee, A."}]


@pytest.mark.parametrize(
    ("fields", "name", "value"),
    [
        ({"isbn": 486280616}, "isbn", ["0486280616"]),
        ({"title": "Bees, wasps,"}, "title", "Bees, wasps"),
        ({"title": 1984}, "title", "1984"),
        ({"title": [{"text": "Api", "lang": "it"}]}, "title", {"value": "Api", "lang": "it"}),
        ({"date": "2019-03", "date_type": "submitted"}, "date-of-publication", None),
        (
            {"dates": [{"date": 2018, "date_type": "accepted"}, {"date": 2019, "date_type": "published"}]},
            "date-of-publication",
            "2019",
        ),
        (
            {"publisher": "Hive Press:1 Comb Lane:(800)555-0100, Fax: 555-0101"},
            "publisher",
            [{"type": "Organization", "name": "Hive Press"}],
        ),
        ({"type": "monograph", "monograph_type": "other"}, "class", "report"),
        ({"id_number": "doi:10.1000/x1"}, "doi", ["doi:10.1000/x1"]),
    ],
)
def test_values(fields, name, value):
    assert bodies(one(**fields))[0].get(name) == value


def test_retired_and_unreviewed_deposits():
    assert one(eprint_status="deletion") == [Deletion("9", "record 1, line 1")]
    assert "has not made public" in notices(one(eprint_status="buffer"))[0]


def test_a_local_field_through_a_crosswalk():
    text = json.dumps({"eprintid": 1, "title": "T", "tutors": [{"name": {"family": "Ng", "given": "Di"}}]})
    (body,) = bodies(entries_of(text, crosswalk="fields: {tutors: work.advisor}"))
    assert body["manifestation-of"][0]["advisor"] == [{"type": "Person", "name": "Ng, Di"}]


_NAMES = st.sampled_from(
    [*EPRINTS[0], "name", "family", "lang", "dates", "author", "issued", "date-parts", "literal", "season", "ISSN"]
)
_VALUES = st.recursive(
    st.sampled_from([None, True, 0, -3, 1.5, "", "x", "2019", "²"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(_NAMES, inner, max_size=3),
    max_leaves=6,
)


@pytest.mark.parametrize("format_", ["eprints-json", "csl-json"])
@settings(max_examples=80)
@given(item=st.dictionaries(_NAMES, _VALUES, max_size=5))
def test_any_shape_of_json_gives_one_entry(format_, item):
    entries = entries_of(json.dumps([item]), format=format_)
    warnings(entries)
    assert len(entries) == 1


@pytest.mark.parametrize("text", [XML, JSON], ids=["xml", "json"])
def test_damaged_input(text):
    assert_survives_damage(text, ["Alpha", "Bravo", "Charlie", "Delta"], examples=80)


def test_the_crosswalk_in_the_manual():
    page = (Path(__file__).parents[3] / "docs/formats/repositories.md").read_text(encoding="utf-8")
    text = json.dumps({"eprintid": 1, "title": "T", "subjects": ["QL"]})
    (body,) = bodies(entries_of(text, crosswalk=page.split("```")[1].removeprefix("yaml")))
    assert body["manifestation-of"][0]["keyword"] == ["Zoology"]
