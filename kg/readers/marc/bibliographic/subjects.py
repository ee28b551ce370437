"""Maps the subject access fields (6XX) and geographic area codes (043) to a Work's subjects, keywords and genres."""

import re
from functools import cache, lru_cache, partial
from itertools import groupby

from kg.model.names.placeholders import is_placeholder
from kg.model.records.record import Body
from kg.model.values.text import fold
from kg.package_yaml import read_yaml
from kg.readers.marc import wordlists
from kg.readers.marc.access_points import places
from kg.readers.marc.access_points.headings import SUBDIVISIONS, identifiers, is_date, parse_name_heading
from kg.readers.marc.access_points.related_works import parse_work_heading
from kg.readers.marc.bibliographic import material
from kg.readers.marc.fields import Field, Marc
from kg.readers.marc.isbd import entity, strip_isbd, strip_parentheses, trim_punctuation, without_placeholders

_SUBJECT_HEADINGS = ("600", "610", "611", "630", "647", "648", "650", "651", "662", "690", "691")
TAGS = (*_SUBJECT_HEADINGS, "653", "655", "689", "380", "043")
_SOURCE_PREFIX = re.compile(r"\(([^()]{3,40}(?:\([^()]+\))?)\)(.+)")
"""German catalogues write a keyword's vocabulary before it: `(lcsh)Rivers`."""
_TRADE_TERMS = wordlists.patterns("trade-terms")
_CLASS_CODE_AND_BINDING = re.compile(r"^[A-Z\d]+(?:: |$)(?:(?:Hardcover, Softcover|Taschenbuch) ?/ ?)?")
_TERM_SEPARATOR = re.compile(r"(?<!&amp);(?![^()]*\))")
_CHAIN_TAGS = {"p": "600", "b": "610", "k": "610", "f": "611", "u": "630", "t": "630", "s": "650", "g": "651"}
"""The tag that an element of a German subject chain (689) stands for, by the GND's type of entity in $D."""
_UNLINKED_CHAIN_TAGS = {"z": "648", "f": "655", "g": "651", "s": "650", "p": "600"}
"""The same for an element that has no authority record, by $A."""


def subject_properties(marc: Marc) -> Body:
    subjects: list[Body | None] = []
    keywords: list[str] = []
    genres = [strip_isbd(text) for text in (*marc.values("655", "a"), *marc.values("380", "a"))]
    chain = _chain_elements(marc)
    genres += [strip_isbd(field.first("a")) for field in chain if field.tag == "655"]
    areas = places.coded_areas(marc)
    for field in (*marc.all(*_SUBJECT_HEADINGS), *(field for field in chain if field.tag != "655")):
        place = partial(places.heading_place, is_lcsh=places.follows_lcsh(field), areas=areas)
        head, rest = field.split_at(SUBDIVISIONS)
        if field.tag in ("651", "662", "691"):
            subject = place(field.all("abcdfg") if field.tag == "662" else head.all("a")[:1])
        else:
            subject = _subject(field, head, marc)
        name = subject.get("name", "") if subject else strip_isbd(head.first("a"))
        subjects.append(subject)
        subdivisions = [(code, trim_punctuation(value)) for code, value in rest.subfields if code in SUBDIVISIONS]
        if name and field.tag in ("648", "650", "690"):
            keywords.append(name)
        if subdivisions:
            start = strip_isbd(head.first("a")) if field.tag in ("651", "691") else name
            keywords.append(" -- ".join(filter(None, [start, *(value for _, value in subdivisions)])))
            genres += [value for code, value in subdivisions if code == "v"]
            runs = groupby(subdivisions, key=lambda subdivision: subdivision[0])
            subjects += [place([value for _, value in run]) for code, run in runs if code == "z"]
    if not any(subject and subject["type"] == "Location" for subject in subjects):
        subjects += map(places.place, areas)
    for field in marc.all("653"):
        if not (terms := [term for text in field.all("a") for term in _index_terms(text)]):
            marc.unused_fields.append(field)
        (genres if field.ind2 == "6" else keywords).extend(terms)
    facts = {
        "subject": [each for n, each in enumerate(subjects) if each and each not in subjects[:n]],
        "keyword": list(dict.fromkeys(without_placeholders(keywords, "keyword"))),
        "genre": list(dict.fromkeys(without_placeholders(genres))),
        "audience": material.audience(marc),
    }
    return {name: value for name, value in facts.items() if value}


