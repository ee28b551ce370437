"""Compiles the operators of a physical plan into functions that find their entities in the arrays."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from msgspec.structs import replace

from kg.model.records.facts import OPEN_END, OPEN_START
from kg.query import logical_plan
from kg.query.arrays.conditions import COMPARE, ConditionCompiler, Find, FindEach, Scope, listed, narrowed, takes_hops
from kg.query.arrays.few_rows import MAX_ROWS, EstimateExceededError, FindFew, find_few
from kg.query.arrays.sets import (
    EMPTY,
    Pairs,
    all_pairs,
    distinct,
    distinct_pairs,
    is_first,
    joined,
    joined_pairs,
    kept,
    mostly_distinct,
)
from kg.query.arrays.steps import Run, Step, UnsupportedError, in_range, wanted_hashes, wanted_range
from kg.query.logical_plan import TRUE, EqualsVariable, HasValue, Hop, conjuncts
from kg.query.optimizer.physical_plan import (
    EdgeScan,
    Expand,
    Filter,
    FullScan,
    GroupCount,
    IndexLookup,
    IndexMinMax,
    Plan,
    Rank,
    Union,
    uses_variables,
)
from kg.query.sql import executor as sql
from kg.store.arrays.read import text_hash
from kg.store.arrays.sorted_rows import ID, Array, SortedRows

_FIRST_CHUNK, _CHUNK_GROWTH = 64, 8
_MAX_DEGREE_COLUMNS = 8
"""This many hops keep each entity's number of links, in 8 bytes for each entity that has any."""


