"""The graph of match records. Its links are held in arrays, and the records are read only as they are needed."""

from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import accumulate, chain
from operator import ne
from typing import NamedTuple

import numpy as np

from kg.identity.matching.match_records import Constraints, MatchRecord, decode_match_records
from kg.identity.matching.state.arrays import NO_IDS, Ids, Index, Mask, Rows, among, distinct_rows, to_ids, union
from kg.identity.matching.state.tables import INDEX_BITS, Dictionary, Table
from kg.store.descriptions.occurrences import Occurrence, record_ids
from kg.store.identity import match_state
from kg.store.identity.match_state import OccurrenceRow
from kg.store.session import Session
from kg.store.source import sources

RECORD, SUBJECT, PROPERTY, OBJECT, POSITION = range(5)
"""The columns of the links. The position orders the links of one source record, and holds the flags of a link."""
OWN_WORK, BY_REFERENCE = 1, 2
"""The flags of a link: it leads to the only Work that a record gives its Product; it is made by a key."""


class Flag:
    """The flags of a match record. An enum would be too slow to combine for each of them."""

    MATCHABLE = 1
    CONSTRAINED = 2
    DATED_BY_PARTS = 4
    AMBIGUOUS = 8
    TOP_LEVEL = 16


class Step(NamedTuple):
    """A step along links of these properties and their specialisations, from the records that have the flag."""

    properties: tuple[str, ...]
    inverse: bool = False
    flag: int = 0


Paths = Sequence[Sequence[Step]]
"""The paths along which a matcher reads. They say what a worker is sent, and also which records a change affects."""


@dataclass(frozen=True, slots=True)
class Subgraph:
    """Some match records and what is reached from them, encoded for a worker."""

    contents: list[bytes]
    ranks: Rows
    """The id and the rank of each match record that is needed."""
    properties: list[str]
    links: Rows
    representatives: Rows
    constraints: dict[int, Constraints]

    @contextmanager
    def load(self) -> Iterator[dict[int, MatchRecord]]:
        """The links are removed afterwards, because the garbage collector does not look at match records."""
        records = decode_match_records(self.contents, dict(zip(*self.ranks.T.tolist(), strict=True)))
        for subject, property_, object_ in zip(*self.links.T.tolist(), strict=True):
            name, one, other = self.properties[property_], records[subject], records[object_]
            one.links.append((name, other))
            other.backlinks.append((name, one))
        for id_, representative in self.representatives.tolist():
            records[id_].merged_into = records[representative]
        for id_, constraints in self.constraints.items():
            records[id_].cannot_link |= constraints
        try:
            yield records
        finally:
            for record in records.values():
                record.links.clear()
                record.backlinks.clear()


