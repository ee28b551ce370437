"""The sources as staff see them, with what can be done to each."""

from dataclasses import dataclass
from pathlib import PurePath

from kg.store.source.reserved_names import GAZETTEER, INFERRED, RESERVED
from kg.store.source.sources import all_sources
from kg.store.source.undo_log import UndoLog
from kg.views.search.facets import equality_query
from kg.views.snapshot import CatalogueSnapshot
from kg.views.source_list import SourceSummary, list_sources


@dataclass(frozen=True, slots=True)
class SourceLine:
    source: SourceSummary
    origin: str
    """A file is named without its folder."""
    can_undo: bool

    @property
    def query(self) -> str:
        """Finds what the source's records describe."""
        return equality_query("source", self.source.name)


def read_sources(snapshot: CatalogueSnapshot) -> list[SourceLine]:
    session = snapshot.session
    # The inferred subjects have a source for their provenance, but no records.
    listed = (each for each in list_sources(session) if each.name != INFERRED)
    with_log = {each.name for each in all_sources(session) if UndoLog.find(session, each)}
    return [SourceLine(each, _short_origin(each.origin), each.name in with_log) for each in listed]


def source_names(snapshot: CatalogueSnapshot) -> list[str]:
    """The sources that a file may be loaded into."""
    return [each.name for each in all_sources(snapshot.session) if each.name not in RESERVED]


def has_gazetteer(snapshot: CatalogueSnapshot) -> bool:
    return any(each.origin == GAZETTEER for each in all_sources(snapshot.session))


def _short_origin(origin: str) -> str:
    return PurePath(origin).name if PurePath(origin).is_absolute() else origin
