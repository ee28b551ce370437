"""The results of `annotate` and `link`."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Mention:
    """The characters `text[start:end]`, and the entity or concept that they refer to."""

    start: int
    end: int
    id: int
    type: str
    name: str
    confidence: float
    identifiers: tuple[str, ...]
    """Such as `geonames:4314550` or `wordnet:river%1:17:00::`."""


@dataclass(slots=True)
class LinkReport:
    documents: int = 0
    """How many Works have some text, with or without Products, and how many Products that have no single Work do."""
    read: int = 0
    """The documents that had to be annotated again."""
    learned_from: int = 0
    """The documents whose assigned or reviewed subjects trained the ranker."""
    subjects: int = 0
    """The number of inferred subjects after the run."""
    added: int = 0
    removed: int = 0
