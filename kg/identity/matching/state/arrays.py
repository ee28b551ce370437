"""Operations on sets of ids and on rows of integers, which hold millions of values in little memory."""

from collections.abc import Hashable, Iterable, Iterator
from hashlib import blake2b
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ids = NDArray[np.int64]
"""Distinct integers, in ascending order."""
Rows = NDArray[np.int64]
Mask = NDArray[np.bool_]

NO_IDS: Ids = np.empty(0, np.int64)


def stable_hash(value: Hashable, size: int = 6) -> int:
    """A hash of texts, numbers and tuples of them, which is the same in every process."""
    return int.from_bytes(blake2b(ascii(value).encode(), digest_size=size).digest())


def to_rows(rows: Iterable[Iterable[int]], width: int) -> Rows:
    return np.fromiter(chain.from_iterable(rows), np.int64).reshape(-1, width)


def to_ids(values: Iterable[int]) -> Ids:
    return union(np.fromiter(values, np.int64))


def union(*arrays: Rows) -> Ids:
    values = np.concatenate([NO_IDS, *(each.ravel() for each in arrays)])
    values.sort()
    return values[run_starts(values)]


def run_starts(values: Rows) -> Rows:
    """The positions at which a run of equal values begins."""
    return np.flatnonzero(np.concatenate([np.ones(min(len(values), 1), bool), values[1:] != values[:-1]]))


def among(values: Rows, ids: Ids) -> Mask:
    """Which of the values are in `ids`."""
    if not len(ids):
        return np.zeros(values.shape, bool)
    found: Mask = ids.take(ids.searchsorted(values), mode="clip") == values
    return found


def intersection(one: Ids, other: Ids) -> Ids:
    return one[among(one, other)]


def hash_rows(rows: Rows) -> Rows:
    """A 64-bit hash of each row, by the mixing function of SplitMix64."""
    hashes = np.zeros(len(rows), np.uint64)
    for column in rows.T:
        hashes += column.view(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
            hashes ^= hashes >> np.uint64(shift)
            hashes *= np.uint64(factor)
    return hashes.view(np.int64)


def distinct_rows(rows: Rows) -> Rows:
    """The rows without repetitions, in their order."""
    hashes = hash_rows(rows)
    order = hashes.argsort()
    return rows[np.sort(np.minimum.reduceat(order, run_starts(hashes[order])))] if len(rows) else rows


def differences(one: Rows, other: Rows) -> tuple[Rows, Rows]:
    """The rows that only the one has, and those that only the other has."""
    if not len(one) or not len(other):
        return one, other
    first, second = hash_rows(one), hash_rows(other)
    return one[~among(first, union(second))], other[~among(second, union(first))]


def chunks(ids: Ids, size: int) -> Iterator[Ids]:
    return (ids[start : start + size] for start in range(0, len(ids), size))


def chunks_of_groups(groups: Rows, size: int) -> Iterator[slice]:
    """Cut a sequence into slices of about `size`, without cutting a run of equal values."""
    starts = run_starts(groups)
    return (slice(*pair) for pair in pairwise([*starts[run_starts(starts // size)].tolist(), len(groups)]))


def edges_within_groups(members: Rows, groups: Rows) -> Rows:
    """Edges that connect the members of each group."""
    _, first, group = np.unique(groups, return_index=True, return_inverse=True)
    edges = np.column_stack([members, members[first][group]])
    different: Mask = edges[:, 0] != edges[:, 1]
    return edges[different]


def components(seeds: Ids, edges: Rows) -> tuple[Ids, Rows]:
    """The vertices that are connected to the seeds, and for each the number of its connected component."""
    if not len(seeds):
        return NO_IDS, NO_IDS
    vertices = union(seeds, edges)
    one, other = vertices.searchsorted(edges.T)
    labels = np.arange(len(vertices))
    while len(one):
        np.minimum.at(labels, np.maximum(one, other), np.minimum(one, other))
        while ((roots := labels[labels]) != labels).any():
            labels = roots
        apart = labels[one] != labels[other]
        one, other = labels[one[apart]], labels[other[apart]]
    is_reached = np.zeros(len(vertices), bool)
    is_reached[labels[vertices.searchsorted(seeds)]] = True
    return vertices[is_reached[labels]], labels[is_reached[labels]]


class RowCollector:
    """Gathers rows in one growing buffer. Joining a list of pieces would need the memory twice."""

    def __init__(self) -> None:
        self._buffer = bytearray()

    def add(self, rows: Rows) -> None:
        self._buffer += rows.tobytes()

    def rows(self, width: int) -> Rows:
        """No more can be added after this."""
        return np.frombuffer(self._buffer, np.int64).reshape(-1, width)


class Index:
    """Finds rows by the value in one column."""

    def __init__(self, rows: Rows, column: int = 0) -> None:
        self._rows = rows
        self._order = rows[:, column].argsort(kind="stable").astype(np.int32)
        self._values = rows[self._order, column]

    def find(self, ids: Rows) -> Rows:
        start = self._values.searchsorted(ids)
        counts = self._values.searchsorted(ids, "right") - start
        positions: NDArray[Any] = np.arange(counts.sum()) + np.repeat(start - counts.cumsum() + counts, counts)
        return self._rows[self._order[positions]]
