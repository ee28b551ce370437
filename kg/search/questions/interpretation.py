"""Chooses among the readings of a text, and decides whether it is a question at all."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from kg.model.values.text import clean, words
from kg.query.syntax.parser import parse
from kg.query.syntax.to_text import to_text
from kg.search.questions.catalogue import Catalogue
from kg.search.questions.chart import TooComplexError
from kg.search.questions.context import Context
from kg.search.questions.lexicon import Language, languages
from kg.search.questions.meanings import Question, Scored, quoted
from kg.search.questions.quantities import MOST, TOP
from kg.search.questions.semantics import Sentence
from kg.search.questions.tokens import Token, tokenize
from kg.store.session import Session

_MAX_CHARACTERS, _MAX_TOKENS = 400, 36
_MAX_TRIED = 10
_MARGIN = 0.55
"""A reading that has results is preferred to an empty one that is cheaper by no more than this."""
_CLOSE = 0.12
"""A second reading is offered if it costs no more than this above the first."""
_PLAIN, _DOUBTFUL, _HIGHEST_COST = 1.3, 2.8, 6.5
"""The costs of a plain reading, of one at which words had better be left as not understood, and of the worst."""
_TOP = re.compile(rf"([\w-]+) is (highest|lowest){TOP}(\d+)")
_NO_QUESTION = re.compile(r"(?:^|\s)-[^\W\d]|\(\d{4}\)[.:,]|(?:\w{3}[.;] .*){2}")
"""A `-word` of a keyword search, or the punctuation of a citation."""


@dataclass(frozen=True, slots=True)
class Interpretation:
    query: str
    """Query text. The hits are exactly its results."""
    description: str
    """How the question was read, in words and in its own language."""
    unknown_words: tuple[str, ...] = ()
    """The words that were not understood. The query searches for them as words."""
    wants_count: bool = False


class _Reading(NamedTuple):
    scored: Scored[Question]
    query: str
    results: int


def interpret(session: Session, text: str) -> list[Interpretation]:
    """The best reading, and a second one if it is close. There is none if the text is to be searched as words."""
    if len(text) > _MAX_CHARACTERS or _NO_QUESTION.search(text):
        return []
    text = " ".join(clean(text).split())
    tokens = tokenize(text)
    if not 0 < len(tokens) <= _MAX_TOKENS:
        return []
    catalogue = Catalogue(session)
    try:
        for language in _likely_languages(languages(session), tokens, catalogue):
            if catalogue.named(text).keys() - {"Concept"}:
                break
            if found := _interpret(Context(language, catalogue), text, tokens):
                return found
    except TooComplexError:
        pass
    return []


def _likely_languages(candidates: Sequence[Language], tokens: Sequence[Token], catalogue: Catalogue) -> list[Language]:
    """The languages in which the text could be a question, and that know the most of its words."""

    def known(language: Language) -> int:
        return sum(
            token.key in language.stop_words or not language.terms.isdisjoint(language.forms(token.key))
            for token in tokens
        )

    def begins_with_genre(language: Language) -> bool:
        head = list(takewhile(lambda key: key not in language.stop_words, keys))
        # "Sources of error" and "statistics of trade" are topics, although they begin with the name of a genre.
        if not 0 < len(head) < len(keys) or keys[len(head)] == language.markers.get("noun"):
            return False
        return language.is_inflected(head[-1]) and catalogue.has_genre("~", " ".join(head))

    keys = [token.key for token in tokens]
    possible = [e for e in candidates if e.opens_question(keys) or list(e.find_nouns(keys)) or begins_with_genre(e)]
    most = max(map(known, possible), default=0)
    return sorted((each for each in possible if known(each) >= most - 1), key=known, reverse=True)


def _interpret(context: Context, text: str, tokens: Sequence[Token]) -> list[Interpretation]:
    sentence = Sentence(context, text, tokens)
    # Low limits on the cost keep the chart small, so higher ones are tried only if there is no reading.
    parses = sentence.parse(_PLAIN + _MARGIN)
    if sentence.is_phrase and all(each.cost > _PLAIN for each in parses):
        parses = sentence.parse(_DOUBTFUL) or sentence.parse(_HIGHEST_COST, allow_unknown=True)
    readings = _readings(context.catalogue, sorted(parses, key=lambda each: each.cost))
    first = next(readings, None)
    if first is None:
        return []
    best = first if first.results else next((each for each in readings if each.results), first)
    if not _is_question(context, text, best, is_phrase=sentence.is_phrase):
        return []
    chosen = [best]
    for other in readings:
        if other.scored.cost > best.scored.cost + _CLOSE:
            break
        if other.results not in (0, best.results) and sorted(words(_describe(other))) != sorted(words(_describe(best))):
            chosen.append(other)
            break
    return [
        Interpretation(
            to_text(parse(each.query)),
            _describe(each),
            tuple(word for phrase in each.scored.unknown for word in phrase.split()),
            each.scored.meaning.wants_count,
        )
        for each in chosen
    ]


def _describe(reading: _Reading) -> str:
    description = reading.scored.meaning.things.description
    return description[:1].upper() + description[1:]


def _readings(catalogue: Catalogue, parses: list[Scored[Question]]) -> Iterator[_Reading]:
    """The readings that the schema allows, as far as they are within the margin of the first of them."""
    limit = None
    for scored in parses[:_MAX_TRIED]:
        if limit is not None and scored.cost > limit:
            return
        query = _with_top_values(catalogue, _with_highest_count(catalogue, scored.meaning.things.query))
        if (results := catalogue.count(query)) is not None:
            limit = scored.cost + _MARGIN if limit is None else limit
            yield _Reading(scored, query, results)


def _with_highest_count(catalogue: Catalogue, query: str) -> str:
    """The query language has no superlative of a count, so the highest count is found by bisection."""
    if MOST not in query:
        return query
    low, high = 1, 4
    while high < 1 << 24 and catalogue.count(query.replace(MOST, str(high))):
        low, high = high, high * 4
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if catalogue.count(query.replace(MOST, str(middle))) else (low, middle)
    return query.replace(MOST, str(low))


def _with_top_values(catalogue: Catalogue, query: str) -> str:
    """Write "the five longest" as "at least as long as the fifth". Otherwise the mark stays, and makes it invalid."""
    if found := _TOP.search(query):
        path, is_highest = found[1], found[2] == "highest"
        limit = catalogue.nth_value(query.replace(found[0], path), "-" * is_highest + path, int(found[3]))
        if limit is not None:
            return query.replace(found[0], f"{path} {'>=' if is_highest else '<='} {quoted(limit)}")
    return query


def _is_question(context: Context, text: str, reading: _Reading, *, is_phrase: bool) -> bool:
    """Titles and keywords can be parsed too. The less a text looks like a question, the better its reading must be."""
    catalogue, cost, things = context.catalogue, reading.scored.cost, reading.scored.meaning.things
    if (things.is_singular or not reading.results) and len(text.split()) > 1 and catalogue.begins_a_name(text):
        return False
    if reading.scored.meaning.is_asked:
        return cost < (_HIGHEST_COST if things.conditions[:1] != ("type = Person",) else 3.2)
    is_document = things.types <= context.products | context.works
    if (cost >= 0.5 or not is_document) and catalogue.count(f"keyword = {quoted(text)}"):
        return False
    if "Concept" in things.types and not is_phrase:
        return False
    if len(things.phrases) == 1 and not is_phrase:
        # A bare noun is a keyword, unless it names the kind of document that is wanted: "theses".
        return bool(reading.results) and is_document and not things.is_singular
    if not is_phrase:
        if cost < 0.5:
            return bool(reading.results) or (not things.is_singular and _has_members(context, reading))
        return bool(reading.results) and cost < 1.3 and is_document and not things.is_singular
    cost += 1.1 * things.is_singular
    if reading.results:
        return cost < (4 if is_document and not things.is_singular else 2.5)
    return _deserves_empty_result(context, text, reading, cost)


def _deserves_empty_result(context: Context, text: str, reading: _Reading, cost: float) -> bool:
    """Whether a phrase without a question word and without results is still better read as a question."""
    things = reading.scored.meaning.things
    if any(each.startswith("(genre ~") for each in things.conditions):
        return False  # The name of a genre is often an ordinary word: "statistics on poverty".
    # "Letters", "essays" and other classes of Work begin many titles.
    is_literary = (
        any("manifestation-of.class" in each for each in things.conditions[:2]) or things.types <= context.works
    )
    if (
        things.types <= context.products
        and reading.scored.unknown
        and not (is_literary or things.is_singular)
        and len(things.phrases) > 2
    ):
        return True
    is_attributed = any(each.startswith(("creator", "author")) for each in things.conditions)
    if is_literary and text[0].isupper() and len(things.phrases) == 2 and not is_attributed and cost > 0.25:
        return False
    return cost + 0.8 * is_literary < 1.9 and _has_members(context, reading)


def _has_members(context: Context, reading: _Reading) -> bool:
    """Whether the head is worth an empty result. In a catalogue without forests, "forests in Peru" are keywords."""
    things = reading.scored.meaning.things
    usual = context.products | context.works | context.types("Person")
    return things.types <= usual or things.is_role or bool(context.catalogue.count(things.conditions[0]))
