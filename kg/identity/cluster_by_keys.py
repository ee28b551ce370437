"""Deterministic matching: clusters descriptions into entities by the keys that they share.

Only certain matches are made here. The result depends on the descriptions alone, never on their ids or on the order in
which they were loaded.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass

from kg.identity import keys
from kg.identity.authorities import LOCAL_AUTHORITY
from kg.identity.description_keys import CHAPTER, Labeller, title_prefix
from kg.identity.places.link import LINK_PREFIXES
from kg.identity.string_similarity import phonetic_key
from kg.model.model import Model
from kg.model.names.persons import split_name
from kg.model.records.facts import Date, Text
from kg.model.values.text import fold
from kg.store.descriptions.content import Content

MIN_PLACEHOLDER_NAMES = 4
"""An identifier that one source gives to this many differently named things is a placeholder, and merges nothing."""
_MULTIVALUED_SCHEMES = ("isbn", "issn", LOCAL_AUTHORITY)
"""Schemes in which one entity may have several values, such as one for print and one for the online edition."""


@dataclass(frozen=True, slots=True)
class KeyedDescription:
    """A stored description with its keys."""

    id: int
    label: str
    source: int
    entity: int
    type: str
    content: Content
    keys: Collection[str]


@dataclass(slots=True, eq=False)
class _Cluster:
    members: list[KeyedDescription]
    type: str
    """The most specific of the members' types."""
    sides: set[tuple[int, int]]
    """Its cannot-link constraints: the id of each `distinct` decision, with the side that the cluster is on."""


class Partition:
    """Disjoint clusters of descriptions. At first, each description is a cluster of its own."""

    def __init__(self, model: Model, members: Iterable[KeyedDescription]) -> None:
        self._model = model
        self._cluster_of = {
            member.id: _Cluster([member], member.type, _cannot_link_sides(member)) for member in members
        }

    def clusters(self, members: Iterable[KeyedDescription] | None = None) -> list[list[KeyedDescription]]:
        return [cluster.members for cluster in self._clusters_of(members)]

    def join(self, members: Iterable[KeyedDescription], decision: float = 0) -> None:
        """Merge the members' clusters, unless their types or a `distinct` decision later than `decision` forbid it."""
        targets: list[_Cluster] = []
        for cluster in self._clusters_of(members):
            for index, target in enumerate(targets):
                common = narrowest(self._model, [cluster.type, target.type])
                if common and not any(n > decision and (n, side ^ 1) in target.sides for n, side in cluster.sides):
                    targets[index] = self._merge(target, cluster, common)
                    break
            else:
                targets.append(cluster)

    def _clusters_of(self, members: Iterable[KeyedDescription] | None) -> list[_Cluster]:
        return list(
            dict.fromkeys(self._cluster_of.values() if members is None else (self._cluster_of[m.id] for m in members))
        )

    def _merge(self, one: _Cluster, other: _Cluster, type_: str) -> _Cluster:
        larger, smaller = (one, other) if len(one.members) >= len(other.members) else (other, one)
        larger.members += smaller.members
        larger.sides |= smaller.sides
        larger.type = type_
        for member in smaller.members:
            self._cluster_of[member.id] = larger
        return larger


def narrowest(model: Model, types: Collection[str]) -> str | None:
    """The type that is a subtype of all the given ones, if they include one. A Person and an Organization have none."""
    return next((type_ for type_ in types if all(type_ in model.subtypes(other) for other in types)), None)


def cluster_descriptions(model: Model, members: Sequence[KeyedDescription]) -> list[list[KeyedDescription]]:
    """Cluster the descriptions, by applying each shared key in order of precedence.

    Decisions come first, starting with the latest. Then come the descriptions' own keys, identifiers, work keys, place
    links, names, the matches that `resolve` found, and the links that `enrich` made.
    """
    members = sorted(members, key=lambda member: member.label)
    by_key: dict[str, list[KeyedDescription]] = defaultdict(list)
    for member in members:
        split_by = max((keys.decision_id(key) for key in member.keys if key.startswith(keys.ALONE)), default=0)
        for key in member.keys:
            if not split_by or _decision_rank(key) > split_by:
                by_key[key].append(member)
    result = Partition(model, members)
    labeller = Labeller(model)
    for key in sorted((key for key, holders in by_key.items() if len(holders) > 1), key=_precedence):
        holders = by_key[key]
        if key[0] == keys.NAME:
            _join_namesakes(model, result, holders)
        elif key[0] == keys.IDENTIFIER:
            for group in _group_by_subdivision(model, labeller, holders):
                result.join(group)
        else:
            result.join(holders, _decision_rank(key))
    return result.clusters()


def _decision_rank(key: str) -> float:
    """The id of the decision that made a key, or 0. A correction stays with its entity whatever is decided later."""
    return math.inf if key.startswith(keys.CORRECTION) else keys.decision_id(key) if key.startswith(keys.SAME) else 0


def _precedence(key: str) -> tuple[float, int, str]:
    prefixes = (keys.IDENTIFIER, keys.WORK, keys.PLACE, keys.NAME, keys.MATCH, keys.LINK)
    return -_decision_rank(key), next((rank for rank, kind in enumerate(prefixes, 1) if key.startswith(kind)), 0), key


