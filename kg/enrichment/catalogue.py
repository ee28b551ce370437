"""The catalogue's entities as a service sees them: without anything that this service has said of them."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace

from kg.identity.service_links import fingerprint
from kg.model.model import Model
from kg.model.records.facts import Date, Identifier, Nested, Ref, Term, Text
from kg.model.records.record import Record
from kg.store.database import Database
from kg.store.descriptions.content import SHARED
from kg.store.descriptions.occurrences import (
    Occurrence,
    descriptions_in,
    occurrences_of,
    record_ids,
    unshared_occurrences,
)
from kg.store.descriptions.precedence import SourcedDescription, ranked_descriptions
from kg.store.descriptions.read import referring_entities
from kg.store.entities import current_id, read_entities
from kg.store.materialize.rows import ResolvedValue
from kg.store.session import Session
from kg.store.source.compression import decode
from kg.store.source.record_keys import MAX_RECORD_KEY_LENGTH, record_key
from kg.store.source.records import read_rows
from kg.store.source.reserved_names import KEY_PREFIX, RESERVED, SERVICES

_MAX_OCCURRENCES = 3
"""How many records hold the link of one description, so that it survives the deletion of some of them."""
_MAX_RECORD_NAME = MAX_RECORD_KEY_LENGTH - len(KEY_PREFIX)


@dataclass(frozen=True, slots=True)
class Anchor:
    """One description of an entity, with the occurrences under which a link to it can be stored."""

    description: SourcedDescription
    occurrences: tuple[Occurrence, ...]
    separate: bool

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.description.content)


@dataclass(frozen=True, slots=True, eq=False)
class Entity:
    """Each method that takes properties covers their specialisations too. The value with the highest rank is first."""

    id: int
    type: str
    class_: str
    facts: tuple[tuple[str, ResolvedValue], ...]
    """Its own values, without those that a Product inherits. An int is the id of an entity or a concept."""
    linked_keys: tuple[str, ...]
    """The keys of the service's records that are part of it now, by an earlier link or by a person's decision."""
    anchors: tuple[Anchor, ...] = field(repr=False)
    """A new link is stored with the first."""
    catalogue: "Catalogue" = field(repr=False)

    @property
    def sources(self) -> set[str]:
        return {anchor.description.source.name for anchor in self.anchors}

    def is_a(self, type_: str) -> bool:
        return self.type in self.catalogue.model.subtypes(type_)

    def values(self, *properties: str) -> list[ResolvedValue]:
        names = [self.catalogue.model.specialisations(each) for each in properties]
        return list(dict.fromkeys(value for wanted in names for name, value in self.facts if name in wanted))

    def texts(self, *properties: str) -> list[str]:
        """`texts("name", "other-name")` gives all names or titles."""
        return list(dict.fromkeys(value.value for value in self.values(*properties) if isinstance(value, Text)))

    def identifiers(self, scheme: str) -> list[str]:
        """The valid identifiers of a scheme, in their normal form."""
        return [value.value for _, value in self.facts if isinstance(value, Identifier) and value.scheme == scheme]

    def dates(self, *properties: str) -> list[Date]:
        return [value for value in self.values(*properties) if isinstance(value, Date)]

    def concepts(self, *properties: str) -> list[str]:
        """The names of the model's concepts among the values, such as languages."""
        names = self.catalogue.concept_names
        return [names[value] for value in self.values(*properties) if isinstance(value, int) and value in names]

    def targets(self, *properties: str) -> list["Entity"]:
        """The entities that it links to. This reads the database."""
        return self.catalogue.entities(value for value in self.values(*properties) if isinstance(value, int))

    def referrers(self, *properties: str, limit: int = 50) -> list["Entity"]:
        """The entities that link to it: `referrers("creator")` gives a person's Works. This reads the database."""
        return self.catalogue.entities(self._referrer_ids(properties, limit))

    def is_value_of(self, *properties: str) -> bool:
        return bool(self._referrer_ids(properties, 1))

    def _referrer_ids(self, properties: Collection[str], limit: int) -> list[int]:
        with self.catalogue.database.reading() as session:
            return referring_entities(session, current_id(session, self.id), properties, limit)


