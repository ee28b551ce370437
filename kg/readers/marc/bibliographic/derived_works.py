"""Detects whether a record describes a translation, an adaptation or an abridgement, and of which Work."""

import re
from dataclasses import replace
from typing import NamedTuple

from kg.model.model import Model
from kg.model.records.record import Body
from kg.readers.marc.access_points.related_works import (
    CONTAINED,
    WorkHeading,
    parse_linking_entry,
    parse_work_heading,
    stated_relation,
)
from kg.readers.marc.access_points.titles import Title, filing_title
from kg.readers.marc.bibliographic import material
from kg.readers.marc.bibliographic.material import FILM
from kg.readers.marc.bibliographic.relators import ANTECEDENT, Credit, stated_roles
from kg.readers.marc.fields import Marc
from kg.readers.marc.isbd import strip_isbd

WorkLink = tuple[str, WorkHeading]

_ORIGINAL_TITLE = re.compile(
    r"(?:(?:Translation of|Translated from|Trad(?:uction|\.|uit) de|Traducción de|Tradução de|Traduzione di"
    r"|Übers(?:etzung|\.) von|Vert(?:aling|\.) van) ?:"
    r"|(?:Original title|Titre original|T[ií]t(?:ulo|\.) orig(?:inal|\.)|Tit(?:olo|\.) orig(?:inale|\.)"
    r"|Titolo dell'opera originale|Originaltit(?:el|tel)|Orig(?:inalets|inalens|\.) titel|Oorspr(?:onkelijke|\.) titel"
    r"|Tyt(?:uł|\.) oryg(?:inału|\.)|Název originálu|Alkuteos|Eredeti cím)(?: ?:|(?= [A-ZÀ-Þ]))) ?(.+)"
)
_FIRST_TITLE = re.compile(
    r"(?:Translation of|Originally published(?: in [A-Z]\w+)? (?:as|under (?:the )?title)|Title in [A-Z]\w+)"
    r":? (?:\.\.\. )?(?!\S+ \S+['’]s |\S+['’]s )([A-ZÀ-Þ][^,;]+?)(?:, (?:\d|copyright).*)?$"
)
"""Wordings that give the original's title only if the record is known to be of a translation."""
_QUOTATION_MARKS = re.compile('["“”«»]')
_ABBREVIATED_LANGUAGE = re.compile(r"(.+?) <([a-z]{2,8})\.>")
"""German catalogues mark a translation in this way: `Emma <dt.>`."""
_TRAILING_QUALIFIER = re.compile(r"(.+?)(?:[.,] | ?[(<\[])([^\W\d]+)[.)>\]]*(?:[.,]? \d{4})?")
_TRANSLATED = re.compile(
    r"\b(?:translat(?:ed|ion)|tradu(?:it|cido|zido|ction|cción|zione|ção)|tradotto|übersetzt|vertaald)\b", re.IGNORECASE
)
_DRAMATIZED = re.compile(r"dramati[sz](?:ed|ation)|\ba play\b|for the stage", re.IGNORECASE)
_ADAPTED = re.compile(r"\b(?:adapt(?:ed|ation)|retold|simplified|rewritten|graphic novel)\b", re.IGNORECASE)
_ABRIDGED = re.compile(r"\b(?:abridged|abridge?ment|condensed|abrégée?|gekürzte?)\b", re.IGNORECASE)
_BASED_ON = re.compile(r"based (?:up)?on|from the (?:novel|story|stories|play|book)", re.IGNORECASE)
_FROM_LANGUAGE = re.compile(r"[Tt]r(?:anslated|\.) from (?:the )?(?:original )?([A-Z]\w+)")
_NON_ADAPTATION_RELATIONS = (CONTAINED, "translation", "subject", "part-of")
_RELATION_OF_ROLE = {"translator": "translation", "arranger": "arrangement"}


class Original(NamedTuple):
    """What the record says about the original of a translation."""

    title: Title | None
    languages: list[str]


