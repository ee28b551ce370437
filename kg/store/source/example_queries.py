"""Example queries. They are stored in the catalogue that they were written for, so no other shows them."""

from collections.abc import Collection, Sequence

import msgspec

from kg.store.session import Session
from kg.store.source.reserved_names import RESERVED
from kg.store.source.sources import all_sources


class Example(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    question: str
    query: str


class _StoredExamples(msgspec.Struct):
    sources: list[str]
    examples: list[Example]


def examples(session: Session) -> list[Example]:
    """The stored examples. The list is empty once the catalogue has a source that they were not written for."""
    stored = session.setting("examples")
    if stored is None:
        return []
    found = msgspec.json.decode(stored, type=_StoredExamples)
    return found.examples if holds_only(session, found.sources) else []


def holds_only(session: Session, sources: Collection[str]) -> bool:
    return all(source.name in sources or source.name in RESERVED for source in all_sources(session))


def store_examples(session: Session, given: Sequence[Example], sources: Sequence[str]) -> None:
    session.set_setting("examples", msgspec.json.encode(_StoredExamples([*sources], [*given])))
