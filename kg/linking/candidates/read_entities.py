"""Reads the entities that a text could mention from the catalogue."""

from collections import ChainMap, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from functools import cache
from itertools import starmap
from operator import itemgetter
from typing import Any, cast
from zlib import crc32

from kg.linking.candidates.entities import HEADINGS, MODEL, NAMES, PLACES, WORDNET, CandidateEntity, EntityKind, Name
from kg.model.model import Model
from kg.model.values.text import fold
from kg.store.reads import linking as reads
from kg.store.session import Session
from kg.store.source.reserved_names import CORRECTIONS

_KINDS: dict[str, EntityKind] = {"Location": "place", "Person": "person", "Work": "work", "Concept": "concept"}


def choose_anchors(rows: Iterable[Sequence[Any]]) -> dict[int, tuple[str, int]]:
    """Choose each entity's anchor, the description that is most likely to survive later loads.

    Each row is an entity, a label and a description id. The result maps the entity to the label and id.
    """
    ranked = sorted(rows, key=lambda row: (CORRECTIONS in row[1][:13], row[1] < "0", row[1]), reverse=True)
    return {entity_id: (label, id_) for entity_id, label, id_ in ranked}


def read_names(session: Session, ids: Collection[int], languages: Collection[str] = ()) -> list[Name]:
    return list(starmap(Name, reads.names(session, ids, languages)))


def read_bare_entities(session: Session, ids: Collection[int]) -> dict[int, CandidateEntity]:
    """Read only the type, class and name of those of the entities that a text could mention.

    Of the model's own concepts only the classes are included, since the others cannot be subjects.
    """
    metadata, model = session.metadata, session.metadata.model
    kinds, concepts, types = _entity_kinds(model), metadata.concept_names, metadata.type_names
    return {
        id_: CandidateEntity(id_, "", 0, types[type_], concepts[class_], kinds[types[type_]], name, "")
        for id_, type_, class_, name in reads.linkable_entities(session, ids)
        if id_ not in concepts or model.concepts[concepts[id_]].category == "E"
    }


def read_entities(
    session: Session, ids: Collection[int], known: Mapping[int, CandidateEntity], synsets: Set[int]
) -> dict[int, CandidateEntity]:
    """Read the entities, and whatever contains them and is not known yet. The counts of links are left at 0."""
    entities: dict[int, CandidateEntity] = {}
    while new := read_bare_entities(session, ids):
        _add_anchors(session, new, synsets)
        _add_links(session, new)
        entities |= new
        linked = {id_ for entity in new.values() if entity.kind == "place" for id_ in entity.links}
        ids = [id_ for id_ in linked if id_ not in entities and id_ not in known]
    for entity in entities.values():
        entity.name_hash = crc32(f"{entity.kind} {fold(entity.name)}".encode())
    places = [entity for entity in entities.values() if entity.kind == "place"]
    _add_parents(places, ChainMap(entities, cast("dict[int, CandidateEntity]", known)))
    _add_values(session, entities, [place.id for place in places])
    return entities


def _add_anchors(session: Session, entities: dict[int, CandidateEntity], synsets: Set[int]) -> None:
    concepts, model = session.metadata.concept_names, session.metadata.model
    anchor_of = choose_anchors(reads.description_labels(session, entities))
    for id_, entity in entities.items():
        if id_ in anchor_of:
            entity.label, entity.anchor = anchor_of[id_]
            entity.is_synset = id_ in synsets
            thesaurus = (
                WORDNET if entity.is_synset else entity.label.partition(":")[0] if entity.label >= "0" else HEADINGS
            )
            entity.vocabulary = thesaurus if entity.kind == "concept" else PLACES if entity.kind == "place" else NAMES
        else:
            entity.label, entity.anchor, entity.vocabulary = f"*{concepts[id_]}", id_, MODEL
            entity.is_genre = _entity_kind(model, model.type_of_class(concepts[id_])) == "work"


def _entity_kinds(model: Model) -> dict[str, EntityKind]:
    return {name: _entity_kind(model, name) for name in model.types}


def _entity_kind(model: Model, type_: str) -> EntityKind:
    ancestors = {type_, *model.supertypes(type_)}
    return next(
        (kind for name, kind in _KINDS.items() if name in ancestors), "work" if "Product" in ancestors else "named"
    )


def _add_values(session: Session, entities: dict[int, CandidateEntity], places: Sequence[int]) -> None:
    populations, latitudes, longitudes = (
        reads.number_values(session, places, name) for name in ("population", "latitude", "longitude")
    )
    within = reads.populations_within(session, [id_ for id_ in places if not populations.get(id_)])
    for id_ in places:
        # A region without a population gets that of its towns, doubled for the countryside.
        entities[id_].population = populations.get(id_) or 2 * within.get(id_, 0)
        if id_ in latitudes and id_ in longitudes:
            entities[id_].position = (latitudes[id_], longitudes[id_])
    for id_ in reads.entities_with_end_date(session, [id_ for id_, each in entities.items() if each.kind == "person"]):
        entities[id_].has_end_date = True
    described = [entity.id for entity in entities.values() if entity.kind != "work" or entity.is_synset]
    for id_, _, gloss in sorted(reads.text_values(session, described, "description"), key=itemgetter(2)):
        entities[id_].gloss = f"{entities[id_].gloss} {gloss}".lstrip()


def _add_links(session: Session, entities: dict[int, CandidateEntity]) -> None:
    subjects, part_of = session.metadata.stored_as("assigned-subject"), session.metadata.stored_as("part-of")
    links: dict[int, set[int]] = defaultdict(set)
    for id_, property_, object_ in reads.relations(session, entities):
        if property_ not in subjects and (
            entities[id_].kind != "place" or property_ in part_of or entities[id_].is_synset
        ):
            links[id_].add(object_)
    for id_, objects in links.items():
        entities[id_].links = tuple(sorted(objects))


def _add_parents(places: Iterable[CandidateEntity], entities: Mapping[int, CandidateEntity]) -> None:
    @cache
    def containers(id_: int) -> list[int]:
        linked = (entity for each in entities[id_].links if (entity := entities.get(each)) and entity.kind == "place")
        return [entity.id for entity in sorted(linked, key=lambda entity: entity.label)]

    for place in places:
        found = [place.id]
        for id_ in found:
            found += [each for each in containers(id_) if each not in found]
        place.parents = tuple(found[1:])
