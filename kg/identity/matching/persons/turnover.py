"""Measures, for each source, how often an author appears again with none of the same co-authors."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from kg.identity.matching.persons.names import NameFrequencies, ParsedName
from kg.identity.matching.persons.profiles import decode_details
from kg.identity.matching.scoring import ScoredPair

_RECURRED, _WITH_NEW_COAUTHORS = "recurred", "with new co-authors"
_SMOOTHING = 20


def count_turnover(
    frequencies: NameFrequencies, profiles: Mapping[int, Any], block: Sequence[int]
) -> Iterator[ScoredPair]:
    """Given the occurrences of one name in one source, count how often it recurs, and how often with new co-authors.

    Only a rare name counts, because that is surely one person's.
    """
    details = decode_details(profiles[block[0]].details)
    name = ParsedName.from_text(details.names[0])
    if frequencies.of(name.last, name.first) > 0:
        return
    own_block = name.block
    recurred = with_new_coauthors = 0
    before: set[str] = set()
    for id_ in block:
        for document, is_creator, _ in profiles[id_].documents:
            if is_creator:
                authors = map(_short_and_block, profiles[document].persons)
                coauthors = {short for short, its_block in authors if its_block != own_block}
                if coauthors and before:
                    recurred += 1
                    with_new_coauthors += before.isdisjoint(coauthors)
                before = coauthors
                break
    for what, count in ((_RECURRED, recurred), (_WITH_NEW_COAUTHORS, with_new_coauthors)):
        if count:
            yield ScoredPair(0, 0, count, (details.source, what))


@lru_cache(maxsize=1 << 16)
def _short_and_block(text: str) -> tuple[str, str]:
    name = ParsedName.from_text(text)
    return name.short, name.block


def turnover_by_source(totals: Mapping[tuple[str, ...], float]) -> dict[str, float]:
    """The shares that are not 0, from the totals of what `count_turnover` gave."""
    shares = {
        source: round(count / (totals[source, _RECURRED] + _SMOOTHING), 1)
        for (source, what), count in totals.items()
        if what == _WITH_NEW_COAUTHORS
    }
    return {source: share for source, share in shares.items() if share}
