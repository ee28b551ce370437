"""Flattens entities for record formats: a Product with the values that it inherits, and the entities it links to."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import TypeVar

from kg.export.entity_details import active_claims, classes_of
from kg.export.job import ExportJob
from kg.model.model import Model
from kg.model.records.facts import Date, Text
from kg.store.entities import Claim, StoredEntity, read_entities
from kg.store.materialize.rows import ResolvedValue
from kg.store.reads import export as reads

T = TypeVar("T")

_SUPPLEMENTS = ("foreword", "introduction", "afterword", "illustration")
CONTEXT_PROPERTIES = (
    *("manifestation-of", "part-of", "derivative-work", "reproduction"),
    *("subject", "incorporates", "used", "performed"),
)
_MAX_CACHED = 20_000


@dataclass(frozen=True, slots=True, eq=False)
class FlatEntity:
    detail: StoredEntity
    claims: tuple[Claim, ...]
    """Its own claims, then the inherited ones. Overruled claims and inferred subjects are left out."""
    works: tuple[StoredEntity, ...]
    """The Works that it manifests, without forewords and other supplements."""
    flattener: "Flattener"

    @property
    def name(self) -> str:
        return next((text.value for text in self.texts("name")), "")

    def claims_of(self, *properties: str, without: Collection[str] = ()) -> list[Claim]:
        """The claims of these properties and their specialisations."""
        wanted = self.flattener.subproperties(properties) - self.flattener.subproperties(tuple(without))
        return [claim for claim in self.claims if claim.property in wanted]

    def values(self, kind: type[T], *properties: str, without: Collection[str] = ()) -> list[T]:
        claims = self.claims_of(*properties, without=without)
        return list(dict.fromkeys(claim.value for claim in claims if isinstance(claim.value, kind)))

    def texts(self, *properties: str, without: Collection[str] = ()) -> list[Text]:
        return self.values(Text, *properties, without=without)

    def text(self, *properties: str) -> str:
        return next((text.value for text in self.texts(*properties)), "")

    def date(self, property_: str) -> Date | None:
        return next(iter(self.values(Date, property_)), None)

    def linked(self, *properties: str, without: Collection[str] = ()) -> list["FlatEntity"]:
        return [self.flattener.flatten(id_) for id_ in self.values(int, *properties, without=without)]

    def is_a(self, *classes: str) -> bool:
        return not self.flattener.classes(self.detail).isdisjoint(classes)

    def languages(self) -> list[str]:
        """Its languages as ISO 639 codes, of two letters where there is such a code."""
        metadata = self.flattener.job.session.metadata
        names = (metadata.concept_names.get(id_) for id_ in self.values(int, "language"))
        return [min(metadata.model.concepts[name].codes, key=len, default=name) for name in names if name]


class Flattener:
    """Reads entities a batch at a time, and caches them because later batches may link to them again."""

    def __init__(self, job: ExportJob) -> None:
        self.job, self.model = job, job.session.metadata.model
        self.subproperties = partial(_subproperties, self.model)
        self._details: dict[int, StoredEntity] = {}
        self._flattened: dict[int, FlatEntity] = {}
        self._inherited = self.subproperties(
            tuple(name for name, each in self.model.properties.items() if each.inherited)
        )

    def flatten_batch(self, batch: list[StoredEntity]) -> list[FlatEntity]:
        if len(self._details) > _MAX_CACHED:
            self._details, self._flattened = {}, {}
        self._details |= {each.id: each for each in batch}
        suppliers = batch + self._fetch(batch, "copy-of")
        suppliers += self._fetch(suppliers, "manifestation-of")
        self._fetch(suppliers)
        self._fetch(self._fetch(suppliers, "part-of", "conference", "version-of"))
        return [self.flatten(each.id) for each in batch]

    def flatten(self, id_: int) -> FlatEntity:
        if id_ not in self._flattened:
            self._flattened[id_] = self._build(self._detail(id_))
        return self._flattened[id_]

    def classes(self, detail: StoredEntity) -> frozenset[str]:
        return classes_of(self.model, detail)

    def _build(self, detail: StoredEntity) -> FlatEntity:
        claims = self._exportable_claims(detail)
        for product in map(self._detail, self._targets([detail], "copy-of")):
            # A copy has its edition's title and imprint, but the edition's identifiers do not identify the copy.
            own = {claim.property for claim in claims} - self._inherited | self.subproperties(("identifier",))
            claims += [claim for claim in self._exportable_claims(product) if claim.property not in own]
        steps = self.subproperties(("manifestation-of",))
        every = [self._detail(c.value) for c in claims if c.property in steps and isinstance(c.value, int)]
        works = [each for each in every if self.classes(each).isdisjoint(_SUPPLEMENTS)] or every
        for work in every:
            claims += self._inherited_claims(work, is_main=work in works)
        names = self.subproperties(("name",))
        if len(works) == 1 and not any(claim.property in names for claim in claims):
            claims += [claim for claim in self._exportable_claims(works[0]) if claim.property in names]
        distinct = {(claim.property, claim.value): claim for claim in claims}
        return FlatEntity(detail, tuple(distinct.values()), tuple(works), self)

    def _inherited_claims(self, work: StoredEntity, *, is_main: bool) -> Iterator[Claim]:
        """The claims that a Product inherits from a Work. A foreword's author is only a contributor to the book."""
        for claim in self._exportable_claims(work):
            if not is_main and claim.property in self.subproperties(("creator",)):
                yield Claim("contributor", claim.value, claim.sources)
            elif claim.property in self._inherited:
                yield claim

    def _exportable_claims(self, detail: StoredEntity) -> list[Claim]:
        inferred = self.subproperties(("inferred-subject",))
        return [claim for claim in detail.claims if not claim.overruled and claim.property not in inferred]

    def _targets(self, sources: Iterable[StoredEntity], *properties: str) -> list[int]:
        wanted = self.subproperties(properties)
        claims = (claim for each in sources for claim in self._exportable_claims(each))
        values: Iterator[ResolvedValue] = (
            claim.value for claim in claims if not properties or claim.property in wanted
        )
        return list(dict.fromkeys(value for value in values if isinstance(value, int)))

    def _fetch(self, sources: Iterable[StoredEntity], *properties: str) -> list[StoredEntity]:
        """Load the entities that these link to by the properties, or by any property if none is given."""
        ids = self._targets(sources, *properties)
        if missing := [id_ for id_ in ids if id_ not in self._details]:
            self._details |= read_entities(self.job.session, missing)
        return [self._details[id_] for id_ in ids]

    def _detail(self, id_: int) -> StoredEntity:
        if id_ not in self._details:
            self._details |= read_entities(self.job.session, [id_])
        return self._details[id_]


