"""Finds the Works that a product embodies.

Editions share a Work through its key, so a Work gets only the values that are true of all its editions.
"""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from kg.model.model import Model
from kg.model.records.record import Body
from kg.model.values.text import fold
from kg.readers.marc.access_points import related_works
from kg.readers.marc.access_points.related_works import CONTAINED, WorkHeading
from kg.readers.marc.access_points.titles import (
    Title,
    filing_title,
    mark_as_unknown,
    parse_uniform_title,
    qualify_key,
    without_author,
    work_key,
)
from kg.readers.marc.bibliographic import derived_works, material
from kg.readers.marc.bibliographic.material import FILM
from kg.readers.marc.bibliographic.relators import ANTECEDENT, Credit
from kg.readers.marc.fields import Marc
from kg.readers.marc.isbd import entity

_TEXT_CREATOR_ROLES = frozenset({"author", "creator", "librettist", "lyricist"})
_FILM_WORK_ROLES = frozenset({"director", "film-producer", "actor", "cinematographer", "film-editor", "animator"})
_NUMBERING = re.compile(r"\d|\b(?:v|vol|volume|part|pt|book|tome|band|teil|livre) (?:[ivx]+|one|two|three)\b")
_AND_OTHER_WORKS = re.compile(
    r"\b(?:other (?:\w+ )?(?:stories|tales|poems|plays|essays|writings)"
    r"|und andere|et autres|y otr[oa]s|e altr[ie]|e outr[oa]s|en andere|och andra|a jiné)\b"
)
_COMPILATION_TITLE = re.compile(rf"{_AND_OTHER_WORKS.pattern}|\b(?:omnibus|anthology)\b")
_MIN_DISTINCTIVE_WORDS = 5


@dataclass(frozen=True, slots=True)
class Edition:
    """The parts of the product's description that are needed to describe its Works."""

    marc: Marc
    model: Model
    material_type: material.MaterialType
    title: Title
    work_titles: list[str]
    """The titles of the individual works, if the resource has no collective title."""
    credits: list[Credit]
    languages: list[str]
    year: str
    publisher: str
    subjects: Body
    """Its subjects, keywords and genres."""

    @property
    def author(self) -> Body | None:
        return next((credit.agent for credit in self.credits if credit.is_main_entry), None)

    @property
    def name(self) -> str:
        """Its title without the subtitle, unless that shows it to be a compilation: `Ebb: and other stories`."""
        return self.title.in_full if _AND_OTHER_WORKS.search(self.title.subtitle.lower()) else self.title.name

    @property
    def creator(self) -> Body | None:
        """The main entry, unless it is an editor, a defendant or the like, who did not write the contents."""
        creators = self.model.specialisations("creator")
        return next((each.agent for each in self.credits if each.is_main_entry and each.role in creators), None)


class EmbodiedWorks(NamedTuple):
    works: list[Body]
    credits: list[Credit]
    """The credits that belong to this edition, and not to any of its Works."""


