"""Blocking: only records that share a blocking key are compared, and an unchanged block is not compared again."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from kg.identity.matching.profiles import BATCH_SIZE, EncodedProfiles, Profile, Profiles, Records
from kg.identity.matching.run import Run
from kg.identity.matching.scoring import REVIEW_THRESHOLD, Feature, ScoredPair, Scorer
from kg.identity.matching.state.arrays import (
    NO_IDS,
    Ids,
    RowCollector,
    Rows,
    among,
    chunks_of_groups,
    hash_rows,
    run_starts,
    stable_hash,
    union,
)
from kg.identity.matching.state.graph import Subgraph
from kg.identity.matching.state.pairs import OWNER, Pairs, pair_to_row
from kg.identity.matching.state.tables import Dictionary, Table, Texts

Comparison = Callable[[Mapping[int, Any], Sequence[int]], Iterable[ScoredPair]]
"""Compares a block, given profiles by id and the ids of its members in order."""

_MAX_SIZE_FOR_ALL_PAIRS = 24
"""In a block of up to this size, all pairs are compared."""
_WINDOW = 6
"""In a larger block, each profile is compared with this many of those that follow it in sorted order."""


def hashed(keys: Iterable[Hashable]) -> list[tuple[int]]:
    """The rows of a profile in a table of blocking keys."""
    return [(stable_hash(key),) for key in set(keys)]


def compare_blocks(
    run: Run,
    name: str,
    keys: Table,
    changed: Ids,
    profiles: Profiles[Any] | Records,
    compare: Comparison,
    *,
    required: Ids | None = None,
    is_counted: bool = True,
) -> Pairs:
    """Compare the blocks that have other members than at the last run, or a `changed` one, and store their pairs.

    With `required`, only the blocks that hold one of those records are compared.
    """
    graph, pairs = run.graph, Pairs(run.graph, name)
    touched = union(keys.changed[:, 1], _keys_of(keys.rows, changed))
    earlier, blocks = _blocks(keys.previous, touched), _blocks(keys.rows, touched)
    if required is not None:
        blocks = blocks[among(blocks[:, 1], union(blocks[among(blocks[:, 0], required), 1]))]
    # An earlier block remains if its members still share another key, and none of them has changed.
    others = _keys_of(keys.rows, union(earlier[:, 0]))
    remaining = union(_blocks(keys.rows, others[~among(others, touched)])[:, 1])
    outdated = union(earlier[~among(earlier[:, 1], remaining), 1], blocks[:, 1])
    # The largest blocks go first, so that no worker is left alone with one at the end. The others follow the order of
    # their oldest members, because blocks that meet in a record often need the same profiles.
    blocks = blocks[np.lexsort([graph.ranks(blocks[:, 0]), blocks[:, 1], blocks[:, 3], -(blocks[:, 2] // BATCH_SIZE)])]
    profiles.prepare(union(blocks[:, 0]))
    tasks = (
        (blocks[cut], profiles.select(union(blocks[cut, 0]))) for cut in chunks_of_groups(blocks[:, 1], BATCH_SIZE)
    )
    found = RowCollector()
    for rows, reasons in run.map(len(blocks), _compare_batch, tasks, compare):
        found.add(graph.dictionary.adopt(rows, reasons))
    run.compared += len(run_starts(blocks[:, 1])) * is_counted
    pairs.replace(outdated, found.rows(pairs.width), OWNER)
    return pairs


def _keys_of(keys: Rows, ids: Ids) -> Ids:
    return union(keys[among(keys[:, 0], ids), 1])


def _blocks(keys: Rows, wanted: Ids) -> Rows:
    """A row for each member of the blocks of these keys, with the block's id, its size and its oldest member.

    The id is a hash of the members, so that a block is compared once, however many keys its members share.
    """
    keys = keys[among(keys[:, 1], wanted)]
    if not len(keys):
        return NO_IDS.reshape(0, 4)
    members, sorted_keys = keys[keys[:, 1].argsort()].T
    starts = run_starts(sorted_keys)
    sizes = np.diff(starts, append=len(members))
    ids = np.add.reduceat(hash_rows(members[:, None]), starts) >> 8 & (1 << 56) - 1
    is_first = np.zeros(len(ids), bool)
    is_first[np.unique(ids, return_index=True)[1]] = True
    chosen = is_first & (sizes > 1)
    columns = (each[chosen].repeat(sizes[chosen]) for each in (ids, sizes, np.minimum.reduceat(members, starts)))
    return np.column_stack([members[chosen.repeat(sizes)], *columns])


def _compare_batch(compare: Comparison, task: tuple[Rows, EncodedProfiles | Subgraph]) -> tuple[Rows, list[Texts]]:
    (blocks, encoded), dictionary = task, Dictionary()
    members, starts = blocks[:, 0].tolist(), run_starts(blocks[:, 1])
    found: list[int] = []
    with encoded.load() as profiles:
        for start, (_, id_, size, _) in zip(starts.tolist(), blocks[starts].tolist(), strict=True):
            block = members[start : start + size]
            for one, other, points, reasons in compare(profiles, block):
                found += pair_to_row(block[one], block[other], id_, points, dictionary.number(reasons))
    return np.array(found, np.int64).reshape(-1, 5), dictionary.values


def compare_pairs(
    block: Sequence[Profile],
    order: Callable[[Profile], tuple[object, ...]],
    features: Callable[[Profile, Profile], Iterable[Feature]],
    scorer: Scorer,
) -> list[ScoredPair]:
    """The pairs that reach the review threshold."""
    compared = (
        (a, b, scorer.unless_forbidden(features(block[a], block[b]))) for a, b in _candidate_pairs(block, order)
    )
    return [
        scorer.score_pair(min(a, b), max(a, b), found)
        for a, b, found in compared
        if found and scorer.points(found) >= REVIEW_THRESHOLD
    ]


def _candidate_pairs(
    block: Sequence[Profile], order: Callable[[Profile], tuple[object, ...]]
) -> Iterator[tuple[int, int]]:
    """A large block is compared by the sorted neighbourhood method: only profiles that `order` puts close together."""
    positions, window = list(range(len(block))), len(block)
    if len(block) > _MAX_SIZE_FOR_ALL_PAIRS:
        positions.sort(key=lambda position: order(block[position]))
        window = _WINDOW
    return ((one, other) for index, one in enumerate(positions, 1) for other in positions[index : index + window])
