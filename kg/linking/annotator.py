"""Annotates documents: spots names and terms, disambiguates them, and resolves overlaps between mentions."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from operator import attrgetter

from kg.linking import mentions
from kg.linking.candidates.entities import LARGE_PLACES, CandidateEntity, Candidates
from kg.linking.candidates.spotter import Spotter
from kg.linking.disambiguation.concepts import ConceptChooser
from kg.linking.disambiguation.names import choose_entities
from kg.linking.disambiguation.prediction import Prediction, resolve_overlaps
from kg.linking.disambiguation.word_senses import SenseInventory
from kg.linking.text.lemmatize import key_of
from kg.linking.text.tokenize import Tokens
from kg.linking.text.wordlists import AREAS, BOILERPLATE
from kg.model.model import Model

_TEXT_ORDER = attrgetter("spot.passage", "spot.first", "spot.end", "entity.label")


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
        for prediction in choose_entities(spotter.names(passages), passages, candidates, self._place_classes):
            names[prediction.spot.passage].append(prediction)
        for prediction in chain(concepts.choose(term_spots, passages), self._sense_inventory.choose(passages)):
            terms[prediction.spot.passage].append(prediction)
        return chain.from_iterable(map(resolve_overlaps, names, terms, passages))


def _pack(predictions: Iterable[Prediction], passages: Sequence[Tokens]) -> bytes:
    records, pack = [], mentions.RECORD.pack
    for each in sorted(predictions, key=_TEXT_ORDER):
        number, first, stop = each.spot.passage, each.spot.first, each.spot.end
        words, is_phrase = passages[number], stop - first > 1
        start, end = words.char_span(first, stop)
        end += each.is_abbreviated and words.text.startswith(".", end)
        is_listed = not is_phrase and (words.keys[first] in BOILERPLATE or words.stems[first] in BOILERPLATE)
        thousandths = round(each.confidence * 1000)
        records.append(pack(number, start, end, each.entity.id, thousandths, each.is_indirect, is_phrase, is_listed))
    return b"".join(records)