def without_edition(title: Title, model: Model, languages: list[str], year: str) -> Title:
    """Take the edition's language or year out of a uniform title that has them in $a: `Emma. French. 1950`."""
    main = title.main.removesuffix(f". {year}") if year and title.language else title.main
    if match := _ABBREVIATED_LANGUAGE.fullmatch(main):
        return replace(title, main=match[1], language=title.language or match[2])
    match = _TRAILING_QUALIFIER.fullmatch(main)
    if match and languages and languages[0] in material.parse_languages(model, match[2]):
        return replace(title, main=match[1], language=title.language or match[2])
    return replace(title, main=main)


def work_links(marc: Marc, author: Body | None, title: Title, type_: str) -> list[WorkLink]:
    """Return the Works in added entries and linking entries, each with the relation of the record's Work to it."""
    found: list[WorkLink] = []
    for field in marc.all("700", "710", "711", "730", "740", "765", "774", "775", "787"):
        relation = stated_relation(field)
        if field.tag < "730" and not field.first("t"):
            continue
        if field.tag == "740":
            is_analytic = field.ind2 == "2" and not any(each == CONTAINED for each, _ in found)
            work = WorkHeading(author, Title(name)) if is_analytic and (name := strip_isbd(field.text("anp"))) else None
            if work:
                found.append(("740", work))
            continue
        work = parse_linking_entry(field) if field.tag > "760" else parse_work_heading(field, marc)
        if work and not relation:
            is_analytic = field.ind2 == "2" and field.tag < "760"
            implied = {"765": "translation", "774": CONTAINED}.get(field.tag, "")
            if field.tag < "760" and not field.first("i4"):
                implied = _implied_relation(marc, work, author, title, type_, is_analytic)
            relation = implied or (CONTAINED if is_analytic else "")
        if work and relation:
            found.append((relation, work))
        else:
            marc.unused_fields.append(field)
    return [(CONTAINED if relation == "740" else relation, work) for relation, work in found]


def original_of_translation(
    marc: Marc,
    model: Model,
    languages: list[str],
    credits: list[Credit],
    uniform_title: Title | None,
    links: list[WorkLink],
    type_: str,
) -> Original | None:
    """Describe the original if the record is of a translation, and otherwise return None.

    A dubbed film, or a song with translated words, does not count unless its uniform title gives a language.
    """
    if type_ in (FILM, "MusicalWork") and not (uniform_title and uniform_title.language):
        return None
    statements = (
        *marc.values("245", "c"),
        *filter(_FROM_LANGUAGE.search, marc.values("245", "b")),
        *(note for note in _notes(marc) if note.startswith("Translated")),
    )
    names = material.original_language_codes(marc) or _FROM_LANGUAGE.findall(" ".join(statements))
    sources = [each for name in names for each in material.parse_languages(model, name)]
    linked = next((work.title for relation, work in links if relation == "translation"), None)
    title = linked or _original_title(marc, _ORIGINAL_TITLE)
    if languages and languages[0] in sources:
        return None
    # A uniform title also names the languages of a text that is in several, although none of them is a translation.
    is_multilingual_original = len(languages) > 1 and any(field.ind1 == "0" for field in marc.all("041"))
    is_stated = (
        (uniform_title and uniform_title.language and not is_multilingual_original)
        or any(credit.role == "translator" for credit in credits)
        or _TRANSLATED.search(" ".join(statements))
        or any(note.startswith("Translation of") for note in _notes(marc))
    )
    # A text that is partly in the original's language may merely include translations, as an anthology does.
    if not (title or is_stated or set(sources) - set(languages)):
        return None
    return Original(title or _original_title(marc, _FIRST_TITLE), sources[-1:])


def stated_title(uniform: Title | None, original: Original | None, transcribed: Title) -> Title | None:
    """The Work's title, if the record gives one apart from the title proper.

    A note that names the original says more than a uniform title such as "Correspondence", or than that of a series
    of novels, with which the titles of both the original and the translation merely begin.
    """
    noted = original.title if original else None
    if not (uniform and noted) or noted.is_generic:
        return uniform or noted
    is_series = not uniform.parts and all(each.main.startswith(f"{uniform.main} ") for each in (noted, transcribed))
    return noted if uniform.is_generic or is_series else uniform


