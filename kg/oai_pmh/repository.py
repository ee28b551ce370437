"""Finds the records that a request asks for, and brings the index up to date as far as that needs."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from threading import Lock, Thread
from typing import NamedTuple

from kg.errors import BadValueError, Error
from kg.export.flat_entities import Flattener
from kg.export.job import ExportOptions
from kg.graph import Graph
from kg.graph_access import for_reading_primary, primary_database
from kg.oai_pmh.arguments import LARGEST, ListPosition, ProtocolError
from kg.oai_pmh.formats import FORMATS
from kg.oai_pmh.indexer import Indexer
from kg.oai_pmh.sets import TOP_LEVEL
from kg.store.side_files.oai_index import IndexedRecord, OaiIndex

MAX_WAIT_SECONDS = 30.0
"""Proxies and harvesters commonly give up after a minute."""
_BATCH_SIZE = 200
_RECORDS_PER_SECOND = 300
"""A rough rate of indexing, which only decides how long a harvester is asked to wait."""
_EVERYTHING = (0, 0), (LARGEST, LARGEST)


class BusyError(Exception):
    def __init__(self, remaining: int) -> None:
        super().__init__("The records are being brought up to date. Ask again after the time in Retry-After.")
        self.retry_after = min(max(5, remaining // _RECORDS_PER_SECOND), 600)


class Page(NamedTuple):
    records: list[IndexedRecord]
    following: ListPosition | None
    size: int
    """The size of the whole list, or 0 if it is not yet known."""
    time: int
    """Any change that this page does not reflect will have a datestamp that is not earlier than this."""


def clock() -> int:
    return time.time_ns() // 1000


class Repository:
    def __init__(self, graph: Graph, options: ExportOptions) -> None:
        self._graph, self._options = graph, options
        # Without this, waiting requests could take every connection, and leave none to the one that they wait for.
        self._lock = Lock()
        self._in_background = Lock()

    def earliest_time(self) -> int:
        with self._indexer() as indexer:
            return indexer.state.created

    def records_of(self, entity: int) -> dict[str, IndexedRecord]:
        """An entity's records by their format, including the deleted ones."""
        with self._indexer() as indexer:
            indexer.note_changes()
            indexer.refresh(indexer.index.stale_among([entity]))
            return {each.prefix: each for each in indexer.index.records_of([entity]) if not each.left_set}

    def why_not_in(self, entity: int, prefix: str) -> str:
        """The reasons for which an entity cannot be written in a format."""
        with self._indexer() as indexer, suppress(KeyError):
            try:
                FORMATS[prefix].serialize(Flattener(indexer.job).flatten(entity))
            except BadValueError as reasons:
                return str(reasons)
        return "it is deleted"

    def page(self, start: ListPosition, limit: int) -> Page:
        """Raises BusyError if too many records must be made first. That work then goes on in the background."""
        deadline = time.monotonic() + MAX_WAIT_SECONDS
        while True:
            with self._indexer() as indexer:
                indexer.note_changes()
                if page := _try_page(indexer, start, limit):
                    return page
                remaining = indexer.index.count_stale() if time.monotonic() > deadline else 0
            if remaining:
                if self._in_background.acquire(blocking=False):
                    Thread(target=self._refresh_all, name="oai-pmh", daemon=True).start()
                raise BusyError(remaining)

    def _refresh_all(self) -> None:
        try:
            while True:
                with self._indexer() as indexer:
                    indexer.note_changes()
                    if not (stale := indexer.index.stale_in_range(*_EVERYTHING, _BATCH_SIZE)):
                        return
                    indexer.refresh(stale)
                # This gives waiting requests their turn.
                time.sleep(0.05)
        except Error as error:
            logging.getLogger(__name__).warning("The OAI-PMH index will be updated at the next request: %s", error)
        except BusyError:
            pass
        finally:
            self._in_background.release()

    @cached_property
    def _index(self) -> OaiIndex:
        return OaiIndex(primary_database(self._graph))

    @contextmanager
    def _indexer(self) -> Iterator[Indexer]:
        if not self._lock.acquire(timeout=max(MAX_WAIT_SECONDS, 1)):
            raise BusyError(0)
        try:
            with self._index.transaction() as index:
                now = clock()
                # A replica that lags would make changes seem to be undone.
                with for_reading_primary(self._graph).reading() as session:
                    yield Indexer(index, session, self._options, now)
        finally:
            self._lock.release()


def _try_page(indexer: Indexer, start: ListPosition, limit: int) -> Page | None:
    """The page, unless a stale record is on it or may belong on it. In that case a batch of those is made again.

    A list is in the order of change, so a record that changes during a harvest moves to its end and is not missed.
    """
    index, after, end = indexer.index, (start.changed, start.entity), (start.until, LARGEST)
    if start.index_created not in (0, indexer.state.created):
        raise ProtocolError("badResumptionToken", "That token is of another index. Begin the list again.")
    set_ = "" if start.set in TOP_LEVEL else start.set
    records = index.page(start.prefix, set_, after, end, limit + 1)
    has_more = len(records) > limit
    stale = index.stale_among([each.entity for each in records])
    if stale := stale or index.stale_in_range(after, records[-1].key if has_more else end, _BATCH_SIZE):
        indexer.refresh(stale)
        return None
    if not has_more:
        return Page(records, None, start.cursor + len(records), indexer.now)
    size = start.size if start.size >= start.cursor + len(records) else 0
    if not size and not index.stale_in_range(after, end, 1):
        size = start.cursor + index.count(start.prefix, set_, after, end)
    changed, entity = records[limit - 1].key
    following = start._replace(
        index_created=indexer.state.created, changed=changed, entity=entity, cursor=start.cursor + limit, size=size
    )
    return Page(records[:limit], following, size, indexer.now)
