"""A description of a place, as place linking sees it."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from kg.identity.places.parse import name_key
from kg.model.model import Model
from kg.model.names.places import region_code
from kg.model.records.facts import Identifier, Nested, Number, Ref, Text
from kg.store.descriptions.content import Content
from kg.store.index_keys import bounded

LABEL, CHILDREN = "@", "<"
"""Precede a label in the terms that find the place with that label, and the places directly in it."""


@dataclass(frozen=True, eq=False)
class PlaceDescription:
    """One description of a place."""

    id: int
    label: str
    source: str
    content: Content
    names: tuple[str, ...]
    other_names: tuple[str, ...]
    may_be_authority: bool

    @classmethod
    def of(cls, model: Model, id_: int, label: str, source: str, content: Content, *, may_be_authority: bool) -> Self:
        names, others = (_texts(content, model.specialisations(each)) for each in ("name", "other-name"))
        return cls(id_, label, source, content, names, others, may_be_authority)

    @property
    def has_record(self) -> bool:
        return self.content.key == self.label

    @property
    def is_authority(self) -> bool:
        return self.has_record and self.may_be_authority

    @cached_property
    def identity(self) -> str:
        """A key that is equal for the records of one place in different gazetteers."""
        ids = (v.value for _, v in self.content.facts if isinstance(v, Identifier) and v.scheme == "geonames")
        return min(ids, default=self.label)

    @cached_property
    def main_keys(self) -> frozenset[str]:
        return frozenset(map(name_key, self.names))

    @cached_property
    def spellings(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for name in self._all_names():
            found.setdefault(name_key(name), []).append(name)
        return found

    def _all_names(self) -> list[str]:
        codes = self.postal_codes
        return [*self.names, *self.other_names, *codes, *[f"{code.title()}." for code in codes]]

    @property
    def postal_codes(self) -> list[str]:
        return [code for name in self.other_names if "-" in name and (code := region_code(name))]

    @cached_property
    def parent_labels(self) -> list[tuple[str, ...]]:
        """The possible labels of each parent. A ref means a key in the same source, or else a full `source:key`."""
        return [
            (value.slot,) if isinstance(value, Nested) else (f"{self.source}:{value.key}", value.key)
            for name, value in self.content.facts
            if name == "part-of" and isinstance(value, Nested | Ref)
        ]

    def number(self, property_: str) -> float | None:
        return next((v.value for name, v in self.content.facts if name == property_ and isinstance(v, Number)), None)

    def index_terms(self) -> set[str]:
        """The terms under which the place is indexed."""
        terms = {LABEL + bounded(self.label)}
        if self.is_authority:
            terms.update(map(name_key, self._all_names()), (CHILDREN + bounded(p[0]) for p in self.parent_labels))
        return terms


def _texts(content: Content, properties: Collection[str]) -> tuple[str, ...]:
    return tuple([value.value for name, value in content.facts if name in properties and isinstance(value, Text)])
