"""The folder in which the site keeps uploads and jobs, which must be written while a load holds the write lock."""

import os
import re
from pathlib import Path

from kg.errors import ReadOnlyError
from kg.store.database import Database
from kg.store.dialects.sqlite_files import side_file


def staff_folder(database: Database) -> Path:
    """`$EFRBR_STAFF_DIR`, or else a folder beside a SQLite file, or in the current folder. It is created if need be."""
    dialect = database.dialect
    if given := os.environ.get("EFRBR_STAFF_DIR"):
        folder = Path(given).absolute()
    elif dialect.path:
        folder = side_file(dialect.path, ".staff")
    else:
        folder = Path(re.sub(r"\W+", "-", dialect.name.rpartition("@")[2]) + ".staff").absolute()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ReadOnlyError(f"{folder}: {error.strerror}; $EFRBR_STAFF_DIR can name another folder") from None
    return folder