@lru_cache(maxsize=1000)
def _subproperties(model: Model, properties: tuple[str, ...]) -> frozenset[str]:
    return frozenset().union(*map(model.specialisations, properties))


def flat_entities(job: ExportJob, *types: str) -> Iterator[FlatEntity]:
    """The query's results or, when the whole catalogue is exported, all entities of these types."""
    flattener = Flattener(job)
    for batch in job.selected(*types):
        yield from flattener.flatten_batch(batch)


def flat_documents(job: ExportJob) -> Iterator[FlatEntity]:
    """The results that are Works or Products. A whole catalogue's export omits those that are only context."""
    flattener = Flattener(job)
    for batch in job.selected("Work", "Product"):
        for entity in flattener.flatten_batch(
            batch if job.ids is not None else without_context_entities(flattener, batch)
        ):
            if entity.is_a("work", "product"):
                yield entity
            else:
                job.report.skipped[entity.detail.id] = f"it is of type {entity.detail.type}, not a Work or a Product"


def without_context_entities(flattener: Flattener, batch: list[StoredEntity]) -> list[StoredEntity]:
    """Drop plain copies, Works that something else links to, and entities that records only refer to, like journals."""
    session, ids = flattener.job.session, [each.id for each in batch]

    def is_plain_copy(detail: StoredEntity) -> bool:
        properties = {claim.property for claim in active_claims(detail)}
        return "copy-of" in properties and properties.isdisjoint(("url", "doi", "handle"))

    recorded = {id_ for id_, _ in reads.record_labels(session, ids)}
    referenced = reads.with_incoming_link(session, ids, *CONTEXT_PROPERTIES)
    works = {each.id for each in batch if "work" in flattener.classes(each)}
    context = (referenced | works) - recorded | (referenced & works)
    return [each for each in batch if each.id not in context and not is_plain_copy(each)]
