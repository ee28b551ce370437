"""What is known of a person apart from their documents, and the comparison features that depend on that alone.

Most occurrences of a name have the same attributes and share one object, so each comparison of two is made only once.
"""

from collections.abc import Iterator
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import astuple

from kg.identity.matching.clusters import conflicts, merge_constraints
from kg.identity.matching.match_records import Constraints
from kg.identity.matching.persons.names import Agreement, ParsedName, agreement
from kg.identity.matching.scoring import Feature

AUTHOR_OF = "author of "
"""With the id of a document, this is the cannot-link attribute of two namesakes among its authors."""

_NAME_FEATURES: dict[Agreement, str] = {
    "same": "the same name",
    "fuller": "one name is a fuller form of the other",
    "variant": "the same name, spelled differently",
}
_BEST_FIRST = tuple(_NAME_FEATURES)


class PersonAttributes(Struct, frozen=True, eq=False, gc=False):
    name: ParsedName
    """The fullest of the names."""
    aliases: frozenset[tuple[ParsedName, ...]]
    """The names of each occurrence. Every occurrence must agree with every other, in at least one of them."""
    commonness: dict[ParsedName, float]
    headings: frozenset[str]
    """The source of each occurrence, with the name as it is normalized at load."""
    controlled: frozenset[str]
    """The headings that come from a cataloguer, who would have distinguished namesakes, rather than from a byline."""
    keys: Constraints
    cannot_link: Constraints
    is_top_level: bool
    """The person has a source record of their own."""
    is_authority_entry: bool
    coauthor_turnover: float
    """How often an author in this source appears again with none of the same co-authors, from 0 to 1."""
    born: int
    died: int


def fullest(*names: ParsedName) -> ParsedName:
    return max(names, key=lambda name: (name.fullness, name)) if names[1:] else names[0]


@lru_cache(maxsize=1 << 10)
def merge_attributes(one: PersonAttributes, other: PersonAttributes) -> PersonAttributes:
    """Returns the first object itself if the other adds nothing to it."""
    merged = (
        one.name if one.name == other.name else fullest(one.name, other.name),
        one.aliases | other.aliases,
        one.commonness | other.commonness,
        one.headings | other.headings,
        one.controlled | other.controlled,
        merge_constraints(one.keys, other.keys),
        merge_constraints(one.cannot_link, other.cannot_link),
        one.is_top_level or other.is_top_level,
        one.is_authority_entry or other.is_authority_entry,
        max(one.coauthor_turnover, other.coauthor_turnover),
        one.born or other.born,
        one.died or other.died,
    )
    return one if merged == astuple(one) else PersonAttributes(*merged)


def _name_agreement(one: PersonAttributes, other: PersonAttributes) -> tuple[Agreement, float] | None:
    """The best agreement between their names, and how common the shared part is. None if they cannot be one person."""
    if conflicts(one.cannot_link, other.cannot_link):
        return None
    found = []
    for ours in one.aliases:
        for theirs in other.aliases:
            agreeing = [
                (_BEST_FIRST.index(how), max(one.commonness[a], other.commonness[b]) - _middle_name_rarity(a, b))
                for a in ours
                for b in theirs
                if (how := agreement(a, b))
            ]
            if not agreeing and not _same_life_dates(one, other):
                return None
            found += agreeing
    if not found:
        return "variant", max(one.commonness.values())
    rank, commonness = min(found)
    return _BEST_FIRST[rank], commonness


def _middle_name_rarity(one: ParsedName, other: ParsedName) -> float:
    """How much rarer the name is made by the middle names or initials that both have."""
    return min(len(one.given[1:]), len(other.given[1:]), 2) * 0.75


def _same_life_dates(one: PersonAttributes, other: PersonAttributes) -> bool:
    return bool(one.born and one.died) and (one.born, one.died) == (other.born, other.died)


class NameComparison(Struct, frozen=True, gc=False):
    agreement: Agreement
    shorter_name: ParsedName
    ambiguity: float
    """From 0 to 1, how likely it is that separate co-author circles with this name are different people."""
    keys_differ: bool
    features: list[Feature]


@lru_cache(maxsize=1 << 12)
def compare_names(one: PersonAttributes, other: PersonAttributes) -> NameComparison | None:
    """None if they cannot be one person."""
    if not (agreed := _name_agreement(one, other)):
        return None
    how, commonness = agreed
    found: list[Feature] = [_NAME_FEATURES[how]]
    # In a source whose authors often change co-authors, separate circles are weak evidence unless the name is common.
    turnover = min(one.coauthor_turnover, other.coauthor_turnover)
    discount = turnover and rescale(turnover, 0.1, 0.4) * (1 - rescale(commonness, 1, 2.5))
    if discount and how != "variant":
        found.append(("names in this source often recur with new co-authors", discount))
    if commonness > -1.5:
        found.append(("the name is common", commonness + 1.5))
    else:
        found.append(("the name is rare", min(-1.5 - commonness, 1)))
    keys_differ = conflicts(one.keys, other.keys)
    found += _heading_features(one, other, how, keys_differ)
    shorter_name = one.name if one.name == other.name or one.name.fullness <= other.name.fullness else other.name
    ambiguity = max(rescale(commonness, -2.5, -0.5), 0.15) * (1 - discount * 0.7)
    return NameComparison(how, shorter_name, ambiguity, keys_differ, found)


def _heading_features(
    one: PersonAttributes, other: PersonAttributes, how: Agreement, keys_differ: bool
) -> Iterator[Feature]:
    written_alike = not one.headings.isdisjoint(other.headings)
    if not one.controlled.isdisjoint(other.controlled) and not keys_differ:
        yield "the same heading in one catalogue"
    elif written_alike:
        yield "one source writes both alike"
    elif one.controlled and other.controlled and how != "same" and min(len(one.name.first), len(other.name.first)) == 1:
        yield "one heading has only an initial"
    if not one.name.given and one.name.last.isascii() and not written_alike:
        yield "there is no given name"
    if one.is_authority_entry or other.is_authority_entry:
        yield "one is an entry of an authority"


def are_different(one: PersonAttributes, other: PersonAttributes) -> bool:
    """Whether they are known to be two people, by their names, their cannot-link attributes or their keys."""
    return not (names := compare_names(one, other)) or names.keys_differ


def rescale(value: float, low: float, high: float) -> float:
    """Scale the value linearly, from 0 at `low` to 1 at `high`, and clamp it to that range."""
    return 0.0 if value <= low else 1.0 if value >= high else (value - low) / (high - low)
