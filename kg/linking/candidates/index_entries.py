"""Makes the entries of the index of names: the hash of each phrase that can name an entity, paired with that entity."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from kg.linking import pairs
from kg.linking.candidates.entities import Candidates, Name
from kg.linking.candidates.phrase_dictionary import MAX_PHRASE_WORDS
from kg.linking.candidates.phrase_hashes import NAME, PREFIX, QUOTED, TERM, TITLE, hashes_of
from kg.linking.candidates.surface_forms import name_phrases, stemmed_phrase, whole_phrase
from kg.linking.pairs import Pairs
from kg.linking.text.lemmatize import language, primary


class Entries(NamedTuple):
    """Some phrases of one kind, and for each the pair of its hash and its entity."""

    kind: np.uint32
    phrases: list[str]
    pairs: Pairs


def entries_of(languages: Collection[str], named: Candidates) -> Iterator[Entries]:
    names = [each for each in named.names if named.entities[each.entity].kind != "concept"]
    terms = [each for each in named.names if named.entities[each.entity].kind == "concept"]
    phrases, quoted = name_phrases(names, named.entities)
    yield _hashed(NAME, [each for each in phrases if named.entities[each[0]].kind != "work"])
    yield _hashed(TITLE, [each for each in phrases if named.entities[each[0]].kind == "work"])
    yield _hashed(QUOTED, quoted)
    yield _hashed(TERM, [(term.entity, whole_phrase(term.value, term.key)) for term in terms])
    yield from stemmed_entries(languages, terms)


def pairs_of(languages: Collection[str], named: Candidates) -> Pairs:
    """The same as a task for a worker, which returns only the pairs."""
    return np.concatenate([each.pairs for each in entries_of(languages, named)])


def stemmed_entries(languages: Collection[str], terms: Sequence[Name]) -> Iterator[Entries]:
    """A term without a language is stemmed in every one."""
    stemmed = [
        (term.entity, stemmed_phrase(term.value, language(code)))
        for code in languages
        for term in terms
        if primary(term.lang) in (code, "")
    ]
    yield _hashed(TERM, stemmed)
    yield _hashed(PREFIX, [(id_, " ".join(words[:2])) for id_, each in stemmed if len(words := each.split(" ")) > 2])


def _hashed(kind: np.uint32, entries: Sequence[tuple[int, str]]) -> Entries:
    entries = [entry for entry in entries if entry[1].count(" ") < MAX_PHRASE_WORDS]
    phrases = [phrase for _, phrase in entries]
    return Entries(kind, phrases, pairs.of(hashes_of(phrases, kind), pairs.numbers([id_ for id_, _ in entries])))
