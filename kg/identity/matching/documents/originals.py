"""Finds the original of a translation whose record does not name it.

Its record gives an original without a title. That is matched by the translation's titles: with the author's Work that
has another translation of this title, or that is itself known by it.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

from kg.identity.matching.blocking import compare_blocks
from kg.identity.matching.clustering import Clustering
from kg.identity.matching.documents.fields import TO_CREATORS, TO_PRODUCTS, TO_WORKS, DocumentFields
from kg.identity.matching.documents.titles import ParsedTitle, parse_title, title_similarity
from kg.identity.matching.documents.work_features import is_generic_title
from kg.identity.matching.match_records import MatchRecord
from kg.identity.matching.profiles import Records
from kg.identity.matching.run import Run
from kg.identity.matching.scoring import ScoredPair, Scorer
from kg.identity.matching.state.arrays import Ids, union
from kg.identity.matching.state.graph import Step
from kg.identity.matching.state.tables import Table

_SCORER = Scorer("works")
_TRANSLATION = ("translation",)
TO_TRANSLATIONS = Step(_TRANSLATION, inverse=True)
_PATHS = ([TO_CREATORS], [Step(_TRANSLATION)], [TO_TRANSLATIONS, TO_PRODUCTS, TO_WORKS])
_TITLE_IN_BRACKETS = re.compile(r"[(<]([^()<>]+)[)>]")
_BLOCK_LETTERS = 4


class _KnownTitle(NamedTuple):
    title: ParsedTitle
    work: MatchRecord
    reason: str


def is_unknown_original(work: MatchRecord) -> bool:
    return not work.text("title", "name") and bool(work.referrers(_TRANSLATION))


def is_compilation(work: MatchRecord) -> bool:
    """Whether its work key says that it was catalogued as selections, or under a title such as "Poems"."""
    return "/selections/" in work.key


def match_originals(run: Run, clustering: Clustering, creators: Table, unknown: Table, changed: Ids) -> None:
    """Compare the Works of each creator who has an unknown original."""
    records = Records(run.graph, _PATHS, clustering.representatives())
    changed = union(changed, run.graph.dependents(clustering.moved(), _PATHS))
    compare = partial(_pair_unknown_originals, DocumentFields(run.graph.model))
    required = union(unknown.rows)
    clustering.add(compare_blocks(run, "originals", creators, changed, records, compare, required=required))


def _pair_unknown_originals(
    fields: DocumentFields, records: Mapping[int, MatchRecord], works: Sequence[int]
) -> list[ScoredPair]:
    """Match each unknown original with the one named Work that fits it, and the rest with each other.

    If several Works fit, the pairs wait for review. The named Works must have been matched already.
    """
    positions = {records[id_]: position for position, id_ in enumerate(works)}
    unknown = [work for work in positions if is_unknown_original(work)]
    named = [work for work in positions if not is_unknown_original(work)]
    translations = {work.representative for work in named if work.targets(_TRANSLATION)}
    originals = [work for work in named if work.representative not in translations]
    blocks: dict[tuple[str, str], list[_KnownTitle]] = defaultdict(list)

    def blocks_of(work: MatchRecord, title: ParsedTitle) -> list[list[_KnownTitle]]:
        creators = sorted({creator.label for creator in work.targets(fields.creators)})
        return [blocks[creator, title.key[:_BLOCK_LETTERS]] for creator in creators]

    def add(work: MatchRecord, names: Sequence[str], reason: str) -> None:
        for title in dict.fromkeys(map(parse_title, names)):
            for block in [] if is_generic_title(title) else blocks_of(work, title):
                block.append(_KnownTitle(title, work, reason))

    def find(work: MatchRecord) -> list[ScoredPair]:
        fitting: dict[MatchRecord, _KnownTitle] = {}
        for title in dict.fromkeys(map(parse_title, _titles_of_translations(work, fields))):
            for known in chain.from_iterable(blocks_of(work, title)):
                if title_similarity(title, known.title) in ("same", "slips") and _may_be_original(known.work, work):
                    fitting.setdefault(known.work.representative, known)
        features = ["the same creator", *["several works fit the translation's title"] * (len(fitting) > 1)]
        return [
            _SCORER.score_pair(positions[known.work], positions[work], [known.reason, *features])
            for known in fitting.values()
        ]

    for work in originals:
        if not is_compilation(work):
            add(work, _translated_titles(work, fields), "their translations have the same title")
            add(work, work.texts("title", "other-name"), "it is known by the translation's title")
    pairs = {work: [] if is_compilation(work) else find(work) for work in unknown}
    blocks.clear()
    for work in [work for work in unknown if not pairs[work]]:
        # Only the first with each title is added, so that the later ones find just one.
        if not (found := find(work)):
            add(work, _translated_titles(work, fields), "their translations have the same title")
        pairs[work] = found
    return [pair for found in pairs.values() for pair in found]


def _translated_titles(original: MatchRecord, fields: DocumentFields) -> list[str]:
    return [fields.name(translation) for translation in original.referrers(_TRANSLATION)]


def _titles_of_translations(original: MatchRecord, fields: DocumentFields) -> Iterator[str]:
    """Their own titles, and the parallel and bracketed titles of their editions, which are often the original's."""
    for translation in original.referrers(_TRANSLATION):
        yield fields.name(translation)
        for product in fields.products(translation):
            if len(product.targets(("manifestation-of",))) == 1:
                yield from product.texts("other-name")
                yield from _TITLE_IN_BRACKETS.findall(fields.name(product))


def _may_be_original(work: MatchRecord, unknown: MatchRecord) -> bool:
    """It may not if it is in the translation's language alone, or not in the language that was translated from."""
    languages, source = set(work.texts("language")), set(unknown.texts("language"))
    targets = {language for each in unknown.referrers(_TRANSLATION) for language in each.texts("language")}
    return not languages or (not languages.isdisjoint(source) if source else not languages <= targets)
