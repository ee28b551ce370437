"""Turns the mentions in a batch of documents into a table with a row for each document and candidate subject."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kg.linking import mentions, pairs
from kg.linking.candidates.entities import CandidateEntity
from kg.linking.pairs import Indexes, Mask, Pairs
from kg.linking.ranking.example import Example, Span
from kg.linking.text.lemmatize import key_of
from kg.linking.text.tokenize import Passage, PassageRole, tokenize
from kg.linking.text.wordlists import BEFORE_TOPICS

_MENTION = np.dtype([(name, f"<{code}") for name, code in mentions.FIELDS.items()])
_CREDIT = re.compile(r"""(?:\b(?:by|par) |[»”"],? (?:d['’]|(?:de|di|von) ))$""")
"""These words before a name credit the person as the maker of something."""


class CandidateTable:
    """The rows are ordered by example and by the candidate's label, so their order does not depend on any id."""

    def __init__(
        self, examples: Sequence[Example], read_entities: Callable[[set[int]], Mapping[int, CandidateEntity]]
    ) -> None:
        self.examples = examples
        records = mentions.decompress(each.mentions for each in examples)
        found = np.frombuffer(b"".join(records), _MENTION)
        example = np.repeat(np.arange(len(examples)), [len(each) // _MENTION.itemsize for each in records])
        targets, target_of = np.unique(found["target"], return_inverse=True)
        linked = (each.document.assigned | each.document.related_works for each in examples)
        self._known = known = read_entities(set(targets.tolist()).union(*linked))
        self.entities = sorted((known[id_] for id_ in targets.tolist() if id_ in known), key=lambda each: each.label)
        """The distinct entities that are mentioned."""
        positions = {entity.id: at for at, entity in enumerate(self.entities)}
        entity = np.array([positions.get(id_, -1) for id_ in targets.tolist()], np.intp)[target_of]
        self.passages = list(chain.from_iterable(each.document.passages for each in examples))
        counts = np.array([len(each.document.passages) for each in examples], np.intp)
        passage = (counts.cumsum() - counts)[example] + found["passage"]
        kept = np.flatnonzero(entity >= 0)
        kept = kept[self._can_be_subject(found[kept], example[kept], entity[kept], passage[kept])]
        kept = kept[pairs.of(example[kept], entity[kept]).argsort(kind="stable")]
        self.mentions, self.passage_of_mention = found[kept], passage[kept]
        self.starts = pairs.run_starts(pairs.of(example[kept], entity[kept]))
        """Where each row's mentions begin."""
        self.example: Indexes = example[kept[self.starts]]
        self.entity: Indexes = entity[kept[self.starts]]
        self.pairs = pairs.of(self.example, self.mentions["target"][self.starts])
        """Each row's example and the id of its candidate."""

    def column(self, value: Callable[[CandidateEntity], object], type_: type = bool) -> NDArray[Any]:
        """A value of each row's candidate. It is computed once for each entity."""
        return self._of_entities(value, type_)[self.entity]

    def has_role(self, role: PassageRole) -> Mask:
        """Whether each of the batch's passages has the role."""
        return np.array([each.role == role for each in self.passages], bool)

    def spans(self, row: int) -> list[Span]:
        stop = self.starts[row + 1] if row + 1 < len(self.starts) else None
        return [mention[:3] for mention in self.mentions[self.starts[row] : stop].tolist()]

    def pairs_of(self, ids: Callable[[Example], Collection[int]]) -> Pairs:
        """Pair the number of each example with some ids."""
        return pairs.of_groups([ids(each) for each in self.examples])

    def linked(self, ids: Callable[[CandidateEntity], Collection[int]]) -> tuple[Indexes, Pairs]:
        """Follow links from each row's candidate. Return each link's row, and its example paired with its target."""
        links = pairs.of_groups([ids(each) for each in self.entities])
        rows, found = pairs.join(self.entity, links)
        return rows, pairs.of(self.example[rows], pairs.seconds(links[found]))

    @cached_property
    def is_assigned(self) -> Mask:
        """Whether the document has the candidate as a subject already, or another of its kind and name.

        If the state of Mississippi is assigned, that word in the title is covered, even if it was linked to the river.
        """
        known = self._known
        covered = self.pairs_of(lambda each: [known[id_].name_hash for id_ in each.document.assigned if id_ in known])
        return pairs.contains(covered, pairs.of(self.example, self.column(lambda entity: entity.name_hash, int)))

    @cached_property
    def is_gold(self) -> Mask:
        return pairs.contains(self.pairs_of(lambda each: each.gold_subjects), self.pairs)

    @cached_property
    def labels(self) -> tuple[Mask, Mask]:
        """The rows that are known to be subjects, and those that are known not to be."""
        is_judged = np.zeros(len(self.pairs), bool)
        for vocabulary in set[str]().union(*(each.gold_vocabularies for each in self.examples)):
            is_judged |= (self.vocabulary == vocabulary) & self.uses(vocabulary)[self.example]
        is_judged &= ~pairs.contains(self.pairs_of(lambda each: each.document.keyword_concepts), self.pairs)
        is_positive, is_negative = is_judged & self.is_assigned, is_judged & ~self.is_assigned
        # That Kenya was assigned is no evidence against Nairobi.
        rows, parents = self.linked(lambda entity: entity.parents)
        is_negative[rows[pairs.contains(self.pairs_of(lambda each: each.gold_subjects), parents)]] = False
        is_accepted = pairs.contains(self.pairs_of(lambda each: each.document.accepted), self.pairs)
        is_rejected = pairs.contains(self.pairs_of(lambda each: each.document.rejected), self.pairs)
        return (is_positive | is_accepted) & ~is_rejected, (is_negative & ~is_accepted) | is_rejected

    @cached_property
    def vocabulary(self) -> NDArray[np.object_]:
        return self.column(lambda entity: entity.vocabulary, object)

    def uses(self, vocabulary: str) -> Mask:
        """Whether each example's cataloguer has used the vocabulary."""
        return np.array([vocabulary in each.gold_vocabularies for each in self.examples], bool)

    def _of_entities(self, value: Callable[[CandidateEntity], object], type_: type = bool) -> NDArray[Any]:
        return np.array(list(map(value, self.entities)), type_)

    def _can_be_subject(self, found: NDArray[np.void], example: Indexes, entity: Indexes, passage: Indexes) -> Mask:
        """A text may name its own author, publisher and original, or call itself a thesis, without being about them."""
        documents = [each.document for each in self.examples]
        kind, in_title = self._of_entities(lambda each: each.kind, object), self.has_role("title")[passage]
        is_related = pairs.contains(self.pairs_of(self._related), pairs.of(example, found["target"]))
        is_imaginative = np.array([each.is_imaginative for each in documents], bool)[example]
        is_topic: Mask = (~is_related | (kind == "place")[entity]) & ~self._of_entities(lambda e: e.is_genre)[entity]
        is_topic &= ~((kind == "concept")[entity] & in_title & is_imaginative)
        is_person, is_work_in_title = (kind == "person")[entity], (kind == "work")[entity] & in_title
        for at in np.flatnonzero(is_topic & (is_person | is_work_in_title)).tolist():
            text, start = self.passages[passage[at]], int(found["start"][at])
            is_topic[at] = not _is_credited(text, start) if is_person[at] else _follows_topic_word(text, start)
        is_itself = pairs.numbers(each.entity for each in documents)[example] == found["target"]
        is_subject: Mask = (is_topic | self.has_role("keyword")[passage]) & ~is_itself
        return is_subject

    def _related(self, example: Example) -> set[int]:
        works = filter(None, map(self._known.get, example.document.related_works))
        return example.document.related.union(*[work.links for work in works])


def _is_credited(passage: Passage, start: int) -> bool:
    return bool(_CREDIT.search(passage.text, max(start - 10, 0), start))


def _follows_topic_word(title: Passage, start: int) -> bool:
    """Editions, translations and adaptations have a Work's title too, so a word such as "on" must precede it."""
    before = map(key_of, reversed(tokenize(title.text[max(start - 20, 0) : start])))
    return next((key for key in before if key != "the"), "") in BEFORE_TOPICS
