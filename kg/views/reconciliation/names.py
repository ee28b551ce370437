"""Scores a typed name against the names of entities, with the comparisons that `resolve` uses."""

from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from kg.identity.matching.documents.titles import parse_title, title_similarity
from kg.identity.matching.organizations.names import (
    compare_names,
    is_generic_name,
    is_same_publisher,
    parse_organization_name,
)
from kg.identity.matching.persons.names import NameFrequencies, ParsedName, agreement, parse_name
from kg.identity.places.description import PlaceDescription
from kg.identity.places.disambiguate import PlaceResolver
from kg.identity.places.index import PlaceIndex
from kg.identity.places.parse import name_key, spelled_alike
from kg.identity.string_similarity import differ_by_typo
from kg.model.model import Model
from kg.model.values.text import fold, term_key
from kg.query.sql.projection import read_headers
from kg.store.descriptions.content import Content
from kg.store.identity.clustering import read_descriptions
from kg.store.reads.views.keyword_search import texts_of
from kg.store.session import Session

SAME, NEAR, SIMILAR, DIFFERENT = 100, 95, 85, 70
"""A NEAR name may well be what was meant, so it is a namesake. A SIMILAR one is meant only if a property says so."""
_MAX_NAME_FREQUENCY = 1
"""A name that more than ten in a million bear identifies nobody, even if the catalogue has only one of them."""
_MIN_WORDS_OF_INEXACT_TITLE = 5
_TITLE_SCORES = {"same": SAME, "slips": NEAR, "subtitle": NEAR}
_ORGANIZATION_SCORES = {
    "the same name": SAME,
    "the same name, spelled differently": NEAR,
    "the same name, with and without a qualifier": NEAR,
    "the same name, with and without an addition": NEAR,
    "one gives the other as its acronym": NEAR,
}


class NameScore(NamedTuple):
    score: float
    is_distinctive: bool = False
    """Whether the name is enough for a match, if the catalogue has no namesake."""


def score_names(session: Session, text: str, ids: Collection[int]) -> dict[int, NameScore]:
    """The score of each entity's best name. Entities that have no name are left out."""
    metadata, headers = session.metadata, read_headers(session, ids)
    variants = metadata.stored_as("other-name")
    scores: dict[int, NameScore] = {}
    for id_, property_, _, _, name, _ in texts_of(session, ids, metadata.stored_as("name", "other-name")):
        type_ = headers[id_].type
        found = _compare(metadata.model, type_, text, name or "") or _similarity(text, name or "")
        if property_ in variants and found.score == SAME:
            found = found._replace(score=NEAR)
        scores[id_] = max(found, scores.get(id_, found))
    return scores


def resolve_place(session: Session, text: str) -> set[int]:
    """The places that the text would be linked to if a record gave it, as "Cambridge, Mass." is."""
    reference = PlaceDescription(0, "", "", Content("", ()), (text,), (), may_be_authority=False)
    places = PlaceResolver(PlaceIndex(session, ())).candidates(reference) or ()
    return {row[3] for row in read_descriptions(session, [place.id for place in places])}


def _compare(model: Model, type_: str, text: str, name: str) -> NameScore | None:
    types = model.supertypes(type_)
    if "Person" in types:
        return _compare_persons(text, name)
    if "Location" in types and name_key(text) == name_key(name) and spelled_alike(text, name):
        return NameScore(SAME, True)
    if not {"Organization", "Collection", "Event"}.isdisjoint(types):
        return _compare_organizations(text, name)
    if "Work" in types or "Product" in types:
        return _compare_titles(text, name)
    if "Location" not in types and term_key(text) == term_key(name):
        return NameScore(SAME, True)
    return NameScore(SIMILAR) if differ_by_typo(fold(text), fold(name)) else None


def _similarity(text: str, name: str) -> NameScore:
    """It only orders the names that do not agree."""
    from rapidfuzz.fuzz import token_set_ratio, token_sort_ratio

    one, other = fold(text), fold(name)
    return NameScore(DIFFERENT * (token_set_ratio(one, other) + token_sort_ratio(one, other)) / 200)


def _compare_persons(text: str, name: str) -> NameScore | None:
    typed, known = parse_name(text), parse_name(name)
    if not typed or not known:
        return None
    agrees = agreement(typed, known)
    is_rare = NameFrequencies(()).of(typed.last, typed.first) <= _MAX_NAME_FREQUENCY
    if agrees == "same":
        return NameScore(SAME, is_rare)
    if agrees == "fuller":
        # "Mann, T." is no namesake of a Thomas Mann who is in the catalogue in full, but he is one of "T. Mann".
        is_initial = len(known.first) < len(typed.first)
        return NameScore(
            SIMILAR if is_initial else NEAR, is_rare and typed.first == known.first and len(typed.first) > 1
        )
    if typed.last in (known.last, *known.compound) and not typed.given:
        return NameScore(NEAR)
    return NameScore(SIMILAR) if _may_be_same_person(typed, known) else None


def _may_be_same_person(typed: ParsedName, known: ParsedName) -> bool:
    """True for a variant, a slip in the surname, a part ("Conan Doyle"), or the surname first without a comma."""
    respelled = typed._replace(last=known.last) if differ_by_typo(typed.last, known.last) else typed
    if any(agreement(one, other) for one in respelled.forms for other in known.forms):
        return True
    return {typed.last, *typed.given} <= {known.last, *known.given} and known.last in (typed.last, *typed.given)


def _compare_organizations(text: str, name: str) -> NameScore | None:
    typed, known = parse_organization_name(text), parse_organization_name(name)
    if not typed.words or not known.words:
        return None
    if likeness := compare_names(typed, known):
        score = _ORGANIZATION_SCORES.get(likeness, SIMILAR)
        is_exact = score == SAME or likeness == "the same name, spelled differently"
        return NameScore(score, is_exact and not is_generic_name(typed))
    return NameScore(SIMILAR) if is_same_publisher(typed, known) else None


_parse_title = lru_cache(maxsize=1024)(parse_title)


def _compare_titles(text: str, name: str) -> NameScore | None:
    typed, known = _parse_title(text), _parse_title(name)
    if typed.notice != known.notice or not typed.words or not known.words:
        return None
    if score := _TITLE_SCORES.get(title_similarity(typed, known)):
        # Many works are called "Poems" or "Emma", and the catalogue's may not be the one that is meant.
        needed = 2 if score == SAME else _MIN_WORDS_OF_INEXACT_TITLE
        return NameScore(score, min(len(typed.words), len(known.words)) >= needed and not typed.is_stock)
    return None
