"""Formats a document's citation in the APA (7th edition), Chicago (17th, author-date) and MLA (9th) styles.

Titles keep the capitals that the record gives them, since no rule can tell a proper noun.
"""

import re
from collections.abc import Sequence

from markupsafe import Markup, escape

from kg.export.job import ExportJob, ExportOptions
from kg.export.references.citations import Citation, CitedName, CitedPerson, citations
from kg.store.session import Session
from kg.views.entities.summary import format_year

_PARTS = ("article-journal", "article-magazine", "article-newspaper", "paper-conference", "chapter", "entry")
"""The CSL types whose title is not in italics."""
_SHARED_HUNDREDS = re.compile(r"\b(\d+)(\d\d)–\1(\d\d)\b")
"""MLA writes 1656–1664 as 1656–64."""
_CLOSED = re.compile(r"[.?!](”|</i>)?$")


def format_citations(session: Session, id_: int) -> dict[str, Markup]:
    """By the name of the style. There is none for a document without a title."""
    citation = next(citations(ExportJob(session, [id_], ExportOptions())), None)
    return {"APA": _apa(citation), "Chicago": _chicago(citation), "MLA": _mla(citation)} if citation else {}


def _apa(citation: Citation) -> Markup:
    authors, editors = citation.names["author"], citation.names["editor"]
    role = "(Eds.)" if editors[1:] else "(Ed.)"
    names = [_with_initials(name, inverted=True) for name in authors or _own_editors(citation)]
    if len(names) > 20:
        people = f"{', '.join(names[:19])}, . . . {names[-1]}"
    else:
        people = _series(names, "&", comma=not isinstance((authors or editors or [""])[0], str))
    translators = _series([_with_initials(name) for name in citation.names["translator"]], "&")
    notes = _join("; ", translators and f"{translators}, Trans.", _edition(citation))
    title: str = citation.title if _is_part(citation) else _italic(citation.title)
    title = _join(" ", title, notes and Markup("({})").format(notes))
    publishers, pages = "; ".join(citation.publishers), _pages(citation)
    source: list[str]
    if citation.type.csl == "thesis":
        title = _join(" ", title, f"[{_join(', ', citation.type.genre or 'Thesis', publishers).unescape()}]")
        source = []
    elif _in_periodical(citation):
        issue = _join("", _italic(citation.volume), citation.number and f"({citation.number})")
        source = [_join(", ", _italic(citation.container), issue, pages)]
    elif container := _container(citation):
        edited = f"{_series([_with_initials(name) for name in editors], '&')} {role}," if editors else ""
        source = [_join(" ", "In", edited, _italic(container), pages and f"({_page_label(pages)})"), publishers]
    else:
        source = [publishers]
    year = f"({_year(citation) or 'n.d.'})"
    lead = [people if authors else f"{people} {role}", year, title] if people else [title, year]
    return _join(" ", _sentences(*lead, *source), _address(citation))


def _chicago(citation: Citation) -> Markup:
    names = _full_names(citation.names["author"] or _own_editors(citation))
    people = f"{', '.join(names[:7])}, et al." if len(names) > 10 else _series(names, "and", comma=True)
    if names and not citation.names["author"]:
        people += ", eds." if names[1:] else ", ed."
    publishers, pages = "; ".join(citation.publishers), _pages(citation)
    imprint = _join(": ", publishers and next(iter(citation.places), ""), publishers)
    source: list[str]
    if citation.type.csl == "thesis":
        source = [_join(", ", citation.type.genre or "Thesis", publishers)]
    elif _in_periodical(citation):
        issue = _join(" ", _italic(citation.container), citation.volume, citation.number and f"({citation.number})")
        source = [_join(": ", issue, pages)]
    elif container := _container(citation):
        book = _join(" ", "In", _italic(container))
        source = [_join(", ", book, _credit("edited by", citation.names["editor"]), pages), imprint]
    else:
        source = [_credit("Translated by", citation.names["translator"]), _edition(citation), imprint]
    is_quoted = _is_part(citation) or citation.type.csl == "thesis"
    title, year = _quoted(citation.title) if is_quoted else _italic(citation.title), _year(citation) or "n.d."
    return _sentences(*([people, year, title] if people else [title, year]), *source, _address(citation))


