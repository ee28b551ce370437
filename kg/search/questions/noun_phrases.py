"""The meanings of noun phrases, and of whole questions."""

from dataclasses import replace

from kg.search.questions import conditions, names
from kg.search.questions.context import Context
from kg.search.questions.meanings import (
    DOCUMENT,
    Activity,
    Condition,
    Entities,
    Question,
    Readings,
    Relation,
    Scored,
    Words,
    any_of,
    one_of,
    quoted,
    reverse_path,
)

_OUTPUT = "count(^creator["


def kind(context: Context, name: str, shown: str = "") -> Readings[Entities]:
    """The members of a class or of a declared kind, or the things that have a value: "women", "paperbacks"."""
    model = context.model
    phrases = (shown or (context.say(name) if name == "document" else context.label(name)),)
    if name in context.grammar.kinds:
        [(types, query), *_] = context.declared_condition(context.grammar.kinds[name], "").options
        yield Scored(Entities(types, (query,), phrases))
    elif model.concepts[name].value_of:
        attribute = context.attribute_of(name)
        test = f"{attribute} = {quoted(name)}"
        if attribute != "audience":  # "Children" are not documents for children.
            domain = model.domain(attribute)
            types, tests = (context.products, (DOCUMENT, test)) if "Product" in domain else (domain, (test,))
            yield Scored(Entities(types, tests, phrases), 0.1)
    else:
        yield from _members(context, name, phrases)


def _members(context: Context, name: str, phrases: tuple[str, ...]) -> Readings[Entities]:
    type_ = context.model.type_of_class(name)
    test = f"type = {type_}" if context.model.types[type_].concept == name else f"class = {quoted(name)}"
    genres = _genres(context, name) if test.startswith("class") and type_ in context.works | context.products else []
    if genres:
        # Many records give a form only as a genre term, and have no class for it.
        tests = [test if type_ in context.products else f"manifestation-of.{test}", *_has_genre(one_of(genres))]
        yield Scored(Entities(context.products, (DOCUMENT, any_of(tests)), phrases), -0.01)
    if type_ == "Work":
        yield Scored(_works(context, (names.is_work(context),), phrases))
        yield Scored(Entities(context.products, (DOCUMENT,), phrases), 0.2)
    elif type_ in context.works:
        # A reader who asks for novels wants something to read. The Works serve where there is no edition.
        yield Scored(Entities(context.products, (DOCUMENT, f"manifestation-of.{test}"), phrases))
        if context.catalogue.metadata.fused:
            test = f"({test} or ^manifestation-of and manifestation-of.{test})"
        yield Scored(_works(context, (test,), phrases), 0.05)
    elif type_ == "Item":
        editions = Entities(context.products, (), ())
        yield Scored(Entities(context.types("Item"), (test,), phrases, ("copy-of*",), editions))
    else:
        yield Scored(Entities(context.types(type_), (test, "not copy-of") if type_ == "Product" else (test,), phrases))


def _genres(context: Context, name: str) -> list[str]:
    """The terms of a class, in the singular or the plural, that the catalogue has as genres."""
    terms = context.model.concepts[name].terms.get(context.language.code, ())
    forms = (form for term in terms for form in (term, *context.language.inflected(term)))
    return [form for form in forms if context.catalogue.has_genre("=", form)]


def _has_genre(test: str) -> list[str]:
    return [f"genre {test}", f"manifestation-of.genre {test}"]


def genre(context: Context, words: Words) -> Readings[Entities]:
    """The documents of a genre that is no class: "guidebooks", "case studies"."""
    if (
        words.is_plain
        and context.language.is_inflected(words.keys[-1])
        and context.catalogue.has_genre("~", words.text)
    ):
        tests = (DOCUMENT, any_of(_has_genre(f"~ {quoted(words.text)}")))
        yield Scored(Entities(context.products, tests, (words.text,)))


def _works(context: Context, tests: tuple[str, ...], phrases: tuple[str, ...]) -> Entities:
    return Entities(context.works, tests, phrases, ("^manifestation-of",), Entities(context.products, (), ()))


