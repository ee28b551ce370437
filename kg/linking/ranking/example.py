"""A document as the ranker sees it: with its mentions, the words of its title and keywords, and its known subjects."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from kg.linking.candidates.entities import CandidateEntity
from kg.linking.documents import Document
from kg.linking.ranking.sample import sample_key
from kg.linking.text.lemmatize import ENGLISH
from kg.linking.text.tokenize import Tokens

Span = tuple[int, int, int]
"""The number of a passage, and the start and end of some of its characters."""


@dataclass(slots=True)
class Example:
    """A document to be trained on or ranked."""

    document: Document
    sample_key: int
    mentions: bytes
    """They are compressed."""
    stems: dict[str, Span]
    """The stems of its title and keywords, from which associations are learned, each where it first occurs."""
    gold_subjects: dict[int, CandidateEntity]
    """The subjects that its cataloguer chose, without those that merely equal one of its keywords."""
    gold_vocabularies: set[str]
    """The vocabularies of those subjects."""

    @property
    def gold_concepts(self) -> list[CandidateEntity]:
        return [entity for entity in self.gold_subjects.values() if entity.kind == "concept"]


def build_example(
    document: Document, passages: Sequence[Tokens], mentions: bytes, entities: Mapping[int, CandidateEntity]
) -> Example:
    """`passages` are the document's tokens, or empty if they are not at hand."""
    chosen = document.assigned - document.keyword_concepts - document.accepted
    gold = {id_: entities[id_] for id_ in chosen if id_ in entities}
    vocabularies = {each.vocabulary for each in gold.values()}
    return Example(document, sample_key(document, gold), mentions, _stems(document, passages), gold, vocabularies)


def _stems(document: Document, passages: Sequence[Tokens]) -> dict[str, Span]:
    found: dict[str, Span] = {}
    for number, passage in enumerate(document.passages):
        if passage.role == "keyword" or (passage.role == "title" and not document.is_imaginative):
            # The tokens at hand may have assumed the language of the abstract, and not that of the record.
            is_at_hand = passages and passages[number].default_language == (document.lang or ENGLISH)
            words = passages[number] if is_at_hand else Tokens(passage, document.lang)
            function_words, offsets = words.language.function_words, words.offsets
            for stem, start, end in zip(words.stems, offsets[::2], offsets[1::2], strict=False):
                if stem not in function_words and stem not in found and len(stem) > 1 and not stem.isdecimal():
                    found[stem] = number, start, end
    return found
