"""Word sense disambiguation over a wordnet, by sense frequency and by the similarity of glosses to the text."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from msgspec import Struct

from kg.linking.candidates.entities import CandidateEntity
from kg.linking.candidates.phrase_dictionary import PhraseDictionary
from kg.linking.candidates.spotter import Spot
from kg.linking.candidates.surface_forms import whole_phrase
from kg.linking.disambiguation.gloss_vectors import GlossVectors, WordVector
from kg.linking.disambiguation.prediction import Prediction
from kg.linking.text.lemmatize import ENGLISH, Language, language, primary
from kg.linking.text.tokenize import Tokens
from kg.linking.text.wordlists import BEFORE_NOUNS, BEFORE_VERBS, PREFIXES
from kg.linking.weights import WEIGHTS

NOUN, VERB = "n", "v"
_SENSE, _SPEECH = WEIGHTS["word senses"], WEIGHTS["parts of speech"]
_WINDOW = int(WEIGHTS["limits"]["words beside a noun"])
_MAX_CONFIDENCE = WEIGHTS["limits"]["confidence of a word sense"]


class Sense(Struct, frozen=True, gc=False):
    entity: CandidateEntity
    term: str
    part_of_speech: str
    rank: int
    count: int


class NounOccurrence(NamedTuple):
    """One occurrence of a noun, with its senses."""

    passage: int
    first: int
    end: int
    senses: Sequence[Sense]


class SenseInventory:
    """The wordnets of a catalogue. Only nouns are given senses, since only they can be subjects."""

    def __init__(self, synsets: Mapping[int, CandidateEntity], senses: Iterable[tuple[int, str, str]]) -> None:
        self._entities = synsets
        self._senses: dict[str, list[Sense]] = defaultdict(list)
        for entity_id, lang, value in senses:
            match value.rsplit(" ", 3):
                case [term, part_of_speech, rank, count] if rank.isdecimal() and count.isdecimal():
                    sense = Sense(synsets[entity_id], term, part_of_speech, max(int(rank), 1), int(count))
                    self._senses[primary(lang)].append(sense)
        self._wordnets: dict[str, Wordnet] = {}

    def wordnet(self, code: str) -> "Wordnet":
        if code not in self._wordnets:
            self._wordnets[code] = Wordnet(self._senses[code], self._entities, language(code))
        return self._wordnets[code]

    def choose(self, passages: Sequence[Tokens]) -> Iterator[Prediction]:
        for code in sorted({words.language.code for words in passages} & self._senses.keys()):
            wordnet = self.wordnet(code)
            nouns = [
                noun
                for number, words in enumerate(passages)
                if words.language.code == code
                for noun in wordnet.find_nouns(number, words)
            ]
            for noun, (sense, confidence) in zip(nouns, wordnet.disambiguate(nouns, passages), strict=True):
                # An instance is a named entity, and is disambiguated with the other names.
                if sense.entity.kind == "concept":
                    yield Prediction(Spot(noun.passage, noun.first, noun.end, ()), sense.entity, confidence)


class Wordnet:
    """The senses of one language."""

    def __init__(self, senses: Sequence[Sense], entities: Mapping[int, CandidateEntity], language: Language) -> None:
        self._language = language
        ranked = sorted(senses, key=lambda sense: (sense.rank, sense.entity.label))
        self.senses = PhraseDictionary((whole_phrase(sense.term), sense) for sense in ranked)
        """Each term's senses, the most frequent first."""
        terms: dict[int, list[str]] = defaultdict(list)
        for sense in ranked:
            terms[sense.entity.id].append(sense.term)
        self._gloss_vectors = GlossVectors(terms, entities, language, self.senses.get)

    def find_nouns(self, number: int, words: Tokens) -> Iterator[NounOccurrence]:
        """Find the longest terms that can be nouns, and that do not seem to be another part of speech here."""
        lemmas = list(map(self._language.lemma, words.written))
        found: dict[int, dict[int, list[Sense]]] = defaultdict(dict)
        for keys in (words.keys, words.stems, lemmas):
            for first, end, senses in self.senses.find(keys):
                if words.is_one_phrase(first, end):
                    known = found[first].setdefault(end, [])
                    # An English noun is found by its singular, not its lemma: "reading" is not the noun "read".
                    is_verbal = keys is lemmas and self._language.code == ENGLISH
                    known += [s for s in senses if s not in known and (not is_verbal or s.part_of_speech == VERB)]
        done = 0
        for first in sorted(found):
            for end, senses in sorted(found[first].items(), reverse=True):
                if first >= done and (nouns := self._noun_senses(senses, words, first, end)):
                    done = end
                    yield NounOccurrence(number, first, end, nouns)

    def disambiguate(
        self, nouns: Sequence[NounOccurrence], passages: Sequence[Tokens]
    ) -> Iterator[tuple[Sense, float]]:
        """Yield the best sense of each noun, with its confidence."""
        vectors = self._gloss_vectors
        lemmas = [vectors.content_lemmas(words.written) for words in passages]
        topic = vectors.vectorize(lemma for each in lemmas for lemma in each)
        positions: dict[str, list[tuple[int, int]]] = defaultdict(list)
        for number, each in enumerate(lemmas):
            for at, lemma in enumerate(each):
                positions[lemma].append((number, at))

        @cache
        def local_context(target_word: str, position: tuple[int, int] | None) -> WordVector:
            """A word tends to keep its sense within a text, so the contexts of all its occurrences are pooled."""
            windows = (
                lemmas[n][max(at - _WINDOW, 0) : at + _WINDOW + 1]
                for n, at in ([position] if position else positions[target_word])
            )
            return vectors.vectorize(lemma for window in windows for lemma in window if lemma != target_word)

        @cache
        def context_score(synset: int, target_word: str, position: tuple[int, int] | None) -> float:
            overall = vectors.similarity(synset, topic, target_word)
            local = vectors.similarity(synset, local_context(target_word, position), target_word)
            return (
                _SENSE["like the text"] * math.log(overall + _SENSE["least likeness"])
                + _SENSE["like the words beside it"] * local
            )

        for noun in nouns:
            if len(noun.senses) == 1:
                yield noun.senses[0], _MAX_CONFIDENCE
                continue
            target_word = " ".join(lemmas[noun.passage][noun.first : noun.end])
            position = None if target_word and target_word in positions else (noun.passage, noun.first)
            odds = [
                math.exp(
                    _prior(sense)
                    + context_score(sense.entity.id, target_word, position)
                    + _usage_score(sense, noun, passages[noun.passage])
                )
                for sense in noun.senses
            ]
            best = max(range(len(odds)), key=odds.__getitem__)
            yield noun.senses[best], _MAX_CONFIDENCE * odds[best] / sum(odds)

    def _noun_senses(self, senses: Sequence[Sense], words: Tokens, first: int, end: int) -> list[Sense]:
        nouns = [sense for sense in senses if sense.part_of_speech == NOUN]
        function_words = self._language.function_words
        if not nouns or words.keys[first] in function_words or words.keys[end - 1] in function_words:
            return []
        if end - first == 1 and (len(words.keys[first]) < 2 or words.keys[first].isdecimal()):
            return []
        if end - first == 1 and words.keys[first] in PREFIXES and words.gaps[end] in ("-", "‐", "‑"):
            return []
        before = words.key(first - 1) if words.follows(first) else ""
        as_verb = sum(
            sense.count + _SPEECH["added to other counts"] for sense in senses if sense.part_of_speech == VERB
        )
        as_other = sum(
            sense.count + _SPEECH["added to other counts"]
            for sense in senses
            if sense.part_of_speech not in (NOUN, VERB)
        )
        if before in BEFORE_NOUNS:
            as_verb *= _SPEECH["a verb where a noun is expected"]
        elif before in BEFORE_VERBS:
            as_verb *= _SPEECH["a verb where one is expected"]
        is_head = not words.follows(end) or words.keys[end] in function_words
        as_other *= _SPEECH["an adjective that ends a phrase" if is_head else "an adjective before a word"]
        as_noun = _SPEECH["a noun"] * sum(sense.count + _SPEECH["added to a noun's count"] for sense in nouns)
        return nouns if as_noun >= as_verb + as_other else []


