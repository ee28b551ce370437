"""The input of probabilistic matching: the catalogue as deterministic matching alone would cluster it.

Earlier probabilistic matches are ignored, so that a run depends only on the source data and the decisions.
"""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import msgspec
from msgspec import Struct

from kg.identity.authorities import LOCAL_AUTHORITY
from kg.model.model import Model
from kg.model.records.facts import Date, Fact, Identifier, Term, Text
from kg.store.descriptions.occurrences import Occurrence
from kg.store.source.compression import Codec

Constraints = Mapping[str, frozenset[str]]
"""Cannot-link attributes: the values that are certain, by attribute.

Two match records are different entities if both have an attribute, but no value of it in common.
"""

COMPARED_PROPERTIES = (
    *("sense", "format", "edition", "start", "date-of-birth", "date-of-death", "other-name", "identifier", "extent"),
    *("language", "keyword", "number", "volume", "pages", "date-of-publication", "title", "name"),
)
"""A match record holds the values of these properties only."""
AUTHORITY_ENTRY = "entry of "

_MINTED_LOCALLY = ("handle", "iri", LOCAL_AUTHORITY)
# A record is too short to compress well without a preset dictionary of what most records contain.
_PRESET = msgspec.msgpack.encode(
    [
        *("~:Collection:~:Concept:~:Agent:=Product:isbn:=Work of:doi:10.", "Organization", "organization", "Book"),
        *("Paper", "paper", "LiteraryWork", "literary work", "manifestation-of.0", "Person", "person", "Agent "),
        *(Date("2000", 20000101, 20001231, "year"), *COMPARED_PROPERTIES),
    ]
)
_codec = Codec(_PRESET)


class MatchRecord(Struct, array_like=True, omit_defaults=True, eq=False, gc=False):
    """What the matchers compare: one entity, as loading makes it.

    The exception is a person who is known only by name. Each source record that names them gives a separate match
    record.
    """

    id: int
    """The id of its first occurrence."""
    part: str
    type: str
    class_: str
    facts: tuple[Fact, ...]
    key: str = ""
    """Its own `source:key`, if it has one."""
    is_top_level: bool = False
    """Whether it is the top level of a source record, rather than only nested in one."""
    identifiers: dict[str, frozenset[str]] = {}
    """The identifiers that identify only this entity, by scheme."""
    cannot_link: dict[str, frozenset[str]] = {}
    sources: tuple[str, ...] = ()
    """The sources of its occurrences, if it has more than one occurrence."""
    is_split: bool = False
    """It was split out by a decision, or only a service describes it. Either way, it must not be matched."""
    is_ambiguous: bool = False
    """Its source record has one name for two entities. Neither can be matched, as a match key would reach both."""

    # The rest is not stored. `Subgraph` fills it in.
    source_record: str = ""
    rank: int = 0
    """Orders match records by their first occurrences, alike in all catalogues that have the same source records."""
    links: list[tuple[str, Any]] = []
    backlinks: list[tuple[str, Any]] = []
    merged_into: Any = None

    @property
    def representative(self) -> "MatchRecord":
        """The first record of the cluster that the earlier matchers have put it in."""
        return self.merged_into or self

    @property
    def label(self) -> str:
        """A name for its cluster that does not depend on database ids."""
        return " ".join(self.representative.occurrence)

    @property
    def occurrence(self) -> Occurrence:
        """Its first occurrence."""
        return Occurrence(self.source_record, self.part)

    @property
    def source(self) -> str:
        return self.source_record.partition(":")[0]

    @property
    def is_matchable(self) -> bool:
        return not (self.is_split or self.is_ambiguous)

    @property
    def is_identified(self) -> bool:
        """Whether it is identified by more than its name: by a key, an identifier or a split decision."""
        return bool(self.key or self.identifiers or self.is_split)

    def texts(self, *properties: str) -> list[str]:
        """The text values of the properties, in the order in which the properties are given."""
        return [
            value.concept if isinstance(value, Term) else value.value
            for wanted in properties
            for name, value in self.facts
            if name == wanted and isinstance(value, (Text, Term, Identifier))
        ]

    def text(self, *properties: str) -> str:
        for wanted in properties:
            for name, value in self.facts:
                if name == wanted and isinstance(value, (Text, Term, Identifier)):
                    return value.concept if isinstance(value, Term) else value.value
        return ""

    def year(self, *properties: str) -> int:
        """The first year among the values of the properties, or 0 if there is none."""
        for name, value in self.facts:
            if name in properties and isinstance(value, Date) and (year := value.year):
                return year
        return 0

    def targets(self, properties: Collection[str]) -> list["MatchRecord"]:
        """The records that it links to by any of the properties."""
        return [target for name, target in self.links if name in properties]

    def referrers(self, properties: Collection[str]) -> list["MatchRecord"]:
        """The records that link to it by any of the properties."""
        return [referrer for name, referrer in self.backlinks if name in properties]

    def registry_identifiers(self) -> dict[str, frozenset[str]]:
        """The identifiers from registries that give each entity only one, without those that repositories mint."""
        return {scheme: values for scheme, values in self.identifiers.items() if scheme not in _MINTED_LOCALLY}

    def add_cannot_link(self, kind: str, *values: str) -> None:
        self.cannot_link = {**self.cannot_link, kind: self.cannot_link.get(kind, frozenset()).union(values)}

    def is_dated_by_parts(self, model: Model) -> bool:
        """A book or an issue that is only named by its chapters or articles takes its year from them."""
        is_serial = self.type in model.subtypes("Collection") and self.class_ != "journal issue"
        return not (self.is_top_level or is_serial)


class StoredRecord(Struct, array_like=True, gc=False):
    """What is kept of a source record."""

    name: str
    """Its `source:key`."""
    match_records: dict[int, MatchRecord]
    """Those that first occur in it, by id."""
    keys: list[str]
    """The keys of its descriptions. When it changes, they lead to the descriptions that it was clustered with."""

    def encode(self) -> bytes:
        return _codec.compress(_encode(self))

    @staticmethod
    def decode(content: bytes) -> "StoredRecord":
        return _decode(_codec.decompress(content))


class _PartlyDecoded(Struct, array_like=True, gc=False):
    name: str
    match_records: dict[int, msgspec.Raw]


_encode = msgspec.msgpack.Encoder().encode
_decode = msgspec.msgpack.Decoder(StoredRecord).decode
_decode_partly = msgspec.msgpack.Decoder(_PartlyDecoded).decode
_decode_match_record = msgspec.msgpack.Decoder(MatchRecord).decode


def decode_match_records(contents: Iterable[bytes], ranks: Mapping[int, int]) -> dict[int, MatchRecord]:
    """Of the match records in the encoded `StoredRecord`s, decode only those whose ranks are given."""
    records = {}
    for stored in map(_decode_partly, map(_codec.decompress, contents)):
        for id_, encoded in stored.match_records.items():
            if id_ in ranks:
                record = records[id_] = _decode_match_record(encoded)
                record.source_record, record.rank = stored.name, ranks[id_]
    return records


def is_authority_entry(constraints: Constraints) -> bool:
    return any(kind.startswith(AUTHORITY_ENTRY) for kind in constraints)
