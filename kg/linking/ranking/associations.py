"""Word-subject associations: which concepts cataloguers assign to documents with a word in the title or keywords."""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple, Self

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from kg.linking import pairs
from kg.linking.candidates.entities import CandidateEntity
from kg.linking.pairs import Indexes, Mask, NumberSet, Pairs
from kg.linking.text.lemmatize import ENGLISH, language
from kg.linking.text.tokenize import tokenize

_MIN_SHARE = 0.02
_SMOOTHING = 2
"""Added to the number of documents with a word, so that a single document is only weak evidence."""
_PREFIX_LENGTH = 6
"""Words that share a prefix of this many letters count as related, like "educational" and "education"."""
_MAX_SUGGESTIONS = 6
_ROW_BYTES = 12
_MULTIPLIER = np.uint32(0x9E3779B9)


class Associations(NamedTuple):
    """How strongly the words of some documents predict some concepts, in a row for each document and concept."""

    pairs: Pairs
    """The number of the document, and the id of the concept."""
    best: NDArray[np.float64]
    """The share of the documents with its most predictive word that have the concept."""
    combined: NDArray[np.float64]
    """The shares of all its words, combined as independent chances (a noisy-OR)."""
    support: NDArray[np.float64]
    """The logarithm of the number of documents behind those shares."""
    overlap: NDArray[np.float64]
    """The share of the words in the concept's name whose prefix is among the document's."""

    def take(self, rows: Indexes) -> "Associations":
        return Associations(self.pairs[rows], *(column[rows] for column in self[1:]))


class AssignedConcept(Struct, frozen=True, array_like=True, gc=False):
    id: int
    label: str
    vocabulary: str
    prefixes: list[str]


