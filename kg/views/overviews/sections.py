"""The lists on an entity's page: what is by it, about it or in it, with the years, people and topics of the first."""

from dataclasses import dataclass
from typing import NamedTuple

from kg.i18n import N_
from kg.store.reads.subject_evidence import evidence_for
from kg.store.session import Session
from kg.views import filters
from kg.views.entities.summary import EntitySummary
from kg.views.search.facets import FacetValue
from kg.views.selection import DOCUMENTS, CountedValue, Selection

_LISTED_FIRST = 8
_LISTED_LATER = 4
_VALUES_SHOWN = 10
_MAIN_TOPIC_SHARE = 0.15


class _Rule(NamedTuple):
    heading: str
    condition: str
    replaces: tuple[str, ...]
    """The properties whose incoming links this list includes, so that the page need not list them again."""
    query: str = DOCUMENTS


_ABOUT = _Rule(N_("Documents about it"), filters.ABOUT, ("subject",))
_AGENT = (
    _Rule(N_("Contributions"), filters.CONTRIBUTED_BY, ("contributor",)),
    _Rule(N_("As publisher"), filters.PUBLISHED_BY, ("publisher",)),
    _Rule(N_("As funder"), filters.FUNDED_BY, ("funder",)),
    _Rule(N_("Holdings"), filters.HELD_BY, ("held-by",)),
)
# By type. An entity follows the first type that it has.
_RULES = {
    "Person": (
        _Rule(N_("Publications"), filters.CREATED_BY, ("creator",)),
        # A translation takes nothing from its original, so its record may not name the author.
        _Rule(N_("Translations and other versions"), filters.VERSION_OF_WORK_BY, ()),
        *_AGENT,
        _ABOUT._replace(heading=N_("Documents about this person")),
    ),
    "Agent": (
        _Rule(N_("Publications"), filters.CREATED_WITHIN, ("creator",)),
        *_AGENT,
        _ABOUT._replace(condition=filters.ABOUT_ORGANIZATION),
        _Rule(N_("Its parts"), filters.PART_OF, (), "type = Organization"),
        _Rule(N_("Its people"), filters.PART_OF, ("affiliation",), "type = Person"),
    ),
    "Location": (
        _ABOUT._replace(condition=filters.ABOUT_PLACE),
        _Rule(N_("Published here"), filters.PUBLISHED_IN, ("place-of-publication",)),
        _Rule(N_("From organizations here"), filters.CREATED_IN, ()),
        _Rule(N_("People born here"), filters.BORN_IN, ("place-of-birth",), "type = Person"),
        _Rule(N_("Organizations here"), filters.SEATED_IN, ("seat",), "type = Organization"),
        _Rule(N_("Events here"), filters.TOOK_PLACE_IN, ("venue",), "type = Event"),
        _Rule(N_("Places in it"), filters.PART_OF, ("part-of",), "type = Location"),
    ),
    "Event": (_Rule(N_("Papers"), filters.PRESENTED_AT, ("conference",)), _ABOUT),
    "Work": (_Rule(N_("Adaptations"), filters.BASED_ON, ("based-on",), "type = Entity"), _ABOUT),
    "Product": (_Rule(N_("Contents"), filters.PART_OF, ("part-of",)), _ABOUT),
    "Thing": (_ABOUT,),
}
_SORTS = {DOCUMENTS: "-start", "type = Location": "-population"}


@dataclass(frozen=True, slots=True)
class Section:
    heading: str
    selection: Selection
    sort: str
    entities: list[EntitySummary]
    replaces: tuple[str, ...]
    confidences: dict[int, float]
    """For the listed documents that are about the entity only by a program's inference."""


@dataclass(frozen=True, slots=True)
class Statistics:
    """What is frequent among the documents of one section."""

    section: Section
    years: list[FacetValue]
    people: list[CountedValue]
    topics: list[CountedValue]
    is_own: bool
    """Whether the entity is a creator of them all, so that the people are its co-authors."""

    @property
    def has_main_topics(self) -> bool:
        """Whether the first two topics are frequent enough to describe the documents in a sentence."""
        return len(self.topics) > 1 and self.topics[1].count >= max(2, _MAIN_TOPIC_SHARE * self.section.selection.count)


def read_sections(session: Session, entity: EntitySummary, *, is_first: bool) -> list[Section]:
    """The lists that are not empty. The first is longer, unless `is_first` is false because another stands above it."""
    metadata = session.metadata
    rules = next(each for type_, each in _RULES.items() if entity.type in metadata.model.subtypes(type_))
    sections: list[Section] = []
    for rule in rules:
        selection = Selection(session, (rule.condition.format(entity.id),), rule.query)
        if selection.count:
            sort = _SORTS.get(rule.query, "name")
            entities = selection.first(_LISTED_FIRST if is_first and not sections else _LISTED_LATER, sort)
            confidences = _confidences(selection, entity.id, entities) if "subject" in rule.replaces else {}
            sections.append(Section(rule.heading, selection, sort, entities, rule.replaces, confidences))
    return sections


def read_statistics(entity: EntitySummary, section: Section) -> Statistics:
    documents = section.selection
    people = documents.values("creator", 2 * _VALUES_SHOWN)
    is_own = documents.filters == (filters.CREATED_BY.format(entity.id),)
    if is_own and people[1:] and documents.where("count(manifestation-of) > 1").count:
        # Those whose stories stand in one anthology are no co-authors.
        together = documents.where("count(manifestation-of) < 2").results.facet("creator")
        coauthors = {bucket.id for bucket in together}
        people = [each for each in people if each.id in coauthors]
    # A repository's records often have keywords, and few subjects other than places.
    subjects = documents.values("subject[not type = Location]", _VALUES_SHOWN + 1, "subject = exactly @{0}")
    keywords = documents.values("keyword", _VALUES_SHOWN)
    topics = subjects if 2 * sum(each.count for each in subjects) >= sum(each.count for each in keywords) else keywords
    people, topics = ([value for value in each if value.id != entity.id][:_VALUES_SHOWN] for each in (people, topics))
    return Statistics(section, documents.years(), people, topics, is_own)


def _confidences(documents: Selection, subject: int, listed: list[EntitySummary]) -> dict[int, float]:
    inferred = documents.where(f"inferred-subject = exactly @{subject} and not assigned-subject within @{subject}")
    ids = inferred.among([each.id for each in listed])
    return {id_: e.confidence for id_ in ids for e in evidence_for(documents.session, id_) if e.target == subject}
