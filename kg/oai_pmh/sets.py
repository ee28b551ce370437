"""The sets: `source:NAME` for each source, and `kind:CLASS` for each class of Works and Products."""

from collections.abc import Collection, Iterable
from urllib.parse import quote

from kg.export.flat_entities import FlatEntity
from kg.model.model import Model
from kg.store.reads.oai import classes_in_use
from kg.store.session import Session
from kg.store.source.reserved_names import RESERVED
from kg.store.source.sources import all_sources

TOP_LEVEL = {"source": "All records, by source", "kind": "All records, by kind"}


def all_sets(session: Session) -> dict[str, str]:
    """The name of each set, by its setSpec."""
    model = session.metadata.model
    kinds = {kind for class_ in classes_in_use(session, _kinds(model)) for kind in model.broader(class_)}
    return {
        **TOP_LEVEL,
        **{_spec("source", each.name): each.name for each in all_sources(session) if each.name not in RESERVED},
        **{_kind_spec(kind): model.label(kind) for kind in sorted(kinds & _kinds(model))},
    }


def sets_of(entity: FlatEntity, recorded_in: Iterable[str]) -> list[str]:
    """It belongs to the sources that have a record of it or, if none has, to those that describe it in another's."""
    described_in = {source for claim in entity.detail.claims for source in claim.sources}
    sources = set(recorded_in).difference(RESERVED) or described_in.difference(RESERVED)
    kinds: Collection[str] = entity.flattener.classes(entity.detail) & _kinds(entity.flattener.model)
    return sorted({*(_spec("source", name) for name in sources), *map(_kind_spec, kinds)})


def _kinds(model: Model) -> frozenset[str]:
    return model.narrower("work") | model.narrower("product")


def _kind_spec(class_: str) -> str:
    return _spec("kind", class_.replace(" ", "-"))


def _spec(parent: str, name: str) -> str:
    """A setSpec may not hold a percent sign, so a tilde takes its place in the escapes."""
    return f"{parent}:{quote(name, safe='').replace('~', '%7E').replace('%', '~')}"
