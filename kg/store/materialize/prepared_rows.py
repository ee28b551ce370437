"""Completes the rows that were made when a record was read, for the new entities that have only one description.

That is most of a large load, and saves the writer from reading those descriptions back. An entity that needs more than
the ids of its links is left to `merge_values`.
"""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import compress

from kg.store.descriptions.content import LabelledDescription
from kg.store.materialize.resolve_refs import entities_by_key, entities_by_label, link_range
from kg.store.materialize.row_batch import RowBatch
from kg.store.materialize.rows import BY_LABEL
from kg.store.materialize.subjects import concepts_by_key, has_thesaurus
from kg.store.session import Session, batches
from kg.store.tables import links, texts

_BATCH_SIZE = 1000


def resolve_prepared(session: Session, prepared: Mapping[int, LabelledDescription]) -> Iterator[RowBatch]:
    """Yield the rows of those entities that can be written as they are, with their links resolved."""
    if not prepared:
        return
    resolver, check_keywords = _LinkResolver(session, prepared), has_thesaurus(session)
    for ids in batches(sorted(prepared), _BATCH_SIZE):
        left_out = resolver.resolve(batch := RowBatch({id_: prepared[id_].rows for id_ in ids}))
        if check_keywords:
            left_out |= _with_concepts_as_keywords(session, batch)
        if left_out:
            resolver.resolve(batch := RowBatch({id_: prepared[id_].rows for id_ in ids if id_ not in left_out}))
        yield batch


def _with_concepts_as_keywords(session: Session, batch: RowBatch) -> set[int]:
    metadata = session.metadata
    properties = {metadata.property_ids[name] for name in metadata.model.specialisations("keyword")}
    if properties.isdisjoint(batch[texts.c.property]):
        return set()
    rows = zip(batch[texts.c.entity], batch[texts.c.key], strict=True)
    keywords = list(compress(rows, map(properties.__contains__, batch[texts.c.property])))
    concepts = concepts_by_key(session, {key for _, key in keywords})
    return {entity for entity, key in keywords if key in concepts}


class _LinkResolver:
    def __init__(self, session: Session, prepared: Mapping[int, LabelledDescription]) -> None:
        self._session = session
        self._refs = session.ref_targets
        self._labels: dict[str, int] = {}
        for id_, each in prepared.items():
            if each.part:
                self._labels[BY_LABEL + each.label] = id_
            else:
                self._refs[each.label] = (id_, sys.intern(each.type))

    def resolve(self, batch: RowBatch) -> set[int]:
        """Put ids in the place of keys and labels. Returns the entities with a broken ref or a repeated link."""
        subjects, properties, objects = (batch[column] for column in links.primary_key)
        ids, types = self._look_up(dict.fromkeys(objects))
        targets = batch[links.c.object] = list(map(ids.__getitem__, objects))
        kinds = batch[links.c.type], properties, list(map(types.get, objects))
        faulty = set[int]()
        if broken := {kind for kind in set(zip(*kinds, strict=True)) if not self._is_valid(*kind)}:
            faulty.update(compress(subjects, map(broken.__contains__, zip(*kinds, strict=True))))
        # Two refs of one entity may lead to the same target.
        if shared := {id_ for id_, count in Counter(ids.values()).items() if count > 1}:
            counts = Counter(
                compress(zip(subjects, properties, targets, strict=True), map(shared.__contains__, targets))
            )
            faulty.update(subject for (subject, _, _), count in counts.items() if count > 1)
        return faulty

    def _look_up(self, objects: Iterable[int | str]) -> tuple[dict[int | str, int], dict[int | str, str]]:
        """The id of each object, and the type of each ref's target. A ref without a target has 0 and an empty type."""
        ids, types = dict[int | str, int](), dict[int | str, str]()
        labels, keys, refs = [], [], self._refs
        for each in objects:
            if isinstance(each, int):
                ids[each] = each
            elif target := refs.get(each):
                ids[each], types[each] = target
            elif id_ := self._labels.get(each):
                ids[each] = id_
            elif each[0] == BY_LABEL:
                labels.append(each[1:])
            else:
                keys.append(each)
        ids.update((BY_LABEL + label, id_) for label, id_ in entities_by_label(self._session, labels).items())
        refs.update(entities_by_key(self._session, keys))
        for key in keys:
            ids[key], types[key] = refs.get(key, (0, ""))
        return ids, types

    def _is_valid(self, type_: int, property_: int, target_type: str | None) -> bool:
        metadata = self._session.metadata
        return target_type is None or target_type in link_range(
            metadata.model, metadata.type_names[type_], metadata.property_names[property_]
        )