def _cannot_link_sides(member: KeyedDescription) -> set[tuple[int, int]]:
    distinct = (key for key in member.keys if key.startswith(keys.DISTINCT))
    return {(keys.decision_id(key), int(key.rpartition(":")[2])) for key in distinct}


def placeholder_identifiers(model: Model, members: Iterable[KeyedDescription]) -> set[str]:
    """The keys of the identifiers that turn out not to identify a single entity."""
    by_key: dict[str, list[KeyedDescription]] = defaultdict(list)
    for member in members:
        for key in member.keys:
            if key[0] == keys.IDENTIFIER:
                by_key[key].append(member)
    labeller = Labeller(model)
    return {
        key
        for key, holders in by_key.items()
        if holders[1:] and _group_by_subdivision(model, labeller, holders) != [holders]
    }


def _group_by_subdivision(
    model: Model, labeller: Labeller, holders: list[KeyedDescription]
) -> list[list[KeyedDescription]]:
    """Split the holders of one identifier into the groups that it merges.

    There can be several, because chapters may carry the DOI of their book, and volumes the ISBN of their set.
    """
    subdivisions = [
        next((key.split(keys.SUBDIVISION)[1] for key in each.keys if key[0] == keys.SUBDIVISION), "")
        for each in holders
    ]
    named = set(subdivisions) - {""}
    if any(subdivision.startswith(CHAPTER) for subdivision in named):
        titles = (CHAPTER + title_prefix(labeller.name_key(each.type, each.content.facts)) for each in holders)
        subdivisions = [
            title if title in named else subdivision for subdivision, title in zip(subdivisions, titles, strict=True)
        ]
    elif len(named) == 1:
        subdivisions = [""] * len(holders)
    by_subdivision: dict[str, list[KeyedDescription]] = defaultdict(list)
    for subdivision, member in zip(subdivisions, holders, strict=True):
        by_subdivision[subdivision].append(member)
    return [cluster for cluster in by_subdivision.values() if not _is_placeholder(model, labeller, cluster)]


def _is_placeholder(model: Model, labeller: Labeller, holders: Sequence[KeyedDescription]) -> bool:
    """Whether one source gives the identifier to too many different names.

    Persons are counted by surname. Organizations, places and journals have many variant names, so they are counted only
    where they have a key of their own.
    """
    if len(holders) < MIN_PLACEHOLDER_NAMES:
        return False
    names: dict[int, set[str]] = defaultdict(set)
    for member in holders:
        if member.type in model.subtypes("Person"):
            names[member.source].add(_surname_key(member))
        elif member.content.key or not any(key[0] == keys.NAME for key in member.keys):
            names[member.source].add(labeller.name_key(member.type, member.content.facts))
    return any(len(each) >= MIN_PLACEHOLDER_NAMES for each in names.values())


def _surname_key(person: KeyedDescription) -> str:
    names = (value.value for name, value in person.content.facts if name == "name" and isinstance(value, Text))
    return phonetic_key(fold(split_name(next(names, "")).family).rpartition(" ")[2])


def _join_namesakes(model: Model, result: Partition, holders: Sequence[KeyedDescription]) -> None:
    """Merge the clusters that share a name in one source, if no attribute distinguishes them.

    Otherwise, merge only those that have the same values for all the distinguishing attributes.
    """
    clusters = result.clusters(holders)
    source = holders[0].source
    attributes = [_distinguishing_attributes(cluster, source) for cluster in clusters]
    kinds = {kind for each in attributes for kind in each}
    distinguishing = sorted(kind for kind in kinds if len({each[kind] for each in attributes if kind in each}) > 1)
    classes = {member.content.class_ for member in holders}
    if not any(classes <= model.broader(class_) | _default_classes(model, holders) for class_ in classes):
        distinguishing.append("class")
        for each, cluster in zip(attributes, clusters, strict=True):
            each["class"] = frozenset(member.content.class_ for member in cluster)
    by_values: dict[Hashable, list[KeyedDescription]] = defaultdict(list)
    for each, cluster in zip(attributes, clusters, strict=True):
        by_values[tuple(each.get(kind) for kind in distinguishing)].append(
            min(cluster, key=lambda member: member.label)
        )
    for representatives in by_values.values():
        result.join(representatives)


def _default_classes(model: Model, members: Iterable[KeyedDescription]) -> set[str]:
    return {model.types[member.type].concept for member in members}


def _distinguishing_attributes(cluster: Iterable[KeyedDescription], source: int) -> dict[str, frozenset[Hashable]]:
    """The attributes that can distinguish a cluster from its namesakes.

    These are its key in this source, its parent places, its place link, its life dates and its identifiers.
    """
    attributes: dict[str, set[Hashable]] = defaultdict(set)
    for member in cluster:
        content = member.content
        if content.key and member.source == source:
            attributes["key"].add(content.key)
        if content.parents:
            attributes["parents"].update(content.parents)
        if place_links := [key for key in member.keys if key.startswith(LINK_PREFIXES)]:
            attributes["place"].update(place_links)
        for property_, value in () if content.withdraws else content.facts:
            if isinstance(value, Date) and value.year is not None and property_ in ("date-of-birth", "date-of-death"):
                attributes[property_].add(value.year)
        for scheme, values in keys.identifiers_by_scheme(member.keys).items():
            if scheme not in _MULTIVALUED_SCHEMES:
                attributes[scheme].update(values)
    return {kind: frozenset(values) for kind, values in attributes.items()}
