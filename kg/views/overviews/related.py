"""The documents that share the most telling subjects, keywords and title words with a document, or its creator."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass

from kg.model.values.text import words
from kg.search.grouping import group_by_work
from kg.store.session import Session
from kg.views import filters
from kg.views.entities.detail import CurrentValues
from kg.views.entities.summary import EntitySummary, summarize
from kg.views.search.facets import equality_query
from kg.views.selection import Selection

_TOPICS_COMPARED = 16
_WORDS_COMPARED = 6
_MIN_LETTERS = 6
"""Shorter words of a title include the articles and prepositions of most languages."""
_MAX_DOCUMENTS = 2000
"""A topic of more documents than this says little about any two of them, and is slow to read."""
_CANDIDATES = 300
_BY_CREATOR = 30
_LISTED = 5


@dataclass(frozen=True, slots=True)
class RelatedDocument:
    entity: EntitySummary
    shared: list[str]
    """The topics that both have, the rarest first."""
    creator: str
    """The name of their creator, if that is all that they share."""


def read_related(
    session: Session, document: EntitySummary, original: int, values: CurrentValues
) -> list[RelatedDocument]:
    """One edition of each of the closest Works. What two documents share weighs more the fewer others have it."""
    scores: defaultdict[int, float] = defaultdict(float)
    shared_topics: defaultdict[int, dict[str, float]] = defaultdict(dict)
    shared_words: Counter[int] = Counter()
    for topic in values.topics()[:_TOPICS_COMPARED]:
        condition = equality_query("subject", topic.id) if topic.id else equality_query("keyword", topic.text)
        for id_, weight in _weighted(session, condition):
            scores[id_] += weight
            shared_topics[id_][topic.text] = weight
    long_words = (word for word in dict.fromkeys(words(document.name)) if len(word) >= _MIN_LETTERS)
    for word in sorted(long_words, key=len, reverse=True)[:_WORDS_COMPARED]:
        for id_, weight in _weighted(session, f'title ~ "{word}"'):
            scores[id_] += weight / 2
            shared_words[id_] += 1
    # One word in common is usually chance.
    candidates = [id_ for id_ in scores if id_ != document.id and (id_ in shared_topics or shared_words[id_] > 1)]
    best = sorted(candidates, key=lambda id_: (-scores[id_], id_))[:_CANDIDATES]
    # Many records have no subjects. The first creator's other documents fill what is left of the list.
    by_creator = {
        id_: creator.text
        for creator in values["creator"][:1]
        if creator.id
        for id_ in Selection(session, (filters.CREATED_BY.format(creator.id),)).first_ids(_BY_CREATOR, "-start")
        if id_ != document.id and id_ not in best
    }
    groups = group_by_work(session, [*best, *by_creator], document.name)
    ids = [group.matches[0] for group in groups if group.original != original]
    return [
        RelatedDocument(
            each,
            sorted(shared_topics[each.id], key=lambda label: -shared_topics[each.id][label]),
            by_creator.get(each.id, ""),
        )
        for each in summarize(session, ids[:_LISTED])
    ]


def _weighted(session: Session, condition: str) -> list[tuple[int, float]]:
    """The documents that meet the condition, each with the condition's inverse document frequency."""
    documents = Selection(session, (condition,))
    if not 1 < documents.count <= _MAX_DOCUMENTS:
        return []
    return [(id_, math.log(2 * _MAX_DOCUMENTS / documents.count)) for id_ in documents.results.ids()]
