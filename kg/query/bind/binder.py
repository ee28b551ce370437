"""The binder, which resolves the names in a syntax tree against the model and the graph.

It also applies the inference rules that hold for every query, such as that a type includes its subtypes.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from operator import eq, ge, gt, le, lt, ne

from kg.errors import QueryError
from kg.i18n import _
from kg.query import logical_plan
from kg.query.bind.entity_predicates import TargetBinder, TypeBinder, bind_sources
from kg.query.bind.parameters import Parameters
from kg.query.bind.paths import BoundPath, ContextType, PathBinder
from kg.query.bind.prepared import PreparedQuery, UnboundComparison, fill_placeholders
from kg.query.bind.row_estimates import with_estimates
from kg.query.bind.value_predicates import SEARCHED, attribute_of, prepare_comparison, prepare_search
from kg.query.logical_plan import (
    TRUE,
    Condition,
    Traversal,
    all_of,
    any_of,
    exists_path,
    free_variables,
    map_hop_conditions,
)
from kg.query.optimizer.scope_superlatives import scope_superlatives
from kg.query.optimizer.scope_variables import UnconnectedVariableError, scope_variables
from kg.query.syntax import ast
from kg.store.metadata_cache import MetadataCache
from kg.store.session import Session

_COMPARE = {"=": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
Contexts = dict[str | None, ContextType]
"""What is known of each variable's type. The key None stands for the context entity."""