class PlanCompiler(ConditionCompiler):
    def find(self, plan: Plan) -> Find:
        find = self.find_in_bulk(plan)
        if (few := self.find_few(plan)) is None or isinstance(plan, IndexLookup):
            return find

        def few_or_all(run: Run) -> Array:
            try:
                return np.fromiter(few(run), ID)
            except EstimateExceededError:
                return find(run)

        return few_or_all

    def find_few(self, plan: Plan) -> FindFew | None:
        """A function for a plan that is expected to touch few rows, and that simple loops can run."""
        with suppress(UnsupportedError):
            return find_few(self.arrays, plan) if plan.cost < MAX_ROWS else None
        return None

    def find_in_bulk(self, plan: Plan) -> Find:
        match plan:
            case FullScan():
                ids = self.arrays.relations["type", 0].by_entity.keys
                return lambda run: ids
            case IndexLookup(condition=condition):
                return self._look_up(condition)
            case Expand(hop=hop, source=source):
                find, step = self.find_mostly_distinct(source), Step(self.arrays, hop.reversed())
                return lambda run: step.targets(run, find(run))
            case Filter(source=Expand(hop=hop) as source, test=logical_plan.TypeIn("type", types)) if (
                not hop.repeat and Step(self.arrays, hop).only_has(types, "value" if hop.inverse else "entity")
            ):
                return self.find(source)
            case Filter(source=source, test=condition):
                find, test = (
                    (self.find_mostly_distinct if takes_hops(condition) else self.find)(source),
                    self.test(condition),
                )
                return lambda run: ids.compress(test(run, ids, {})) if len(ids := find(run)) else EMPTY
            case Union(sources=sources):
                finds = [*map(self.find, sources)]
                return lambda run: joined([find(run) for find in finds])
            case EdgeScan():
                return self._edge_scan(plan)
            case GroupCount():
                return self._group_count(plan)
            case IndexMinMax():
                return self._index_min_max(plan)
        assert isinstance(plan, Rank)
        return self._rank(plan)

    def find_mostly_distinct(self, plan: Plan) -> Find:
        """Like `find`, but without many duplicates."""
        find = self.find(plan)
        return find if self._has_few_duplicates(plan) else lambda run: mostly_distinct(find(run))

    def find_each(self, plan: Plan) -> FindEach:
        if not uses_variables(plan):
            find = self.find_mostly_distinct(plan)
            return lambda run, scope, count: all_pairs(count, find(run))
        match plan:
            case IndexLookup(condition=EqualsVariable(variable)):
                return lambda run, scope, count: (np.arange(count), scope[variable])
            case Union(sources=sources):
                finds = [*map(self.find_each, sources)]
                return lambda *arguments: distinct_pairs(*joined_pairs([find(*arguments) for find in finds]))
            case Expand(hop=hop, source=source):
                find_each, step = self.find_each(source), Step(self.arrays, hop.reversed())

                def expand(run: Run, scope: Scope, count: int) -> Pairs:
                    roots, ids = find_each(run, scope, count)
                    places, ids = step.pairs(run, ids)
                    pairs = roots.take(places), ids
                    return pairs if isinstance(source, IndexLookup) else distinct_pairs(*pairs)

                return expand
            case Filter(source=source, test=condition):
                find_each, test = self.find_each(source), self.test(condition)

                def keep(run: Run, scope: Scope, count: int) -> Pairs:
                    places, ids = find_each(run, scope, count)
                    return kept(test(run, ids, narrowed(scope, places)), places, ids)

                return keep
        raise UnsupportedError

    def _has_few_duplicates(self, plan: Plan) -> bool:
        match plan:
            case Filter(source=source, test=test):
                return takes_hops(test) or self._has_few_duplicates(source)
            case Union(sources=sources):
                return len(sources) == 2 and all(map(self._has_few_duplicates, sources))
            case Expand(hop=hop, source=source):
                sides = Step(self.arrays, hop).sides
                is_one = isinstance(source, IndexLookup) and source.rows == 1
                return is_one or (len(sides) == 1 and sides[0].is_unique)
        return True

    def _look_up(self, condition: logical_plan.Condition) -> Find:
        match condition:
            case logical_plan.IdIn():
                return lambda run: listed(run, condition)
            case logical_plan.TypeIn(column, wanted):
                by_value = self.arrays.relations[column, 0].by_value
                parts = [part for id_ in wanted if len(part := by_value.columns["entity"][by_value.between(id_, id_)])]
                return lambda run: joined(parts)
            case logical_plan.HasWords():
                return lambda run: np.array(sql.ids(run.session, condition, run.values), ID)
            case HasValue():
                return self._with_value(condition)
        raise UnsupportedError

    def _with_value(self, condition: HasValue) -> Find:
        step = Step(self.arrays, condition.attribute)
        if condition.negated or condition.test == "any":
            test = self.test(condition)
            return lambda run: (ids := distinct(joined([side.keys for side in step.sides])))[test(run, ids, {})]
        indexes = [relation.by_value for relation in step.relations]
        persons = self.arrays.relations_of("persons", condition.attribute.properties * (condition.test == "names"))

        def in_bounds(run: Run) -> Array:
            low, high, *latest = wanted_range(condition, run.values)
            parts = []
            for index in indexes:
                rows = index.between(low, high)
                ids = index.columns["entity"][rows]
                if latest != [OPEN_START, OPEN_END]:
                    ids = ids.compress(in_range(index.columns["latest"][rows], *latest))
                parts.append(ids)
            return joined(parts)

        def with_key(run: Run) -> Array:
            wanted = [(index, hashed) for hashed in wanted_hashes(condition, run.values) for index in indexes]
            wanted += [(index, text_hash(run.values[condition.slots[1]])) for _, index in persons]
            return joined([index.columns["entity"][index.between(hashed, hashed)] for index, hashed in wanted])

        find, has_type = in_bounds if condition.test == "range" else with_key, step.has_type
        return (lambda run: (ids := find(run)).compress(has_type(ids))) if has_type else find

    def _edge_scan(self, plan: EdgeScan) -> Find:
        step = Step(self.arrays, plan.hop)
        test = None if plan.hop.where == TRUE else self.test_once(plan.hop.where)

        def scan(side: SortedRows, run: Run) -> Array:
            near, far = side.keys, side.columns[step.far]
            if step.has_type:
                near, far = kept(step.has_type(side.columns["entity"]), near, far)
            near = near.compress(test(run, far, {})) if test else near
            return near[is_first(near)]

        return lambda run: joined([scan(side, run) for side in step.sides])

    def _group_count(self, plan: GroupCount) -> Find:
        step, compare = Step(self.arrays, plan.hop), COMPARE[plan.operator]
        stored: dict[Hop, Pairs] = self.arrays.cache.setdefault("degrees", {})
        if plan.hop not in stored and len(stored) < _MAX_DEGREE_COLUMNS:
            stored[plan.hop] = step.degrees()

        def count(run: Run) -> Array:
            ids, degrees = stored.get(plan.hop) or step.degrees()
            return ids.compress(compare(degrees, run.values[plan.slot]))

        return count

    def _rank(self, plan: Rank) -> Find:
        attribute = plan.traversal.attribute
        if attribute is None or attribute.table == "texts":
            raise UnsupportedError
        find, follow, step = (
            self.find_mostly_distinct(plan.source),
            self.follow(plan.traversal.hops),
            Step(self.arrays, attribute),
        )
        column = "latest" if attribute.table == "dates" and plan.highest else "value"

        def rank(run: Run) -> Array:
            ids = find(run)
            roots, ends = follow(run, ids, {})
            places, values = step.column(ends, column)
            if not len(values):
                return EMPTY
            return np.take(ids, roots.take(places.compress(values == (values.max() if plan.highest else values.min()))))

        return rank

    def _index_min_max(self, plan: IndexMinMax) -> Find:
        relations, test = Step(self.arrays, plan.attribute).relations, self.test(plan.test)
        if not relations:
            return lambda run: EMPTY
        [(by_entity, index)] = relations
        # If each entity has only one value, a bound on that value shows where in the index to start.
        limits = [
            part
            for part in conjuncts(plan.test)
            if isinstance(part, HasValue) and part.test == "range" and not part.negated
            if by_entity.is_unique and replace(part.attribute, types=()) == plan.attribute
        ]

        def scan(run: Run) -> Array:
            bounds = wanted_range(limits[0], run.values)[:2] if limits else (-math.inf, math.inf)
            for rows in _chunks(index, index.between(*bounds), backwards=plan.highest):
                ids = index.columns["entity"][rows]
                passes = test(run, ids, {})
                if len(values := index.keys[rows][passes]):
                    return np.compress(values == values[-1 if plan.highest else 0], ids[passes])
            return EMPTY

        return scan


def _chunks(index: SortedRows, rows: slice, *, backwards: bool) -> Iterator[slice]:
    """Growing parts of the rows, from one end. Rows with the same key stay together."""
    start, stop, size = rows.start, rows.stop, _FIRST_CHUNK
    while start < stop:
        key = index.keys.item(max(stop - size, start) if backwards else min(start + size, stop) - 1)
        equal, size = index.between(key, key), size * _CHUNK_GROWTH
        yield slice(equal.start, stop) if backwards else slice(start, equal.stop)
        start, stop = (start, equal.start) if backwards else (equal.stop, stop)
