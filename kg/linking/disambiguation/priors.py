"""How likely a name is to mean a candidate, before the text's other names are considered. Scores are log odds."""

import math

from rapidfuzz.fuzz import ratio

from kg.linking.candidates.entities import AREAS, LARGE_PLACES, TOWNS, CandidateEntity
from kg.linking.candidates.surface_forms import SurfaceForm, Variant
from kg.linking.disambiguation.context_features import ContextFeatures
from kg.linking.text import wordlists
from kg.linking.text.lemmatize import ENGLISH, key_of, primary
from kg.linking.text.tokenize import Tokens
from kg.linking.weights import WEIGHTS

NEVER = -20.0

_PLACE, _NAME = WEIGHTS["places"], WEIGHTS["other names"]
_PLACE_PENALTY, _NAME_PENALTY = WEIGHTS["penalties for places"], WEIGHTS["penalties for other names"]
_CLASS_GROUPS = {**dict.fromkeys(AREAS, "region"), **dict.fromkeys(TOWNS, "city"), "volcano": "mountain"}
_ASSUMED_POPULATION = 600_000
"""Assumed for a place that has no population but was worth describing, such as a river."""
_WELL_KNOWN_POPULATION = 1_000_000


def prior(surface_form: SurfaceForm, context: ContextFeatures, words: Tokens) -> float:
    entity = surface_form.entity
    if entity.kind == "place":
        return _place_prior(surface_form, context, words) + _PLACE["often a subject"] * min(entity.subject_frequency, 3)
    score = {"person": _person_prior, "work": _work_prior}.get(entity.kind, _other_prior)(surface_form, context)
    return (
        score
        + _NAME["often a subject"] * min(entity.subject_frequency, 3)
        + _NAME["often linked"] * min(entity.popularity, 4)
        + _NAME["in a wordnet"] * entity.is_synset
    )


def context_penalty(entity: CandidateEntity, variant: Variant, context: ContextFeatures) -> float:
    """The evidence against this one occurrence. The same words may still mean the entity elsewhere in the text."""
    if variant == "adjective":
        return -NEVER * (context.after_name or context.is_eponym or context.starts_organization or context.is_language)
    if entity.kind == "place" and context.is_common_modifier:
        return -NEVER
    if entity.kind == "place":
        penalty = (
            _PLACE_PENALTY["after a name"] * context.after_name
            + _PLACE_PENALTY["before a name"] * context.before_name
            + _PLACE_PENALTY["an eponym"] * context.is_eponym
            + _PLACE_PENALTY["the modifier of a fixed compound"] * context.is_compound_modifier
            + _PLACE_PENALTY["cited"] * context.is_cited
        )
        if entity.class_ in LARGE_PLACES:
            return (
                penalty
                + _PLACE_PENALTY["a country in a longer name"] * (context.is_eponym or context.after_name)
                + _PLACE_PENALTY["a country before a capital"] * context.before_capital
            )
        # A direction changes a town's name: South Charleston is not Charleston.
        return (
            penalty
            + _PLACE_PENALTY["before a capital"] * context.before_capital
            + _PLACE_PENALTY["a town after a direction"] * (context.after_direction and entity.class_ in TOWNS)
        )
    penalty = (
        _NAME_PENALTY["after a name"] * context.after_name
        + _NAME_PENALTY["before a name"] * context.before_name
        + _NAME_PENALTY["an eponym"] * context.is_eponym
        + _NAME_PENALTY["cited"] * context.is_cited
    )
    return (
        penalty
        + _NAME_PENALTY["before a capital"] * context.before_capital
        + _NAME_PENALTY["beside a class of place"] * bool(context.place_class)
    )


