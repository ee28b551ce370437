"""Points the links to a merged agent at the entity that it became part of.

That spares materializing every document of an author again, with all its texts, for the sake of one link.
"""

from collections.abc import Mapping
from functools import lru_cache

import sqlalchemy as sa

from kg.store import change_log
from kg.store.deferred_indexes import require_indexes
from kg.store.dialects.compiler import in_ids, in_list
from kg.store.materialize.closure import transitive_properties
from kg.store.session import Session
from kg.store.tables import descriptions, links

_ROLES = ("creator", "contributor", "publisher", "affiliation")
"""No other row of an entity depends on where these lead."""

_twin = links.alias("twin")
_is_duplicate = sa.exists().where(
    _twin.c.subject == links.c.subject, _twin.c.property == links.c.property, _twin.c.object == sa.bindparam("new")
)
# Of several descriptions, one may overrule or withdraw a link that another gives.
_has_several_descriptions = (
    sa.select(descriptions.c.id).where(descriptions.c.entity == links.c.subject).limit(1).offset(1).exists()
)
_MOVE = (
    sa.update(links)
    .where(links.c.property == sa.bindparam("role"), links.c.object == sa.bindparam("old"))
    .where(~_is_duplicate, sa.or_(links.c.inherited > 0, ~_has_several_descriptions))
    .values(object=sa.bindparam("new"))
)


def move_links(session: Session, merged: Mapping[int, int]) -> None:
    """Move the links for which that gives the same rows as materializing does, and leave the others where they are."""
    if not merged:
        return
    require_indexes(session, links)
    metadata = session.metadata
    roles = tuple(sorted(set(metadata.stored_as(*_ROLES)).difference(transitive_properties(metadata))))
    found = session.execute_for(_select_links(roles), merged)
    for role, old in sorted({(role, old) for _, role, old in found}):
        session.execute(_MOVE, role=role, old=old, new=merged[old])
    subjects = {subject for subject, _, _ in found}
    session.advance("derived", len(subjects))
    change_log.record(session, subjects)


@lru_cache
def _select_links(properties: tuple[int, ...]) -> sa.ClauseElement:
    return sa.select(*links.primary_key).where(in_ids(links.c.property, properties), in_list(links.c.object))
