"""Matches organizations, journals and conferences by name, across sources, spellings and abbreviations."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from functools import partial

from msgspec import Struct
from msgspec.structs import replace

from kg.identity.matching.blocking import compare_blocks, compare_pairs, hashed
from kg.identity.matching.clustering import Clustering
from kg.identity.matching.clusters import conflicts
from kg.identity.matching.documents.fields import TO_DATED_PARTS, DocumentFields
from kg.identity.matching.match_records import MatchRecord, is_authority_entry
from kg.identity.matching.organizations.journals import FAMILIES, family_of, pairs_by_shared_publications
from kg.identity.matching.organizations.names import (
    GENERIC_WORDS,
    OrganizationName,
    compare_names,
    is_generic_name,
    is_same_publisher,
    name_words,
    numbers_differ,
    parse_organization_name,
    publisher_words,
)
from kg.identity.matching.profiles import ProfileRows, Profiles
from kg.identity.matching.run import Run
from kg.identity.matching.scoring import MATCH_THRESHOLD, Feature, ScoredPair, Scorer
from kg.identity.matching.state.arrays import Ids, among, union
from kg.identity.matching.state.graph import OBJECT, PROPERTY, MatchGraph, Step
from kg.identity.matching.state.pairs import Pairs
from kg.identity.string_similarity import initials

_SCORER = Scorer("organizations")
_LOCATION_PROPERTIES = ("seat", "venue", "publisher")
_PATHS = ([Step(("part-of", *_LOCATION_PROPERTIES))], [TO_DATED_PARTS])


class OrganizationProfile(Struct, frozen=True, array_like=True, gc=False):
    """The fields by which an organization, a journal or a conference is compared."""

    family: str
    source: str
    key: str
    is_authority_entry: bool
    names: tuple[OrganizationName, ...]
    year: int
    issue: tuple[str, ...]
    """The volume, number and year, which distinguish a journal issue from the journal and from its other issues."""
    location_words: frozenset[str]
    """The words in the name of its seat, venue or publisher."""
    parents: frozenset[str]
    identifiers: dict[str, frozenset[str]]
    is_publisher: bool
    """Records name it as their publisher, and in no other role."""


def match_organizations(run: Run, clustering: Clustering) -> None:
    graph, keys = run.graph, run.table("organization keys", 2)
    publishers = run.table("publishers", 1)
    linked = graph.of_type(union(graph.changed, graph.changed_links[:, OBJECT]), FAMILIES, flag=0)
    publishers.replace(union(graph.changed, linked), _only_publishers(graph, linked)[:, None])
    build = partial(_build_profile, frozenset(publishers.rows[:, 0].tolist()))
    profiles = Profiles[OrganizationProfile](
        run, OrganizationProfile, build, _PATHS, compared=partial(graph.of_type, types=FAMILIES)
    )
    changed = union(graph.dependents(graph.changed, _PATHS), publishers.changed)
    candidates = profiles.update(changed, [keys], _rows)
    pairs = compare_blocks(run, "organizations", keys, candidates, profiles, _compare)
    differ = profiles.cannot_link_test(lambda *pair: _SCORER.forbids(organization_features(*pair)))
    clustering.add(pairs, candidates, profiles, differ, partial(_demote_ambiguous, profiles))
    shared = pairs_by_shared_publications(run, clustering.representatives(), _SCORER)
    pairs = Pairs(graph, "shared publications").replace_pairs(None, ((0, pair) for pair in shared))
    clustering.add(pairs, candidates, profiles, differ)


def _only_publishers(graph: MatchGraph, ids: Ids) -> Ids:
    links = graph.links.find(ids, OBJECT)
    is_publisher = links[:, PROPERTY] == graph.properties.index("publisher")
    found = union(links[is_publisher, OBJECT])
    return found[~among(found, union(links[~is_publisher, OBJECT]))]


def _compare(profiles: Mapping[int, OrganizationProfile], block: Sequence[int]) -> list[ScoredPair]:
    return compare_pairs([profiles[id_] for id_ in block], _sort_key, organization_features, _SCORER)


def _build_profile(
    publishers: Collection[int], fields: DocumentFields, record: MatchRecord
) -> OrganizationProfile | None:
    if not (family := family_of(record, fields)):
        return None
    names = dict.fromkeys(map(parse_organization_name, record.texts("title", "name", "other-name")))
    parents = (" ".join(name_words(fields.name(parent))) for parent in record.targets(("part-of",)))
    return OrganizationProfile(
        family,
        record.source,
        record.key,
        is_authority_entry(record.cannot_link),
        tuple(name for name in names if name.words)[:8],
        record.year("start") if family == "Event" else 0,
        (record.text("volume"), record.text("number"), str(fields.year(record)))
        if record.class_ == "journal issue"
        else (),
        frozenset(
            word for location in record.targets(_LOCATION_PROPERTIES) for word in name_words(fields.name(location))
        )
        - GENERIC_WORDS,
        frozenset(parents),
        record.registry_identifiers(),
        record.id in publishers,
    )


def _rows(profile: OrganizationProfile) -> ProfileRows:
    return [hashed(_blocking_keys(profile))]


def _blocking_keys(profile: OrganizationProfile) -> Iterator[Hashable]:
    for name in profile.names:
        yield profile.family, "".join(name.core)
        yield profile.family, *sorted(name.words)
        if len(name.core) > 1:
            yield profile.family, initials(name.core), name.core[0][:3]
            yield profile.family, initials(name.core), name.core[-1][:3]
        if profile.is_publisher and (words := publisher_words(name)):
            yield profile.family, "".join(words)
        if name.acronym:
            yield profile.family, name.acronym
        if len(name.core) > 2:
            yield profile.family, initials(name.core)


def _sort_key(profile: OrganizationProfile) -> tuple[object, ...]:
    return [[word[:3] for word in name.words] for name in profile.names], profile.year, profile.source


def organization_features(one: OrganizationProfile, other: OrganizationProfile) -> Iterator[Feature]:
    if conflicts(_without_issn(one), _without_issn(other)):
        yield "the identifiers differ"
    elif conflicts(one.identifiers, other.identifiers):
        yield "the ISSNs differ"
    if one.year and other.year and one.year != other.year:
        yield "the years differ"
    if one.issue != other.issue:
        yield "they are not the same issue"
    if one.location_words and other.location_words and one.location_words.isdisjoint(other.location_words):
        yield "their seats or publishers differ"
    if one.parents and other.parents and one.parents.isdisjoint(other.parents):
        yield "they have different parents"
    if one.source == other.source and one.key and other.key:
        yield "their source lists them separately"
    if one.is_authority_entry or other.is_authority_entry:
        yield "one is an entry of an authority"
    yield from _name_features(one, other)


def _name_features(one: OrganizationProfile, other: OrganizationProfile) -> Iterator[Feature]:
    found = [(likeness, a, b) for a in one.names for b in other.names if (likeness := compare_names(a, b))]
    if one.is_publisher and other.is_publisher:
        pairs = ((a, b) for a in one.names for b in other.names if is_same_publisher(a, b))
        found += (("the same publisher, with and without a word such as Books", a, b) for a, b in pairs)
    if not found:
        numbered = one.names and other.names and numbers_differ(one.names[0], other.names[0])
        yield "the numbers in their names differ" if numbered else "the names differ"
        return
    likeness, name, other_name = max(found, key=lambda each: _SCORER.points([each[0]]))
    yield likeness
    first, second = one.names[0], other.names[0]
    if name != first and other_name != second:
        yield "only their other names agree"
    if first.acronym and first.acronym == second.acronym and len(first.words) > 1:
        yield "the same acronym"
    if first.qualified and second.qualified and not compare_names(first, second):
        yield "their qualifiers differ"
    same_source = one.source == other.source and one.family != "Event"
    elsewhere = not same_source or (first, second) != (name, other_name) or first.qualified != second.qualified
    if elsewhere and is_generic_name(name) and not one.parents & other.parents:
        yield "many places have one of this name"


def _without_issn(profile: OrganizationProfile) -> dict[str, frozenset[str]]:
    return {scheme: values for scheme, values in profile.identifiers.items() if scheme != "issn"}


def _demote_ambiguous(profiles: Profiles[OrganizationProfile], scored: Sequence[ScoredPair]) -> Iterator[ScoredPair]:
    """Send a match to review if one of its names also matches a third that conflicts with the other.

    Examples are `J. Psych.`, or a name without an ISSN that matches two journals with different ISSNs.
    """
    matches_of: dict[int, list[int]] = defaultdict(list)
    for pair in scored:
        if pair.points >= MATCH_THRESHOLD:
            matches_of[pair.one].append(pair.other)
            matches_of[pair.other].append(pair.one)

    def has_rival(record: int, chosen: int) -> bool:
        rivals = (replace(profiles[rival], key="") for rival in matches_of[record][:12] if rival != chosen)
        return any(
            _SCORER.points(organization_features(rival, profiles[chosen])) < -MATCH_THRESHOLD for rival in rivals
        )

    for one, other, points, reasons in scored:
        alike = (
            profiles[one].names == profiles[other].names and profiles[one].identifiers == profiles[other].identifiers
        )
        if points >= MATCH_THRESHOLD and not alike and (has_rival(one, other) or has_rival(other, one)):
            points = min(points + _SCORER.points(["the name fits another too"]), MATCH_THRESHOLD - 0.5)
            reasons += ("but the name fits another too",)
        yield ScoredPair(one, other, points, reasons)
