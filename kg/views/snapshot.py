"""The handle through which the web reads the catalogue."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from kg.errors import NotFoundError
from kg.i18n import _
from kg.model.model import Model
from kg.query.snapshot import timed_session
from kg.search.keywords import is_keywords
from kg.search.results import SearchRequest, SearchResults
from kg.store.database import Database
from kg.store.entities import current_id
from kg.store.session import Session, T
from kg.views.entities.summary import EntitySummary, summarize


@dataclass(frozen=True, slots=True)
class CatalogueSnapshot:
    """A consistent, read-only view of the catalogue. A route opens one and passes it to page models."""

    session: Session
    """For page models only. Routes and templates must not use it."""

    @property
    def model(self) -> Model:
        return self.session.metadata.model

    def from_model(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Compute something that depends only on the model and its statistics, or recall it."""
        return self.session.metadata.recall(key, compute)

    def find_entity(self, id_: int) -> EntitySummary | None:
        """The entity with this id, or the one that it was merged into."""
        return next(iter(summarize(self.session, [current_id(self.session, id_)])), None)

    def entity(self, id_: int) -> EntitySummary:
        """Like `find_entity`, but an unknown id is an error."""
        if entity := self.find_entity(id_):
            return entity
        raise NotFoundError(_("No entity has the id %(id)s", id=id_))

    def concept_id(self, name: str) -> int:
        """The entity id of one of the model's own concepts."""
        if name not in self.session.metadata.concept_ids:
            raise NotFoundError(_("The model has no term %(name)s", name=name))
        return self.session.metadata.concept_ids[name]

    def count_values(self, properties: Iterable[str]) -> int | None:
        """How many values the properties had when statistics were last gathered. None if they never had any."""
        metadata = self.session.metadata
        # `assigned-subject` has no values of its own. They are stored as `subject`.
        used = {metadata.property_ids["subject" if name == "assigned-subject" else name] for name in properties}
        used &= metadata.used
        tables = [each for table, each in metadata.statistics.properties.items() if table != "closure"]
        return sum(table[id_].rows for table in tables for id_ in used if id_ in table) if used else None

    def is_keywords(self, text: str) -> bool:
        """Whether a search would take the text as keywords rather than as a query."""
        return is_keywords(text, self.session.metadata)

    def search(self, request: SearchRequest) -> SearchResults:
        return SearchResults(self.session, request)


@contextmanager
def open_snapshot(database: Database, timeout: float) -> Iterator[CatalogueSnapshot]:
    """A read that is still running after `timeout` seconds raises QueryTimeoutError."""
    with timed_session(database, timeout) as session:
        yield CatalogueSnapshot(session)
