"""The tables between records and the graph: each record's descriptions, and the entity that each belongs to."""

import sqlalchemy as sa

from kg.store.tables.columns import TEXT, clustered, column, metadata

# A publisher that 50,000 records describe alike has one row here, so changing one record is cheap.
descriptions = sa.Table(
    "descriptions",
    metadata,
    column("id", key=True),
    column("label", TEXT),
    column("source"),
    column("entity"),
    column("type", TEXT),
    column("content", sa.LargeBinary),
    sa.Index("descriptions_by_label", "label", unique=True),
    sa.Index("descriptions_by_entity", "entity"),
)
IS_TOP_LEVEL = descriptions.c.label >= "0"
"""The condition that a description is its record's own. Only such a label begins with a letter or a digit."""

# Which descriptions occur in which records. `part` is the place within the record.
occurrences = clustered(
    "mentions",
    column("record", key=True),
    column("description", key=True),
    column("part", TEXT),
    sa.Index("mentions_by_description", "description", "record"),
)

# Only descriptions that share a key can be one entity.
keys = clustered(
    "keys",
    column("description", key=True),
    column("key", TEXT, key=True),
    sa.Index("keys_by_key", "key", "description"),
)

# The id of an entity that was merged away, and the entity that it is now part of.
redirects = sa.Table(
    "redirects",
    metadata,
    column("id", key=True),
    column("entity"),
    sa.Index("redirects_by_entity", "entity"),
)
