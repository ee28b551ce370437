"""Chooses the concept that a term stands for, in each thesaurus that has the term."""

import math
from collections.abc import Iterable, Iterator, Sequence, Set
from functools import lru_cache

from msgspec import Struct

from kg.linking.candidates.entities import HEADINGS, CandidateEntity
from kg.linking.candidates.spotter import Spot
from kg.linking.candidates.surface_forms import SurfaceForm
from kg.linking.disambiguation.prediction import Prediction
from kg.linking.text.lemmatize import ENGLISH, Language, key_of
from kg.linking.text.tokenize import Tokens, tokenize
from kg.linking.weights import WEIGHTS

_TERM = WEIGHTS["terms"]
_NO_STEMS = frozenset[str]()


class _Option(Struct, frozen=True, gc=False):
    """A concept that some words may stand for, with all that does not depend on the rest of the document."""

    entity: CandidateEntity
    score: float
    qualifier: Set[str]
    gloss: Set[str]
    is_synonym: bool
    """The words are not the concept's preferred name."""
    needs_qualifier: bool
    """A heading such as "Trees (Graph theory)" is qualified because the word alone means something else."""


class ConceptChooser:
    """The same terms recur in a batch of documents, so it works out their options only once.

    It must not outlive the batch's spotter, since it tells the spotter's lists of surface forms apart by `id`.
    """

    def __init__(self) -> None:
        self._options: dict[tuple[object, ...], list[list[_Option]]] = {}

    def choose(self, spots: Sequence[Spot], passages: Sequence[Tokens]) -> Iterator[Prediction]:
        """Choose a concept for each spot and thesaurus.

        Homonyms are told apart by their qualifiers and notes, and by the neighbouring concepts that the text mentions.
        """
        if not spots:
            return
        stems = set[str]().union(*[words.stems for words in passages])
        with_neighbour = _with_neighbour({each.entity.id: each.entity for spot in spots for each in spot.surface_forms})
        for spot in spots:
            words = passages[spot.passage]
            written = words.written[spot.first : spot.end]
            is_term = len(written) > 1 or written[0].islower() or not _looks_like_name(spot.first, words)
            key = id(spot.surface_forms), words.language, is_term, words.length == 1, *written
            if (thesauri := self._options.get(key)) is None:
                thesauri = self._options[key] = _options_by_vocabulary(spot, words, is_term)
            for options in thesauri:
                if len(options) == 1:
                    best, odds = options[0], _odds(options[0], stems, with_neighbour)
                    confidence = odds / (1 + odds)
                else:
                    best, confidence = _best(options, stems, with_neighbour)
                if not confidence:
                    continue
                is_indirect = len(written) == 1 and _is_part_of_phrase(spot.first, words, best.is_synonym)
                yield Prediction(spot, best.entity, confidence, is_indirect)


def _with_neighbour(present: dict[int, CandidateEntity]) -> set[int]:
    """Those of the concepts that link to another of them, or that another links to."""
    found, ids = set[int](), set(present)
    for entity in present.values():
        if not ids.isdisjoint(entity.links):
            found.update(entity.links, [entity.id])
    return found


def _odds(option: _Option, stems: Set[str], with_neighbour: Set[int]) -> float:
    if option.needs_qualifier and 2 * len(option.qualifier & stems) <= len(option.qualifier):
        return 0
    score = option.score
    if option.entity.id in with_neighbour:
        score += _TERM["a neighbour is mentioned"]
    if option.qualifier and not option.qualifier.isdisjoint(stems):
        score += _TERM["its qualifier is mentioned"]
    if option.gloss:
        score += _TERM["each word of its gloss"] * min(len(option.gloss & stems), 3)
    return math.exp(score)


