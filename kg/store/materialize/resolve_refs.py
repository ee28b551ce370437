"""Resolves the refs, nested descriptions and concepts in descriptions to the ids of entities."""

from collections import defaultdict
from collections.abc import Collection, Iterable

import sqlalchemy as sa

from kg.model.model import Model
from kg.model.records.facts import Nested, Ref, Term
from kg.store.descriptions.precedence import SourcedDescription
from kg.store.dialects.base import Row
from kg.store.dialects.compiler import cross_join, in_list
from kg.store.materialize.rows import Statement
from kg.store.session import Session
from kg.store.source.record_keys import MAX_RECORD_KEY_LENGTH, record_key
from kg.store.tables import descriptions, keys, pending_refs

_NOT_FOUND = (0, "")

_BY_LABEL = sa.select(descriptions.c.label, descriptions.c.entity).where(in_list(descriptions.c.label))
_BY_KEY = (
    sa.select(keys.c.key, descriptions.c.entity, descriptions.c.type)
    .select_from(cross_join(keys, descriptions))
    .where(in_list(keys.c.key), descriptions.c.id == keys.c.description)
)
_BY_KEY_OWN_RECORD_LAST = _BY_KEY.order_by(keys.c.key == descriptions.c.label, descriptions.c.label)
_BROKEN = sa.select(pending_refs.c.entity, pending_refs.c.key, pending_refs.c.problem).where(
    pending_refs.c.problem.is_not(None)
)
_BROKEN_IN_SOURCE = _BROKEN.where(pending_refs.c.source == sa.bindparam("source")).order_by(
    pending_refs.c.entity, pending_refs.c.key
)


def entity_key(entity: int) -> str:
    return f"@{entity}"


def broken_refs(session: Session, source_id: int | None = None) -> list[tuple[int, str, str]]:
    """The entity, the key and the problem of each ref that produced no link, in one source or in all."""
    return session.execute(_BROKEN if source_id is None else _BROKEN_IN_SOURCE, source=source_id)


def entities_by_label(session: Session, labels: Collection[str]) -> dict[str, int]:
    return dict(session.execute_for(_BY_LABEL, labels))


def entities_by_key(session: Session, wanted: Collection[str]) -> dict[str, tuple[int, str]]:
    """The entity that a ref to each key leads to, and the type of its description."""
    rows = session.execute_for(_BY_KEY, wanted)
    found = {key: (entity, type_) for key, entity, type_ in rows}
    if len(found) < len(rows):
        # If entities of different types share a key, the record that has it as its own key wins.
        shared = {key for key, entity, type_ in rows if found[key] != (entity, type_)}
        found |= {key: (entity, type_) for key, entity, type_ in session.execute_for(_BY_KEY_OWN_RECORD_LAST, shared)}
    return found


def link_range(model: Model, type_: str, property_: str) -> frozenset[str]:
    """The types to which this property may link from this type."""
    usage = model.types[type_].properties.get(property_)
    return frozenset[str]().union(*map(model.subtypes, usage.range)) if usage else model.range(property_)


def _candidate_keys(source: str, ref: str) -> tuple[str, ...]:
    """The keys that a ref may mean. A key in the same source comes first, since keys may contain colons themselves."""
    key = ref[: MAX_RECORD_KEY_LENGTH + 101]
    return (record_key(source, key), key) if ":" in key else (record_key(source, key),)


class RefResolver:
    """Fetches everything that a batch of descriptions links to in a few queries."""

    def __init__(self, session: Session, batch: Iterable[SourcedDescription]) -> None:
        self._metadata = session.metadata
        self._ranges: dict[tuple[str, str], frozenset[str]] = {}
        labels, refs_by_source = set[str](), defaultdict[str, set[str]](set)
        for description in batch:
            refs = refs_by_source[description.source.name]
            for _, value in description.content.facts:
                if type(value) is Ref:
                    refs.add(value.key)
                elif type(value) is Nested:
                    labels.add(value.slot)
        wanted = [
            key for source, refs in refs_by_source.items() for ref in refs for key in _candidate_keys(source, ref)
        ]
        self._by_label, self._by_key = entities_by_label(session, labels), entities_by_key(session, wanted)
        self.pending: dict[tuple[int, str], Row] = {}
        """The refs whose target a later load may change, as rows for the table of pending refs."""

    def resolve(self, entity: int, description: SourcedDescription) -> list[Statement]:
        """The description's facts with their links resolved to ids. Refs that lead nowhere are left out."""
        statements: list[Statement] = []
        source = description.source.name
        for name, value in description.content.facts:
            if type(value) is Ref:
                if not (allowed := self._ranges.get(usage := (description.type, name))):
                    allowed = self._ranges[usage] = link_range(self._metadata.model, *usage)
                target, type_ = self._by_key.get(f"{source}:{value.key}", _NOT_FOUND)
                if type_ in allowed or (target := self._fall_back(entity, description, name, value.key, allowed)):
                    statements.append((name, target, source, False))
            elif type(value) is Nested:
                statements.append((name, self._by_label[value.slot], source, False))
            elif type(value) is Term:
                statements.append((name, self._metadata.concept_ids[value.concept], source, False))
            else:
                statements.append((name, value, source, False))  # type: ignore[arg-type]
        return statements

    def watch(self, entity: int, target: int, description: SourcedDescription) -> None:
        """Have the entity materialized again when the target is split or merged, although it has no link to it."""
        self.pending[entity, entity_key(target)] = (entity, entity_key(target), description.source.id, None)

    def _fall_back(
        self, entity: int, description: SourcedDescription, property_: str, ref: str, allowed: frozenset[str]
    ) -> int:
        """Resolve a ref for which its own source has no entity of an allowed type, and record the ref as pending.

        Returns 0 if no other source has one either.
        """
        source = description.source
        target, type_ = self._by_key.get(f"{source.name}:{ref}", _NOT_FOUND)
        own, *others = _candidate_keys(source.name, ref)
        for key in others:
            self.pending.setdefault((entity, key), (entity, key, source.id, None))
            target, type_ = (target, type_) if type_ else self._by_key.get(key, _NOT_FOUND)
        problem = None
        if not type_:
            problem = f'{property_}: no record has the key "{ref}"'
        elif type_ not in allowed:
            roots = sorted(name for name in allowed if self._metadata.model.types[name].parent not in allowed)
            problem = f'{property_}: "{ref}" is of type {type_}, not {" or ".join(roots)}'
        if problem or (entity, own) not in self.pending:
            self.pending[entity, own] = (entity, own, source.id, problem)
        return 0 if problem else target
