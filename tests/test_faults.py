"""Whatever stops a command, the catalogue opens, is sound, and the same command again finishes the job."""

import os
import random
import resource
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from kg import Graph, StoreError
from kg.loading.pipeline import batch_loader, reader_process
from kg.store.dialects.sqlite import SQLite
from kg.store.session import Session
from tests.catalogues import load, schema, shape, write_lines

RIVERS = ["Hudson", "Danube", "Zambezi"]
PLACES = [{"key": name, "type": "river", "name": name} for name in RIVERS]


def paper(number):
    """Every paper comes twice, with its authors spelled in two ways."""
    twin, style = divmod(number, 2)
    authors = [f"Author{letter}{'abcdefghij'[twin % 10]}{', Ann' if style else ', A.'}" for letter in "xy"]
    title = f"Floods of the {RIVERS[twin % 3]} river in the year {1900 + twin}"
    work = {"type": "Work", "title": title, "author": authors}
    return {"key": str(number), "type": "Paper", "title": title, "year": 1950 + twin, "manifestation-of": work}


PAPERS = [paper(number) for number in range(60)]
HALF_RECORDS = "type = Paper and (not year or count(author) < 2 or not manifestation-of.title)"


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(batch_loader, "BATCH_RECORDS", 10)
    monkeypatch.setattr(batch_loader, "MAX_TRANSACTION_SECONDS", 0)


def in_child(location, action, *, at_statement=None, send=signal.SIGKILL):
    """Run `action(graph)` in a process that gets the signal at its nth statement. Returns how many it ran."""
    read, write = os.pipe()
    if (child := os.fork()) == 0:
        execute, statements = Session.execute, 0

        def counting(*arguments, **parameters):
            nonlocal statements
            statements += 1
            if statements == at_statement:
                os.kill(os.getpid(), send)
            return execute(*arguments, **parameters)

        Session.execute = counting
        try:
            with Graph(location) as graph:
                action(graph)
            os.write(write, str(statements).encode())
        finally:
            os._exit(0)
    os.close(write)
    with os.fdopen(read) as pipe:
        output = pipe.read()
    os.waitpid(child, 0)
    return int(output) if output else None


@pytest.mark.parametrize("command", ["load", "resolve", "link"])
def test_a_command_that_is_killed_or_interrupted_at_any_moment(catalogues, tmp_path, command):
    def prepared():
        with Graph(location := catalogues.empty()) as graph:
            load(graph, tmp_path, PLACES, "places")
            if command != "load":
                load(graph, tmp_path, PAPERS)
        return location

    def action(graph):
        return load(graph, tmp_path, PAPERS) if command == "load" else getattr(graph, command)()

    with Graph(prepared()) as graph:
        before = shape(graph)
    statements = in_child(undisturbed := prepared(), action)
    with Graph(undisturbed) as graph:
        expected = shape(graph)
    assert expected != before

    moments = random.Random(command).sample(range(1, statements), 4)
    for moment, send in zip(moments, [signal.SIGKILL] * 3 + [signal.SIGINT], strict=True):
        location = prepared()
        assert in_child(location, action, at_statement=moment, send=send) is None
        with Graph(location) as graph:
            assert graph.query(HALF_RECORDS).count() == 0
            assert graph.check() == []
            action(graph)
            assert shape(graph) == expected


