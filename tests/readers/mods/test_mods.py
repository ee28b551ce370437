import pytest

from kg.model.records.record import Deletion
from tests.loading.samples import SAMPLES, TITLES
from tests.readers.damage import assert_survives_damage
from tests.readers.marc.writing import work_of
from tests.readers.reading import bodies, entries_of, records, rejects, warnings

NAMESPACE = 'xmlns="http://www.loc.gov/mods/v3"'
BOOK = "<originInfo><publisher>Reed Press,</publisher><issuance>monographic</issuance></originInfo>"


def mods(inner, title="Bees"):
    return f"<mods {NAMESPACE}><titleInfo><title>{title}</title></titleInfo>{inner}</mods>"


def name(text, role=""):
    return f"<name type='personal'><namePart>{text}</namePart><role><roleTerm>{role}</roleTerm></role></name>"


def related(attributes, title, inner=""):
    return f"<relatedItem {attributes}><titleInfo><title>{title}</title></titleInfo>{inner}</relatedItem>"


def read(inner, title="Bees", **options):
    entries = entries_of(mods(inner, title), **options)
    assert warnings(entries) == []
    (body,) = bodies(entries)
    return body, body["manifestation-of"][0]


def names(agents):
    return [each["name"] for each in agents]


def test_titles():
    data = f"""<mods {NAMESPACE}><titleInfo type="alternative"><title>Hives</title></titleInfo><titleInfo>
    <nonSort>L'</nonSort><title>ape :</title><subTitle>una storia /</subTitle><partNumber>2</partNumber>
    </titleInfo></mods>"""
    (body,) = bodies(entries_of(data))
    assert (body["title"], body["other-name"]) == ("L'ape: una storia. 2", ["Hives"])


@pytest.mark.parametrize("role", ["prn", "Production company"])
def test_a_theatre_company_is_no_film_producer(role):
    body, _ = read(name("Fenwick Players", role).replace("personal", "corporate"))
    assert (names(body["production-company"]), "film-producer" in body) == (["Fenwick Players"], False)


def test_a_person_in_parts():
    _, work = read(
        """<name type="personal"><namePart type="given">Ana</namePart><namePart type="family">Tarn</namePart>
        <namePart type="date">1901-1980</namePart><affiliation>Fenwick College</affiliation>
        <nameIdentifier type="orcid">0000-0002-1825-0097</nameIdentifier></name>"""
    )
    assert work["author"] == [
        {
            "type": "Person",
            "name": "Tarn, Ana",
            "date-of-birth": "1901",
            "date-of-death": "1980",
            "identifier": ["orcid:0000-0002-1825-0097"],
            "affiliation": [{"type": "Organization", "name": "Fenwick College"}],
        }
    ]


def test_roles():
    roles = {"Tarn, Ana": "creator", "Quill, Bo": "ill", "Ash, Cy": "Photographer", "Elm, Di": "", "Yew, Ed": "dnr"}
    body, work = read("".join(name(*each) for each in roles.items()))
    assert (names(work["author"]), names(work["photographer"])) == (["Tarn, Ana"], ["Ash, Cy"])
    assert (names(body["illustrator"]), names(body["contributor"])) == (["Quill, Bo"], ["Elm, Di"])
    assert "Yew" not in str(body)


def test_a_role_from_the_statement_of_responsibility():
    note = '<note type="statement of responsibility">Ana Tarn ; edited by Bo Quill</note>'
    body, work = read(name("Tarn, Ana") + name("Quill, Bo") + note)
    assert (names(work["author"]), names(body["editor"])) == (["Tarn, Ana"], ["Quill, Bo"])


