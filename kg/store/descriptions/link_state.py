"""Stores what one run of `link` leaves for the next: the mentions in each document, and a few named values."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import sqlalchemy as sa

from kg.store.dialects.base import Row
from kg.store.dialects.compiler import in_list
from kg.store.session import Session
from kg.store.tables import link_state, mention_cache

_entity, _sample_key = mention_cache.c.entity, mention_cache.c.sample_key
_VALUE = sa.select(link_state.c.value).where(link_state.c.name == sa.bindparam("name"))
_CACHED = sa.select(mention_cache).where(in_list(_entity))
_ALL_DOCUMENTS = sa.select(_entity)
_DOCUMENTS = _ALL_DOCUMENTS.where(in_list(_entity))
_WITH_ABSTRACT = _ALL_DOCUMENTS.where(_sample_key.bitwise_and(1) == 1)
_COUNT = sa.select(sa.func.count()).select_from(mention_cache)
_SAMPLE = (
    sa.select(_sample_key, _entity)
    .where(_sample_key >= sa.bindparam("start"), _sample_key < sa.bindparam("stop"))
    .order_by(_sample_key)
    .limit(sa.bindparam("limit"))
)


class CachedDocument(NamedTuple):
    entity: int
    sample_key: int
    digest: int
    words: bytes
    mentions: bytes


def read(session: Session, name: str) -> bytes:
    """The value of this name, which is empty if there is none."""
    return bytes(session.scalar(_VALUE, name=name) or b"")


def write(session: Session, **values: bytes) -> None:
    session.delete(link_state.c.name, list(values))
    session.insert(link_state, [(name, value) for name, value in values.items() if value])


def clear(session: Session) -> None:
    session.execute(sa.delete(link_state))
    session.execute(sa.delete(mention_cache))


def cached_documents(session: Session, entities: Collection[int]) -> dict[int, CachedDocument]:
    return {row[0]: CachedDocument(*row) for row in session.execute_for(_CACHED, entities)}


def cache_documents(session: Session, documents: Sequence[CachedDocument]) -> None:
    forget_documents(session, [each.entity for each in documents])
    session.insert(mention_cache, documents)


def forget_documents(session: Session, entities: Collection[int]) -> None:
    session.delete(_entity, entities)


def document_ids(session: Session, among: Collection[int] | None = None) -> set[int]:
    if among is None:
        return {id_ for (id_,) in session.execute(_ALL_DOCUMENTS)}
    return session.distinct_for(_DOCUMENTS, among)


def documents_with_abstract(session: Session) -> set[int]:
    """The last bit of a sample key marks them."""
    return {id_ for (id_,) in session.execute(_WITH_ABSTRACT)}


def count_documents(session: Session) -> int:
    return int(session.scalar(_COUNT))


def document_words(session: Session) -> Iterator[list[Row]]:
    """Pages of documents, each with the hashes of its words."""
    return session.paginate(sa.select(_entity, mention_cache.c.words), 1000)


def sample(session: Session, keys: range, limit: int) -> dict[int, int]:
    """The lowest sample keys in a range, each with its document."""
    return dict(session.execute(_SAMPLE, start=keys.start, stop=keys.stop, limit=limit))
