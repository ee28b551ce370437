"""What a list shows of each entity: enough to recognize it, and to tell it from its namesakes."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import chain

from kg.i18n import _
from kg.query.sql.projection import EntityHeader
from kg.store.reads.views.entities import (
    FirstDates,
    first_dates,
    first_identifiers,
    incoming_links,
    outgoing_links,
    sole_editions,
)
from kg.store.session import Session
from kg.views.labels import term_label
from kg.views.localized_names import localized_headers

_PEOPLE_SHOWN = 4
_ANCESTORS_SHOWN = 3
_PARENTS = ("part-of", "is-a", "venue")
_ROLES = ("participant", "contributor", "creator")
"""An entity is shown with its creators, or else its contributors, or else its participants."""


@dataclass(frozen=True, slots=True)
class EntitySummary:
    id: int
    type: str
    class_: str
    name: str
    """An unnamed entity is named after its translation or what it is a copy or an edition of, or else by its class."""
    dates: str
    """A year, or a life span."""
    people: tuple[EntityHeader, ...]
    more_people: int
    ancestors: tuple[EntityHeader, ...]
    """What it is a part or a kind of, or where it took place, the nearest first."""


def summarize(session: Session, ids: Sequence[int]) -> list[EntitySummary]:
    """Summarize the entities in the order given. Unknown ids are skipped."""
    found = session.read_once(_summarize, ids)
    return [found[id_] for id_ in ids if id_ in found]


def _summarize(session: Session, ids: Collection[int]) -> dict[int, EntitySummary]:
    headers = localized_headers(session, ids)
    parents, *by_role = linked_ids_by_group(session, ids, _PARENTS, *((role,) for role in _ROLES))
    people = {id_: each for role in by_role for id_, each in role.items()}
    ancestors = _ancestors(session, parents)
    unnamed = [id_ for id_, header in headers.items() if not header.name]
    origins = linked_ids(session, unnamed, "copy-of", "manifestation-of")
    translations = {work: [each] for work, each, _type in reversed(incoming_links(session, unnamed, "translation"))}
    shown = [
        *translations.values(),
        *(each[:_PEOPLE_SHOWN] for each in people.values()),
        *ancestors.values(),
        *origins.values(),
    ]
    linked = localized_headers(session, {id_ for each in shown for id_ in each})
    starts, ends = map(_years, first_dates(session, ids))
    identifiers = first_identifiers(session, unnamed)

    def fallback_name(header: EntityHeader) -> str:
        names = (linked[origin].name for origin in origins.get(header.id, ()))
        if title := next(filter(None, (linked[each].name for each in translations.get(header.id, ()))), None):
            return _("Unknown original of “%(title)s”", title=title)
        unnamed = _("Unnamed %(kind)s", kind=term_label(session.metadata.model, header.class_))
        return next(filter(None, names), f"{unnamed} {identifiers.get(header.id, '')}".rstrip())

    person_types = session.metadata.model.subtypes("Person")
    return {
        id_: EntitySummary(
            id_,
            header.type,
            header.class_,
            header.name or fallback_name(header),
            _format_dates(starts.get(id_), ends.get(id_), is_person=header.type in person_types),
            tuple(linked[person] for person in people.get(id_, ())[:_PEOPLE_SHOWN]),
            max(len(people.get(id_, ())) - _PEOPLE_SHOWN, 0),
            tuple(linked[ancestor] for ancestor in ancestors.get(id_, ())),
        )
        for id_, header in headers.items()
    }


def summarize_backlinks(session: Session, property_: str, ids: Sequence[int]) -> list[EntitySummary]:
    return summarize(session, shown_subjects(session, property_, ids))


def shown_subjects(session: Session, property_: str, ids: Sequence[int]) -> list[int]:
    """The subjects of links. If Products inherit the property, a Work's only edition replaces the Work."""
    editions = sole_editions(session, ids) if session.metadata.model.properties[property_].inherited else {}
    return list(dict.fromkeys(editions.get(id_, id_) for id_ in ids))


def format_year(year: int) -> str:
    """Write an astronomical year as people do: year 0 is 1 B.C."""
    return str(year) if year > 0 else _("%(year)s B.C.", year=1 - year)


def year_in_query(year: int) -> str:
    """A year before 1000 is read as a date only if it is written with four digits."""
    return f"{year:04}" if year > 0 else f"{1 - year} B.C."


def linked_ids(session: Session, ids: Collection[int], *properties: str) -> dict[int, list[int]]:
    """The entities that the properties link each entity to, in their stored order, with inherited values last."""
    return linked_ids_by_group(session, ids, properties)[0]


def linked_ids_by_group(session: Session, ids: Collection[int], *groups: Sequence[str]) -> list[dict[int, list[int]]]:
    """What `linked_ids` gives for each group of properties, read in one statement."""
    rows, answers = outgoing_links(session, ids, *chain(*groups)), []
    for group in groups:
        wanted, found = session.metadata.stored_as(*group), dict[int, dict[int, None]]()
        for subject, property_, object_ in rows:
            if property_ in wanted:
                found.setdefault(subject, {})[object_] = None
        answers.append({subject: list(objects) for subject, objects in found.items()})
    return answers


def linked_names(session: Session, ids: Collection[int], property_: str) -> dict[int, list[str]]:
    """The names of the entities that `linked_ids` gives."""
    linked = linked_ids(session, ids, property_)
    headers = localized_headers(session, {id_ for each in linked.values() for id_ in each})
    return {id_: [name for each in values if (name := headers[each].name)] for id_, values in linked.items()}


def _ancestors(session: Session, parents: dict[int, list[int]]) -> dict[int, list[int]]:
    """Follow each entity's first parent upwards. A cycle is cut."""
    paths, asked = {id_: [id_, each[0]] for id_, each in parents.items()}, set(parents)
    for _level in range(_ANCESTORS_SHOWN - 1):
        pending = {path[-1] for path in paths.values()} - asked
        parents, asked = parents | linked_ids(session, pending, *_PARENTS), asked | pending
        for path in paths.values():
            path += [parent for parent in parents.get(path[-1], ())[:1] if parent not in path]
    return {id_: path[1:] for id_, path in paths.items()}


def _years(dates: FirstDates) -> dict[int, str]:
    return {id_: text if year is None else format_year(year) for id_, (year, text) in dates.items()}


def _format_dates(start: str | None, end: str | None, *, is_person: bool) -> str:
    if start and end:
        return start if start == end else f"{start}–{end}"
    if end:
        return _("died %(year)s", year=end) if is_person else _("until %(year)s", year=end)
    return _("born %(year)s", year=start) if start and is_person else start or ""