def restrict(context: Context, things: Entities, condition: Condition, *, deep: bool = True) -> Readings[Entities]:
    """The things that meet the condition."""
    # A modifier belongs to the nearest noun that it fits, but seldom to a name.
    cost = 0.0002 * len(things.description) + 0.2 * bool(things.named)
    phrases = (*things.phrases, condition.description)
    options = condition.options
    if things.is_role and options[0][1].startswith(_OUTPUT):
        # "Publishers with ten books" have published them.
        options = ((things.types, options[0][1].replace(_OUTPUT, f"count({things.paths[0]}[")),)
    for types, query in options:
        if shared := things.types & types:
            tests = (*things.conditions, query)
            yield Scored(replace(things, types=shared, conditions=tests, phrases=phrases, test=""), cost)
            return
    if things.inner and (deep or not things.is_role):
        for each in restrict(context, things.inner, condition):
            inner = each.meaning
            if things.is_role and not things.inner.conditions and inner.types <= context.products:
                inner = replace(inner, conditions=(DOCUMENT, *inner.conditions))
            if things.is_role:
                modifier = context.say("through", condition.description)
                phrases = (*things.phrases, modifier)
            yield Scored(replace(things, inner=inner, phrases=phrases), cost + 0.05 + 0.3 * things.is_implied)


def qualify(context: Context, things: Entities, adjective: Condition) -> Readings[Entities]:
    """Like `restrict`, but "French authors" are not the authors of French books."""
    is_language = adjective.options[0][1].startswith(("language =", "creator.", "manifestation-of.", "place-of"))
    for each in restrict(context, things, adjective):
        yield replace(each, cost=each.cost + (is_language and things.is_role and things.types <= context.agents))


def values(context: Context, relation: Relation, things: Entities | None = None) -> Readings[Entities]:
    """What the relation leads to from the things, or from anything: "the author of Emma", "translators"."""
    position = 0
    for sense in relation:
        option = next((each for each in sense.options if things is None or each[0] & things.types), None)
        if option is None or not sense.range:
            continue
        types, paths = option
        if things is None:
            types = types & context.products or types
            inner, shown, cost = Entities(types, (), (context.say("document"),)), sense.label, 0.15 * position
        else:
            inner = replace(things, types=types & things.types)
            shown = context.say("values", things.nested_description, property=sense.label)
            cost = 0.15 * position + conditions.level_cost(context, sense, things)
        found = Entities(sense.range, (), (shown,), tuple(map(reverse_path, paths)), inner, is_role=True)
        position += 1
        if "Concept" in sense.range:
            # Concepts are results only when a query asks for them.
            found = replace(found, conditions=("type = Concept" if len(sense.range) == 1 else "type = Thing",))
        elif "Person" in sense.range and not conditions.is_corporate(context, sense):
            yield Scored(replace(found, types=context.types("Person"), conditions=("type = Person",)), cost)
            cost += 0.1
        yield Scored(found, cost)


def works_by(context: Context, name: Entities) -> Readings[Entities]:
    if name.types <= context.types("Person"):
        for creator in conditions.link(context, (context.sense("creator"),), name):
            for each in restrict(context, next(kind(context, "document")).meaning, creator.meaning):
                yield replace(each, cost=creator.cost)


def as_works(context: Context, name: Entities) -> Readings[Entities]:
    """An author stands for the author's books, as in "who translated Tolstoy"."""
    return (replace(each, meaning=replace(each.meaning, named="partly")) for each in works_by(context, name))


def amount_of(context: Context, relation: Relation, things: Entities) -> Readings[str]:
    """The value to compare with, in "longer than the Rhine"."""
    if things.named and (value := context.catalogue.nth_value(things.query, f"-{relation[0].property}", 1)):
        yield Scored(value)


def co_authors(context: Context, name: Entities) -> Readings[Entities]:
    for works in works_by(context, name):
        people = next(values(context, (context.sense("creator"),), works.meaning)).meaning
        phrases = (context.say("co-authors", name.description),)
        yield Scored(replace(people, conditions=(*people.conditions, f"not {name.conditions[1]}"), phrases=phrases))


def activity(context: Context, relation: Relation, things: Entities) -> Readings[Activity]:
    yield Scored(Activity(tuple(sense for sense in relation if sense.range <= context.agents), things))


