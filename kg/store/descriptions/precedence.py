"""Ranks an entity's descriptions. Where their values conflict, the description that ranks first wins."""

from collections import Counter
from collections.abc import Collection

import sqlalchemy as sa
from msgspec import Struct

from kg.model.records.facts import Text
from kg.store.descriptions.content import Content, decode
from kg.store.dialects.compiler import in_list
from kg.store.session import Session
from kg.store.source.reserved_names import CORRECTIONS
from kg.store.source.sources import Source, all_sources
from kg.store.tables import descriptions, occurrences

_MAX_OCCURRENCES_COUNTED = 64

_OF_ENTITIES = sa.select(*descriptions.c["entity", "id", "label", "source", "type", "content"]).where(
    in_list(descriptions.c.entity)
)
_first_occurrences = (
    sa.select(occurrences.c.record)
    .where(occurrences.c.description == descriptions.c.id)
    .correlate(descriptions)
    .limit(_MAX_OCCURRENCES_COUNTED)
    .subquery()
)
_OCCURRENCE_COUNTS = sa.select(
    descriptions.c.id, sa.select(sa.func.count()).select_from(_first_occurrences).scalar_subquery()
).where(in_list(descriptions.c.id))


class SourcedDescription(Struct, frozen=True, gc=False):
    """One description of an entity, with its source."""

    id: int
    label: str
    source: Source
    type: str
    content: Content


def ranked_descriptions(session: Session, entities: Collection[int]) -> dict[int, list[SourcedDescription]]:
    """The descriptions of each entity, with the highest rank first."""
    sources = {source.id: source for source in all_sources(session)}
    by_entity: dict[int, list[SourcedDescription]] = {}
    for entity, id_, label, source, type_, content in session.execute_for(_OF_ENTITIES, entities):
        by_entity.setdefault(entity, []).append(SourcedDescription(id_, label, sources[source], type_, decode(content)))
    to_rank = [group for group in by_entity.values() if len(group) > 1]
    counts: dict[int, int] = dict(
        session.execute_for(_OCCURRENCE_COUNTS, [each.id for group in to_rank for each in group])
    )
    for group in to_rank:
        titles = Counter[str]()
        for each in group:
            titles[_work_title(each)] += counts[each.id]
        del titles[""]
        group.sort(key=lambda each: _rank(each, counts[each.id], titles))
    return by_entity


def _work_title(description: SourcedDescription) -> str:
    """The title of a Work that records share by a work key, or an empty string for any other description."""
    facts = description.content.facts if description.content.has_work_key else ()
    return next((value.value for name, value in facts if name == "title" and isinstance(value, Text)), "")


def _rank(description: SourcedDescription, occurrence_count: int, titles: Counter[str]) -> tuple[object, ...]:
    """The sort key. Corrections come first, the latest before the others, and then sources by priority.

    Ties are broken in favour of a description with a record of its own, then of a name in mixed case, then of the
    wording that most records use, and then of the description with the most facts. Of two titles of a Work that
    equally many records use, the longer wins, because most typing errors leave a letter out.
    """
    content, label, priority = description.content, description.label, description.source.priority
    correction = int(label.partition(":")[2]) if label.startswith(f"{CORRECTIONS}:") else 0
    name = next((value.value for _, value in content.facts if isinstance(value, Text)), "")
    is_single_case = name.isupper() or name.islower()
    is_nested = content.key != label
    title = _work_title(description)
    usage = -(titles[title] or occurrence_count), -len(title)
    return -correction, -priority, is_nested, is_single_case, usage, -occurrence_count, -len(content.facts), label
