"""Maps a bibliographic record to a Product, with its Works, agents, series, host items and copies nested in it."""

import re

from kg.model.model import Model
from kg.model.records.record import Body
from kg.model.values.text import fold
from kg.readers.marc import holdings, wordlists
from kg.readers.marc.access_points.headings import normalize_identifier
from kg.readers.marc.access_points.titles import Title, has_title, transcribed_title
from kg.readers.marc.bibliographic import material, series_and_hosts, subjects
from kg.readers.marc.bibliographic.dates import year_of
from kg.readers.marc.bibliographic.imprint import imprint
from kg.readers.marc.bibliographic.relators import ADDED_ENTRIES, ANTECEDENT, MAIN_ENTRIES, Credit, find_credits
from kg.readers.marc.bibliographic.works import Edition, EmbodiedWorks, embodied_works
from kg.readers.marc.fields import Field, Marc
from kg.readers.marc.isbd import entity, strip_isbd, trim_punctuation, without_placeholders

_VARIANT_TITLES = ("210", "222", "242", "246", "247")
_NOTES = ("500", "501", "502", "504", "505", "508", "511", "518", "521", "533", "534", "536", "545", "546", "586")
_CLASSIFICATIONS = ("050", "060", "080", "082", "084", "086")
TAGS = frozenset({
    "001", "007", "008", "010", "020", "022", "024", "035", "041", "130", "240", "243", "245", "250", "260", "264",
    "300", "506", "520", "540", "730", "740", "765", "773", "774", "775", "776", "787", "856", "880",
    *_VARIANT_TITLES, *_NOTES, *_CLASSIFICATIONS, *MAIN_ENTRIES, *ADDED_ENTRIES, *subjects.TAGS,
    *series_and_hosts.SERIES_TAGS, *holdings.EMBEDDED_TAGS,
})  # fmt: skip

_SUPPLEMENTARY_WORKS = {
    "writer-of-foreword": ("foreword", "Foreword", "author"),
    "writer-of-introduction": ("introduction", "Introduction", "author"),
    "writer-of-afterword": ("afterword", "Afterword", "author"),
    "illustrator": ("illustration", "Illustrations", "artist"),
}
_UNPUBLISHED_PROPERTIES = {"date-of-publication": "start", "abstract": "description", "editor": "contributor"}
"""The broader property that an unpublished Product uses in place of each property of a Publication."""
_PUBLICATION_PROPERTIES = ("publisher", "edition", "number", "volume", "pages")
_SET_QUALIFIER = re.compile(r"\b(?:set|obra completa|éd\. complète|Gesamtwerk)\b", re.IGNORECASE)
_UNITS_ONLY = re.compile(r"(?:(?:p|pages|v|volumes|cm)\b|\W)*")
"""A record that is made before publication has `p. cm.` as its extent."""
_WEB_URL = re.compile(r"(?:https?|ftp)://[^/@\s]+(?:/|$)", re.IGNORECASE)
_ANCILLARY_LINK = re.compile("|".join(wordlists.words("ancillary-links")))
_FULL_TEXT_LINK = re.compile("|".join(wordlists.words("full-text-links")))
_ACQUISITION_NOTE = re.compile(r"gift of|donated by|purchased (?:from|with)|bequest of", re.IGNORECASE)