def _place_prior(surface_form: SurfaceForm, context: ContextFeatures, words: Tokens) -> float:
    place, key = surface_form.entity, key_of(surface_form.written)
    is_large, is_upper = place.class_ in LARGE_PLACES, surface_form.written.isupper()
    if is_large and is_upper and len(key) < 4 and key not in wordlists.COUNTRY_INITIALS:
        return NEVER
    if not is_large and is_upper and len(key) < 3 and not context.is_dotted:
        # "SD" is not "S.D.", but a postal code, or a standard deviation.
        return _size_score(place) + _PLACE["a code"]
    is_famous = is_large or (place.population >= _WELL_KNOWN_POPULATION and surface_form.form == "name")
    score = _size_score(place) + _variant_score(surface_form, words)
    if context.after_locative:
        score += _PLACE["after a locative"]
    elif context.is_whole_passage:
        score += _PLACE["the whole passage"]
    elif place.class_ in TOWNS and words.role == "abstract" and words.language.code == ENGLISH:
        # In English prose a bare name is often that of a person, or of a town too small for the gazetteer.
        score += _PLACE["a bare town in prose"]
    score += _ordinary_word_score(surface_form, context, words, is_famous=is_famous)
    score += _class_score(surface_form, context)
    return score + _PLACE["in lower case"] * (context.is_lower and not is_famous)


def _ordinary_word_score(
    surface_form: SurfaceForm, context: ContextFeatures, words: Tokens, *, is_famous: bool
) -> float:
    """The evidence against a place whose name is also an ordinary word."""
    written, key = surface_form.written, key_of(surface_form.written)
    is_large = surface_form.entity.class_ in LARGE_PLACES
    is_function_word = key in words.language.function_words and not written.isupper()
    if is_function_word or key in wordlists.DIRECTIONS or key in wordlists.RARELY_PLACES:
        return _PLACE["rarely a place"]
    if key in wordlists.EVERYDAY_NAMES:
        if context.has_distinctive_capital:
            return _PLACE["an everyday word with a capital"]
        is_alone = is_large and (context.is_whole_passage or context.is_possessive)
        is_likely = (context.after_locative or is_alone) and not context.is_lower
        return _PLACE["an everyday word used as a place" if is_likely else "an everyday word"]
    if not context.is_common_word or surface_form.form == "adjective" or written.isupper():
        return 0
    is_proper = " " in key or words.language.is_proper_name(written)
    if is_famous and (is_proper or is_large):
        return 0
    score = _PLACE["a common word and a name" if is_proper else "a common word"]
    return score + _PLACE["a common word without a capital"] * (not context.has_distinctive_capital)


def _class_score(surface_form: SurfaceForm, context: ContextFeatures) -> float:
    """How well the place's class fits a word beside its name, such as "River"."""
    class_, named = surface_form.entity.class_, context.place_class
    if not named or class_ == "location":
        is_river = class_ == "river" and surface_form.form != "adjective"
        return _PLACE["a river after an article"] * (is_river and context.after_article)
    if _CLASS_GROUPS.get(named, named) == _CLASS_GROUPS.get(class_, class_):
        return _PLACE["beside its class"]
    return 0 if class_ in LARGE_PLACES and named in AREAS else _PLACE["beside another class"]


def _size_score(place: CandidateEntity) -> float:
    if place.class_ in LARGE_PLACES:
        return (
            max(1.3 * (math.log10(place.population or 1e7) - 4.7) + 1.3, 2.5)
            + _PLACE["a country in a wordnet"] * place.is_synset
        )
    if place.population:
        return _PLACE["population"] * (math.log10(max(place.population, 100)) - 5) + _PLACE["a capital"] * (
            place.class_ == "capital"
        )
    # A gazetteer lists all the regions of a country, whether or not anyone writes of them.
    is_listed = place.class_ in AREAS and not place.is_synset and len(place.parents) > 1
    return (
        1.3 * (math.log10(_ASSUMED_POPULATION) - 4.7)
        + _PLACE["a place in a wordnet"] * place.is_synset
        + _PLACE["a region that is only listed"] * is_listed
    )


