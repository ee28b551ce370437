"""Everything known about one entity, ready for display: its values with their sources, and its backlink counts."""

from collections.abc import Hashable, Iterator, Mapping, Sequence

from msgspec import Struct
from msgspec.structs import replace

from kg.errors import NotFoundError
from kg.model.model import Model
from kg.model.records.facts import Date, Identifier, Number, Text
from kg.model.values.identifiers import identifier_url
from kg.model.values.quantities import format_quantity
from kg.model.values.text import fold
from kg.query.sql.projection import EntityHeader, read_headers
from kg.store.descriptions.precedence import ranked_descriptions
from kg.store.entities import Claim, StoredEntity, read_entities, with_inherited_from
from kg.store.materialize.merge_values import comparable
from kg.store.materialize.resolve_refs import RefResolver
from kg.store.reads.subject_evidence import Evidence, Span, evidence_for
from kg.store.session import Session
from kg.views.entities.backlinks import backlink_counts

_LEADING_PROPERTIES = (
    *("name", "other-name", "creator", "contributor", "start", "end", "performed", "venue", "participant"),
    *("part-of", "volume", "number", "pages", "publisher", "description", "subject", "keyword", "inferred-subject"),
)

QuotedSpan = Span
"""The words that a subject was inferred from. The web imports the type from here, since it may not use the store."""


class DisplayValue(Struct, frozen=True, omit_defaults=True):
    property: str
    text: str
    sources: tuple[str, ...]
    id: int | None = None
    """The value's id, if it is an entity or a concept."""
    lang: str = ""
    overruled: bool = False
    via: int | None = None
    """The Work or Product from which the entity inherits this value."""
    url: str | None = None
    """The URL at which the value resolves, if it is a valid identifier."""
    withdrawn: bool = False
    """Whether it is overruled because a cataloguer withdrew it."""
    confidence: float | None = None
    """Set only for an inferred subject."""


class EntityDetail(Struct, frozen=True):
    values: list[DisplayValue]
    incoming: dict[str, int]
    """How many entities link here by each property, not counting inherited links."""
    evidence: dict[int, Evidence]
    """The evidence for each inferred subject, by the subject's id."""


class CurrentValues:
    """The values of an entity that are not overruled. `values["creator"]` includes the authors and other creators."""

    def __init__(self, model: Model, values: Sequence[DisplayValue]) -> None:
        self._model, self._values = model, [value for value in values if not value.overruled]

    def __getitem__(self, name: str) -> list[DisplayValue]:
        names = self._model.specialisations(name)
        found: dict[int | str, DisplayValue] = {}
        for value in self._values:
            if value.property in names:
                found.setdefault(value.id or value.text, value)
        return list(found.values())

    def topics(self) -> list[DisplayValue]:
        """The subjects, those that people assigned first, and then the keywords that do not repeat them."""
        subjects = sorted(self["subject"], key=lambda value: value.confidence is not None)
        names = {fold(value.text) for value in subjects}
        return subjects + [
            value for value in self["keyword"] if not names.issuperset(map(fold, value.text.split(" -- ")))
        ]


def read_entity_detail(session: Session, id_: int, max_count: int | None = None) -> EntityDetail:
    """Read one entity. Its backlinks are counted up to `max_count` for each property."""
    detail = read_entities(session, [id_]).get(id_)
    if detail is None:
        raise NotFoundError(f"No entity has the id {id_}")
    lineage = with_inherited_from(session, detail)
    claims = [*((claim, None) for claim in detail.claims), *_inherited_claims(session.metadata.model, lineage)]
    linked = read_headers(session, {claim.value for claim, _ in claims if isinstance(claim.value, int)})
    withdrawn = _withdrawn_values(
        session, [each.id for each in lineage if any(claim.overruled for claim in each.claims)]
    )
    has_inferred_subjects = any(claim.property == "inferred-subject" for claim, _ in claims)
    evidence = {each.target: each for each in reversed(evidence_for(session, id_))} if has_inferred_subjects else {}
    values = []
    for claim, via in claims:
        value = _display_value(session, claim, via, linked)
        if claim.overruled:
            value = replace(value, withdrawn=(via or id_, claim.property, comparable(claim.value)) in withdrawn)
        elif claim.property == "inferred-subject" and value.id in evidence:
            value = replace(value, confidence=evidence[value.id].confidence)
        values.append(value)
    return EntityDetail(values, backlink_counts(session, id_, max_count), evidence)


def display_order(model: Model, name: str) -> tuple[int, str]:
    """A sort key that orders properties as on a catalogue card: names, people and dates first, identifiers last."""
    # Inferred subjects are listed apart from the subjects that people assigned.
    generalisations = {name} if name == "inferred-subject" else model.generalisations(name)
    last = len(_LEADING_PROPERTIES) + ("identifier" in generalisations)
    return next((number for number, each in enumerate(_LEADING_PROPERTIES) if each in generalisations), last), name


def _inherited_claims(model: Model, lineage: Sequence[StoredEntity]) -> Iterator[tuple[Claim, int]]:
    seen = {(claim.property, claim.value, claim.overruled) for claim in lineage[0].claims}
    for ancestor in lineage[1:]:
        for claim in ancestor.claims:
            key = (claim.property, claim.value, claim.overruled)
            if model.properties[claim.property].inherited and key not in seen:
                seen.add(key)
                yield claim, ancestor.id


def _withdrawn_values(session: Session, entities: Sequence[int]) -> set[tuple[int, str, Hashable]]:
    found = set[tuple[int, str, Hashable]]()
    for entity, descriptions in ranked_descriptions(session, entities).items():
        withdrawals = [description for description in descriptions if description.content.withdraws]
        targets = RefResolver(session, withdrawals)
        facts = (fact for description in withdrawals for fact in targets.resolve(entity, description))
        found.update((entity, name, comparable(value)) for name, value, _, _ in facts)
    return found


def _display_value(session: Session, claim: Claim, via: int | None, linked: Mapping[int, EntityHeader]) -> DisplayValue:
    value, id_ = claim.value, None
    if isinstance(value, int):
        id_, text = value, linked[value].name or linked[value].class_
    elif isinstance(value, Number):
        text = format_quantity(value.value, session.metadata.model.properties[claim.property].unit)
    else:
        text = value.text if isinstance(value, Date) else value.value
    lang = value.lang if isinstance(value, Text) else ""
    url = identifier_url(value) if isinstance(value, Identifier) else None
    return DisplayValue(claim.property, text, claim.sources, id_, lang, claim.overruled, via, url)
