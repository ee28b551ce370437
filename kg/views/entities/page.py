"""The data of an entity's page, and of the pages that list what links to it."""

from collections.abc import Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from kg.errors import NotFoundError
from kg.i18n import _
from kg.identity.authorities import parse_authority_link
from kg.model.model import Model
from kg.store.descriptions.matches import Match, reasons_for
from kg.store.descriptions.occurrences import descriptions_in, entities_of
from kg.store.reads.subject_evidence import Evidence, evidence_for
from kg.store.session import Session
from kg.store.source import decisions
from kg.store.source.decisions import Decision
from kg.store.source.records import keys_by_entity
from kg.views.entities.backlinks import MAX_COUNT, backlink_counts, backlink_ids
from kg.views.entities.detail import CurrentValues, DisplayValue, display_order, read_entity_detail
from kg.views.entities.neighbours import Neighbour, sample_neighbours
from kg.views.entities.summary import EntitySummary, summarize, summarize_backlinks
from kg.views.entities.work_tree import WorkTreeNode, build_work_tree
from kg.views.localized_names import localized_names
from kg.views.snapshot import CatalogueSnapshot

_BACKLINKS_PREVIEWED = 5
_BACKLINKS_PER_PAGE = 50
_RECORDS_SHOWN = 10
_RECORDS_SEARCHED = 1000
_NEIGHBOURS_SHOWN = 12
_MATCHES_SHOWN = 10
_ONLINE_IDENTIFIERS = ("open-access-url", "doi", "handle", "url")


@dataclass(frozen=True, slots=True)
class ValueGroup:
    """The values of one property that come from the same sources."""

    property: str
    sources: tuple[str, ...]
    via: int | None
    values: list[DisplayValue]


@dataclass(frozen=True, slots=True)
class BacklinkGroup:
    """Some of the entities that link to an entity by one property."""

    property: str
    count: int
    entities: list[EntitySummary]
    evidence: dict[int, Evidence]
    """The evidence for those links that were inferred, by the id of the linking entity."""


@dataclass(frozen=True)
class EntityPage:
    current: CurrentValues
    online: list[DisplayValue]
    """The identifiers that lead to it on the web, the most useful first."""
    value_groups: list[ValueGroup]
    evidence: dict[int, Evidence]
    """The evidence for each inferred subject, by the subject's id."""
    confirmed: set[int | None]
    """The ids of the subjects that people have assigned."""
    backlinks: list[BacklinkGroup]
    linked_by: list[str]
    """Every property by which something links to it."""
    work_tree: WorkTreeNode | None
    is_class: bool
    neighbours: list[Neighbour]
    records: list[str]
    more_records: bool
    matches: list[Match]
    more_matches: int
    merges: list[Decision]


def read_entity_page(snapshot: CatalogueSnapshot, entity: EntitySummary) -> EntityPage:
    session, model, id_ = snapshot.session, snapshot.model, entity.id
    detail = read_entity_detail(session, id_, MAX_COUNT + 1)
    names = localized_names(session, [value.id for value in detail.values if value.id])
    # A value without a name has its class as its text.
    unnamed = [value.id for value in detail.values if value.id and value.text in model.concepts]
    names |= {each.id: each.name for each in summarize(session, unnamed) if each.type != "Concept"}
    values = [replace(value, text=names[value.id]) if value.id in names else value for value in detail.values]
    current, own = CurrentValues(model, values), [value for value in values if not value.overruled]
    # A Work's page lists its editions in every version, and a document's page its copies.
    listed = {"manifestation-of", "copy-of", *model.specialisations("version-of")}
    counts = {name: count for name, count in detail.incoming.items() if name not in listed}
    previews = backlink_ids(session, id_, list(counts), _BACKLINKS_PREVIEWED)
    records = keys_by_entity(session, [id_], _RECORDS_SHOWN + 1)[id_]
    matches = reasons_for(session, id_)
    concept = session.metadata.concept_names.get(id_)
    return EntityPage(
        current=current,
        online=_online(own),
        value_groups=_group_values(model, values),
        evidence=detail.evidence,
        confirmed={value.id for value in own if value.property in ("subject", "assigned-subject")},
        backlinks=[_backlink_group(session, id_, name, count, previews[name]) for name, count in counts.items()],
        linked_by=list(detail.incoming),
        work_tree=build_work_tree(session, id_),
        is_class=concept in model.narrower(model.types["Entity"].concept),
        neighbours=sample_neighbours(session, id_, _NEIGHBOURS_SHOWN),
        records=records[:_RECORDS_SHOWN],
        more_records=len(records) > _RECORDS_SHOWN,
        matches=matches[:_MATCHES_SHOWN],
        more_matches=len(matches[_MATCHES_SHOWN:]),
        merges=_merge_decisions(session, id_),
    )