def embodied_works(edition: Edition) -> EmbodiedWorks:
    marc, type_ = edition.marc, edition.material_type.work
    uniform_title = parse_uniform_title(field) if (field := marc.first("240", "130", "243")) else None
    if uniform_title:
        uniform_title = derived_works.without_edition(uniform_title, edition.model, edition.languages, edition.year)
    links = derived_works.work_links(marc, edition.author, edition.title, type_)
    contained = [heading for relation, heading in links if relation == CONTAINED]
    edition = _infer_author(edition, contained)
    author = edition.author
    original = derived_works.original_of_translation(
        marc, edition.model, edition.languages, edition.credits, uniform_title, links, type_
    )
    edition = _with_target_language_first(edition, uniform_title) if original and uniform_title else edition
    stated = derived_works.stated_title(uniform_title, original, edition.title)
    title = stated or _title_from_title_proper(edition)
    if edition.work_titles and not contained and not (uniform_title and uniform_title.is_generic):
        contained = [WorkHeading(author, Title(without_author(each, author))) for each in edition.work_titles[1:]]
    is_compilation = _is_compilation(edition, title, contained)
    shared, own = _split_credits(edition, has_other_works=bool(contained) and not is_compilation)

    work = _original_work(edition, title, uniform_title is not None, shared)
    if title.is_selection or title.is_generic:
        work = _compilation(edition, title, work)
    is_unknown = bool(original) and (not stated or title.is_selection or title.is_generic)
    for relation, responsible in derived_works.derivation_steps(
        marc, edition.credits, title, links, bool(original), type_
    ):
        own = [credit for credit in own if credit not in responsible]
        if relation == "translation" and original:
            _set_language(source := work, original.languages)
            work = _derived_work(
                edition, source, relation, responsible, *edition.languages[:1] or [title.language], title.version
            )
            if is_unknown:
                mark_as_unknown(source, source.get("name", ""))
        else:
            work = _derived_work(edition, work, relation, responsible)
    if not original:
        _set_language(work, edition.languages[:1])
    work |= edition.subjects
    for relation, heading in links:
        if relation not in (CONTAINED, "translation") and heading.key() != work["key"]:
            work[relation] = [*work.get(relation, ()), heading.work()]
    _add_antecedents(edition, work)
    if edition.model.specialisations("based-on") & work.keys():
        for credit in [credit for credit in own if credit.role == "adapter"]:
            work.setdefault("adapter", []).append(credit.agent)
            own.remove(credit)

    # Titles from 245 and 740 are transcribed, so in a translation they are not those of the originals.
    has_headings = "730" in marc or any(each.first("t") for each in marc.all("700", "710", "711", "774"))
    describe = _contained_translation if original and edition.languages and not has_headings else _contained_work
    others = [describe(edition, each) for each in contained if each.key() != WorkHeading(author, title).key()]
    if is_compilation:
        others = [{**each, "part-of": {"type": type_, "key": work["key"]}} for each in others]
    if not contained:
        others += _add_contents(edition, work, title, is_compilation)
    return EmbodiedWorks([work, *others], own)


def _infer_author(edition: Edition, contained: list[WorkHeading]) -> Edition:
    """Take the author from an analytical added entry for the same title, if the main entry is under title."""
    for author, title in () if edition.author else contained:
        if author and filing_title(title.main) == filing_title(without_author(edition.title.main, author)):
            return replace(edition, credits=[Credit(edition.material_type.main_role, author, True), *edition.credits])
    return edition


def _with_target_language_first(edition: Edition, uniform_title: Title) -> Edition:
    """The first language in the record of a translation may be only that of the editor's introduction."""
    named = material.parse_languages(edition.model, uniform_title.language)
    return replace(edition, languages=sorted(edition.languages, key=lambda each: each not in named))


def _title_from_title_proper(edition: Edition) -> Title:
    """Derive the Work's title from the title proper.

    The subtitle of a book by a person is dropped, because it varies between editions. Reports and numbered volumes keep
    theirs, because often nothing else tells them apart.
    """
    title, author = edition.title, edition.author
    is_official = edition.marc.fixed[28] in "acfilmosz" and edition.material_type.work == "LiteraryWork"
    is_personal = author is not None and author["type"] == "Person" and not is_official
    if title.subtitle and (
        _NUMBERING.search(fold(title.subtitle))
        or _AND_OTHER_WORKS.search(title.subtitle.lower())
        or not (is_personal or edition.material_type.work == FILM)
    ):
        return Title(f"{title.main}: {title.subtitle}", title.parts, article=title.article)
    return Title(without_author(title.main, author), title.parts, article=title.article)


