"""Detects languages, lemmatizes words and recognizes common words, with simplemma's dictionaries."""

import re
import struct
import sys
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import TypeVar
from zlib import crc32

from kg.linking.text.dictionaries import open_dictionary
from kg.linking.text.wordlists import STOP_WORDS
from kg.model.values.text import fold

ENGLISH = "en"
_CACHE_SIZE = 200_000
_ANY_FUNCTION_WORD = frozenset[str]().union(*STOP_WORDS.values())
_PLURAL_ENDINGS = ("s", "a", "i", "ae", "men", "ice", "eet", "eeth", "eese", "ren")
_BRITISH = re.compile(r"(?<=...)is(?=ation$)|(?<=...)our(?=$|al$|hood$)")


T = TypeVar("T")


class _WordCache(dict[str, T]):
    """A look-up in it takes half as long as in an `lru_cache`, which matters for every word of every text."""

    def __init__(self, function: Callable[[str], T]) -> None:
        self._function = function

    def __missing__(self, word: str) -> T:
        if len(self) >= _CACHE_SIZE:
            self.clear()
        value = self[word] = self._function(word)
        return value


def hash_of(phrase: str) -> int:
    """The sum of the hashes of its words, in 32 bits."""
    return sum(map(crc32, phrase.encode(errors="replace").split(b" "))) & 0xFFFFFFFF


@lru_cache(_CACHE_SIZE)
def key_of(word: str) -> str:
    """The word without case and accents, which is the form in which words are compared."""
    return word.lower() if word.isascii() and word.isalnum() else fold(word)


def primary(tag: str) -> str:
    """The primary subtag of a language tag: `en` for `en-GB`."""
    return tag.partition("-")[0].lower()


def detect_language(keys: Sequence[str], default: str) -> str:
    """Detect a text's language by its function words. Return `default` unless another language has clearly more."""
    distinct = _ANY_FUNCTION_WORD.intersection(keys[:200])
    if len(distinct) < 2 or distinct <= STOP_WORDS.get(default, frozenset()):
        return default
    hits = {language: len(distinct & words) for language, words in STOP_WORDS.items()}
    best = max(hits, key=hits.__getitem__)
    return best if hits[best] >= 2 and hits[best] > hits.get(default, 2) else default


class Language:
    """The dictionary of one language. If simplemma lacks the language, it knows no inflections or common words."""

    def __init__(self, code: str) -> None:
        self.code = code
        self.function_words = STOP_WORDS.get(code, frozenset())
        self._look_up = open_dictionary(code, is_fast=code == ENGLISH).get
        self.lemma = lru_cache(_CACHE_SIZE)(self._lemma)
        self.analyze = _WordCache(self._analyze).__getitem__
        self.is_common_word = lru_cache(_CACHE_SIZE)(self._is_common_word)

    def stem(self, word: str) -> str:
        return self.analyze(word)[1]

    def _analyze(self, word: str) -> tuple[str, str, bytes]:
        """The word's key and stem, and three 32-bit numbers: their hashes, and whether it is in lower case."""
        key = sys.intern(key_of.__wrapped__(word))
        stem = sys.intern(self._stem(word, key))
        key_hash = hash_of(key)
        return key, stem, struct.pack("<III", key_hash, key_hash if stem is key else hash_of(stem), word.islower())

    def _lemma(self, word: str) -> str:
        """The dictionary form, folded."""
        return key_of(self._look_up(word.lower()) or self._look_up(word.capitalize()) or word)

    def _stem(self, word: str, key: str) -> str:
        """The form in which terms are matched. In English it is only the singular, so "read" does not match Reading."""
        if self.code != ENGLISH:
            return self.lemma(word)
        if key.endswith(_PLURAL_ENDINGS) and key not in self.function_words:
            lemma = self.lemma(word.lower())
            key = key[:-1] if key.endswith("ings") or (lemma == key and self._is_unlisted_plural(key)) else lemma
        if "our" not in key and not key.endswith("isation"):
            return key
        return _BRITISH.sub(lambda found: "iz" if found[0] == "is" else "or", key)

    def _is_unlisted_plural(self, key: str) -> bool:
        return len(key) > 4 and key.endswith("s") and not key.endswith(("ss", "us", "is")) and not self._look_up(key)

    def _is_common_word(self, word: str) -> bool:
        """Whether the dictionary has the word in lower case, and not only as a proper name."""
        lower = word.lower()
        return lower in self.function_words or (self._look_up(lower) or "A")[0].islower()

    def is_proper_name(self, word: str) -> bool:
        """Whether the dictionary has the word as a proper name."""
        return (self._look_up(word.capitalize()) or "a")[0].isupper()


@cache
def language(code: str) -> Language:
    return Language(code)
