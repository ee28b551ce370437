"""Compiles the grammar of one language, and the model's terms in it, into the parser's rules."""

import ast
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise, product
from typing import Any

from kg.model.declarations.grammar import RELATION_WORDS, Grammar, Pattern, read_grammar, slot_category
from kg.model.model import PROPERTY_PREFIX, Concept, Model
from kg.search.questions.chart import Rule, Trie
from kg.search.questions.tokens import tokenize
from kg.store.session import Session
from kg.store.source.stored_model import custom_files

_MIN_INFLECTED = 4
_NEXT_MEANING = 0.25
"""The cost of each further meaning of a word."""
_HEADS = ("kind", "role", "derived")
_ABSTRACT = ("thing", "concept", "entity", "agent")


@dataclass(frozen=True, slots=True)
class Entry:
    """A phrase of the lexicon. `Semantics.entry` makes its meaning."""

    names: tuple[str, ...]
    phrase: tuple[str, ...]


class Language:
    def __init__(self, code: str, grammar: Grammar, model: Model) -> None:
        self.code, self.grammar, self._model = code, grammar, model
        self._wording = wording = grammar.languages[code]
        self.descriptions = {**grammar.languages["en"].descriptions, **wording.descriptions}
        if code != "en":
            own = wording.descriptions.keys()
            for name in (self.descriptions.keys() & {*model.properties, *grammar.relations}) - own:
                del self.descriptions[name]
        self.words, self.markers = wording.words, wording.markers
        self.root = Trie()
        self.stop_words = {key for word in wording.stop_words for key in _keys(word)}
        self.terms: set[str] = set()
        self.verbs: set[str] = set()
        self._nouns: set[tuple[str, ...]] = set()
        self._openers: set[tuple[str, ...]] = set()
        self._entries: set[tuple[str, tuple[str, ...]]] = set()
        for category, pattern in wording.function_words:
            keys = self._add(pattern, category, None)
            self.terms.update(keys)
            if category in ("ask", "which", "do"):
                self._openers.add(tuple(keys))
        for name, pattern in [
            *wording.patterns,
            *((n, p) for n, c in grammar.constructions.items() for p in c.patterns),
        ]:
            construction = grammar.constructions[name]
            keys = self._add(pattern, construction.category, _expression(construction.expression), construction.cost)
            self.terms.update(keys)
            if keys and not pattern[0].startswith("<") and construction.category in ("question", "noun"):
                (self._nouns if construction.category == "noun" else self._openers).add(tuple(keys[:1]))
        for category, names, pattern in wording.words:
            self._add_entry(category, names, pattern)
        # The language's own file comes first, so that it can give a term of the model another meaning.
        declared = set(self._entries)
        for category, name, term in self._model_terms():
            if (category, _keys(term)) not in declared:
                self._add_entry(category, (name,), (term,))

    def find_nouns(self, keys: Sequence[str]) -> Iterator[bool]:
        """For each noun among the words that could head a question, whether it is inflected."""
        for start in range(len(keys)):
            for end in range(start + 1, min(start + 4, len(keys)) + 1):
                for phrase in self._nouns.intersection(product(*map(self.forms, keys[start:end]))):
                    yield phrase != tuple(keys[start:end])

    def opens_question(self, keys: Sequence[str]) -> bool:
        return any(tuple(keys[start:end]) in self._openers for start in (0, 1) for end in range(start + 1, 6))

    def forms(self, key: str) -> list[str]:
        """The word itself, and the base forms that it may be an inflection of."""
        found = [key]
        if len(key) >= _MIN_INFLECTED:
            for ending, bases in self._wording.inflections.items():
                found += [key.removesuffix(ending) + base for base in bases if key.endswith(ending)]
        return list(dict.fromkeys(found))

    def is_inflected(self, key: str) -> bool:
        return len(self.forms(key)) > 1

    def is_passive(self, keys: Sequence[str]) -> bool:
        """Whether the first verb is followed by its agent, as in "supervised by"."""
        after = (following for key, following in pairwise(keys) if key in self.verbs)
        return next(after, "") == self.markers.get("verb")

    def inflected(self, key: str) -> list[str]:
        """The words that may be inflections of this one."""
        pairs = ((ending, base) for ending, bases in self._wording.inflections.items() for base in bases)
        return [key.removesuffix(base) + ending for ending, base in pairs if key.endswith(base)]

    def _add(self, pattern: Pattern, category: str, action: Any, cost: float = 0) -> list[str]:
        """Add a rule, and return its words."""
        node, keys, slots = self.root, [], []
        for symbol in pattern:
            if symbol.startswith("<"):
                node = node.categories.setdefault(slot_category(symbol), Trie())
                slots.append(symbol.strip("<>"))
                continue
            for key in _keys(symbol):
                node = node.words.setdefault(key, Trie())
                keys.append(key)
        if (rule := Rule(category, tuple(slots), action, cost)) not in node.rules:
            node.rules.append(rule)
        return keys

    def _add_entry(self, category: str, names: tuple[str, ...], pattern: Pattern) -> None:
        phrase = tuple(key for symbol in pattern for key in _keys(symbol))
        self._entries.add((category, phrase))
        for position, group in enumerate([names] if category in RELATION_WORDS else [(name,) for name in names]):
            keys = self._add(pattern, category, Entry(group, phrase), position * _NEXT_MEANING)
        self.terms.update(keys)
        if category in ("verb", "state") and len(keys) == 1:
            self.verbs.update(keys)
        if category in _HEADS:
            self._nouns.add(tuple(keys))

    def _model_terms(self) -> Iterator[tuple[str, str, str]]:
        """The category, the meaning and the text of each entry that the terminology gives."""
        model = self._model
        for name, concept in model.concepts.items():
            terms = concept.terms.get(self.code, ())
            if name.removeprefix(PROPERTY_PREFIX) in model.properties and name.startswith(PROPERTY_PREFIX):
                name = name.removeprefix(PROPERTY_PREFIX)
                yield from ((category, name, text) for term in terms for category, text in self._uses(name, term))
            else:
                yield from ((category, name, term) for category in self._categories(concept) for term in terms)

    def _categories(self, concept: Concept) -> Iterable[str]:
        if concept.category == "E" and concept.name not in _ABSTRACT:
            broader = self._model.broader(concept.name)
            return ["kind", *(name for name, group in self.grammar.groups.items() if not broader.isdisjoint(group))]
        if PROPERTY_PREFIX + "language" in concept.value_of:
            return ["language"]
        return ["value", "kind"] if concept.value_of else []

    def _uses(self, name: str, term: str) -> Iterator[tuple[str, str]]:
        """How a property's term can be used. Its last word tells a noun ("funder") from a phrase ("funded by")."""
        model, markers = self._model, self.markers
        kind = model.properties[name].kind
        stem, _, last = term.rpartition(" ")
        if model.domain(name) == {"Concept"} or name in ("sense", "part-of-speech") or term in self.stop_words:
            return
        if stem and last in self.stop_words:
            yield "preposition", term
            if last == markers.get("verb"):
                yield "verb", stem
            elif last == markers.get("noun") and kind == "relation":
                yield "derived", stem
            return
        yield "property", term
        if kind not in ("relation", "concept"):
            yield "attribute", term
        elif not model.generalisations(name).isdisjoint(("derivative-work", "reproduction")):
            yield "derived", term
        else:
            yield "role", term
        if kind != "relation" or model.role(term) is None:
            # The term may be a verb or a participle: "cites Darwin", "founded in 1900".
            yield "term", term


def languages(session: Session) -> Sequence[Language]:
    metadata = session.metadata
    if Language not in metadata.cache:
        custom = tuple(custom_files(session).items())
        metadata.cache[Language] = _compile(metadata.model, custom)
    found: Sequence[Language] = metadata.cache[Language]
    return found


@lru_cache(maxsize=4)
def _compile(model: Model, custom: tuple[tuple[str, str], ...]) -> list[Language]:
    grammar = read_grammar(model, dict(custom))
    return [Language(code, grammar, model) for code in grammar.languages]


@cache
def _expression(text: str) -> ast.expr:
    return ast.parse(text, mode="eval").body


@lru_cache(maxsize=8192)
def _keys(text: str) -> tuple[str, ...]:
    return tuple(token.key for token in tokenize(text))