def _prior(sense: Sense) -> float:
    """The sense's frequency, smoothed in favour of the senses that the lexicographers put first."""
    return _SENSE["frequency"] * math.log(sense.count + 1 / sense.rank) + _SENSE["the first sense"] * (sense.rank == 1)


def _usage_score(sense: Sense, noun: NounOccurrence, words: Tokens) -> float:
    """Score the noun's capital, and whether the sense's examples have it beside the same word or also in the plural."""
    gloss, written = _padded_phrase(sense.entity.gloss), " ".join(words.keys[noun.first : noun.end])
    pairs = (f" {words.key(noun.first - 1)} {written} ", f" {written} {words.key(noun.end)} ")
    is_plural = written.endswith("s") and not sense.term.endswith("s")
    score = _SENSE["the same neighbour in an example"] * sum(pair in gloss for pair in pairs)
    score += _SENSE["also plural in an example"] * (is_plural and f" {written} " in gloss)
    if words.has_capitals and not words.is_capitalized(noun.first):
        # "turkey" is not the country.
        return score + _SENSE["a proper noun in lower case"] * sense.term[0].isupper()
    case_is_informative = words.has_capitals and not words.is_title_case and not words.starts_sentence(noun.first)
    return score + _SENSE["a common noun with a capital"] * (case_is_informative and sense.term[0].islower())


@lru_cache(50_000)
def _padded_phrase(gloss: str) -> str:
    return f" {whole_phrase(gloss)} "
