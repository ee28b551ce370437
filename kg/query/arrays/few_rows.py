"""Runs the parts of a plan that touch few rows as plain loops over the arrays.

When the processor's caches are cold, as they are between a server's requests, the fixed cost of each call of numpy
outweighs such a loop.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Sequence

from kg.query import logical_plan
from kg.query.arrays.steps import Run, Step, UnsupportedError, wanted_hashes, wanted_range
from kg.query.logical_plan import Condition, HasValue, Hop
from kg.query.optimizer.physical_plan import Expand, Filter, IndexLookup, Plan, Union
from kg.store.arrays.graph import GraphArrays
from kg.store.arrays.read import text_hash

MAX_ROWS = 400

FindFew = Callable[[Run], Collection[int]]
_Test = Callable[[Run, int], bool]


class EstimateExceededError(Exception):
    """The estimate was too low. The plan should run on whole arrays instead."""


def find_few(arrays: GraphArrays, plan: Plan) -> FindFew:
    """A function that gives the plan's entities. One may be repeated."""
    match plan:
        case IndexLookup(condition=logical_plan.IdIn(slot, 1)):
            return lambda run: (run.values[slot],)
        case IndexLookup(condition=HasValue(negated=False) as condition) if condition.test != "any":
            return _with_value(arrays, condition)
        case Expand(hop=hop, source=source):
            find, follow = find_few(arrays, source), _follow(arrays, hop.reversed())
            return lambda run: follow(find(run))
        case Filter(source=source, test=logical_plan.TypeIn(column, types)):
            find, by_id, wanted = find_few(arrays, source), arrays.columns[column].data, frozenset(types)
            return lambda run: [id_ for id_ in find(run) if by_id[id_] in wanted]
        case Filter(source=source, test=condition):
            find, test = find_few(arrays, source), _test(arrays, condition)
            return lambda run: [id_ for id_ in find(run) if test(run, id_)]
        case Union(sources=sources):
            finds = [find_few(arrays, source) for source in sources]
            return lambda run: [id_ for find in finds for id_ in find(run)]
    raise UnsupportedError


def _test(arrays: GraphArrays, condition: Condition) -> _Test:
    match condition:
        case logical_plan.And(parts):
            tests = [_test(arrays, part) for part in parts]
            return lambda run, id_: all(test(run, id_) for test in tests)
        case logical_plan.TypeIn(column, ids):
            by_id, wanted = arrays.columns[column].data, frozenset(ids)
            return lambda run, id_: by_id[id_] in wanted
        case logical_plan.HasLink(Hop(inverse=False, where=logical_plan.IdIn(slot, 1)) as hop):
            follow = _follow(arrays, hop)
            return lambda run, id_: run.values[slot] in follow((id_,))
    raise UnsupportedError


def _follow(arrays: GraphArrays, hop: Hop) -> Callable[[Collection[int]], Collection[int]]:
    if hop.repeat:
        raise UnsupportedError
    step = Step(arrays, hop)
    sides, has_types = [side.reader(step.far) for side in step.sides], _of_types(arrays, step, hop.types)

    def follow(ids: Collection[int]) -> Collection[int]:
        found: set[int] = set()
        for id_ in ids if hop.inverse else has_types(ids):
            for read in sides:
                if len(values := read(id_)) + len(found) > MAX_ROWS:
                    raise EstimateExceededError
                found.update(values)
        return has_types(found) if hop.inverse else found

    return follow


def _with_value(arrays: GraphArrays, condition: HasValue) -> FindFew:
    step = Step(arrays, condition.attribute)
    indexes, has_types = [each.by_value for each in step.relations], _of_types(arrays, step, condition.attribute.types)
    if condition.test == "range":
        ranges = [(i.keys.data, i.columns["entity"].data, i.columns.get("latest", i.keys).data) for i in indexes]
        is_date = condition.attribute.table == "dates"

        def in_bounds(run: Run) -> Collection[int]:
            (low, high, first, last), found = wanted_range(condition, run.values), list[int]()
            for keys, ids, latest in ranges:
                rows = range(start := bisect_left(keys, low), bisect_right(keys, high, start))
                if len(rows) > MAX_ROWS:
                    raise EstimateExceededError
                found += [ids[row] for row in rows if not is_date or first <= latest[row] <= last]
            return has_types(found)

        return in_bounds
    texts = [index.reader("entity") for index in indexes]
    persons = arrays.relations_of("persons", condition.attribute.properties * (condition.test == "names"))
    names = [each.by_value.reader("entity") for each in persons]

    def with_key(run: Run) -> Collection[int]:
        parts = [read(hashed) for hashed in wanted_hashes(condition, run.values) for read in texts]
        if names:
            parts += [read(text_hash(run.values[condition.slots[1]])) for read in names]
        if sum(map(len, parts)) > MAX_ROWS:
            raise EstimateExceededError
        return has_types([id_ for part in parts for id_ in part])

    return with_key


def _of_types(arrays: GraphArrays, step: Step, types: Sequence[int]) -> Callable[[Collection[int]], Collection[int]]:
    by_id, wanted = arrays.columns["type"].data, frozenset(types)
    return (lambda ids: [id_ for id_ in ids if by_id[id_] in wanted]) if step.has_type else lambda ids: ids
