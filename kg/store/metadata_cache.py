"""The model, its ids and the statistics, which each process caches until the database's `epoch` counter changes."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, ClassVar, TypeVar

import msgspec

from kg.model.model import Model
from kg.store.statistics import Statistics

T = TypeVar("T")

_MAX_RECALLED = 2000
_model_from_json = lru_cache(maxsize=4)(Model.from_json)


@dataclass(frozen=True, eq=False)
class MetadataCache:
    SETTINGS: ClassVar = ("model", "builtin", "fused", "statistics")

    epoch: int
    model: Model
    builtin: str
    """The digest of the built-in declarations that the model was compiled from. Empty when a rebuild is needed."""
    fused: bool
    statistics: Statistics
    concept_ids: Mapping[str, int]
    used: frozenset[int]
    """The properties that have ever had a value. A query need not look for the others."""
    cache: dict[Any, Any] = field(default_factory=dict)
    """For anything that is computed from the fields above, such as query plans."""

    @classmethod
    def read(cls, epoch: int, settings: Mapping[str, bytes], symbols: list[tuple[Any, ...]]) -> "MetadataCache":
        return cls(
            epoch,
            _model_from_json(bytes(settings["model"])),
            bytes(settings.get("builtin", b"")).decode(),
            "fused" in settings,
            msgspec.json.decode(settings.get("statistics", b"{}"), type=Statistics),
            {concept: id_ for concept, id_, _ in symbols},
            frozenset(id_ for _, id_, used in symbols if used),
        )

    @cached_property
    def type_ids(self) -> Mapping[str, int]:
        return {name: self.concept_ids[type_.concept] for name, type_ in self.model.types.items()}

    @cached_property
    def property_ids(self) -> Mapping[str, int]:
        return {name: self.concept_ids[prop.concept] for name, prop in self.model.properties.items()}

    @cached_property
    def type_names(self) -> Mapping[int, str]:
        return {id_: name for name, id_ in self.type_ids.items()}

    @cached_property
    def property_names(self) -> Mapping[int, str]:
        return {id_: name for name, id_ in self.property_ids.items()}

    @cached_property
    def concept_names(self) -> Mapping[int, str]:
        return {id_: name for name, id_ in self.concept_ids.items()}

    def recall(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Cache something under a key that users can vary without end. Only the latest are kept."""
        recent: dict[Hashable, T] = self.cache.setdefault("recent", {})
        try:
            return recent[key]
        except KeyError:
            if len(recent) >= _MAX_RECALLED:
                recent.clear()
            return recent.setdefault(key, compute())

    def subtype_ids(self, *types: str) -> tuple[int, ...]:
        """The ids of these types and of their subtypes, in order."""
        return tuple(sorted({self.type_ids[name] for type_ in types for name in self.model.subtypes(type_)}))

    def stored_as(self, *properties: str) -> tuple[int, ...]:
        """The ids under which the values of these properties and of their specialisations are stored."""
        key = ("stored_as", properties)
        if key not in self.cache:
            self.cache[key] = self._in_use(name for each in properties for name in self._stored_names(each))
        ids: tuple[int, ...] = self.cache[key]
        return ids

    @cached_property
    def link_properties(self) -> tuple[int, ...]:
        return self._in_use(p.name for p in self.model.properties.values() if p.kind in ("relation", "concept"))

    @cached_property
    def inherited_properties(self) -> tuple[int, ...]:
        return self._in_use(p.name for p in self.model.properties.values() if p.inherited)

    @cached_property
    def single_valued(self) -> frozenset[int]:
        """The link, date and number properties that have at most one value. Texts may have one in each language."""
        many = {name for type_ in self.model.types.values() for name, usage in type_.properties.items() if usage.many}
        return frozenset(
            self.property_ids[prop.name]
            for prop in self.model.properties.values()
            if prop.kind in ("relation", "concept", "date", "number")
            and not (prop.name in many or prop.inherited or self.fused)
        )

    def _stored_names(self, property_: str) -> frozenset[str]:
        # Cataloguers' subjects are stored as plain `subject`; `assigned-subject` just excludes inferred ones.
        if property_ == "assigned-subject":
            return self.model.specialisations("subject") - self.model.specialisations("inferred-subject")
        return self.model.specialisations(property_)

    def _in_use(self, properties: Iterable[str]) -> tuple[int, ...]:
        return tuple(sorted({self.property_ids[name] for name in properties} & self.used))
