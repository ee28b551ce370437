"""Chooses among the entities that share a name, or none of them, by prior, context and coherence in the graph.

A name is assumed to have one meaning throughout a document, so all its occurrences are disambiguated together.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from msgspec import Struct

from kg.linking.candidates.entities import AREAS, LARGE_PLACES, TOWNS, CandidateEntity
from kg.linking.candidates.spotter import Spot
from kg.linking.candidates.surface_forms import Variant
from kg.linking.disambiguation.context_features import (
    ContextFeatures,
    context_features,
    is_in_compound,
    spelling_matches,
)
from kg.linking.disambiguation.priors import NEVER, context_penalty, prior
from kg.linking.text.lemmatize import key_of
from kg.linking.text.tokenize import Tokens, tokenize
from kg.linking.text.wordlists import EVERYDAY_NAMES
from kg.linking.weights import WEIGHTS

_CONTEXT, _COHERENCE = WEIGHTS["document context"], WEIGHTS["coherence"]
_MAX_CANDIDATES = 12
_COHERENCE_WINDOW = 25
"""How many names on either side count towards coherence. The limit keeps the work linear in a long text."""
_ROUNDS = 2
_NEAR_KM = WEIGHTS["limits"]["kilometres to a town nearby"]
_MIN_PRIOR = WEIGHTS["limits"]["prior of a candidate"]


class Prediction(Struct, frozen=True, gc=False):
    """The best candidate for a spot."""

    spot: Spot
    entity: CandidateEntity
    confidence: float
    is_indirect: bool = False
    """The words refer to the entity only indirectly, as an adjective or as part of another name."""
    is_abbreviated: bool = False
    """The words are an abbreviation, so the full stop after them is part of the mention."""


@dataclass(slots=True)
class _NameGroup:
    """All occurrences of one name in a document, and the score of each candidate for it."""

    key: str
    occurrences: list[tuple[Spot, ContextFeatures]] = field(default_factory=list)
    candidates: dict[int, CandidateEntity] = field(default_factory=dict)
    variants: dict[int, Variant] = field(default_factory=dict)
    priors: dict[int, float] = field(default_factory=dict)
    scores: dict[int, float] = field(default_factory=dict)


def choose(
    spots: Sequence[Spot],
    passages: Sequence[Tokens],
    entities: Mapping[int, CandidateEntity],
    place_classes: Mapping[str, str],
) -> list[Prediction]:
    """Choose the best candidate for each spot, however unlikely it is. The spots may overlap."""
    if not (names := _group_by_name(spots, passages, place_classes)):
        return []
    _apply_document_context(names, passages)
    _apply_addresses(names, passages, entities)
    for name in names:
        name.scores = dict(name.priors)
    for _ in range(_ROUNDS if len(names) > 1 else 0):
        probabilities = [_probabilities(name) for name in names]
        for at, name in enumerate(names):
            near = range(max(at - _COHERENCE_WINDOW, 0), min(at + _COHERENCE_WINDOW + 1, len(names)))
            others = [
                probabilities[other] for other in near if probabilities[other] and not _overlap(name, names[other])
            ]
            for id_, entity in name.candidates.items():
                coherence = _coherence(entity, name.variants[id_], others, entities) if others else 0
                name.scores[id_] = name.priors[id_] + coherence
    return [prediction for name in names for prediction in _predictions(name)]


def distance_km(one: tuple[float, float], other: tuple[float, float]) -> float:
    """The great-circle distance between two pairs of latitude and longitude."""
    north, east, other_north, other_east = map(math.radians, (*one, *other))
    across = math.cos(north) * math.cos(other_north) * math.sin((east - other_east) / 2) ** 2
    return 12742 * math.asin(min(1, math.sqrt(math.sin((north - other_north) / 2) ** 2 + across)))


def _group_by_name(
    spots: Sequence[Spot], passages: Sequence[Tokens], place_classes: Mapping[str, str]
) -> list[_NameGroup]:
    ends: dict[int, set[int]] = defaultdict(set)
    for spot in spots:
        if any(each.entity.class_ in LARGE_PLACES for each in spot.surface_forms):
            ends[spot.passage].add(spot.end)
    names: dict[tuple[str, str], _NameGroup] = {}
    for spot in spots:
        words = passages[spot.passage]
        if surface_forms := [each for each in spot.surface_forms if spelling_matches(each, spot, words)]:
            context = context_features(spot, words, place_classes, ends[spot.passage])
            key = " ".join(words.keys[spot.first : spot.end])
            name = names.setdefault((key, context.place_class), _NameGroup(key))
            name.occurrences.append((spot, context))
            for surface_form in surface_forms:
                id_, score = surface_form.entity.id, prior(surface_form, context, words)
                if score > name.priors.get(id_, _MIN_PRIOR):
                    name.candidates[id_], name.variants[id_] = surface_form.entity, surface_form.form
                    name.priors[id_] = score
    for name in names.values():
        ranked = sorted(name.candidates.values(), key=lambda entity: (-name.priors[entity.id], entity.label))
        name.candidates = {
            entity.id: entity for entity in _drop_duplicates(ranked[: 4 * _MAX_CANDIDATES])[:_MAX_CANDIDATES]
        }
        name.priors = {id_: name.priors[id_] for id_ in name.candidates}
    return [name for name in names.values() if name.candidates]


def _drop_duplicates(ranked: Sequence[CandidateEntity]) -> list[CandidateEntity]:
    """Drop a wordnet's Kenya, or a record's bare "Kenya", if the gazetteer's is a candidate: they are one place."""
    covered_classes = {each.class_ for each in ranked if not each.is_synset and (each.kind != "place" or each.parents)}
    if not any(each.kind == "place" and each.position for each in ranked):
        return [each for each in ranked if not (each.is_synset and each.class_ in covered_classes)]
    covered_classes |= {*LARGE_PLACES, *AREAS, *TOWNS, "location"}
    return [
        each
        for each in ranked
        if each.position
        or each.class_ not in covered_classes
        or not (each.is_synset or (each.kind == "place" and not each.parents))
    ]


