"""Links place references, which are the places that records give only by name, to authority places.

An authority place is one with a record of its own. It always has a match key that contains its label. A reference that
is given the same key becomes one entity with it. The keys depend on the descriptions alone.
"""

from collections.abc import Collection, Mapping
from hashlib import blake2b

from kg.identity.keys import PLACE
from kg.identity.places.description import PlaceDescription
from kg.identity.places.disambiguate import PlaceResolver
from kg.identity.places.index import DEPENDENCY, POSTING, PlaceIndex, dependent_references, index_keys, term_of
from kg.model.values.text import fold
from kg.store.descriptions import match_keys
from kg.store.descriptions.content import LabelledDescription
from kg.store.descriptions.read import description_types
from kg.store.descriptions.write import Change
from kg.store.identity import place_linking
from kg.store.index_keys import bounded
from kg.store.session import Session, batches

LINKED = f"{PLACE}means:"
"""Followed by the label of an authority place. That place and the references to it share the key."""
AMBIGUOUS = f"{PLACE}doubt:"
"""Shared by the references of one source that are ambiguous in the same way. They are linked to no authority place."""
LINK_PREFIXES = (LINKED, AMBIGUOUS)
_BATCH_SIZE = 5000


def link(session: Session, change: Change) -> None:
    """Link the references that `change` adds, and relink those whose candidates it affects.

    Call this before the change is reclustered.
    """
    types = session.metadata.model.subtypes("Location")
    changed = place_linking.ids_of_types(session, types, within=change.added)
    others = description_types(session, change.altered | change.orphaned)
    changed |= {id_ for id_, type_ in others.items() if type_ in types or id_ in change.retyped}
    if changed:
        _link(session, change, changed)


def link_all(session: Session, change: Change) -> None:
    """Link every place reference again, ignoring the existing links."""
    ids = place_linking.ids_of_types(session, session.metadata.model.subtypes("Location"))
    _link(session, change, ids | change.retyped)


def _link(session: Session, change: Change, changed: set[int]) -> None:
    prepared = {id_: each for id_, each in change.prepared.items() if each.place_terms}
    terms, references = _index_prepared(session, prepared), set[int]()
    for batch in batches(sorted(changed - prepared.keys()), _BATCH_SIZE):
        places = PlaceIndex(session, change.orphaned).places(batch)
        references |= {place.id for place in places if not place.has_record}
        terms |= _update_index(session, change, batch, places)
    for batch in batches(sorted((references | dependent_references(session, terms)) - change.orphaned), _BATCH_SIZE):
        _link_references(session, change, batch)


def _index_prepared(session: Session, places: Mapping[int, LabelledDescription]) -> set[str]:
    """Index the new authority places that came with their terms, and return those terms."""
    keys = []
    for id_, place in places.items():
        keys.append((id_, _link_key(place.label)))
        keys += index_keys(POSTING, id_, place.place_terms)
    match_keys.add(session, keys)
    return set[str]().union(*(place.place_terms for place in places.values()))


def _update_index(
    session: Session, change: Change, ids: Collection[int], places: Collection[PlaceDescription]
) -> set[str]:
    """Update the index entries of the descriptions, and return the terms that they are or were indexed under."""
    held = match_keys.for_descriptions(session, [id_ for id_ in ids if id_ not in change.orphaned], PLACE)
    removed = match_keys.for_descriptions(session, change.orphaned.intersection(ids), POSTING)
    terms = {place.id: place.index_terms() for place in places}
    postings = {key for id_ in terms for key in index_keys(POSTING, id_, terms[id_])}
    own = {(place.id, _link_key(place.label)) for place in places if place.is_authority}
    references = {place.id for place in places if not place.has_record}
    replaced = {key for key in held if key[0] not in references or key[1].startswith(POSTING)}
    # There is no change to note. These descriptions will be reclustered anyway, and the references that are linked
    # to them will be linked again.
    match_keys.replace(session, Change(), replaced, own | postings)
    return {term_of(key, POSTING) for _, key in held | removed if key.startswith(POSTING)}.union(*terms.values())


def _link_references(session: Session, change: Change, ids: Collection[int]) -> None:
    index = PlaceIndex(session, change.orphaned)
    resolver = PlaceResolver(index)
    links, dependencies = set[match_keys.MatchKey](), set[match_keys.MatchKey]()
    for reference in index.places(ids):
        index.looked_up = set()
        candidates = resolver.candidates(reference)
        dependencies.update(index_keys(DEPENDENCY, reference.id, index.looked_up))
        if candidates is not None:
            links.add(
                (reference.id, _link_key(candidates[0].label) if len(candidates) == 1 else _ambiguity_key(reference))
            )
    held = match_keys.for_descriptions(session, ids, PLACE)
    match_keys.replace(session, Change(), {key for key in held if key[1].startswith(DEPENDENCY)}, dependencies)
    match_keys.replace(session, change, {key for key in held if key[1].startswith(LINK_PREFIXES)}, links)


def _link_key(label: str) -> str:
    return bounded(LINKED + label)


def _ambiguity_key(reference: PlaceDescription) -> str:
    signature = repr((reference.source, fold(reference.names[0]), reference.content.parents, reference.content.class_))
    return AMBIGUOUS + blake2b(signature.encode(), digest_size=12).hexdigest()
