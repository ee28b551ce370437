"""Chooses among the entities that share a name, or none of them, by prior, context and coherence in the graph.

A name is assumed to have one meaning throughout a document, so all its occurrences are disambiguated together.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from kg.linking.candidates.entities import AREAS, LARGE_PLACES, TOWNS, CandidateEntity
from kg.linking.candidates.spotter import Spot
from kg.linking.disambiguation.coherence import add_coherence
from kg.linking.disambiguation.context_features import is_in_compound
from kg.linking.disambiguation.name_groups import NameGroup, group_by_name
from kg.linking.disambiguation.prediction import Prediction
from kg.linking.disambiguation.priors import NEVER, context_penalty
from kg.linking.text.lemmatize import key_of
from kg.linking.text.tokenize import Tokens, tokenize
from kg.linking.weights import WEIGHTS

_CONTEXT = WEIGHTS["document context"]
_TERRITORIES = frozenset({*TOWNS, *AREAS, *LARGE_PLACES})
"""The classes of place that are not natural features or buildings."""


def choose_entities(
    spots: Sequence[Spot],
    passages: Sequence[Tokens],
    entities: Mapping[int, CandidateEntity],
    place_classes: Mapping[str, str],
) -> list[Prediction]:
    """Choose the best candidate for each spot, however unlikely it is. The spots may overlap."""
    if not (names := group_by_name(spots, passages, place_classes)):
        return []
    _apply_document_context(names, passages)
    _apply_addresses(names, passages)
    add_coherence(names, entities)
    return [prediction for name in names for prediction in _predictions(name)]


def _apply_document_context(names: Sequence[NameGroup], passages: Sequence[Tokens]) -> None:
    """Adjust the priors by the whole document: words of a candidate's gloss and class, and other uses of the name."""
    keys = set[str]().union(*[words.keys for words in passages])
    for name in names:
        is_personal = any(context.is_personal for _, context in name.occurrences)
        is_also_lower = not any(context.has_distinctive_capital for _, context in name.occurrences) and any(
            words.has_capitals and name.key in words.written for words in passages
        )
        is_compound = is_in_compound(name.occurrences, passages)
        for id_, entity in name.candidates.items():
            score = _CONTEXT["also in lower case"] * is_also_lower
            if entity.gloss:
                shared = (_gloss_keys(entity.gloss) & keys).difference(name.key.split())
                score += _CONTEXT["each word of its gloss"] * min(len(shared), 3)
            if entity.kind == "place":
                if is_personal:
                    size = "a country" if entity.class_ in LARGE_PLACES else "a place"
                    score += _CONTEXT[f"{size} used as a personal name"]
                if is_compound and name.variants[id_] == "name":
                    score += _CONTEXT["always in one compound"]
                if entity.class_ not in _TERRITORIES and not keys.isdisjoint((entity.class_, f"{entity.class_}s")):
                    score += _CONTEXT["its class is named"]
            name.priors[id_] += score


@lru_cache(10_000)
def _gloss_keys(gloss: str) -> set[str]:
    return {key for key in map(key_of, tokenize(gloss)) if len(key) > 4}


def _apply_addresses(names: Sequence[NameGroup], passages: Sequence[Tokens]) -> None:
    """Adjust the priors by addresses.

    "Paris, Texas" decides both names, and rules out every other Paris even if the gazetteer lacks the one in Texas.
    """
    starting: dict[tuple[int, int], list[NameGroup]] = defaultdict(list)
    for name in names:
        for spot, _ in name.occurrences:
            starting[spot.passage, spot.first].append(name)
    changes: dict[tuple[int, int], float] = {}
    for name in names:
        for spot, _ in name.occurrences:
            words = passages[spot.passage]
            if words.gaps[spot.end].strip() in (",", "(") and (after := starting.get((spot.passage, spot.end))):
                is_listed = words.key(spot.end + 1) in ("and", "or")
                for changed, id_, change in _address_adjustments(name, after[0], is_listed):
                    changes[id(changed), id_] = max(change, changes.get((id(changed), id_), NEVER))
    for name in names if changes else ():
        for id_ in name.priors:
            name.priors[id_] += changes.get((id(name), id_), 0)


def _address_adjustments(part: NameGroup, parent: NameGroup, is_listed: bool) -> Iterator[tuple[NameGroup, int, float]]:
    areas = {id_: each for id_, each in parent.candidates.items() if each.class_ in (*AREAS, "country")}
    is_area = next(iter(parent.candidates)) in areas and parent.variants[next(iter(parent.candidates))] != "adjective"
    for id_, place in part.candidates.items():
        if around := [area for area in place.parents if area in areas]:
            yield part, id_, _CONTEXT["the place in an address"]
            bonus = _CONTEXT["the code in an address" if len(parent.key) < 4 else "the area in an address"]
            yield from ((parent, area, bonus) for area in around)
        elif is_area and place.class_ in TOWNS and not is_listed:
            # Many towns are known to be in a country, but not in which of its regions.
            may_be_inside = any(place.parents[:1] == area.parents[:1] for area in areas.values())
            yield part, id_, _CONTEXT["an address that may fit" if may_be_inside else "an address that does not fit"]


def _predictions(name: NameGroup) -> Iterator[Prediction]:
    # If several known towns have this name, there are probably more that the gazetteer lacks.
    namesakes = sum(entity.class_ in TOWNS and name.variants[id_] == "name" for id_, entity in name.candidates.items())
    unknown = 1 + 2.0 * min(max(namesakes - 1, 0), 3)
    for spot, context in name.occurrences:
        odds = {
            id_: math.exp(score - context_penalty(name.candidates[id_], name.variants[id_], context))
            for id_, score in name.scores.items()
        }
        best = name.candidates[max(odds, key=odds.__getitem__)]
        # A city and the region of the same name around it do not compete: their probabilities are added.
        alike = [each for each in name.candidates.values() if each is best or _are_nested(best, each)]
        confidence = sum(odds[each.id] for each in alike) / (unknown + sum(odds.values()))
        towns = [each for each in alike if each.class_ in TOWNS and odds[each.id] > 0.1 * odds[best.id]]
        best = towns[0] if towns and best.class_ in AREAS and best.population < 5 * towns[0].population else best
        if name.variants[best.id] == "adjective":
            # "The Peruvian Andes" is a place in Peru, while "of Peruvian origin" only alludes to it.
            is_indirect = not (context.before_name or context.before_capital)
        elif name.variants[best.id] == "surname" and context.is_possessive_before_title:
            is_indirect = True
        else:
            is_indirect = context.before_capital or context.after_name or context.starts_organization
        yield Prediction(spot, best, confidence, is_indirect, name.variants[best.id] == "abbreviation")


def _are_nested(one: CandidateEntity, other: CandidateEntity) -> bool:
    if not {one.class_, other.class_} <= _TERRITORIES or "continent" in (one.class_, other.class_):
        return False
    is_seat = (one.class_ in TOWNS) != (other.class_ in TOWNS) and one.parents[:1] == other.parents[:1] != ()
    return is_seat or one.id in other.parents or other.id in one.parents
