"""How far `link` has come, saved with each of its transactions, so that the next run knows what is left."""

from collections.abc import Iterator
from contextlib import contextmanager
from secrets import randbits
from typing import Self

import msgspec
from msgspec import Struct

from kg.errors import StoreError
from kg.linking.results import LinkReport
from kg.store import change_log
from kg.store.database import Database
from kg.store.descriptions import link_state
from kg.store.session import Session

ALGORITHM_VERSION = 14
"""Increase this when a release would find other subjects in the same catalogue. The next run then starts afresh."""


class Checkpoint(Struct):
    position: int
    """The position in the change log after the run's last write. Its own writes change nothing that it reads."""
    run: int
    changed: set[int] | None
    """The entities that others changed between the start of the run and that position. None stands for all."""
    report: LinkReport | None = None
    """It is there once the run has finished."""

    @classmethod
    def start(cls, session: Session) -> Self:
        return cls(change_log.position(session), randbits(62), set())

    @classmethod
    def read(cls, session: Session) -> "Checkpoint | None":
        if stored := link_state.read(session, "checkpoint"):
            version, checkpoint = msgspec.msgpack.decode(stored, type=tuple[int, msgspec.Raw])
            if version == ALGORITHM_VERSION:
                return msgspec.msgpack.decode(checkpoint, type=Checkpoint)
        return None

    def changes(self, session: Session) -> set[int] | None:
        """The entities that have changed since the run began, or None if that is not known."""
        since = change_log.changed_since(session, self.position)
        return None if self.changed is None or since is None else self.changed | since

    @contextmanager
    def writing(self, database: Database, expected: "Checkpoint | None") -> Iterator[Session]:
        """A transaction of the run. It fails unless the stored checkpoint is of the same run as the expected one."""
        with database.writing() as session:
            stored = Checkpoint.read(session)
            if (stored and stored.run) != (expected and expected.run):
                raise StoreError("Another run of `efrbr link` has taken over, so this one has stopped")
            self.changed = self.changes(session)
            yield session
            self.position = change_log.position(session)
            link_state.write(session, checkpoint=msgspec.msgpack.encode((ALGORITHM_VERSION, self)))