@pytest.mark.parametrize(
    ("inner", "expected"),
    [
        (BOOK, "Book"),
        (f"<typeOfResource>notated music</typeOfResource>{BOOK}", "score"),
        (f"<typeOfResource>text</typeOfResource><genre authority='marcgt'>theses</genre>{BOOK}", "thesis"),
        ("<typeOfResource>text</typeOfResource><typeOfResource>still image</typeOfResource>", "Publication"),
        ("<typeOfResource manuscript='yes'>text</typeOfResource>", "manuscript"),
        ("<genre>journalArticle</genre>" + related('type="host"', "Reed Studies"), "journal paper"),
        (related('type="host"', "Marsh life", "<identifier type='isbn'>0486280616</identifier>"), "chapter"),
        (related('type="host"', "Bees 2001", "<genre>conference publication</genre>"), "conference paper"),
        (related('type="host"', "The Tarn papers"), "Publication"),
    ],
)
def test_the_class(inner, expected):
    body, _ = read(inner)
    assert body.get("class", body["type"]) == expected


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        ("<dateIssued>Feb 1941</dateIssued><dateIssued encoding='edtf'>1941-02-18</dateIssued>", "1941-02-18"),
        ("<dateIssued encoding='marc'>1984</dateIssued><dateIssued>Heisei x</dateIssued>", "1984"),
        ("<dateIssued point='start'>1950</dateIssued><dateIssued point='end'>9999</dateIssued>", "1950/.."),
        ("<dateCreated qualifier='approximate'>1900</dateCreated><dateCaptured>2010</dateCaptured>", "1900~"),
        ("<dateCreated>1900</dateCreated><copyrightDate>1920</copyrightDate>", "1920"),
    ],
)
def test_the_date(dates, expected):
    assert read(f"<originInfo>{dates}</originInfo>")[0]["date-of-publication"] == expected


def test_a_scan_does_not_give_the_imprint():
    scan = "<originInfo eventType='digitization'><publisher>Lab</publisher><dateIssued>2010</dateIssued></originInfo>"
    body, _ = read(scan + BOOK)
    assert (names(body["publisher"]), "date-of-publication" in body) == (["Reed Press"], False)


def test_hosts_and_series():
    journal = """<identifier type="issn">2345-6787</identifier><part><detail type="volume"><number>12</number></detail>
    <detail type="issue"><number>3</number></detail><extent><start>5</start><end>9</end></extent><date>1999</date>
    </part>"""
    body, _ = read(related('type="host"', "Reed Studies", journal) + related('type="host"', "The Tarn papers"))
    assert {(each["title"], each.get("class")) for each in body["part-of"]} == {
        ("Reed Studies", "journal"),
        ("The Tarn papers", None),
    }
    assert [body[each] for each in ("volume", "number", "pages", "date-of-publication")] == ["12", "3", "5-9", "1999"]
    body, _ = read(related('type="series"', "Marsh books ; 7", "<identifier>MS.4</identifier>"))
    assert body["series"][0]["identifier"] == ["MS.4"]
    assert (body["series"][0]["title"], body["number"]) == ("Marsh books", "7")


def test_a_chapter_leaves_its_editor_and_isbn_to_the_book():
    host = name("Quill, Bo", "edt") + "<identifier type='isbn'>0486280616</identifier>"
    body, work = read(name("Tarn, Ana", "aut") + related('type="host"', "Marsh life", host))
    (book,) = body["part-of"]
    assert (names(book["editor"]), book["isbn"]) == (["Quill, Bo"], ["0486280616"])
    assert names(work["author"]) == ["Tarn, Ana"]


def test_subjects():
    _, work = read(
        """<subject authority="lcsh"><topic>Bees</topic><geographic>Italy</geographic><geographic>Trento</geographic>
        <genre>Maps.</genre></subject><subject><topic>wax</topic><topic>honey</topic></subject>
        <subject><name><namePart>Tarn, Ana, 1901-1980</namePart></name></subject>"""
    )
    assert [(each["type"], each["name"]) for each in work["subject"]] == [
        ("Concept", "Bees"),
        ("Person", "Tarn, Ana"),
        ("Location", "Trento"),
    ]
    assert work["subject"][2]["part-of"]["name"] == "Italy"
    assert (work["keyword"], work["genre"]) == (["Bees", "Bees -- Italy -- Trento -- Maps", "wax", "honey"], ["Maps"])


def test_copies():
    copy = "<copyInformation><shelfLocator>QL {0}</shelfLocator><itemIdentifier>b{0}</itemIdentifier></copyInformation>"
    holdings = f"<holdingSimple>{copy.format(1)}{copy.format(2)}</holdingSimple>"
    body, _ = read(f"<location><physicalLocation>Fenwick Library</physicalLocation>{holdings}</location>")
    assert [(each["shelfmark"], each["identifier"], each["held-by"]["name"]) for each in body["^copy-of"]] == [
        ("QL 1", ["b1"], "Fenwick Library"),
        ("QL 2", ["b2"], "Fenwick Library"),
    ]


