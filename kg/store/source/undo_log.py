"""The undo log: what a source's last load replaced or deleted.

Records that the load added are not logged, since their ids tell them from the older ones. A first load therefore costs
nothing. Descriptions are logged only so that entities come back with their ids, matches and inferred subjects.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping

import msgspec
import sqlalchemy as sa
from msgspec import Struct

from kg.store.descriptions import write
from kg.store.descriptions.content import LabelledDescription
from kg.store.dialects.base import Row
from kg.store.dialects.compiler import in_list
from kg.store.entities import current_id
from kg.store.session import Session
from kg.store.source import sources
from kg.store.source.sources import Source
from kg.store.tables import descriptions, entities, inferences, keys, records, redirects
from kg.store.tables import undo_descriptions as logged_descriptions
from kg.store.tables import undo_records as logged_records

_UNLOGGED_RECORDS = sa.select(records).where(
    in_list(records.c.id), ~sa.exists().where(logged_records.c.id == records.c.id)
)
_LOGGED_DESCRIPTIONS = sa.select(logged_descriptions.c.label, logged_descriptions.c.state).where(
    logged_descriptions.c.source == sa.bindparam("source")
)
_LOGGED_WITH_LABELS = _LOGGED_DESCRIPTIONS.where(in_list(logged_descriptions.c.label))
_DESCRIPTIONS = sa.select(*descriptions.c["id", "label", "entity"]).where(in_list(descriptions.c.id))
_ENTITIES = sa.select(entities.c.id).where(in_list(entities.c.id))
_INFERENCES = [sa.select(inferences).where(in_list(end)) for end in inferences.c["description", "target"]]
_REDIRECTS_TO = sa.select(redirects).where(in_list(redirects.c.entity))


class SourceState(Struct, frozen=True):
    """A source as it was before a load."""

    last_record: int
    last_description: int
    """The highest ids that had been given out."""
    is_new: bool = True
    origin: str = ""
    fingerprint: str = ""
    harvest: bytes | None = None


class _DescriptionState(Struct, frozen=True, array_like=True):
    id: int
    entity: int
    match_keys: list[str]
    redirects: list[int]
    """The ids that redirected to its entity."""
    inferences: list[tuple[int, int, float, bytes]]


_decode_state = msgspec.msgpack.Decoder(_DescriptionState).decode


def source_state(session: Session, name: str) -> SourceState:
    counters = session.counter("record"), session.counter("entity")
    if source := sources.find(session, name):
        harvest = session.setting(sources.setting_name(source, sources.HARVEST))
        return SourceState(*counters, False, source.origin, source.fingerprint, harvest)
    return SourceState(*counters)


def clear(session: Session, source: Source) -> None:
    session.delete(logged_records.c.source, [source.id])
    session.delete(logged_descriptions.c.source, [source.id])
    session.set_setting(sources.setting_name(source, "undo"), None)


class UndoLog(Struct, frozen=True):
    source: Source
    before: SourceState

    @classmethod
    def begin(cls, session: Session, source: Source, before: SourceState) -> "UndoLog":
        """Start the log of a new load, in place of the last one."""
        clear(session, source)
        session.set_setting(sources.setting_name(source, "undo"), msgspec.json.encode(before))
        return cls(source, before)

    @classmethod
    def find(cls, session: Session, source: Source) -> "UndoLog | None":
        stored = session.setting(sources.setting_name(source, "undo"))
        return cls(source, msgspec.json.decode(stored, type=SourceState)) if stored else None

    def save_records(self, session: Session, ids: Iterable[int]) -> None:
        """Log records that are about to change, unless this load has added or logged them."""
        older = [id_ for id_ in ids if id_ <= self.before.last_record]
        session.insert(logged_records, session.execute_for(_UNLOGGED_RECORDS, older))

    def record_pages(self, session: Session, size: int) -> Iterator[list[Row]]:
        """Yield the logged rows of the table `records`."""
        return session.paginate(sa.select(logged_records).where(logged_records.c.source == self.source.id), size)

    def save_descriptions(self, session: Session, ids: Collection[int], key_prefix: str) -> None:
        """Log descriptions that are about to be deleted, with those of their keys that have the prefix."""
        rows = session.execute_for(_DESCRIPTIONS, [id_ for id_ in ids if id_ <= self.before.last_description])
        logged = {
            row[0] for row in session.execute_for(_LOGGED_WITH_LABELS, [row[1] for row in rows], source=self.source.id)
        }
        labels = {id_: label for id_, label, _ in rows if label not in logged}
        held = write.keys_of(session, labels)
        states = {
            id_: _DescriptionState(
                id_, entity, [key for key in held.get(id_, ()) if key.startswith(key_prefix)], [], []
            )
            for id_, _, entity in rows
            if id_ in labels
        }
        by_entity = {state.entity: state for state in states.values()}
        for id_, entity in session.execute_for(_REDIRECTS_TO, by_entity):
            by_entity[entity].redirects.append(id_)
        for end, statement in enumerate(_INFERENCES):
            for row in session.execute_for(statement, states):
                states[row[end]].inferences.append(row)
        session.insert(
            logged_descriptions,
            [(self.source.id, labels[id_], msgspec.msgpack.encode(state)) for id_, state in states.items()],
        )

    def restore_descriptions(self, session: Session, wanted: Mapping[str, tuple[int, LabelledDescription]]) -> set[int]:
        """Put back, under their old ids, those of the wanted descriptions that were deleted. Returns the ids."""
        rows = session.execute_for(_LOGGED_WITH_LABELS, wanted, source=self.source.id)
        states = {label: _decode_state(state) for label, state in rows}
        present = {row[0] for row in session.execute_for(_DESCRIPTIONS, [state.id for state in states.values()])}
        states = {label: state for label, state in states.items() if state.id not in present}
        # The load may have deleted a description and made it again. That copy is relabelled, and is deleted later.
        write.relabel(session, {label: f"{label} replaced" for label in states})
        for label, state in states.items():
            source, description = wanted[label]
            session.insert(
                descriptions, [(state.id, label, source, state.entity, description.type, description.content)]
            )
        session.insert(keys, [(state.id, key) for state in states.values() for key in state.match_keys])
        session.delete(redirects.c.id, {state.entity for state in states.values()})
        return {state.id for state in states.values()}

    def restore_links(self, session: Session) -> set[int]:
        """Put back the redirects and the inferred subjects of the restored descriptions.

        Returns the entities that have regained a subject.
        """
        states = [_decode_state(state) for _, state in session.execute(_LOGGED_DESCRIPTIONS, source=self.source.id)]
        targets = {id_: current_id(session, state.entity) for state in states for id_ in state.redirects}
        in_use = session.distinct_for(_ENTITIES, [*targets, *targets.values()])
        targets = {id_: entity for id_, entity in targets.items() if id_ not in in_use and entity in in_use}
        session.delete(redirects.c.id, targets)
        session.insert(redirects, list(targets.items()))

        logged = {row[:2]: row for state in states for row in state.inferences}
        ends = {id_ for pair in logged for id_ in pair}
        entity_of = {id_: entity for id_, _, entity in session.execute_for(_DESCRIPTIONS, ends)}
        held = {row[:2] for row in session.execute_for(_INFERENCES[0], entity_of)}
        existing = entity_of.keys() | session.metadata.concept_names.keys()
        lost = [row for pair, row in logged.items() if pair not in held and existing.issuperset(pair)]
        session.insert(inferences, lost)
        return {entity_of[row[0]] for row in lost}
