"""The editions and the adaptations of the Works on a page of hits."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from kg.model.records.facts import OPEN_START
from kg.query.sql.projection import read_headers
from kg.search.grouping import WorkGroup
from kg.store.reads.views.entities import earliest_starts, incoming_links
from kg.store.session import Session
from kg.views.entities.summary import EntitySummary, format_year, linked_names, summarize
from kg.views.filters import BASED_ON, EDITION_OF, WITHOUT_COPIES

_EDITIONS_LISTED = 15
_ADAPTATIONS_LISTED = 8


@dataclass(frozen=True, slots=True)
class Editions:
    """All the editions of a Work, of its translations and of its other versions, whether or not they matched."""

    work: int
    ids: list[int]
    """The newest first."""
    years: str
    languages: list[str]
    """The most frequent first."""

    @property
    def query(self) -> str:
        return f"type = Product and {WITHOUT_COPIES} and {EDITION_OF.format(self.work)}"


@dataclass(frozen=True, slots=True)
class ListedEdition:
    entity: EntitySummary
    publishers: list[str]
    languages: list[str]
    matched: bool


@dataclass(frozen=True, slots=True)
class Adaptations:
    count: int
    listed: list[EntitySummary]
    query: str


def read_editions(session: Session, groups: Sequence[WorkGroup]) -> dict[int, Editions]:
    """The editions of each hit whose Work has more than one, by the hit's id."""
    metadata, versions = session.metadata, _versions(session, groups)
    documents = {
        metadata.type_ids[name] for name in metadata.model.subtypes("Product") - metadata.model.subtypes("Item")
    }
    # A Product may also be a version of another directly, without a Work of its own.
    related = read_headers(session, {id_ for ids in versions.values() if len(ids) > 1 for id_ in ids})
    direct = {id_ for id_, each in related.items() if metadata.type_ids[each.type] in documents}
    linked = _linking(session, versions, "manifestation-of", documents)
    found = {work: ids for work in versions if len(ids := {*linked[work], *(direct & versions[work])}) > 1}
    every = {id_ for ids in found.values() for id_ in ids}
    starts = {id_: day for id_, day in earliest_starts(session, every).items() if day != OPEN_START}
    languages = linked_names(session, every, "language")

    def describe(work: int) -> Editions:
        ids = sorted(found[work], key=lambda id_: (-starts.get(id_, OPEN_START), id_))
        years = [format_year(starts[id_] // 10000) for id_ in reversed(ids) if id_ in starts]
        counts = Counter(name for id_ in ids for name in languages.get(id_, ()))
        span = "–".join(dict.fromkeys(years[:1] + years[-1:]))
        return Editions(work, ids, span, sorted(counts, key=lambda name: (-counts[name], name)))

    return {group.id: describe(group.original) for group in groups if group.original in found}


def list_editions(
    session: Session, groups: Sequence[WorkGroup], editions: Mapping[int, Editions], *, only_matches: bool
) -> dict[int, list[ListedEdition]]:
    """The first editions of each hit, those that matched before the others."""
    matches = {id_ for group in groups for id_ in group.matches}
    first = {
        hit: [
            *(id_ for id_ in each.ids if id_ in matches),
            *(id_ for id_ in each.ids if id_ not in matches and not only_matches),
        ][:_EDITIONS_LISTED]
        for hit, each in editions.items()
    }
    every = [id_ for ids in first.values() for id_ in ids]
    publishers, languages = linked_names(session, every, "producer"), linked_names(session, every, "language")
    listed = {
        each.id: ListedEdition(each, publishers.get(each.id, []), languages.get(each.id, []), each.id in matches)
        for each in summarize(session, every)
    }
    return {hit: [listed[id_] for id_ in ids] for hit, ids in first.items()}


def read_adaptations(session: Session, groups: Sequence[WorkGroup]) -> dict[int, Adaptations]:
    """What is based on each hit's Work, or on one of its versions, by the hit's id."""
    found = _linking(session, _versions(session, groups), "based-on", session.metadata.type_names)
    first = {work: adaptations[:_ADAPTATIONS_LISTED] for work, adaptations in found.items()}
    listed = {each.id: each for each in summarize(session, [id_ for ids in first.values() for id_ in ids])}
    return {
        hit: Adaptations(len(found[work]), [listed[id_] for id_ in first[work]], BASED_ON.format(work))
        for hit, work, _ in groups
        if found[work]
    }


def _versions(session: Session, groups: Sequence[WorkGroup]) -> dict[int, set[int]]:
    """Each hit's original Work, with itself and all its versions."""
    found = {group.original: {group.original} for group in groups}
    pending = {work: work for work in found}
    while links := incoming_links(session, pending, "version-of"):
        pending = {version: pending[of] for of, version, _ in links if version not in found[pending[of]]}
        for version, work in pending.items():
            found[work].add(version)
    return found


def _linking(
    session: Session, versions: Mapping[int, set[int]], property_: str, types: Collection[int]
) -> dict[int, list[int]]:
    """For each Work, the entities of some types that link to any of its versions."""
    subjects: dict[int, list[int]] = {}
    for version, subject, type_ in incoming_links(session, set().union(*versions.values()), property_):
        if type_ in types:
            subjects.setdefault(version, []).append(subject)
    return {work: sorted({each for id_ in ids for each in subjects.get(id_, ())}) for work, ids in versions.items()}
