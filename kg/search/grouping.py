"""Groups the editions that a search has found under their Work, and puts an original before what derives from it."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from kg.model.values.text import words
from kg.query.sql.projection import read_headers
from kg.store.reads.lookups import entities_named
from kg.store.reads.views.entities import outgoing_links, unordered_links
from kg.store.session import Session

_MAX_REORDERED = 200


class WorkGroup(NamedTuple):
    """One hit. It is a single match, or it stands for several editions and versions of one Work."""

    id: int
    """The match, if there is only one. Otherwise their Work, or a known original if they are of several versions."""
    original: int
    """The Work at the start of the chain of translations and other versions. An entity with none is its own."""
    matches: list[int]


def group_by_work(session: Session, ids: Sequence[int], text: str) -> list[WorkGroup]:
    """Each group stands where its first match stood. `text` is what was searched for."""
    works = _works(session, ids, text)
    originals = _originals(session, {works.get(id_, id_) for id_ in ids})
    by_original: dict[int, list[int]] = {}
    for id_ in ids:
        work = works.get(id_, id_)
        by_original.setdefault(originals.get(work, work), []).append(id_)

    with_versions = by_original.keys() & originals.values()
    versions = {original: [works.get(id_, id_) for id_ in by_original[original]] for original in with_versions}
    unknown = {id_ for id_, header in read_headers(session, versions).items() if not header.name}

    def shown(original: int, matches: list[int]) -> int:
        own = versions.get(original, [original])
        if original in unknown:
            # It has no title by which a reader could recognize it, so its best translation stands for it.
            return next((work for work in own if work != original), original)
        return own[0] if len(set(own)) == 1 else original

    return [
        WorkGroup(shown(original, matches) if len(matches) > 1 else matches[0], original, matches)
        for original, matches in by_original.items()
    ]


def originals_first(session: Session, groups: list[WorkGroup], text: str) -> list[WorkGroup]:
    """Move each Work before its adaptations and the documents about it.

    One of those keeps its place if it alone has the text as its title. If both have it, it follows the Work directly.
    """
    best = groups[:_MAX_REORDERED]
    rank = {group.original: float(position) for position, group in enumerate(best)}
    pairs = [(derived, origin) for derived, origin in _derived_or_about(session, list(rank)) if origin in rank]
    named = entities_named(session, text) if pairs else {}
    exact = {group.original for group in best if not named.keys().isdisjoint([group.id, *group.matches])}
    # The second pass reaches the original of an adaptation of an adaptation.
    for derived, origin in pairs * 2:
        if origin in exact or derived not in exact:
            rank[origin] = min(rank[origin], rank[derived] - 0.01)
    for derived, origin in pairs:
        if origin in exact and derived in exact:
            rank[derived] = rank[origin] + 0.001
    return [*sorted(best, key=lambda group: rank[group.original]), *groups[_MAX_REORDERED:]]


def _derived_or_about(session: Session, works: Collection[int]) -> list[tuple[int, int]]:
    """Each of the Works that is derived from another or is about it, with the original of that other one."""
    about = unordered_links(session, works, "assigned-subject")
    headers = read_headers(session, {subject for _, subject in about}.intersection(works))
    kinds = session.metadata.model.subtypes("Work")
    about = [(work, subject) for work, subject in about if subject in headers and headers[subject].type in kinds]
    links = sorted({*about, *unordered_links(session, works, "derivative-work")})
    originals = _originals(session, {origin for _, origin in links})
    return [(work, originals.get(origin, origin)) for work, origin in links if originals.get(origin) != work]


def _works(session: Session, ids: Sequence[int], text: str) -> dict[int, int]:
    """Each Product's Work. Of the Works in an omnibus, it is the first one whose title is closest to the text."""
    links = unordered_links(session, ids, "manifestation-of")
    works = dict(links)
    if len(works) == len(links):
        return works
    omnibuses = {id_ for id_, work in links if works[id_] != work}
    several = [(id_, work) for id_, _, work in outgoing_links(session, omnibuses, "manifestation-of")]
    typed = set(words(text))
    titles = {id_: set(words(each.name or "")) for id_, each in read_headers(session, {w for _, w in several}).items()}
    similarity = {id_: len(typed & title) / (len(typed | title) or 1) for id_, title in titles.items()}
    several.sort(key=lambda link: -similarity[link[1]])
    return works | dict(reversed(several))


def _originals(session: Session, ids: Collection[int]) -> dict[int, int]:
    """The original of each of the entities that is a version of another."""
    parents: dict[int, int] = {}
    pending = ids if session.metadata.stored_as("version-of") else ()
    while links := outgoing_links(session, pending, "version-of"):
        parents |= {child: parent for child, _, parent in reversed(links)}
        pending = {parent for _, _, parent in links} - parents.keys()
    return {id_: _root(parents, id_) for id_ in parents}


def _root(parents: Mapping[int, int], id_: int) -> int:
    """Where the chain of parents ends. If it runs in a circle, this is the lowest id in the circle."""
    chain: list[int] = []
    while id_ in parents and id_ not in chain:
        chain.append(id_)
        id_ = parents[id_]
    return min(chain[chain.index(id_) :]) if id_ in parents else id_
