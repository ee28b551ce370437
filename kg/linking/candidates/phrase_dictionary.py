"""A dictionary of phrases that can be searched for in a text. A phrase is the keys of words, separated by spaces."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress, count
from typing import Generic, TypeVar

T = TypeVar("T")

MAX_PHRASE_WORDS = 12
"""Longer phrases are not looked for, because nobody quotes such a title in full."""


class PhraseDictionary(Generic[T]):
    def __init__(self, entries: Iterable[tuple[str, T]]) -> None:
        self._values: dict[str, list[T]] = defaultdict(list)
        for phrase, value in entries:
            self._values[phrase].append(value)
        self._prefixes: set[str] = set()
        for phrase in self._values:
            if phrase.count(" ") < MAX_PHRASE_WORDS:
                while (phrase := phrase.rpartition(" ")[0]) and phrase not in self._prefixes:
                    self._prefixes.add(phrase)
        self._first_words = {phrase for phrase in chain(self._values, self._prefixes) if " " not in phrase}

    def get(self, phrase: str) -> Sequence[T]:
        return self._values.get(phrase, ())

    def find(self, keys: Sequence[str], starts: Iterable[int] | None = None) -> Iterator[tuple[int, int, Sequence[T]]]:
        """Yield every match from left to right, or only those that begin at one of the `starts`."""
        values, prefixes = self._values, self._prefixes
        for first in compress(count(), map(self._first_words.__contains__, keys)) if starts is None else starts:
            phrase = keys[first]
            end = first + 1
            if phrase in values:
                yield first, end, values[phrase]
            while phrase in prefixes and end < len(keys):
                phrase, end = f"{phrase} {keys[end]}", end + 1
                if phrase in values:
                    yield first, end, values[phrase]