def describe(marc: Marc, model: Model) -> Body | None:
    title, variants, work_titles = _titles(marc)
    if not title.main and not marc.all("020", "245", "260", "264", "773", *MAIN_ENTRIES):
        return None
    material_type = material.material_type(marc)
    credits = find_credits(marc, model, material_type.main_role, is_film=material_type.work == material.FILM)
    publication = imprint(marc, [credit.agent for credit in credits if credit.agent["type"] == "Organization"])
    languages = material.languages(marc, model)
    publisher = publication["publisher"][0]["name"] if "publisher" in publication else ""
    year = year_of(publication["date-of-publication"])
    about, edition_terms = subjects.split_by_level(subjects.subject_properties(marc))
    edition = Edition(marc, model, material_type, title, work_titles, credits, languages, year, publisher, about)
    works, edition_credits = embodied_works(edition) if title.main else _untitled_work(edition)
    is_component_part = marc.leader[7] in "ab"
    isbns = _isbns(marc, title)
    body: Body = {
        "type": material_type.product,
        "title": " ; ".join(work_titles) or title.in_full,
        "other-name": variants,
        "statement-of-responsibility": trim_punctuation(" ".join(marc.values("245", "c"))),
        "edition": strip_isbd(" ".join(without_placeholders(marc.values("250", "a")))),
        **publication,
        "language": languages,
        "format": material.carrier(marc),
        "extent": _extent(marc),
        "isbn": [] if is_component_part and "773" in marc else isbns,
        **_identifiers(marc),
        "classification": [text for tag in _CLASSIFICATIONS for text in marc.values(tag, "a") if len(text) > 1],
        **_notes(marc),
        **material.serial_frequency(marc),
        **series_and_hosts.series(marc),
        **series_and_hosts.host_items(marc, isbns if is_component_part else []),
        **series_and_hosts.original_of_reproduction(marc, title.in_full, publication),
        **edition_terms,
        "subject": [*_pop_self_subject(works[0]), *edition_terms.get("subject", ())],
        "manifestation-of": works,
        "^copy-of": holdings.embedded_items(marc),
    }
    _add_credits(body, edition_credits, model)
    return _set_type({name: value for name, value in body.items() if value}, model)


def _untitled_work(edition: Edition) -> EmbodiedWorks:
    """Without a title the Work cannot be identified, so it gets no key and no other record shares it."""
    edition.marc.warnings.append("245: the record has no title")
    work = entity(edition.material_type.work, "", edition.subjects)
    return EmbodiedWorks([work], [credit for credit in edition.credits if credit.role != ANTECEDENT])


def _pop_self_subject(work: Body) -> list[Body]:
    """Remove the Work from its own subjects, and return what was removed.

    A critical edition has its own Work as a subject. That is true of the edition, but not of the Work.
    """
    itself = [each for each in work.get("subject", ()) if "key" in work and each.get("key") == work["key"]]
    if itself:
        work["subject"] = [each for each in work["subject"] if each not in itself]
    return itself


def _titles(marc: Marc) -> tuple[Title, list[str], list[str]]:
    """Return the title, the variant titles, and the titles of the works in a resource without a collective title."""
    fields = marc.all("245", "130", "240", *_VARIANT_TITLES)
    field = next((each for field in fields for each in (field, *marc.scripts(field)) if has_title(each)), None)
    if field is None:
        return Title(""), [], []
    if field.tag != "245":
        marc.warnings.append(f"245: there is no title, so that of {field.tag} is used")
    title, variants, work_titles = transcribed_title(field)
    added = [each for each in marc.all("740") if each.ind2 != "2"]
    for other in (*marc.all("245", *_VARIANT_TITLES), *added):
        for each in marc.scripts(other) if other is field else (other, *marc.scripts(other)):
            variants.append(
                transcribed_title(each._replace(subfields=[s for s in each.subfields if s[0] != "f"]))[0].in_full
            )
    return title, [other for other in dict.fromkeys(variants) if other and other != title.in_full], work_titles


def _extent(marc: Marc) -> str:
    field = marc.first("300")
    extent = ", ".join(without_placeholders(map(trim_punctuation, field.all("abcf")))) if field else ""
    return "" if _UNITS_ONLY.fullmatch(extent) else extent


def _isbns(marc: Marc, title: Title) -> list[str]:
    """Return the ISBNs. A volume does not take the ISBN of its set, which would merge all the volumes into one."""
    fields = [field for field in marc.all("020") if field.first("a")]
    set_fields = [field for field in fields if _SET_QUALIFIER.search(field.text("aq"))]
    if set_fields and (title.parts or 0 < len(fields) - len(set_fields) <= len(set_fields)):
        marc.unused_fields += set_fields
        fields = [field for field in fields if field not in set_fields]
    return [trim_punctuation(field.first("a")) for field in fields]


