"""Pseudo-relevance feedback, after Rocchio: a partial match rises if its words resemble those of the best matches.

A long description of a topic shares few words with any one document, and the best documents supply the others.
"""

import math
from collections import Counter, defaultdict

from kg.model.names.wordlists import minor_words
from kg.search.keywords.fields import text_fields
from kg.store.reads.views.keyword_search import count_of_types, known_words, texts_of
from kg.store.session import Session

_FEEDBACK_DOCUMENTS = 10
_NEGLIGIBLE = 1e-3


def with_feedback(session: Session, scores: dict[int, float]) -> dict[int, float]:
    """Weigh each score, relative to the best, by the entity's similarity to the first ones. It is halved at worst.

    The best match keeps its place, or the many editions of one weak match would vote each other above it.
    """
    vectors = _unit_vectors(session, list(scores))
    centroid: dict[str, float] = defaultdict(float)
    first = list(scores)[:_FEEDBACK_DOCUMENTS]
    for id_ in first:
        for word, weight in vectors[id_].items():
            centroid[word] += weight * scores[id_]
    similarity = {id_: sum(weight * centroid[word] for word, weight in vectors[id_].items()) for id_ in scores}
    # That a document resembles itself is no evidence.
    for id_ in first:
        similarity[id_] = max(similarity[id_] - scores[id_], 0)
    best, nearest = max(scores.values()) or 1, max(*similarity.values(), _NEGLIGIBLE)
    return {id_: score / best * (1 + similarity[id_] / nearest) / 2 for id_, score in scores.items()} | {first[0]: 1}


def _unit_vectors(session: Session, ids: list[int]) -> dict[int, dict[str, float]]:
    """The TF-IDF weights of each entity's words."""
    counts: dict[int, Counter[str]] = {id_: Counter() for id_ in ids}
    for id_, _, _, text, _, _ in texts_of(session, ids, tuple(text_fields(session.metadata))):
        counts[id_].update(text.split())
    frequencies = known_words(session, set[str]().union(*counts.values()) - minor_words())
    total = count_of_types(session, session.metadata.subtype_ids("Product"))
    idf = {word: math.log(1 + total / frequency) for word, frequency in frequencies.items()}
    vectors = {}
    for id_, words in counts.items():
        weights = {word: (1 + math.log(count)) * idf[word] for word, count in words.items() if word in idf}
        length = math.hypot(*weights.values()) or 1
        vectors[id_] = {word: weight / length for word, weight in weights.items()}
    return vectors
