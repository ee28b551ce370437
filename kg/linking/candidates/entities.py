"""The entities that a text could mention, with their names and prior statistics."""

from collections.abc import Callable
from typing import Literal

import msgspec
from msgspec import Struct

EntityKind = Literal["place", "person", "work", "named", "concept"]
"""`named` is any other entity: an organization, an event, a character."""

# A thesaurus is the vocabulary named after its source. These are the others; no source's name begins with `*`.
PLACES, NAMES, HEADINGS, WORDNET, MODEL = "*places", "*names", "*headings", "*wordnet", "*model"

# Classes of place.
LARGE_PLACES = ("continent", "country")
AREAS = ("region", "province", "county")
TOWNS = ("settlement", "city", "capital", "village")


class CandidateEntity(Struct, array_like=True, gc=False):
    """An entity or concept that a mention may be linked to."""

    id: int
    label: str
    """The label of its anchor. It is the same in any catalogue of these records, so it breaks ties in a way that does
    not depend on the order of loading.
    """
    anchor: int
    """The id that an inference points to: one of its descriptions, or the model's concept itself."""
    type: str
    class_: str
    kind: EntityKind
    name: str
    vocabulary: str
    links: tuple[int, ...] = ()
    """The entities that it links to, other than its subjects."""
    parents: tuple[int, ...] = ()
    """For a place: all the places that contain it, the nearest first."""
    population: float = 0
    position: tuple[float, float] | None = None
    gloss: str = ""
    has_end_date: bool = False
    subject_frequency: int = 0
    """The bit length (a rounded logarithm) of the number of entities that have it as an assigned subject."""
    popularity: int = 0
    """The bit length of the number of other links to it."""
    is_synset: bool = False
    is_genre: bool = False
    """Whether it is one of the model's classes of Work or Product."""
    name_hash: int = 0
    """A hash of its kind and its folded name, which its namesakes share."""

    @property
    def is_known_by_surname(self) -> bool:
        """A surname alone is enough only for someone who is a subject, or who has works and has died."""
        return self.subject_frequency > 0 or (self.has_end_date and self.popularity > 0)

    @property
    def is_well_known(self) -> bool:
        """Whether a Work is a subject, or has more than one edition or other link to it."""
        return self.subject_frequency > 0 or self.popularity > 1


class Name(Struct, frozen=True, array_like=True, gc=False):
    """A name of an entity, or a term of a concept."""

    entity: int
    is_preferred: int
    """It is true or false, which SQLite gives as 1 or 0."""
    key: str
    lang: str
    value: str


class Candidates(Struct, frozen=True, array_like=True):
    """The entities that some texts could mention, with their names, and the places that contain them."""

    entities: dict[int, CandidateEntity]
    names: list[Name]

    def __reduce__(self) -> tuple[Callable[[bytes], "Candidates"], tuple[bytes]]:
        """MessagePack is many times as fast as pickling each struct."""
        return _decode, (msgspec.msgpack.encode(self),)


def _decode(encoded: bytes) -> Candidates:
    return msgspec.msgpack.decode(encoded, type=Candidates)
