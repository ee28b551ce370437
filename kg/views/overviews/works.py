"""The Works of an author by their number of editions, and the editions of a Work by language and year."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from kg.query.snapshot import SessionResults
from kg.query.sql.projection import read_headers
from kg.search.grouping import group_by_work
from kg.store.session import Session
from kg.views import filters
from kg.views.entities.summary import EntitySummary, format_year, linked_names, summarize
from kg.views.selection import Selection

_WORKS_LISTED = 10
_WORKS_RANKED = 100
_LANGUAGES_LISTED = 20
_EDITIONS_LISTED = 6
_EDITIONS_OF_ONE_LANGUAGE = 15
_OTHER_EDITIONS_LISTED = 5
_REPRINTED = 1.2
"""From this number of documents for each Work, a list of the Works says more than a list of the documents."""


@dataclass(frozen=True, slots=True)
class ListedWork:
    entity: EntitySummary
    is_known: bool
    editions: Selection
    years: str
    """The years of its first and last editions."""
    languages: list[str]


@dataclass(frozen=True, slots=True)
class WorkList:
    selection: Selection
    works: list[ListedWork]


@dataclass(frozen=True, slots=True)
class Edition:
    entity: EntitySummary
    publishers: list[str]
    translators: list[str]
    languages: list[str]
    details: list[str]
    """Its edition statement, and its extent if that may be all that tells it from another edition."""


@dataclass(frozen=True, slots=True)
class EditionList:
    language: str
    """Empty for editions in any language, and for those whose language is not recorded."""
    selection: Selection
    editions: list[Edition]


@dataclass(frozen=True, slots=True)
class Original:
    """The Work at the start of a chain of translations and other versions."""

    entity: EntitySummary
    is_known: bool
    """False if the records speak of an original without naming it."""
    is_translation: bool
    """Whether the entity that was asked about is a translation of it, or an edition of one."""
    editions: Selection


def editions_of(session: Session, work: int) -> Selection:
    """The editions of a Work, of its translations and of its other versions."""
    return Selection(session, (filters.EDITION_OF.format(work),))


def read_works(session: Session, author: int) -> WorkList | None:
    """None if the author's documents already show each Work about once, as those of a researcher do."""
    documents = Selection(session, (filters.CREATED_BY.format(author),))
    works = Selection(session, (*documents.filters, filters.ORIGINALS), "type = Work")
    is_reprinted = documents.count >= _REPRINTED * works.count
    if not works.count or not (is_reprinted or works.where(filters.NO_EDITION).count):
        return None
    ranked = [each.id for each in documents.results.facet("manifestation-of.version-of*", _WORKS_RANKED) if each.id]
    own = set(works.among(ranked))
    ids = dict.fromkeys([*(id_ for id_ in ranked if id_ in own), *works.first_ids(_WORKS_LISTED)])
    listed, headers = [], read_headers(session, ids)
    for entity in summarize(session, list(ids)[:_WORKS_LISTED]):
        editions = editions_of(session, entity.id)
        languages = [each.label for each in editions.values("language", _LANGUAGES_LISTED)]
        years = sorted(each.value for each in editions.results.facet("start") if isinstance(each.value, int))
        span = "–".join(dict.fromkeys(map(format_year, years[:1] + years[-1:])))
        listed.append(ListedWork(entity, bool(headers[entity.id].name), editions, span, languages))
    return WorkList(works, sorted(listed, key=lambda work: -work.editions.count))


def read_editions_by_language(editions: Selection, own: Collection[int | None]) -> list[EditionList]:
    """The Work's `own` languages first, and then the most frequent. In each, the newest editions come first."""
    languages = sorted(editions.values("language", _LANGUAGES_LISTED), key=lambda each: each.id not in own)
    groups = [(each.label, each.selection) for each in languages]
    if (unrecorded := editions.where(filters.NO_LANGUAGE)).count:
        groups.append(("", unrecorded))
    limit = _EDITIONS_LISTED if len(groups) > 1 else _EDITIONS_OF_ONE_LANGUAGE
    first = [selection.first_ids(limit, "-start") for _, selection in groups]
    described = _describe_editions(editions.session, [id_ for ids in first for id_ in ids])
    return [EditionList(*group, [described[id_] for id_ in ids]) for group, ids in zip(groups, first, strict=True)]


def read_other_editions(original: Original, document: int) -> EditionList | None:
    """The newest editions of the same Work. The selection includes the document itself."""
    ids = [id_ for id_ in original.editions.first_ids(_OTHER_EDITIONS_LISTED + 1, "-start") if id_ != document]
    editions = _describe_editions(original.editions.session, ids[:_OTHER_EDITIONS_LISTED])
    return EditionList("", original.editions, list(editions.values())) if ids else None


def read_original(session: Session, entity: EntitySummary) -> Original:
    """For an omnibus, it is the Work whose title is closest to the document's, as among the hits of a search."""
    group = group_by_work(session, [entity.id], entity.name)[0]
    is_known = bool(read_headers(session, [group.original])[group.original].name)
    translations = Selection(session, query=f"manifestation-of*.translation.version-of* = @{group.original}")
    [original] = summarize(session, [group.original])
    return Original(original, is_known, bool(translations.among([entity.id])), editions_of(session, original.id))


def _describe_editions(session: Session, ids: Sequence[int]) -> dict[int, Edition]:
    names = [linked_names(session, ids, name) for name in ("publisher", "translator", "language")]
    entities = summarize(session, ids)
    imprints = {each.id: (each.name, each.dates, *names[0].get(each.id, ())) for each in entities}
    counts = Counter(imprints.values())
    rows = SessionResults(session, "type = Product", ids).page(len(ids)).rows if ids else []
    details = {row.id: row["edition"] + (row["extent"] if counts[imprints[row.id]] > 1 else []) for row in rows}
    return {entity.id: Edition(entity, *(each.get(entity.id, []) for each in (*names, details))) for entity in entities}
