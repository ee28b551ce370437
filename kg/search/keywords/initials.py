"""Matches given names with initials: `Corno F` finds "Corno, Fulvio", and `Maria Brockhaus` finds "Brockhaus, M."."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache, partial

from kg.model.names.persons import split_name
from kg.model.values.text import words
from kg.search.keywords.parser import KeywordQuery, Word
from kg.search.keywords.terms import Terms
from kg.store.reads.views.keyword_search import entities_with_word, persons_with_words, types_of

_MAX_GIVEN_NAMES = 3
_ABBREVIATED = 0.4
"""The weight of a match with a name that the catalogue holds only as an initial, and that may be someone else's."""
_MIN_SHARE_OF_PERSONS = 0.2
_SAMPLE_SIZE = 100


def match_initials(query: KeywordQuery, terms: Terms) -> None:
    """Fill in the `persons` of each term that stands beside a surname."""
    searched = {phrase[0] for clause in query.clauses for phrase in clause if not phrase[0].quoted}
    may_be_given_name = cache(partial(_may_be_given_name, terms))
    for at, word in enumerate(query.words):
        if word not in searched or len(word.text) < 2:
            continue
        beside = searched.intersection(query.words[max(at - 2, 0) : at + 2]) - {word}
        for person, name in _namesakes(terms, word, beside):
            family, given = _split(name)
            for run in _runs_beside(query.words, at, family) if word.text in family and given else ():
                for other, weight in _align(run, given):
                    if other in searched and may_be_given_name(other):
                        persons = terms[other].persons
                        persons[person] = max(weight, persons.get(person, 0))


def _namesakes(terms: Terms, surname: Word, beside: set[Word]) -> list[tuple[int, str]]:
    """The persons who may have the surname. If no word beside it can be initials, they must have one's initial."""
    given = [word.text for word in beside if word.text.isalpha()]
    if any(len(word) <= _MAX_GIVEN_NAMES for word in given):
        return persons_with_words(terms.session, [surname.text])
    return [row for word in given for row in persons_with_words(terms.session, [surname.text, word[0]])]


def _may_be_given_name(terms: Terms, word: Word) -> bool:
    """In `Darwin coral`, the second word must not match the initial of "Darwin, C."."""
    if len(word.text) <= _MAX_GIVEN_NAMES:
        return True
    session, postings = terms.session, sorted(entities_with_word(terms.session, word.text))
    types = Counter(types_of(session, postings[:: len(postings) // _SAMPLE_SIZE | 1]).values())
    persons, products = (
        sum(types[id_] for id_ in session.metadata.subtype_ids(type_)) for type_ in ("Person", "Product")
    )
    return persons >= _MIN_SHARE_OF_PERSONS * products


@lru_cache(maxsize=4096)
def _split(name: str) -> tuple[list[str], list[str]]:
    person = split_name(name)
    # Indexes write initials without stops, as in "Sampson SD".
    joined = person.given.isupper() and len(person.given) <= _MAX_GIVEN_NAMES and not person.family.isupper()
    return words(person.family), words(" ".join(person.given) if joined else person.given)


def _runs_beside(typed: Sequence[Word], at: int, family: list[str]) -> Iterator[Sequence[Word]]:
    """The words that could be the given names: those after the surname, or the last few before it."""
    start, end = at, at + 1
    while start and typed[start - 1].text in family:
        start -= 1
    while end < len(typed) and typed[end].text in family:
        end += 1
    yield typed[end : end + _MAX_GIVEN_NAMES]
    for first in range(max(start - _MAX_GIVEN_NAMES, 0), start):
        yield typed[first:start]


def _align(run: Sequence[Word], given: list[str]) -> Iterator[tuple[Word, float]]:
    """Pair the words with the given names in order, as far as they agree."""
    initials = "".join(name[0] for name in given)
    if run and len(run[0].text) > 1 and initials.startswith(run[0].text):
        yield run[0], 1
        return
    for word, name in zip(run, given, strict=False):
        if word.text in (name, name[0]):
            yield word, 1
        elif word.text[0] == name:
            yield word, _ABBREVIATED
        else:
            return
