"""The index that `link` keeps in the database: the hashes of all names and terms, and the links that priors count."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, compress
from typing import Self

import msgspec
import numpy as np
from numpy.typing import NDArray

from kg.linking import pairs
from kg.linking.candidates import index_entries
from kg.linking.candidates.entities import CandidateEntity, Candidates
from kg.linking.candidates.phrase_hashes import NAME, PREFIX, TERM, TITLE, hashes_of
from kg.linking.candidates.read_entities import read_bare_entities, read_names
from kg.linking.candidates.surface_forms import whole_phrase
from kg.linking.pairs import NumberSet, Pairs
from kg.linking.text.lemmatize import ENGLISH
from kg.parallel import Workers
from kg.store.reads import linking as reads
from kg.store.session import Session, batches

_BATCH_SIZE = 4000
_MAX_COUNT = 8
"""The priors tell no higher counts of links apart, so a further link does not change a much-used entity."""


@dataclass
class IndexChanges:
    hashes: set[int] = field(default_factory=set)
    """The hashes of the phrases that an entity has gained or lost."""
    new_phrases: set[tuple[str, bool]] = field(default_factory=set)
    """The new phrases whose hashes a document may lack although it has them, and whether each is a name or title."""
    affected: set[int] = field(default_factory=set)
    """The entities that the changed ones link to or linked to, and the concepts that share a changed country's name."""
    has_new_senses: bool = False


