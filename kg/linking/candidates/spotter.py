"""Finds the spans of text that could be a name or a term. Disambiguation decides later what each one refers to."""

from collections.abc import Collection, Iterator, Sequence

from msgspec import Struct

from kg.linking.candidates.entities import Candidates
from kg.linking.candidates.phrase_dictionary import MAX_PHRASE_WORDS, PhraseDictionary
from kg.linking.candidates.surface_forms import (
    SurfaceForm,
    full_form,
    is_term,
    stemmed_phrase,
    surface_forms,
    whole_phrase,
)
from kg.linking.text.lemmatize import language, primary
from kg.linking.text.tokenize import Tokens


class Spot(Struct, frozen=True, gc=False):
    """The words `first` to `end` of a passage, and what they could refer to."""

    passage: int
    first: int
    end: int
    surface_forms: Sequence[SurfaceForm]


class Spotter:
    def __init__(self, candidates: Candidates) -> None:
        entities = candidates.entities
        self._terms = [(entities[name.entity], name) for name in candidates.names if is_term(entities[name.entity])]
        self._names = PhraseDictionary(
            entry
            for name in candidates.names
            if entities[name.entity].kind != "concept"
            for entry in surface_forms(entities[name.entity], name)
        )
        self._exact = PhraseDictionary(
            (whole_phrase(name.value, name.key), full_form(entity, name)) for entity, name in self._terms
        )
        self._inflected: dict[str, PhraseDictionary[SurfaceForm]] = {}

    def names(self, passages: Sequence[Tokens]) -> list[Spot]:
        """Find names. A weak form counts only beside a strong one of its entity, or as a title in quotation marks."""
        own = {words.passage.entity for words in passages}
        spots = [spot for number, words in enumerate(passages) for spot in self._names_in(number, words, own)]
        named = {
            each.entity.id
            for spot in spots
            for each in spot.surface_forms
            if not each.is_weak or (each.entity.kind == "work" and passages[spot.passage].follows_quote(spot.first))
        }
        return [
            Spot(spot.passage, spot.first, spot.end, forms)
            for spot in spots
            if (forms := [each for each in spot.surface_forms if each.entity.id in named])
        ]

    def _names_in(self, number: int, words: Tokens, own: Collection[int]) -> Iterator[Spot]:
        """`own` are the entities that the text describes. A title does not mention Works of that title."""
        for first, end, forms in self._names.find(words.keys, words.name_starts()):
            written = "".join(words.written[first:end])
            if words.has_capitals and written.islower():
                continue
            # A stop word such as "In" has a capital when it begins a sentence. There, only "IN" can be a name.
            is_function_word = end - first == 1 and words.keys[first] in words.language.function_words
            if is_function_word and not written.isupper() and words.starts_sentence(first) and words.length > 1:
                continue
            is_title = words.is_own_title(first, end)
            if others := [e for e in forms if e.entity.id not in own and not (is_title and e.entity.kind == "work")]:
                yield Spot(number, first, end, others)

    def terms(self, number: int, words: Tokens) -> Iterator[Spot]:
        """Find inflected terms of the passage's language. If none covers it, match it whole in any language."""
        is_covered = False
        for first, end, forms in self._in_language(words.language.code).find(words.stems):
            if end - first == 1 or words.is_one_phrase(first, end):
                is_covered = is_covered or end - first == words.length
                yield Spot(number, first, end, forms)
        if not is_covered and words.length <= MAX_PHRASE_WORDS and (foreign := self._exact.get(" ".join(words.keys))):
            yield Spot(number, 0, words.length, foreign)

    def _in_language(self, code: str) -> PhraseDictionary[SurfaceForm]:
        if code not in self._inflected:
            self._inflected[code] = PhraseDictionary(
                (stemmed_phrase(name.value, language(code)), full_form(entity, name))
                for entity, name in self._terms
                if primary(name.lang) in (code, "")
            )
        return self._inflected[code]
