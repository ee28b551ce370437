"""Normalizes and compares personal names, and estimates how common each one is."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import permutations
from typing import Literal, NamedTuple

from kg.identity.string_similarity import differ_by_typo, phonetic_key, romanize
from kg.model.names.persons import split_name
from kg.model.names.placeholders import is_placeholder
from kg.model.names.wordlists import word_list
from kg.model.values.text import fold
from kg.package_yaml import read_yaml

Agreement = Literal["same", "fuller", "variant"]

_FULLER_FORM = re.compile(r"\(([^\d()]+)\)")
_LOST_LETTER = re.compile(r"(?<=[^\W\d])[?\ufffd]+")
_LIFE_DATES = re.compile(r"(?:\b(?P<died>d\.|died) ?)?(?<!\d)(?P<first>\d{4})\??(?:\s*[-–]\s*(?P<second>\d{4})?)?")
_YEAR = re.compile(r"\d{4}")
_INEXACT_DATES = re.compile(r"\b(?:fl|active|ca|approximately)\b")
_INITIAL_FREQUENCY = 0.05
_MIN_POPULATION = 3000
"""A few records say little about how common a name is, so frequencies assume at least this many names."""


class ParsedName(NamedTuple):
    """Only the last word counts as the family name, because records disagree on where a long one begins."""

    last: str
    given: tuple[str, ...]
    """The given names, followed by any earlier words of the family name."""
    compound: tuple[str, ...] = ()
    """The earlier words of the family name, if the record shows that they belong to it."""

    def to_text(self) -> str:
        """A form that is quicker to decode and to look up. The words hold no white space."""
        return "\t".join([self.last, " ".join(self.given), " ".join(self.compound)])

    @staticmethod
    def from_text(text: str) -> "ParsedName":
        last, given, compound = text.split("\t")
        return ParsedName(last, tuple(given.split()), tuple(compound.split()))

    @property
    def forms(self) -> list["ParsedName"]:
        """The forms under which the name may be listed: García Márquez also appears as García."""
        if not self.compound:
            return [self]
        given = self.given[: -len(self.compound)]
        return [self, ParsedName(self.compound[0], given, (self.last,))] if given else [self]

    @property
    def block(self) -> str:
        first = self.given[0][0] if self.given else ""
        return f"{phonetic_key(self.last)} {'i' if first in ('j', 'y') and len(self.last) > 5 else first}"

    @property
    def short(self) -> str:
        return f"{self.last} {self.given[0][0]}" if self.given else self.last

    @property
    def first(self) -> str:
        return self.given[0] if self.given else ""

    @property
    def fullness(self) -> tuple[int, int]:
        return len(self.first), sum(map(len, self.given))


@lru_cache(maxsize=1 << 16)
def parse_name(text: str) -> ParsedName | None:
    """Normalize a name. Return None for a placeholder such as "Anonymous"."""
    text = _LOST_LETTER.sub("", text)
    fuller = _FULLER_FORM.search(text)
    parts = split_name(_FULLER_FORM.sub("", text).strip() or text)
    family = romanize(fold(parts.family)).split()
    if (
        not any(map(str.isalpha, text))
        or not family
        or is_placeholder(f"{parts.given} {parts.family}".strip(), "person")
        or family[-1] == "al"
    ):
        return None
    given = _normalize_given_names(parts.given, in_capitals=parts.family.isupper())
    if (
        fuller
        and given
        and (spelled := _normalize_given_names(fuller[1], in_capitals=False))
        and spelled[0][0] == given[0][0]
    ):
        given = spelled
    if not family[-1].isascii():
        return ParsedName("".join([*family, *given]), ())
    compound = tuple(word for word in family[:-1] if word not in _particles())
    return ParsedName(family[-1], (*given, *compound), compound)


@cache
def _particles() -> frozenset[str]:
    """The words of a name that are ignored when it is compared."""
    return word_list("particles", "surname-connectors") - word_list("also-given-names")


def _normalize_given_names(text: str, *, in_capitals: bool) -> list[str]:
    """Normalize given names: `JP` and `J.-P.` become j, p, and `Jean-Pierre` becomes jeanpierre, p."""
    found: list[str] = []
    for word in re.split(r"[\s.,]+", text):
        pieces = ["".join(romanize(fold(piece)).split()) for piece in re.split("[-‐]", word)]
        pieces = [piece for piece in pieces if piece.isalpha()]
        if not pieces or (found and word in _particles()) or word in ("Sir", "Dr", "Prof"):
            continue
        if word.isupper() and len(pieces) == 1 and len(word) <= (2 if in_capitals else 4) and word.isascii():
            found += pieces[0]
        elif len(pieces[0]) == 1:
            found += [piece[0] for piece in pieces]
        else:
            found += ["".join(pieces), *(piece[0] for piece in pieces[1:])]
    return found


def life_years(text: str) -> tuple[int, int]:
    """Return the years of birth and death in a heading, with 0 for a missing one."""
    found = _YEAR.search(text) and not _INEXACT_DATES.search(text) and _LIFE_DATES.search(text)
    if not found:
        return 0, 0
    if found["died"] or text[: found.start()].endswith("-"):
        return 0, int(found["first"])
    return int(found["first"]), int(found["second"] or 0)


@lru_cache(maxsize=1 << 12)
def agreement(one: ParsedName, other: ParsedName) -> Agreement | None:
    """Return how closely two names agree, or None if they cannot belong to one person."""
    if phonetic_key(one.last) != phonetic_key(other.last):
        return None
    exact = one.last == other.last and _has_compound(one, other) and _has_compound(other, one)
    if one.given == other.given or (len(one.first) > 1 and "".join(one.given) == "".join(other.given)):
        return "same" if exact else "variant"
    if not one.given or not other.given:
        return None
    fewer, more = sorted((one.given[1:], other.given[1:]), key=len)
    if not _is_subsequence(fewer, more):
        return None
    if _same_or_initial(one.first, other.first):
        return "fuller" if exact else "variant"
    return "variant" if _are_variants(one.first, other.first) else None


def _has_compound(name: ParsedName, other: ParsedName) -> bool:
    return all(word in name.given or word in name.compound or word[0] in name.given[1:] for word in other.compound)


def _is_subsequence(fewer: Sequence[str], more: Sequence[str]) -> bool:
    rest = iter(more)
    return all(any(_same_or_initial(word, each) or _are_variants(word, each) for each in rest) for word in fewer)


def _same_or_initial(one: str, other: str) -> bool:
    return one == other or (one[0] == other[0] and 1 in (len(one), len(other)))


def _are_variants(one: str, other: str) -> bool:
    """True for Chris and Christopher, or Fedor and Fyodor. False for Daniel and Daniela, or Wei and Weiming."""
    short, long = sorted((one, other), key=len)
    if (one, other) in _name_lists().forms or phonetic_key(one) == phonetic_key(other):
        return True
    if _is_pinyin(short) and _is_pinyin(long):
        return False
    if long.startswith(short):
        return len(short) > 2 and len(long) - len(short) > 2
    return one[-1] == other[-1] and differ_by_typo(
        phonetic_key(one).replace("io", "e"), phonetic_key(other).replace("io", "e")
    )


def _is_pinyin(word: str) -> bool:
    return bool(re.fullmatch(r"(?:(?:[zcs]h|[b-df-hj-np-tw-z])[aeiou]{1,3}(?:ng?)?){1,2}", word))


class NameFrequencies:
    """Estimates how many people in a million have a name, from the catalogue and from a list of common names."""

    def __init__(self, names: Iterable[ParsedName]) -> None:
        # Each family name and initial counts once, so that one author's many spellings do not make a name common.
        people = {(name.last, name.first) for name in names}
        spelled_out = {(last, first[0]) for last, first in people if len(first) > 1}
        people -= spelled_out
        self._families = Counter(last for last, _ in people)
        self._given = Counter(first for _, first in people if len(first) > 1)
        self._population = max(len(people), _MIN_POPULATION)
        self._named_in_full = max(self._given.total(), _MIN_POPULATION)

    def of(self, last: str, first: str) -> float:
        """Return the base-10 logarithm, rounded to a half so that a few more records seldom change it."""
        listed = _name_lists()
        family = max((self._families[last] - 0.9) / self._population, listed.surnames.get(last, 1e-5))
        if len(first) > 1:
            given = max((self._given[first] - 0.5) / self._named_in_full, listed.given.get(first, 1e-4))
        else:
            given = _INITIAL_FREQUENCY if first else 1
        return round(2 * math.log10(family * given * 1e6)) / 2


class _NameLists(NamedTuple):
    surnames: dict[str, float]
    given: dict[str, float]
    forms: frozenset[tuple[str, str]]


@cache
def _name_lists() -> _NameLists:
    lists = read_yaml(__file__, "names.yaml")
    surnames, given = (
        {name: float(share) for share, names in lists[section].items() for name in names.split()}
        for section in ("surnames", "given names")
    )
    return _NameLists(
        surnames, given, frozenset(pair for line in lists["forms"] for pair in permutations(line.split(), 2))
    )
