"""Toponym resolution: chooses the authority place, if any, that a place reference means.

The rules narrow the places of that name in turn, and unless exactly one is left, the reference is not linked. They read
descriptions and never merged entities, so that one link cannot lead to another.
"""

import math
from collections.abc import Callable, Sequence
from enum import IntEnum

from kg.identity.places.description import PlaceDescription
from kg.identity.places.index import PlaceIndex
from kg.identity.places.parse import ParsedPlace, name_key, parse_place, spelled_alike
from kg.model.names.placeholders import is_placeholder
from kg.model.records.facts import Identifier

_POPULATION_RATIO = 10
"""A place is chosen if it has this many times the population of each of its namesakes."""
_DEFAULT_POPULATION = 100_000
"""The population assumed for a rival of unknown size. A place of unknown size is never chosen for its size."""
_SHARE_OF_REGION = {True: 1 / 5, False: 1 / 3}
"""The share of a region's population that a town needs to be preferred to it, by whether the name is its main one."""
_MAX_DEGREES_APART = 1.0
_AREAS = frozenset({"continent", "country", "region"})


class _Fit(IntEnum):
    """How well a qualifier agrees with a candidate."""

    CONTRADICTS = 0
    UNKNOWN = 1
    ALLOWS = 2
    CONFIRMS = 3