class AssociationModel(Struct, dict=True):
    concepts: list[AssignedConcept]
    """They are ordered by label, so their positions break ties."""
    cooccurrences: dict[str, bytes]
    """For each word, rows of a concept's position, the number of documents with both, and the number with the word."""

    @classmethod
    def train(cls, examples: Sequence[tuple[Collection[str], Collection[CandidateEntity]]]) -> Self:
        """Each example is the words of a document and the concepts that were assigned to it."""
        by_id = {concept.id: concept for _, concepts in examples for concept in concepts}
        ordered = sorted(by_id.values(), key=lambda entity: entity.label)
        positions = {entity.id: at for at, entity in enumerate(ordered)}
        numbers = {word: at for at, word in enumerate(dict.fromkeys(chain.from_iterable(w for w, _ in examples)))}
        words = pairs.of_groups([[numbers[word] for word in words] for words, _ in examples])
        assigned = pairs.of_groups([[positions[each.id] for each in concepts] for _, concepts in examples])
        word_at, concept_at = pairs.join(pairs.firsts(words), assigned)
        both = pairs.of(pairs.seconds(words)[word_at], pairs.seconds(assigned)[concept_at])
        both, counts = np.unique(both, return_counts=True)
        totals = np.bincount(pairs.seconds(words))[pairs.firsts(both)]
        is_kept = counts >= _MIN_SHARE * totals
        rows = np.column_stack((pairs.seconds(both), counts, totals))[is_kept].astype("<i4").tobytes()
        bounds = (_ROW_BYTES * both[is_kept].searchsorted(pairs.of(np.arange(len(numbers) + 1), 0))).tolist()
        return cls(
            [AssignedConcept(e.id, e.label, e.vocabulary, _name_prefixes(e.name)) for e in ordered],
            {word: rows[bounds[at] : bounds[at + 1]] for word, at in numbers.items()},
        )

    def concept(self, id_: int) -> AssignedConcept:
        return self.concepts[self._positions[id_]]

    @cached_property
    def _positions(self) -> dict[int, int]:
        return {concept.id: at for at, concept in enumerate(self.concepts)}

    @cached_property
    def vocabularies(self) -> set[str]:
        return {concept.vocabulary for concept in self.concepts}

    def associations(
        self, words: Sequence[Collection[str]], own: Sequence[Collection[int]], mentioned: Pairs, suggests: Mask
    ) -> tuple[Associations, Associations]:
        """The associations of each document's words with the concepts that it mentions, and with the likeliest others.

        The others are found only where `suggests` says so. If a document is a training example, `own` has its concepts,
        and its counts are subtracted (leave-one-out).
        """
        document, position, counts, totals = self._rows(words, mentioned, suggests)
        found = pairs.of(document, self._ids[position])
        counts = counts - pairs.contains(pairs.of_groups(own), found)
        totals = totals + _SMOOTHING - np.array(list(map(bool, own)), bool)[document]
        kept = np.flatnonzero(counts >= _MIN_SHARE * totals)
        starts, shares = pairs.run_starts(found[kept]), counts[kept] / totals[kept]
        support = np.add.reduceat(counts[kept], starts)
        best, combined = np.maximum.reduceat(shares, starts), 1 - np.multiply.reduceat(1 - shares, starts)
        found, document, position = found[kept[starts]], document[kept[starts]], position[kept[starts]]
        is_mentioned = pairs.contains(np.sort(mentioned), found)
        others = np.flatnonzero(suggests[document] & ~is_mentioned)
        overlap = np.zeros(len(found))
        overlap[others] = self._overlap(words, document[others], position[others])
        # One document is too little to go by.
        scores = combined[others] * np.where(support[others] > 1, 1, 0.3) * (0.3 + overlap[others])
        others = others[np.lexsort((-scores, document[others]))]
        rank = np.arange(len(others)) - document[others].searchsorted(document[others])
        every = Associations(found, best, combined, np.log(support), overlap)
        return every.take(np.flatnonzero(is_mentioned)), every.take(others[rank < _MAX_SUGGESTIONS])

    def best_words(self, words: Iterable[str], concept: int) -> list[str]:
        """The two words that predict the concept best."""
        shares, position = [], self._positions[concept]
        for word in words:
            rows = np.frombuffer(self.cooccurrences.get(word, b""), "<i4").reshape(-1, 3)
            for found, count, documents in rows[rows[:, 0].searchsorted(position) :][:1].tolist():
                if found == position and count >= _MIN_SHARE * (documents + _SMOOTHING):
                    shares.append((count / (documents + _SMOOTHING), count, word))
        return [word for _, _, word in sorted(shares, reverse=True)[:2]]

    def _rows(self, words: Sequence[Collection[str]], mentioned: Pairs, suggests: Mask) -> NDArray[np.intp]:
        """The columns of the documents' numbers and of their words' co-occurrences, ordered by document and concept."""
        look_up = self.cooccurrences.get
        packed = [b"".join([look_up(word, b"") for word in each]) for each in words]
        rows = np.frombuffer(b"".join(packed), "<i4").reshape(-1, 3)
        document = np.repeat(np.arange(len(words), dtype=np.uint32), [len(each) // _ROW_BYTES for each in packed])
        # Most rows are of no use. A hash of the document and the concept rules them out faster than an exact test.
        hashes = NumberSet(pairs.seconds(mentioned) + pairs.firsts(mentioned) * _MULTIPLIER)
        kept = np.flatnonzero(suggests[document] | hashes.contains(self._ids[rows[:, 0]] + document * _MULTIPLIER))
        kept = kept[pairs.of(document[kept], rows[kept, 0]).argsort(kind="stable")]
        return np.array([document[kept], *rows[kept].T], np.intp)

    def _overlap(self, words: Sequence[Collection[str]], document: Indexes, position: Indexes) -> NDArray[np.float64]:
        numbers, of_concepts = self._prefixes
        wanted = set(document.tolist())
        prefixes = ({word[:_PREFIX_LENGTH] for word in each} if at in wanted else () for at, each in enumerate(words))
        of_documents = pairs.of_groups([[numbers[each] for each in own if each in numbers] for own in prefixes])
        rows, at = pairs.join(position, of_concepts)
        is_shared = pairs.contains(of_documents, pairs.of(document[rows], pairs.seconds(of_concepts)[at]))
        shared, total = np.bincount(rows, is_shared, len(position)), np.bincount(rows, minlength=len(position))
        return np.asarray(shared / total.clip(1), float)

    @cached_property
    def _ids(self) -> pairs.Numbers:
        return pairs.numbers(concept.id for concept in self.concepts)

    @cached_property
    def _prefixes(self) -> tuple[dict[str, int], Pairs]:
        """A number for each prefix, and the position of each concept with the numbers of its prefixes."""
        numbers: dict[str, int] = {}
        groups = [[numbers.setdefault(each, len(numbers)) for each in concept.prefixes] for concept in self.concepts]
        return numbers, pairs.of_groups(groups)


def _name_prefixes(name: str) -> list[str]:
    english = language(ENGLISH)
    stems = map(english.stem, tokenize(name.partition(" (")[0]))
    return sorted({stem[:_PREFIX_LENGTH] for stem in stems if stem not in english.function_words})
