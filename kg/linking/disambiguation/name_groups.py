"""Groups the occurrences of each name in a document, and gives the name's candidates their priors."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from kg.linking.candidates.entities import AREAS, LARGE_PLACES, TOWNS, CandidateEntity
from kg.linking.candidates.spotter import Spot
from kg.linking.candidates.surface_forms import Variant
from kg.linking.disambiguation.context_features import ContextFeatures, context_features, spelling_matches
from kg.linking.disambiguation.priors import prior
from kg.linking.text.tokenize import Tokens
from kg.linking.weights import WEIGHTS

_MAX_CANDIDATES = 12
_MIN_PRIOR = WEIGHTS["limits"]["prior of a candidate"]


@dataclass(slots=True)
class NameGroup:
    """All occurrences of one name in a document, and the score of each candidate for it."""

    key: str
    occurrences: list[tuple[Spot, ContextFeatures]] = field(default_factory=list)
    candidates: dict[int, CandidateEntity] = field(default_factory=dict)
    variants: dict[int, Variant] = field(default_factory=dict)
    priors: dict[int, float] = field(default_factory=dict)
    scores: dict[int, float] = field(default_factory=dict)


def group_by_name(
    spots: Sequence[Spot], passages: Sequence[Tokens], place_classes: Mapping[str, str]
) -> list[NameGroup]:
    ends: dict[int, set[int]] = defaultdict(set)
    for spot in spots:
        if any(each.entity.class_ in LARGE_PLACES for each in spot.surface_forms):
            ends[spot.passage].add(spot.end)
    names: dict[tuple[str, str], NameGroup] = {}
    for spot in spots:
        words = passages[spot.passage]
        if surface_forms := [each for each in spot.surface_forms if spelling_matches(each, spot, words)]:
            context = context_features(spot, words, place_classes, ends[spot.passage])
            key = " ".join(words.keys[spot.first : spot.end])
            name = names.setdefault((key, context.place_class), NameGroup(key))
            name.occurrences.append((spot, context))
            for surface_form in surface_forms:
                id_, score = surface_form.entity.id, prior(surface_form, context, words)
                if score > name.priors.get(id_, _MIN_PRIOR):
                    name.candidates[id_], name.variants[id_] = surface_form.entity, surface_form.form
                    name.priors[id_] = score
    for name in (each for each in names.values() if len(each.candidates) > 1):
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
