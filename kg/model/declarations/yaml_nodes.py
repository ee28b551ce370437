"""Parses YAML into nodes that carry their file and line, so that errors can be reported with their location.

Every scalar is kept as the text that was typed. A YAML loader would read Norwegian's `no` as false, and the code `010`
as eight.
"""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush
from typing import Any, TypeVar

import yaml

from kg.errors import ModelError, did_you_mean
from kg.model.values.text import clean

BUILTIN_PREFIX = "built-in "
"""The prefix of a built-in file's name in messages, since a user's file may have the same path."""

_MAX_DEPTH = 12
_BOOLEANS = {"true": True, "yes": True, "false": False, "no": False}
_Word = TypeVar("_Word", bound=str)


@dataclass(frozen=True, slots=True)
class YamlNode:
    value: "str | list[YamlNode] | dict[str, YamlNode]"
    place: str
    """The file and line of the node's key, or of the node itself if it has no key."""
    key: str = ""

    @property
    def is_builtin(self) -> bool:
        return self.place.startswith(BUILTIN_PREFIX)

    def error(self, cause: str) -> ModelError:
        return ModelError(f"{self.place}: {self.key}: {cause}" if self.key else f"{self.place}: {cause}")

    def mapping(self, allowed: Collection[str] | None = None) -> "dict[str, YamlNode]":
        if self.value == "":
            return {}
        if not isinstance(self.value, dict):
            raise self.error("expected `key: value` lines here")
        for key, node in self.value.items():
            if allowed is not None and key not in allowed:
                raise node.error(f"unknown key{did_you_mean(key, allowed)}; the keys here are {', '.join(allowed)}")
        return self.value

    def items(self) -> "list[YamlNode]":
        """The items of a list. A single value counts as a list of one."""
        return self.value if isinstance(self.value, list) else [self]

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.error("expected one word or phrase here; quote it if it holds a colon or brackets")
        if not self.value:
            raise self.error("a value is missing")
        return self.value

    def texts(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(item.text() for item in self.items()))

    def choice(self, words: Collection[_Word], what: str) -> _Word:
        text = self.text()
        for word in words:
            if word == text:
                return word
        hint = did_you_mean(text, words) or (f"; it is one of {', '.join(words)}" if len(words) < 10 else "")
        raise self.error(f'"{text}" is not {what}{hint}')

    def boolean(self) -> bool:
        if self.text().lower() not in _BOOLEANS:
            raise self.error(f'"{self.value}" is neither true nor false')
        return _BOOLEANS[self.text().lower()]

    def number(self) -> float:
        try:
            number = float(self.text())
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise self.error(f'"{self.value}" is not a number')
        return number


def parse_yaml(file: str, text: str) -> list[YamlNode]:
    """Parse the documents of a file, skipping empty ones."""
    events = yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    try:
        starts = (event for event in events if isinstance(event, yaml.NodeEvent))
        documents = [_build_node(start, events, file, _place(file, start), "", 0) for start in starts]
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        cause = ", ".join(filter(None, (error.context, error.problem)))
        raise ModelError(f"{file}, line {line}: this is not valid YAML: {cause}") from None
    except (yaml.YAMLError, UnicodeError) as error:
        raise ModelError(f"{file}: this is not valid YAML: {' '.join(str(error).split())}") from None
    return [document for document in documents if document.value]


def _place(file: str, event: Any) -> str:
    return f"{file}, line {event.start_mark.line + 1}"


def _build_node(start: Any, events: Iterator[Any], file: str, place: str, key: str, depth: int) -> YamlNode:
    if isinstance(start, yaml.ScalarEvent):
        is_null = not start.style and start.value in ("~", "null")
        return YamlNode("" if is_null else clean(start.value), place, key)
    if isinstance(start, yaml.AliasEvent):
        raise ModelError(f"{place}: aliases such as *{start.anchor} are not read; write the value out")
    if depth > _MAX_DEPTH:
        raise ModelError(f"{place}: nested more than {_MAX_DEPTH} levels deep")
    items: list[YamlNode] = []
    pairs: dict[str, YamlNode] = {}
    while not isinstance(event := next(events), yaml.CollectionEndEvent):
        item = _build_node(event, events, file, _place(file, event), key, depth + 1)
        if isinstance(start, yaml.SequenceStartEvent):
            items.append(item)
        elif (name := item.text()) in pairs:
            raise ModelError(f"{item.place}: {name}: given twice (also at {pairs[name].place})")
        else:
            pairs[name] = _build_node(next(events), events, file, item.place, name, depth + 1)
    return YamlNode(items if isinstance(start, yaml.SequenceStartEvent) else pairs, place, key)


def topological_order(parents: dict[str, list[str]], nodes: dict[str, YamlNode], link: str) -> list[str]:
    """Sort the names so that parents come first, and otherwise keep their order. A cycle is an error."""
    sorter = TopologicalSorter(parents)
    rank = {name: position for position, name in enumerate(parents)}
    try:
        sorter.prepare()
    except CycleError as error:
        cycle = error.args[1][:0:-1]
        start = cycle.index(max(cycle, key=lambda name: (not nodes[name].is_builtin, rank[name])))
        cycle = cycle[start:] + cycle[:start]
        raise nodes[cycle[0]].error(f"a cycle: {f' {link} '.join([*cycle, cycle[0]])}") from None
    ordered, ready = list[str](), list[tuple[int, str]]()
    while sorter.is_active():
        for name in sorter.get_ready():
            heappush(ready, (rank[name], name))
        ordered.append(heappop(ready)[1])
        sorter.done(ordered[-1])
    return ordered