@dataclass
class CatalogueIndex:
    languages: set[str] = field(default_factory=set)
    """The languages in which the terms are stemmed, which are those of the texts so far."""
    synsets: set[int] = field(default_factory=set)
    countries: set[str] = field(default_factory=set)
    phrases: Pairs = field(default_factory=pairs.EMPTY.copy)
    """The hash of each name or term, with its entity."""
    subject_links: Pairs = field(default_factory=pairs.EMPTY.copy)
    other_links: Pairs = field(default_factory=pairs.EMPTY.copy)

    @classmethod
    def decode(cls, encoded: bytes) -> Self:
        languages, countries, synsets, *arrays = msgspec.msgpack.decode(encoded)
        return cls(set(languages), set(pairs.decode(synsets).tolist()), set(countries), *map(pairs.decode, arrays))

    def encode(self) -> bytes:
        arrays = pairs.of(0, sorted(self.synsets)), self.phrases, self.subject_links, self.other_links
        return msgspec.msgpack.encode([self.languages, self.countries, *map(pairs.encode, arrays)])

    @cached_property
    def hashes(self) -> NumberSet:
        return NumberSet(pairs.firsts(self.phrases))

    def entities_with(self, hashes: Collection[int]) -> set[int]:
        return set(pairs.seconds(pairs.having_first(self.phrases, hashes)).tolist())

    def count_links(self, entities: Mapping[int, CandidateEntity]) -> None:
        """Give the entities their subject frequency and popularity."""
        ids = pairs.numbers(entities)
        counts = (np.minimum(each.take(ids, mode="clip"), _MAX_COUNT).tolist() for each in self._counts)
        for entity, subjects, others in zip(entities.values(), *counts, strict=True):
            entity.subject_frequency, entity.popularity = subjects.bit_length(), others.bit_length()

    @cached_property
    def _counts(self) -> list[NDArray[np.intp]]:
        # The last count is 0, and stands for all the higher ids.
        return [np.append(np.bincount(pairs.seconds(each)), 0) for each in (self.subject_links, self.other_links)]

    @classmethod
    def build(cls, session: Session, workers: Workers) -> Self:
        # A text is taken to be English if its language is not known, so nearly every catalogue needs those stems.
        index = cls(languages={ENGLISH}, countries=reads.country_names(session))
        ids = reads.entity_ids(session)
        index._add_links(session, ids)
        named = index._read_named(session, ids)
        index._set_phrases(list(workers.map(index_entries.pairs_of, named, index.languages, in_order=False)))
        return index

    def update(self, session: Session, changed: Collection[int]) -> IndexChanges:
        """Index these entities again. They may be new, or gone."""
        changes, is_changed = IndexChanges(), NumberSet(pairs.numbers(changed)).contains
        changes.affected = self._linked_from(changed)
        self.subject_links = self.subject_links[~is_changed(pairs.firsts(self.subject_links))]
        self.other_links = self.other_links[~is_changed(pairs.firsts(self.other_links))]
        self._add_links(session, sorted(changed))
        changes.affected |= self._linked_from(changed)
        # Whether a person is found by the surname alone, or a Work by one word, depends on the links.
        ids = sorted(reads.filter_by_type(session, changes.affected, "Person", "Work", "Product").union(changed))
        was_synset = not self.synsets.isdisjoint(changed)
        self.synsets.difference_update(changed)
        changes.hashes, changes.new_phrases = self._replace_phrases(session, ids)
        changes.has_new_senses = was_synset or not self.synsets.isdisjoint(changed)
        old_countries, self.countries = self.countries, reads.country_names(session)
        names = [whole_phrase(name) for name in old_countries ^ self.countries]
        changes.affected |= self.entities_with(set(hashes_of(names, TERM).tolist()))
        return changes

    def add_languages(self, session: Session, codes: set[str]) -> bool:
        """Stem all the terms in those of the languages that are new. Return whether there were any."""
        if not (new := codes - self.languages):
            return False
        self.languages |= new
        parts = [self.phrases]
        for batch in batches(sorted(set(reads.entity_ids(session, "Concept")) - self.synsets), _BATCH_SIZE):
            parts += (each.pairs for each in index_entries.stemmed_entries(new, read_names(session, batch, new)))
        self._set_phrases(parts)
        return True

    def _linked_from(self, ids: Collection[int]) -> set[int]:
        links = (pairs.having_first(each, ids) for each in (self.subject_links, self.other_links))
        return {id_ for each in links for id_ in pairs.seconds(each).tolist()}

    def _add_links(self, session: Session, ids: Sequence[int]) -> None:
        subjects = session.metadata.stored_as("assigned-subject")
        subject_links, other_links = [self.subject_links], [self.other_links]
        for batch in batches(ids, _BATCH_SIZE):
            links = np.fromiter(chain.from_iterable(reads.relations(session, batch)), np.uint64).reshape(-1, 3)
            is_subject, ends = np.isin(links[:, 1], subjects), pairs.of(links[:, 0], links[:, 2])
            subject_links.append(ends[is_subject])
            other_links.append(ends[~is_subject])
        self.subject_links, self.other_links = pairs.union(subject_links), pairs.union(other_links)
        vars(self).pop("_counts", None)

    def _replace_phrases(self, session: Session, ids: Sequence[int]) -> tuple[set[int], set[tuple[str, bool]]]:
        """Return the values of `IndexChanges.hashes` and `new_phrases`."""
        is_replaced = NumberSet(pairs.numbers(ids)).contains(pairs.seconds(self.phrases))
        old, parts, new_phrases = self.phrases[is_replaced], [], set[tuple[str, bool]]()
        for named in self._read_named(session, ids):
            for kind, phrases, entries in index_entries.entries_of(self.languages, named):
                parts.append(entries)
                # Documents have been searched for a name that another entity has, but for a term only in its language.
                is_name = kind in (NAME, TITLE)
                is_old = self.hashes.contains(pairs.firsts(entries)) if is_name else pairs.contains(old, entries)
                # Documents keep the hashes of all their single words, except as titles.
                new = (each for each in compress(phrases, ~is_old) if kind == TITLE or (" " in each and kind != PREFIX))
                new_phrases.update((each, is_name) for each in new)
        differing = np.setxor1d(old, pairs.union(parts), assume_unique=True)
        self._set_phrases([self.phrases[~is_replaced], *parts])
        return set(pairs.firsts(differing).tolist()), new_phrases

    def _set_phrases(self, parts: Sequence[Pairs]) -> None:
        self.phrases = pairs.union(parts)
        vars(self).pop("hashes", None)

    def _read_named(self, session: Session, ids: Sequence[int]) -> Iterator[Candidates]:
        """Yield batches of the entities with their names, and with as much else as their phrases depend on."""
        for batch in batches(ids, _BATCH_SIZE):
            entities = read_bare_entities(session, batch)
            self.synsets.update(id_ for id_, _, _ in reads.senses(session, entities))
            self.count_links({id_: each for id_, each in entities.items() if each.kind in ("person", "work")})
            persons = [id_ for id_, each in entities.items() if each.kind == "person"]
            for id_ in reads.entities_with_end_date(session, persons):
                entities[id_].has_end_date = True
            named = [id_ for id_, each in entities.items() if each.kind != "concept" or id_ not in self.synsets]
            yield Candidates(entities, read_names(session, named))
