"""Explains why a query has no results: which conditions emptied it, and whether the catalogue has data for them.

The conditions are added one at a time, and within brackets too. One that leaves no results is named and left out.
"""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from kg.errors import QueryError, QueryTimeoutError
from kg.i18n import _, format_number, language, ngettext
from kg.model.model import Property
from kg.model.values.text import words
from kg.query.snapshot import SessionResults, timed_session
from kg.query.syntax import ast
from kg.query.syntax.dsl import Query
from kg.query.syntax.inline_variables import inline_variables
from kg.query.syntax.parser import join_conditions, parse
from kg.query.syntax.to_text import to_text
from kg.search.snippets import excerpt
from kg.store.database import Database
from kg.store.reads.lookups import count_word_hits, source_ids
from kg.store.session import Session
from kg.views.filters import WITHOUT_COPIES
from kg.views.labels import PREPOSITIONS, property_label, type_noun

if TYPE_CHECKING:
    from kg.search.results import SearchResults

_MAX_CAUSES = 3
_MAX_WORDS = 8
_DEFAULT_SECONDS = 10
_BROUGHT_BY = {
    "wikidata": (
        "place-of-birth",
        "place-of-death",
        "date-of-birth",
        "date-of-death",
        "nationality",
        "gender",
        "occupation",
    ),
    "openalex": ("affiliation", "orcid", "cites", "open-access-url"),
    "ror": ("seat",),
}
"""The properties that exports seldom have, by the service that `enrich` can bring them from."""
_Conditions = Sequence[ast.Condition]
_InContext = Callable[[_Conditions], _Conditions]
"""Given conditions on the entity of some bracket, this gives the conditions of the whole query."""


@dataclass(frozen=True, slots=True)
class Diagnosis:
    causes: Sequence[str] = ()
    """A sentence for each condition that left no results."""
    relaxed_query: str = ""
    """The query without those conditions. It is empty if none would remain."""
    relaxed_total: int = 0

    def sentences(self) -> list[str]:
        without = f"Without {'that condition' if len(self.causes) == 1 else 'those conditions'}"
        found = f"{without}, `{self.relaxed_query}` finds {self.relaxed_total:,}."
        return [*self.causes, found] if self.relaxed_query else [*self.causes]


def explain_no_hits(search: "SearchResults") -> Diagnosis:
    if search.candidates == []:
        return Diagnosis(_missing_words(search.session, search.keywords))
    found = diagnose(search.session, search.query, search.candidates)
    # Query text cannot express keywords, so the relaxed query would not be this search.
    return Diagnosis(found.causes) if search.keywords else found


def _missing_words(session: Session, text: str) -> list[str]:
    # Years and identifiers are found without the word index, so only words of letters are looked up.
    typed = [word for word in dict.fromkeys(words(text)[:_MAX_WORDS]) if word.isalpha() and f"{word}*" not in text]
    if missing := [word for word in typed if not count_word_hits(session, [word], 1)]:
        listed = f" {_('or')} ".join(f"“{word}”" for word in missing)
        return [_("Nothing in the catalogue has the word %(words)s.", words=listed)]
    return [_("Nothing in the catalogue matches all of “%(text)s”.", text=excerpt(text))] if text else []


def explain_no_results(database: Database, text: str, timeout: float | None) -> Diagnosis:
    with suppress(QueryTimeoutError), timed_session(database, timeout or _DEFAULT_SECONDS) as session:
        return diagnose(session, parse(text))
    return Diagnosis()


def diagnose(session: Session, query: ast.Condition, among: Collection[int] | None = None) -> Diagnosis:
    """`among` restricts the results to some entities. If time runs out, the causes found until then are given."""
    finder = _CauseFinder(session, among)
    try:
        kept = finder.relax(inline_variables(query), lambda conditions: conditions, finder.any_type)
        total = finder.count(kept, among) if kept else 0
    except QueryTimeoutError:
        kept, total = [], 0
    causes = sorted(finder.causes, key=lambda cause: not finder.causes[cause])[:_MAX_CAUSES]
    return Diagnosis(causes, to_text(join_conditions(ast.And, kept)) if total else "", total or 0)