def _apply_document_context(names: Sequence[_NameGroup], passages: Sequence[Tokens]) -> None:
    """Adjust the priors by the whole document: words of a candidate's gloss and class, and other uses of the name."""
    keys = set[str]().union(*[words.keys for words in passages])
    for name in names:
        is_personal = any(context.is_personal for _, context in name.occurrences)
        is_also_lower = not any(context.has_distinctive_capital for _, context in name.occurrences) and any(
            words.has_capitals and name.key in words.written for words in passages
        )
        is_compound = is_in_compound(name.occurrences, passages)
        for id_, entity in name.candidates.items():
            gloss_keys = (_gloss_keys(entity.gloss) & keys).difference(name.key.split())
            score = (
                _CONTEXT["each word of its gloss"] * min(len(gloss_keys), 3)
                + _CONTEXT["also in lower case"] * is_also_lower
            )
            if entity.kind == "place":
                score += is_personal * (
                    _CONTEXT["a country used as a personal name"]
                    if entity.class_ in LARGE_PLACES
                    else _CONTEXT["a place used as a personal name"]
                )
                score += _CONTEXT["always in one compound"] * (is_compound and name.variants[id_] == "name")
                is_feature = entity.class_ not in (*LARGE_PLACES, *AREAS, *TOWNS)
                score += _CONTEXT["its class is named"] * (
                    is_feature and not keys.isdisjoint((entity.class_, f"{entity.class_}s"))
                )
            name.priors[id_] += score


@lru_cache(10_000)
def _gloss_keys(gloss: str) -> set[str]:
    return {key for key in map(key_of, tokenize(gloss)) if len(key) > 4}


def _apply_addresses(
    names: Sequence[_NameGroup], passages: Sequence[Tokens], entities: Mapping[int, CandidateEntity]
) -> None:
    """Adjust the priors by addresses.

    "Paris, Texas" decides both names, and rules out every other Paris even if the gazetteer lacks the one in Texas.
    """
    starting: dict[tuple[int, int], list[_NameGroup]] = defaultdict(list)
    for name in names:
        for spot, _ in name.occurrences:
            starting[spot.passage, spot.first].append(name)
    changes: dict[tuple[int, int], float] = {}
    for name in names:
        for spot, _ in name.occurrences:
            words = passages[spot.passage]
            if words.gaps[spot.end].strip() in (",", "(") and (after := starting.get((spot.passage, spot.end))):
                is_listed = words.key(spot.end + 1) in ("and", "or")
                for changed, id_, change in _address_adjustments(name, after[0], entities, is_listed):
                    changes[id(changed), id_] = max(change, changes.get((id(changed), id_), NEVER))
    for name in names:
        for id_ in name.priors:
            name.priors[id_] += changes.get((id(name), id_), 0)


