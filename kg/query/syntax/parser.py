"""Query text to a tree, by recursive descent.

any       = all {"or" all}
all       = unary {"and" unary}
unary     = "not" unary | "(" any ")" | "count" "(" path ")" ordering integer | path [test]
test      = operator value | "in" "(" value {"," value} ")" | "between" literal "and" literal
          | "is" ("highest" | "lowest")
path      = (variable | step) {"." step}
step      = ["^"] name ["+" | "*"] ["[" any "]"]
value     = variable | ["exactly"] (literal | id)
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal as OneOf
from typing import get_args

from kg.errors import QueryError
from kg.i18n import _
from kg.model.values.quantities import is_unit
from kg.query.syntax import error_hints, limits
from kg.query.syntax.ast import (
    And,
    Between,
    Compare,
    Condition,
    Count,
    EntityId,
    Extreme,
    Has,
    In,
    Literal,
    Not,
    Operator,
    Or,
    Ordering,
    Path,
    Step,
    Value,
    Variable,
)
from kg.query.syntax.lexer import RESERVED, Lexer

MAX_DIGITS = 18
"""The most digits that an id or a count may have, so that it fits a database integer."""

_OPERATORS: dict[str, Operator] = {operator: operator for operator in get_args(Operator)}
_ORDERINGS: dict[str, Ordering] = {operator: operator for operator in get_args(Ordering)}
_AFTER_VALUE = frozenset({"and", "or", ")", "]", ",", ""})
_NUMBER = re.compile(r"[-+]?[\d.,]*\d")


def parse(text: str) -> Condition:
    parser = _Parser(text)
    condition = parser.any()
    parser.finish(
        _("an operator, 'and', 'or' or the end") if isinstance(condition, Has) else _("'and', 'or' or the end")
    )
    return condition


@lru_cache(maxsize=100)
def parse_path(text: str) -> Path:
    """Parse a path to select, to sort by, or to count as a facet."""
    parser = _Parser(text)
    path = parser.path()
    parser.finish(_("'.' or the end of the path"), search_hint=False)
    return path


def parse_paths(text: str) -> list[tuple[str, Path]]:
    """Parse paths that are separated by commas, and pair each with its original spelling."""
    parser = _Parser(text)
    paths: list[tuple[str, Path]] = []
    while not paths or parser.lexer.accept(","):
        path = parser.path()
        paths.append((text[path.at : parser.lexer.at].rstrip(), path))
    parser.finish(_("'.', ',' or the end"), search_hint=False)
    return paths


def join_conditions(kind: type[And] | type[Or], conditions: Iterable[Condition]) -> Condition:
    """Join conditions into one flat `And` or `Or`. A single condition is returned as it is."""
    parts: list[Condition] = []
    for condition in conditions:
        if isinstance(condition, And | Or) and type(condition) is kind:
            parts += condition.parts
        else:
            parts.append(condition)
    return parts[0] if len(parts) == 1 else kind(tuple(parts), at=parts[0].at)


class _Parser:
    def __init__(self, text: str) -> None:
        if limits.size_of(text) > limits.MAX_BYTES:
            raise QueryError(limits.TOO_LONG)
        self.lexer = Lexer(text)
        self.level = 0
        self.conditions = 0

    def finish(self, expected: str, *, search_hint: bool = True) -> None:
        if self.lexer.key in (")", "]"):
            raise self.lexer.error(_("This %(key)s closes nothing.", key=repr(self.lexer.key)))
        if self.lexer.kind != "end":
            raise error_hints.unexpected(
                self.lexer, expected, error_hints.search_box_hint(self.lexer.source) if search_hint else ""
            )

    def any(self) -> Condition:
        parts = [self.all()]
        while self.lexer.accept("or"):
            parts.append(self.all())
        return join_conditions(Or, parts) if len(parts) > 1 else parts[0]

    def all(self) -> Condition:
        parts = [self.unary()]
        while self.lexer.accept("and"):
            parts.append(self.unary())
        return join_conditions(And, parts) if len(parts) > 1 else parts[0]

    def unary(self) -> Condition:
        lexer, at = self.lexer, self.lexer.at
        if lexer.key == "(":
            return self.enclosed(")")
        if lexer.key == "not":
            self.descend()
            part = self.unary()
            self.level -= 1
            return Not(part, at=at)
        self.conditions += 1
        if self.conditions > limits.MAX_CONDITIONS:
            raise lexer.error(limits.TOO_MANY_CONDITIONS)
        if lexer.key == "count" and lexer.source[lexer.end :].lstrip().startswith("("):
            return self.count()
        if lexer.kind == "string":
            raise error_hints.unexpected(lexer, _("a property"), error_hints.search_box_hint(lexer.source))
        return self.test(self.path())

    def descend(self) -> None:
        self.level += 1
        if self.level > limits.MAX_DEPTH:
            raise self.lexer.error(limits.TOO_DEEP)
        self.lexer.advance()

    def enclosed(self, closer: str) -> Condition:
        opened = self.lexer.at
        self.descend()
        condition = self.any()
        self.close(closer, opened, "'and', 'or'")
        self.level -= 1
        return condition

    def close(self, closer: str, opened: int, alternatives: str) -> None:
        if self.lexer.kind == "end":
            raise self.lexer.error(
                _("This %(opened)s is never closed.", opened=repr(self.lexer.source[opened])), opened
            )
        if not self.lexer.accept(closer):
            raise error_hints.unexpected(
                self.lexer, _("%(alternatives)s or %(closer)s", alternatives=alternatives, closer=repr(closer))
            )

    def count(self) -> Count:
        lexer, at = self.lexer, self.lexer.at
        lexer.advance()
        opened = lexer.at
        lexer.advance()
        path = self.path()
        self.close(")", opened, "'.'")
        operator = _ORDERINGS.get(lexer.key)
        if operator is None:
            raise error_hints.unexpected(lexer, _("one of = != < <= > >= after count(...)"))
        lexer.advance()
        number_at = lexer.at
        digits = lexer.take_unquoted(in_list=False)
        if not (digits.isascii() and digits.isdigit()):
            raise lexer.error(_("Expected a whole number to compare the count with."), number_at)
        return Count(path, operator, self.integer(digits, number_at), at=at)

    def integer(self, digits: str, at: int) -> int:
        if len(digits) > MAX_DIGITS:
            raise self.lexer.error(
                _("This number is too large: it may have %(max_digits)s digits.", max_digits=MAX_DIGITS), at
            )
        return int(digits)

    def test(self, path: Path) -> Condition:
        lexer, at = self.lexer, path.at
        if operator := _OPERATORS.get(lexer.key):
            lexer.advance()
            return Compare(path, operator, self.value(), at=at)
        if lexer.accept("in"):
            return In(path, self.values(), at=at)
        if lexer.accept("between"):
            low = self.literal()
            if not lexer.accept("and"):
                raise error_hints.unexpected(lexer, _("'and' between the two bounds"))
            return Between(path, low, self.literal(), at=at)
        if lexer.accept("is"):
            highest = lexer.key == "highest"
            if not (lexer.accept("highest") or lexer.accept("lowest")):
                raise error_hints.unexpected(lexer, _("'highest' or 'lowest'"), _("Write = to compare with a value."))
            return Extreme(path, highest, at=at)
        if not path.steps:
            raise error_hints.unexpected(lexer, _("'.' or an operator after a variable"))
        return Has(path, at=at)

    def path(self) -> Path:
        lexer, at = self.lexer, self.lexer.at
        start = self.variable() if lexer.kind == "variable" else None
        if start and lexer.key == "[":
            name = f"${start.name}"
            raise lexer.error(
                _("A variable takes no brackets. Write %(name)s.a and %(name)s.b for %(name)s[a and b].", name=name)
            )
        steps = [] if start else [self.step()]
        while lexer.accept("."):
            if len(steps) == limits.MAX_STEPS:
                raise lexer.error(limits.TOO_MANY_STEPS)
            steps.append(self.step())
        return Path(tuple(steps), start, at=at)

    def step(self) -> Step:
        lexer, at = self.lexer, self.lexer.at
        inverse = lexer.accept("^")
        if lexer.kind != "word" or lexer.key in RESERVED:
            raise error_hints.unexpected(lexer, _("a property"))
        name = lexer.text
        lexer.advance()
        if lexer.key not in ("+", "*", "["):
            return Step(name, inverse, at=at)
        repeat: OneOf["", "+", "*"] = "+" if lexer.accept("+") else "*" if lexer.accept("*") else ""
        return Step(name, inverse, repeat, self.enclosed("]") if lexer.key == "[" else None, at=at)

    def variable(self) -> Variable:
        variable = Variable(self.lexer.text[1:], at=self.lexer.at)
        self.lexer.advance()
        return variable

    def values(self) -> tuple[Value, ...]:
        opened = self.lexer.at
        if not self.lexer.accept("("):
            raise error_hints.unexpected(
                self.lexer, _("'(' after 'in'"), _("Write language in (en, it), or 'within' for a place.")
            )
        values = [self.value(in_list=True)]
        while self.lexer.accept(","):
            values.append(self.value(in_list=True))
        self.close(")", opened, "','")
        return tuple(values)

    def value(self, *, in_list: bool = False) -> Value:
        lexer, at = self.lexer, self.lexer.at
        if lexer.kind == "variable":
            variable = self.variable()
            if lexer.key == ".":
                raise lexer.error(
                    _("A path cannot be a value. Give both sides one variable: a = $2 and $1.b = $2."), at
                )
            return variable
        exactly = lexer.accept("exactly")
        if exactly and lexer.key in _AFTER_VALUE:
            return Literal(lexer.source[at : at + len("exactly")], at=at)
        if lexer.kind == "id":
            entity = EntityId(self.integer(lexer.text[1:], lexer.at), exactly, at=lexer.at)
            lexer.advance()
            return entity
        return self.literal(exactly=exactly, in_list=in_list)

    def literal(self, *, exactly: bool = False, in_list: bool = False) -> Literal:
        lexer, at = self.lexer, self.lexer.at
        if lexer.kind == "string":
            return Literal(lexer.take_string(), exactly, at=at)
        if lexer.key in RESERVED:
            raise error_hints.unexpected(lexer, _("a value"), _("Put it in quotes if it is one."))
        text = lexer.take_unquoted(in_list=in_list)
        if not text:
            raise error_hints.unexpected(lexer, _("a value"))
        if lexer.key in _AFTER_VALUE:
            return Literal(text, exactly, at=at)
        if lexer.kind == "word" and _NUMBER.fullmatch(text) and is_unit(lexer.text):
            text = f"{text} {lexer.text}"
            lexer.advance()
        elif lexer.at == at + len(text) and lexer.key not in ("&&", "||"):
            raise lexer.error(_("A value that holds %(text)s needs quotes.", text=repr(lexer.text[0])))
        if lexer.kind == "word" and lexer.key not in RESERVED:
            raise error_hints.unquoted_phrase(lexer, at)
        return Literal(text, exactly, at=at)
