"""One page of a search's hits, each with the reasons why it matched."""

from dataclasses import dataclass
from math import ceil

from kg.i18n import N_, _
from kg.model.values.text import words
from kg.query.match_reasons import Reason, matches_any_word
from kg.search.grouping import WorkGroup, group_by_work
from kg.search.results import SearchResults
from kg.search.snippets import excerpt
from kg.views.entities.summary import EntitySummary, summarize
from kg.views.localized_names import localized_reasons
from kg.views.search.editions import (
    Adaptations,
    Editions,
    ListedEdition,
    list_editions,
    read_adaptations,
    read_editions,
)

PAGE_SIZE = 20
MAX_PAGE = 500
_NOT_EDITIONS = "not type = Product or type = Item"
_SORT_LABELS = {"name": N_("A–Z"), "-start": N_("Newest"), "start": N_("Oldest")}


@dataclass(frozen=True, slots=True)
class SearchHit:
    entity: EntitySummary
    reasons: list[Reason]
    words: tuple[str, ...]
    """The words to highlight."""
    partial: bool
    editions: Editions | None
    listed: list[ListedEdition]
    matched: int
    """How many of the editions matched."""
    adaptations: Adaptations | None


@dataclass(frozen=True, slots=True)
class HitPage:
    total: int
    partial: int
    """How many of the last hits have only some of the words."""
    works: int
    """If a question's results are shown by Work, the number of those. Otherwise 0."""
    copies: int
    """How many of a query's results are copies, if others are not."""
    hits: list[SearchHit]
    first: int
    """The rank of the first hit on the page, counted from 1."""
    pages: int
    sort_labels: dict[str, str]
    sort: str
    notices: list[str]
    python: str


def read_hit_page(search: SearchResults, page: int) -> HitPage:
    offset = (page - 1) * PAGE_SIZE
    groups, total = search.first(offset + PAGE_SIZE)
    by_work = _question_by_work(search, groups)
    groups = (by_work or groups)[offset : offset + PAGE_SIZE]
    sort_labels = {path: _(label) for path, label in _SORT_LABELS.items() if search.allows(path.removeprefix("-"))}
    return HitPage(
        total,
        len(search.partial_hits),
        len(by_work),
        0 if search.keywords or search.question else _count_copies(search, total),
        _hits(search, groups, is_grouped=search.is_keywords or bool(by_work)),
        offset + 1,
        min(ceil((len(by_work) or total) / PAGE_SIZE), MAX_PAGE),
        {
            "": _("Most editions") if by_work else _("Best match") if search.keywords else _("As catalogued"),
            **sort_labels,
        },
        search.sort,
        [] if search.is_keywords else search.results.notices,
        search.python_program(),
    )


def _question_by_work(search: SearchResults, first: list[WorkGroup]) -> list[WorkGroup]:
    """The results of a question, grouped. There are none if it does not ask for editions, or if no two share a Work."""
    if not (search.question and first and search.allows("manifestation-of")):
        return []
    ids = search.ids()
    groups = group_by_work(search.session, ids, search.request.text)
    if len(groups) == len(ids) or search.count_with(_NOT_EDITIONS):
        return []
    return groups if search.sort else sorted(groups, key=lambda group: -len(group.matches))


def _count_copies(search: SearchResults, total: int) -> int:
    has_copies = total and search.allows("copy-of") and search.session.metadata.stored_as("copy-of")
    copies = search.count_with("type = Item") if has_copies else 0
    return copies if copies < total else 0


def _hits(search: SearchResults, groups: list[WorkGroup], *, is_grouped: bool) -> list[SearchHit]:
    session, partial = search.session, {group.id for group in search.partial_hits}
    entities = summarize(session, [group.id for group in groups])
    # A hit that shows all the words in its title and its people needs no reason.
    typed = set(words(search.keywords)) if search.is_keywords else set()
    unexplained = (
        g for g, entity in zip(groups, entities, strict=True) if not (typed and typed <= {*_visible(entity)})
    )
    reasons = localized_reasons(session, search.match_reasons([group.matches[0] for group in unexplained]))
    editions = read_editions(session, groups) if is_grouped else {}
    listed = list_editions(session, groups, editions, only_matches=not search.is_keywords)
    adaptations = read_adaptations(session, groups) if search.is_keywords else {}
    hits = []
    for entity, group in zip(entities, groups, strict=True):
        own = editions.get(group.id) if search.is_keywords or len(group.matches) > 1 else None
        hits.append(
            SearchHit(
                entity,
                *_reasons_and_words(entity, reasons.get(group.matches[0], []), search.terms),
                partial=group.id in partial,
                editions=own,
                listed=listed.get(group.id, []),
                matched=len(set(group.matches).intersection(own.ids)) if own else 0,
                adaptations=adaptations.get(group.id),
            )
        )
    return hits


def _reasons_and_words(
    entity: EntitySummary, reasons: list[Reason], keywords: tuple[str, ...]
) -> tuple[list[Reason], tuple[str, ...]]:
    """Words are highlighted in the title and in people's names, so a reason is kept only for words not yet visible."""
    in_title = [reason for reason in reasons if reason.words and reason.text == entity.name]
    visible = _visible(entity)
    kept = []
    for reason in reasons:
        terms = [word for each in (reason, *reason.because) for word in each.words]
        if reason not in in_title and not (
            keywords and terms and all(matches_any_word(term, visible) for term in terms)
        ):
            visible += words(excerpt(reason.text, reason.words))
            kept.append(reason)
    return kept, (*keywords, *(word for reason in in_title for word in reason.words))


def _visible(entity: EntitySummary) -> list[str]:
    return words(" ".join([entity.name, *(person.name or "" for person in entity.people)]))
