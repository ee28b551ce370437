"""Chooses one spelling for the names that are equal at load, because they must all be parsed alike."""

from collections import defaultdict

import numpy as np

from kg.identity.matching.state.arrays import Ids, Rows, among, distinct_rows, to_ids, union
from kg.identity.matching.state.graph import MatchGraph
from kg.identity.matching.state.tables import Texts


def clearest_spellings(graph: MatchGraph) -> tuple[dict[str, str], Ids]:
    """The spellings that are read as another, and the persons for whom that has changed since the last run."""
    table, values = graph.spellings, graph.dictionary.values
    old, new = _replacements(table.previous, values), _replacements(table.rows, values)
    changed = to_ids(number for number, _ in old.items() ^ new.items())
    respelled = union(table.rows[among(table.rows[:, 2], changed), 0])
    return {values[number][0]: values[clearest][0] for number, clearest in new.items()}, respelled


def _replacements(rows: Rows, values: list[Texts]) -> dict[int, int]:
    """The spellings are given by their numbers in the dictionary."""
    spellings = distinct_rows(rows[:, 1:])
    names, counts = np.unique(spellings[:, 0], return_counts=True)
    by_name: dict[int, list[int]] = defaultdict(list)
    for name, number in spellings[among(spellings[:, 0], names[counts > 1])].tolist():
        by_name[name].append(number)
    groups = ((numbers, min(numbers, key=lambda each: _clarity(values[each][0]))) for numbers in by_name.values())
    return {each: clearest for numbers, clearest in groups for each in numbers if each != clearest and values[each][0]}


def _clarity(spelling: str) -> tuple[object, ...]:
    """The spelling that best shows where the surname begins sorts first."""
    return "," not in spelling, sum(map(str.isupper, spelling)), spelling
