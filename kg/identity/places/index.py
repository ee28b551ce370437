"""An inverted index that finds descriptions of places by name, label or parent, before the graph is materialized.

It is stored as match keys, so a description's entries are deleted with it. Each key ends in the id of its description,
so no key is shared and none merges anything.

There are two kinds of entry. A posting says that a place is found under a term. A dependency says that a term was
looked up to link a place reference, which must be linked again when the postings of that term change.
"""

from collections.abc import Collection, Iterable

from kg.identity.keys import PLACE_INDEX
from kg.identity.places.description import CHILDREN, LABEL, PlaceDescription
from kg.model.model import Model
from kg.store.descriptions import match_keys
from kg.store.descriptions.content import decode
from kg.store.identity import place_linking
from kg.store.index_keys import bounded
from kg.store.session import Session
from kg.store.source.lookups import enrichment_sources
from kg.store.source.reserved_names import RESERVED

POSTING, DEPENDENCY = PLACE_INDEX
_END = "\x1f"
_MAX_TERM_LOOKUPS = 2000


class PlaceIndex:
    """Looks up the current places of a catalogue, ignoring the descriptions in `gone`.

    `looked_up` collects the terms that were used.
    """

    def __init__(self, session: Session, gone: Collection[int]) -> None:
        self._session, self._gone = session, gone
        self.model: Model = session.metadata.model
        # A service gives only the few places that it needs, which says nothing of what a name usually means.
        self._no_authorities = {*RESERVED, *(source.name for source in enrichment_sources(session))}
        self.looked_up: set[str] = set()
        self._places: dict[int, PlaceDescription] = {}
        self._by_term: dict[str, list[PlaceDescription]] = {}

    def places(self, ids: Collection[int]) -> list[PlaceDescription]:
        """The places among the descriptions with these ids, ordered by label."""
        types = self.model.subtypes("Location")
        unread = set(ids) - self._places.keys()
        for id_, label, source, type_, raw in place_linking.read_descriptions(self._session, unread):
            if type_ in types and id_ not in self._gone:
                self._places[id_] = PlaceDescription.of(
                    self.model, id_, label, source, decode(raw), may_be_authority=source not in self._no_authorities
                )
        return sorted((self._places[id_] for id_ in ids if id_ in self._places), key=lambda place: place.label)

    def find_by_name(self, key: str) -> list[PlaceDescription]:
        """The authority places that have a name with this key."""
        return self._look_up(key)

    def children(self, parent: PlaceDescription) -> list[PlaceDescription]:
        """The authority places of the same source that lie directly in this one."""
        return self._look_up(CHILDREN + bounded(parent.label))

    def parents(self, place: PlaceDescription) -> list[PlaceDescription]:
        """The places that this one lies directly in. Parents that are missing or are not places are left out."""
        found = (
            [each for label in labels for each in self._look_up(LABEL + bounded(label))]
            for labels in place.parent_labels
        )
        return [each[0] for each in found if each]

    def ancestors(self, place: PlaceDescription) -> list[PlaceDescription]:
        found = [place]
        for each in found:
            found += [parent for parent in dict.fromkeys(self.parents(each)) if parent not in found]
        return found[1:]

    def _look_up(self, term: str) -> list[PlaceDescription]:
        self.looked_up.add(term)
        if term not in self._by_term:
            holders = match_keys.with_prefix(self._session, f"{POSTING}{term}{_END}")
            self._by_term[term] = self.places([id_ for id_, _ in holders])
        return self._by_term[term]


def index_keys(kind: str, id_: int, terms: Iterable[str]) -> list[match_keys.MatchKey]:
    """The match keys that store a description's postings or dependencies, according to the prefix `kind`."""
    end = f"{_END}{id_}"
    return [(id_, f"{kind}{term}{end}") for term in terms]


def term_of(key: str, kind: str) -> str:
    return key[len(kind) : key.rindex(_END)]


def dependent_references(session: Session, terms: Collection[str]) -> set[int]:
    """The ids of the place references that depend on any of the terms.

    Loading a gazetteer changes thousands of terms. One scan of all dependencies is then faster than a look-up for each.
    """
    if len(terms) > _MAX_TERM_LOOKUPS:
        return {id_ for id_, key in match_keys.with_prefix(session, DEPENDENCY) if term_of(key, DEPENDENCY) in terms}
    return {id_ for term in terms for id_, _ in match_keys.with_prefix(session, f"{DEPENDENCY}{term}{_END}")}
