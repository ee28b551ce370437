"""Merges an entity's descriptions into one list of statements, whatever the order in which they were loaded."""

from collections.abc import Collection, Hashable, Iterator, Sequence

from msgspec import Struct

from kg.model.model import Model
from kg.model.records.facts import Date, Text
from kg.model.values.text import fold
from kg.store.descriptions.precedence import SourcedDescription, ranked_descriptions
from kg.store.dialects.base import Row
from kg.store.materialize.edition_values import without_edition_values
from kg.store.materialize.resolve_refs import RefResolver
from kg.store.materialize.rows import ResolvedValue, Statement
from kg.store.materialize.subjects import SubjectLookup
from kg.store.session import Session
from kg.store.source.reserved_names import INFERRED


class MergedEntity(Struct, frozen=True, gc=False):
    id: int
    type: str
    class_: str
    statements: list[Statement]
    fused_work: Sequence[str]


def merge_descriptions(session: Session, entities: Collection[int]) -> tuple[list[MergedEntity], list[Row]]:
    """Returns the entities that have descriptions, ordered by id, and their rows for the table of pending refs."""
    model = session.metadata.model
    by_entity = ranked_descriptions(session, entities)
    batch = [description for ranked in by_entity.values() for description in ranked]
    resolver, subjects = RefResolver(session, batch), SubjectLookup(session, batch)
    merged = []
    for entity, ranked in sorted(by_entity.items()):
        first, inferred = ranked[0], subjects.inferred_subjects(entity, ranked)
        if len(ranked) == 1 and not inferred and not first.content.withdraws:
            statements = resolver.resolve(entity, first)
            statements += subjects.keyword_subjects(statements)
            merged.append(MergedEntity(entity, first.type, first.content.class_, statements, first.content.work))
            continue
        type_, class_ = _type_and_class(model, ranked)
        by_description = [resolver.resolve(entity, description) for description in ranked]
        statements = _ConflictResolver(model, type_).run(ranked, by_description, inferred, subjects)
        if type_ in model.subtypes("Work"):
            statements = without_edition_values(ranked, by_description, statements)
        for _, value, _, overruled in statements:
            if overruled and isinstance(value, int):
                resolver.watch(entity, value, first)
        fused_work = [concept for description in ranked for concept in description.content.work]
        merged.append(MergedEntity(entity, type_, class_, statements, fused_work))
    return merged, list(resolver.pending.values())


def _type_and_class(model: Model, ranked: Sequence[SourcedDescription]) -> tuple[str, str]:
    """Start from the first description, and narrow to each later one that is more specific and does not conflict."""
    type_, class_ = ranked[0].type, ranked[0].content.class_
    for description in ranked[1:]:
        other = description.content.class_
        has_default_class = class_ == model.types[type_].concept
        if description.type in model.subtypes(type_):
            type_ = description.type
        if other in model.narrower(class_) or (has_default_class and other != model.types[description.type].concept):
            class_ = other
    return type_, class_


class _ConflictResolver:
    """Resolves conflicting values of one entity. The description with the highest rank wins."""

    def __init__(self, model: Model, type_: str) -> None:
        self._usages = model.types[type_].properties
        self._names = model.specialisations("name")
        self._withdrawn: set[tuple[str, Hashable]] = set()
        self._winners: dict[tuple[str, str], ResolvedValue] = {}
        """The value that each single-valued property has in each language."""

    def run(
        self,
        ranked: Sequence[SourcedDescription],
        by_description: Sequence[list[Statement]],
        inferred: Sequence[int],
        subjects: SubjectLookup,
    ) -> list[Statement]:
        statements: list[Statement] = []
        for description, facts in zip(ranked, by_description, strict=True):
            if description.content.withdraws:
                self._withdrawn.update((name, comparable(value)) for name, value, _, _ in facts)
            else:
                statements += (each for name, value, source, _ in facts for each in self._add(name, value, source))
        extra = subjects.keyword_subjects(statements)
        extra += (("inferred-subject", id_, INFERRED, False) for id_ in inferred)
        return statements + [each for name, value, source, _ in extra for each in self._add(name, value, source)]

    def _add(self, name: str, value: ResolvedValue, source: str) -> Iterator[Statement]:
        """Yield the statement, marked as overruled if it loses. A name that loses is added again as `other-name`."""
        usage = self._usages.get(name)
        if self._withdrawn and (name, comparable(value)) in self._withdrawn:
            yield name, value, source, True
        elif usage is None or usage.many:
            yield name, value, source, False
        else:
            winner = self._winners.setdefault((name, value.lang if isinstance(value, Text) else ""), value)
            yield name, value, source, winner != value
            if name in self._names and winner != value and comparable(winner) != comparable(value):
                yield from self._add("other-name", value, source)


def comparable(value: ResolvedValue) -> Hashable:
    """A key that is equal for values that differ only in how they are written."""
    if isinstance(value, Text):
        return fold(value.value)
    return (value.earliest, value.latest) if isinstance(value, Date) else value
