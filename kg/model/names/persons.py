"""Parses personal names, which catalogues write surname first and title pages write in natural order."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from kg.model.names.corporate import looks_corporate
from kg.model.names.wordlists import word_list
from kg.model.values.text import fold

_GENERATION = re.compile(r"[JS]n?r\.?|[js]r\.?|II|III|IV|2nd|3rd|Filho|Júnior|fils|père")
_TITLE = re.compile(r"(?:Sir|Dame|Lady|Lord|Saint|Dr|Prof|Rev|Mrs?|Ms|Miss)\.?")
_EPITHET = re.compile(
    r"Ph\.? ?D\.?|Esq\.?|(?:of|the) .+"
    r"|(?:King|Queen|Emperor|Empress|Prince|Princess|Duke|Duchess|Earl|Count|Baron|Bishop|Archbishop) of .+"
)
_LIFE_DATES = re.compile(
    r"(?:, ?| \(| )((?:(?:b|d|fl|ca|born|died|active|approximately)\.? )*[-–]?\d{3,4}(?!\d)[^,()]*)\)?[.,]?$"
)
_SIMPLE_INVERTED = re.compile(r"([A-Z][a-z]+), ((?:[A-Z][a-z]+|[A-Z]\.)(?: ?[A-Z]\.)*)")
_NOT_A_GIVEN_NAME = re.compile(f"{_TITLE.pattern}|{_GENERATION.pattern}|Ph|Esq")
_DIGIT = re.compile(r"\d")
_FINAL_STOP = re.compile(r"(?<=[^\W\d_]{3})\.$|(?<=[\d)-])\.$")


@dataclass(frozen=True, slots=True)
class PersonName:
    """`family` includes its particles (`van Noordwijk`). A name of one word has only `family`."""

    family: str
    given: str = ""
    suffix: str = ""


class _Heading(NamedTuple):
    """A name split at its commas. `names` has two items if it was written surname first."""

    names: list[str]
    titles: list[str]
    suffixes: list[str]
    dates: str


def natural_order(name: str) -> str:
    """Turn `Twain, Mark, 1835-1910` into `Mark Twain (1835-1910)`. Organizations and lists of names are unchanged."""
    if plain := _match_simple_inverted(name):
        return f"{plain[2]} {plain[1]}"
    if "," not in name or looks_corporate(name):
        return name
    heading = _parse_heading(name)
    if not 1 <= len(heading.names) <= 2:
        return name
    shown = ", ".join([_join_parts(*heading.titles, *reversed(heading.names)), *heading.suffixes])
    return f"{shown} ({heading.dates})" if heading.dates else shown


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """Return a key that is the same for both orders of a name. It keeps life dates, which distinguish namesakes."""
    return fold(natural_order(name))


def filing_key(name: str) -> str:
    """Return a key that sorts by surname. A particle in lower case is skipped, so van Gogh files under G."""
    if plain := _match_simple_inverted(name):
        return f"{plain[1].lower()} {fold(plain[2])}"
    if looks_corporate(name):
        return fold(name)
    person = split_name(name)
    family = person.family.split()
    start = next((index for index, word in enumerate(family) if word not in word_list("particles")), 0)
    parts = (family[start:], [person.given, *family[:start]], [person.suffix, _parse_heading(name).dates])
    return " ".join(filter(None, (fold(" ".join(part)) for part in parts))) or fold(name)


def split_name(name: str) -> PersonName:
    """Split a name in either order, or as indexes write it (`Sampson SD`). Titles and dates are left out."""
    names, _, suffixes, _ = _parse_heading(name)
    if not names:
        return PersonName(name.strip())
    if len(names) == 1:
        family, given = _split_uninverted(names[0].split())
    else:
        family, given = names[0].split(), " ".join(names[1:]).split()
        while len(given) > 1 and (given[-1] in word_list("particles") or given[-1] in ("d'", "d’")):
            family.insert(0, given.pop())
    return PersonName(_join_parts(*family), " ".join(given), ", ".join(suffixes))


@lru_cache(maxsize=16)
def _match_simple_inverted(name: str) -> re.Match[str] | None:
    """Match a name as simple as `Twain, Mark` or `Bayala, J.`. Most names are, and can skip the full parser."""
    found = _SIMPLE_INVERTED.fullmatch(name)
    return found if found and not _NOT_A_GIVEN_NAME.search(found[2]) and not looks_corporate(name) else None


def _parse_heading(name: str) -> _Heading:
    name, dates = " ".join(name.split()), ""
    if _DIGIT.search(name) and (found := _LIFE_DATES.search(name)):
        name, dates = name[: found.start()], _FINAL_STOP.sub("", found[1].strip())
    heading = _Heading([], [], [], dates)
    for part in filter(None, (part.strip() for part in name.split(","))):
        if heading.names and _TITLE.fullmatch(part):
            heading.titles.append(part)
        elif heading.names and (_GENERATION.fullmatch(part) or _EPITHET.fullmatch(part)):
            heading.suffixes.append(part)
        else:
            rest, _, last = part.rpartition(" ")
            # The numeral of "Henry II" is part of the name.
            if _GENERATION.fullmatch(last) and (" " in rest or (rest and last[0] in "JSjs")):
                heading.suffixes.append(last)
                part = rest
            heading.names.append(_FINAL_STOP.sub("", part))
    return heading


def _split_uninverted(parts: list[str]) -> tuple[list[str], list[str]]:
    while len(parts) > 1 and _TITLE.fullmatch(parts[0]):
        parts = parts[1:]
    in_capitals = all(part.isupper() for part in parts)
    end = len(parts)
    while end > 1 and _are_initials(parts[end - 1], max_length=1 if in_capitals else 3):
        end -= 1
    if end < len(parts) and not _are_initials(parts[0], max_length=1):
        return parts[:end], parts[end:]
    start = next((at for at, part in enumerate(parts[:-1]) if _is_particle(part, is_first=at == 0)), len(parts) - 1)
    return parts[start:], parts[:start]


def _is_particle(word: str, *, is_first: bool) -> bool:
    """A capitalized particle is a given name at the start (Van Morrison, Al Gore), and some are anywhere (Bin)."""
    may_be_given_name = is_first or word.lower() in word_list("also-given-names")
    return (word if may_be_given_name else word.lower()) in word_list("particles")


def _are_initials(word: str, max_length: int) -> bool:
    runs = re.split(r"[.-]+", word)
    return word.isupper() and all(len(run) <= max_length for run in runs) and not _GENERATION.fullmatch(word)


def _join_parts(*parts: str) -> str:
    """Join the parts with spaces, except after an elided particle, as in d'Alembert."""
    return re.sub(r"(?<=\b[dl]['’]) ", "", " ".join(parts))
