"""The process of one job. It waits for the jobs before it, runs its steps, and writes down its progress."""

import _thread
import os
import signal
import sys
import time
import traceback
from contextlib import suppress
from itertools import islice
from pathlib import Path
from threading import Thread
from typing import Any

import msgspec

from kg.demo.suggested_questions import suggest_questions
from kg.errors import DecisionError, Error
from kg.graph import Graph
from kg.graph_access import for_reading
from kg.jobs.preview import read_preview
from kg.jobs.queue import MAX_ACTIVE, Job, JobQueue, Step
from kg.jobs.workspace import Workspace
from kg.store.source.example_queries import examples
from kg.store.source.reserved_names import GAZETTEER
from kg.store.source.sources import now

_POLL_SECONDS = 0.3
_CROSSWALK = "crosswalk.yaml"


def run_job(job: Job, graph: Graph) -> None:
    progress, runner = job.progress, _StepRunner(job, graph)
    with job.lock():
        try:
            progress.status = "waiting"
            job.save_progress()
            while any(each.is_active for each in islice(JobQueue(job.folder.parent).latest(job.id), 5 * MAX_ACTIVE)):
                time.sleep(_POLL_SECONDS)
            for step in job.order.steps:
                if job.is_stopping:
                    raise KeyboardInterrupt
                progress.status, progress.done, progress.total, progress.message = "running", 0, None, ""
                job.save_progress()
                progress.reports.append(runner.without_folders(msgspec.to_builtins(runner.run(step))))
            progress.status, progress.message = "done", ""
        except KeyboardInterrupt:
            progress.status, progress.message = "stopped", ""
        except (Error, OSError) as error:
            progress.status, progress.message = "failed", runner.without_folders(str(error))
        except Exception:
            traceback.print_exc()
            progress.status, progress.message = "failed", ""
        for log in job.rejects_folder.glob("*.log"):
            with suppress(OSError):
                log.write_text(runner.without_folders(log.read_text(encoding="utf-8")), encoding="utf-8")
        progress.ended = now()
        job.save_progress()


class _StepRunner:
    def __init__(self, job: Job, graph: Graph) -> None:
        self._job, self._graph = job, graph
        self._folders = [job.rejects_folder, job.folder]
        self._last_saved = 0.0

    def run(self, step: Step) -> object:
        graph = self._graph
        match step.action:
            case "preview":
                return read_preview(graph, self._file(step), self._crosswalk(step), step.mapping)
            case "load":
                return graph.load(
                    self._file(step),
                    source=step.source,
                    crosswalk=self._crosswalk(step),
                    encoding=step.mapping.encoding or None,
                    replace=step.replace,
                    rejects=self._job.rejects_folder,
                    progress=self._advance,
                )
            case "undo":
                if any(each.name == step.source and each.changed != step.changed for each in graph.sources()):
                    raise DecisionError(f"Nothing was taken back, because {step.source} has changed in the meantime")
                return graph.undo_load(step.source)
            case "gazetteer":
                # A file of the library's own may have taken the usual name.
                is_taken = any(each.name == "places" and each.origin != GAZETTEER for each in graph.sources())
                return graph.load(builtin="places", source="gazetteer" if is_taken else None, progress=self._advance)
            case "resolve":
                return graph.resolve(progress=self._advance)
            case "link":
                report = graph.link(progress=self._advance)
                # This is the last step of `efrbr start`, which gives the home page its examples.
                with for_reading(graph).reading() as session:
                    has_examples = bool(examples(session))
                if self._job.order.steps[0].action == "load" or not has_examples:
                    suggest_questions(graph)
                return report
            case "enrich":
                contact = step.contact or None
                return graph.enrich(step.source, contact=contact, progress=self._advance, on_wait=self._announce)

    def without_folders(self, value: Any) -> Any:
        """Messages name a file as it was uploaded, and not by its place on the server."""
        if isinstance(value, dict):
            return {key: self.without_folders(each) for key, each in value.items()}
        if isinstance(value, list | tuple):
            return [self.without_folders(each) for each in value]
        for folder in self._folders if isinstance(value, str) else ():
            value = value.replace(f"{folder}{os.sep}", "").replace(f"{folder.as_posix()}/", "")
        return value

    def _file(self, step: Step) -> Path:
        path = Workspace(self._graph).upload(step.upload).path
        self._folders.append(path.parent)
        return path

    def _crosswalk(self, step: Step) -> Path | None:
        if not (text := step.mapping.crosswalk()):
            return None
        (self._job.folder / _CROSSWALK).write_text(text, encoding="utf-8")
        return self._job.folder / _CROSSWALK

    def _advance(self, done: int, total: int | None) -> None:
        if time.monotonic() - self._last_saved > _POLL_SECONDS:
            self._job.progress.done, self._job.progress.total = done, total
            self._announce("")

    def _announce(self, message: str) -> None:
        self._job.progress.message, self._last_saved = message, time.monotonic()
        self._job.save_progress()


def _stop_when_asked(job: Job) -> None:
    """Stopping is Ctrl-C, which every command is built to survive."""
    # Until the job has written its progress, nothing would write that it was stopped.
    while not (job.is_stopping and job.has_begun):
        time.sleep(_POLL_SECONDS)
    if job.is_active:
        _thread.interrupt_main()


if __name__ == "__main__":
    own_folder = Path(sys.argv[1])
    own_job = JobQueue(own_folder.parent).get(int(own_folder.name))
    # A server that a shell started in the background ignores Ctrl-C, and this process would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    Thread(target=_stop_when_asked, args=(own_job,), daemon=True).start()
    with Graph() as own_graph:
        run_job(own_job, own_graph)