def _identifiers(marc: Marc) -> Body:
    found = [normalize_identifier("DLC", number.partition("/")[0]) for number in marc.values("010", "a")]
    found += [number for number in marc.values("035", "a") if number.startswith("(")]
    facts: Body = {"identifier": found, "url": [], "ismn": []}
    if marc.leader[7] in "si":
        facts["issn"] = marc.values("022", "a")
    else:
        marc.unused_fields += marc.all("022")
    for field in marc.all("024"):
        number, source = trim_punctuation(field.first("a")), field.first("2")
        if number and field.ind1 == "2":
            facts["ismn"].append(number)
        elif number:
            found.append(
                f"hdl:{number}" if source == "hdl" else normalize_identifier(source, number) if source else number
            )
    for field in marc.all("856"):
        if not (links := _links(field)):
            marc.unused_fields.append(field)
        elif not _is_ancillary(field):
            # Only a link to the whole resource is an identifier, since records that share a DOI or handle are merged.
            (found if field.ind2 in "0 " and not field.first("3") else facts["url"]).extend(links)
    return facts


def _links(field: Field) -> list[str]:
    return [link.replace(" ", "%20") for link in field.all("u") if _WEB_URL.match(link)]


def _is_ancillary(link: Field) -> bool:
    """Whether an 856 leads to a review, a table of contents or the like, where the resource cannot be read."""
    if link.ind2 == "2":
        return not _FULL_TEXT_LINK.search(fold(link.text("3yz")))
    return any(_ANCILLARY_LINK.fullmatch(fold(label)) for label in link.all("3yz"))


def _notes(marc: Marc) -> Body:
    notes = []
    for field in marc.all(*_NOTES):
        text = field.text("abcdefgmnoprt")
        # $5 marks a note on one library's copy.
        if (field.tag in ("500", "501") and field.first("5")) or _ACQUISITION_NOTE.match(text):
            marc.unused_fields.append(field)
        else:
            notes += [text, *(script.text("abcgrt") for script in marc.scripts(field))]
    for field in filter(_is_ancillary, marc.all("856")):
        label = field.first("3yz").rstrip(" .:") or "Related resource"
        notes += [f"{label}: {link}" for link in _links(field)]
    thesis = marc.first("502")
    grantor = thesis and trim_punctuation(thesis.first("c"))
    return {
        "description": without_placeholders(notes, "prose"),
        "abstract": without_placeholders((field.text("ab") for field in marc.all("520")), "prose"),
        "access": trim_punctuation(" ".join(marc.values("506", "a")[:1])),
        "copyright": [trim_punctuation(text) for text in marc.values("540", "a")],
        "degree": thesis and trim_punctuation(thesis.first("b")),
        "degree-grantor": grantor and [entity("Organization", grantor)],
    }


def _add_credits(body: Body, credits: list[Credit], model: Model) -> None:
    """Add the edition's contributors. A foreword or a set of illustrations also becomes a Work in this product."""
    supplements: dict[str, Body] = {}
    for role, agent, _ in credits:
        if role == "conference":
            # Only a paper is presented at a conference. Proceedings have the conference as their subject.
            role = "conference" if body["type"] in ("Paper", "journal paper") and role not in body else "subject"
        body[role] = [*(body.get(role) or ()), agent]
        if role in _SUPPLEMENTARY_WORKS:
            class_, name, creator_role = _SUPPLEMENTARY_WORKS[role]
            work = supplements.setdefault(role, entity(model.type_of_class(class_), name, {"class": class_}))
            work.setdefault(creator_role, []).append(agent)
    body["^part-of"] = list(supplements.values())


def _set_type(body: Body, model: Model) -> Body:
    """Set the product's type and class. A manuscript or a picture that has a publisher is a Publication."""
    if body["type"] not in model.types:
        body = {"type": model.type_of_class(body["type"]), "class": body.pop("type"), **body}
    if body["type"] != "Product":
        return body
    if any(name in body for name in _PUBLICATION_PROPERTIES):
        genre = body.pop("class", None)
        return {**body, "type": "Publication", **({"genre": [genre, *body.get("genre", ())]} if genre else {})}
    body.pop("place-of-publication", None)
    for name, broader in _UNPUBLISHED_PROPERTIES.items():
        if value := body.pop(name, None):
            body[broader] = body[broader] + value if broader in body else value
    return body
