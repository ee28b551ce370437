"""Locates search terms in a text, and cuts a long text down to the part around them.

Terms are folded words, and one that ends in `*` is a prefix.
"""

import re
import unicodedata
from collections.abc import Collection, Iterator
from itertools import groupby

from kg.model.values.text import words

CONTEXT_CHARACTERS = 60
_ASCII_WORD = re.compile("[a-z0-9]+")


def excerpt(text: str, terms: Collection[str] = (), length: int = 180) -> str:
    """The part of a long text that contains the first match, or else its beginning."""
    if len(text) <= length:
        return text
    first, _ = next(match_offsets(text, terms), (0, 0))
    start = context_start(text, first)
    end = start + length
    if end >= len(text):
        return f"…{text[start:]}"
    return f"{'…' * (start > 0)}{text[start : max(text.rfind(' ', start, end), end - 30)]}…"


def context_start(text: str, offset: int) -> int:
    """Where an excerpt should start in order to show a few whole words before the offset."""
    if offset <= CONTEXT_CHARACTERS:
        return 0
    return text.find(" ", offset - CONTEXT_CHARACTERS, offset) + 1 or offset


def match_offsets(text: str, terms: Collection[str]) -> Iterator[tuple[int, int]]:
    """The start and end of each word in the text that matches a term."""
    if not terms:
        return
    prefixes = tuple(term[:-1] for term in terms if term.endswith("*"))
    if text.isascii():
        found = _ASCII_WORD.finditer(text.lower())
        yield from (word.span() for word in found if word[0] in terms or word[0].startswith(prefixes))
        return
    for start, end in _token_offsets(text):
        if any(word in terms or word.startswith(prefixes) for word in words(text[start:end])):
            yield start, end


def _token_offsets(text: str) -> Iterator[tuple[int, int]]:
    start = 0
    for is_word, run in groupby(text, lambda character: unicodedata.category(character)[0] in "LMN"):
        end = start + len(list(run))
        if is_word and len(words(text[start:end])) > 1:
            # A script without spaces, in which each character is a word.
            yield from ((at, at + 1) for at in range(start, end))
        elif is_word:
            yield start, end
        start = end