@pytest.mark.parametrize(
    "evidence",
    [
        "<titleInfo type='uniform'><title>Bees. Italian</title></titleInfo>",
        "<titleInfo type='uniform'><title>Bees</title></titleInfo>" + name("Quill, Bo", "trl"),
        related('type="otherVersion" displayLabel="Translation of"', "Bees"),
    ],
)
def test_a_translation_shares_its_original_with_mods_and_marc_editions(evidence):
    author = name("Tarn, Ana", "aut")
    _, edition = read(author + BOOK, "The bees")
    _, work = read(author + BOOK + evidence + "<language><languageTerm>ita</languageTerm></language>", "Le api")
    (marc,) = bodies(entries_of("=LDR  00000nam a2200000 a 4500\n=100  1\\$aTarn, Ana.\n=245  10$aBees.\n\n"))
    (original,) = work["translation"]
    assert original["key"] == edition["key"] == marc["manifestation-of"][0]["key"] != work["key"]
    assert (work["title"], original["title"], names(original["author"])) == ("Le api", "Bees", ["Tarn, Ana"])


def test_letters_with_one_title_are_not_one_work():
    assert "key" not in read(name("Tarn, Ana", "aut"), "Letter to Bo")[1]


def test_private_notes_and_invalid_identifiers_stay_out():
    inner = "<note type='admin'>Ask Ann</note><identifier type='isbn' invalid='yes'>0486280616</identifier>"
    (record,) = records(entries_of(mods(inner)))
    assert (record.body.keys() & {"note", "isbn"}, list(record.unmapped)) == (set(), ["invalidIdentifier.isbn"])


def test_a_crosswalk_maps_an_extension():
    crosswalk = "extends: mods\nfields:\n  extension.degree.name: degree\n"
    assert read("<extension><degree><name>PhD</name></degree></extension>", crosswalk=crosswalk)[0]["degree"] == "PhD"


METS = f"""<mets xmlns="http://www.loc.gov/METS/" OBJID="obj:1">
<dmdSec ID="B"><mdWrap MDTYPE="MODS"><xmlData>{mods("", "Wax")}</xmlData></mdWrap></dmdSec>
<dmdSec ID="A"><mdWrap MDTYPE="MODS"><xmlData>{mods("")}</xmlData></mdWrap></dmdSec>
<structMap TYPE="LOGICAL"><div><div DMDID="A"><div DMDID="B"/></div></div></structMap></mets>"""


def test_mets_is_one_record_with_parts():
    (record,) = records(entries_of(METS))
    parts = record.body["manifestation-of"][0]["^part-of"]
    assert (record.key, record.body["title"], names(parts)) == ("obj:1", "Bees", ["Wax"])
    assert "no description in MODS" in rejects(entries_of('<mets xmlns="http://www.loc.gov/METS/"/>'))[0].reason


@pytest.mark.parametrize("metadata", [mods(""), METS])
def test_oai_pmh(metadata):
    record, deletion = entries_of(
        f"""<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>
        <record><header><identifier>oai:x:1</identifier></header><metadata>{metadata}</metadata></record>
        <record><header status="deleted"><identifier>oai:x:2</identifier></header></record></ListRecords></OAI-PMH>"""
    )
    assert (record.key, record.body["title"], type(deletion)) == ("oai:x:1", "Bees", Deletion)


def test_damage():
    assert_survives_damage(SAMPLES["mods"], marks=list(TITLES.values()))


@pytest.mark.parametrize("uniform", ["", "Poems. Italian", "Bees. Selections. Italian"])
def test_an_original_that_is_not_named_has_no_title_as_in_marc(uniform):
    evidence = uniform and f"<titleInfo type='uniform'><title>{uniform}</title></titleInfo>"
    _, work = read(name("Tarn, Ana", "aut") + name("Quill, Bo", "trl") + BOOK + evidence, "Le api")
    (original,) = work["translation"]
    assert (work["title"], original.keys() & {"title", "name"}) == ("Le api", set())
    assert original["description"] == "The record of the translation “Le api” does not name its original."
    assert ("/selections/" in original["key"]) == bool(uniform)
    if not uniform:
        marc = work_of("100 1_$aTarn, Ana.", "245 13$aLe api.", "700 1_$aQuill, Bo,$etranslator.")
        assert original["key"] == marc["translation"][0]["key"]
