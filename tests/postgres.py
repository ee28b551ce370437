"""A throwaway PostgreSQL server on loopback, from the binaries that are installed."""

import os
import shutil
import socket
import subprocess
import tempfile
from itertools import count
from pathlib import Path


def binaries():
    """The folder that holds initdb, or None."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    found = debian[-1] if debian else shutil.which("initdb")
    return Path(found).resolve().parent if found else None


def _memory_folder():
    """The tests make hundreds of databases, and deleting their files from a disk can take minutes."""
    folder = Path("/dev/shm")
    return folder if os.access(folder, os.W_OK) and shutil.disk_usage(folder).free > 16 * 2**30 else None


class Server:
    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="efrbr-pg-", dir=_memory_folder()))
        self.data = self.folder / "data"
        # PostgreSQL refuses to run as root.
        self._user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
        if self._user:
            shutil.chown(self.folder, self._user)
        self.port = None
        self._names = count(1)

    def run(self, program, *arguments):
        command = [binaries() / program, *map(str, arguments)]
        done = subprocess.run(command, user=self._user, cwd=self.folder, capture_output=True, text=True, check=False)
        if done.returncode:
            log = "".join(path.read_text()[-2000:] for path in self.folder.glob("log"))
            raise RuntimeError(f"{program} failed: {done.stdout}{done.stderr}{log}")

    def create(self):
        self.run("initdb", "-D", self.data, "-U", "efrbr", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        return self

    def replicate(self, primary):
        self.run("pg_basebackup", "-d", primary.url(), "-D", self.data, "-R", "-c", "fast", "--no-sync")
        return self

    def start(self):
        # The port is chosen only now, since any outgoing connection may take it while it is unused.
        if self.port is None:
            with socket.socket() as probe:
                probe.bind(("127.0.0.1", 0))
                self.port = probe.getsockname()[1]
        options = f"-p {self.port} -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c fsync=off"
        self.run("pg_ctl", "-D", self.data, "-l", self.folder / "log", "-o", options, "-w", "start")
        return self

    def stop(self):
        if (self.data / "postmaster.pid").exists():
            self.run("pg_ctl", "-D", self.data, "-m", "immediate", "-w", "stop")

    def remove(self):
        self.stop()
        shutil.rmtree(self.folder)

    def url(self, database="postgres"):
        return f"postgresql://efrbr@127.0.0.1:{self.port}/{database}"

    def execute(self, sql, database="postgres"):
        import psycopg

        with psycopg.connect(self.url(database), autocommit=True) as connection:
            cursor = connection.execute(sql)
            return cursor.fetchall() if cursor.description else None

    def new_database(self, template="template0"):
        name = f"test{next(self._names)}"
        self.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return name
