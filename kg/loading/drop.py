"""Drops a source from a catalogue."""

from kg.errors import DecisionError
from kg.loading.pipeline.batch_loader import BATCH_RECORDS
from kg.loading.unit_of_work import unit_of_work
from kg.store.analyze import analyze_if_due
from kg.store.database import Database
from kg.store.materialize import update
from kg.store.materialize.subjects import delete_all_inferences
from kg.store.session import batches
from kg.store.source import records, sources, undo_log
from kg.store.source.reserved_names import CORRECTIONS, INFERRED


def drop_source(database: Database, name: str) -> int:
    """Delete a source with all its records, and return how many there were."""
    with database.writing() as session:
        source = sources.require(session, name)
        if name == CORRECTIONS:
            raise DecisionError(
                "Corrections are decisions: `efrbr history` lists them, and `efrbr undo` takes one back"
            )
        ids = [id_ for _, id_ in records.keys_of(session, source)]
        for batch in batches(sorted(ids), BATCH_RECORDS):
            with unit_of_work(session) as writer:
                writer.delete(source, batch)
        if name == INFERRED:
            update.update(session, update.Touched(delete_all_inferences(session)))
        undo_log.clear(session, source)
        sources.remove(session, source)
        analyze_if_due(session)
    return len(ids)
