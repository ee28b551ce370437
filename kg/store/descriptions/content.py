"""A description in the form in which it is stored."""

import msgspec
from msgspec import Struct

from kg.model.records.facts import Fact

WORK_KEY_PREFIX = "work:"
SHARED = "&"
"""Begins the label of a description that any number of records may have."""


class Content(Struct, frozen=True, array_like=True, gc=False):
    """What a description says, as stored in `descriptions.content`.

    Here a `Nested` value holds the label of another description, and not a slot.
    """

    class_: str
    facts: tuple[Fact, ...]
    key: str = ""
    """`source:key`, for a description that has a key of its own."""
    parents: tuple[str, ...] = ()
    """The folded names of the things that it is part of. They tell one Paris from another."""
    work: tuple[str, ...] = ()
    """In the fused model, the type and class (as concepts) of the Work whose facts are included here."""
    withdraws: bool = False
    """Whether the facts are removed from the entity instead of added to it."""

    @property
    def has_work_key(self) -> bool:
        """Whether its key means the same Work in every source, as those that the MARC reader makes do."""
        return self.key.partition(":")[2].startswith(WORK_KEY_PREFIX)


encode = msgspec.msgpack.Encoder().encode
decode = msgspec.msgpack.Decoder(Content).decode


class LabelledDescription(Struct, array_like=True, gc=False):
    """A description that is ready to be stored. Its label is the same at every load and in every database."""

    label: str
    part: str
    """Its place within the record. See `Occurrence`."""
    type: str
    content: bytes
    keys: tuple[str, ...]
    rows: bytes = b""
    """The `EntityRows` that it gives if it is new, and the only description of its entity."""
    place_terms: tuple[str, ...] = ()
    """The sorted terms of the index of place names, if it comes with its rows and is an authority place."""
