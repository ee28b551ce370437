"""The local context of a possible name: its capitalization, the words beside it, and the kind of word that it is."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import takewhile

from msgspec import Struct

from kg.linking.candidates.spotter import Spot
from kg.linking.candidates.surface_forms import SurfaceForm
from kg.linking.text import wordlists
from kg.linking.text.lemmatize import ENGLISH
from kg.linking.text.tokenize import Tokens

_CITATION = re.compile(r",? \(?(?:1[89]|20)\d\d[a-z]?[);]| et al\b| (?:and|&) [A-Z]\w+,? \(?(?:19|20)\d\d[a-z]?\)")
_INSIDE_NAME = re.compile(r"\.?\s*[-‐‑–'’&/]?\s*")


class ContextFeatures(Struct, frozen=True, gc=False):
    has_distinctive_capital: bool
    """It is capitalized where an ordinary word would not be."""
    is_lower: bool
    is_dotted: bool
    is_common_word: bool
    """All its words are in the dictionary in lower case."""
    is_common_modifier: bool
    """It is a common word that modifies the next, as in "Reading achievement"."""
    is_whole_passage: bool
    is_quoted: bool
    is_cited: bool
    after_locative: bool
    after_article: bool
    after_name: bool
    """It seems to be the end of a longer name."""
    after_direction: bool
    is_language: bool
    """It ends like "French" or "Chinese" and no noun follows, so it probably names a language."""
    is_personal: bool
    """It is used as a person's name is."""
    before_name: bool
    before_capital: bool
    """A capitalized common word follows, as in "Boston Police"."""
    is_possessive: bool
    is_possessive_before_title: bool
    """It is a possessive before a capitalized word, as in "Verdi's Otello"."""
    starts_organization: bool
    """It begins the name of an organization, as in "American Heart Association"."""
    is_eponym: bool
    """It is part of the name of a street, a treaty or the like."""
    is_compound_modifier: bool
    """It begins a fixed compound, as in "Brazil nut"."""
    place_class: str
    """The class of place that a word beside it names, as in "Hudson River" and "Lake Victoria"."""


def context_features(
    spot: Spot, words: Tokens, place_classes: Mapping[str, str], ends_of_places: Collection[int]
) -> ContextFeatures:
    """Compute the features of one spot. `place_classes` maps words such as "river" to classes of place."""
    first, end, language = spot.first, spot.end, words.language
    start, stop = words.char_span(first, end)
    before = words.key(first - 1) if words.follows(first) else ""
    after = words.key(end) if words.follows(end) else ""
    case_is_informative = not words.is_title_case and language.code != "de"
    place_class = _adjacent_place_class(words, spot, place_classes)
    next_capital = bool(after) and words.is_capitalized(end) and not place_class
    next_is_common = next_capital and language.is_common_word(words.written[end])
    after_name = not place_class and first not in ends_of_places and _continues_name(words, first)
    return ContextFeatures(
        has_distinctive_capital=case_is_informative
        and words.is_capitalized(first)
        and (end - first > 1 or not words.starts_sentence(first)),
        is_lower=words.text[start:stop].islower(),
        is_dotted="." in words.text[start:stop],
        is_common_word=all(map(language.is_common_word, words.written[first:end])),
        is_common_modifier=words.keys[first] in wordlists.EVERYDAY_NAMES
        and words.starts_sentence(first)
        and end - first == 1
        and bool(after)
        and after not in language.function_words
        and not after.endswith(("s", "ed")),
        is_whole_passage=end - first == words.length,
        is_quoted=words.follows_quote(first) and words.gaps[end].lstrip(",. ")[:1] in "\"”’'»“",
        is_cited=bool(_CITATION.match(words.text, stop)),
        after_locative=before in wordlists.LOCATIVES,
        after_article=before == "the",
        after_name=after_name,
        after_direction=before in wordlists.DIRECTIONS and words.is_capitalized(first - 1) and case_is_informative,
        is_language=words.keys[end - 1].endswith(("sh", "ch", "ese"))
        and (not after or after in language.function_words or after.startswith("language")),
        is_personal=_follows_honorific(words, first)
        or after in wordlists.AFTER_PERSONS
        or (after_name and _is_given_name(words, first - 1)),
        before_name=next_capital and _is_surname(words, end),
        before_capital=next_is_common and case_is_informative,
        is_eponym=after in wordlists.EPONYM_NOUNS
        or (after in wordlists.FACILITY_NOUNS and words.is_capitalized(end))
        or _is_other_name(words, spot),
        is_possessive=words.key(end) == "s",
        is_possessive_before_title=words.key(end) == "s" and words.is_capitalized(end + 1),
        starts_organization=next_capital and _continues_as_organization(words, end),
        is_compound_modifier=language.code == ENGLISH
        and end < words.length
        and words.stems[end] in wordlists.COMPOUND_HEADS
        and words.is_one_phrase(end - 1, end + 1),
        place_class=place_class,
    )


