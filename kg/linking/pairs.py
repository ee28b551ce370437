"""Sets of pairs of 32-bit numbers. A set is a sorted array, with the first number in the high half of each element."""

import zlib
from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Pairs: TypeAlias = NDArray[np.uint64]
Numbers: TypeAlias = NDArray[np.uint32]
Indexes: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

EMPTY: Pairs = np.empty(0, np.uint64)
_HALF = np.uint64(32)


def numbers(values: Iterable[int]) -> Numbers:
    return np.fromiter(values, np.uint32)


def of(firsts: ArrayLike, seconds: ArrayLike) -> Pairs:
    """The pairs in the order given. `union` makes a set of them."""
    pairs: Pairs = np.asarray(firsts, np.uint64) << _HALF | np.asarray(seconds, np.uint64)
    return pairs


def of_groups(groups: Sequence[Collection[int]]) -> Pairs:
    """The set that pairs the position of each group with each of its members."""
    return np.sort(of(np.repeat(np.arange(len(groups)), list(map(len, groups))), numbers(chain.from_iterable(groups))))


def firsts(pairs: Pairs) -> Numbers:
    return (pairs >> _HALF).astype(np.uint32)


def seconds(pairs: Pairs) -> Numbers:
    return pairs.astype(np.uint32)


def union(parts: Sequence[Pairs]) -> Pairs:
    merged = np.sort(np.concatenate([EMPTY, *parts]))
    return merged[run_starts(merged)]


def run_starts(pairs: Pairs) -> Indexes:
    """Where each run of equal pairs begins."""
    is_first = np.ones(len(pairs), bool)
    is_first[1:] = pairs[1:] != pairs[:-1]
    return np.flatnonzero(is_first)


def contains(pairs: Pairs, values: Pairs) -> Mask:
    """Whether each of the values is in the set."""
    if not len(pairs):
        return np.zeros(len(values), bool)
    found: Mask = pairs.take(pairs.searchsorted(values), mode="clip") == values
    return found


def having_first(pairs: Pairs, values: Collection[int]) -> Pairs:
    """The pairs that begin with one of the values."""
    wanted = np.sort(numbers(values))
    return pairs[_expand(pairs.searchsorted(of(wanted, 0)), pairs.searchsorted(of(wanted, 0xFFFFFFFF), "right"))[1]]


def join(values: NDArray[np.integer[Any]], pairs: Pairs) -> tuple[Indexes, Indexes]:
    """Match each of some small numbers with the pairs that begin with it, and return the positions of both."""
    bounds = pairs.searchsorted(of(np.arange(int(values.max(initial=0)) + 2), 0))
    return _expand(bounds[values], bounds[values + 1])


def _expand(starts: Indexes, stops: Indexes) -> tuple[Indexes, Indexes]:
    """For each member of some ranges, the position of its range, and the member itself."""
    lengths = stops - starts
    ranges = np.repeat(np.arange(len(lengths)), lengths)
    return ranges, (stops - lengths.cumsum())[ranges] + np.arange(len(ranges))


class NumberSet:
    """Tests many numbers for membership. A table of low bits rules out most, so it is faster than `np.isin`."""

    def __init__(self, members: Numbers) -> None:
        self._members = np.sort(members)
        self._shift = np.uint32(max(32 - len(members).bit_length() - 5, 6))
        self._filter = np.zeros(1 << 32 - int(self._shift), bool)
        self._filter[self._slots(members)] = True

    def contains(self, values: Numbers) -> Mask:
        found = self._filter.take(self._slots(values))
        likely = np.flatnonzero(found)
        # A binary search for sorted values reads the members in order, which is faster.
        likely = likely[values[likely].argsort()]
        found[likely] = self._members.take(self._members.searchsorted(values[likely]), mode="clip") == values[likely]
        return found

    def _slots(self, values: Numbers) -> Numbers:
        return values << self._shift >> self._shift


def encode(pairs: Pairs) -> bytes:
    """The gaps between the pairs compress best with all their lowest bytes first, then the second ones, and so on."""
    gaps = np.diff(pairs, prepend=np.uint64(0)).astype("<u8")
    return zlib.compress(gaps.view(np.uint8).reshape(-1, 8).T.tobytes(), 1)


def decode(encoded: bytes) -> Pairs:
    planes = np.frombuffer(zlib.decompress(encoded), np.uint8).reshape(8, -1)
    return np.ascontiguousarray(planes.T).view("<u8").ravel().cumsum(dtype=np.uint64)
