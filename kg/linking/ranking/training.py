"""Trains the ranker on the subjects that cataloguers assigned, on reviewed inferences, and on the abstracts."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kg.linking import pairs
from kg.linking.candidates.entities import NAMES, PLACES
from kg.linking.pairs import Mask
from kg.linking.ranking import logistic
from kg.linking.ranking.associations import AssociationModel
from kg.linking.ranking.candidate_table import CandidateTable
from kg.linking.ranking.example import Example
from kg.linking.ranking.features import default_weights, mention_features
from kg.linking.ranking.ranker import DEFAULT_THRESHOLD, Ranker
from kg.linking.weights import WEIGHTS

Tabulate = Callable[[Iterable[Example]], Iterator[CandidateTable]]
"""Yields the candidates of some examples, in batches."""

_MAX_TRAINING_ROWS = 20_000
_L2_STRENGTH = 4.0
_MIN_POSITIVES_FOR_THRESHOLD = 100
_THRESHOLD, _BOILERPLATE = WEIGHTS["thresholds"], WEIGHTS["boilerplate"]


class _TrainingRows(NamedTuple):
    features: NDArray[np.float64]
    labels: Mask
    is_indexed: Mask
    """Whether the row's document has assigned subjects from the vocabulary."""
    gold_subjects: int
    """How many of those subjects the documents have in all, whether or not they are candidates."""


def train(examples: Iterable[Example], boilerplate: set[int], tabulate: Tabulate) -> Ranker:
    # Reviewed documents have the lowest keys, so a large catalogue does not crowd them out.
    training_set = sorted(examples, key=lambda example: example.sample_key)
    label_counts = _count_labels(tabulate(training_set))
    vocabularies = {key for key in label_counts if isinstance(key, str)}
    vocabularies.update(*(each.gold_vocabularies for each in training_set))
    ranker = Ranker(
        {example.sample_key for example in training_set},
        label_counts,
        dict(Counter(id_ for example in training_set for id_ in sorted(example.gold_subjects))),
        boilerplate,
        AssociationModel.train([(each.stems, gold) for each in training_set if (gold := each.gold_concepts)]),
        {vocabulary: default_weights(vocabulary) for vocabulary in sorted(vocabularies)},
        {},
    )
    for vocabulary in ranker.weights:
        relevant = (each for each in training_set if vocabulary in each.gold_vocabularies or each.document.is_reviewed)
        _fit(ranker, vocabulary, tabulate(relevant))
    return ranker


def find_boilerplate(tables: Iterable[CandidateTable]) -> set[int]:
    """The concepts that many abstracts mention by a single word, while their titles and keywords seldom do.

    The tables are of documents that have an abstract.
    """
    abstracts, in_abstracts, in_titles = 0, Counter[int](), Counter[int]()
    for table in tables:
        abstracts += len(table.examples)
        features, ids = mention_features(table), pairs.seconds(table.pairs)
        is_counted = table.column(lambda entity: entity.kind == "concept") & (features.repeated > 0) & ~features.phrase
        in_abstracts.update(ids[is_counted].tolist())
        in_titles.update(ids[is_counted & features.is_prominent].tolist())
    least = max(_BOILERPLATE["least abstracts"], _BOILERPLATE["least share of abstracts"] * abstracts)
    most = _BOILERPLATE["most share in titles and keywords"]
    return {id_ for id_, count in in_abstracts.items() if count >= least and in_titles[id_] <= most * count}


def _count_labels(tables: Iterable[CandidateTable]) -> dict[int | str, tuple[int, int]]:
    positives, negatives = Counter[int | str](), Counter[int | str]()
    for table in tables:
        for counts, has_label in zip((positives, negatives), table.labels, strict=True):
            counts.update(pairs.seconds(table.pairs[has_label]).tolist())
            counts.update(table.vocabulary[has_label].tolist())
    return {key: (positives[key], negatives[key]) for key in positives | negatives}


def _fit(ranker: Ranker, vocabulary: str, tables: Iterable[CandidateTable]) -> None:
    parts, room = [], _MAX_TRAINING_ROWS
    for table in tables:
        parts.append(_training_rows(ranker, vocabulary, table, room))
        if (room := room - len(parts[-1].labels)) <= 0:
            break
    features, labels = (
        np.concatenate([each.features for each in parts]),
        np.concatenate([each.labels for each in parts]),
    )
    weights = tuple(logistic.fit(features, labels, default_weights(vocabulary), _L2_STRENGTH))
    ranker.weights[vocabulary] = weights
    if sum((each.labels & each.is_indexed).sum() for each in parts) >= _MIN_POSITIVES_FOR_THRESHOLD:
        wanted = sum(each.gold_subjects for each in parts)
        best = _best_threshold(logistic.probabilities(weights, features).tolist(), labels.tolist(), wanted)
        lowest = _THRESHOLD["a trained entity" if vocabulary in (PLACES, NAMES) else "a trained concept"]
        ranker.thresholds[vocabulary] = min(max(best, lowest), DEFAULT_THRESHOLD)


def _training_rows(ranker: Ranker, vocabulary: str, table: CandidateTable, limit: int) -> _TrainingRows:
    """The labelled rows of the vocabulary, from the table's examples up to the one that reaches the limit."""
    rows = ranker.feature_rows(table, np.full(len(table.examples), vocabulary in ranker.associations.vocabularies))
    example, suggested = pairs.firsts(rows.pairs), rows.pairs[~rows.is_mentioned]
    is_indexed = table.uses(vocabulary)[example]
    is_rejected = pairs.contains(table.pairs_of(lambda each: each.document.rejected), suggested)
    is_chosen = pairs.contains(table.pairs_of(lambda each: [*each.gold_subjects, *each.document.accepted]), suggested)
    is_positive = np.concatenate((table.labels[0], is_chosen & ~is_rejected))
    is_labelled = is_positive | np.concatenate((table.labels[1], is_rejected | is_indexed[~rows.is_mentioned]))
    kept = np.flatnonzero(is_labelled & (rows.vocabulary == vocabulary))
    if len(kept) > limit:
        kept = kept[example[kept] <= np.sort(example[kept])[limit - 1]]
    subjects = (each for at in set(example[kept].tolist()) for each in table.examples[at].gold_subjects.values())
    wanted = sum(each.vocabulary == vocabulary for each in subjects)
    return _TrainingRows(rows.features[kept], is_positive[kept], is_indexed[kept], wanted)


def _best_threshold(predictions: Sequence[float], labels: Sequence[bool], wanted: int) -> float:
    """The confidence threshold that gives the highest F1 on the examples."""
    best, true_positives = (0.0, DEFAULT_THRESHOLD), 0
    for taken, (prediction, label) in enumerate(sorted(zip(predictions, labels, strict=True), reverse=True), 1):
        true_positives += label
        best = max(best, (true_positives / (taken + wanted), prediction))
    return best[1]
