"""Asks the catalogue what a question's words name, and which readings have results."""

import re
from collections.abc import Sequence
from functools import cache

from kg.errors import QueryError
from kg.model.names.articles import split_article
from kg.model.names.persons import split_name
from kg.model.values.text import fold, words
from kg.query.results import Results
from kg.query.snapshot import SessionDatabase
from kg.search.questions.chart import TooComplexError
from kg.search.questions.meanings import quoted
from kg.store.index_keys import text_key
from kg.store.reads import lookups, names
from kg.store.session import Session

_MAX_QUERIES = 400
_MAX_NAMESAKES = 3000
_SUBTITLE = re.compile(r"\s*[:/=]|[,;] or\b")
_ARTICLES = ("the", "a")


class Catalogue:
    """The look-ups for one question. Each is made once."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._queries = 0
        self.metadata = session.metadata
        self.count = cache(self._count)
        self.has_words = cache(self._has_words)
        self.named = cache(self._named)
        self.types_partly_named = cache(self._types_partly_named)
        self.persons = cache(self._persons)
        self._persons_with = cache(self._find_persons_with)

    def _results(self, query: str, sort: str | None = None) -> Results:
        self._queries += 1
        if self._queries > _MAX_QUERIES:
            raise TooComplexError
        return Results(SessionDatabase(self._session), query, sort=sort)

    def _count(self, query: str) -> int | None:
        """The number of results, or None if the schema does not allow the query."""
        try:
            return self._results(query).count()
        except QueryError:
            return None

    def nth_value(self, query: str, sort: str, position: int) -> str | None:
        """The value by which the result at this position is sorted, or that of the last result."""
        try:
            rows = self._results(query, sort).page(position).rows
        except QueryError:
            return None
        values = rows[-1][sort.removeprefix("-")] if rows else []
        return str(values[0]) if values else None

    def _has_words(self, keys: tuple[str, ...]) -> bool:
        """Whether the word index has an entity with all the words. This spares most spans any other look-up."""
        if len(keys) > 1 and not (self.has_words(keys[1:]) and self.has_words(keys[:-1])):
            return False
        return bool(keys and lookups.count_word_hits(self._session, keys, 1))

    def _named(self, text: str) -> dict[str, set[str]]:
        """By type, the preferred names of the entities that are so called. An article or a subtitle is ignored."""
        bare = split_article(text)[1]
        found: dict[str, set[str]] = {}
        for key in {text_key(each) for each in (text, bare, *(f"{article} {bare}" for article in _ARTICLES))}:
            for type_id, name, preferred in names.names_beginning_with(self._session, key):
                type_ = self.metadata.type_names[type_id]
                is_titled = self.metadata.model.family(type_) in ("Work", "Product")
                keys = (text_key(name), text_key(_SUBTITLE.split(name)[0]))
                if key in keys if is_titled else keys[0] == key == text_key(text):
                    found.setdefault(type_, set()).add(preferred)
        return found

    def _types_partly_named(self, keys: tuple[str, ...]) -> set[str]:
        """The types of the entities that have these words within a name."""
        found = names.types_with_words_in_a_name(self._session, keys) if self.has_words(keys) else ()
        return {self.metadata.type_names[each] for each in found}

    def has_genre(self, operator: str, text: str) -> bool:
        return self.has_words(tuple(words(text))) and bool(self.count(f"genre {operator} {quoted(text)}"))

    def begins_a_name(self, text: str) -> bool:
        return bool(names.names_beginning_with(self._session, text_key(text)))

    def _persons(self, text: str) -> set[str]:
        """The preferred names of the people whom a reader may mean by this name."""
        asked = words(text)
        held = {name for word in {*asked[:1], *asked[-1:]} if len(word) > 1 for name in self._persons_with(word)}
        return {preferred for name, preferred in held if fold(name) == fold(text) or _is_same_name(asked, name)}

    def _find_persons_with(self, word: str) -> list[tuple[str, str]]:
        if "Person" not in self.types_partly_named((word,)):
            return []
        ids = self._results(f"type = Person and (name ~ {quoted(word)} or other-name ~ {quoted(word)})").ids()
        return names.names_of(self._session, ids[:_MAX_NAMESAKES])


def _is_same_name(asked: list[str], held: str) -> bool:
    """Whether the words are the person's surname, before or after given names that agree with theirs."""
    name = split_name(held)
    family, given = words(name.family), _given_names(name.given)
    # "Noordwijk" stands for "van Noordwijk".
    for surname in (family[skipped:] for skipped in range(len(family))):
        size = len(surname)
        if asked[-size:] == surname and _given_names_agree(asked[:-size], given):
            return True
        if asked[:size] == surname and _given_names_agree(asked[size:], given):
            return True
    return False


def _given_names(text: str) -> list[str]:
    return words(" ".join(text) if text.isupper() and len(text) <= 3 else text)


def _given_names_agree(asked: Sequence[str], held: Sequence[str]) -> bool:
    if not asked or set(asked) <= {name for name in held if len(name) > 1}:
        return True
    # A word that the catalogue cannot confirm may be any word of the question, unless it is an initial or follows a
    # given name that is held in full.
    if not held or any(len(name) > 1 for name in asked[len(held) : -1]):
        return False
    if len(asked) > len(held) and len(asked[-1]) > 1 and asked[0] != held[0]:
        return False
    return all(a == b or (a[0] == b[0] and 1 in (len(a), len(b))) for a, b in zip(asked, held, strict=False))
