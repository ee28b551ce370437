"""The meanings of modifiers: a relation with its object, and their combinations."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from math import log10

from kg.model.model import Type
from kg.search.questions import names
from kg.search.questions.context import Context
from kg.search.questions.meanings import (
    Condition,
    Entities,
    Object,
    Pair,
    Readings,
    Relation,
    Scored,
    Sense,
    Test,
    Types,
    Words,
    any_of,
    quoted,
    reverse_path,
)
from kg.search.questions.quantities import TOP

_NEXT_SENSE = 0.15
_NO_DATA = 0.8
"""The cost of linking to a name in a way that nothing in the catalogue is linked to it."""
_MAX_TOP = 500
_ORDINAL_ENDINGS = ("st", "nd", "rd", "th", "d", "e", "a")
_TEXTS = ("text", "identifier", "ordinal")


def relation(context: Context, senses: str) -> Readings[Relation]:
    yield Scored(tuple(context.sense(name.strip()) for name in senses.split(",")))


def condition(context: Context, name: str) -> Readings[Condition]:
    shown = next(" ".join(p) for c, m, p in context.language.words if c == "quality" and m[0] == name)
    yield Scored(context.declared_condition(context.grammar.conditions[name], shown))


def _along(sense: Sense, test: Callable[[str], str], description: str) -> Condition:
    return Condition(tuple((types, any_of(map(test, paths))) for types, paths in sense.options), description)


def by_preference(relation: Relation, read: Callable[[Sense], Iterable[Scored[Condition]]]) -> Readings[Condition]:
    """The readings of each sense. One costs more for each earlier sense that fits the same types."""
    earlier: list[Types] = []
    for sense in relation:
        if found := list(read(sense)):
            types = frozenset[str]().union(*(types for types, _ in found[0].meaning.options))
            cost = _NEXT_SENSE * sum(not types.isdisjoint(each) for each in earlier)
            yield from (replace(each, cost=each.cost + cost) for each in found)
            earlier.append(types)


def link(context: Context, relation: Relation, object: Object) -> Readings[Condition]:
    return by_preference(relation, lambda sense: _link(context, sense, object))


def _link(context: Context, sense: Sense, object: Object) -> Readings[Condition]:
    kind = context.model.properties[sense.property].kind
    match object:
        case Pair(operator, first, second):
            # Nothing is in two languages or of two years at once, so "in French and German" means either.
            combine = either if operator == "or" or isinstance(first, Test) else both
            combine = _but_not if operator == "not" else combine
            for a in _link(context, sense, first):
                for b in _link(context, sense, second):
                    for each in combine(context, a.meaning, b.meaning):
                        yield Scored(each.meaning, a.cost + b.cost, a.unknown + b.unknown)
                    for each in either(context, a.meaning, b.meaning) if combine is both else ():
                        yield Scored(each.meaning, a.cost + b.cost + 0.3, a.unknown + b.unknown)
        case Test():
            is_place = object.kind == "Location" and "Location" in sense.range
            if is_place or object.kind in (kind, *context.model.generalisations(sense.property)):
                yield Scored(_along(sense, lambda p: f"{p} {object.text}", context.say_link(sense, object.description)))
        case Words():
            yield from _link_words(context, sense, object, kind)
        case Entities():
            yield from _link_entities(context, sense, object)


def _link_words(context: Context, sense: Sense, words: Words, kind: str) -> Readings[Condition]:
    def tested(operator: str) -> Condition:
        description = context.say_link(sense, names.cited(words.text))
        return _along(sense, lambda path: f"{path} {operator} {quoted(words.text)}", description)

    if kind in _TEXTS and words.stop_words < len(words.keys):
        may_be_held = kind != "text" or context.catalogue.has_words(words.keys)
        for operator, cost in (("=", 0.25), ("~", 0.4 + names.doubt(words))):
            if may_be_held and _frequency(context, tested(operator)):
                yield Scored(tested(operator), cost)
                return
        yield Scored(tested("~" if kind == "text" else "="), names.absent(words) if kind == "text" else 0.8)
    elif kind == "relation" and words.is_plain and not words.keys[0].isdecimal():
        yield Scored(tested("~"), names.absent(words), (words.text,))


def _link_entities(context: Context, sense: Sense, object: Entities) -> Readings[Condition]:
    description = context.say_link(sense, object.nested_description)
    if object.types & sense.range:
        # What is about a translation of Hamlet, or translates one of its versions, concerns Hamlet.
        suffix = ".version-of*" if object.named and object.types <= context.works else ""
        found = _along(_towards(context, sense, object.types), lambda p: object.reached_by(p + suffix), description)
        if not object.named:
            yield Scored(found)
        elif object.types <= context.products and not object.test and sense.range & context.works:
            return  # A title means the Work wherever it can.
        else:
            frequency = _frequency(context, found)
            yield Scored(found, -0.02 * min(log10(frequency), 3) if frequency else _NO_DATA)
    if object.types <= context.products and sense.range & context.works and not object.named:
        yield Scored(_along(sense, lambda path: object.reached_by(f"{path}.^manifestation-of"), description), 0.1)


def _towards(context: Context, sense: Sense, targets: Types) -> Sense:
    """The sense without those of its paths that cannot lead to the types."""
    options = (
        (types, tuple(p for p in paths if context.range(p) & targets) or paths) for types, paths in sense.options
    )
    return sense._replace(options=tuple(options))


def _frequency(context: Context, condition: Condition) -> int:
    return next(filter(None, (context.catalogue.count(query) for _, query in condition.options)), 0)


def about(context: Context, object: Object) -> Readings[Condition]:
    """That a document is about a Work, or about things that are described. Any other name is a topic."""
    if isinstance(object, Pair) and isinstance(object.first, Entities) and not object.first.test:
        yield from _link(context, context.sense("subject"), object)
    elif isinstance(object, Entities) and not object.test:
        sense = context.sense("documented" if object.types <= context.types("Event") else "subject")
        # "About music" and "about forests" are topics, unless the catalogue has forests.
        is_bare = len(object.phrases) == 1 and not object.named and not object.types <= context.types("Location")
        is_doubtful = is_bare or not context.catalogue.count(
            object.conditions[0] if object.conditions else object.query
        )
        for each in _link(context, sense, object):
            yield replace(each, cost=each.cost + 0.6 * is_doubtful)


def compound(context: Context, name: Entities) -> Readings[Condition]:
    """What a name before a noun says, as in "Dickens novels" and "Penguin books"."""
    for sense in map(context.sense, ("creator", "publisher", "container", "performed creator", "affiliation", "whole")):
        cost = _NEXT_SENSE * (sense.name == "container")
        yield from (replace(e, cost=e.cost + cost) for e in _link(context, sense, name) if e.cost < _NO_DATA)


def has_value(context: Context, value: Test) -> Readings[Condition]:
    return _link(context, context.sense(value.kind), value)


def search(context: Context, relation: Relation, words: Words) -> Readings[Condition]:
    def read(sense: Sense) -> Readings[Condition]:
        if context.model.properties[sense.property].kind in (*_TEXTS, "relation"):
            description = context.say("words in", names.cited(words.text), property=sense.label)
            yield Scored(
                _along(sense, lambda p: f"{p} ~ {quoted(words.text)}", description), 0.2 + names.doubt(words) / 4
            )

    return by_preference(relation, read)


def edition(context: Context, number: str) -> Readings[Condition]:
    """That the edition statement has the number, in figures or in words. A first edition seldom has a statement."""
    if number != "1":
        spelled = (" ".join(p) for c, names, p in context.language.words if c == "ordinal" and names == (number,))
        held = (number + ending for ending in _ORDINAL_ENDINGS if context.catalogue.has_words((number + ending,)))
        forms = (number, *held, *spelled)
        options = ((context.types("Publication"), any_of(f"edition ~ {quoted(form)}" for form in forms)),)
        yield Scored(Condition(options, context.say("relation", number, property=context.sense("edition").label)))


def present(context: Context, relation: Relation) -> Readings[Condition]:
    return by_preference(relation, lambda s: [Scored(_along(s, str, context.say("present", property=s.label)))])


def having(context: Context, relation: Relation, kind: str) -> Readings[Condition]:
    """That the first sense of this kind has a value: the date of "born", or its place."""
    return present(context, tuple(s for s in relation if context.model.properties[s.property].kind == kind)[:1])


def extreme(context: Context, relation: Relation, which: str) -> Readings[Condition]:
    for sense in relation:
        if context.model.properties[sense.property].kind in ("date", "number", "ordinal"):
            yield Scored(_along(sense, lambda path: f"{path} is {which}", context.say(which, property=sense.label)))


def count(context: Context, relation: Relation, test: Test, things: Entities | None = None) -> Readings[Condition]:
    def read(sense: Sense) -> Readings[Condition]:
        # The value of `pages` is a range of pages, so their number is not the number of its values.
        is_countable = any(each.properties[sense.property].many for each in _owners(context, sense))
        if things.types & sense.range and not things.named if things else is_countable:
            counted = things.nested_description if things else sense.label
            description = context.say("count", counted, number=test.description)
            options = ((types, things.reached_by(p[0]) if things else p[0]) for types, p in sense.options)
            yield Scored(Condition(tuple((types, _count(path, test)) for types, path in options), description))

    return by_preference(relation, read)


def _owners(context: Context, sense: Sense) -> Iterator[Type]:
    return (each for each in context.model.types.values() if sense.property in each.properties)


def _count(path: str, test: Test) -> str:
    match test.text.split():
        case ["between", low, _, high]:
            return f"count({path}) >= {low} and count({path}) <= {high}"
    return f"count({path}) {test.text}"


def reverse(context: Context, relation: Relation) -> Readings[Relation]:
    def reversed_senses(sense: Sense) -> Iterator[Sense]:
        # "Authors who published ten papers" wrote them, so only organizations are taken for publishers here.
        subjects = sense.range - context.types("Person") if is_corporate(context, sense) else sense.range
        for types, paths in sense.options:
            groups = dict.fromkeys(subjects & context.range(path) for path in paths)
            options = [(g, tuple(reverse_path(p) for p in paths if g <= context.range(p))) for g in groups if g]
            if options:
                yield sense._replace(options=tuple(sorted(options, key=lambda each: len(each[0]))), range=types)

    yield Scored(tuple(each for sense in relation for each in reversed_senses(sense)))


def is_corporate(context: Context, sense: Sense) -> bool:
    return any(each.properties[sense.property].assume == "Organization" for each in _owners(context, sense))


def inverse(context: Context, relation: Relation, things: Entities) -> Readings[Condition]:
    """That an entity is what the relation leads to from the things: "who wrote Emma"."""

    def read(sense: Sense) -> Readings[Condition]:
        fitting = (each for each in next(reverse(context, (sense,))).meaning if each.range & things.types)
        if sense.range and (first := next(fitting, None)):
            label = context.model.inverse_label(sense.property, context.language.code)
            description = context.say("inverse", things.nested_description, property=label)
            yield Scored(_along(first, things.reached_by, description), level_cost(context, sense, things))

    return by_preference(relation, read)


def level_cost(context: Context, sense: Sense, things: Entities) -> float:
    """A title means the Work when its creator or its own language is asked for, and otherwise the editions."""
    is_of_work = "creator" in context.model.generalisations(sense.property) or sense.options[0][0] <= context.works
    return 0.2 if things.named and is_of_work and things.types <= context.products else 0


def top(_: Context, number: str, superlative: Condition) -> Readings[Condition]:
    """A superlative with a number, as in "the five longest rivers"."""
    if number.isdecimal() and 0 < int(number) <= _MAX_TOP and superlative.options[0][1].endswith(("highest", "lowest")):
        options = tuple((types, f"{query}{TOP}{number}") for types, query in superlative.options)
        yield Scored(Condition(options, f"{number} {superlative.description}"))


def contains(_: Context, condition: Condition) -> Readings[Condition]:
    options = tuple((types, f"^part-of*[{query}]") for types, query in condition.options)
    yield Scored(condition._replace(options=options), -0.1)


def is_a(context: Context, things: Entities) -> Readings[Condition]:
    if not things.named:
        yield Scored(Condition(((things.types, things.query),), context.say("is a", things.nested_description)))


def pair(_: Context, operator: str, first: Object, second: Object) -> Readings[Pair]:
    """A comma takes the conjunction that ends its list."""
    operator = operator or (second.operator if isinstance(second, Pair) else "")
    last = second.second if isinstance(second, Pair) else second
    if operator and isinstance(first, Test) == isinstance(last, Test) and not isinstance(first, Pair):
        yield Scored(Pair(operator, first, second))


def negate(context: Context, condition: Condition) -> Readings[Condition]:
    options = tuple((types, f"not ({query})") for types, query in condition.options)
    yield Scored(Condition(options, context.say("not", condition.description)))


def both(context: Context, first: Condition, second: Condition) -> Readings[Condition]:
    return _combine(context, "and", "{} and {}", first, second)


def _but_not(context: Context, first: Condition, second: Condition) -> Readings[Condition]:
    return both(context, first, next(negate(context, second)).meaning)


def either(context: Context, first: Condition, second: Condition) -> Readings[Condition]:
    return _combine(context, "or", "({} or {})", first, second)


def _combine(context: Context, key: str, template: str, first: Condition, second: Condition) -> Readings[Condition]:
    options = tuple((a & b, template.format(x, y)) for a, x in first.options for b, y in second.options if a & b)
    if options:
        yield Scored(Condition(options, context.say(key, first=first.description, second=second.description)))
