"""Explains why each result matched, by the links and values through which it meets the query's conditions.

A negated condition gives no reason, because there is no value to show.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from kg.model.values.quantities import format_quantity
from kg.query import executor, logical_plan
from kg.query.backend import Backend
from kg.query.bind.parameters import Parameters
from kg.query.bind.prepared_cache import CachedQuery
from kg.query.logical_plan import AttributeRef, Condition, Hop, Traversal, all_of, conjuncts, free_variables
from kg.query.match_evidence import MatchEvidence
from kg.query.sql.projection import compared_values, links_between, read_headers
from kg.query.syntax.dsl import Query
from kg.store.reads.subject_evidence import Evidence, evidence_for
from kg.store.session import Session


@dataclass(frozen=True, slots=True)
class Reason:
    """A value of a property that made a result match. If it is an entity, `because` says why that one matched."""

    property: str
    text: str
    id: int | None = None
    inverse: bool = False
    words: tuple[str, ...] = ()
    """The search words that the text contains. A prefix ends in `*`."""
    note: str = ""
    """`highest`, `lowest`, `earliest`, `latest` or `count`."""
    because: tuple["Reason", ...] = ()
    evidence: Evidence | None = None
    """The evidence for the link, if it is an inferred subject."""


ReasonsById = dict[int, list[Reason]]


def match_reasons(
    session: Session, query: str | Query, hits: Sequence[int], backend: Backend = executor
) -> ReasonsById:
    parameters = Parameters(session.metadata, session)
    condition = CachedQuery(query).bind(parameters)
    found = _ReasonCollector(MatchEvidence(session, backend, parameters), {}).collect(condition, hits)
    return {id_: list(_merge_duplicates(found.get(id_, ()))) for id_ in hits}


def matches_any_word(word: str, words: Collection[str]) -> bool:
    """Whether a search word, which may be a prefix, matches one of the words."""
    return any(each.startswith(word[:-1]) for each in words) if word.endswith("*") else word in words


class _ReasonCollector:
    """Collects the reasons for a condition, for a whole set of entities that are known to meet it."""

    def __init__(self, evidence: MatchEvidence, pending: ReasonsById) -> None:
        self._evidence = evidence
        self._pending = pending
        """The reasons for the entities of variables. Each waits here until a link to its entity is found."""
        self._session = evidence.session
        self._metadata = evidence.session.metadata
        self._parameters = evidence.parameters

    def collect(self, condition: Condition, ids: Collection[int]) -> ReasonsById:
        if not ids:
            return {}
        match condition:
            case logical_plan.And(parts):
                return _concatenate([self.collect(part, ids) for part in parts])
            case logical_plan.Or(parts):
                return _concatenate([self.collect(part, self._evidence.filter(part, ids)) for part in parts])
            case logical_plan.HasLink(hop) if hop.table in ("links", "closure"):
                return self._link(hop, ids)
            case logical_plan.HasValue(attribute):
                rows = [
                    row for row in compared_values(self._session, attribute, ids) if self._passes(condition, row[3:])
                ]
                return {row[0]: [self._value_reason(row)] for row in reversed(rows)}
            case logical_plan.HasWords():
                return self._words(condition, ids)
            case logical_plan.ArgMax(traversal, highest, comparison_set):
                return _concatenate([self.collect(comparison_set, ids), self._argmax(traversal, ids, highest=highest)])
            case logical_plan.CountCompare(traversal):
                return self._count(traversal, ids)
            case logical_plan.BindVariable():
                return {id_: self._bind_variable(condition, id_) for id_ in ids}
            case logical_plan.Exists():
                self._exists(condition)
            case logical_plan.OnVariable(variable, part):
                self._add_pending(part, self._evidence.variables[variable])
        return {}

    def _bind_variable(self, binding: logical_plan.BindVariable, id_: int) -> list[Reason]:
        """The reasons for a variable's entity are nested under the first link that leads to that entity."""
        pending: ReasonsById = {}

        def attach_pending(reason: Reason) -> Reason:
            because = [*reason.because, *pending.pop(reason.id or 0, ())]
            return replace(reason, because=tuple(map(attach_pending, because)))

        collector = _ReasonCollector(self._evidence.with_variable(binding.variable, id_), pending)
        found = [*collector.collect(binding.part, [id_]).get(id_, ()), *pending.pop(id_, ())]
        return [attach_pending(reason) for reason in found]

    def _add_pending(self, condition: Condition, id_: int) -> None:
        found = self.collect(condition, [id_]).get(id_, ())
        self._pending.setdefault(id_, []).extend(found)

    def _exists(self, exists: logical_plan.Exists) -> None:
        for id_ in self._evidence.first_match(exists):
            collector = _ReasonCollector(self._evidence.with_variable(exists.variable, id_), self._pending)
            # The parts of the source that have variables only lead back to an entity that is already known.
            collector._add_pending(all_of(part for part in conjuncts(exists.source) if not free_variables(part)), id_)
            collector._add_pending(exists.part, id_)

    def _link(self, hop: Hop, ids: Collection[int]) -> ReasonsById:
        ends = self._evidence.path_targets(Traversal((hop,)), ids)
        headers, onward = read_headers(self._session, set(ends.values())), self.collect(hop.where, set(ends.values()))
        direct = self._direct_properties(hop, ends)
        found = {}
        for id_, end in ends.items():
            if end == id_ and hop.repeat == "*":
                # No step was taken.
                found[id_] = onward.get(end, [])
                continue
            name = headers[end].name or headers[end].class_
            property_ = direct.get((id_, end)) or self._common_property(hop.properties)
            document, subject = (end, id_) if hop.inverse else (id_, end)
            inferred = evidence_for(self._session, document) if property_ == "inferred-subject" else []
            evidence = next((each for each in inferred if each.target == subject), None)
            because = tuple(onward.get(end, ()))
            found[id_] = [Reason(property_, name, end, hop.inverse, because=because, evidence=evidence)]
        return found

    def _direct_properties(self, hop: Hop, ends: Mapping[int, int]) -> dict[tuple[int, int], str]:
        """The property of the direct link between each pair, if any: `author`, though the query said `creator`."""
        names = self._metadata.property_names
        properties = self._metadata.stored_as(*(names[id_] for id_ in hop.properties))
        rows = links_between(self._session, properties, ends.keys(), set(ends.values()), inverse=hop.inverse)
        # If a cataloguer assigned the subject too, report that rather than the inference.
        rows.sort(key=lambda row: names[row[2]] != "inferred-subject")
        return {(id_, end): names[property_] for id_, end, property_ in rows}

    def _common_property(self, properties: Sequence[int]) -> str:
        """The most specific property that generalizes all of these."""
        model = self._metadata.model
        names = [self._metadata.property_names[id_] for id_ in properties]
        shared = frozenset.intersection(*map(model.generalisations, names)) or names
        return max(sorted(shared), key=lambda name: len(model.generalisations(name)))

    def _passes(self, condition: logical_plan.HasValue, compared: Sequence[Any]) -> bool:
        wanted = [self._parameters.values[slot] for slot in condition.slots]
        match condition.test:
            case "any":
                return True
            case "range":
                passes = all(wanted[2 * n] <= value <= wanted[2 * n + 1] for n, value in enumerate(compared))
            case "keys":
                passes = compared[0] in wanted[0]
            case _:
                passes = any(value == key for value, key in zip(compared, wanted, strict=False))
        return passes != condition.negated

    def _value_reason(self, row: Sequence[Any]) -> Reason:
        prop, value = self._metadata.model.properties[self._metadata.property_names[row[1]]], row[2]
        return Reason(prop.name, value if isinstance(value, str) else format_quantity(value, prop.unit))

    def _words(self, condition: logical_plan.HasWords, ids: Collection[int]) -> ReasonsById:
        """Choose enough texts to cover every word, preferring those with the most words and then the shortest."""
        search = self._parameters.values[condition.search]
        rows = compared_values(self._session, AttributeRef("texts", condition.properties), ids)
        texts = [(row, tuple(word for word in search if matches_any_word(word, row[5].split()))) for row in rows]
        found: ReasonsById = {}
        seen: dict[int, set[str]] = {id_: set() for id_ in ids}
        for row, matched in sorted(texts, key=lambda text: (-len(text[1]), len(text[0][2]))):
            if not seen[row[0]].issuperset(matched):
                seen[row[0]].update(matched)
                found.setdefault(row[0], []).append(replace(self._value_reason(row), words=matched))
        return found

    def _argmax(self, traversal: Traversal, ids: Collection[int], *, highest: bool) -> ReasonsById:
        if traversal.hops or traversal.attribute is None:
            return {}
        rows = sorted(
            compared_values(self._session, traversal.attribute, ids),
            key=lambda row: row[-1 if highest else 3],
            reverse=not highest,
        )
        note = (("earliest", "latest") if traversal.attribute.table == "dates" else ("lowest", "highest"))[highest]
        return {row[0]: [replace(self._value_reason(row), note=note)] for row in rows}

    def _count(self, traversal: Traversal, ids: Collection[int]) -> ReasonsById:
        if traversal.attribute or len(traversal.hops) != 1 or not traversal.hops[0].properties:
            return {}
        [hop] = traversal.hops
        counts = self._evidence.counts(traversal, ids)
        name = self._common_property(hop.properties)
        return {id_: [Reason(name, f"{counts.get(id_, 0):,}", inverse=hop.inverse, note="count")] for id_ in ids}


def _concatenate(parts: Sequence[ReasonsById]) -> ReasonsById:
    found: ReasonsById = {}
    for part in parts:
        for id_, entity_reasons in part.items():
            found.setdefault(id_, []).extend(entity_reasons)
    return found


def _merge_duplicates(found: Sequence[Reason]) -> tuple[Reason, ...]:
    """Merge duplicates, so that a value that meets several conditions is reported once. Drop hidden labels."""
    unique: dict[tuple[object, ...], Reason] = {}
    for reason in (each for each in found if each.property != "hidden-label"):
        key = (reason.property, reason.inverse, reason.id, reason.text)
        if earlier := unique.get(key):
            words, because = tuple(dict.fromkeys(earlier.words + reason.words)), earlier.because + reason.because
            reason = replace(reason, words=words, note=earlier.note or reason.note, because=because)
        unique[key] = reason
    return tuple(replace(reason, because=_merge_duplicates(reason.because)) for reason in unique.values())