def _is_compilation(edition: Edition, title: Title, contained: list[WorkHeading]) -> bool:
    """Whether the Work is a compilation of the contained works, as opposed to being published alongside them."""
    if title.is_generic or title.is_selection or _COMPILATION_TITLE.search(title.main.lower()):
        return True
    if edition.work_titles or any(filing_title(each.title.main) == filing_title(title.main) for each in contained):
        return False
    return len(contained) > 2 or (len(contained) > 1 and edition.author is None)


def _split_credits(edition: Edition, has_other_works: bool) -> tuple[list[Credit], list[Credit]]:
    """Split the credits into those that belong to the original Work and the rest."""
    creators = edition.model.specialisations("creator")
    type_ = edition.material_type.work
    shared, own = list[Credit](), list[Credit]()
    for credit in edition.credits:
        if credit.role == ANTECEDENT:
            continue
        if type_ == FILM:
            is_shared = credit.role in creators or credit.role in _FILM_WORK_ROLES or credit.role == "adapter"
        elif credit.is_main_entry:
            is_shared = credit.role in creators or credit.role == "adapter"
        else:
            is_shared = not has_other_works and credit.role in (
                _TEXT_CREATOR_ROLES if type_ == "LiteraryWork" else creators
            )
        (shared if is_shared else own).append(credit)
    return shared, own


def _original_work(edition: Edition, title: Title, is_uniform: bool, credits: list[Credit]) -> Body:
    type_ = edition.material_type.work
    author = None if type_ == FILM else edition.author
    qualifiers = _key_qualifiers(edition, title, is_uniform)
    facts: Body = {
        "key": work_key(author, title.filed, *title.parts, *qualifiers),
        "class": material.work_class(edition.marc, edition.model, edition.material_type),
        "identifier": [] if title.is_selection else list(title.identifiers),
    }
    responsible: Body = {}
    for role, agent, _ in credits:
        responsible.setdefault(role, []).append(agent)
    if title.parts and not replace(title, parts=()).is_generic:
        parent = replace(title, parts=title.parts[:-1])
        first = {role: [agent] for role, agent, is_main_entry in credits if is_main_entry}
        key = work_key(author, parent.filed, *parent.parts, *qualifiers)
        facts["part-of"] = [entity(type_, parent.name, {"key": key, **first})]
    return entity(type_, title.name, facts | responsible)


def _key_qualifiers(edition: Edition, title: Title, is_uniform: bool) -> list[str]:
    """Return what identifies the Work in its key in place of an author, for a film or a work without one."""
    agents = [credit.agent for credit in edition.credits if credit.role != ANTECEDENT]
    if edition.material_type.work == FILM:
        if is_uniform and "(" in title.main:
            return []
        director = next((credit.agent["name"] for credit in edition.credits if credit.role == "director"), "")
        fixed = edition.marc.fixed
        return ["film", director.partition(",")[0] or (fixed[11:15].strip() if fixed[6] in "pr" else edition.year)]
    if edition.author or (is_uniform and not title.is_generic):
        return []
    if person := next((agent["name"] for agent in agents if agent["type"] == "Person"), ""):
        return [person]
    if len(title.name.split()) >= _MIN_DISTINCTIVE_WORDS:
        return []
    return [agents[0]["name"] if agents else edition.publisher or edition.marc.control_field("001"), edition.year]


def _compilation(edition: Edition, title: Title, work: Body) -> Body:
    """Describe a compilation. Two books of `Poems` are the same Work only if their titles and years agree."""
    key = qualify_key(work["key"], "selections", filing_title(edition.title.in_full), edition.year or edition.publisher)
    compilation = {**work, "key": key, "name": edition.name}
    compilation.pop("identifier", None)
    if not title.is_generic:
        compilation["abridgement"] = [work]
    return compilation