def derivation_steps(
    marc: Marc, credits: list[Credit], title: Title, links: list[WorkLink], is_translation: bool, type_: str
) -> list[tuple[str, list[Credit]]]:
    """Return the relations that lead from the original to the record's Work, each with the agents responsible."""
    if type_ == FILM:
        return [("translation", [])] if is_translation else []
    roles = {credit.role for credit in credits if not credit.is_main_entry}
    relations = []
    # If the main entry is the adapter, the record describes the adapter's own Work, and its links name the source.
    if ANTECEDENT not in roles and all(relation in _NON_ADAPTATION_RELATIONS for relation, _ in links):
        statement = _responsibility_text(marc) if type_ == "LiteraryWork" and "100" in marc else ""
        if _is_adapted_by_main_entry(marc, credits):
            statement = ""
        if _ADAPTED.search(statement) or ("adapter" in roles and not _ABRIDGED.search(statement)):
            relations.append("dramatization" if _DRAMATIZED.search(statement) else "adaptation")
        elif "dramatiz" in statement or "dramatis" in statement:
            relations.append("dramatization")
        elif "abridger" in roles or _ABRIDGED.search(f"{statement} {title.version}"):
            relations.append("abridgement")
    if title.is_arrangement:
        relations.append("arrangement")
    if is_translation:
        relations.insert(0, "translation")
    return [
        (relation, [credit for credit in credits if _is_responsible_for(credit.role, relation)])
        for relation in relations
    ]


def _is_responsible_for(role: str, relation: str) -> bool:
    if role in ("adapter", "abridger"):
        return relation not in _RELATION_OF_ROLE.values()
    return _RELATION_OF_ROLE.get(role) == relation


def _responsibility_text(marc: Marc) -> str:
    return " ; ".join((*marc.values("245", "c"), *marc.values("250", "ab"), *marc.values("245", "b")))


def _is_adapted_by_main_entry(marc: Marc, credits: list[Credit]) -> bool:
    """Whether the statement of responsibility names the main entry as the adapter: `retold by Tony Evans`."""
    surname = next((credit.agent["name"].partition(",")[0] for credit in credits if credit.is_main_entry), "")
    for statement in " ".join(marc.values("245", "c")).split(";"):
        match = _ADAPTED.search(statement) or _DRAMATIZED.search(statement)
        if match and surname and surname in re.split(r"\b(?:from|based)\b", statement[match.end() :])[0]:
            return True
    return False


def _implied_relation(
    marc: Marc, work: WorkHeading, author: Body | None, title: Title, type_: str, is_analytic: bool
) -> str:
    """Infer the relation to a related work. Older records name the work without a relationship designator."""
    if type_ == FILM:
        return "adaptation" if work.author else ""
    if is_analytic or not work.author:
        return ""
    if type_ == "MusicalWork" and marc.leader[6] == "j":
        return CONTAINED
    if author and work.author["name"] == author["name"]:
        return "" if work.title.language or work.title.is_generic else CONTAINED
    text = " ".join((_responsibility_text(marc), *marc.values("500", "a")))
    if _DRAMATIZED.search(text):
        return "dramatization"
    if _ADAPTED.search(text) or _BASED_ON.search(text) or "adapter" in stated_roles(marc.first("245")):
        return "adaptation"
    return "based-on" if filing_title(work.title.main) == filing_title(title.main) else ""


def _notes(marc: Marc) -> list[str]:
    """Spanish libraries give the original's title in 594."""
    return [_QUOTATION_MARKS.sub("", note) for tag in ("500", "594") for note in marc.values(tag, "a")]


def _original_title(marc: Marc, wording: re.Pattern[str]) -> Title | None:
    """Return the original title that a note (500) or a variant title (246) gives."""
    labelled = (f"{field.first('i')} {field.first('a')}" for field in marc.all("246") if field.first("i"))
    for note in (*_notes(marc), *labelled):
        if (match := wording.match(note)) and (
            name := strip_isbd(re.split(r" [:/] |\. (?=\d|[A-Z]\w+ ?:)|(?<=\w{4})\. (?=[A-Z]\w+ \w+ \w)", match[1])[0])
        ):
            return Title(name)
    return None
