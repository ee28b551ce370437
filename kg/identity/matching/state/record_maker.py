"""Makes the match record of a cluster of descriptions. It needs no database."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from msgspec import Struct
from msgspec.structs import replace

from kg.identity import keys
from kg.identity.cluster_by_keys import KeyedDescription, narrowest
from kg.identity.matching.match_records import AUTHORITY_ENTRY, COMPARED_PROPERTIES, MatchRecord
from kg.identity.matching.persons.constraints import add_person_constraints
from kg.identity.matching.state.graph import MatchGraph
from kg.model.records.facts import Fact, Nested, Ref
from kg.store.descriptions.content import decode
from kg.store.source import lookups, sources

_COMPARED = frozenset(COMPARED_PROPERTIES)


class EncodedDescription(Struct, array_like=True, gc=False):
    id: int
    label: str
    source: int
    type: str
    content: bytes
    keys: list[str]

    def decode(self) -> KeyedDescription:
        return KeyedDescription(self.id, self.label, self.source, 0, self.type, decode(self.content), self.keys)


@dataclass(slots=True, eq=False)
class Cluster:
    record: MatchRecord
    """Its id is 0 until it has an occurrence that is not ambiguous."""
    is_name_only: bool
    """It is a person who is known only by name. Each occurrence then gets a match record of its own."""


class RecordMaker:
    def __init__(self, graph: MatchGraph) -> None:
        self.model = model = graph.model
        self.persons, self._prose = model.subtypes("Person"), model.specialisations("description")
        self._source_names = {source.id: source.name for source in graph.sources}
        self._services = {source.id for source in lookups.enrichment_sources(graph.session)}
        self._authorities = {
            source.id: frozenset[str]().union(*(model.subtypes(type_) for type_ in types if type_ in model.types))
            for source in graph.sources
            if (types := sources.authority_for(graph.session, source))
        }

    def make(self, members: list[KeyedDescription], placeholders: Collection[str] = ()) -> Cluster:
        """`placeholders` are the keys of the identifiers that identify nothing."""
        model, first = self.model, members[0]
        type_, class_, own_key, held = first.type, first.content.class_, first.content.key, first.keys
        if len(members) > 1:
            members.sort(key=lambda member: (member.content.key != member.label, repr(self._literal_facts(member))))
            type_ = narrowest(model, {member.type for member in members}) or members[0].type
            class_ = max((each.content.class_ for each in members), key=lambda name: (len(model.broader(name)), name))
            own_key = min((member.content.key for member in members if member.content.key), default="")
            held = {key for member in members for key in member.keys}
        facts = [fact for member in members for fact in member.content.facts if fact[0] in _COMPARED]
        record = MatchRecord(0, "", type_, class_, tuple(dict.fromkeys(facts) if members[1:] else facts), own_key)
        if held:
            record.identifiers = keys.identifiers_by_scheme([key for key in held if key not in placeholders])
            record.is_split = any(key.startswith(keys.ALONE) for key in held)
        # A name alone must not put a service's facts on an entity.
        if first.source in self._services and all(member.source in self._services for member in members):
            record.is_split = True
        if type_ not in self.persons or record.is_split:
            return Cluster(record, is_name_only=False)
        add_person_constraints(record)
        return Cluster(record, not record.is_identified)

    def _literal_facts(self, member: KeyedDescription) -> list[Fact]:
        facts = member.content.facts
        return [fact for fact in facts if not isinstance(fact[1], Nested | Ref) and fact[0] not in self._prose]

    def add_occurrences(self, record: MatchRecord, occurrences: Sequence[tuple[int, int, str]]) -> None:
        """Add what depends on the occurrences, each of which is given by its source, its source record and its part.

        The entries of an authority are its records, and the nested descriptions that have a key of their own.
        """
        if len(occurrences) > 1:
            record.sources = tuple(sorted(self._source_names[id_] for id_ in {each[0] for each in occurrences}))
        for source, source_record, part in occurrences:
            record.is_top_level |= not part
            if record.type in self._authorities.get(source, ()) and (not part or part.startswith("key ")):
                record.add_cannot_link(AUTHORITY_ENTRY + self._source_names[source], part or str(source_record))

    def is_ambiguous(self, clusters: Collection[Cluster]) -> bool:
        """The descriptions of one name in one source record are of one person, unless their identifiers differ."""
        if len(clusters) > 1 and all(cluster.record.type in self.persons for cluster in clusters):
            return sum(not cluster.is_name_only for cluster in clusters) > 1
        return len(clusters) > 1


def one_person(clusters: Sequence[Cluster]) -> Cluster:
    """The person whom one source record describes several times."""
    if identified := [cluster for cluster in clusters if not cluster.is_name_only]:
        return identified[0]
    facts = tuple(sorted({fact for cluster in clusters for fact in cluster.record.facts}, key=repr))
    record = replace(clusters[0].record, facts=facts, cannot_link={})
    add_person_constraints(record)
    return Cluster(record, is_name_only=True)
