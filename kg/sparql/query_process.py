"""The process that runs queries, one at a time. The operating system ends it when a query passes a limit.

pyoxigraph cannot interrupt a query, and it aborts its process when memory or the stack runs out.
"""

import os
import pickle
import signal
import sys
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from pyoxigraph import NamedNode, QueryTriples, Store

from kg.sparql.checkpoints import Checkpoint
from kg.sparql.federation import uses_service
from kg.sparql.result_formats import ResultTooLargeError, write_results
from kg.sparql.syntax_errors import describe_mistake


@dataclass(frozen=True, slots=True)
class Query:
    text: str
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()
    solution_format: str | None = "json"
    """None if the client accepts no format for SELECT and ASK."""
    graph_format: str | None = "turtle"
    """None if the client accepts no format for CONSTRUCT and DESCRIBE."""


@dataclass(frozen=True, slots=True)
class Task:
    query: Query
    checkpoint: Checkpoint
    base: str
    """The prefix of the catalogue's IRIs as the client knows them. A site without `--base` has one for each name."""
    prefixes: dict[str, str]
    seconds: float
    megabytes: int


@dataclass(frozen=True, slots=True)
class Result:
    format: str
    body: bytes


@dataclass(frozen=True, slots=True)
class Failure:
    cause: str
    """A key of the table in which the route finds the status and the message."""
    detail: str = ""


def run(task: Task) -> Result | Failure:
    query, stored_base = task.query, task.checkpoint.base
    text, base_iri = query.text.replace(task.base, stored_base), f"{stored_base}sparql"
    store = _open(task.checkpoint.path, task.megabytes)
    # A dataset in the request replaces the whole of the one in the query.
    dataset: dict[str, Any] = {}
    if query.default_graphs or query.named_graphs:
        dataset["default_graph"] = [NamedNode(iri) for iri in query.default_graphs]
        dataset["named_graphs"] = [NamedNode(iri) for iri in query.named_graphs]
    try:
        if uses_service(text, base_iri, task.prefixes):
            return Failure("service")
        results = store.query(text, base_iri=base_iri, prefixes=task.prefixes, **dataset)
        format_ = query.graph_format if isinstance(results, QueryTriples) else query.solution_format
        if format_ is None:
            return Failure("format")
        body = write_results(results, format_, task.prefixes)
        return Result(format_, body.replace(stored_base.encode(), task.base.encode()))
    except SyntaxError as error:
        return Failure("syntax", describe_mistake(text, error.msg))
    except ResultTooLargeError:
        return Failure("size")
    except MemoryError:
        return Failure("memory")
    except (RuntimeError, ValueError) as error:
        return Failure("evaluation", str(error))


@lru_cache(maxsize=1)
def _open(path: str, megabytes: int) -> Store:
    store = Store.read_only(path)
    _limit_memory(megabytes)
    return store


@lru_cache(maxsize=1)
def _limit_memory(megabytes: int) -> None:
    """The limit is added to what the process has now, since the store reserves a thread's stack for every core."""
    import resource

    with suppress(FileNotFoundError):  # Only Linux has this file, and only Linux enforces the limit.
        limit = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize() + megabytes * 2**20
        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        resource.setrlimit(resource.RLIMIT_DATA, (limit if hard == resource.RLIM_INFINITY else min(limit, hard), hard))


def main() -> None:
    # Windows has no such module, and the server imports this one there too.
    import resource

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # Without a handler the alarm ends the process, whatever it is doing, and even if the server has died.
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    with suppress(EOFError, BrokenPipeError):
        while True:
            task = pickle.load(sys.stdin.buffer)
            signal.setitimer(signal.ITIMER_REAL, task.seconds)
            outcome = run(task)
            signal.setitimer(signal.ITIMER_REAL, 0)
            pickle.dump(outcome, sys.stdout.buffer)
            sys.stdout.buffer.flush()
    os._exit(0)
