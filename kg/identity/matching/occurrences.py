"""Looks up the occurrences that a result is about, so that it can be stored for their descriptions."""

from itertools import compress

import numpy as np

from kg.identity.matching.scoring import score
from kg.identity.matching.state.arrays import NO_IDS, Ids, Rows, among, chunks, run_starts, union
from kg.identity.matching.state.graph import occurrence_ids
from kg.identity.matching.state.pairs import ONE, OTHER, Pairs
from kg.identity.matching.state.tables import INDEX_BITS
from kg.store.descriptions.matches import DescriptionMatch, Match
from kg.store.descriptions.occurrences import Occurrence
from kg.store.identity import match_state
from kg.store.session import Session

OCCURRENCE, DESCRIPTION, ENTITY = range(3)
RECORDS_PER_READ = 2000


class Occurrences:
    def __init__(self, session: Session, ids: Ids) -> None:
        self._session, self.ids = session, ids
        self.source_records: dict[int, str] = {}
        """The `source:key` of each of their source records."""
        self._parts: dict[int, str] = {}
        self.rows: Rows = NO_IDS.reshape(0, 3)
        """A row for each description of each occurrence, in ascending order."""
        self.read(union(ids >> INDEX_BITS))

    def read(self, source_records: Ids) -> None:
        """Read the occurrences in these source records, or read them again."""
        found = [self.rows[~among(self.rows[:, OCCURRENCE] >> INDEX_BITS, source_records)]]
        for batch in chunks(source_records, RECORDS_PER_READ):
            self.source_records |= match_state.record_names(self._session, batch.tolist())
            if stored := sorted(match_state.occurrences_with_entities(self._session, batch.tolist())):
                records, parts, descriptions, entities = zip(*stored, strict=True)
                ids = occurrence_ids(records, parts)
                is_wanted = among(ids, self.ids)
                self._parts.update(zip(ids[is_wanted].tolist(), compress(parts, is_wanted.tolist()), strict=True))
                found.append(np.column_stack([ids, descriptions, entities])[is_wanted])
        rows = np.concatenate(found)
        self.rows = rows[rows[:, OCCURRENCE].argsort(kind="stable")]

    def name(self, id_: int) -> Occurrence:
        return Occurrence(self.source_records[id_ >> INDEX_BITS], self._parts[id_])

    def lowest(self, values: Rows) -> Rows:
        """Given a value for each row, return the lowest value of each occurrence."""
        return np.minimum.reduceat(values, run_starts(self.rows[:, OCCURRENCE])) if len(values) else values

    def to_matches(self, table: Pairs, pairs: Rows) -> list[DescriptionMatch]:
        """Those of the pairs that are between different descriptions."""
        ends = self.rows[self.rows[:, OCCURRENCE].searchsorted(pairs[:, [ONE, OTHER]]), DESCRIPTION]
        differ, names = ends[:, 0] != ends[:, 1], self.source_records
        return [
            (first, second, Match(names[one >> INDEX_BITS], names[other >> INDEX_BITS], score(points), reasons))
            for (first, second), (one, other, points, reasons) in zip(
                ends[differ].tolist(), table.decode(pairs[differ]), strict=True
            )
        ]
