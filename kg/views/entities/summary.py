"""What a list shows of each entity: enough to recognize it, and to tell it from its namesakes."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from kg.i18n import _
from kg.query.sql.projection import EntityHeader
from kg.store.reads.views.entities import first_dates, first_identifiers, incoming_links, outgoing_links, sole_editions
from kg.store.session import Session
from kg.views.labels import term_label
from kg.views.localized_names import localized_headers

_PEOPLE_SHOWN = 4
_ANCESTORS_SHOWN = 3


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
    headers = localized_headers(session, ids)
    people: dict[int, list[int]] = {}
    for role in ("participant", "contributor", "creator"):
        people |= linked_ids(session, ids, role)
    ancestors = _ancestors(session, ids)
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
    starts, ends = _years(session, ids, "start"), _years(session, ids, "end")
    identifiers = first_identifiers(session, unnamed)

    def fallback_name(header: EntityHeader) -> str:
        names = (linked[origin].name for origin in origins.get(header.id, ()))
        if title := next(filter(None, (linked[each].name for each in translations.get(header.id, ()))), None):
            return _("Unknown original of “%(title)s”", title=title)
        unnamed = _("Unnamed %(kind)s", kind=term_label(session.metadata.model, header.class_))
        return next(filter(None, names), f"{unnamed} {identifiers.get(header.id, '')}".rstrip())

    person_types = session.metadata.model.subtypes("Person")
    return [
        EntitySummary(
            id_,
            header.type,
            header.class_,
            header.name or fallback_name(header),
            _format_dates(starts.get(id_), ends.get(id_), is_person=header.type in person_types),
            tuple(linked[person] for person in people.get(id_, ())[:_PEOPLE_SHOWN]),
            max(len(people.get(id_, ())) - _PEOPLE_SHOWN, 0),
            tuple(linked[ancestor] for ancestor in ancestors.get(id_, ())),
        )
        for id_ in ids
        if (header := headers.get(id_))
    ]


def summarize_backlinks(session: Session, property_: str, ids: Sequence[int]) -> list[EntitySummary]:
    """Summarize the subjects of links. If Products inherit the property, a Work's only edition replaces the Work."""
    editions = sole_editions(session, ids) if session.metadata.model.properties[property_].inherited else {}
    return summarize(session, list(dict.fromkeys(editions.get(id_, id_) for id_ in ids)))


def format_year(year: int) -> str:
    """Write an astronomical year as people do: year 0 is 1 B.C."""
    return str(year) if year > 0 else _("%(year)s B.C.", year=1 - year)


def year_in_query(year: int) -> str:
    """A year before 1000 is read as a date only if it is written with four digits."""
    return f"{year:04}" if year > 0 else f"{1 - year} B.C."


def linked_ids(session: Session, ids: Collection[int], *properties: str) -> dict[int, list[int]]:
    """The entities that the properties link each entity to, in their stored order, with inherited values last."""
    found: dict[int, dict[int, None]] = {}
    for subject, object_ in outgoing_links(session, ids, *properties):
        found.setdefault(subject, {})[object_] = None
    return {subject: list(objects) for subject, objects in found.items()}


def linked_names(session: Session, ids: Collection[int], property_: str) -> dict[int, list[str]]:
    """The names of the entities that `linked_ids` gives."""
    linked = linked_ids(session, ids, property_)
    headers = localized_headers(session, {id_ for each in linked.values() for id_ in each})
    return {id_: [name for each in values if (name := headers[each].name)] for id_, values in linked.items()}


def _ancestors(session: Session, ids: Iterable[int]) -> dict[int, list[int]]:
    paths = {id_: [id_] for id_ in ids}
    for _level in range(_ANCESTORS_SHOWN):
        parents = linked_ids(session, {path[-1] for path in paths.values()}, "part-of", "is-a", "venue")
        for path in paths.values():
            path += [parent for parent in parents.get(path[-1], ())[:1] if parent not in path]
    return {id_: path[1:] for id_, path in paths.items()}


def _years(session: Session, ids: Collection[int], property_: str) -> dict[int, str]:
    dates = first_dates(session, ids, property_)
    return {id_: text if year is None else format_year(year) for id_, (year, text) in dates.items()}


def _format_dates(start: str | None, end: str | None, *, is_person: bool) -> str:
    if start and end:
        return start if start == end else f"{start}–{end}"
    if end:
        return _("died %(year)s", year=end) if is_person else _("until %(year)s", year=end)
    return _("born %(year)s", year=start) if start and is_person else start or ""
