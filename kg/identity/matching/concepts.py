"""Matches subject headings with each other, and with the concept of a thesaurus that has the same term.

The concepts of thesauri are never merged with each other, since each has its own place in its own hierarchy.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise, product

from msgspec import Struct

from kg.identity.matching.blocking import compare_blocks, hashed
from kg.identity.matching.clustering import Clustering
from kg.identity.matching.documents.fields import DocumentFields
from kg.identity.matching.match_records import MatchRecord
from kg.identity.matching.profiles import ProfileRows, Profiles
from kg.identity.matching.run import Run
from kg.identity.matching.scoring import REVIEW_THRESHOLD, ScoredPair, Scorer
from kg.identity.matching.state.arrays import union
from kg.model.records.facts import Text
from kg.model.values.text import fold

_SCORER = Scorer("concepts")
_FOREIGN = "the term is in another language"
_MAX_SENSES = 5
"""A term of more concepts than this makes no pairs."""


class ConceptProfile(Struct, frozen=True, array_like=True, gc=False):
    source: str
    is_heading: bool
    terms: dict[str, frozenset[str]]
    """Each term, and the languages in which it is the preferred one. An unknown language is empty."""


def match_concepts(run: Run, clustering: Clustering) -> None:
    profiles = Profiles[ConceptProfile](
        run, ConceptProfile, _build_profile, compared=partial(run.graph.of_type, types=["Concept"])
    )
    keys, headings = run.table("concept keys", 2), run.table("headings", 1)
    changed = profiles.update(run.graph.changed, (keys, headings), _rows)
    required = union(headings.rows)
    counts = compare_blocks(
        run, "languages", keys, changed, profiles, _count_languages, required=required, is_counted=False
    )
    languages = _commonest_languages(counts.totals(counts.rows))
    stale = changed if languages == _commonest_languages(counts.totals(counts.previous)) else required
    pairs = compare_blocks(
        run, "concepts", keys, union(changed, stale), profiles, partial(_compare, languages), required=required
    )
    clustering.add(pairs, changed, profiles, profiles.cannot_link_test(_differ))


def _build_profile(_: DocumentFields, record: MatchRecord) -> ConceptProfile | None:
    # A wordnet has every sense of a word, so its term alone cannot say which one a heading has.
    if record.text("sense"):
        return None
    # "Mercury (planet)" is one sense of "Mercury".
    forms = [form for name in record.texts("name") for form in (name, name.partition(" (")[0])]
    terms = {_key(form): set[str]() for form in (forms if record.is_top_level else forms[:1])}
    for name, value in record.facts:
        if name == "name" and isinstance(value, Text):
            terms.get(_key(value.value), set()).add(value.lang.partition("-")[0])
    found = {term: frozenset(languages) for term, languages in terms.items() if term}
    return ConceptProfile(record.source, not record.is_top_level, found)


def _key(term: str) -> str:
    """Folding drops the signs that tell C from C++ and C#."""
    return fold(term) + "".join(sign for sign in term if sign in "+#")


def _rows(concept: ConceptProfile) -> ProfileRows:
    return hashed(concept.terms), [()] * concept.is_heading


def _split_block(block: Sequence[ConceptProfile]) -> tuple[str, list[int], list[int]]:
    """The block's term, the positions of its headings, and those of the concepts of thesauri."""
    [term] = next(each.terms for each in block if each.is_heading)
    same = [position for position, each in enumerate(block) if term in each.terms]
    return (
        term,
        [each for each in same if block[each].is_heading],
        [each for each in same if not block[each].is_heading],
    )


def _count_languages(profiles: Mapping[int, ConceptProfile], ids: Sequence[int]) -> Iterator[ScoredPair]:
    block = [profiles[id_] for id_ in ids]
    term, headings, senses = _split_block(block)
    languages = {language for sense in senses for language in block[sense].terms[term] if language}
    for heading, language in product(headings, languages):
        yield ScoredPair(heading, heading, 1, (block[heading].source, language))


def _commonest_languages(totals: Mapping[tuple[str, ...], float]) -> dict[str, set[str]]:
    """A heading seldom states its language. It is taken to be that in which most headings of its source are terms."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for (source, language), count in totals.items():
        counts[source][language] = round(count)
    return {source: {lang for lang in each if each[lang] == max(each.values())} for source, each in counts.items()}


def _compare(
    languages: Mapping[str, set[str]], profiles: Mapping[int, ConceptProfile], ids: Sequence[int]
) -> list[ScoredPair]:
    block = [profiles[id_] for id_ in ids]
    pairs = _score_pairs(block, languages)
    return [
        pair for pair in pairs if pair.points >= REVIEW_THRESHOLD and not _differ(block[pair.one], block[pair.other])
    ]


def _score_pairs(block: Sequence[ConceptProfile], languages: Mapping[str, set[str]]) -> Iterator[ScoredPair]:
    term, headings, senses = _split_block(block)
    features = ["the same term"]
    # Loading has joined the headings of one source, unless their identifiers differ.
    if len({block[heading].source for heading in headings}) < len(headings) or len(senses) > 1:
        features.append("the term has several senses")
    own = {each: block[each].terms[term] - {""} or languages.get(block[each].source, set()) for each in headings}
    for one, other in pairwise(headings):
        is_foreign = own[one] and own[other] and own[one].isdisjoint(own[other])
        yield _SCORER.score_pair(one, other, [*features, _FOREIGN] if is_foreign else features)
    for heading, concept in product(headings, senses if len(senses) <= _MAX_SENSES else ()):
        found = block[concept].terms[term]
        doubt = _FOREIGN if found else "only one has a qualifier"
        yield _SCORER.score_pair(heading, concept, features if found & {"", *own[heading]} else [*features, doubt])


def _differ(one: ConceptProfile, other: ConceptProfile) -> bool:
    """Whether both are entries of thesauri, or one source lists them separately."""
    return not (one.is_heading or other.is_heading) or one.source == other.source
