"""Measures, for each source, how often an author appears again with none of the same co-authors."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from kg.identity.matching.persons.frequencies import WeightedNames
from kg.identity.matching.persons.profiles import decode_details
from kg.identity.matching.scoring import ScoredPair

_RECURRED, _WITH_NEW_COAUTHORS = "recurred", "with new co-authors"
_SMOOTHING = 20


def count_turnover(names: WeightedNames, profiles: Mapping[int, Any], block: Sequence[int]) -> Iterator[ScoredPair]:
    """Given the occurrences of one name in one source, count how often it recurs, and how often with new co-authors.

    Only a rare name counts, because that is surely one person's.
    """
    details = decode_details(profiles[block[0]].details)
    if (name := names[details.names[0]]).commonness > 0:
        return
    recurred = with_new_coauthors = 0
    before: set[str] = set()
    for id_ in block:
        for document, is_creator, _ in profiles[id_].documents:
            if is_creator:
                coauthors = {
                    each.short for text in profiles[document].persons if (each := names[text]).block != name.block
                }
                if coauthors and before:
                    recurred += 1
                    with_new_coauthors += before.isdisjoint(coauthors)
                before = coauthors
                break
    for what, count in ((_RECURRED, recurred), (_WITH_NEW_COAUTHORS, with_new_coauthors)):
        if count:
            yield ScoredPair(0, 0, count, (details.source, what))


def turnover_by_source(totals: Mapping[tuple[str, ...], float]) -> dict[str, float]:
    """The shares that are not 0, from the totals of what `count_turnover` gave."""
    shares = {
        source: round(count / (totals[source, _RECURRED] + _SMOOTHING), 1)
        for (source, what), count in totals.items()
        if what == _WITH_NEW_COAUTHORS
    }
    return {source: share for source, share in shares.items() if share}