class Binder:
    """Binds one query, and then any paths to select, sort or count its results by."""

    def __init__(self, metadata: MetadataCache, session: Session | None) -> None:
        self.metadata = metadata
        self._model = metadata.model
        self._any_type = ContextType(frozenset(self._model.types))
        self._result_type = self._any_type
        self._variable_types: dict[str, ContextType] = {}
        self._first_use: dict[str, int | None] = {}
        self._comparisons: list[UnboundComparison] = []
        self.parameters = Parameters(metadata, session)
        self._type_binder = TypeBinder(self.parameters)

    @cached_property
    def paths(self) -> PathBinder:
        return PathBinder(self.metadata, self._bracket)

    def query(self, query: ast.Condition) -> Condition:
        return self.prepare(query).complete(self._bind_comparisons(), self.parameters)

    def prepare(self, query: ast.Condition) -> PreparedQuery:
        """Bind everything but the constants.

        Concepts are among the results only if the query asks for them, by their type or by a property of concepts.
        """
        self._comparisons = []
        self._infer_variable_types(query)
        condition, self._result_type = self._bracket(query, self._any_type)
        if "Concept" in self._result_type.types and not self._asks_for_concepts(query):
            concepts = self.metadata.subtype_ids("Concept")
            condition = all_of([condition, logical_plan.Not(logical_plan.TypeIn("type", concepts))])
        condition = self._rewrite(condition)
        return PreparedQuery(
            condition,
            tuple(self._comparisons),
            tuple(self.parameters.values),
            self._result_type,
            dict(self._variable_types),
        )

    def resume(self, prepared: PreparedQuery) -> None:
        """Take over the types that another binder inferred for a query, so that paths from its results can be bound."""
        self._result_type, self._variable_types = prepared.result_type, dict(prepared.variable_types)

    def path(self, path: ast.Path, *, ordered: bool = False) -> tuple[BoundPath, Traversal]:
        """Bind a path that starts at the query's results."""
        if path.start:
            raise QueryError(_("A path here starts at the results, not at a variable"), path.start.at)
        self._comparisons = []
        self._infer_variable_types(ast.Has(path))
        bound = self.paths.bind(path, self._result_type)
        traversal = map_hop_conditions(self._traversal(bound, path, ordered=ordered), self._rewrite)
        parts = self._bind_comparisons()
        return bound, map_hop_conditions(
            traversal, lambda where: with_estimates(self.parameters, fill_placeholders(where, parts))
        )

    def _add_placeholder(self, unbound: UnboundComparison) -> Condition:
        self._comparisons.append(unbound)
        return logical_plan.Placeholder(len(self._comparisons) - 1)

    def _bind_comparisons(self) -> tuple[Condition, ...]:
        return tuple(each.bind(self.parameters, each.values) for each in self._comparisons)

    def _rewrite(self, condition: Condition) -> Condition:
        try:
            condition = scope_superlatives(condition)
            return scope_variables(condition, free_variables(condition))
        except UnconnectedVariableError as error:
            name = error.args[0]
            message = _("$%(name)s is tied to nothing: say how it is related, as in `subject = $%(name)s`", name=name)
            raise QueryError(message, self._first_use[name]) from None

    def _bracket(self, condition: ast.Condition, context: ContextType) -> tuple[Condition, ContextType]:
        return self._bind(condition, {None: context}), self._narrow(context, condition, None)

    def _bind(self, node: ast.Condition, contexts: Contexts) -> Condition:
        match node:
            case ast.And(parts):
                starts = dict.fromkeys([None, *map(_start_of, parts)])
                contexts = contexts | {name: self._narrow(self._context(name, contexts), node, name) for name in starts}
                return all_of(self._bind(part, contexts) for part in parts)
            case ast.Or(parts):
                return logical_plan.Or(tuple(self._bind(part, contexts) for part in parts))
            case ast.Not(part):
                return logical_plan.Not(self._bind(part, contexts))
        start = node.path.start
        if start:
            self._first_use.setdefault(start.name, start.at)
        condition = self._atom(node, self.paths.bind(node.path, self._context(start.name if start else None, contexts)))
        return logical_plan.OnVariable(start.name, condition) if start else condition

    def _context(self, name: str | None, contexts: Contexts) -> ContextType:
        return contexts.get(name) or self._variable_types.get(name or "", self._any_type)

    def _atom(
        self, node: ast.Has | ast.Compare | ast.In | ast.Between | ast.Count | ast.Extreme, path: BoundPath
    ) -> Condition:
        match node:
            case ast.Compare(_, operator, value):
                return self._comparison(path, operator, [value], node.at)
            case ast.In(_, values):
                return self._comparison(path, "=", values, node.at)
            case ast.Between(_, low, high):
                return self._comparison(path, "between", [low, high], node.at)
            case ast.Count(_, operator, number):
                slot = self.parameters.add(max(min(number, 2**62), -1))
                return logical_plan.CountCompare(
                    self._traversal(path, node.path), operator, slot, _COMPARE[operator](0, number)
                )
            case ast.Extreme(_, highest):
                traversal = self._traversal(path, node.path, ordered=True)
                if traversal.attribute is None or traversal.attribute.table == "texts":
                    raise QueryError(_("Only numbers and dates can be highest or lowest"), node.at)
                return logical_plan.ArgMax(traversal, highest)
        traversal = self._traversal(path, node.path)
        return exists_path(
            traversal.hops, logical_plan.HasValue(traversal.attribute, "any") if traversal.attribute else TRUE
        )

    def _traversal(self, path: BoundPath, written: ast.Path, *, ordered: bool = False) -> Traversal:
        if path.word == "text":
            raise QueryError(_('`text` is only for searching, as in text ~ "huck finn"'), written.steps[-1].at)
        if path.word == "source":
            raise _source_error(written.steps[-1].at)
        attribute = (
            attribute_of(self.metadata, path.property, ordered=ordered) if path.property and path.is_plain() else None
        )
        return Traversal(path.hops, attribute)

    def _comparison(self, path: BoundPath, operator: str, values: Sequence[ast.Value], at: int | None) -> Condition:
        if path.property and path.is_plain():
            bind = prepare_comparison(self.metadata, path.property, operator, values, at)
            return exists_path(path.hops, self._add_placeholder(UnboundComparison(bind, values, "plain values")))
        if path.word == "source":
            if operator not in ("=", "!=") or not all(isinstance(value, ast.Literal) for value in values):
                raise _source_error(at)
            bind = partial(bind_sources, negated=operator == "!=")
            return exists_path(path.hops, self._add_placeholder(UnboundComparison(bind, values, "entities")))
        if operator == "~":
            searched = SEARCHED if path.word == "text" else ("name", "other-name")
            bind = prepare_search(self.metadata, searched, together=path.word != "text")
            return exists_path(path.hops, self._add_placeholder(UnboundComparison(bind, values, "plain values")))
        if path.word == "text":
            raise QueryError(_('`text` is only for searching, as in text ~ "huck finn"'), at)
        if operator not in ("=", "!=", "within"):
            what = path.word or (path.property.name if path.property else _("an entity"))
            raise QueryError(
                _(
                    "`%(operator)s` does not apply to %(what)s, which takes =, !=, in, ~ and within",
                    operator=operator,
                    what=what,
                ),
                at,
            )
        literals = [value for value in values if isinstance(value, ast.Literal)]
        if path.word and len(literals) == len(values) and path.hops[-1].where == TRUE:
            return exists_path(path.hops[:-1], self._type_binder.bind(path.word, path.owner, operator, literals))
        return exists_path(path.hops, self._target(path, operator, values))

    def _target(self, path: BoundPath, operator: str, values: Sequence[ast.Value]) -> Condition:
        # A `*` step may be skipped, so only other steps determine the types at the end of the path.
        types = path.context.types if path.hops and path.hops[-1].repeat != "*" else self._any_type.types
        prop = path.property
        target = TargetBinder(self.metadata, prop, ContextType(types, path.context.fused), operator)
        variables = [value for value in values if isinstance(value, ast.Variable)]
        for variable in variables:
            self._first_use.setdefault(variable.name, variable.at)
        choices = [target.variables(variables)] if variables else []
        if named := [value for value in values if not isinstance(value, ast.Variable)]:
            choices.append(
                self._add_placeholder(
                    UnboundComparison(target.bind, named, "concepts" if prop and prop.kind == "concept" else "entities")
                )
            )
        return any_of(choices)

    def _infer_variable_types(self, node: ast.Condition) -> None:
        """Infer each variable's possible types from the steps that lead to it, anywhere in the query."""
        if isinstance(node, ast.And | ast.Or | ast.Not):
            for part in (node.part,) if isinstance(node, ast.Not) else node.parts:
                self._infer_variable_types(part)
            return
        for step in node.path.steps:
            if step.where:
                self._infer_variable_types(step.where)
        if isinstance(node, ast.Compare | ast.In) and node.path.steps:
            for value in node.values if isinstance(node, ast.In) else (node.value,):
                if isinstance(value, ast.Variable):
                    far = self.paths.target_type(node.path.steps[-1], self._any_type)
                    types = far.types if isinstance(node, ast.In) or node.operator == "=" else self._any_type.types
                    known = self._variable_types.get(value.name, far)
                    self._variable_types[value.name] = ContextType(known.types | types, known.fused or far.fused)

    def _narrow(self, context: ContextType, condition: ast.Condition, start: str | None) -> ContextType:
        types = self._types_required(condition, start)
        # If no type fits both, the type that the query names is the better guide to what was meant.
        return context if types is None else ContextType(context.types & types or types, context.fused)

    def _types_required(self, node: ast.Condition, start: str | None) -> frozenset[str] | None:
        """The types that the context entity, or the variable `start`, can have if the condition holds. None for any."""
        if isinstance(node, ast.And | ast.Or):
            each = [self._types_required(part, start) for part in node.parts]
            known = [types for types in each if types is not None]
            if isinstance(node, ast.And):
                return (frozenset.intersection(*known) or known[0]) if known else None
            return frozenset().union(*known) if len(known) == len(each) else None
        found: set[str] = set()
        for word, value in self._types_named(node, start):
            if word == "type" and (type_ := self._model.find_type(value.text)):
                found |= self._model.subtypes(type_.name)
            else:
                type_name = self._model.type_of_class(self._type_binder.find_class(word, value).name)
                found |= self._model.subtypes(self._model.family(type_name))
        return frozenset(found) or None

    def _types_named(self, node: ast.Condition, start: str | None) -> Iterator[tuple[str, ast.Literal]]:
        if isinstance(node, ast.In) or (isinstance(node, ast.Compare) and node.operator == "="):
            values = node.values if isinstance(node, ast.In) else (node.value,)
            literals = [value for value in values if isinstance(value, ast.Literal)]
            if len(node.path.steps) == 1 and _start_of(node) == start and len(literals) == len(values):
                word = self._model.find_reserved(node.path.steps[0].name)
                if word in ("type", "class"):
                    yield from ((word, literal) for literal in literals)

    def _asks_for_concepts(self, node: ast.Condition) -> bool:
        if isinstance(node, ast.And | ast.Or):
            return any(map(self._asks_for_concepts, node.parts))
        if isinstance(node, ast.Not) or node.path.start:
            return False
        prop = self._model.find_property(node.path.steps[0].name)
        if prop:
            near = self._model.range if node.path.steps[0].inverse else self._model.domain
            return near(prop.name) <= self._model.subtypes("Concept")
        return "Concept" in (self._types_required(node, None) or ())


def _source_error(at: int | None) -> QueryError:
    return QueryError(_('`source` is only for comparing with a name, as in source = "theses"'), at)


def _start_of(node: ast.Condition) -> str | None:
    """The variable at which a simple condition's path starts, if any."""
    if isinstance(node, ast.And | ast.Or | ast.Not) or node.path.start is None:
        return None
    return node.path.start.name