def _address_adjustments(
    part: _NameGroup, parent: _NameGroup, entities: Mapping[int, CandidateEntity], is_listed: bool
) -> Iterator[tuple[_NameGroup, int, float]]:
    areas = {id_: each for id_, each in parent.candidates.items() if each.class_ in (*AREAS, "country")}
    is_area = next(iter(parent.candidates)) in areas and parent.variants[next(iter(parent.candidates))] != "adjective"
    for id_, place in part.candidates.items():
        if around := [area for area in place.parents if area in areas]:
            yield part, id_, _CONTEXT["the place in an address"]
            yield from (
                (
                    parent,
                    area,
                    _CONTEXT["the code in an address"] if len(parent.key) < 4 else _CONTEXT["the area in an address"],
                )
                for area in around
            )
        elif is_area and place.class_ in TOWNS and not is_listed:
            # Many towns are known to be in a country, but not in which of its regions.
            may_be_inside = any(place.parents[:1] == area.parents[:1] for area in areas.values())
            yield (
                part,
                id_,
                _CONTEXT["an address that may fit"] if may_be_inside else _CONTEXT["an address that does not fit"],
            )


def _probabilities(name: _NameGroup) -> list[tuple[CandidateEntity, float]]:
    """The probabilities of a name's likelier candidates, raised so that two uncertain names can support each other."""
    odds = {
        id_: math.exp(
            score
            + 1
            - min(context_penalty(name.candidates[id_], name.variants[id_], context) for _, context in name.occurrences)
        )
        for id_, score in name.scores.items()
    }
    total = 1 + sum(odds.values())
    return [(name.candidates[id_], each / total) for id_, each in odds.items() if each > 0.05 * total]


def _overlap(one: _NameGroup, other: _NameGroup) -> bool:
    """Whether the names are the same, or one occurs only inside the other. Neither is then evidence for the other."""
    if len(one.key) > len(other.key):
        one, other = other, one
    return one.key == other.key or (one.key in other.key and len(one.occurrences) <= len(other.occurrences))


def _coherence(
    entity: CandidateEntity,
    variant: Variant,
    others: Sequence[Sequence[tuple[CandidateEntity, float]]],
    entities: Mapping[int, CandidateEntity],
) -> float:
    scores = sorted(
        sum(probability * _relatedness(entity, variant, other, entities) for other, probability in each)
        for each in others
    )
    coherence = sum(each * weight for each, weight in zip(reversed(scores), (1, 0.5, 0.25), strict=False))
    if entity.kind == "place" and entity.class_ != "continent" and entity.parents and coherence < 0.3:
        # The text is about places, and none of them is anywhere near this one.
        elsewhere = sum(
            probability for each in others for other, probability in each if other.kind == "place" and other.parents
        )
        coherence += _COHERENCE["each place elsewhere"] * min(elsewhere, 2)
    return coherence


def _relatedness(
    entity: CandidateEntity, variant: Variant, other: CandidateEntity, entities: Mapping[int, CandidateEntity]
) -> float:
    if entity.id == other.id:
        return _COHERENCE["the full name of a surname"] if variant == "surname" else _COHERENCE["another name of it"]
    if entity.kind != "place" or other.kind != "place":
        return _COHERENCE["linked"] if other.id in entity.links or entity.id in other.links else 0.0
    if other.id in entity.parents:
        return {"continent": _COHERENCE["its continent"], "country": _COHERENCE["its country"]}.get(
            other.class_, _COHERENCE["its region"]
        )
    if entity.id in other.parents:
        return _COHERENCE["a place in it"]
    if entity.class_ in LARGE_PLACES and other.class_ in LARGE_PLACES:
        # Beside other countries, a common word such as "Turkey" is probably a country too.
        return _COHERENCE["an everyday word beside a country"] if key_of(entity.name) in EVERYDAY_NAMES else 0.0
    is_local = entity.class_ in TOWNS and other.class_ in TOWNS
    if is_local and entity.position and other.position and distance_km(entity.position, other.position) < _NEAR_KM:
        return _COHERENCE["a town nearby"]
    shared = next((entities[id_].class_ for id_ in entity.parents if id_ in other.parents), "")
    return (
        _COHERENCE["the same region"]
        if shared in AREAS
        else _COHERENCE["the same country"]
        if shared == "country"
        else 0.0
    )


def _predictions(name: _NameGroup) -> Iterator[Prediction]:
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
    if not {one.class_, other.class_} <= {*TOWNS, *AREAS, "country"}:
        return False
    is_seat = (one.class_ in TOWNS) != (other.class_ in TOWNS) and one.parents[:1] == other.parents[:1] != ()
    return is_seat or one.id in other.parents or other.id in one.parents