def _derived_work(edition: Edition, source: Body, relation: str, responsible: list[Credit], *qualifiers: str) -> Body:
    """Describe a Work that derives from `source`. It repeats the authors, because no Work inherits from another."""
    surnames = sorted({credit.agent["name"].partition(",")[0] for credit in responsible})
    creators = edition.model.specialisations("creator")
    work = {name: value for name, value in source.items() if name in creators or name in ("type", "class")}
    work |= {"key": qualify_key(source["key"], relation, *qualifiers, *surnames), "name": edition.name}
    if relation == "dramatization" and work["type"] == "LiteraryWork":
        work["class"] = "play"
        source.pop("class", None)
    for role, agent, _ in responsible:
        work[role] = [*work.get(role, ()), agent]
    work[relation] = [source]
    _set_language(work, edition.languages[:1])
    return work


def _set_language(work: Body, languages: list[str]) -> None:
    if languages and work["type"] != "Work":
        work["language"] = languages


def _add_antecedents(edition: Edition, work: Body) -> None:
    """Link to the source of an adaptation when the record names its author but not its title.

    The source Work gets no title. Its key is built from the adaptation's title, which is usually the same.
    """
    authors = [credit.agent for credit in edition.credits if credit.role == ANTECEDENT]
    if authors and not edition.model.specialisations("based-on") & work.keys():
        key = work_key(authors[0], without_author(edition.title.main, authors[0]))
        if key != work["key"]:
            work["adaptation"] = [{"type": "Work", "key": key, "author": authors}]


def _contained_work(edition: Edition, heading: WorkHeading) -> Body:
    work = heading.work(edition.material_type.work)
    if heading.title.is_generic or heading.title.is_selection:
        work["key"] = qualify_key(work["key"], filing_title(edition.title.in_full), edition.year)
    if not (languages := material.parse_languages(edition.model, heading.title.language)):
        return work
    translation = {**work, "key": qualify_key(work["key"], "translation", languages[0]), "translation": [work]}
    translation.pop("identifier", None)
    _set_language(translation, list(languages[:1]))
    return translation


def _contained_translation(edition: Edition, heading: WorkHeading) -> Body:
    work = _contained_work(edition, WorkHeading(heading.author, replace(heading.title, language=edition.languages[0])))
    for original in work.get("translation", ()):
        mark_as_unknown(original, heading.title.name)
    return work


def _add_contents(edition: Edition, work: Body, title: Title, is_compilation: bool) -> list[Body]:
    """Add the titles in a contents note as parts of the Work. If the Work is one of them, return the rest instead."""
    listed = related_works.parse_contents_notes(edition.marc) if "505" in edition.marc else []
    if not listed:
        return []
    own_titles = {filing_title(title.main), filing_title(edition.title.main)}
    is_one_of_them = any(filing_title(name) in own_titles for name, _ in listed)
    is_original = edition.model.specialisations("derivative-work").isdisjoint(work)
    # An author's stories are independent Works that other books may contain too, whereas chapters are not.
    are_independent = is_original and (is_compilation or is_one_of_them or work.get("class") == "short story")
    parts = []
    for name, responsibility in listed:
        if filing_title(name) in own_titles:
            continue
        if are_independent and not responsibility and edition.creator and not Title(name).is_generic:
            parts.append(WorkHeading(edition.creator, Title(name)).work(work["type"]))
        else:
            key = qualify_key(work["key"], "part", filing_title(name), responsibility)
            parts.append(entity(work["type"], name, {"key": key, **_stated_authors(responsibility, work["type"])}))
    if is_one_of_them and not is_compilation:
        return parts
    work["^part-of"] = parts
    return []


def _stated_authors(statement: str, type_: str) -> Body:
    """Parse a statement of responsibility into authors, but only if it is plainly a list of personal names."""
    names = re.split(r",? and |, | & ", statement.removeprefix("by ").partition(" ; ")[0])
    if not all(re.fullmatch(r"(?:[A-ZÀ-Þ][\w.'’-]* ){1,3}[A-ZÀ-Þ][\w'’-]+", name) for name in names):
        return {"description": statement}
    agents = list(filter(None, map(related_works.parse_name_string, names)))
    return {"author" if type_ == "LiteraryWork" else "creator": agents}
