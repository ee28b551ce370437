"""The suggestions that are offered while a user types a name."""

from collections.abc import Collection, Sequence

from kg.model.model import Property
from kg.search.autocomplete import complete
from kg.store.index_keys import text_key
from kg.store.reads.views.entities import sole_editions, unordered_links
from kg.store.session import Session
from kg.views.entities.summary import EntitySummary, summarize
from kg.views.snapshot import CatalogueSnapshot


def suggest(
    snapshot: CatalogueSnapshot, text: str, limit: int, prop: Property | None, types: Collection[str]
) -> list[EntitySummary]:
    """The best completions among the entities of some types, or among the values that `prop` can have."""
    session = snapshot.session
    ids, used = complete(session, text, prop, types)
    return _deduplicate(session, summarize(session, ids[: limit * 4]), used if prop else ())[:limit]


def _deduplicate(session: Session, entities: Sequence[EntitySummary], keep: Collection[int]) -> list[EntitySummary]:
    """Where a Work and its Products have the same title, keep the Product if there is only one, and else the Work."""
    by_id = {entity.id: entity for entity in entities}
    sole = sole_editions(session, by_id)
    duplicates = {
        origin if sole.get(origin) == derived and origin not in keep else derived
        for derived, origin in unordered_links(session, by_id, "manifestation-of", "copy-of")
        if origin in by_id and text_key(by_id[origin].name) == text_key(by_id[derived].name)
    }
    return [entity for entity in entities if entity.id not in duplicates or entity.id in keep]
