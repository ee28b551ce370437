"""Two entities side by side, so that a reviewer can decide whether they are the same. Each read is bounded."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from kg.model.values.text import words
from kg.query.sql.projection import read_headers
from kg.store.reads.views.entities import coauthors
from kg.store.session import Session
from kg.store.source.records import keys_by_entity
from kg.views.entities.backlinks import MAX_COUNT, backlink_ids
from kg.views.entities.detail import EntityDetail, display_order, read_entity_detail
from kg.views.entities.summary import EntitySummary, summarize, summarize_backlinks
from kg.views.snapshot import CatalogueSnapshot

_MAX_WORKS_READ = 200
_LINKS_SHOWN = 4
_RECORDS_SHOWN = 5

_Value = tuple[str, int | None]
"""A value's text, and its id if it is an entity."""


@dataclass(frozen=True, slots=True)
class ComparisonCell:
    text: str
    id: int | None
    shared: bool
    """Whether the other side has it too. A linked entity's spelling may differ, but a plain value's only in case."""
    unique_words: frozenset[str]
    """Its folded words that the other side lacks."""


@dataclass(frozen=True, slots=True)
class ComparisonRow:
    """The values of one property on both sides."""

    name: str
    sides: tuple[list[ComparisonCell], list[ComparisonCell]]

    @property
    def differs(self) -> bool:
        """Whether the sides disagree. A side that has no value does not count as disagreeing."""
        return all(self.sides) and not all(cell.shared for side in self.sides for cell in side)

    @property
    def has_unique_words(self) -> bool:
        """If this is false, the sides differ only in accents, punctuation or the order of their words."""
        return any(cell.unique_words for side in self.sides for cell in side)


@dataclass(frozen=True, slots=True)
class ComparisonSide:
    entity: EntitySummary
    links: list[tuple[str, int, list[EntitySummary]]]
    """For each property by which entities link here: its name, the number of those entities, and the first few."""
    sources: list[str]
    records: list[str]
    more_records: bool


@dataclass(frozen=True, slots=True)
class PairComparison:
    sides: tuple[ComparisonSide, ComparisonSide]
    rows: list[ComparisonRow]
    coauthors: ComparisonRow
    """The shared ones first, then the most frequent."""


def compare_pair(snapshot: CatalogueSnapshot, one: int, other: int) -> PairComparison:
    session = snapshot.session
    first, second = read_entity_detail(session, one, MAX_COUNT + 1), read_entity_detail(session, other, MAX_COUNT + 1)
    properties = {value.property for value in (*first.values, *second.values) if not value.overruled}
    names = sorted(properties, key=lambda name: display_order(snapshot.model, name))
    coauthor_row = _compare_values("creator", _coauthors(session, one), _coauthors(session, other))
    for cells in coauthor_row.sides:
        cells.sort(key=lambda cell: not cell.shared)
    return PairComparison(
        (_side(session, one, first), _side(session, other, second)),
        [_compare_values(name, _values(first, name), _values(second, name)) for name in names],
        coauthor_row,
    )


def _values(detail: EntityDetail, name: str) -> list[_Value]:
    return list(dict.fromkeys((v.text, v.id) for v in detail.values if v.property == name and not v.overruled))


def _compare_values(name: str, left: Sequence[_Value], right: Sequence[_Value]) -> ComparisonRow:
    return ComparisonRow(name, (_cells(left, right), _cells(right, left)))


def _cells(own: Sequence[_Value], others: Sequence[_Value]) -> list[ComparisonCell]:
    ids, texts = {id_ for _, id_ in others if id_}, {_comparison_key(*each) for each in others}
    other_words = {word for text, _ in others for word in words(text)}
    return [
        ComparisonCell(
            text, id_, id_ in ids or _comparison_key(text, id_) in texts, frozenset(words(text)) - other_words
        )
        for text, id_ in own
    ]


def _comparison_key(text: str, id_: int | None) -> str:
    return " ".join(words(text)) if id_ else text.casefold()


def _side(session: Session, id_: int, detail: EntityDetail) -> ComparisonSide:
    first = backlink_ids(session, id_, list(detail.incoming), _LINKS_SHOWN)
    records = keys_by_entity(session, [id_], _RECORDS_SHOWN + 1)[id_]
    return ComparisonSide(
        summarize(session, [id_])[0],
        [(name, count, summarize_backlinks(session, name, first[name])) for name, count in detail.incoming.items()],
        sorted({source for value in detail.values for source in value.sources}),
        records[:_RECORDS_SHOWN],
        len(records) > _RECORDS_SHOWN,
    )


def _coauthors(session: Session, id_: int) -> list[_Value]:
    counts = Counter(coauthors(session, id_, _MAX_WORKS_READ))
    headers = read_headers(session, counts)
    return [
        (headers[each].name or headers[each].class_, each) for each in sorted(counts, key=lambda c: (-counts[c], c))
    ]