def test_a_large_load_that_is_killed_leaves_no_reader_behind_and_can_be_finished(catalogues, tmp_path, monkeypatch):
    def action(graph):
        return load(graph, tmp_path, PAPERS)

    statements = in_child(undisturbed := catalogues.empty(), action)
    location = catalogues.empty()
    with monkeypatch.context() as patch:
        patch.setattr(reader_process, "MIN_BYTES_FOR_SUBPROCESS", 0)
        patch.setattr(os, "cpu_count", lambda: 2)
        # The reading process inherits this pipe, which ends only when it has exited too.
        read, write = os.pipe()
        patch.setattr(subprocess, "Popen", partial(subprocess.Popen, pass_fds=[write]))
        assert in_child(location, action, at_statement=statements // 2) is None
    os.close(write)
    with os.fdopen(read) as pipe:
        assert pipe.read() == ""
    with Graph(location) as graph, Graph(undisturbed) as expected:
        assert (graph.query(HALF_RECORDS).count(), graph.check()) == (0, [])
        assert 0 < action(graph).loaded < len(PAPERS)
        assert shape(graph) == shape(expected)


@pytest.mark.parametrize("moment", ["while writing", "while indexing"])
def test_a_load_that_is_killed_with_its_indexes_deferred(sqlite_catalogues, tmp_path, monkeypatch, moment):
    def action(graph):
        return load(graph, tmp_path, PAPERS)

    def kill_after_the_index(*arguments, create=SQLite.create_index):
        create(*arguments)
        os.kill(os.getpid(), signal.SIGKILL)

    monkeypatch.setattr(batch_loader, "MAX_TRANSACTION_SECONDS", 600)
    monkeypatch.setattr(batch_loader, "BULK_BYTES_PER_ENTITY", 0)
    statements = in_child(undisturbed := sqlite_catalogues.empty(), action)
    location = sqlite_catalogues.empty()
    with monkeypatch.context() as patch:
        if moment == "while indexing":
            patch.setattr(SQLite, "create_index", kill_after_the_index)
        assert in_child(location, action, at_statement=statements // 3 if moment == "while writing" else None) is None
    with Graph(location) as graph, Graph(undisturbed) as expected:
        assert (schema(graph), graph.check()) == (schema(expected), [])
        assert action(graph).unchanged == batch_loader.BATCH_RECORDS
        assert shape(graph) == shape(expected)


def test_readers_never_see_half_a_record_and_two_loaders_wait_for_each_other(catalogues, tmp_path):
    location, done, seen = catalogues.location(), threading.Event(), set()
    paths = [write_lines(tmp_path / f"{name}.jsonl", PAPERS) for name in ("one", "two")]

    def loader(path):
        with Graph(location) as graph:
            return graph.load(path, source=path.stem).loaded

    def reader():
        with Graph(location) as graph:
            while not done.wait(0.005):
                try:
                    seen.add(graph.query(HALF_RECORDS).count())
                except StoreError as error:
                    assert "no catalogue" in str(error)

    with ThreadPoolExecutor(3) as pool:
        watching = pool.submit(reader)
        try:
            assert list(pool.map(loader, paths)) == [60, 60]
        finally:
            done.set()
        watching.result()
    assert seen == {0}
    with Graph(location) as graph, Graph(catalogues.empty()) as sequential:
        for path in paths:
            sequential.load(path, source=path.stem)
        assert shape(graph) == shape(sequential)


def efrbr(*arguments, **options):
    command = [sys.executable, "-m", "kg", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)


def test_ctrl_c_ends_the_command_with_a_message(sqlite_catalogues, tmp_path):
    os.mkfifo(pipe := tmp_path / "slow.jsonl")
    with efrbr("load", pipe, "--db", sqlite_catalogues.empty()) as process, pipe.open("w"):
        process.send_signal(signal.SIGINT)
        _, errors = process.communicate()
    assert (process.returncode, errors.partition(".")[0]) == (130, "Interrupted")


def test_a_full_disk_gives_a_message_and_loses_nothing(sqlite_catalogues, tmp_path):
    location = sqlite_catalogues.empty()
    with Graph(location) as graph:
        load(graph, tmp_path, PLACES, "places")
    path = write_lines(tmp_path / "papers.jsonl", [each | {"abstract": f"{each} " * 40} for each in PAPERS])
    room = 400_000
    with efrbr(
        "load", path, "--db", location, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
    ) as full:
        _, errors = full.communicate()
    assert (full.returncode, errors.count("\n"), "disk full" in errors) == (1, 1, True)
    with Graph(location) as graph:
        assert (graph.check(), graph.query("class = river").count()) == ([], 3)
        assert graph.load(path).loaded == 60
