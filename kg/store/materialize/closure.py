"""Maintains the transitive closure of each transitive property, so that a query follows any number of links at once."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain

import sqlalchemy as sa

from kg.store.dialects.compiler import in_ids, in_list
from kg.store.materialize import chain_limit
from kg.store.metadata_cache import MetadataCache
from kg.store.session import Session, batches
from kg.store.tables import closure, links

Link = tuple[int, int, int]
"""The ids of a subject, a property and an object."""

_BATCH_SIZE = 5000
_of_property = closure.c.property == sa.bindparam("property")
_DESCENDANTS = sa.select(closure.c.subject).where(_of_property, in_list(closure.c.object))
_DELETE = sa.delete(closure).where(in_list(closure.c.subject), _of_property)


def transitive_properties(metadata: MetadataCache) -> set[int]:
    """The properties whose links are part of some closure."""
    return set[int]().union(*_stored_ids(metadata).values())


def read_links(session: Session, entities: Collection[int], properties: Collection[int]) -> set[Link]:
    return set(session.execute_for(_select_links(tuple(sorted(properties))), entities)) if properties else set()


def update(session: Session, old: set[Link], new: Collection[Link]) -> None:
    """Update the closures, given all the transitive links of some entities before and after a change.

    Only the subjects of the links that differ, and their descendants, can change.
    """
    changed = old.symmetric_difference(new) if old else new
    for property_, stored_ids in _stored_ids(session.metadata).items():
        subjects = {subject for subject, link_property, _ in changed if link_property in stored_ids}
        if not subjects:
            continue
        descendants = session.distinct_for(_DESCENDANTS, subjects, property=property_) - subjects
        parents = _parents(chain(new, read_links(session, descendants, stored_ids)), stored_ids)
        subjects |= descendants
        is_checked = False
        for batch in batches(sorted(subjects), _BATCH_SIZE):
            values: list[int] = []
            for subject, ancestors in _ancestors(session, {id_: parents.get(id_, []) for id_ in batch}, stored_ids):
                # No chain is longer than the number of ancestors, so the costly check is seldom needed.
                if len(ancestors) > chain_limit.MAX_CHAIN_LINKS and not is_checked:
                    chain_limit.check_chains(session, property_, stored_ids, subjects)
                    is_checked = True
                for ancestor in ancestors:
                    values += (subject, property_, ancestor)
            session.execute_for(_DELETE, batch, property=property_)
            session.insert_values(closure, values)


def fill(session: Session, entities: Collection[int]) -> None:
    """Write the closures of entities that have none yet."""
    for property_, stored_ids in _stored_ids(session.metadata).items():
        found = _ancestors(session, _parents(sorted(read_links(session, entities, stored_ids)), stored_ids), stored_ids)
        session.insert(closure, [(subject, property_, each) for subject, ancestors in found for each in ancestors])


def _parents(all_links: Iterable[Link], properties: tuple[int, ...]) -> dict[int, list[int]]:
    parents = defaultdict(list)
    for subject, property_, object_ in all_links:
        if property_ in properties:
            parents[subject].append(object_)
    return parents


def _ancestors(
    session: Session, subjects: Mapping[int, list[int]], properties: tuple[int, ...]
) -> Iterator[tuple[int, set[int]]]:
    """Yield all that each subject reaches, given its parents. The links above those are read from the database."""
    parents = defaultdict(list, subjects)
    above = set(chain.from_iterable(subjects.values())) - subjects.keys()
    for subject, object_ in chain_limit.reachable_links(session, above, properties):
        if subject not in subjects:
            parents[subject].append(object_)
    # Many subjects have the same parent, so each parent is kept with all that it reaches.
    reached: dict[int, set[int]] = {}
    for subject, own in subjects.items():
        for parent in own:
            if parent not in reached:
                found, pending = set[int](), [parent]
                while pending:
                    if (each := pending.pop()) in reached:
                        found |= reached[each]
                    elif each not in found:
                        found.add(each)
                        pending += parents[each]
                reached[parent] = found
        yield subject, reached[own[0]] if len(own) == 1 else set[int]().union(*map(reached.__getitem__, own))


def _stored_ids(metadata: MetadataCache) -> dict[int, tuple[int, ...]]:
    """Each transitive property that is in use, with the ids under which its links are stored."""
    transitive = (prop.name for prop in metadata.model.properties.values() if prop.transitive)
    return {metadata.property_ids[name]: metadata.stored_as(name) for name in transitive if metadata.stored_as(name)}


@lru_cache
def _select_links(properties: tuple[int, ...]) -> sa.ClauseElement:
    return sa.select(links.c.subject, links.c.property, links.c.object).where(
        in_list(links.c.subject), in_ids(links.c.property, properties)
    )
