"""Stores who is signed in to the site, and the recent attempts to sign in.

Every worker must see these at once, also while a load holds the write lock. On PostgreSQL they are tables beside the
catalogue's, written without that lock. SQLite locks the whole file, so there they have a file of their own. They are
no part of the stored format: backups leave them out, and they are created when they are first needed.
"""

import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import sqlalchemy as sa

from kg.store.database import Database
from kg.store.side_files.staff_folder import staff_folder
from kg.store.tables.columns import TEXT, column

_metadata = sa.MetaData()
_sign_ins = sa.Table(
    "sign_ins",
    _metadata,
    column("digest", TEXT, key=True),
    column("name", TEXT),
    column("signature", TEXT),
    column("expires"),
)
_attempts = sa.Table(
    "sign_in_attempts",
    _metadata,
    column("id", TEXT, key=True),
    column("account", TEXT),
    column("address", TEXT),
    column("expires"),
)


class SignIn(NamedTuple):
    digest: str
    """The digest of the cookie, so that reading this table lets nobody in."""
    name: str
    signature: str
    """Binds the cookie to the password or the token that was given."""
    expires: int


class SignInStore:
    def __init__(self, catalogue: Database) -> None:
        self._database = Database(staff_folder(catalogue) / "sign-ins.db") if catalogue.dialect.path else catalogue
        with self._database.autocommit() as connection:
            for table in _metadata.sorted_tables:
                if not sa.inspect(connection).has_table(table.name):
                    connection.execute(sa.schema.CreateTable(table, if_not_exists=True))

    def add(self, sign_in: SignIn) -> None:
        with self._without_expired(_sign_ins) as connection:
            connection.execute(_sign_ins.insert().values(sign_in._asdict()))

    def find(self, digest: str) -> SignIn | None:
        with self._database.autocommit() as connection:
            row = connection.execute(sa.select(_sign_ins).where(_sign_ins.c.digest == digest)).first()
        return SignIn(*row) if row and row.expires > time.time() else None

    def remove(self, digest: str) -> None:
        self._delete(_sign_ins, digest=digest)

    def remove_all(self, name: str) -> None:
        self._delete(_sign_ins, name=name)

    def add_attempt(self, account: str, address: str, expires: int) -> tuple[str, list[tuple[str, str]]]:
        """Return the new attempt's id, and the account and the address of every recent attempt, with this one.

        It is stored before the others are read, so that attempts made at the same moment count each other.
        """
        id_ = secrets.token_hex(16)
        with self._without_expired(_attempts) as connection:
            connection.execute(_attempts.insert().values(id=id_, account=account, address=address, expires=expires))
            related = sa.or_(_attempts.c.account == account, _attempts.c.address == address)
            rows = connection.execute(sa.select(_attempts.c.account, _attempts.c.address).where(related))
            return id_, [(row.account, row.address) for row in rows]

    def remove_attempts(self, **equal: str) -> None:
        self._delete(_attempts, **equal)

    def _delete(self, table: sa.Table, **equal: str) -> None:
        with self._database.autocommit() as connection:
            connection.execute(table.delete().filter_by(**equal))

    @contextmanager
    def _without_expired(self, table: sa.Table) -> Iterator[sa.Connection]:
        with self._database.autocommit() as connection:
            connection.execute(table.delete().where(table.c.expires <= int(time.time())))
            yield connection
