"""Writes search results and single entities in the export formats, for downloads and linked data."""

import io
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from typing import IO

from kg.export import registry
from kg.export.job import ExportJob, ExportOptions, ExportReport
from kg.export.tables import csv_line, csv_lines, json_lines
from kg.query.rows import fetch_rows
from kg.query.snapshot import SessionDatabase
from kg.query.syntax.parser import parse_path
from kg.store.entities import StoredEntity, with_inherited_from
from kg.store.session import batches
from kg.views.entities.summary import EntitySummary, summarize
from kg.views.snapshot import CatalogueSnapshot

_BATCH_SIZE = 500
_SKIPPED_SHOWN = 20
_BYTE_ORDER_MARK = "\ufeff"
"""Without it, Excel does not read a CSV file as UTF-8."""


class _ShallowJob(ExportJob):
    """Exports entities with their Works, but not the other entities that they link to, which have their own URLs."""

    def with_linked(self, *, related: bool = False) -> Iterator[list[StoredEntity]]:
        built_in = self.session.metadata.concept_names
        for batch in self.selected():
            yield [
                entity
                for each in batch
                if each.id not in built_in
                for entity in with_inherited_from(self.session, each)
            ]


def export_entity(snapshot: CatalogueSnapshot, id_: int, format_: str, options: ExportOptions) -> bytes | None:
    """One entity's own description. None if the format cannot express it: a citation needs a title, for example."""
    job, stream = _ShallowJob(snapshot.session, [id_], options), io.BytesIO()
    registry.write(format_, job, stream)
    return stream.getvalue() if job.report.written else None


def write_export(
    snapshot: CatalogueSnapshot, ids: Sequence[int], format_: str, options: ExportOptions, file: IO[bytes]
) -> ExportReport | None:
    """Write the entities to the file. Return the report if some were skipped and the file itself does not say so.

    A format that has one file for each entity is written as a zip archive, which includes a list of the skipped ones.
    """
    job = ExportJob(snapshot.session, ids, options)
    if format_ not in registry.ONE_FILE_EACH:
        registry.write(format_, job, file)
        return job.report if job.report.skipped else None
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in registry.files(format_, job):
            archive.writestr(f"records/{name}", content)
        skipped = job.report.skipped
        rows = [(job.iri(each.id), each.name, skipped[each.id]) for each in summarize(job.session, list(skipped))]
        lines = map(csv_line, [("address", "name", "reason"), *rows])
        archive.writestr("left-out.csv", _BYTE_ORDER_MARK + "".join(lines))
    return None


def first_skipped(snapshot: CatalogueSnapshot, report: ExportReport) -> list[EntitySummary]:
    return summarize(snapshot.session, list(report.skipped)[:_SKIPPED_SHOWN])


def stream_table(
    new_snapshot: Callable[[], AbstractContextManager[CatalogueSnapshot]],
    ids: Sequence[int],
    columns: Sequence[str],
    format_: str,
) -> Iterator[str]:
    """The entities as chunks of CSV or JSON Lines.

    Each batch is read in a new snapshot, so it has its own time limit, and no transaction waits for a slow client.
    """
    if format_ == "csv":
        yield _BYTE_ORDER_MARK + "".join(csv_lines((), columns))
    paths = {column: parse_path(column) for column in columns}
    for batch in batches(ids, _BATCH_SIZE):
        with new_snapshot() as snapshot:
            rows = fetch_rows(SessionDatabase(snapshot.session), snapshot.session, batch, selected=paths)
            lines = list(csv_lines(rows, columns))[1:] if format_ == "csv" else list(json_lines(rows))
        yield "".join(lines)
