"""Reads the catalogue as documents. A document is a Work with the Products that manifest only that Work, or else a
Product by itself.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from hashlib import blake2b

import msgspec

from kg.linking.candidates.read_entities import choose_anchors
from kg.linking.text.lemmatize import key_of, primary
from kg.linking.text.tokenize import Passage, PassageRole
from kg.linking.text.wordlists import IMAGINATIVE_CLASSES, NONFICTION_CLASSES
from kg.model.values.languages import language_code
from kg.query.sql.projection import read_headers
from kg.store.descriptions.inferred_subjects import reviewed_subjects
from kg.store.reads import linking as reads
from kg.store.session import Session, batches

_MIN_ABSTRACT_LENGTH = 200
"""In characters. Dublin Core has abstracts among its descriptions; a shorter one is a note, such as "PhD thesis"."""
_ROLES: dict[str, PassageRole] = {"name": "title", "keyword": "keyword", "description": "abstract"}


@dataclass(slots=True)
class Document:
    entity: int
    """The Work or Product that receives the inferred subjects."""
    label: str
    anchor: int
    passages: list[Passage] = field(default_factory=list)
    lang: str = ""
    assigned: set[int] = field(default_factory=set)
    """The subjects that it has from its records, their keywords and people's corrections."""
    keyword_concepts: set[int] = field(default_factory=set)
    """The concepts that have a term equal to one of its keywords."""
    accepted: set[int] = field(default_factory=set)
    rejected: set[int] = field(default_factory=set)
    related: set[int] = field(default_factory=set)
    """Its own entities and everything that they link to except subjects, such as the author, publisher and original."""
    related_works: set[int] = field(default_factory=set)
    """The Works and Products among those."""
    is_imaginative: bool = False
    """It is, contains, translates or is part of fiction, poetry, drama or a film, so its title states no topic."""
    has_abstract: bool = False
    digest: int = 0
    """A hash of its passages and its language, which tells whether its cached mentions are of this text."""

    @property
    def is_reviewed(self) -> bool:
        return bool(self.accepted or self.rejected)


def digest_of(*parts: object) -> int:
    """A hash of 63 bits, which fits a column of integers."""
    return int.from_bytes(blake2b(msgspec.msgpack.encode(parts), digest_size=16).digest()[:8]) >> 1


def documents_of(session: Session, ids: Collection[int]) -> set[int]:
    """The documents to which these entities supply texts."""
    return {id_ for batch in batches(ids, 20_000) for id_ in _document_of_members(session, batch).values()}


def _document_of_members(session: Session, ids: Collection[int]) -> dict[int, int]:
    members = reads.works_and_products(session, ids)
    return {id_: id_ for id_ in members} | reads.sole_works(session, members)


def read_documents(session: Session, ids: Collection[int]) -> Iterator[Document]:
    """Read those of the entities that are documents and have some usable text."""
    members: dict[int, list[int]] = defaultdict(list)
    wanted = set(ids)
    for member, id_ in sorted(_document_of_members(session, wanted | reads.manifestations(session, ids)).items()):
        if id_ in wanted:
            members[id_].append(member)
    document_id_of = {member: document_id for document_id, each in members.items() for member in each}
    anchor_of = choose_anchors(reads.description_labels(session, document_id_of))
    found = {id_: Document(id_, *anchor_of[id_], related={*members[id_]}) for id_ in members if id_ in anchor_of}
    document_id_of = {
        member: document_id
        for member, document_id in document_id_of.items()
        if document_id in found and member in anchor_of
    }
    _add_links(session, {member: found[document_id] for member, document_id in document_id_of.items()})
    for entity, concepts in reads.keyword_concepts(session, document_id_of):
        found[document_id_of[entity]].keyword_concepts.update(concepts)
    for entity, accepted, target in reviewed_subjects(session, document_id_of):
        document = found[document_id_of[entity]]
        (document.accepted if accepted else document.rejected).add(target)
    passages = _read_passages(session, document_id_of)
    serials = reads.filter_by_type(session, found, "Collection")
    works = reads.filter_by_type(
        session, set[int]().union(*(each.related for each in found.values())), "Work", "Product"
    )
    for id_, document in found.items():
        document.related_works = document.related & works
        own_first = sorted((m for m in members[id_] if m in document_id_of), key=lambda m: (m != id_, anchor_of[m][0]))
        document.passages = _deduplicate([passage for member in own_first for passage in passages[member]])
        document.has_abstract = any(passage.role == "abstract" for passage in document.passages)
        document.digest = digest_of([(each.role, each.text, each.entity) for each in document.passages], document.lang)
        # A serial's title alone is no evidence: the Canadian Journal of Botany is not about Canada.
        if any(id_ not in serials or passage.role != "title" for passage in document.passages):
            yield document


def _add_links(session: Session, document_of: dict[int, Document]) -> None:
    metadata = session.metadata
    assigned, inferred = metadata.stored_as("assigned-subject"), metadata.stored_as("inferred-subject")
    language = metadata.stored_as("language")
    languages: dict[int, set[int]] = defaultdict(set)
    to_works = metadata.stored_as("manifestation-of", "translation", "part-of")
    works = [(entity, entity) for entity in document_of]
    for entity, property_, object_ in reads.links_from(session, document_of):
        document = document_of[entity]
        if property_ in to_works:
            works.append((entity, object_))
        if property_ in assigned:
            document.assigned.add(object_)
        elif property_ in language:
            languages[entity].add(object_)
        elif property_ not in inferred:
            document.related.add(object_)
    for entity, ids in languages.items():
        codes = {primary(language_code(metadata.concept_names[id_])) for id_ in ids} | {document_of[entity].lang}
        document_of[entity].lang = min(codes - {""}, default="")
    headers = read_headers(session, {work for _, work in works})
    for entity, work in works:
        classes = metadata.model.broader(headers[work].class_)
        document_of[entity].is_imaginative |= bool(classes & IMAGINATIVE_CLASSES and not classes & NONFICTION_CLASSES)


def _read_passages(session: Session, entities: Collection[int]) -> dict[int, list[Passage]]:
    """Read each entity's passages. Language tags are ignored, since they are often just an export's default."""
    metadata = session.metadata
    roles = {id_: role for name, role in _ROLES.items() for id_ in metadata.stored_as(name)}
    abstracts = metadata.stored_as("abstract")
    notes = set(metadata.stored_as("note"))
    rows = reads.own_text_values(session, entities, roles.keys() - notes)
    with_abstract = {entity for entity, property_, _ in rows if property_ in abstracts}
    found: dict[int, list[Passage]] = defaultdict(list)
    for entity, property_, value in rows:
        is_description = roles[property_] == "abstract" and property_ not in abstracts
        if not is_description or (entity not in with_abstract and len(value) >= _MIN_ABSTRACT_LENGTH):
            found[entity].append(Passage(roles[property_], value, "", entity, metadata.property_names[property_]))
    return found


def _deduplicate(passages: list[Passage]) -> list[Passage]:
    if len(passages) < 2:
        return passages
    first: dict[tuple[PassageRole, str], Passage] = {}
    for passage in passages:
        first.setdefault((passage.role, passage.text if passage.role == "abstract" else key_of(passage.text)), passage)
    return list(first.values())
