"""Extended gloss vectors: TF-IDF vectors of the glosses of a synset and of the synsets one or two links away."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from operator import itemgetter

from kg.linking.candidates.entities import CandidateEntity
from kg.linking.text.lemmatize import Language
from kg.linking.text.tokenize import tokenize
from kg.linking.weights import WEIGHTS

WordVector = Mapping[str, float]
"""Lemmas with their weights, normalized to unit length."""

_IDF_SAMPLE_SIZE = 20_000
"""How many glosses are sampled for the IDF. This is enough to tell a common word from a rare one."""
_MAX_VECTOR_WORDS = 400
"""The words that a gloss vector keeps. The rest have almost no weight, and would fill the memory."""
_HUB_DEGREE = WEIGHTS["limits"]["neighbours of a synset"]
_SECOND_STEP = WEIGHTS["word senses"]["a gloss two steps away"]


class GlossVectors:
    def __init__(
        self,
        terms: Mapping[int, list[str]],
        entities: Mapping[int, CandidateEntity],
        language: Language,
        is_term: Callable[[str], object],
    ) -> None:
        """`terms` has the terms of each synset. The order of the synsets must not depend on their ids."""
        self._terms, self._entities, self._language, self._is_term = terms, entities, language, is_term
        self._lemma = lru_cache(200_000)(self._content_word)
        self._gloss_words = lru_cache(100_000)(self._read_gloss_words)
        self._gloss_vector = lru_cache(10_000)(self._build_gloss_vector)
        self._neighbours: dict[int, set[int]] = defaultdict(set)
        for id_ in terms:
            for other in filter(entities.__contains__, entities[id_].links):
                self._neighbours[id_].add(other)
                self._neighbours[other].add(id_)
        sample = list(terms)[:: len(terms) // _IDF_SAMPLE_SIZE + 1]
        counts = Counter(word for id_ in sample for word in self._gloss_words(id_))
        self._max_idf = math.log(1 + 2 * len(sample))
        self._idf = {word: math.log(1 + len(sample) / (count + 0.5)) for word, count in counts.items()}

    def content_lemmas(self, words: Iterable[str]) -> list[str]:
        """The lemma of each word, or an empty string for a function word."""
        return list(map(self._lemma, words))

    def vectorize(self, lemmas: Iterable[str]) -> WordVector:
        counts = Counter(lemma for lemma in lemmas if lemma in self._idf or self._is_term(lemma))
        return self._tf_idf({lemma: math.sqrt(count) for lemma, count in counts.items()})

    def similarity(self, synset: int, vector: WordVector, target_word: str) -> float:
        """The cosine of the synset's gloss vector and a text's vector, without the word that is being disambiguated."""
        gloss_vector = self._gloss_vector(synset)
        return math.fsum(
            gloss_vector[word] * vector[word] for word in (gloss_vector.keys() & vector.keys()) - {target_word}
        )

    def _content_word(self, word: str) -> str:
        lemma = self._language.lemma(word)
        return "" if lemma in self._language.function_words or len(lemma) < 2 else lemma

    def _read_gloss_words(self, id_: int) -> set[str]:
        return set(self.content_lemmas(tokenize(" ".join([self._entities[id_].gloss, *self._terms.get(id_, ())])))) - {
            ""
        }

    def _build_gloss_vector(self, id_: int) -> WordVector:
        """Walk two steps from the synset. A neighbour's weight is lower the more neighbours there are."""
        reached = [(1.0, id_)]
        for neighbour in self._neighbours[id_]:
            share = 1 / math.sqrt(len(self._neighbours[id_]))
            reached.append((share, neighbour))
            if len(further := self._neighbours[neighbour] - {id_}) < _HUB_DEGREE:
                reached += [(_SECOND_STEP * share / math.sqrt(len(further)), second) for second in further]
        weights: dict[str, float] = defaultdict(float)
        for share, neighbour in sorted(reached):
            for word in self._gloss_words(neighbour):
                weights[word] += share
        return dict(heapq.nlargest(_MAX_VECTOR_WORDS, self._tf_idf(weights).items(), key=itemgetter(1, 0)))

    def _tf_idf(self, counts: Mapping[str, float]) -> WordVector:
        weights = {word: count * self._idf.get(word, self._max_idf) for word, count in counts.items()}
        length = math.sqrt(math.fsum(weight * weight for weight in weights.values())) or 1
        return {word: weight / length for word, weight in weights.items()}
