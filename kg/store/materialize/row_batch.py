"""Writes the rows of many entities. It works on whole columns, which is several times faster in Python than on rows."""

from collections.abc import Collection, Iterator, Mapping
from functools import cache
from itertools import compress
from typing import Any

import msgspec
import sqlalchemy as sa

from kg.store import tables
from kg.store.dialects.base import Row
from kg.store.dialects.compiler import in_list
from kg.store.materialize.rows import END_OF_TABLE, FUSED_WORK, OWN_ID, EntityRows, RowMaker
from kg.store.metadata_cache import MetadataCache
from kg.store.session import Session

_VALUE_TABLES = (tables.links, tables.texts, tables.dates, tables.numbers)
_TABLES = (tables.entities, *_VALUE_TABLES)
_MARK_USED = sa.update(tables.symbols).values(used=True).where(in_list(tables.symbols.c.id))


def row_maker(metadata: MetadataCache) -> RowMaker:
    if RowMaker not in metadata.cache:
        metadata.cache[RowMaker] = RowMaker(metadata.model, metadata.concept_ids)
    maker: RowMaker = metadata.cache[RowMaker]
    return maker


class RowBatch:
    def __init__(self, by_entity: Mapping[int, EntityRows]) -> None:
        own_id = bytes(OWN_ID)
        with_ids = [rows.replace(own_id, b"%d" % id_) for id_, rows in by_entity.items()]
        pieces = END_OF_TABLE.join(with_ids).split(END_OF_TABLE)
        self._values: dict[sa.Table, list[Any]] = {
            table: msgspec.json.decode(b"[%b]" % b"".join(pieces[number :: len(_TABLES)])[:-1])
            for number, table in enumerate(_TABLES)
        }

    def __getitem__(self, column: sa.Column[Any]) -> list[Any]:
        return self._values[column.table][_slice(column)]

    def __setitem__(self, column: sa.Column[Any], values: list[Any]) -> None:
        self._values[column.table][_slice(column)] = values

    def entities_with(self, column: sa.Column[Any], wanted: Collection[Any]) -> set[int]:
        """The entities that have a row with one of the values in the column."""
        return set(compress(self[column.table.c[0]], map(set(wanted).__contains__, self[column])))

    def links(self, properties: Collection[int]) -> Iterator[Row]:
        """The subject, property and object of each link of the properties."""
        columns = [self[column] for column in tables.links.primary_key]
        return compress(zip(*columns, strict=True), map(set(properties).__contains__, columns[1]))

    def write(self, session: Session) -> None:
        for table, values in self._values.items():
            session.insert_values(table, values)
        used = set[int]().union(*(self[table.c.property] for table in _VALUE_TABLES))
        if first_used := used - session.metadata.used - {FUSED_WORK}:
            session.execute_for(_MARK_USED, first_used)
            session.invalidate_metadata()


@cache
def _slice(column: sa.Column[Any]) -> slice:
    names = column.table.c.keys()
    return slice(names.index(column.name), None, len(names))
