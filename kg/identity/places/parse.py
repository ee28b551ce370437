"""Lists the ways in which a place reference, such as "New York, NY 10027, USA", can be looked up in a gazetteer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from kg.model.names.places import place_class, split_place
from kg.model.values.text import fold, fold_and_words
from kg.store.index_keys import bounded

_ABBREVIATIONS = {"saint": "st", "sankt": "st", "sainte": "ste", "fort": "ft", "mount": "mt", "the": "", "and": ""}
_NOT_ONE_PLACE = re.compile(r";|\) +\w")
_POSTCODE = re.compile(r"\b[\w-]*\d[\w-]*")
_MAX_QUALIFIER_WORDS = 3


@dataclass(frozen=True, slots=True)
class ParsedPlace:
    name: str
    qualifiers: tuple[str, ...] = ()
    """The keys of the places that are said to contain it."""
    class_: str = ""
    run_on: bool = False
    """No punctuation separates the qualifier from the name, so it may be part of the name: "Englewood Cliffs"."""


def name_key(name: str) -> str:
    """Return the key under which a place name is looked up. "St. Louis" and "Saint Louis" have the same key."""
    folded, _ = fold_and_words(name)
    words = folded.split()
    if len(words) == 1 and folded not in _ABBREVIATIONS:
        return bounded(folded)
    return bounded(" ".join(filter(None, map(_ABBREVIATIONS.get, words, words))) or folded)


def spelled_alike(one: str, other: str) -> bool:
    """Compare two names that have the same key. Case matters in short ones: "Pa." is not "PA", but "U.S." is "US"."""
    letters, others = re.sub(r"\W", "", one), re.sub(r"\W", "", other)
    return letters == others or len(letters) > 3 or not (others.isupper() or len(others) < 3)


def parse_place(text: str) -> Iterator[ParsedPlace]:
    """Yield each way to parse the text as a name with qualifiers, from the longest name to the shortest."""
    yield ParsedPlace(text)
    parts = split_place(_POSTCODE.sub("", text))
    if not parts or _NOT_ONE_PLACE.search(text):
        return
    name, *rest = parts
    yield _parsed_place(name, rest)
    words = [] if rest else name.split()
    for cut in range(len(words) - 1, max(len(words) - 1 - _MAX_QUALIFIER_WORDS, 0), -1):
        # "Kansas City" is not the city of Kansas, and "Paris Region" is the area around Paris.
        if fold(last := " ".join(words[cut:])) not in ("city", "region"):
            yield _parsed_place(" ".join(words[:cut]), [last], run_on=True)


def _parsed_place(name: str, qualifiers: list[str], run_on: bool = False) -> ParsedPlace:
    keys = [name_key(each) for each in qualifiers]
    class_ = next(filter(None, map(place_class, keys)), "")
    return ParsedPlace(name, tuple(key for key in keys if not place_class(key)), class_, run_on)