def _mla(citation: Citation) -> Markup:
    names = _full_names(citation.names["author"] or _own_editors(citation))
    people = f"{names[0]}, et al." if len(names) > 2 else _series(names, "and", comma=True)
    if names and not citation.names["author"]:
        people += ", editors" if names[1:] else ", editor"
    title = _quoted(citation.title) if _is_part(citation) else _italic(citation.title)
    publishers, pages, in_periodical = " / ".join(citation.publishers), _pages(citation), _in_periodical(citation)
    if citation.type.csl == "thesis":
        kind = _join(", ", publishers, citation.type.genre or "Thesis")
        return _sentences(people, title, _year(citation), kind, _address(citation))
    container = _container(citation)
    source = _join(
        ", ",
        _italic(container),
        _credit("edited by", citation.names["editor"]) if container and not in_periodical else "",
        _credit("translated by" if container else "Translated by", citation.names["translator"]),
        _edition(citation),
        in_periodical and citation.volume and f"vol. {citation.volume}",
        in_periodical and citation.number and f"no. {citation.number}",
        "" if in_periodical else publishers,
        _year(citation),
        container and pages and _page_label(_SHARED_HUNDREDS.sub(r"\1\2–\3", pages)),
        _address(citation),
    )
    return _sentences(people, title, source)


def _is_part(citation: Citation) -> bool:
    return citation.type.csl in _PARTS


def _in_periodical(citation: Citation) -> bool:
    return _is_part(citation) and citation.in_periodical


def _container(citation: Citation) -> str:
    return (citation.container or citation.conference) if _is_part(citation) else ""


def _own_editors(citation: Citation) -> Sequence[CitedName]:
    """The editors of a chapter are those of its book, so they never stand in the place of its author."""
    return () if _is_part(citation) else citation.names["editor"]


def _with_initials(name: CitedName, *, inverted: bool = False) -> str:
    if isinstance(name, str):
        return name
    given = re.sub(r"\(.*?\)", "", name.given)
    # `J.-P.` and `Jean-Paul` keep their hyphen.
    words = re.findall(r"(-?)([^\W\d_][^\s.-]*)", given)
    parts = [hyphen + ". ".join(word if _are_initials(word) else word[0]) + "." for hyphen, word in words]
    initials = " ".join(parts).replace(" -", "-")
    if inverted:
        return _inverted(name, initials)
    return " ".join(filter(None, (initials, name.family, name.suffix)))


def _full_name(name: CitedName, *, inverted: bool = False) -> str:
    if isinstance(name, str):
        return name
    given = " ".join(f"{letter}." for letter in name.given) if _are_initials(name.given) else name.given
    given = re.sub(r"\.(?=[^\W\d_])", ". ", given)
    return _inverted(name, given) if inverted else " ".join(filter(None, (given, name.family, name.suffix)))


def _inverted(name: CitedPerson, given: str) -> str:
    return ", ".join(filter(None, (name.filed_under, f"{given} {name.dropping_particle}".strip(), name.suffix)))


def _are_initials(word: str) -> bool:
    """Indexes write `SD` for S. D."""
    return word.isalpha() and word.isupper() and len(word) < 4


def _full_names(names: Sequence[CitedName]) -> list[str]:
    return [_full_name(name, inverted=not position) for position, name in enumerate(names)]


def _credit(role: str, names: Sequence[CitedName]) -> str:
    return f"{role} {_series([_full_name(name) for name in names], 'and')}" if names else ""


def _series(names: Sequence[str], conjunction: str, *, comma: bool = False) -> str:
    """Two names have a comma between them only if `comma` asks for it, as it does after an inverted name."""
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])}{',' * (comma or len(names) > 2)} {conjunction} {names[-1]}"


def _year(citation: Citation) -> str:
    date = citation.date
    return "" if date is None else date.text if date.year is None else format_year(date.year)


def _edition(citation: Citation) -> str:
    """A bare number becomes an ordinal, and a first edition is not mentioned."""
    if not citation.edition.isdecimal():
        return "" if re.match(r"(?i)(1st|first) ed\w*\.?$", citation.edition) else citation.edition
    number = citation.edition
    ending = "th" if number[-2:-1] == "1" else {"1": "st", "2": "nd", "3": "rd"}.get(number[-1], "th")
    return "" if number == "1" else f"{number}{ending} ed."


def _pages(citation: Citation) -> str:
    return re.sub(r"(?<=\d)\s*-+\s*(?=\w)", "–", citation.pages)


def _page_label(pages: str) -> str:
    return f"pp. {pages}" if "–" in pages else f"p. {pages}"


def _address(citation: Citation) -> str:
    return f"https://doi.org/{citation.doi}" if citation.doi else citation.url


def _italic(text: str) -> Markup:
    return Markup("<i>{}</i>").format(text) if text else Markup()


def _quoted(title: str) -> str:
    return f"“{title}{'' if _CLOSED.search(title) else '.'}”"


def _join(separator: str, *parts: str | bool) -> Markup:
    """Empty parts are left out, and those that are not markup already are escaped."""
    return Markup(separator).join(part for part in parts if part and isinstance(part, str))


def _sentences(*parts: str) -> Markup:
    return _join(" ", *(escape(part) + ("" if _CLOSED.search(part) else ".") for part in parts if part))
