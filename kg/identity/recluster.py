"""Incremental clustering: decides again which entity each description belongs to after a change, keeping ids stable."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence

from kg.identity.cluster_by_keys import KeyedDescription, cluster_descriptions
from kg.identity.keys import NAME, PLACE_INDEX
from kg.store.descriptions import write
from kg.store.descriptions.content import decode
from kg.store.descriptions.write import Change
from kg.store.identity import clustering
from kg.store.materialize.subjects import forget_inferences
from kg.store.materialize.update import Touched
from kg.store.session import Session

_ORIGINAL_MEMBER_VOTES = 10**9
"""The vote of the description that an entity id was first given to. It outweighs any number of other members."""


def recluster(session: Session, change: Change, sharing: Collection[int] = ()) -> Touched:
    """Recluster the descriptions that `change` affects, delete the orphaned ones, and return what to materialize.

    Most new descriptions share no key, and so need no clustering. `sharing` has the ids of the others.
    """
    changed = {*change.added, *change.altered}
    successors = (new for old, new in change.successors if old in change.orphaned)
    affected = {*sharing, *successors, *change.altered, *change.orphaned}
    members = _connected_descriptions(session, affected, change.lost_keys)
    orphans = [member for member in members if member.id in change.orphaned]
    remaining = [member for member in members if member.id not in change.orphaned]
    clusters = cluster_descriptions(session.metadata.model, remaining)
    owners = _assign_entity_ids(clusters, orphans, change)

    touched = Touched(set(change.added), _entities_with_ambiguous_keys(members), set(change.lost_keys), changed)
    touched.prepared = dict(change.prepared)
    touched.keys.update(*(orphan.keys for orphan in orphans))
    owned: dict[int, list[int]] = defaultdict(list)
    for entity, index in owners.items():
        owned[index].append(entity)
    redirects, revived = dict[int, int](), set[int]()
    for index, cluster in enumerate(clusters):
        # The oldest id stays in use. A cluster that was split off returns to the id of its oldest description.
        entity = min(owned[index] or (member.id for member in cluster))
        redirects |= {other: entity for other in owned[index] if other != entity and other not in change.added}
        if not owned[index]:
            revived.add(entity)
        for member in cluster:
            _set_entity(session, member, entity, change, touched)
            if len(cluster) > 1 or member.id != entity:
                touched.prepared.pop(member.id, None)
    for orphan in orphans:
        touched.entities.add(orphan.entity)
        touched.prepared.pop(orphan.id, None)
        if orphan.content.key:
            touched.moved.add(orphan.entity)
    touched.merged = _merged_as_a_whole(clusters, redirects, members, change) if redirects else {}
    touched.entities |= forget_inferences(session, change.orphaned)
    touched.entities |= clustering.merged_entities(session, change.recounted)
    write.remove(session, change.orphaned)
    gone = {orphan.entity for orphan in orphans} - owners.keys()
    clustering.update_redirects(session, redirects, revived, gone)
    if touched.moved or touched.keys or len(touched.entities) > len(change.added):
        session.ref_targets.clear()
    return touched


def _set_entity(session: Session, member: KeyedDescription, entity: int, change: Change, touched: Touched) -> None:
    if member.entity != entity:
        clustering.set_entity(session, member.id, entity)
        touched.entities |= {member.entity, entity}
        if member.id not in change.added:
            touched.moved.add(member.entity)
    elif member.id in change.altered:
        touched.entities.add(entity)
    if member.id in change.retyped:
        touched.moved.add(member.entity)


def _merged_as_a_whole(
    clusters: Sequence[Sequence[KeyedDescription]],
    redirects: Mapping[int, int],
    members: Sequence[KeyedDescription],
    change: Change,
) -> dict[int, int]:
    """The redirects of the entities whose descriptions are all in one cluster, and keep their types and own keys."""
    counts = Counter(entity for cluster in clusters for entity in {member.entity for member in cluster})
    changed = {member.entity for member in members if member.id in change.orphaned or member.id in change.retyped}
    changed |= _entities_with_ambiguous_keys(members)
    return {old: new for old, new in redirects.items() if counts[old] == 1 and old not in changed}


def _entities_with_ambiguous_keys(members: Sequence[KeyedDescription]) -> set[int]:
    """The entities with a key that descriptions of several types share. References to it may need a new target."""
    types: dict[str, set[str]] = defaultdict(set)
    for member in members:
        types[member.content.key].add(member.type)
    return {member.entity for member in members if member.content.key and len(types[member.content.key]) > 1}


def _connected_descriptions(session: Session, ids: set[int], keys: Collection[str]) -> list[KeyedDescription]:
    """All the descriptions that are connected to these ids and keys, by a shared key or by their current entity."""
    members: dict[int, KeyedDescription] = {}
    seen_keys, seen_entities = set(keys), set[int]()
    ids = ids | clustering.ids_with_keys(session, keys)
    while ids := ids - members.keys():
        keys_of = write.keys_of(session, ids, without=PLACE_INDEX)
        rows = clustering.read_descriptions(session, ids)
        for id_, label, source, entity, type_, raw in rows:
            members[id_] = KeyedDescription(id_, label, source, entity, type_, decode(raw), keys_of.get(id_, ()))
        new_keys = set().union(*keys_of.values()) - seen_keys
        new_entities = {row[3] for row in rows} - seen_entities
        seen_keys |= new_keys
        seen_entities |= new_entities
        ids = clustering.ids_with_keys(session, new_keys) | clustering.ids_in_entities(session, new_entities)
    return list(members.values())


def _assign_entity_ids(
    clusters: Sequence[Sequence[KeyedDescription]], orphans: Sequence[KeyedDescription], change: Change
) -> dict[int, int]:
    """For each entity id in use, the index of the cluster that keeps it.

    That is the cluster of the description that the id was first given to, or else the cluster with most of the entity's
    descriptions. If they are all gone, it is the cluster that replaced them in most records, so an author keeps their
    id when a record changes its description of them. Failing that, it is an entirely new cluster that has one of their
    keys.
    """
    votes: dict[int, Counter[int]] = defaultdict(Counter)
    cluster_of: dict[int, int] = {}
    new_with_key: dict[str, int] = {}
    for index, cluster in enumerate(clusters):
        for member in cluster:
            cluster_of[member.id] = index
            votes[member.entity][index] += _ORIGINAL_MEMBER_VOTES if member.id == member.entity else 1
        if all(member.id in change.added for member in cluster):
            new_with_key |= {key: index for member in cluster for key in member.keys}
    vacant = {orphan.id: orphan for orphan in orphans if orphan.entity not in votes}
    for old, new in change.successors:
        if old in vacant and new in cluster_of:
            votes[vacant[old].entity][cluster_of[new]] += 1
    for orphan in vacant.values():
        shared = [key for key in orphan.keys if key in new_with_key and not (key[0] == NAME and orphan.content.key)]
        if shared and orphan.entity not in votes:
            votes[orphan.entity][new_with_key[min(shared)]] += 1
    return {entity: counts.most_common(1)[0][0] for entity, counts in votes.items()}
