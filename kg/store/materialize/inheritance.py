"""Copies inherited values: from a Work to the Products that manifest it, and from a Product to its copies."""

from collections.abc import Collection
from functools import lru_cache

import sqlalchemy as sa

from kg.store.dialects.compiler import cross_join, in_ids, in_list, unindexed
from kg.store.session import Session, batches
from kg.store.tables import links, texts

INHERITANCE_LEVELS = {"manifestation-of": 1, "copy-of": 2}
"""The properties over which values are inherited, in order, each with the value that its copies have in `inherited`."""


def copy_inherited_values(session: Session, entities: Collection[int], batch_size: int) -> None:
    """Every entity that these inherit from must have its own rows already."""
    metadata = session.metadata
    for property_, level in INHERITANCE_LEVELS.items():
        if via := metadata.stored_as(property_):
            for batch in batches(entities, batch_size):
                for table in (links, texts):
                    session.execute_for(_insert_copies(table, via, metadata.inherited_properties, level), batch)


@lru_cache
def _insert_copies(
    table: sa.Table, via_properties: tuple[int, ...], inherited_properties: tuple[int, ...], level: int
) -> sa.ClauseElement:
    via, original = links.alias("via"), table.alias("original")
    owner = original.c[0]
    position = ((via.c.position % 2000) * 1_000_000 + original.c.position % 1_000_000).label("new_position")
    replaced = {owner.name: via.c.subject, "position": position, "inherited": sa.literal(level), "type": via.c.type}
    copies = (
        sa.select(*(replaced.get(column.name, column) for column in original.c))
        .select_from(cross_join(via, original))
        .where(in_list(via.c.subject), in_ids(via.c.property, via_properties), owner == via.c.object)
        # Most of an entity's rows are wanted, so one scan of them is faster than a look-up for each property.
        .where(in_ids(unindexed(original.c.property), inherited_properties), original.c.inherited < level)
        # Where two Works give the same value the first is kept. This order makes that independent of their ids.
        .order_by(via.c.subject, position, *([original.c.value] if table is texts else []))
        .suffix_with("ON CONFLICT DO NOTHING")
    )
    # OR FAIL saves SQLite from copying each page that the statement changes.
    return sa.insert(table).prefix_with("OR FAIL", dialect="sqlite").from_select(table.c.keys(), copies)
