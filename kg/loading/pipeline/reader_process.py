"""Reads a large load, validates it and makes its rows in a second process, while the main process writes it.

It is a plain subprocess. Forking is unsafe beside threads, and `multiprocessing` would run the user's script again.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import IO

import msgspec

from kg.child_process import start_python
from kg.errors import Error, InputError
from kg.gc_tuning import rare_collections
from kg.loading.pipeline.read_jobs import Chunk, ReadJob, read_job
from kg.loading.prepare import FileEntry, PreparedRecord, describe_new_records
from kg.store.source.reserved_names import GAZETTEER

MIN_BYTES_FOR_SUBPROCESS = 1_500_000
_MAX_QUEUED_CHUNKS = 60
_SWITCH_SECONDS = 0.0005
_PIPE_BYTES = 2**20
# The collector is off during the imports, which it would slow by a tenth.
_PROGRAM = f"import gc; gc.disable(); from {__name__} import main; gc.freeze(); gc.enable(); main()"


class _Message(msgspec.Struct, array_like=True, gc=False):
    """A chunk as it is sent through the pipe."""

    entries: list[tuple[str, PreparedRecord | bytes]]
    """Entries other than records are pickled. They are rare, and msgspec cannot decode a union of dataclasses."""
    position: int
    """How many bytes of the job's files have been read."""
    is_described: bool = False
    error: bytes | None = None
    """The pickled exception that stopped the reader."""
    end_of_job: bool = False


@contextmanager
def chunk_reader(total_bytes: int | None) -> Iterator[Callable[[Sequence[ReadJob]], Iterator[Chunk | None]]]:
    """Give a function that yields the chunks of each job in order, with None after each job's last chunk.

    The second process starts at once, so that it is ready when the jobs are.
    """
    is_large = total_bytes is not None and total_bytes >= MIN_BYTES_FOR_SUBPROCESS
    if not is_large or (os.cpu_count() or 1) == 1 or not sys.executable or getattr(sys, "frozen", False):
        yield _read_here
        return
    with start_python("-c", _PROGRAM, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        try:
            yield partial(_read_from, child)
        finally:
            child.kill()


def _read_here(jobs: Sequence[ReadJob]) -> Iterator[Chunk | None]:
    for job in jobs:
        yield from read_job(job)
        yield None


def _read_from(child: "subprocess.Popen[bytes]", jobs: Sequence[ReadJob]) -> Iterator[Chunk | None]:
    assert child.stdin and child.stdout
    _enlarge_pipe(child.stdout)
    with suppress(BrokenPipeError), child.stdin:
        pickle.dump(jobs, child.stdin)
    decode = msgspec.msgpack.Decoder(_Message).decode
    for job in jobs:
        while True:
            if not (frame := _receive(child.stdout)):
                cause = f"the process that was reading it ended with status {child.wait()}"
                raise InputError(f"{job.paths[0] if job.paths else GAZETTEER}: {cause}")
            message = decode(frame)
            if message.error:
                raise pickle.loads(message.error)
            if message.end_of_job:
                break
            entries = [(file, pickle.loads(e) if isinstance(e, bytes) else e) for file, e in message.entries]
            # Describing them now, and not when their batch is full, uses the time in which this process would wait.
            yield entries if message.is_described else _describe(job, entries), message.position
        yield None


def _describe(job: ReadJob, entries: list[FileEntry]) -> list[FileEntry]:
    return describe_new_records(job.describer, job.source, entries) if job.describe else entries


def _enlarge_pipe(pipe: IO[bytes]) -> None:
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def _receive(stream: IO[bytes]) -> bytes:
    """Read the next length-prefixed frame. Returns no bytes if the stream ends before the frame does."""
    size = int.from_bytes(stream.read(8))
    frame = stream.read(size)
    return frame if len(frame) == size else b""


def _send_all(frames: queue.Queue[bytes], stream: IO[bytes]) -> None:
    try:
        while frame := frames.get():
            stream.write(len(frame).to_bytes(8) + frame)
            stream.flush()
    except OSError:
        # The loader has exited.
        os._exit(1)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        jobs: Sequence[ReadJob] = pickle.load(sys.stdin.buffer)
    except (EOFError, pickle.UnpicklingError):
        # The loader was killed before it had planned its jobs.
        return
    # A pipe holds little, so a second thread waits for the loader while this one goes on reading.
    frames: queue.Queue[bytes] = queue.Queue(_MAX_QUEUED_CHUNKS)
    # That thread needs the GIL for each chunk, and the loader is idle until it gets it.
    sys.setswitchinterval(_SWITCH_SECONDS)
    sender = threading.Thread(target=_send_all, args=(frames, sys.stdout.buffer), daemon=True)
    sender.start()
    sys.stdout = sys.stderr
    encode = msgspec.msgpack.Encoder().encode
    try:
        with rare_collections():
            for job in jobs:
                for chunk, position in read_job(job):
                    # Whichever process has time describes the records. While chunks are queued, the loader is busy.
                    if is_described := not frames.empty():
                        chunk = _describe(job, chunk)
                    entries = [(file, e if type(e) is PreparedRecord else pickle.dumps(e)) for file, e in chunk]
                    frames.put(encode(_Message(entries, position, is_described)))
                frames.put(encode(_Message([], 0, end_of_job=True)))
    except (Error, OSError) as error:
        frames.put(encode(_Message([], 0, error=pickle.dumps(error))))
    frames.put(b"")
    sender.join()
