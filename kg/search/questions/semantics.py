"""Gives each rule of the grammar its meaning, by calling the functions that its expression names."""

import ast
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from kg.model.declarations.grammar import RELATION_WORDS
from kg.model.values.text import words
from kg.search.questions import conditions, names, noun_phrases, quantities
from kg.search.questions.chart import Item, Parser, Rule
from kg.search.questions.context import Context
from kg.search.questions.lexicon import Entry
from kg.search.questions.meanings import Condition, Entities, Pair, Question, Scored, Test, Words, quoted
from kg.search.questions.tokens import POSSESSIVE, Token

_FUNCTIONS: dict[str, Callable[..., Iterator[Item]]] = {
    name: value for module in (names, quantities, conditions, noun_phrases) for name, value in vars(module).items()
}
_MAX_NAME_TOKENS = 20


class Sentence:
    """A text, read in one language."""

    def __init__(self, context: Context, text: str, tokens: Sequence[Token]) -> None:
        self._context, self._text, self._tokens = context, text, tokens
        language = context.language
        self._forms = [language.forms(token.key) for token in tokens]
        # "US" is a name, although "us" is a pronoun.
        capitals = [text[t.start : t.end].isupper() and not text.isupper() and len(t.key) > 1 for t in tokens]
        self._is_stop_word = [
            token.key in language.stop_words and not is_capital
            for token, is_capital in zip(tokens, capitals, strict=True)
        ]
        self._is_term = [forms[0].isdecimal() or not language.terms.isdisjoint(forms) for forms in self._forms]
        self._allows_unknown = False
        self._keys = keys = [token.key for token in tokens]
        self.is_phrase = (
            any(self._is_stop_word) or language.opens_question(keys) or bool(language.verbs & {*keys[1:-1]})
        )
        """Whether it is more than a run of nouns and adjectives, as keywords are."""
        # "Land use map" is keywords whatever its words name, so they need not be looked up.
        self._may_have_names = self.is_phrase or any(language.find_nouns(keys))

    def parse(self, max_cost: float, *, allow_unknown: bool = False) -> list[Scored[Question]]:
        self._allows_unknown = allow_unknown
        parser = Parser(self._context.language.root, self._forms, self._seeds, self._apply, _group, max_cost)
        return parser.parse().get("question", [])

    def _typed(self, start: int, end: int) -> str:
        return self._text[self._tokens[start].start : self._tokens[end - 1].end]

    def _seeds(self, start: int, end: int) -> Iterator[tuple[str, Item]]:
        first, last = self._tokens[start].key, self._tokens[end - 1].key
        if end == start + 1 and first[:1].isdecimal() and first.isascii() and len(first) < 16:
            yield "number", Scored(first)
            if len(first) == 4 and first.isdecimal():
                yield "year", Scored(first)
        if self._may_have_names and {first, last}.isdisjoint((",", POSSESSIVE)) and end - start <= _MAX_NAME_TOKENS:
            text = self._typed(start, end)
            if end == start + 1 and not first:
                found = Words(text[1:-1].strip(), tuple(words(text)), True, 0, 0, is_quoted=True)
            elif all(token.key for token in self._tokens[start:end]):
                is_function = self._is_stop_word[start:end]
                terms = sum(term and not f for term, f in zip(self._is_term[start:end], is_function, strict=True))
                found = Words(
                    text, tuple(words(text)), not (is_function[0] or is_function[-1]), sum(is_function), terms
                )
            else:
                return
            if found.keys:
                yield "words", Scored(found)

    def _apply(self, rule: Rule, children: Sequence[Item], start: int, end: int) -> Iterator[Item]:
        if rule.action is None:
            yield Scored(None)
        elif isinstance(rule.action, Entry):
            yield from self._entry(rule.category, rule.action, start, end)
        elif rule.category == "activity" and self._context.language.is_passive(self._keys[start:end]):
            return  # Those who were "supervised by Rossi" did not supervise what is by Rossi.
        else:
            yield from self._evaluate(rule.action, dict(zip(rule.slots, children, strict=True)))

    def _evaluate(self, expression: ast.expr, slots: Mapping[str, Item]) -> Iterator[Item]:
        match expression:
            case ast.Name(slot):
                yield Scored(slots[slot].meaning)
            case ast.Constant(value):
                yield Scored(value)
            case ast.Call(ast.Name(function), arguments) if function != "unknown" or self._allows_unknown:
                for given in product(*(self._evaluate(each, slots) for each in arguments)):
                    cost, unknown = sum(each.cost for each in given), sum((each.unknown for each in given), ())
                    for found in _FUNCTIONS[function](self._context, *(each.meaning for each in given)):
                        yield Scored(found.meaning, cost + found.cost, unknown + found.unknown)

    def _entry(self, category: str, entry: Entry, start: int, end: int) -> Iterator[Item]:
        context, name, typed = self._context, entry.names[0], self._typed(start, end).lower()
        # A capital letter inside a sentence suggests a title: "Brahms's First Symphony".
        cost = 0.3 * (start > 0 and self._typed(start, end).istitle())
        if category in ("role", "derived", "property"):
            yield Scored(tuple(context.sense(each)._replace(label=typed) for each in entry.names))
        elif category in (*RELATION_WORDS, "attribute", "term"):
            yield Scored(tuple(map(context.sense, entry.names)))
        elif category == "kind" or category in context.grammar.groups:
            is_singular = entry.phrase == tuple(token.key for token in self._tokens[start:end])
            for each in noun_phrases.kind(context, name, typed):
                yield Scored(replace(each.meaning, is_singular=is_singular), each.cost + cost)
        elif category == "quality":
            yield Scored(context.declared_condition(context.grammar.conditions[name], typed), cost)
        elif category in ("value", "language"):
            yield Scored(Test(context.attribute_of(name), f"= {quoted(name)}", context.label(name)))
        elif category == "heading":
            yield Scored(Words(name, tuple(words(name)), True, 0, 0, is_quoted=True))
        elif category in ("nationality", "place"):
            yield Scored(Test("Location", f"within {quoted(name)}", name))
        else:
            yield Scored(quantities.Period(*name.split("/")) if category == "era" else name)


def _group(meaning: Any) -> Any:
    match meaning:
        case Entities():
            return min(meaning.types), bool(meaning.named)
        case Condition():
            return min(meaning.options[0][0], default="")
        case Pair():
            return _group(meaning.first), _group(meaning.second)
        case Question():
            return min(meaning.things.types)
    return type(meaning)
