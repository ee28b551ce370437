"""Finds the deterministic clusters of some descriptions, reading only the descriptions that keys connect them to."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from kg.identity import keys
from kg.identity.cluster_by_keys import KeyedDescription, cluster_descriptions, placeholder_identifiers
from kg.identity.matching.state.graph import MatchGraph, number_occurrences
from kg.identity.matching.state.record_maker import Cluster, EncodedDescription, RecordMaker
from kg.store.descriptions import write
from kg.store.descriptions.content import SHARED
from kg.store.identity import clustering, match_state
from kg.store.identity.match_state import OccurrenceRow
from kg.store.source.reserved_names import CORRECTIONS

_MATCHED_TYPES = ("Agent", "Work", "Product", "Event", "Concept")
_IGNORED_KEYS = (keys.MATCH, keys.SAME, keys.CORRECTION)
"""The keys from earlier matching, and from merge decisions, because undoing a merge must leave no match behind."""
_IGNORED_KEYS_OF_PERSONS = (*_IGNORED_KEYS, keys.NAME)

Place = tuple[int, str]
"""An occurrence, as the id of its source record and its part."""


class DeterministicClusters:
    def __init__(self, graph: MatchGraph) -> None:
        self._graph, self._session, self._model = graph, graph.session, graph.model
        self._types = frozenset[str]().union(*map(self._model.subtypes, _MATCHED_TYPES))
        self._corrections = {source.id for source in graph.sources if source.name == CORRECTIONS}
        self.maker = RecordMaker(graph)
        self._of_description: dict[int, Cluster] = {}
        self._shared: set[Cluster] = set()
        self.wrongly_matched: set[int] = set()
        """The descriptions that have a match key, although their type is no longer one that is matched."""

    def read(self, ids: Collection[int]) -> list[EncodedDescription]:
        """Those of the descriptions that are matched, without the keys that are ignored."""
        keys_of, persons, found = write.keys_of(self._session, ids), self.maker.persons, []
        for id_, label, source, _, type_, raw in clustering.read_descriptions(self._session, ids):
            held = keys_of.get(id_, ())
            if type_ in self._types and source not in self._corrections:
                ignored = _IGNORED_KEYS_OF_PERSONS if type_ in persons else _IGNORED_KEYS
                kept = [key for key in held if not key.startswith(ignored)]
                found.append(EncodedDescription(id_, label, source, type_, raw, kept))
            elif any(key.startswith(keys.MATCH) for key in held):
                self.wrongly_matched.add(id_)
        return found

    def for_batch(self, members: Sequence[EncodedDescription], rows: Sequence[OccurrenceRow]) -> dict[int, Cluster]:
        """The clusters of those descriptions in some source records that other descriptions or records may affect.

        Most descriptions are a cluster of their own, which a worker can make without the database.
        """
        known = self._of_description
        shared = match_state.shared_keys(self._session, [key for each in members for key in each.keys])
        counts = Counter([row[:2] for row in rows])
        siblings = {row[2] for row in rows if counts[row[:2]] > 1} if len(counts) < len(rows) else set()
        connected = [
            each
            for each in members
            if self._may_recur(each) or each.id in known or each.id in siblings or not shared.isdisjoint(each.keys)
        ]
        self.add(connected, rows)
        # Only a cluster that later batches need is kept.
        return {each.id: known[each.id] if known[each.id] in self._shared else known.pop(each.id) for each in connected}

    def add(
        self, seeds: Iterable[EncodedDescription], known: Sequence[OccurrenceRow]
    ) -> dict[Cluster, dict[Place, bool]]:
        """Find the clusters of those of the seeds that have none yet, and of all that is connected to them.

        `known` gives all the occurrences of some records, which need not be read again. Returns each cluster with its
        occurrences, and whether each is ambiguous.
        """
        members = {each.id: each for each in seeds if each.id not in self._of_description}
        rows = self._add_connected(members, known)
        for group, placeholders in self._cluster([each.decode() for each in members.values()]):
            cluster = self.maker.make(group, placeholders)
            self._of_description.update((member.id, cluster) for member in group)
        found = self._occurrences(members, rows)
        self._number({cluster: places for cluster, places in found.items() if not cluster.is_name_only}, known)
        keyed = {self._of_description[each.id] for each in members.values() if each.keys or self._may_recur(each)}
        self._shared.update(cluster for cluster, places in found.items() if len(places) > 1 and cluster in keyed)
        return found

    def _may_recur(self, description: EncodedDescription) -> bool:
        """Whether its match record may have other occurrences. Only a description whose label is a hash recurs."""
        return description.label[0] == SHARED and bool(description.keys or description.type not in self.maker.persons)

    def _add_connected(
        self, members: dict[int, EncodedDescription], known: Sequence[OccurrenceRow]
    ) -> list[OccurrenceRow]:
        """Add the descriptions that share a key or an occurrence with the members, and return their occurrences."""
        rows, seen_keys, seen = list(known), set[str](), set(members)
        in_known, added = {row[2] for row in known}, list(members.values())
        while added:
            new_keys = {key for each in added for key in each.keys} - seen_keys
            seen_keys |= new_keys
            elsewhere = [
                each.id
                for each in added
                if self._may_recur(each) or (each.label[0] != SHARED and each.id not in in_known)
            ]
            rows += (found := match_state.occurrences_of(self._session, elsewhere))
            ids = (clustering.ids_with_keys(self._session, new_keys) | {row[2] for row in found}) - seen
            seen |= ids
            added = self.read([id_ for id_ in ids if id_ not in self._of_description])
            members.update((each.id, each) for each in added)
        return rows

    def _cluster(self, members: Collection[KeyedDescription]) -> Iterator[tuple[list[KeyedDescription], set[str]]]:
        """Each cluster, and the keys of the identifiers that are placeholders."""
        shared = {key for key, count in Counter([key for each in members for key in each.keys]).items() if count > 1}
        sharing = [each for each in members if not shared.isdisjoint(each.keys)]
        placeholders = placeholder_identifiers(self._model, sharing)
        yield from (([each], placeholders) for each in members if shared.isdisjoint(each.keys))
        yield from ((cluster, placeholders) for cluster in cluster_descriptions(self._model, sharing))

    def _occurrences(self, ids: Collection[int], rows: Sequence[OccurrenceRow]) -> dict[Cluster, dict[Place, bool]]:
        described: dict[Place, dict[Cluster, int]] = defaultdict(dict)
        for record, part, id_ in rows:
            if cluster := self._of_description.get(id_):
                described[record, part][cluster] = id_
        found: dict[Cluster, dict[Place, bool]] = defaultdict(dict)
        for place, clusters in described.items():
            ambiguous = self.maker.is_ambiguous(clusters)
            for cluster, id_ in clusters.items():
                if id_ in ids:
                    found[cluster][place] = ambiguous
        return found

    def _number(self, clusters: Mapping[Cluster, Mapping[Place, bool]], known: Sequence[OccurrenceRow]) -> None:
        """Give each match record the id of its first occurrence, and whatever else depends on its occurrences."""
        graph, firsts = self._graph, {}
        for cluster, occurrences in clusters.items():
            if places := [place for place, is_ambiguous in occurrences.items() if not is_ambiguous]:
                firsts[cluster.record] = min(places, key=lambda place: (graph.record_ranks.item(place[0]), place[1]))
                self.maker.add_occurrences(cluster.record, [(graph.source_of(place[0]), *place) for place in places])
        homes = {record for record, _ in firsts.values()}
        rows = [row for row in known if row[0] in homes]
        numbers = number_occurrences(rows + match_state.occurrences_in(self._session, homes - {row[0] for row in rows}))
        for record, first in firsts.items():
            record.id, record.part = numbers[first], first[1]
