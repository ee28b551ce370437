"""Compares two titles, which may differ by a typo, by a subtitle, or by a word that marks another publication."""

import html
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from msgspec import Struct

from kg.identity.matching.wordlists import matching_words
from kg.identity.string_similarity import content_words, differ_by_typo
from kg.model.values.numerals import parse_roman
from kg.model.values.text import term_key

TitleSimilarity = Literal["same", "slips", "subtitle", "subtitles", "extended", "close", "loose", "numbered", "other"]
SIMILARITY_REASONS: dict[TitleSimilarity, str] = {
    "same": "the same title",
    "slips": "the same title, spelled differently",
    "subtitle": "the same title, with and without a subtitle",
    "subtitles": "the same title, with different subtitles",
    "extended": "one title has a few more words",
    "close": "nearly the same title",
    "loose": "titles with many words in common",
    "numbered": "the titles have different numbers",
    "other": "the titles differ",
}
"""The text that explains each result when it is used as a matching feature."""

# An index may append the language, a count of references, or the citation of a correction.
_INDEX_NOTE = re.compile(r"(?<=\S)(?:\.\s*\[.*|\s*\[[^\[\]]*\][\s.]*$)")
# Indexes give an erratum the article's title, followed by the article's citation.
_ERRATUM_CITATION = re.compile(r"\s*\((?:vol\.? \d+, pg? .*|[^()]+\(\d{4}\) \d+.*)\)\W*$")
# An export that cuts titles at a fixed length may stop within that citation.
_TRUNCATED_CITATION = re.compile(r"(?<=\S)\s+\((?:[^()]|\([^()]*\))*(?:\([^()]*)?$")
_MAX_LENGTH = 600
_MARKUP = re.compile(r"</?(?:i|b|em|sub|sup|inf|scp|span)\b[^>]*>", re.IGNORECASE)
_SUBTITLE = re.compile(r"[:;?(=]|\s[-–—/]+\s|--|—|\.\s")
_NOTICES = r"errat(?:um|a)|corrigend(?:um|a)|retraction|addendum|(?:authors?'? |in )?reply"
_NOTICE = re.compile(
    rf"^\W*(?:(?:{_NOTICES}|comments? on|discussion of|supplement(?:ary \w+)? (?:to|for))\b(?: to\b| for\b)?"
    r"|(?:author |publisher )?correction(?: to\b| for(?=:)|(?=\s*[:.]|$))"
    r"|(?:response to|review of)(?= ['\"“‘])|(?:re|data from|data for)(?=:))"
    rf"|[(\[:.-]\s*(?:{_NOTICES}|correction|response|comment|discussion)\W*$",
    re.IGNORECASE,
)
_COUNTS = "one two three four five six seven eight nine ten eleven twelve"
_ORDINALS = """first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth
    fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"""
_NUMBER_WORDS = {word: str(n) for words in (_COUNTS, _ORDINALS) for n, word in enumerate(words.split(), 1)}
_PART = re.compile(
    r"\b(?:part|pt|vol|volume|book|tome|tomo|teil|band|parte|partie|no|section|series|appendix|chapter|phase)"
    r"\b\.?\s*(\d+|[ivx]+|[a-h]|one|two|three|four|five|six)\b",
    re.IGNORECASE,
)
_NUMERAL = re.compile(r"\d+|\b[IVX]+\b")


class ParsedTitle(Struct, frozen=True, array_like=True, gc=False):
    words: tuple[str, ...]
    letters: str
    """The title with its stop words but without spaces, so that `e-mail` equals `email`."""
    main: int
    """The number of `words` before the subtitle."""
    numbers: tuple[str, ...]
    part: tuple[str, ...]
    """The numbers that follow a word such as "volume"."""
    notice: bool
    """Whether it corrects, answers or accompanies the publication that it names."""
    bracketed: bool
    """Whether it is in square brackets, which is how an index marks a title that it has translated."""

    @property
    def key(self) -> str:
        return "".join(self.words)

    @property
    def is_stock(self) -> bool:
        """Whether it is a title such as "Editorial", which names a kind of publication and not a particular one."""
        return matching_words("stock-title-words").issuperset(self.words)


