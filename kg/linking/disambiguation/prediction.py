"""What disambiguation decides for a spot, and which of several overlapping decisions stand."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from msgspec import Struct

from kg.linking.candidates.entities import HEADINGS, MODEL, WORDNET, CandidateEntity
from kg.linking.candidates.spotter import Spot
from kg.linking.text.tokenize import Tokens
from kg.linking.weights import WEIGHTS

_THRESHOLD = WEIGHTS["thresholds"]
_MIN_PROSE_WORDS = WEIGHTS["limits"]["words that make prose"]
_FALLBACKS = {HEADINGS: 1, WORDNET: 2, MODEL: 3}
"""These vocabularies get only the words that no thesaurus has matched, in this order."""


class Prediction(Struct, frozen=True, gc=False):
    """The best candidate for a spot."""

    spot: Spot
    entity: CandidateEntity
    confidence: float
    is_indirect: bool = False
    """The words refer to the entity only indirectly, as an adjective or as part of another name."""
    is_abbreviated: bool = False
    """The words are an abbreviation, so the full stop after them is part of the mention."""


def resolve_overlaps(names: list[Prediction], terms: list[Prediction], words: Tokens) -> Iterator[Prediction]:
    """Resolve the overlaps in one passage in favour of the longest mention.

    Each thesaurus is treated separately, so one word may mention a concept of each.
    """
    if not names and all(one.spot.end <= other.spot.first for one, other in pairwise(terms)):
        yield from terms
        return
    # A name that only qualifies the head of a term, as in "Guinea grass", does not count as a mention.
    heads = (each.spot for each in terms if each.spot.end - each.spot.first > 1)
    qualifiers = {
        at for spot in heads if not words.is_capitalized(spot.end - 1) for at in range(spot.first, spot.end - 1)
    }
    in_names: set[int] = set()
    for prediction in sorted(names, key=_precedence):
        span = range(prediction.spot.first, prediction.spot.end)
        is_free = in_names.isdisjoint(span) and (prediction.is_indirect or not qualifiers.issuperset(span))
        is_in_prose = prediction.entity.kind == "place" and words.length >= _MIN_PROSE_WORDS
        if prediction.confidence >= _THRESHOLD["a place in prose" if is_in_prose else "a name"] and is_free:
            in_names.update(span)
            yield prediction
    in_terms: set[int] = set()
    in_thesaurus: dict[str, set[int]] = defaultdict(set)
    for prediction in sorted(terms, key=_precedence):
        span, vocabulary = range(prediction.spot.first, prediction.spot.end), prediction.entity.vocabulary
        taken = in_terms if vocabulary in _FALLBACKS else in_thesaurus[vocabulary]
        if taken.isdisjoint(span) and not in_names.issuperset(span):
            taken.update(span)
            in_terms.update(span)
            yield prediction


def _precedence(prediction: Prediction) -> tuple[int, int, float, int]:
    spot = prediction.spot
    return spot.first - spot.end, _FALLBACKS.get(prediction.entity.vocabulary, 0), -prediction.confidence, -spot.first