def missing_data_message(total: int, noun: str, value: str) -> str:
    """What to say when the catalogue's records are silent about a property, so that no value of it could match."""
    if not total:
        return _("The catalogue has no %(noun)s.", noun=noun)
    return ngettext(
        "The only %(noun)s does not have %(value)s in this catalogue’s records.",
        "None of the %(num)s %(noun)s has %(value)s in this catalogue’s records.",
        total,
        noun=noun,
        value=value,
    )


def _enrichment_hint(session: Session, property_: str) -> str:
    """A service that has been used already has a source of its name."""
    used = source_ids(session)
    services = (name for name, brought in _BROUGHT_BY.items() if property_ in brought and name not in used)
    return "".join(" " + _("`efrbr enrich %(service)s` can bring such facts.", service=service) for service in services)


class _CauseFinder:
    def __init__(self, session: Session, among: Collection[int] | None) -> None:
        self._session, self._model, self._among = session, session.metadata.model, among
        self.any_type = frozenset(self._model.types)
        self.causes: dict[str, bool] = {}
        """Each sentence, and whether it is about missing data."""

    def count(self, conditions: _Conditions, among: Collection[int] | None = None) -> int | None:
        """None if the conditions are no query without the others, as when they use a variable that those define."""
        try:
            return SessionResults(self._session, Query(join_conditions(ast.And, conditions)), among).count()
        except QueryError:
            return None

    def relax(self, condition: ast.Condition, in_context: _InContext, types: frozenset[str]) -> list[ast.Condition]:
        """The parts of the condition that together still leave results. A cause is noted for each of the others.

        `types` are those that the context entity can have.
        """
        kept: list[ast.Condition] = []

        def leaves_results(part: ast.Condition) -> bool:
            return self.count(in_context([*kept, part]), self._among) != 0

        # A superlative chooses among what the other conditions leave, so it comes last.
        parts = condition.parts if isinstance(condition, ast.And) else (condition,)
        for part in sorted(parts, key=lambda part: (isinstance(part, ast.Extreme), not self._is_about_type(part))):
            step, inner = _first_step(part)
            if leaves_results(part):
                kept.append(part)
                types &= self._types_required(part)
            elif isinstance(part, ast.Or) and (missing := self._missing_data(part, kept, in_context, types)):
                self.causes |= missing
            elif step and inner and leaves_results(_has(step)):
                kept.append(_has(step, self._relax_bracket(step, inner, kept, in_context)))
            else:
                self._explain(part, step, types, is_known=step is None or leaves_results(_has(step)))
        return kept

    def _missing_data(
        self, choice: ast.Or, kept: _Conditions, in_context: _InContext, types: frozenset[str]
    ) -> dict[str, bool]:
        """The causes of the alternatives, if missing data is the only one. Otherwise they are better told as one."""
        finder = _CauseFinder(self._session, self._among)
        for alternative in choice.parts:
            finder.relax(alternative, lambda conditions: in_context([*kept, *conditions]), types)
        return finder.causes if all(finder.causes.values()) else {}

    def _relax_bracket(
        self, step: ast.Step, inner: ast.Condition, kept: _Conditions, in_context: _InContext
    ) -> _Conditions:
        prop = self._model.find_property(step.name)
        types = self._end_types(prop, near=step.inverse) if prop and step.repeat != "*" else self.any_type
        return self.relax(inner, lambda conditions: in_context([*kept, _has(step, conditions)]), types)

    def _end_types(self, prop: Property, *, near: bool) -> frozenset[str]:
        """The types that have the property, or else those that it leads to."""
        inheriting = self._model.subtypes("Product") if prop.inherited else frozenset()
        return self._model.domain(prop.name) | inheriting if near else self._model.range(prop.name)

    def _explain(self, part: ast.Condition, step: ast.Step | None, types: frozenset[str], *, is_known: bool) -> None:
        """`is_known` says whether anything that meets the other conditions has a value for the step."""
        text, prop = f"`{to_text(part)}`", step and self._model.find_property(step.name)
        if not (step and prop):
            if self.count([part]) != 0:
                self.causes[_("Nothing that meets the other conditions meets %(condition)s.", condition=text)] = False
            else:
                self.causes[_("Nothing in the catalogue meets %(condition)s.", condition=text)] = False
            return
        scope, total, noun = self._population(prop, step, types)
        population = f"{format_number(total)} {noun}"
        having = self.count([*scope, _has(step)]) or 0
        label = property_label(self._model, prop.name)
        value = _("a link `^%(name)s`", name=step.name) if step.inverse else _with_article(label)
        some = ngettext(
            "%(num)s of the %(population)s has %(value)s",
            "%(num)s of the %(population)s have %(value)s",
            having,
            population=population,
            value=value,
        )
        hint = _enrichment_hint(self._session, prop.name) if having * 10 < total else ""
        if not having:
            self.causes[missing_data_message(total, noun, value) + hint] = True
        elif (alone := self.count([*scope, part])) == 0:
            self.causes[_("%(some)s, but none meets %(condition)s.", some=some, condition=text) + hint] = False
        elif not is_known or alone is None:
            cause = _(
                "%(some)s, but none of them meets the other conditions, so %(condition)s leaves nothing.",
                some=some,
                condition=text,
            )
            self.causes[cause + hint] = False
        else:
            cause = ngettext(
                "%(num)s of the %(population)s meets %(condition)s, but not the other conditions as well.",
                "%(num)s of the %(population)s meet %(condition)s, but not the other conditions as well.",
                alone,
                population=population,
                condition=text,
            )
            self.causes[cause] = False

    def _population(self, prop: Property, step: ast.Step, types: frozenset[str]) -> tuple[_Conditions, int, str]:
        """The conditions for the entities that could take the step, their number, and the noun for so many."""
        model, able = self._model, self._end_types(prop, near=not step.inverse)
        # In a fused catalogue, Products stand for their Works, so there may be no entity of the type that was named.
        for allowed in (able & types or able, able):
            roots = sorted(name for name in allowed if model.types[name].parent not in allowed)
            # Counting a Work beside the Products that inherit its values would count each value twice.
            names = ["Product"] if prop.inherited and "Product" in roots else roots
            scope = [parse(f"type in ({', '.join(names)})"), *[parse(WITHOUT_COPIES)] * ("Product" in names)]
            if total := self.count(scope) or 0:
                break
        return scope, total, f" {_('and')} ".join(type_noun(model, name, total) for name in names)

    def _types_required(self, part: ast.Condition) -> frozenset[str]:
        match part:
            case ast.Compare(ast.Path((step,), None), "=", ast.Literal(name)) if self._is_about_type(part):
                if self._model.find_reserved(step.name) == "type" and (type_ := self._model.find_type(name)):
                    return self._model.subtypes(type_.name)
                if concept := self._model.find_class(name):
                    return self._model.subtypes(self._model.family(self._model.type_of_class(concept.name)))
        return self.any_type

    def _is_about_type(self, part: ast.Condition) -> bool:
        if isinstance(part, ast.And | ast.Or | ast.Not):
            return all(map(self._is_about_type, [part.part] if isinstance(part, ast.Not) else part.parts))
        steps = part.path.steps
        return len(steps) == 1 and self._model.find_reserved(steps[0].name) in ("type", "class")


def _first_step(part: ast.Condition) -> tuple[ast.Step | None, ast.Condition | None]:
    """A condition's first step, and what it asks of the entity that this leads to. `p.q = v` is `p[q = v]`."""
    if isinstance(part, ast.And | ast.Or | ast.Not) or part.path.start:
        return None, None
    step, *rest = part.path.steps
    if isinstance(part, ast.Count | ast.Extreme) or not (rest or isinstance(part, ast.Has)):
        return step, None
    inner = [*([step.where] if step.where else []), *([replace(part, path=ast.Path(tuple(rest)))] if rest else [])]
    return step, join_conditions(ast.And, inner) if inner else None


def _has(step: ast.Step, conditions: _Conditions = ()) -> ast.Condition:
    return ast.Has(ast.Path((replace(step, where=join_conditions(ast.And, conditions) if conditions else None),)))


def _with_article(label: str) -> str:
    if language() != "en" or label.endswith((*PREPOSITIONS, " in", " at", " of the work")):
        return _("a value for “%(property)s”", property=label)
    return f"{'an' if label[0].lower() in 'aeio' else 'a'} {label}"
