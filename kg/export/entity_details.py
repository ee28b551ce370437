"""What the export formats need to know of a stored entity: its classes, and the values that are in the graph."""

from functools import lru_cache

from kg.model.model import Model
from kg.store.entities import Claim, StoredEntity
from kg.store.materialize.rows import ResolvedValue


def active_claims(detail: StoredEntity) -> list[Claim]:
    """The claims that are not overruled."""
    return [claim for claim in detail.claims if not claim.overruled]


def values_by_property(detail: StoredEntity) -> dict[str, list[ResolvedValue]]:
    values: dict[str, list[ResolvedValue]] = {}
    for claim in active_claims(detail):
        values.setdefault(claim.property, []).append(claim.value)
    return values


def classes_of(model: Model, detail: StoredEntity) -> frozenset[str]:
    """The entity's own class, the class of its type, and all broader classes."""
    return _classes(model, detail.type, detail.class_)


@lru_cache(maxsize=1000)
def _classes(model: Model, type_: str, class_: str) -> frozenset[str]:
    return model.broader(class_) | model.broader(model.types[type_].concept)
