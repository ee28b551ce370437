"""The uploads and the jobs of one catalogue, in its staff folder."""

import re
import secrets
import shutil
import time
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import IO

import msgspec

from kg.errors import NotFoundError
from kg.graph import Graph
from kg.graph_access import for_writing
from kg.i18n import _
from kg.jobs.mapping import ColumnMapping
from kg.jobs.preview import Preview
from kg.jobs.queue import Job, JobQueue, Step
from kg.store.side_files.staff_folder import staff_folder
from kg.store.source import sources

UPLOAD_DAYS = 7
"""An upload may hold columns that are kept private, so it does not stay for good."""
_JOBS_SEARCHED = 500
_MAX_NAME_BYTES = 120


@dataclass(frozen=True, slots=True)
class Upload:
    folder: Path
    path: Path
    """The file is alone in its folder, because some readers look at the files beside theirs."""

    @property
    def id(self) -> str:
        return self.folder.name

    @property
    def created(self) -> str:
        return next((job.order.created for job in self.previews.latest(before=2)), "")

    @property
    def previews(self) -> JobQueue:
        """Previews write nothing, so they do not wait in the catalogue's queue."""
        return JobQueue(self.folder / "previews")

    @property
    def source_name(self) -> str:
        """The source that the file's name suggests. Repaired rejects belong to the source that rejected them."""
        stem = Path(self.path.name.removesuffix(".gz").removesuffix(".bz2")).stem
        return sources.usable_name(re.sub(r"\.rejects(-\d+)?$", "", stem))

    def last_preview(self) -> Preview | None:
        """The latest that could be made. Its menus are still needed when a later choice was refused."""
        done = (job for job in self.previews.latest() if job.progress.status == "done")
        return next((msgspec.convert(job.progress.reports[0], Preview) for job in done), None)

    def remove(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


class Workspace:
    def __init__(self, graph: Graph) -> None:
        self._database = for_writing(graph)
        folder = staff_folder(self._database)
        self._uploads = folder / "uploads"
        self.jobs = JobQueue(folder / "jobs")

    def start(self, steps: Sequence[Step], user: str) -> Job:
        self._database.dialect.check_writable()
        return self.jobs.submit(steps, user, self._database.dialect.location)

    def start_preview(self, upload: Upload, mapping: ColumnMapping, user: str) -> None:
        step = Step("preview", upload=upload.id, mapping=mapping)
        upload.previews.submit([step], user, self._database.dialect.location)

    def add_upload(self, name: str, content: IO[bytes]) -> Upload:
        self._database.dialect.check_writable()
        folder = self._uploads / secrets.token_hex(12)
        upload = Upload(folder, folder / "file" / _safe_name(name))
        try:
            upload.path.parent.mkdir(parents=True)
            with upload.path.open("xb") as file:
                shutil.copyfileobj(content, file)
        except BaseException:
            upload.remove()
            raise
        return upload

    def upload(self, id_: str) -> Upload:
        folder = self._uploads / id_
        if re.fullmatch("[0-9a-f]{24}", id_) and (path := next(folder.glob("file/*"), None)):
            return Upload(folder, path)
        raise NotFoundError(
            _("This upload is no longer here. Uploads are kept for %(upload_days)s days", upload_days=UPLOAD_DAYS)
        )

    def uploads(self) -> list[Upload]:
        """The uploads, the latest first. Those that have had their time are deleted."""
        found = []
        for path in self._uploads.glob("*/file/*"):
            with suppress(FileNotFoundError):
                found.append((path.stat().st_mtime, Upload(path.parents[1], path)))
        oldest = time.time() - UPLOAD_DAYS * 86400
        for uploaded, upload in found:
            if uploaded < oldest and not self.is_in_use(upload):
                upload.remove()
        return [upload for uploaded, upload in sorted(found, key=lambda each: -each[0]) if uploaded >= oldest]

    def is_in_use(self, upload: Upload) -> bool:
        return any(job.is_active and job.order.steps[0].upload == upload.id for job in self._loads())

    def earlier_load(self, upload: Upload, preview: Preview) -> Job | None:
        """The latest load with a mapping of its own, if it was of this source or this file has most of its fields."""
        names = {field.name for field in preview.fields}
        for job in self._loads():
            step = job.order.steps[0]
            fits = 2 * len(names.intersection(step.mapping.fields)) > len(step.mapping.fields)
            if job.progress.reports and step.mapping.crosswalk() and (fits or step.source == upload.source_name):
                return job
        return None

    def _loads(self) -> Iterator[Job]:
        return (job for job in islice(self.jobs.latest(), _JOBS_SEARCHED) if job.order.steps[0].action == "load")


def check_source_name(name: str) -> None:
    """Raise InputError now, where the job would fail later."""
    sources.check_name(name)


def _safe_name(name: str) -> str:
    """The name is kept as far as it is harmless, because `rivers.csv` tells a reader what the rows are."""
    last = re.split(r"[/\\]", unicodedata.normalize("NFC", name))[-1]
    harmless = re.sub(r"[^\w.()-]+", "-", last)
    return harmless.encode()[-_MAX_NAME_BYTES:].decode(errors="ignore").strip(".-") or "upload"
