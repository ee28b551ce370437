"""Annotates documents: spots names and terms, disambiguates them, and resolves overlaps between mentions."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, pairwise
from operator import itemgetter

from kg.linking import mentions
from kg.linking.candidates.entities import HEADINGS, LARGE_PLACES, MODEL, WORDNET, CandidateEntity, Candidates
from kg.linking.candidates.spotter import Spotter
from kg.linking.disambiguation import entities
from kg.linking.disambiguation.concepts import ConceptChooser
from kg.linking.disambiguation.entities import Prediction
from kg.linking.disambiguation.word_senses import SenseInventory
from kg.linking.text.lemmatize import key_of
from kg.linking.text.tokenize import Tokens
from kg.linking.text.wordlists import AREAS, BOILERPLATE
from kg.linking.weights import WEIGHTS
from kg.model.model import Model

_THRESHOLD = WEIGHTS["thresholds"]
_MIN_PROSE_WORDS = WEIGHTS["limits"]["words that make prose"]
_FALLBACKS = {HEADINGS: 1, WORDNET: 2, MODEL: 3}
"""These vocabularies get only the words that no thesaurus has matched, in this order."""


class Annotator:
    """It holds what all documents share. The candidates come with each batch."""

    def __init__(self, model: Model, sense_inventory: SenseInventory) -> None:
        self._sense_inventory = sense_inventory
        self._place_classes = dict.fromkeys(AREAS, "region") | {
            "mount": "mountain",
            "mt": "mountain",
            "basin": "river",
            "delta": "river",
        }
        for class_ in sorted(model.narrower("location") - {"location", "capital", *LARGE_PLACES}):
            self._place_classes |= {key_of(term): class_ for term in model.concepts[class_].all_terms}

    def annotate(self, candidates: Candidates, documents: Iterable[Sequence[Tokens]]) -> list[bytes]:
        """The packed mentions of each document, in the order of its text."""
        spotter, concepts = Spotter(candidates), ConceptChooser()
        return [_pack(self._predict(each, spotter, concepts, candidates.entities), each) for each in documents]

    def annotate_batch(self, batch: tuple[Candidates, Iterable[Sequence[Tokens]]]) -> list[bytes]:
        """The same as a task for a worker. The results are compressed."""
        return mentions.compress(self.annotate(*batch))

    def _predict(
        self,
        passages: Sequence[Tokens],
        spotter: Spotter,
        concepts: ConceptChooser,
        candidates: Mapping[int, CandidateEntity],
    ) -> Iterable[Prediction]:
        term_spots = [spot for number, words in enumerate(passages) for spot in spotter.terms(number, words)]
        names: list[list[Prediction]] = [[] for _ in passages]
        terms: list[list[Prediction]] = [[] for _ in passages]
        for prediction in entities.choose(spotter.names(passages), passages, candidates, self._place_classes):
            names[prediction.spot.passage].append(prediction)
        for prediction in chain(concepts.choose(term_spots, passages), self._sense_inventory.choose(passages)):
            terms[prediction.spot.passage].append(prediction)
        return chain.from_iterable(map(_resolve_overlaps, names, terms, passages))


def _pack(predictions: Iterable[Prediction], passages: Sequence[Tokens]) -> bytes:
    records, pack = [], mentions.RECORD.pack
    rows = [(each.spot.passage, each.spot.first, each.spot.end, each.entity.label, each) for each in predictions]
    for number, first, stop, _, each in sorted(rows, key=itemgetter(slice(4))):
        words, is_phrase = passages[number], stop - first > 1
        start, end = words.char_span(first, stop)
        end += each.is_abbreviated and words.text.startswith(".", end)
        is_listed = not is_phrase and (words.keys[first] in BOILERPLATE or words.stems[first] in BOILERPLATE)
        thousandths = round(each.confidence * 1000)
        records.append(pack(number, start, end, each.entity.id, thousandths, each.is_indirect, is_phrase, is_listed))
    return b"".join(records)


def _resolve_overlaps(names: list[Prediction], terms: list[Prediction], words: Tokens) -> Iterator[Prediction]:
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
