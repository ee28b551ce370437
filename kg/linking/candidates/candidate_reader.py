"""Reads the entities that a batch of texts could mention, and keeps them for the batches that follow."""

import zlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain

import msgspec

from kg.linking import pairs
from kg.linking.candidates.catalogue_index import CatalogueIndex
from kg.linking.candidates.entities import CandidateEntity, Candidates, EntityKind, Name
from kg.linking.candidates.phrase_dictionary import MAX_PHRASE_WORDS
from kg.linking.candidates.phrase_hashes import find_phrases
from kg.linking.candidates.read_entities import read_entities, read_names
from kg.linking.candidates.surface_forms import is_term, whole_phrase
from kg.linking.pairs import Pairs
from kg.linking.text.lemmatize import primary
from kg.linking.text.tokenize import Tokens
from kg.store.reads import linking as reads
from kg.store.session import Session

_MAX_ENTITIES = 200_000
"""The reader forgets its entities when it has this many."""


class CandidateReader:
    def __init__(self, index: CatalogueIndex) -> None:
        self.index = index
        self.digests: list[Pairs] = []
        """The entities that were asked for, each with a digest of all that was read of it."""
        self.is_index_changed = False
        self._entities: dict[int, CandidateEntity] = {}
        self._names: dict[int, list[Name]] = defaultdict(list)

    def entities(self, session: Session, ids: Iterable[int]) -> dict[int, CandidateEntity]:
        """Those of the entities that a text could mention, and the places that contain them."""
        if len(self._entities) > _MAX_ENTITIES:
            self._entities, self._names = {}, defaultdict(list)
        wanted, known = set(ids), self._entities
        if missing := wanted.difference(known):
            self._read(session, sorted(missing))
        found = {id_: known[id_] for id_ in wanted if id_ in known}
        return found | {id_: known[id_] for entity in found.values() for id_ in entity.parents}

    def candidates(self, session: Session, documents: Sequence[Sequence[Tokens]]) -> tuple[Candidates, list[bytes]]:
        """Return the documents' candidates, and for each document the hashes that its mentions depend on."""
        if not documents:
            return Candidates({}, []), []
        codes = {words.language.code for passages in documents for words in passages}
        self.is_index_changed |= self.index.add_languages(session, codes)
        hashes, dependencies = find_phrases(documents, self.index.hashes)
        ids = self.index.entities_with(hashes)
        entities = self.entities(session, ids)
        return Candidates(entities, self._possible_names(ids, entities, documents)), dependencies

    def synsets(self, session: Session) -> tuple[dict[int, CandidateEntity], list[tuple[int, str, str]]]:
        """All the synsets, and their word senses, each as an entity id, a language and a value of `sense`."""
        entities = self.entities(session, self.index.synsets)
        return entities, sorted(reads.senses(session, entities))

    def _possible_names(
        self, ids: set[int], entities: Mapping[int, CandidateEntity], documents: Sequence[Sequence[Tokens]]
    ) -> list[Name]:
        """Leave out the names that plainly do not occur: a city has dozens, and a concept one in each language."""
        passages = list(chain.from_iterable(documents))
        words = set[str]().union(*[each.keys for each in passages])
        short_passages = {" ".join(each.keys) for each in passages if each.length <= MAX_PHRASE_WORDS}
        codes = {"", *(each.language.code for each in passages)}

        def is_possible(name: Name, kind: EntityKind) -> bool:
            if kind == "concept":
                return primary(name.lang) in codes or whole_phrase(name.value, name.key) in short_passages
            is_one_word = name.value.isalpha() and name.key.isalpha()
            return kind != "place" or bool(name.is_preferred) or name.key in words or not is_one_word

        known = sorted(ids & entities.keys())
        return [name for id_ in known for name in self._names[id_] if is_possible(name, entities[id_].kind)]

    def _read(self, session: Session, ids: Collection[int]) -> None:
        new = read_entities(session, ids, self._entities, self.index.synsets)
        self.index.count_links(new)
        # A thesaurus's Turkey adds nothing to the gazetteer's, and would match every "turkey".
        named = [
            id_
            for id_, entity in new.items()
            if entity.kind != "concept" or (is_term(entity) and entity.name not in self.index.countries)
        ]
        for name in read_names(session, named):
            self._names[name.entity].append(name)
        self._entities |= new
        asked, encode = [*ids, *new], msgspec.msgpack.Encoder().encode
        digests = [zlib.crc32(encode((new.get(id_), self._names.get(id_)))) for id_ in asked]
        self.digests.append(pairs.of(asked, digests))
