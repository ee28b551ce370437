"""Parses and compares the names of organizations, journals and conferences."""

import html
import re
from collections.abc import Sequence
from functools import lru_cache

from msgspec import Struct

from kg.identity.matching.wordlists import matching_words
from kg.identity.string_similarity import abbreviates, abbreviates_word, content_words, differ_by_typo, initials
from kg.model.names.wordlists import word_list

_ACRONYM = re.compile(r"\s*\(([A-Z][A-Za-z&-]{0,9}[A-Z])\)|^([A-Z]{3,10}) [-–] (?=.* .* )")
_QUALIFIER = re.compile(r"\s*\([^()]*\)\W*$")
_ADDITION = re.compile(r"\s*(?:\([^()]*\)\W*$|(?:\[|: | [-–—=] ).*)")
_LEGAL_FORMS, _MEETING_WORDS = matching_words("legal-forms"), matching_words("meeting-words")
GENERIC_WORDS = matching_words("meeting-words", "institution-words")
_SUBUNIT_WORDS = matching_words("subunit-words")
_BRITISH_TO_AMERICAN = (
    ("isation", "ization"),
    ("our", "or"),
    ("ae", "e"),
    ("oe", "e"),
    ("tre", "ter"),
    ("mme", "m"),
    ("nce", "nse"),
)


class OrganizationName(Struct, frozen=True, array_like=True, gc=False):
    words: tuple[str, ...]
    core: tuple[str, ...]
    """The words before any colon or bracket."""
    acronym: str
    """An acronym that is given in brackets, or that is the whole name."""
    numbers: frozenset[str]
    qualified: bool
    """It ends in a qualifier in brackets, which cataloguers add to distinguish namesakes."""


@lru_cache(maxsize=1 << 16)
def parse_organization_name(text: str) -> OrganizationName:
    text = html.unescape(text)
    given = _ACRONYM.search(text)
    rest = (_ACRONYM.sub(" ", text) if given else text).strip() or text
    words = name_words(rest)
    acronym = (given[1] or given[2]) if given else text if len(words) == 1 and text.isupper() else ""
    numbers = frozenset(number.lstrip("0") for number in re.findall(r"\d+", text))
    return OrganizationName(
        words,
        name_words(_ADDITION.sub("", rest) or rest),
        "".join(name_words(acronym)) if acronym else "",
        numbers,
        bool(_QUALIFIER.search(rest)),
    )


def name_words(text: str) -> tuple[str, ...]:
    """The content words of a name. A final "A" is kept, because it names a section: Physical Review A."""
    *words, last = content_words(text) or ("",)
    words = [word for word in words if word not in ("e", "y", "d", "l")] + [last] * bool(last)
    words += ["a"] if text.endswith((" A", " A.")) and last != "a" else []
    return tuple(words[:-1] if len(words) > 1 and words[-1] in _LEGAL_FORMS else words)


@lru_cache(maxsize=1 << 16)
def may_be_same_venue(one: str, other: str) -> bool:
    """Whether two names may mean the same journal or conference, given that the same article seems to be in both."""
    first, second = parse_organization_name(one), parse_organization_name(other)
    if compare_names(first, second):
        return True
    short, long = sorted(
        ([word for word in each.core if word not in _MEETING_WORDS and word.isalpha()] for each in (first, second)),
        key=lambda words: (len(words), words),
    )
    rest = iter(long)
    within = all(any(abbreviates_word(word, each) or abbreviates_word(each, word) for each in rest) for word in short)
    return bool(short) and within and len(long) - len(short) <= (len(short) > 1)


def is_generic_name(name: OrganizationName) -> bool:
    """Whether many institutions use the name. Every university has a Department of Physics."""
    return GENERIC_WORDS.issuperset(name.words) or (name.words[0] in _SUBUNIT_WORDS and len(name.words) < 4)


def publisher_words(name: OrganizationName) -> tuple[str, ...]:
    """The words that distinguish a publisher: "Penguin" in "Penguin Books Ltd".

    There are none if they may name an institution, because a university or the BBC is not its own press.
    """
    words = tuple(word for word in name.words if word not in word_list("publisher-words"))
    return words if GENERIC_WORDS.isdisjoint(words) and name.words != (name.acronym,) else ()


def is_same_publisher(one: OrganizationName, other: OrganizationName) -> bool:
    """Whether one name only adds words such as "Books" or "Verlag". Orion Books and Orion Press may be two firms."""
    words = publisher_words(one)
    first, second = ({word[:3] for word in name.words if word not in words} for name in (one, other))
    return bool(words) and words == publisher_words(other) and (first <= second or second <= first)


def numbers_differ(one: OrganizationName, other: OrganizationName) -> bool:
    return bool(one.numbers - other.numbers and other.numbers - one.numbers)


def compare_names(one: OrganizationName, other: OrganizationName) -> str | None:
    """The feature that says how the names are similar, or None if they are not."""
    if "".join(one.words) == "".join(other.words):
        if one.acronym and other.acronym and one.acronym != other.acronym:
            return "the same name, with different acronyms"
        return "the same name"
    if numbers_differ(one, other):
        return None
    for short, long in ((one, other), (other, one)):
        if short.words == (long.acronym,):
            return "one gives the other as its acronym"
        if short.words == (short.acronym,) and len(short.acronym) > 2 and short.acronym == initials(long.core):
            return "one could be the other's acronym"
    if len(one.words) == len(other.words) > 1 and (likeness := _compare_word_by_word(one.words, other.words)):
        return likeness
    if sorted(one.words) == sorted(other.words):
        return "a long name, in another order" if len(one.words) > 4 else "the same words in another order"
    bare = one.core == one.words or other.core == other.words
    if bare and (one.core == other.core or (len(one.core) > 1 and abbreviates(one.core, other.core))):
        if (one.qualified or other.qualified) and len(one.core) > 2 and one.numbers == other.numbers:
            return "the same name, with and without a qualifier"
        return "the same name, with and without an addition"
    return None


def _compare_word_by_word(one: Sequence[str], other: Sequence[str]) -> str | None:
    pairs = [sorted(pair, key=len) for pair in zip(one, other, strict=True) if pair[0] != pair[1]]
    if any(short.isdigit() or long.isdigit() for short, long in pairs):
        return None
    if all(_americanize(short) == _americanize(long) for short, long in pairs):
        return "the same name, spelled differently"
    last = min(one[-1], other[-1], key=len)
    is_section = len(last) == 1 and last != "j" and one[-1] != other[-1]
    if abbreviates(one, other) and not is_section:
        # Niger does not abbreviate Nigeria, nor Indian Indiana.
        cut = len(pairs) > 1 or len(pairs[0][1]) - len(pairs[0][0]) > 3
        return "one abbreviates the other" if cut else "nearly the same name"
    return "nearly the same name" if len(pairs) == 1 and differ_by_typo(*pairs[0]) else None


def _americanize(word: str) -> str:
    for british, american in _BRITISH_TO_AMERICAN:
        word = word.replace(british, american)
    return word
