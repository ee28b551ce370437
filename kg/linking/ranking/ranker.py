"""The subject ranker, which scores the candidates of a batch of documents and keeps each document's best.

A document is training data only for the vocabularies in which it has an assigned subject: that its cataloguer assigned
a country is no evidence against any concept. A document's own labels are left out of its features.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

import msgspec
import numpy as np
import zstandard
from msgspec import Struct, structs
from numpy.typing import NDArray

from kg.linking import pairs
from kg.linking.pairs import Mask, Pairs
from kg.linking.ranking import logistic
from kg.linking.ranking.associations import AssociationModel, Associations
from kg.linking.ranking.candidate_table import CandidateTable
from kg.linking.ranking.example import Example, Span
from kg.linking.ranking.features import SubjectFeatures, default_weights, mention_features
from kg.linking.weights import WEIGHTS

MAX_CONCEPTS = 5
MAX_ENTITIES = 10
DEFAULT_THRESHOLD = WEIGHTS["thresholds"]["a subject"]


class Subject(NamedTuple):
    example: Example
    target: int
    confidence: float
    spans: Sequence[Span]


class FeatureRows(NamedTuple):
    """The rows of a table of candidates, followed by one for each unmentioned concept that the words suggest."""

    pairs: Pairs
    """The number of the example, and the id of the candidate."""
    vocabulary: NDArray[np.object_]
    features: NDArray[np.float64]
    is_mentioned: Mask


class Ranker(Struct):
    training_keys: set[int]
    label_counts: dict[int | str, tuple[int, int]]
    """How often a mentioned entity, or any of a vocabulary, turned out to be a subject, and how often not."""
    subject_counts: dict[int, int]
    boilerplate: set[int]
    """The concepts that many of the catalogue's abstracts mention in passing."""
    associations: AssociationModel
    weights: dict[str, tuple[float, ...]]
    """The weights of the vocabularies that have training data."""
    thresholds: dict[str, float]

    @classmethod
    def decode(cls, encoded: bytes) -> Self:
        return msgspec.msgpack.decode(zstandard.decompress(encoded), type=cls)

    def encode(self) -> bytes:
        return zstandard.compress(msgspec.msgpack.encode(self), 1)

    def subjects(self, table: CandidateTable) -> Iterator[Subject]:
        """The best candidates with their confidence. Rejected ones are kept, so that a rejection can be undone."""
        suggests = [not self.associations.vocabularies <= each.gold_vocabularies for each in table.examples]
        rows = self.feature_rows(table, np.array(suggests, bool))
        confidences, is_passing = self._score(table, rows)
        passing = []
        for row in np.flatnonzero(is_passing).tolist():
            number, id_ = divmod(int(rows.pairs[row]), 1 << 32)
            if rows.is_mentioned[row]:
                entity = table.entities[table.entity[row]]
                label, is_concept = entity.label, entity.kind == "concept"
            else:
                label, is_concept = self.associations.concept(id_).label, True
            passing.append((number, -float(confidences[row]), label, id_, is_concept, row))
        taken = Counter[tuple[int, bool]]()
        for number, negated, _, id_, is_concept, row in sorted(passing):
            example = table.examples[number]
            is_rejected = id_ in example.document.rejected
            if is_rejected or taken[number, is_concept] < (MAX_CONCEPTS if is_concept else MAX_ENTITIES):
                taken[number, is_concept] += not is_rejected
                spans = table.spans(row) if rows.is_mentioned[row] else self._suggesting_words(example, id_)
                yield Subject(example, id_, -negated, spans)

    def feature_rows(self, table: CandidateTable, suggests: Mask) -> FeatureRows:
        """The features of the candidates, and of the unmentioned concepts for those examples that `suggests` marks."""
        examples = table.examples
        is_training = np.array([each.sample_key in self.training_keys for each in examples], bool)
        own = [
            [concept.id for concept in each.gold_concepts] if is_own else []
            for each, is_own in zip(examples, is_training.tolist(), strict=True)
        ]
        stems = [each.stems for each in examples]
        mentioned, suggested = self.associations.associations(stems, own, table.pairs, suggests)
        ids = pairs.seconds(suggested.pairs).tolist()
        counts = np.array([self.subject_counts.get(id_, 0) for id_ in ids])
        of_suggested = SubjectFeatures(
            subject_frequency=np.log1p((counts - pairs.contains(pairs.of_groups(own), suggested.pairs)).clip(0)),
            best_association=suggested.best,
            combined_association=suggested.combined,
            support=suggested.support,
            unmentioned=1,
            overlap=suggested.overlap,
            full_overlap=suggested.overlap == 1,
        )
        of_mentioned = self._learned_features(table, is_training[table.example], mentioned)
        vocabularies = np.array([self.associations.concept(id_).vocabulary for id_ in ids], object)
        return FeatureRows(
            np.concatenate((table.pairs, suggested.pairs)),
            np.concatenate((table.vocabulary, vocabularies)),
            np.concatenate((of_mentioned.matrix(len(table.pairs)), of_suggested.matrix(len(ids)))),
            np.arange(len(table.pairs) + len(ids)) < len(table.pairs),
        )

    def _score(self, table: CandidateTable, rows: FeatureRows) -> tuple[NDArray[np.float64], Mask]:
        """Return the confidence of each row, and whether that makes it a new subject."""
        confidences, is_passing = np.zeros(len(rows.pairs)), np.zeros(len(rows.pairs), bool)
        is_rejected = pairs.contains(table.pairs_of(lambda each: each.document.rejected), rows.pairs)
        for vocabulary in set(rows.vocabulary):
            at = np.flatnonzero(rows.vocabulary == vocabulary)
            is_used = table.uses(vocabulary)[pairs.firsts(rows.pairs[at])]
            weights = self.weights.get(vocabulary) or default_weights(vocabulary)
            confidences[at] = logistic.probabilities(weights, rows.features[at])
            # In a vocabulary that the cataloguer has used, a further subject must be more likely than not.
            thresholds = np.where(is_used, DEFAULT_THRESHOLD, self.thresholds.get(vocabulary, DEFAULT_THRESHOLD))
            is_passing[at] = ((confidences[at] >= thresholds) | is_rejected[at]) & (rows.is_mentioned[at] | ~is_used)
        is_passing[rows.is_mentioned] &= ~table.is_assigned
        is_passing &= ~pairs.contains(table.pairs_of(lambda each: each.document.assigned), rows.pairs)
        return confidences, is_passing

    def _learned_features(self, table: CandidateTable, is_training: Mask, found: Associations) -> SubjectFeatures:
        """The features of the table's rows, with those that come from the training set."""
        features = mention_features(table)
        is_listed = table.column(lambda entity: entity.id in self.boilerplate)
        is_trained = table.column(lambda entity: entity.vocabulary in self.weights)
        counts = table.column(lambda entity: self.subject_counts.get(entity.id, 0), int)
        order = table.pairs.argsort()
        associations = np.zeros((3, len(order)))
        associations[:, order[table.pairs[order].searchsorted(found.pairs)]] = found.best, found.combined, found.support
        return structs.replace(
            features,
            boilerplate=features.boilerplate | (is_listed & ~features.phrase & ~features.is_prominent),
            subject_log_odds=self._subject_log_odds(table, is_training) * is_trained,
            subject_frequency=np.log1p((counts - (table.is_gold & is_training)).clip(0)) * is_trained,
            best_association=associations[0] * is_trained,
            combined_association=associations[1] * is_trained,
            support=associations[2] * is_trained,
        )

    def _subject_log_odds(self, table: CandidateTable, is_training: Mask) -> NDArray[np.float64]:
        """How much more often than the rest of its vocabulary each candidate is a subject when it is mentioned."""
        count = self.label_counts.get
        yes, no = table.column(lambda entity: count(entity.vocabulary, (0, 0)), int).reshape(-1, 2).T + 5
        counts = table.column(lambda entity: count(entity.id, (0, 0)), int).reshape(-1, 2).T
        # The document may have gained this candidate since the training, and then its label was never counted.
        hits, misses = (counts - (np.array(table.labels) & is_training)).clip(0)
        base_rate = yes / (yes + no)
        log_odds: NDArray[np.float64] = np.log((hits + 3 * base_rate) / (misses + 3 * (1 - base_rate)) * no / yes)
        return log_odds

    def _suggesting_words(self, example: Example, concept: int) -> list[Span]:
        return [example.stems[stem] for stem in self.associations.best_words(example.stems, concept)]
