"""The ways in which a text can write a name: in full, shortened, as a surname, an adjective or a code."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Literal

from msgspec import Struct

from kg.linking.candidates.entities import AREAS, TOWNS, CandidateEntity, Name
from kg.linking.text.lemmatize import Language, key_of
from kg.linking.text.tokenize import tokenize
from kg.linking.text.wordlists import ADJECTIVES
from kg.model.names.articles import split_article
from kg.model.names.persons import natural_order, split_name
from kg.model.names.places import region_code

Variant = Literal["name", "other-name", "abbreviation", "short", "surname", "adjective", "code"]

_QUALIFIER = re.compile(r"\s*\([^()]*\)$")
_SUBTITLE = re.compile(r"\s*[:;/] .*")
_TOKENIZED_DIFFERENTLY = re.compile(r"['’`ʼʻ‘]|\b\w\b\W+\w\b")
_ABBREVIATION = re.compile(r"(?:\w{1,2}\. ?)?\w{2,6}\.")


class SurfaceForm(Struct, frozen=True, array_like=True, gc=False):
    """One way in which a text can refer to a candidate entity."""

    entity: CandidateEntity
    form: Variant
    written: str
    lang: str = ""

    @property
    def is_weak(self) -> bool:
        """Whether it is too little to recognize its entity by, like most surnames, or "Water" for "Water: a life"."""
        if self.form == "surname":
            return not self.entity.is_known_by_surname
        is_short_title = self.form == "short" and self.entity.kind == "work"
        return is_short_title and self.written.isalpha() and not self.entity.is_well_known


def is_term(entity: CandidateEntity) -> bool:
    """Synsets are excluded, because their words are found through word senses instead."""
    return entity.kind == "concept" and not entity.is_synset


def whole_phrase(text: str, key: str = "") -> str:
    """The keys of a name's words. Its stored key is used where that is safe, which avoids tokenizing most names."""
    # A key is shorter than its text if it has lost an apostrophe, or if initials were joined.
    if key and (len(key) == len(text) or text.isalpha() or not _TOKENIZED_DIFFERENTLY.search(text)):
        return key
    return text.lower() if text.isascii() and text.isalpha() else " ".join(map(key_of, tokenize(text)))


@lru_cache(100_000)
def stemmed_phrase(term: str, language: Language) -> str:
    return " ".join(map(language.stem, tokenize(_QUALIFIER.sub("", term))))


def name_phrases(
    names: Iterable[Name], entities: Mapping[int, CandidateEntity]
) -> tuple[list[tuple[int, str]], list[tuple[int, str]]]:
    """Each entity with the phrases that can make it a candidate, and with those that do so only in quotation marks."""
    phrases, quoted = [], []
    # The first two cases cover most names in a gazetteer, which have no variants.
    for name in names:
        entity, value = entities[name.entity], name.value
        if entity.kind == "place" and not name.is_preferred and value.isalpha():
            phrases.append((entity.id, name.key))
        elif entity.class_ in TOWNS and not value.endswith(")") and " of the " not in value:
            phrases.append((entity.id, whole_phrase(value, name.key)))
        else:
            for phrase, form in surface_forms(entity, name):
                if not form.is_weak:
                    phrases.append((entity.id, phrase))
                elif entity.kind == "work":
                    quoted.append((entity.id, phrase))
    return phrases, quoted


def full_form(entity: CandidateEntity, name: Name) -> SurfaceForm:
    if not name.is_preferred and name.value[-1] == "." and _ABBREVIATION.fullmatch(name.value):
        return SurfaceForm(entity, "abbreviation", name.value)
    return SurfaceForm(entity, "name" if name.is_preferred else "other-name", name.value, name.lang)


def surface_forms(entity: CandidateEntity, name: Name) -> Iterator[tuple[str, SurfaceForm]]:
    """Yield the variants of a name, each with its phrase."""
    if entity.kind == "person":
        variants = _person_variants(name)
    elif entity.kind == "place" and not name.is_preferred and name.value.isalpha():
        yield name.key, SurfaceForm(entity, "other-name", name.value, name.lang)
        return
    elif entity.class_ in AREAS and (code := region_code(name.value)):
        variants = iter([(code, "code")])
    elif entity.class_ in TOWNS and not name.is_preferred and entity.name in name.value.split():
        # "Dublin City" adds nothing to "Dublin", and would hide its namesakes.
        return
    else:
        yield whole_phrase(name.value, name.key), full_form(entity, name)
        if not (name.is_preferred or name.value.endswith(")")):
            return
        variants = _place_variants(entity, name) if entity.kind == "place" else _title_variants(entity, name)
    for written, form in variants:
        yield whole_phrase(written), SurfaceForm(entity, form, written, name.lang)


def _person_variants(name: Name) -> Iterator[tuple[str, Variant]]:
    form: Variant = "name" if name.is_preferred else "other-name"
    full, parts = _QUALIFIER.sub("", natural_order(name.value)), split_name(name.value)
    yield full, form
    if given := parts.given.split():
        yield f"{parts.family}, {parts.given}", form
        if len(given) > 1 and len(given[0].rstrip(".")) > 1:
            yield f"{given[0]} {parts.family}", "short"
        yield parts.family, "surname"


def _title_variants(entity: CandidateEntity, name: Name) -> Iterator[tuple[str, Variant]]:
    short = _QUALIFIER.sub("", name.value)
    if entity.kind == "work":
        short = _SUBTITLE.sub("", short)
    article, rest = split_article(short)
    # The "UN" of "UN Security Council" is no article, and a single word is too little to recognize a title by.
    for each in (short, rest) if article.istitle() and " " in rest else (short,):
        if each != name.value:
            yield each, "short"


def _place_variants(place: CandidateEntity, name: Name) -> Iterator[tuple[str, Variant]]:
    """Yield short forms and English adjectives. A wrong adjective does no harm, since no text will contain it."""
    if (short := _QUALIFIER.sub("", name.value)) != name.value and place.class_ != "country":
        yield short, "short"
    if " of the " in name.value:
        yield name.value.replace(" of the ", " of "), "short"
    adjectives = set(ADJECTIVES.get(name.key, ())) if place.class_ in ("country", "region") else set()
    if place.class_ in ("country", "continent") and not adjectives:
        stem = name.key.rstrip("aeoy")
        adjectives = {f"{name.key}{suffix}" for suffix in ("n", "an", "ian", "i", "ese", "lese")}
        adjectives |= {f"{stem}{suffix}" for suffix in ("an", "ian", "ese")}
    for adjective in sorted(adjectives):
        yield adjective.title(), "adjective"
        if adjective.endswith(("an", "i")):
            yield f"{adjective.title()}s", "adjective"