def extend(context: Context, activity: Activity, condition: Condition) -> Readings[Activity]:
    for each in restrict(context, activity.things, condition):
        yield Scored(activity._replace(things=each.meaning), each.cost)


def done(context: Context, activity: Activity) -> Readings[Condition]:
    return conditions.inverse(context, *activity)


def places(context: Context, relation: Relation, things: Entities) -> Readings[Entities]:
    return values(context, tuple(sense for sense in relation if sense.range <= context.types("Location")), things)


def holders(context: Context, relation: Relation, condition: Condition) -> Readings[Entities]:
    """The things that a relational noun names: "translations of Emma", "members of the Senate"."""
    domain = frozenset[str]().union(*(types for sense in relation for types, _ in sense.options))
    phrases = (relation[0].label,)
    heads = []
    if domain & context.works:
        heads.append(_works(context, (names.is_work(context),), phrases))
    if domain & context.products:
        heads.append(Entities(context.products, (DOCUMENT,), phrases))
    if others := domain - context.works - context.model.subtypes("Product"):
        heads.append(Entities(others, (), phrases))
    for position, head in enumerate(heads):
        for each in restrict(context, head, condition, deep=False):
            yield replace(each, cost=each.cost + 0.1 * position)


def manifested(context: Context, works: Entities) -> Readings[Entities]:
    """The editions that a title may stand for."""
    yield Scored(names.editions_of(context, works))


def editions(context: Context, things: Entities) -> Readings[Entities]:
    phrases = (context.say("editions", things.nested_description),)
    if things.types <= context.works:
        found = names.editions_of(context, things)
        yield Scored(Entities(context.products, ("type = Publication", *found.conditions), phrases))
    elif things.types <= context.products and not things.named:
        yield Scored(replace(things, phrases=phrases), 0.4)


def copies(context: Context, things: Entities) -> Readings[Entities]:
    if things.types <= context.products:
        phrases = (context.say("copies", things.nested_description),)
        yield Scored(Entities(context.types("Item"), ("type = Item",), phrases, ("copy-of",), things))


def same(context: Context, kind: Entities, name: Entities) -> Readings[Entities]:
    """A name with its kind: "the river Nile", "the film Emma". "The book Emma" is the Work."""
    if name.types <= context.works and kind.types <= context.products:
        if not any("manifestation-of." in each for each in kind.conditions) and kind.is_singular:
            yield Scored(name, 0.1)
    elif kind.types & name.types and kind.is_singular:
        narrowed = replace(name, conditions=(*name.conditions, *kind.conditions), test="")
        is_exact = context.catalogue.count(narrowed.query)
        yield Scored(narrowed if is_exact else name, 0 if is_exact else 0.3)


def described(context: Context, relation: Relation, condition: Condition) -> Readings[Entities]:
    """Whatever the relation can lead to and meets the condition: "whose author was born in 1835"."""
    if relation[0].range:
        yield from restrict(context, Entities(relation[0].range, (), (context.label("entity"),)), condition)


def union(context: Context, first: Entities, second: Entities) -> Readings[Entities]:
    families = {context.model.family(type_) for type_ in first.types | second.types}
    if len(families) == 1:
        phrases = (context.say("or", first=first.nested_description, second=second.nested_description),)
        found = Entities(first.types | second.types, (any_of([first.query, second.query]),), phrases)
        yield Scored(found)


def stated(_: Context, things: Entities) -> Readings[Question]:
    if not things.named:
        yield Scored(Question(things))


def requested(_: Context, things: Entities | Question) -> Readings[Question]:
    if isinstance(things, Question):
        yield Scored(things._replace(is_asked=True))
    elif things.named != "partly" or len(things.phrases) > 2:
        yield Scored(Question(things, is_asked=True))


def narrowed(context: Context, question: Question, condition: Condition) -> Readings[Question]:
    if question.is_asked:
        for each in restrict(context, question.things, condition):
            yield Scored(question._replace(things=each.meaning), each.cost)


def counted(_: Context, things: Entities) -> Readings[Question]:
    yield Scored(Question(things, is_asked=True, wants_count=True))