def spelling_matches(surface_form: SurfaceForm, spot: Spot, words: Tokens) -> bool:
    """Check what folding hides: the case in "US" and "us", the stop in "Miss.", and a comma between two names."""
    start, stop = words.char_span(spot.first, spot.end)
    written, name = words.text[start:stop], surface_form.written
    if name.isupper() and len(name) < 8 and not written.isupper():
        return words.role == "keyword" and spot.end - spot.first == words.length and len(name) > 2
    if written.isupper() and len(written) < 5 and not name.isupper() and not words.text.isupper():
        return False
    if name.endswith(".") and name.count(".") == 1 and " " not in name and words.text[stop : stop + 1] != ".":
        return False
    gaps = (words.gaps[at] for at in range(spot.first + 1, spot.end))
    return all(_INSIDE_NAME.fullmatch(gap) or gap.strip() in name for gap in gaps)


def is_in_compound(occurrences: Sequence[tuple[Spot, ContextFeatures]], passages: Sequence[Tokens]) -> bool:
    """Whether a name recurs, but only before one and the same common word, as in "Paris green"."""
    heads, is_lower = set(), False
    for spot, context in occurrences:
        words = passages[spot.passage]
        if context.place_class or not words.follows(spot.end) or words.keys[spot.end] in words.language.function_words:
            return False
        heads.add(words.stems[spot.end])
        is_lower |= words.written[spot.end].islower()
    return len(occurrences) > 1 and len(heads) == 1 and is_lower


def _adjacent_place_class(words: Tokens, spot: Spot, place_classes: Mapping[str, str]) -> str:
    if words.follows(spot.end) and (place_class := place_classes.get(words.keys[spot.end], "")):
        # "Kenya forest policy" names no forest.
        is_plain = place_class in ("river", "ocean", "province", "county", "region")
        if is_plain or (words.is_capitalized(spot.end) and not words.is_title_case):
            return place_class
    if words.follows(spot.first) and (place_class := place_classes.get(words.keys[spot.first - 1], "")) in (
        "river",
        "lake",
        "mountain",
    ):
        return place_class
    return ""


def _continues_name(words: Tokens, at: int) -> bool:
    if at and words.gaps[at] == "-" and words.keys[at - 1] in wordlists.NAME_PREFIXES:
        return True
    if at and len(words.written[at - 1]) == 1 and words.is_capitalized(at - 1) and words.gaps[at] == ". ":
        return True
    if not (words.follows(at) and words.is_capitalized(at - 1)):
        return False
    word = words.written[at - 1]
    if words.keys[at - 1] in wordlists.DIRECTIONS or words.keys[at - 1] in words.language.function_words:
        return False
    if words.is_title_case or words.starts_sentence(at - 1) or words.language.code == "de":
        return not word.isupper() and not words.language.is_common_word(word) and words.language.code != "de"
    return not word.isupper()


def _is_surname(words: Tokens, at: int) -> bool:
    """Whether the token looks like a surname, or like the initial before one."""
    word = words.written[at]
    if word.isupper():
        return len(word) == 1 and words.gaps[at + 1].startswith(".")
    if words.language.code == "de":
        return False
    is_last = not (words.follows(at + 1) and words.is_capitalized(at + 1))
    return not words.language.is_common_word(word) or (
        is_last and not words.is_title_case and words.language.is_proper_name(word)
    )


def _is_other_name(words: Tokens, spot: Spot) -> bool:
    """Whether the spot only seems to name a place, as in "New England", "Gulf of Mexico", "500 B.C." and "US$ 5"."""
    first = spot.first
    if words.key(first - 1) == "of" and words.key(first - 2) in wordlists.WATERS:
        return True
    is_new = words.follows(first) and words.written[first - 1] in wordlists.NEW
    is_new |= words.keys[first].startswith("american") and words.key(first - 1) in wordlists.BEFORE_AMERICA
    is_era = words.keys[first] == "bc" and words.key(first - 1).isdecimal()
    return is_new or is_era or words.gaps[spot.end].lstrip().startswith("$")


def _continues_as_organization(words: Tokens, end: int) -> bool:
    rest = takewhile(lambda at: words.follows(at) and words.is_capitalized(at), range(end, end + 4))
    return any(words.keys[at] in wordlists.ORGANIZATION_NOUNS for at in rest)


def _follows_honorific(words: Tokens, at: int) -> bool:
    return words.key(at - 1) in wordlists.HONORIFICS and words.is_capitalized(at - 1) and words.gaps[at] in (" ", ". ")


def _is_given_name(words: Tokens, at: int) -> bool:
    word = words.written[at]
    return len(word) == 1 or words.language.is_proper_name(word) or not words.language.is_common_word(word)
