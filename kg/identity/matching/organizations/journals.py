"""Links the journals and conferences of two sources that contain the same publications."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from kg.identity.matching.documents.fields import TO_DATED_PARTS, TO_VENUES, DocumentFields
from kg.identity.matching.match_records import MatchRecord
from kg.identity.matching.profiles import ProfileRows, Profiles
from kg.identity.matching.run import Run
from kg.identity.matching.scoring import ScoredPair, Scorer
from kg.identity.matching.state.arrays import Index, among, distinct_rows, stable_hash, union
from kg.identity.matching.state.graph import SUBJECT
from kg.identity.string_similarity import content_words

FAMILIES = ("Organization", "Collection", "Event")

_PATHS = ([TO_VENUES], [TO_DATED_PARTS])
_MIN_SHARED_PUBLICATIONS = 3


def family_of(record: MatchRecord, fields: DocumentFields) -> str:
    """The type within which the record is matched by its name, if any.

    Performances and lectures are not matched, because two with the same name are seldom the same event.
    """
    if not (record.is_matchable and fields.name(record)) or fields.is_a(record, "performance", "lecture"):
        return ""
    return next((family for family in FAMILIES if record.type in fields.model.subtypes(family)), "")


def pairs_by_shared_publications(run: Run, representatives: Index, scorer: Scorer) -> Iterator[ScoredPair]:
    """Only titles and years that both sources have count. Most of those in the one journal must be in the other."""
    graph, contents = run.graph, run.table("contents", 3)
    parts = Profiles[list[tuple[int, int]]](
        run,
        list[tuple[int, int]],
        _containers,
        _PATHS,
        compared=lambda ids: union(graph.follow(ids, TO_VENUES)[:, SUBJECT]),
    )
    parts.update(graph.dependents(graph.changed, _PATHS), [contents], _rows)

    _, titles, journals = contents.rows.T
    rows = np.column_stack([titles, graph.source_positions(journals), journals])
    titles, counts = np.unique(distinct_rows(rows[:, :2])[:, 0], return_counts=True)
    rows = rows[among(rows[:, 0], titles[counts > 1])]
    merged = dict(representatives.find(union(rows[:, 2])).tolist())
    containers: dict[int, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    for title, source, journal in rows.tolist():
        containers[title][source].add(merged.get(journal, journal))
    shared = [
        (*found[one], *found[other])
        for found in containers.values()
        for one, other in combinations(sorted(found), 2)
        if len(found[one]) == len(found[other]) == 1
    ]
    held = Counter(record for pair in shared for record in set(pair))
    _, _, points, reasons = scorer.score_pair(0, 1, ["the same publications are in both"])
    for (one, other), count in Counter(shared).items():
        fewer, more = sorted((held[one], held[other]))
        if one != other and count >= _MIN_SHARED_PUBLICATIONS and count > 0.7 * fewer and count > 0.3 * more:
            yield ScoredPair(one, other, points, reasons)


def _rows(containers: list[tuple[int, int]]) -> ProfileRows:
    return [containers]


def _containers(fields: DocumentFields, part: MatchRecord) -> list[tuple[int, int]]:
    """For each journal or conference of the publication, a hash of the publication's title and year, and its own id."""
    title = content_words(fields.name(part))
    return [
        (stable_hash((family, title, fields.year(part))), container.id)
        for container in part.targets(TO_VENUES.properties)
        if len(title) > 2 and container.type != part.type and (family := family_of(container, fields))
    ]