def split_by_level(properties: Body) -> tuple[Body, Body]:
    """Split `subject_properties` into those of the Work and those of the edition.

    Both get the audience. The store takes it off a Work whose editions do not all have it.
    """
    work: Body = {}
    edition: Body = {}
    for name, values in properties.items():
        if name == "audience":
            work[name] = edition[name] = values
            continue
        for value in values:
            text = value if isinstance(value, str) else value["name"] if value["type"] == "Concept" else ""
            is_of_edition = any(map(_is_edition_term, text.split(" -- ")))
            (edition if is_of_edition else work).setdefault(name, []).append(value)
    return work, edition


@lru_cache(maxsize=4096)
def _is_edition_term(term: str) -> bool:
    return _edition_terms().fullmatch(fold(term)) is not None


@cache
def _edition_terms() -> re.Pattern[str]:
    return re.compile("|".join(term for terms in read_yaml(__file__, "edition_terms.yaml").values() for term in terms))


def _index_terms(text: str) -> list[str]:
    """Return the terms in a 653 $a. It may hold a list, or the book trade's word for a binding or a readership."""
    if prefixed := _SOURCE_PREFIX.match(text):
        source, term = fold(prefixed[1]), prefixed[2]
        if re.fullmatch(_TRADE_TERMS["no subject"], source):
            return []
        if re.fullmatch(_TRADE_TERMS["class"], source):
            text = _CLASS_CODE_AND_BINDING.sub("", term)
        elif term[0].isupper() or term[0].isdigit():
            text = term
    return [term for part in _TERM_SEPARATOR.split(text) if (term := strip_isbd(part.strip()))]


def _chain_elements(marc: Marc) -> list[Field]:
    """Return the elements of 689 as the standard fields that they stand for, unless the record has those too."""
    elements = []
    for field in marc.all("689"):
        tag = _CHAIN_TAGS.get(field.first("D")) or _UNLINKED_CHAIN_TAGS.get(field.first("A"))
        # The title of a work follows its author's name in $t.
        tag = "600" if tag == "630" and field.first("a") and field.first("t") else tag
        if not tag and field.first("a"):
            # Outside the German-speaking countries, 689 is a local field that can mean anything.
            marc.unused_fields.append(field)
        elif tag and not any(each.text("abt") == field.text("abt") for each in marc.all(tag)):
            elements.append(Field(tag, "0" if tag == "600" else "2", "7", field.subfields))
    return elements


def _subject(field: Field, head: Field, marc: Marc) -> Body | None:
    if field.tag == "630" or (field.tag < "630" and field.first("t")):
        work = parse_work_heading(field, marc)
        return (work.author if work.title.is_generic else work.work()) if work else None
    if field.tag < "630":
        return parse_name_heading(field, marc)
    name = strip_isbd(head.text("acd" if field.tag == "647" else "ab"))
    if field.tag == "648" or is_placeholder(name, "keyword"):
        return None
    if field.tag == "647":
        date = strip_parentheses(head.first("d"))
        return entity("Event", name, {"key": f"event:{name.casefold()}", "start": date if is_date(date) else ""})
    others = [strip_isbd(script.first("a")) for script in marc.scripts(field)]
    is_undivided = not field.first(SUBDIVISIONS)
    return entity("Concept", name, {"other-name": others, "identifier": identifiers(field) if is_undivided else []})
