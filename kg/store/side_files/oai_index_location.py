"""Chooses where the OAI-PMH index is kept. Every worker of a server must come to the same choice."""

import hashlib
import os
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from kg.errors import ReadOnlyError, StoreError
from kg.store.database import Database
from kg.store.dialects.postgresql import PostgreSQL
from kg.store.dialects.sqlite_files import unwritable_part
from kg.store.side_files.staff_folder import staff_folder

_MAY_WRITE = """
    SELECT current_setting('transaction_read_only') = 'off' AND CASE WHEN to_regclass('oai_state') IS NULL
    THEN has_schema_privilege(current_schema, 'CREATE') ELSE has_table_privilege(to_regclass('oai_state'), 'UPDATE') END
"""


def index_database(catalogue: Database) -> Database:
    if isinstance(catalogue.dialect, PostgreSQL):
        with catalogue.autocommit() as connection:
            if connection.exec_driver_sql(_MAY_WRITE).scalar():
                return catalogue
    elif not catalogue.dialect.path:
        return Database(":memory:")
    for path in _possible_files(catalogue):
        with suppress(OSError):
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            if os.access(path.parent, os.W_OK) and (os.access(path, os.W_OK) or not path.exists()):
                return Database(path)
    raise StoreError("OAI-PMH needs a folder in which it can write; $EFRBR_STAFF_DIR can name one")


def _possible_files(catalogue: Database) -> Iterator[Path]:
    dialect = catalogue.dialect
    # A server that only reads makes no folder beside the catalogue, since the owner could then not use that folder.
    if os.environ.get("EFRBR_STAFF_DIR") or (dialect.path and not unwritable_part(dialect.path)):
        with suppress(ReadOnlyError):
            yield staff_folder(catalogue) / "oai-pmh.db"
    location = dialect.url if isinstance(dialect, PostgreSQL) else os.path.realpath(dialect.path or "")
    name = f"oai-pmh-{hashlib.sha256(str(location).encode()).hexdigest()[:16]}.db"
    # `expanduser` leaves the path as it is for a user without a home folder.
    home = Path(os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state"))  # noqa: PTH111
    if home.is_absolute():
        yield home / "efrbr" / name
    temporary = Path(tempfile.gettempdir(), f"efrbr-{os.geteuid()}")
    with suppress(OSError):
        temporary.mkdir(mode=0o700, exist_ok=True)
        # Anyone could have made a folder of this name, and would then choose what is served.
        if temporary.lstat().st_uid == os.geteuid():
            yield temporary / name