def _variant_score(surface_form: SurfaceForm, words: Tokens) -> float:
    """Score the variant of the name. A gazetteer gives a town dozens, and many of them usually mean something else."""
    place = surface_form.entity
    if surface_form.form == "code":
        return _PLACE["a code"]
    if surface_form.form == "adjective":
        return _PLACE["an adjective"] if words.language.code == ENGLISH else NEVER
    if surface_form.form == "name":
        return _PLACE["a short name"] * (
            len(surface_form.written) < 4 and place.class_ not in LARGE_PLACES and surface_form.written.isascii()
        )
    if surface_form.written.endswith("."):
        return _PLACE["a short abbreviation"] if len(surface_form.written) < 4 else _PLACE["an abbreviation"]
    if surface_form.lang:
        is_same_language = words.role == "keyword" or primary(surface_form.lang) == words.language.code
        return (
            _PLACE["another name in this language"] if is_same_language else _PLACE["another name in another language"]
        )
    if place.class_ in TOWNS and place.population:
        is_translated = words.role == "keyword" or words.language.code != ENGLISH
        is_respelled = ratio(key_of(surface_form.written), key_of(place.name)) >= 75
        is_plausible = is_translated or is_respelled or place.population >= _WELL_KNOWN_POPULATION
        if is_translated and place.population >= _WELL_KNOWN_POPULATION / 4:
            score = _PLACE["a translated name of a city"]
        else:
            score = _PLACE["a plausible name of a town" if is_plausible else "an implausible name of a town"]
        return score + _PLACE["a short name"] * (len(surface_form.written) < 4)
    return _PLACE["another name"]


def _person_prior(surface_form: SurfaceForm, context: ContextFeatures) -> float:
    person, parts = surface_form.entity, surface_form.written.replace(".", " ").split()
    if surface_form.form == "surname":
        score = _NAME["a known surname" if person.is_known_by_surname else "an unknown surname"]
        score += _NAME["a surname as the whole passage"] * context.is_whole_passage
    elif len(parts) == 1:
        score = (
            _NAME["a single name"]
            if not person.is_synset
            else _NAME["a single name in a wordnet"]
            + _NAME["the first name of a synset"] * (surface_form.form == "name")
        )
    else:
        has_initials_only = sum(len(part) > 1 for part in parts) < 2
        return (
            (_NAME["a name with initials"] if has_initials_only else _NAME["a full name"])
            + _NAME["a shortened name"] * (surface_form.form == "short")
            + _NAME["unmarked"] * _is_unmarked(context)
        )
    return (
        score
        + (_NAME["a person named by a common word"] + _NAME["unmarked"] * _is_unmarked(context))
        * context.is_common_word
    )


def _work_prior(surface_form: SurfaceForm, context: ContextFeatures) -> float:
    """Most titles are ordinary phrases, so one must be marked as a title, or belong to a well-known Work."""
    length = len(surface_form.written.split())
    return (
        _NAME["a title"]
        + _NAME["each word of a title"] * min(length, 5)
        + _NAME["a quoted title"] * context.is_quoted
        + _NAME["a title as the whole passage"] * context.is_whole_passage
        + _NAME["a shortened title"] * (surface_form.form == "short")
        + _NAME["a title with a capital"] * (context.has_distinctive_capital and length > 1)
        + _NAME["a well-known Work"] * min(max(surface_form.entity.popularity - 1, 0), 3)
        + _NAME["an unmarked title"] * (_is_unmarked(context) and (length < 4 or context.is_lower))
        + _NAME["a title with a rare word"] * (not context.is_common_word)
    )


def _other_prior(surface_form: SurfaceForm, context: ContextFeatures) -> float:
    if surface_form.written.isupper() and " " not in surface_form.written:
        return _NAME["an acronym"] if len(surface_form.written) > 2 else _NAME["a short acronym"]
    if " " in surface_form.written:
        return _NAME["several words"] + _NAME["unmarked"] * _is_unmarked(context) * (
            surface_form.written.count(" ") < 2 or context.is_lower
        )
    return (
        _NAME["one common word"] + _NAME["unmarked"] * _is_unmarked(context)
        if context.is_common_word
        else _NAME["one rare word"]
    )


def _is_unmarked(context: ContextFeatures) -> bool:
    """Whether the name consists of common words, with no capital to set them apart."""
    return context.is_common_word and not context.has_distinctive_capital
