"""A dictionary of phrases that can be searched for in a text. A phrase is the keys of words, separated by spaces."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, count
from typing import Generic, TypeVar

T = TypeVar("T")

MAX_PHRASE_WORDS = 12
"""Longer phrases are not looked for, because nobody quotes such a title in full."""


class PhraseDictionary(Generic[T]):
    def __init__(self, entries: Iterable[tuple[str, T]]) -> None:
        self._values: dict[str, list[T]] = defaultdict(list)
        for phrase, value in entries:
            self._values[phrase].append(value)
        self._next_words: dict[str, set[str]] = defaultdict(set)
        """The words that can follow each beginning of a phrase."""
        for phrase in self._values:
            while 0 < phrase.count(" ") < MAX_PHRASE_WORDS:
                phrase, _, word = phrase.rpartition(" ")
                self._next_words[phrase].add(word)
        self._first_words = self._values.keys() | self._next_words.keys()

    def get(self, phrase: str) -> Sequence[T]:
        return self._values.get(phrase, ())

    def find(self, keys: Sequence[str], starts: Iterable[int] | None = None) -> Iterator[tuple[int, int, Sequence[T]]]:
        """Yield every match from left to right, or only those that begin at one of the `starts`."""
        values, next_words, is_first_word = self._values.get, self._next_words.get, self._first_words.__contains__
        if starts is None:
            starts = compress(count(), map(is_first_word, keys))
        else:
            starts = [at for at in starts if is_first_word(keys[at])]
        for first in starts:
            phrase, end = keys[first], first + 1
            while True:
                if found := values(phrase):
                    yield first, end, found
                if end == len(keys) or keys[end] not in next_words(phrase, ()):
                    break
                phrase, end = f"{phrase} {keys[end]}", end + 1