def _best(options: Iterable[_Option], stems: Set[str], with_neighbour: Set[int]) -> tuple[_Option, float]:
    scored = [(_odds(each, stems, with_neighbour), each) for each in options]
    scored.sort(key=lambda each: (each[0], each[1].entity.label))
    odds, best = scored[-1]
    # Each source has its own copy of a subject heading, so these candidates do not compete.
    if best.entity.vocabulary == HEADINGS:
        return best, odds / (1 + odds)
    # A concept with several matching terms counts once, with the highest odds.
    return best, odds / (1 + math.fsum({option.entity.id: each for each, option in scored}.values()))


def _options_by_vocabulary(spot: Spot, words: Tokens, is_term: bool) -> list[list[_Option]]:
    literal, is_one_word = " ".join(words.keys[spot.first : spot.end]), spot.end - spot.first == 1
    preferred = {each.entity.id for each in spot.surface_forms if each.form == "name"}
    is_term = is_term and (not is_one_word or _is_content_word(literal, words.language))
    found: dict[str, list[_Option]] = {}
    for surface_form in spot.surface_forms:
        entity, written = surface_form.entity, surface_form.written
        is_acronym = len(written) < 6 and written.isupper() and is_one_word
        if _is_same_acronym(written, spot, words) if is_acronym else is_term:
            score = _TERM["a phrase"] * (not is_one_word or words.length == 1) + _score(surface_form, literal)
            qualifier, gloss = _context_stems(written, entity.gloss, words.language)
            needs_qualifier = bool(qualifier) and is_one_word and not is_acronym and entity.vocabulary == HEADINGS
            option = _Option(entity, score, qualifier, gloss, entity.id not in preferred, needs_qualifier)
            found.setdefault(entity.vocabulary, []).append(option)
    return list(found.values())


def _is_same_acronym(acronym: str, spot: Spot, words: Tokens) -> bool:
    """The word "aids" is not "AIDS", unless it is the whole passage."""
    is_whole = words.length == 1 and words.keys[0] == key_of(acronym)
    return is_whole or words.written[spot.first].removesuffix("s") == acronym


def _looks_like_name(at: int, words: Tokens) -> bool:
    """Whether the word is an acronym or part of a name, and so no ordinary term."""
    word = words.written[at]
    return (word.isupper() and len(word) < 5 and not words.is_title_case) or words.is_in_name(at)


def _is_content_word(key: str, language: Language) -> bool:
    return key not in language.function_words and not key.isdecimal() and (len(key) > 2 or not key.isascii())


def _score(surface_form: SurfaceForm, literal: str) -> float:
    return (
        _TERM["preferred" if surface_form.form == "name" else "not preferred"]
        + _TERM["not inflected"] * (literal == key_of(surface_form.written))
        + _TERM["often a subject"] * surface_form.entity.subject_frequency
        + _TERM["has a qualifier"] * surface_form.written.endswith(")")
    )


@lru_cache(50_000)
def _context_stems(term: str, gloss: str, language: Language) -> tuple[Set[str], Set[str]]:
    """The stems of a term's qualifier and those of its gloss, without the term's own."""
    name, _, qualifier = term.partition("(")
    if not qualifier and not gloss:
        return _NO_STEMS, _NO_STEMS
    own, *others = (
        {language.stem(word) for word in tokenize(text) if len(word) > 3} for text in (name, qualifier, gloss)
    )
    return others[0] - own, others[1] - own


def _is_part_of_phrase(at: int, words: Tokens, is_synonym: bool) -> bool:
    """Whether an English word only modifies the next, as in "fuel cells", or is a synonym that ends a phrase.

    Such a synonym seldom keeps its sense: "services" stands for service industries, but not in "ecosystem services".
    """
    if words.language.code != ENGLISH:
        return False
    keys, function_words = words.keys, words.language.function_words
    if words.gaps[at] == "-" or words.gaps[at + 1] == "-":
        return True
    is_singular = keys[at] == words.stems[at]
    if is_singular and words.follows(at + 1) and keys[at + 1] not in function_words:
        return True
    return is_synonym and words.follows(at) and keys[at - 1] not in function_words