def parse_title(text: str) -> ParsedTitle:
    text = _MARKUP.sub("", html.unescape(text)) if "&" in text or "<" in text else text
    text = text[:_MAX_LENGTH]
    parts = {_number(found) for found in _PART.findall(_without_citation(text.partition(".[")[0]))}
    while "[" in text and (remark := _INDEX_NOTE.search(text)) and not _NOTICE.fullmatch(remark[0].strip(" .")):
        text = text[: remark.start()]
    without_notice = _NOTICE.sub("", _without_citation(text))
    notice = without_notice != text
    text = (_TRUNCATED_CITATION.sub("", without_notice) if notice else text).strip(" :.") or text
    words = tuple(map(to_digits, content_words(text))) if text else ()
    main = _SUBTITLE.split(text, maxsplit=1)[0]
    numbers = {_number(found) for found in (*_NUMERAL.findall(text), *filter(str.isdigit, words))} | parts
    return ParsedTitle(
        words,
        term_key(text),
        len(words) if main == text else len(content_words(main)) if main.strip() else 0,
        tuple(sorted(numbers)),
        tuple(sorted(parts)),
        notice,
        text.startswith("[") and text.endswith("]"),
    )


def _without_citation(text: str) -> str:
    return _ERRATUM_CITATION.sub("", text) if "(" in text else text


def title_similarity(one: ParsedTitle, other: ParsedTitle) -> TitleSimilarity:
    from rapidfuzz.distance import Indel

    if _each_has_own(one.numbers, other.numbers) or _each_has_own(one.part, other.part):
        return "numbered"
    if one.key == other.key or one.letters == other.letters:
        return "same"
    short, long = sorted((one, other), key=lambda title: len(title.key))
    only_short, only_long = _unmatched_words(short.words, long.words)
    if not only_short and not only_long:
        return "slips"
    has_single_letter = [
        any(len(word) == 1 and word.isalpha() and word.isascii() for word in own) for own in (only_short, only_long)
    ]
    if (
        all(has_single_letter)
        or one.part != other.part
        or (not only_short and all(word.isdigit() for word in only_long))
    ):
        return "numbered"
    if not only_short:
        halves = (long.words[: long.main], long.words[long.main :])
        if any(_unmatched_words(short.words, half) == ([], []) for half in halves):
            return "subtitle"
        changes_meaning = any(has_single_letter) or not matching_words("negations").isdisjoint(only_long)
        if len(short.words) > 2 and len(only_long) <= len(short.words) and not changes_meaning:
            return "extended"
    shared = len(short.words) - len(only_short)
    if one.main and one.words[: one.main] == other.words[: other.main]:
        return "subtitles"
    if Indel.normalized_similarity(one.key, other.key) > 0.88:
        return "close"
    return "loose" if shared > 1 and shared >= 0.6 * len(short.words) else "other"


def is_misspelling(one: ParsedTitle, other: ParsedTitle) -> bool:
    """Whether two titles could be one, badly mistyped. This is too weak to match them without other evidence."""
    from rapidfuzz.distance import Indel

    is_comparable = len(one.words) == len(other.words) and one.numbers == other.numbers
    return is_comparable and Indel.normalized_similarity(one.key, other.key) > 0.8


@lru_cache(maxsize=1 << 14)
def to_digits(word: str) -> str:
    """Turn `iv`, `fourth` and `4th` into `4`. Any other word is returned unchanged."""
    if word[0].isdigit() and word[-2:] in ("st", "nd", "rd", "th"):
        return word[:-2]
    return _roman_as_digits(word) or _NUMBER_WORDS.get(word, word)


def _number(text: str) -> str:
    lower = text.lower()
    return _roman_as_digits(lower) or _NUMBER_WORDS.get(lower) or lower.lstrip("0")


def _roman_as_digits(word: str) -> str:
    """Only numerals made of I, V and X are read, because "mix", "Li" and "CD" are rarely numbers in a title."""
    return "" if word.strip("ivx") else str(parse_roman(word) or "")


def _each_has_own(one: Sequence[str], other: Sequence[str]) -> bool:
    return bool(set(one) - set(other)) and bool(set(other) - set(one))


def _unmatched_words(one: Sequence[str], other: Sequence[str]) -> tuple[list[str], list[str]]:
    """Return the words of each title that the other lacks, allowing for typos and for words written together."""
    left, right = [], list(other)
    for word in one:
        if word in right:
            right.remove(word)
        else:
            left.append(word)
    if "".join(left) == "".join(right):
        return [], []
    for word in list(left):
        if twin := next((each for each in right if word.isalpha() and differ_by_typo(word, each)), None):
            left.remove(word)
            right.remove(twin)
    return ([], []) if "".join(left) == "".join(right) else (left, right)