class MatchGraph:
    def __init__(self, session: Session) -> None:
        self.session, self.model = session, session.metadata.model
        self.types, self.properties = sorted(self.model.types), sorted(self.model.properties)
        self.classes = sorted(self.model.concepts)
        self.dictionary = Dictionary()
        self.records = Table(session, "records", 4)
        """The id, the type, the flags and the class of each match record."""
        self.links = Table(session, "links", 5)
        self.occurrences = Table(session, "occurrences", 3)
        """Each occurrence of the match records that have several, with the match record and a checksum of the part.

        The checksum is odd if the occurrence is ambiguous.
        """
        self.spellings = Table(session, "spellings", 3, self.dictionary)
        """Each person who is known only by name, with a hash of the name as load normalizes it, and its spelling."""
        self.changed: Ids = NO_IDS
        """The match records that were added, changed or removed since the last run."""
        self.changed_links: Rows = self.links.changed
        self.distinct: dict[int, Constraints] = {}
        """The cannot-link attributes that decisions add."""
        self.sources = sorted(sources.all_sources(session), key=lambda source: source.name + ":")
        by_source = [np.array(match_state.records_in_key_order(session, each), np.int64) for each in self.sources]
        ordered = np.concatenate([NO_IDS, *by_source])
        self.source_records = union(ordered)
        self.record_ranks = np.zeros(ordered.max(initial=0) + 1, np.int64)
        self.record_ranks[ordered] = np.arange(len(ordered))
        self._source_ends = list(accumulate(map(len, by_source)))

    def ranks(self, ids: Rows) -> Rows:
        """See `MatchRecord.rank`."""
        return self.record_ranks.take(ids >> INDEX_BITS) << INDEX_BITS | ids & (1 << INDEX_BITS) - 1

    def source_positions(self, ids: Rows) -> Rows:
        """For each match record, the position of its source in `sources`."""
        return np.searchsorted(self._source_ends, self.record_ranks[ids >> INDEX_BITS], "right")

    def source_of(self, source_record: int) -> int:
        return self.sources[bisect_right(self._source_ends, self.record_ranks.item(source_record))].id

    def of_type(
        self, ids: Ids, types: Collection[str], excluding: Collection[str] = (), flag: int = Flag.MATCHABLE
    ) -> Ids:
        """Those of the match records that exist, and have one of the types and the flag."""
        subtypes = self.model.subtypes
        wanted = frozenset[str]().union(*map(subtypes, types)).difference(*map(subtypes, excluding))
        rows = self.records.find(ids)
        is_wanted = np.array([type_ in wanted for type_ in self.types])
        return rows[is_wanted[rows[:, 1]] & (rows[:, 2] & flag == flag), 0]

    def of_class(self, ids: Rows, *classes: str) -> Mask:
        """For each of these existing match records, what `DocumentFields.is_a` says."""
        wanted, rows = frozenset[str]().union(*map(self.model.narrower, classes)), self.records.find(ids)
        by_type = np.array([self.model.types[name].concept in wanted for name in self.types])
        return by_type[rows[:, 1]] | np.array([name in wanted for name in self.classes])[rows[:, 3]]

    def has_property(self, links: Rows, *properties: str) -> Mask:
        wanted = frozenset[str]().union(*map(self.model.specialisations, properties))
        return np.array([name in wanted for name in self.properties])[links[:, PROPERTY]]

    def follow(self, ids: Ids, step: Step) -> Rows:
        """The links that the step takes from the match records."""
        links = self.links.find(self._having(ids, step.flag), OBJECT if step.inverse else SUBJECT)
        return links[self.has_property(links, *step.properties)]

    def in_order(self, links: Rows) -> Rows:
        """The distinct links as subject, property and object, by subject and then as the source records give them."""
        order = np.lexsort([links[:, POSITION], self.ranks(links[:, RECORD]), self.ranks(links[:, SUBJECT])])
        return distinct_rows(links[order, SUBJECT : OBJECT + 1])

    def dependents(self, changed: Ids, paths: Paths) -> Ids:
        """The match records that have changed, or from which a path passes a changed record or link."""
        found = [changed]
        for path in paths if len(self.records.previous) else ():
            reached = NO_IDS
            for step in reversed(path):
                near, far = (OBJECT, SUBJECT) if step.inverse else (SUBJECT, OBJECT)
                links = np.concatenate([self.links.find(union(reached, changed), far), self.changed_links])
                reached = self._having(union(links[self.has_property(links, *step.properties), near]), step.flag)
            found.append(reached)
        return union(*found)

    def subgraph(self, ids: Ids, paths: Paths = (), representatives: Index | None = None) -> Subgraph:
        followed = {}
        for path in map(tuple, paths):
            reached = ids
            for length, step in enumerate(path, 1):
                if path[:length] not in followed:
                    followed[path[:length]] = self.follow(reached, step)
                reached = union(followed[path[:length]][:, SUBJECT if step.inverse else OBJECT])
        links = self.in_order(np.concatenate([self.links.rows[:0], *followed.values()]))
        needed = union(ids, links[:, 0], links[:, 2])
        merged = representatives.find(needed) if representatives else NO_IDS.reshape(0, 2)
        needed = union(needed, merged)
        contents = match_state.read_match_records(self.session, union(needed >> INDEX_BITS).tolist())
        return Subgraph(
            list(contents.values()),
            np.column_stack([needed, self.ranks(needed)]),
            self.properties,
            links,
            merged,
            {id_: self.distinct[id_] for id_ in (ids.tolist() if self.distinct else ()) if id_ in self.distinct},
        )

    def find(self, occurrences: Collection[Occurrence]) -> dict[Occurrence, int]:
        """The match record of each of the occurrences that exists and is not ambiguous."""
        records = record_ids(self.session, {each.record for each in occurrences})
        numbers = number_occurrences(match_state.occurrences_in(self.session, records.values()))
        found = {each: id_ for each in occurrences if (id_ := numbers.get((records.get(each.record, 0), each.part)))}
        wanted = to_ids(found.values())
        owners = {id_: id_ for id_ in self.records.find(wanted)[:, 0].tolist()}
        owners |= {id_: 0 if checksum & 1 else owner for id_, owner, checksum in self.occurrences.find(wanted).tolist()}
        return {each: owners[id_] for each, id_ in found.items() if owners.get(id_)}

    def first_in(self, source_records: Ids) -> Ids:
        """The match records whose first occurrence is in one of the source records."""
        return union(self.records.rows[among(self.records.rows[:, 0] >> INDEX_BITS, source_records), 0])

    def occurring_in(self, source_records: Ids) -> Ids:
        shared = self.occurrences.rows
        return union(self.first_in(source_records), shared[among(shared[:, 0] >> INDEX_BITS, source_records), 1])

    def _having(self, ids: Ids, flag: int) -> Ids:
        if not flag:
            return ids
        rows = self.records.find(ids)
        return rows[rows[:, 2] & flag != 0, 0]


def occurrence_ids(records: Sequence[int], parts: Sequence[str]) -> Rows:
    """Given all the occurrences of some source records in ascending order, some more than once, return their ids."""
    sorted_records = np.array(records, np.int64)
    changes = np.fromiter(map(ne, parts, chain([""], parts)), bool, len(parts)).cumsum()
    return sorted_records << INDEX_BITS | changes - changes[sorted_records.searchsorted(sorted_records)]


def number_occurrences(rows: Iterable[OccurrenceRow]) -> dict[tuple[int, str], int]:
    """The id of each occurrence, by its record and its part."""
    places = sorted({row[:2] for row in rows})
    ids = occurrence_ids([record for record, _ in places], [part for _, part in places])
    return dict(zip(places, ids.tolist(), strict=True))
