"""Answers requests from the arrays. What they do not hold, such as names, SQL then fetches for the few rows shown."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from kg.query.arrays.facets import facet
from kg.query.arrays.few_rows import EstimateExceededError, FindFew
from kg.query.arrays.plans import PlanCompiler
from kg.query.arrays.sets import distinct, sorted_list
from kg.query.arrays.sorting import sort
from kg.query.arrays.steps import Finish, Rows, Run, UnsupportedError
from kg.query.backend import FacetRequest, IdsRequest, SortRequest
from kg.query.logical_plan import Condition, HasWords
from kg.query.optimizer.physical_plan import IndexLookup, Plan
from kg.query.optimizer.planner import Planner
from kg.store.arrays.graph import GraphArrays
from kg.store.arrays.sorted_rows import ID, Array, TooManyRowsError
from kg.store.session import Session

ArrayRequest = Condition | IdsRequest | SortRequest | FacetRequest
"""A bare condition asks for the list of its ids."""

_SET_COST = 0.5


class CompiledRequest(NamedTuple):
    plan: Plan
    find_in_bulk: Callable[[Run], Array]
    finish: Finish | None
    find_few: FindFew | None

    def run(self, session: Session, values: Sequence[Any], *, as_array: bool = False) -> Any:
        """The answer, or None if a step would take too much memory. `as_array` gives the ids as an array."""
        run = Run(session, values)
        try:
            few = self.find_few(run) if self.find_few else None
        except EstimateExceededError:
            few = None
        if few is not None and not (as_array or self.finish):
            return sorted(set(few))
        try:
            ids = self.find_in_bulk(run) if few is None else np.fromiter(few, ID)
            if as_array:
                return distinct(ids)
            return self.finish(run, distinct(ids)) if self.finish else sorted_list(ids)
        except TooManyRowsError:
            return None


def compile_request(session: Session, arrays: GraphArrays, request: ArrayRequest) -> CompiledRequest | None:
    """None if the arrays cannot answer it."""
    planner, compiler = Planner(session.metadata.statistics, _SET_COST), PlanCompiler(arrays)
    plan = planner.plan(request if isinstance(request, Condition) else request.condition)
    if isinstance(plan, IndexLookup) and isinstance(plan.condition, HasWords):
        # The word index is the database's, so the arrays would have nothing to add.
        return None
    try:
        finish: Finish | None = None
        if isinstance(request, IdsRequest):
            finish = _page(request)
        elif not isinstance(request, Condition):
            follow = compiler.follow(planner.plan_traversal(request.traversal, plan.rows)[0].hops)
            if isinstance(request, SortRequest):
                finish = sort(arrays, request, follow)
            else:
                finish = facet(arrays, request, follow)
        return CompiledRequest(plan, compiler.find_in_bulk(plan), finish, compiler.find_few(plan))
    except UnsupportedError:
        return None


def _page(request: IdsRequest) -> Finish:
    def page(run: Run, ids: Array) -> Rows:
        ids = ids if request.after is None else ids[ids > np.int64(run.values[request.after])]
        return [(id_,) for id_ in ids[: run.value(request.limit)].tolist()]

    return page
