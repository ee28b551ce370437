"""Turns a record into its labelled descriptions."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from kg.identity.description_keys import Labeller
from kg.identity.places.description import PlaceDescription
from kg.loading.fused_model import fuse
from kg.model.model import Model
from kg.model.records.record import Body
from kg.model.records.validate import validate
from kg.store.descriptions.content import LabelledDescription, decode
from kg.store.materialize.rows import RowMaker
from kg.store.metadata_cache import MetadataCache
from kg.store.source.reserved_names import CORRECTIONS, RESERVED, SERVICES, is_lookup

WITHDRAWS = "withdraws"
"""A key in the body of a correction, which says that its values are to be removed instead of added."""


@dataclass(frozen=True, eq=False)
class Describer:
    """Checks records against a model and labels their descriptions. It needs no database."""

    model: Model
    fused: bool
    concept_ids: Mapping[str, int]

    @classmethod
    def of(cls, metadata: MetadataCache) -> "Describer":
        return cls(metadata.model, metadata.fused, metadata.concept_ids)

    def fits(self, metadata: MetadataCache) -> bool:
        """Whether its descriptions and rows are right for the catalogue as it is now."""
        return (self.fused, self.concept_ids) == (metadata.fused, metadata.concept_ids) and (
            self.model is metadata.model or self.model.to_json() == metadata.model.to_json()
        )

    @cached_property
    def _labeller(self) -> Labeller:
        return Labeller(self.model)

    @cached_property
    def _row_maker(self) -> RowMaker:
        return RowMaker(self.model, self.concept_ids)

    @cached_property
    def _place_types(self) -> frozenset[str]:
        return self.model.subtypes("Location")

    def describe(
        self, source: str, key: str, body: Body, separated: Collection[str] = (), *, with_rows: bool = False
    ) -> tuple[list[LabelledDescription], list[str]]:
        """Return the descriptions, and a warning for each value that was left out. A bad record raises RecordError.

        The parts named in `separated` get descriptions that they do not share with their namesakes.
        """
        if is_lookup(source, key, body):
            return [], []
        withdraws = source == CORRECTIONS and WITHDRAWS in body
        checked = validate(self.model, {k: v for k, v in body.items() if k != WITHDRAWS} if withdraws else body)
        kept, fused = fuse(self.model, checked.descriptions) if self.fused else (checked.descriptions, {})
        maker = self._row_maker if with_rows and not withdraws else None
        labelled = self._labeller.label(source, key, kept, fused, separated, maker, withdraws=withdraws)
        if maker and labelled[0].type in self._place_types and source not in (*RESERVED, *SERVICES):
            own = labelled[0]
            place = PlaceDescription.of(self.model, 0, own.label, source, decode(own.content), may_be_authority=True)
            own.place_terms = tuple(sorted(place.index_terms())) if place.is_authority else ()
        return labelled, checked.warnings