class PlaceResolver:
    def __init__(self, index: PlaceIndex) -> None:
        self._index = index
        self._model = index.model
        self._resolved_parents: dict[int, tuple[list[PlaceDescription], set[str]]] = {}

    def candidates(self, reference: PlaceDescription) -> list[PlaceDescription] | None:
        """The places that the reference may mean.

        There is one if it is resolved, several if it is ambiguous, and none if all places of that name lie elsewhere.
        The result is None if no place has the name, or if the reference identifies its place in another way.
        """
        if (
            reference.content.key
            or not reference.names
            or is_placeholder(reference.names[0], "place")
            or self._is_identified(reference)
        ):
            return None
        text = reference.names[0]
        # If the source has its own record with that name, its references mean that record.
        if any(self._is_own_record(reference, each) for each in self._index.find_by_name(name_key(text))):
            return None
        known = False
        for parsed in parse_place(text):
            if named := self._find_by_name(reference, parsed):
                known = True
                if fitting := self._filter_by_context(
                    reference, parsed, self._filter_by_class(reference, parsed, named)
                ):
                    return self._break_ties(reference, name_key(parsed.name), fitting)
        return [] if known else None

    def _resolve_parent(self, parent: PlaceDescription) -> PlaceDescription | None:
        """The one place that a parent reference means, if any.

        The result is cached, because many places share a parent. A cache hit still records the index terms that the
        result depends on.
        """
        index = self._index
        if parent.id not in self._resolved_parents:
            outer, index.looked_up = index.looked_up, set()
            # A place whose parents form a cycle is not resolved.
            found = (
                []
                if any(parent in index.parents(each) for each in index.ancestors(parent))
                else self.candidates(parent)
            )
            self._resolved_parents[parent.id] = (found or [], index.looked_up)
            index.looked_up = outer
        found, terms = self._resolved_parents[parent.id]
        index.looked_up |= terms
        return found[0] if len(found) == 1 else None

    def _is_identified(self, reference: PlaceDescription) -> bool:
        schemes = (value.scheme for _, value in reference.content.facts if isinstance(value, Identifier))
        return any(self._model.names_one(scheme, "Location", reference.content.class_) for scheme in schemes)

    def _is_own_record(self, reference: PlaceDescription, place: PlaceDescription) -> bool:
        return (
            place.source == reference.source
            and name_key(reference.names[0]) in place.main_keys
            and self._may_be(place, reference.content.class_)
        )

    def _find_by_name(self, reference: PlaceDescription, parsed: ParsedPlace) -> list[PlaceDescription]:
        """The authority places of other sources that have the name, with one record for each place."""
        key = name_key(parsed.name)
        found: dict[str, PlaceDescription] = {}
        for place in self._index.find_by_name(key):
            if place.source == reference.source or not any(spelled_alike(parsed.name, s) for s in place.spellings[key]):
                continue
            if not parsed.run_on or all(self._lies_in_state(place, each) for each in parsed.qualifiers):
                # If a place has several records, prefer one that has this as its main name.
                held = found.setdefault(place.identity, place)
                if key in place.main_keys and key not in held.main_keys:
                    found[place.identity] = place
        # "S.C." is South Carolina, though "SC" is the Seychelles as well.
        written = parsed.name.replace(" ", "")
        exact = [place for place in found.values() if "." in written and written in place.spellings[key]]
        return exact or list(found.values())

    def _lies_in_state(self, place: PlaceDescription, key: str) -> bool:
        """Whether the place lies in an area of this name. Continents do not count: "East Africa" is not in Cameroon."""
        return any(key in each.spellings and not self._is_a(each, "continent") for each in self._index.ancestors(place))

    def _filter_by_class(
        self, reference: PlaceDescription, parsed: ParsedPlace, named: Sequence[PlaceDescription]
    ) -> list[PlaceDescription]:
        """The places of the stated class. Failing that, any kind of area will do: Scotland may be a country."""
        classes = [each for each in (reference.content.class_, parsed.class_) if self._kinds(each)]
        are_areas = all(self._kinds(each) & _AREAS for each in classes)
        exact = [place for place in named if all(self._may_be(place, each) for each in classes)]
        return exact or [place for place in named if are_areas and self._is_a(place, *_AREAS)]

    def _filter_by_context(
        self, reference: PlaceDescription, parsed: ParsedPlace, named: Sequence[PlaceDescription]
    ) -> list[PlaceDescription]:
        """The places that nothing contradicts and that agree best with the qualifiers and parents."""
        if len(self._index.parents(reference)) < len(reference.parent_labels):
            return []
        # Start with the outermost parent, because each one is resolved in the context of those around it.
        parents = self._index.ancestors(reference)[::-1]
        fits: dict[PlaceDescription, _Fit] = {}
        for place in named:
            if self._is_far(reference, place):
                continue
            each = [self._fit_of_name(place, key) for key in parsed.qualifiers]
            each += [self._fit_of_parent(place, parent) for parent in parents]
            if _Fit.CONTRADICTS not in each and max(each, default=_Fit.CONFIRMS) > _Fit.UNKNOWN:
                fits[place] = max(each, default=_Fit.CONFIRMS)
        return [place for place, fit in fits.items() if fit == max(fits.values())]

    def _fit_of_parent(self, place: PlaceDescription, parent: PlaceDescription) -> _Fit:
        """Linking a reference adds its parents to the authority place.

        So an unknown parent forbids the link, and a parent that is itself linked counts as the place that it is linked
        to.
        """
        if resolved := parent if parent.has_record else self._resolve_parent(parent):
            return self._fit(place, resolved)
        fit = self._fit_of_name(place, name_key(parent.names[0])) if parent.names else _Fit.UNKNOWN
        return _Fit.CONTRADICTS if fit == _Fit.UNKNOWN else fit

    def _fit_of_name(self, place: PlaceDescription, key: str) -> _Fit:
        if any(key in ancestor.spellings for ancestor in self._index.ancestors(place)):
            return _Fit.CONFIRMS
        areas = [each for each in self._index.find_by_name(key) if self._is_a(each, *_AREAS)]
        return max((self._fit(place, area) for area in areas), default=_Fit.UNKNOWN)

    def _fit(self, place: PlaceDescription, parent: PlaceDescription) -> _Fit:
        if any(self._is_same_place(parent, ancestor) for ancestor in self._index.ancestors(place)):
            return _Fit.CONFIRMS
        # If the gazetteer only says that Oxford is in England, Oxfordshire may well be right.
        if self._is_a(place, "settlement") and self._is_a(parent, "region"):
            above = self._index.ancestors(parent)
            direct = [each for each in self._index.parents(place) if self._is_a(each, "country", "region")]
            if direct and all(any(self._is_same_place(one, each) for one in above) for each in direct):
                return _Fit.ALLOWS
        return _Fit.CONTRADICTS

    def _is_same_place(self, known: PlaceDescription, ancestor: PlaceDescription) -> bool:
        """Whether the two are one place. The ancestor of an authority place may have only a name, and no record."""
        if ancestor.has_record:
            return known.identity == ancestor.identity
        return not ancestor.main_keys.isdisjoint(known.spellings) and self._may_be(known, ancestor.content.class_)

    def _break_ties(
        self, reference: PlaceDescription, key: str, places: list[PlaceDescription]
    ) -> list[PlaceDescription]:
        """Apply the tie-breaking rules in turn, until one place is left. A rule that would leave none is skipped."""
        # "CO" may mean Colorado as well as Colombia, whatever their sizes.
        if any(key == code.lower() for place in places for code in place.postal_codes):
            return places
        rules: list[Callable[[], list[PlaceDescription]]] = [
            lambda: self._prefer_states(reference, places),
            lambda: self._prefer_countries(places),
            lambda: self._prefer_chief_towns(key, places),
            lambda: self._prefer_main_names(key, places),
            lambda: self._prefer_most_populous(places),
        ]
        for rule in rules:
            if len(places) > 1:
                places = rule() or places
        return places

    def _prefer_states(self, reference: PlaceDescription, places: Sequence[PlaceDescription]) -> list[PlaceDescription]:
        """Where addresses name a town's state, a place that is given as directly in the country is a state."""
        parents = {
            resolved.identity for parent in self._index.parents(reference) if (resolved := self._resolve_parent(parent))
        }
        return [
            p for p in places if p.postal_codes and parents & {parent.identity for parent in self._index.parents(p)}
        ]

    def _prefer_countries(self, places: Sequence[PlaceDescription]) -> list[PlaceDescription]:
        """Prefer countries, but keep a populated region of another country as a rival: Georgia."""
        countries = [each for each in places if self._is_a(each, "continent", "country")]
        rivals = [
            each
            for each in places
            if countries
            and self._is_a(each, "region")
            and self._population(each)
            and not any(self._fit(each, country) == _Fit.CONFIRMS for country in countries)
        ]
        return countries + rivals

    def _prefer_chief_towns(self, key: str, places: Sequence[PlaceDescription]) -> list[PlaceDescription]:
        """Prefer a chief town to the region that is named after it: Madrid, Berlin, New York."""
        towns = [each for each in places if self._is_a(each, "settlement")]

        def gives_way(region: PlaceDescription, town: PlaceDescription) -> bool:
            share = _SHARE_OF_REGION[key in town.main_keys]
            return self._countries(town) == self._countries(region) and self._population(
                town
            ) >= share * self._population(region)

        return [p for p in places if not (self._is_a(p, "region") and any(gives_way(p, town) for town in towns))]

    def _prefer_main_names(self, key: str, places: Sequence[PlaceDescription]) -> list[PlaceDescription]:
        """Prefer places whose main name it is, but keep a far larger one abroad that has it as a variant: Roma."""
        main = [each for each in places if key in each.main_keys]
        min_size = _POPULATION_RATIO * max((self._population(each) or _DEFAULT_POPULATION for each in main), default=0)
        taken = {country for each in main if self._is_a(each, "settlement") for country in self._countries(each)}
        return [
            p for p in places if p in main or (self._population(p) >= min_size and taken.isdisjoint(self._countries(p)))
        ]

    def _prefer_most_populous(self, places: Sequence[PlaceDescription]) -> list[PlaceDescription]:
        first = max(places, key=self._population)
        rivals = (self._population(each) or _DEFAULT_POPULATION for each in places if each is not first)
        return [first] if self._population(first) >= _POPULATION_RATIO * max(rivals) else []

    def _population(self, place: PlaceDescription) -> float:
        """Its population, or the sum of that of its parts, or 0 if neither is known."""
        return place.number("population") or sum(part.number("population") or 0 for part in self._index.children(place))

    def _countries(self, place: PlaceDescription) -> set[str]:
        return {each.identity for each in self._index.ancestors(place) if self._is_a(each, "country")}

    def _is_a(self, place: PlaceDescription, *classes: str) -> bool:
        return not self._model.broader(place.content.class_).isdisjoint(classes)

    def _may_be(self, place: PlaceDescription, class_: str) -> bool:
        """Whether the place may be of the class. Only the broad kind counts, as sources disagree on city or village."""
        kinds, wanted = self._kinds(place.content.class_), self._kinds(class_)
        return not kinds or not wanted or not kinds.isdisjoint(wanted)

    def _kinds(self, class_: str) -> frozenset[str]:
        """The class and its broader classes, without those that every place has."""
        general = self._model.broader(self._model.types["Location"].concept)
        return self._model.broader(class_) - general if class_ else frozenset()

    def _is_far(self, reference: PlaceDescription, place: PlaceDescription) -> bool:
        here, there = ([each.number("latitude"), each.number("longitude")] for each in (reference, place))
        known = [(one, other) for one, other in zip(here, there, strict=True) if one is not None and other is not None]
        return self._is_a(place, "settlement") and math.hypot(*(a - b for a, b in known)) > _MAX_DEGREES_APART
