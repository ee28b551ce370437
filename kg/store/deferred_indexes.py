"""Builds the indexes of the graph's values at the end of a large transaction, which is faster than keeping them up.

They are dropped and built within one transaction, so neither a reader nor a killed load ever finds them missing.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import sqlalchemy as sa

from kg.store.session import Session
from kg.store.tables import dates, links, numbers, texts

_TABLES = (links, texts, dates, numbers)


@contextmanager
def deferred_indexes(session: Session) -> Iterator[None]:
    """Use this only where the dialect `can_defer_indexes`."""
    session.dropped_indexes = {table: session.dialect.drop_indexes(session.driver, table) for table in _TABLES}
    yield
    for table in _TABLES:
        require_indexes(session, table)


def require_indexes(session: Session, table: sa.Table) -> None:
    """A load calls this before it searches the table by value, which would otherwise scan all of it."""
    for statement in session.dropped_indexes.pop(table, ()):
        session.dialect.create_index(session.driver, statement)
