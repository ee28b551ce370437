"""The unit of work through which every change to records or match keys reaches the graph."""

from collections.abc import Iterator
from contextlib import contextmanager

from kg.identity import keys, service_links
from kg.identity.places import link
from kg.identity.recluster import recluster
from kg.loading.apply_decisions import apply_decisions
from kg.loading.writer import RecordWriter
from kg.store.descriptions.occurrences import record_ids
from kg.store.identity.clustering import ids_sharing_a_key
from kg.store.materialize import update
from kg.store.session import Session
from kg.store.source import decisions, records
from kg.store.source.undo_log import UndoLog


@contextmanager
def unit_of_work(session: Session, log: UndoLog | None = None, *, is_undo: bool = False) -> Iterator[RecordWriter]:
    """Write records or match keys inside the block.

    When it ends, links and decisions are applied, descriptions are reclustered, and the graph is updated.
    What is replaced or deleted is saved in the `log`, if there is one. An undo also restores descriptions from it.
    """
    writer = RecordWriter(session, log, is_undo=is_undo)
    yield writer
    if looked_up := service_links.records_looked_up(session, writer.changed_records):
        # A link may separate an occurrence from its namesakes.
        writer.describe_again(records.read(session, record_ids(session, looked_up).values()))
    service_links.update_links(session, writer.change, writer.changed_records)
    apply_decisions(writer, decisions.for_records(session, writer.changed_records))
    if log:
        log.save_descriptions(session, writer.change.orphaned, keys.MATCH)
    # This comes first, so that it need not search the many keys that place linking adds. That notes its own changes.
    sharing = ids_sharing_a_key(session, writer.change.added)
    link.link(session, writer.change)
    update.update(session, recluster(session, writer.change, sharing))
