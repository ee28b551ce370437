"""Follows hops and reads attributes in the arrays, for many entities at once."""

import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from kg.errors import QueryTimeoutError
from kg.model.records.facts import OPEN_END, OPEN_START
from kg.query.arrays.sets import Pairs, distinct, joined, joined_pairs, kept, marked, packed, unpacked
from kg.query.backend import FacetRequest, SortRequest
from kg.query.bind.parameters import round_estimate
from kg.query.logical_plan import AttributeRef, HasValue, Hop, IdIn
from kg.query.sql import executor as sql
from kg.store.arrays.graph import GraphArrays
from kg.store.arrays.read import text_hash
from kg.store.arrays.sorted_rows import ID, Array, SortedRows, check_size
from kg.store.session import Session

Rows = list[tuple[Any, ...]]

_MAX_MASKS = 24
"""This many sets of types get an array of their own, with a byte for each entity, which makes their test faster."""


class UnsupportedError(Exception):
    """The arrays cannot answer this, so SQL must."""


class Run(Struct):
    """One run of a compiled query."""

    session: Session
    values: Sequence[Any]

    def check_deadline(self) -> None:
        if self.session.deadline and time.monotonic() > self.session.deadline:
            raise QueryTimeoutError

    def value(self, slot: int | None) -> Any:
        return None if slot is None else self.values[slot]

    def among(self, ids: Array) -> tuple[IdIn, list[Any]]:
        """For handing work to SQL: the condition that an entity is one of these, and the values that go with it."""
        return IdIn(len(self.values), max(round_estimate(len(ids)), 2)), [*self.values, ids.tolist()]

    def in_sql(self, request: SortRequest | FacetRequest, ids: Array) -> Rows:
        """Run a request in SQL, for these of its results."""
        condition, values = self.among(ids)
        return sql.run(self.session, replace(request, condition=condition), values) if len(ids) else []


Finish = Callable[[Run, Array], Rows]
"""Makes the answer to a request from the ids of its results, which are distinct and in order."""


def type_test(arrays: GraphArrays, column: str, wanted: tuple[int, ...]) -> Callable[[Array], Array]:
    """A function that tells which entities have one of these types, or one of these classes."""
    by_id = arrays.columns[column]
    is_wanted = marked(np.array(wanted, int), max(wanted, default=0) + 2)
    masks = arrays.cache.setdefault("masks", {})
    if (column, wanted) not in masks and len(masks) < _MAX_MASKS:
        masks[column, wanted] = is_wanted.take(by_id, mode="clip").take
    return masks.get((column, wanted)) or (lambda ids: is_wanted.take(by_id.take(ids), mode="clip"))


class Step:
    """The rows of a hop or of an attribute, from the side of the entities that it starts from."""

    def __init__(self, arrays: GraphArrays, step: Hop | AttributeRef, table: str = "") -> None:
        """`table` names another of the arrays' tables, to be read in place of the step's own."""
        table = table or step.table
        self.relations = arrays.relations_of(table, None if table in ("type", "class", "filing") else step.properties)
        self.inverse, self._repeat = (step.inverse, step.repeat) if isinstance(step, Hop) else (False, "")
        self.sides = [relation.by_value if self.inverse else relation.by_entity for relation in self.relations]
        self.far = "entity" if self.inverse else "value"
        self._arrays = arrays
        is_needed = step.types and not self.only_has(step.types, "entity")
        self.has_type = type_test(arrays, "type", step.types) if is_needed else None
        """Tests the subjects of the rows, if some have a type that does not count."""
        self.has_no_duplicates = len(self.sides) < 2
        """Whether `pairs` gives each pair once."""

    def only_has(self, types: Sequence[int], column: str) -> bool:
        """Whether all the entities in this column of the rows have one of the types."""
        return all(self._arrays.types_in(each.by_entity, column).issubset(types) for each in self.relations)

    def targets(self, run: Run, ids: Array) -> Array:
        """The entities that the hop leads to. One may be repeated."""
        if self._repeat:
            return self._repeated(run, np.zeros(len(ids), int), ids)[1]
        if self.has_type and not self.inverse:
            ids = ids.compress(self.has_type(ids))
        sides, far = self.sides, self.far
        found = sides[0].values_of(ids, far) if len(sides) == 1 else joined([s.values_of(ids, far) for s in sides])
        return found.compress(self.has_type(found)) if self.has_type and self.inverse and len(found) else found

    def pairs(self, run: Run, ids: Array) -> Pairs:
        """Each entity that the hop leads to, after the place in `ids` of the one that it leads from."""
        run.check_deadline()
        return self._repeated(run, np.arange(len(ids)), ids) if self._repeat else self.column(ids, self.far)

    def column(self, ids: Array, name: str) -> Pairs:
        if len(self.sides) == 1 and not self.has_type:
            places, rows = self.sides[0].rows_of(ids)
            return places, self.sides[0].columns[name].take(rows)
        return joined_pairs([(places, side.columns[name].take(rows)) for side, places, rows in self.rows(ids)])

    def degrees(self) -> Pairs:
        """The entities that have rows, and how many each has."""
        keys = [s.keys.compress(self.has_type(s.columns["entity"])) if self.has_type else s.keys for s in self.sides]
        ids, counts = np.unique(joined(keys), return_counts=True)
        return ids, counts.astype(ID)

    def rows(self, ids: Array) -> Iterator[tuple[SortedRows, Array, Array]]:
        """For each property, its rows and what `SortedRows.rows_of` gives for those that count."""
        for side in self.sides:
            places, rows = side.rows_of(ids)
            if self.has_type:
                places, rows = kept(self.has_type(side.columns["entity"].take(rows)), places, rows)
            yield side, places, rows

    def _repeated(self, run: Run, places: Array, ids: Array) -> Pairs:
        """A breadth-first search from all the entities at once."""
        frontier = distinct(packed(places, ids))
        seen = frontier if self._repeat == "*" else frontier[:0]
        while len(frontier):
            run.check_deadline()
            places, ids = unpacked(frontier)
            origins, reached = self.column(ids, self.far)
            if not len(reached):
                break
            frontier = distinct(packed(places.take(origins), reached))
            if len(seen):
                frontier = frontier.compress(seen.take(seen.searchsorted(frontier), mode="clip") != frontier)
            seen = np.concatenate((seen, frontier))
            # Both parts are in order already, which the stable sort makes use of.
            seen.sort(kind="stable")
            check_size(len(seen))
        return unpacked(seen)


def wanted_hashes(condition: HasValue, values: Sequence[Any]) -> list[int]:
    """The hashes of the keys that a test of texts accepts. The person's name of `names` is left out."""
    wanted = values[condition.slots[0]]
    return [*map(text_hash, wanted)] if condition.test == "keys" else [text_hash(wanted)]


def wanted_range(condition: HasValue, values: Sequence[Any]) -> tuple[Any, Any, int, int]:
    """The bounds of a number, or of a date's earliest day, and then those of the latest day that add something."""
    slots = condition.slots
    low, high = values[slots[0]], values[slots[1]]
    if len(slots) == 2:
        return low, high, OPEN_START, OPEN_END
    return low, high, values[slots[2]] if values[slots[2]] > low else OPEN_START, values[slots[3]]


def in_range(column: Array, low: float, high: float) -> Array:
    return (column >= low) & (column <= high)