class Catalogue:
    def __init__(self, database: Database, service: str) -> None:
        self.database, self.service = database, service
        with database.reading() as session:
            self.model: Model = session.metadata.model
            self.concept_names = session.metadata.concept_names

    def entities(self, ids: Iterable[int]) -> list[Entity]:
        """The entities in this order, without those that only the service describes."""
        with self.database.reading() as session:
            return self.read(session, ids)

    def read(self, session: Session, ids: Iterable[int]) -> list[Entity]:
        stored = read_entities(session, list(dict.fromkeys(current_id(session, id_) for id_ in ids)))
        found = []
        ranked = ranked_descriptions(session, stored)
        for id_, entity in stored.items():
            descriptions = ranked.get(id_, [])
            if not (anchors := self._anchors(session, descriptions)):
                continue
            facts = tuple(
                (claim.property, claim.value)
                for claim in entity.claims
                if not claim.overruled and claim.sources != (self.service,)
            )
            own = (each.label for each in descriptions if each.source.name == self.service)
            keys = tuple(label.partition(":")[2] for label in own if label[0] not in "#&")
            found.append(Entity(id_, entity.type, entity.class_, facts, keys, anchors, self))
        return found

    def stored_records(self, keys: Collection[str]) -> list[Record]:
        """Those of the service's records with these keys that are stored already."""
        with self.database.reading() as session:
            ids = record_ids(session, [record_key(self.service, key) for key in keys])
            rows = read_rows(session, ids.values())
        return [Record(key, decode(body), key, decode(unmapped or b"{}")) for _, _, key, _, body, unmapped in rows]

    def as_named_in(self, entities: Iterable[Entity], records: Collection[str]) -> list[Entity]:
        """Each entity as it occurs in these records, such as the authors of one paper. Those that do not are left out.

        A link to the result says nothing of namesakes in other records, even if loading has merged them by name.
        """
        with self.database.reading() as session:
            occurrences = descriptions_in(session, [name for name in records if len(name) <= _MAX_RECORD_NAME])
        found = []
        for entity in entities:
            anchors = [
                Anchor(each, here, separate=not _is_identified(each))
                for each in (anchor.description for anchor in entity.anchors)
                if (here := tuple(occurrence for occurrence, id_ in occurrences.items() if id_ == each.id))
            ]
            facts = tuple(
                (name, value)
                for anchor in anchors
                for name, value in anchor.description.content.facts
                if not isinstance(value, Nested | Ref | Term)
            )
            found += [replace(entity, facts=facts, anchors=(anchor,)) for anchor in anchors]
        return found

    def _anchors(self, session: Session, descriptions: list[SourcedDescription]) -> tuple[Anchor, ...]:
        """The library's descriptions come before those of other services, and the fullest of them first."""
        usable = [each for each in descriptions if each.source.name not in (self.service, *RESERVED)]
        usable.sort(key=lambda each: (each.source.name in SERVICES, -len(each.content.facts)))
        anchors = []
        # The label of a description that several records may share begins with an ampersand.
        unshared = unshared_occurrences(session, [each.id for each in usable if each.label[0] != SHARED])
        for each in usable:
            found = [unshared[each.id]] if each.id in unshared else occurrences_of(session, each.id, _MAX_OCCURRENCES)
            if here := tuple(occurrence for occurrence in found if len(occurrence.record) <= _MAX_RECORD_NAME):
                # What `resolve` has separated from its namesakes must stay so, although the link now identifies it.
                anchors.append(Anchor(each, here, separate=each.label.startswith("#")))
        return tuple(anchors)


def _is_identified(description: SourcedDescription) -> bool:
    content = description.content
    return bool(content.key) or any(isinstance(value, Identifier) for _, value in content.facts)
