"""Raises the score of a candidate that is near, or linked to, the likely candidates of the document's other names."""

import math
from collections.abc import Mapping, Sequence

from kg.linking.candidates.entities import AREAS, LARGE_PLACES, TOWNS, CandidateEntity
from kg.linking.disambiguation.name_groups import NameGroup
from kg.linking.disambiguation.priors import context_penalty
from kg.linking.text.lemmatize import key_of
from kg.linking.text.wordlists import EVERYDAY_NAMES
from kg.linking.weights import WEIGHTS

_COHERENCE = WEIGHTS["coherence"]
_NEAR_KM = WEIGHTS["limits"]["kilometres to a town nearby"]
_WINDOW = 25
"""How many names on either side count towards coherence. The limit keeps the work linear in a long text."""
_ROUNDS = 2

_Likely = list[tuple[CandidateEntity, float]]
"""The likelier candidates of one name, each with its probability."""


def add_coherence(names: Sequence[NameGroup], entities: Mapping[int, CandidateEntity]) -> None:
    """Set the candidates' scores to their priors and their coherence."""
    for name in names:
        name.scores = dict(name.priors)
    if len(names) < 2:
        return
    penalties = list(map(_least_penalties, names))
    windows = [range(max(at - _WINDOW, 0), min(at + _WINDOW + 1, len(names))) for at in range(len(names))]
    neighbours = [
        [at for at in near if not _overlap(name, names[at])] for name, near in zip(names, windows, strict=True)
    ]
    for _ in range(_ROUNDS):
        likely = list(map(_likely_candidates, names, penalties))
        for name, near in zip(names, neighbours, strict=True):
            others = [likely[at] for at in near if likely[at]]
            places = sum([share for each in others for other, share in each if other.kind == "place" and other.parents])
            for id_, entity in name.candidates.items():
                coherence = _coherence(entity, name.variants[id_] == "surname", others, entities)
                if entity.kind == "place" and entity.class_ != "continent" and entity.parents and coherence < 0.3:
                    # The text is about places, and none of them is anywhere near this one.
                    coherence += _COHERENCE["each place elsewhere"] * min(places, 2)
                name.scores[id_] = name.priors[id_] + coherence


def distance_km(one: tuple[float, float], other: tuple[float, float]) -> float:
    """The great-circle distance between two pairs of latitude and longitude."""
    north, east, other_north, other_east = map(math.radians, (*one, *other))
    across = math.cos(north) * math.cos(other_north) * math.sin((east - other_east) / 2) ** 2
    return 12742 * math.asin(min(1, math.sqrt(math.sin((north - other_north) / 2) ** 2 + across)))


def _least_penalties(name: NameGroup) -> dict[int, float]:
    """Each candidate's penalty at the occurrence that suits it best."""
    return {
        id_: min([context_penalty(entity, name.variants[id_], context) for _, context in name.occurrences])
        for id_, entity in name.candidates.items()
    }


def _likely_candidates(name: NameGroup, penalties: Mapping[int, float]) -> _Likely:
    """The probabilities are raised, so that two uncertain names can support each other."""
    odds = {id_: math.exp(score + 1 - penalties[id_]) for id_, score in name.scores.items()}
    total = 1 + sum(odds.values())
    return [(name.candidates[id_], each / total) for id_, each in odds.items() if each > 0.05 * total]


def _overlap(one: NameGroup, other: NameGroup) -> bool:
    """Whether the names are the same, or one occurs only inside the other. Neither is then evidence for the other."""
    if len(one.key) > len(other.key):
        one, other = other, one
    return one.key == other.key or (one.key in other.key and len(one.occurrences) <= len(other.occurrences))


def _coherence(
    entity: CandidateEntity, is_surname: bool, others: Sequence[_Likely], entities: Mapping[int, CandidateEntity]
) -> float:
    """The support of the three other names that give most, the second at half its weight and the third at a quarter."""
    scores = [0.0, 0.0, 0.0]
    for likely in others:
        score = 0.0
        for other, probability in likely:
            score += probability * _relatedness(entity, is_surname, other, entities)
        scores.append(score)
    scores.sort()
    return scores[-1] + 0.5 * scores[-2] + 0.25 * scores[-3]


def _relatedness(
    entity: CandidateEntity, is_surname: bool, other: CandidateEntity, entities: Mapping[int, CandidateEntity]
) -> float:
    if entity.id == other.id:
        return _COHERENCE["the full name of a surname" if is_surname else "another name of it"]
    if entity.kind != "place" or other.kind != "place":
        return _COHERENCE["linked"] if other.id in entity.links or entity.id in other.links else 0.0
    if other.id in entity.parents:
        return _COHERENCE[f"its {other.class_}" if other.class_ in LARGE_PLACES else "its region"]
    if entity.id in other.parents:
        return _COHERENCE["a place in it"]
    if entity.class_ in LARGE_PLACES and other.class_ in LARGE_PLACES:
        # Beside other countries, a common word such as "Turkey" is probably a country too.
        return _COHERENCE["an everyday word beside a country"] if key_of(entity.name) in EVERYDAY_NAMES else 0.0
    is_local = entity.class_ in TOWNS and other.class_ in TOWNS
    if is_local and entity.position and other.position and distance_km(entity.position, other.position) < _NEAR_KM:
        return _COHERENCE["a town nearby"]
    for id_ in entity.parents:
        if id_ in other.parents:
            shared = entities[id_].class_
            return (
                _COHERENCE["the same region"]
                if shared in AREAS
                else _COHERENCE["the same country"] * (shared == "country")
            )
    return 0.0