def read_backlink_page(
    snapshot: CatalogueSnapshot, id_: int, name: str, after: int
) -> tuple[BacklinkGroup, int | None]:
    """One page of the entities that link here by a property, and the `after` of the next page if there is one."""
    session = snapshot.session
    if name not in snapshot.model.properties:
        raise NotFoundError(_("There is no property %(name)s", name=name))
    ids = backlink_ids(session, id_, [name], _BACKLINKS_PER_PAGE + 1, after).get(name, [])
    count = backlink_counts(session, id_, MAX_COUNT + 1).get(name, 0)
    group = _backlink_group(session, id_, name, count, ids[:_BACKLINKS_PER_PAGE])
    return group, ids[_BACKLINKS_PER_PAGE - 1] if len(ids) > _BACKLINKS_PER_PAGE else None


def _online(values: Sequence[DisplayValue]) -> list[DisplayValue]:
    found: dict[str, DisplayValue] = {}
    for value in (value for name in _ONLINE_IDENTIFIERS for value in values if value.property == name):
        # A record in an authority file, or in the BnF's catalogue, describes a document but does not hold it.
        if value.url and not parse_authority_link(value.url):
            found.setdefault(value.url.partition("://")[2], value)
    return list(found.values())


def _backlink_group(session: Session, target: int, name: str, count: int, ids: Sequence[int]) -> BacklinkGroup:
    entities = summarize_backlinks(session, name, ids)
    inferred = entities if name == "inferred-subject" else []
    evidence = {e.id: each for e in inferred for each in evidence_for(session, e.id) if each.target == target}
    return BacklinkGroup(name, count, entities, evidence)


def _merge_decisions(session: Session, id_: int) -> list[Decision]:
    """The merges by cataloguers that joined the entity's records and have not been undone."""
    records = keys_by_entity(session, [id_], _RECORDS_SEARCHED)[id_]
    entries = [
        each for each in decisions.for_records(session, records) if each.body.action == "merge" and not each.undone
    ]
    found = descriptions_in(session, {record for each in entries for record in decisions.records_named(each.body)})
    entity_of = entities_of(session, found.values())
    own = {occurrence for occurrence, description in found.items() if entity_of[description] == id_}
    return decisions.to_public(
        session, [each for each in entries if any(own.intersection(side) for side in each.body.sides)]
    )


def _group_values(model: Model, values: Sequence[DisplayValue]) -> list[ValueGroup]:
    names = model.specialisations("name")
    # An overruled name is also stored as an `other-name`, and is listed only as that.
    others = {value.text for value in values if value.property == "other-name" and not value.overruled}
    values = [v for v in values if v.withdrawn or not (v.overruled and v.property in names and v.text in others)]
    # A concept's category is a one-letter code for programs. Its broader concepts tell a reader the same.
    # A hidden label, such as a misspelling, is only for finding the concept.
    values = [value for value in values if value.property not in ("category", "hidden-label")]
    groups: dict[tuple[str, tuple[str, ...], int | None], list[DisplayValue]] = {}
    for value in sorted(values, key=lambda value: display_order(model, value.property)):
        groups.setdefault((value.property, value.sources, value.via), []).append(value)
    return [ValueGroup(*key, group) for key, group in groups.items()]
