"""Author name disambiguation: clusters the occurrences of one surname and initial into persons.

Occurrences that share a publication or co-authors are clustered first, into co-author circles. The more circles a name
has, the more people are assumed to have it, and the more evidence is needed to merge any two. The circles are counted
again after each round of merges. A rare name with only a few circles needs no further evidence.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from itertools import combinations

from kg.identity.matching.clusters import conflicts
from kg.identity.matching.persons.attributes import AUTHOR_OF, are_different, compare_names
from kg.identity.matching.persons.clusters import PersonCluster
from kg.identity.matching.persons.features import TOPIC_SHARE, context_features, name_features, topic_features
from kg.identity.matching.persons.names import ParsedName
from kg.identity.matching.scoring import MATCH_THRESHOLD, NEVER, REVIEW_THRESHOLD, Feature, ScoredPair, Scorer

_SCORER = Scorer("persons")
_FIRST_PASS_THRESHOLD = MATCH_THRESHOLD + 3
"""The points needed for a merge in the first pass, before the number of circles is known."""
_MAX_SIZE_FOR_ALL_PAIRS = 30
_MAX_CANDIDATES = 8
_MAX_ROUNDS = 8
_MAX_RIVALS = 40
_MAX_CACHED_PAIRS = 1 << 16


def cluster_persons(persons: list[PersonCluster], term_weights: Mapping[int, float]) -> list[ScoredPair]:
    """Return the matches that make up each person and, for each doubtful person, the likeliest other candidate."""
    block = _Block(persons, term_weights)
    block.form_circles()
    if len(block.matches) == len(persons) - 1:
        return block.matches
    for _ in range(_MAX_ROUNDS):
        block.count_circles()
        if not block.merge_best():
            break
    return block.matches + block.doubtful_pairs()


class _Block:
    """The state of the agglomerative clustering of one block."""

    def __init__(self, persons: list[PersonCluster], term_weights: Mapping[int, float]) -> None:
        self._cluster_of, self._weights = persons, term_weights
        self._clusters = dict(enumerate(persons))
        self._log_circles: dict[ParsedName, float] = {}
        self._known_people: list[PersonCluster] = []
        self._compatible: dict[int, list[int]] = {}
        self._contexts: dict[tuple[int, int, int, int, float], list[Feature]] = {}
        self._last_scores: list[tuple[float, int, int]] = []
        self.matches: list[ScoredPair] = []

    def form_circles(self) -> None:
        """Merge the occurrences that surely belong together, by a document, a controlled heading or a co-author."""
        self._list_known_people()
        persons = self._cluster_of
        # Merging changes a cluster, so all the traits are listed first.
        documents = [sorted(each.documents) for each in persons]
        headings = [[(a.controlled, a.born, a.died)] if (a := each.attributes).controlled else () for each in persons]
        coauthors = [sorted(each.coauthors) for each in persons]
        for traits in (documents, headings, coauthors):
            if len(set().union(*traits)) < sum(map(len, traits)):
                self._merge_by_traits(traits)

    def _merge_by_traits(self, traits: Iterable[Iterable[Hashable]]) -> None:
        """Compare each occurrence with only a few earlier ones that share a trait, so that the time is linear."""
        holders: dict[Hashable, list[int]] = {}
        cluster_of = self._cluster_of
        for position, own in enumerate(traits):
            tried = set()
            for trait in own:
                if (earlier := holders.get(trait)) is None:
                    holders[trait] = [position]
                    continue
                for holder in earlier[-3:]:
                    one, other = cluster_of[position], cluster_of[holder]
                    if one is not other and other.position not in tried:
                        tried.add(other.position)
                        features = self._features(one, other, _FIRST_PASS_THRESHOLD)
                        self._merge(one, other, features, _FIRST_PASS_THRESHOLD)
                if cluster_of[earlier[-1]] is not cluster_of[position]:
                    earlier.append(position)

    def count_circles(self) -> None:
        """Find each name's effective number of circles. One large circle and a few small ones count as one."""
        sizes: dict[ParsedName, list[int]] = defaultdict(list)
        for cluster in self._clusters.values():
            if cluster.has_bylines_with_coauthors:
                for name in cluster.attributes.commonness:
                    sizes[name].append(cluster.size)
        for name, found in sizes.items():
            self._log_circles[name] = math.log(sum(found) ** 2 / sum([size * size for size in found]))

    def merge_best(self) -> bool:
        """Merge candidate pairs, the best first, and return whether another round is worthwhile.

        A pair is scored again if one of its clusters has grown since it was scored.
        """
        self._list_known_people()
        clusters, heap, self._last_scores = self._clusters, [], []
        for a, b in self._candidate_pairs():
            points = _points(self._features(clusters[a], clusters[b]))
            if points >= REVIEW_THRESHOLD:
                self._last_scores.append((-points, a, b))
            if points >= MATCH_THRESHOLD:
                heap.append((-points, a, b, clusters[a].size + clusters[b].size))
        heapify(heap)
        before = len(clusters)
        while heap:
            _, a, b, size = heappop(heap)
            one, other = self._cluster_of[a], self._cluster_of[b]
            if one is other:
                continue
            features = self._features(one, other)
            points = _points(features)
            if one.size + other.size != size and heap and points >= MATCH_THRESHOLD and -points > heap[0][0] + 1:
                heappush(heap, (-points, one.position, other.position, one.size + other.size))
            elif points >= MATCH_THRESHOLD:
                self._merge(one, other, features, MATCH_THRESHOLD)
        return 1 < len(clusters) < before

    def doubtful_pairs(self) -> list[ScoredPair]:
        found, queued = [], set()
        for _, a, b in sorted(self._last_scores):
            one, other = self._cluster_of[a], self._cluster_of[b]
            smaller = one if (one.size, one.position) < (other.size, other.position) else other
            if one is not other and smaller.position not in queued and (features := self._features(one, other)):
                scored_pair = _SCORER.score_pair(one.position, other.position, features)
                if REVIEW_THRESHOLD <= scored_pair.points < MATCH_THRESHOLD:
                    queued.add(smaller.position)
                    found.append(scored_pair)
        return found

    def _candidate_pairs(self) -> Iterable[tuple[int, int]]:
        """In a small block, all pairs. In a large one, each cluster with the few that it shares most traits with."""
        if len(self._clusters) <= _MAX_SIZE_FOR_ALL_PAIRS:
            return combinations(self._clusters, 2)
        clusters = sorted(self._clusters.values(), key=lambda cluster: -cluster.size)
        shared: dict[int, dict[int, int]] = defaultdict(dict)
        # The kinds are indexed one by one, since a title and a co-author may be equal texts.
        for kind in zip(*(each.traits(self._weights) for each in clusters), strict=True):
            holders: dict[Hashable, list[int]] = defaultdict(list)
            for cluster, traits in zip(clusters, kind, strict=True):
                for trait in traits:
                    holders[trait].append(cluster.position)
            for positions in holders.values():
                if len(positions) > 1:
                    _count_shared_trait(shared, positions)
        return [
            (other, position)
            for position, weights in shared.items()
            for other in sorted(sorted(weights), key=weights.__getitem__, reverse=True)[:_MAX_CANDIDATES]
        ]

    def _list_known_people(self) -> None:
        """List the different people that the block is known to hold, going by name, cannot-link attributes and keys."""
        people: dict[Hashable, PersonCluster] = {}
        for cluster in self._clusters.values():
            attributes = cluster.attributes
            person: Hashable = attributes.name
            if attributes.cannot_link or attributes.keys:
                items = (*attributes.cannot_link.items(), *attributes.keys.items())
                if constraints := frozenset(item for item in items if not item[0].startswith(AUTHOR_OF)):
                    person = person, constraints
            if people.setdefault(person, cluster).size < cluster.size:
                people[person] = cluster
        largest_first = sorted(people.values(), key=lambda cluster: (-cluster.size, cluster.position))
        self._known_people, self._compatible = largest_first[:_MAX_RIVALS], {}

    def _rivals(self, one: PersonCluster, other: PersonCluster) -> list[tuple[PersonCluster, PersonCluster]]:
        """Pair `one` with up to two clusters that it could equally be, but that cannot be `other`.

        Jane Smith is such a rival when J. Smith is compared with John Smith.
        """
        ours, theirs, found = one.attributes, other.attributes, []
        if one.position not in self._compatible:
            people = self._known_people
            self._compatible[one.position] = [
                each.position for each in people if not are_different(ours, each.attributes)
            ]
        for position in self._compatible[one.position]:
            rival = self._cluster_of[position]
            if rival is one or rival is other:
                continue
            third = rival.attributes
            # A name that is rare compared with the other is more likely to be a typo than another person.
            counts = third.is_authority_entry or third.born or rival.size * 5 > other.size
            if counts and are_different(third, theirs) and not are_different(third, ours):
                found.append((one, rival))
                if len(found) == 2:
                    break
        return found

    def _features(self, one: PersonCluster, other: PersonCluster, enough: float | None = None) -> list[Feature]:
        """Topics can only add points, so they are left out if the other features give `enough`."""
        ours, theirs = one.attributes, other.attributes
        if (names := compare_names(ours, theirs)) is None:
            return []
        found, rivals = name_features(one, other, names, self._log_circles.get(names.shorter_name, 0)), None
        if len(self._known_people) > 1 and not (
            ours is theirs or (ours.name, ours.cannot_link, ours.keys) == (theirs.name, theirs.cannot_link, theirs.keys)
        ):
            rivals = self._rivals(one, other) + self._rivals(other, one)
        context = None
        if rivals:
            # The evidence for a rival can cancel a topic in common, but only a little of the other evidence.
            limit = MATCH_THRESHOLD / 2 + _SCORER.points(topic_features(one, other, self._weights))
            rival_points = min(max(0, *(_SCORER.points(self._with_topics(*pair, 1)) for pair in rivals)), limit)
            found.append(("the name fits somebody else too", max(_SCORER.points(found) - 1.5, 0) + 0.5 + rival_points))
        elif enough is not None:
            context = context_features(one, other)
            if (points := _SCORER.points(context)) >= 1 and points + _SCORER.points(found) >= enough:
                return found + context
        context = self._with_topics(one, other, TOPIC_SHARE[names.agreement], context)
        pairs = one.size * other.size
        if pairs > 1 and one.years and other.years and (shared := _SCORER.points_in_favour(context)) < 1:
            # The more papers are compared, the more surely one person's would share a word, a journal or a co-author.
            found.append(("their papers have nothing in common", min(math.log(pairs), 4) * (1 - shared)))
        return found + context

    def _with_topics(
        self, one: PersonCluster, other: PersonCluster, share: float, context: list[Feature] | None = None
    ) -> list[Feature]:
        """The context features and the topics. They are kept, since most pairs are compared again in the next round."""
        key = one.position, one.size, other.position, other.size, share
        if (found := self._contexts.get(key)) is None:
            if len(self._contexts) > _MAX_CACHED_PAIRS:
                self._contexts.clear()
            found = context_features(one, other) if context is None else context
            # Topics do not count against a source that tells two people apart.
            if not (one.attributes.keys and conflicts(one.attributes.keys, other.attributes.keys)):
                found = topic_features(one, other, self._weights, share) + found
            self._contexts[key] = found
        return found

    def _merge(self, one: PersonCluster, other: PersonCluster, features: list[Feature], threshold: float) -> None:
        larger, smaller = (one, other) if (one.size, other.position) > (other.size, one.position) else (other, one)
        scored_pair = _SCORER.score_pair(larger.position, smaller.position, features)
        if scored_pair.points >= threshold:
            self.matches.append(scored_pair)
            for position in smaller.members:
                self._cluster_of[position] = larger
            larger.merge(smaller)
            del self._clusters[smaller.position]


def _points(features: list[Feature]) -> float:
    return round(_SCORER.points(features), 3) if features else NEVER


def _count_shared_trait(shared: dict[int, dict[int, int]], holders: Sequence[int]) -> None:
    """Count the trait between each holder and a few larger ones: the three largest, and the three next in size."""
    weight = 1000 // len(holders) + 1
    for index, position in enumerate(holders[1:], 1):
        weights = shared[position]
        for other in holders[:index] if index <= 6 else (*holders[:3], *holders[index - 3 : index]):
            weights[other] = weights.get(other, 0) + weight
