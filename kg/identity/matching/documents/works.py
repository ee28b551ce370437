"""Matches the Works of different editions, and Works that several catalogues describe.

A translation, an abridgement or a film is a separate Work. Its record names an original, and when that is matched with
the original that other records describe, the derived Work becomes linked to it. An original that its record does not
name is matched in `originals.py`.
"""

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import partial

from kg.identity.matching.blocking import compare_blocks, compare_pairs, hashed
from kg.identity.matching.clustering import Clustering
from kg.identity.matching.documents.fields import (
    PATHS_TO_SURNAMES,
    TO_DATED_PARTS,
    TO_PRODUCTS,
    TO_VENUES,
    DocumentFields,
)
from kg.identity.matching.documents.music import parse_music
from kg.identity.matching.documents.originals import (
    TO_TRANSLATIONS,
    is_compilation,
    is_unknown_original,
    match_originals,
)
from kg.identity.matching.documents.titles import parse_title
from kg.identity.matching.documents.work_features import WorkProfile, work_features
from kg.identity.matching.match_records import MatchRecord
from kg.identity.matching.profiles import ProfileRows, Profiles
from kg.identity.matching.run import Run
from kg.identity.matching.scoring import ScoredPair, Scorer
from kg.identity.matching.state.arrays import Ids, among, union
from kg.identity.matching.state.graph import OBJECT, SUBJECT, Flag, MatchGraph, Step

_SCORER = Scorer("works")
_QUALIFIER = re.compile(r"\s*\((?:motion picture|film|television program\w*|novel|roman)\b[^()]*\)\W*$", re.IGNORECASE)
_ALWAYS_COMPARED = ("musical work", "cinematographic work", "visual work")
_VERSION_ROLES = ("translator", "adapter", "abridger", "arranger", "director")
_PATHS = (
    *PATHS_TO_SURNAMES,
    [Step(("derivative-work", "translation", "part-of", *_VERSION_ROLES))],
    [TO_TRANSLATIONS],
    [TO_PRODUCTS, TO_VENUES],
    [TO_PRODUCTS, TO_DATED_PARTS],
)


def match_works(run: Run, clustering: Clustering) -> None:
    compared = partial(_without_articles, run.graph)
    profiles = Profiles[WorkProfile](run, WorkProfile, _build_profile, _PATHS, clustering.representatives(), compared)
    keys, creators, unknown = run.table("work keys", 2), run.table("creators", 2), run.table("unknown originals", 1)
    works = profiles.update(run.graph.dependents(clustering.moved(), _PATHS), (keys, creators, unknown), _rows)
    pairs = compare_blocks(run, "works", keys, works, profiles, _compare)
    clustering.add(pairs, works, profiles, profiles.cannot_link_test(_cannot_link))
    match_originals(run, clustering, creators, unknown, works)


def _compare(profiles: Mapping[int, WorkProfile], block: Sequence[int]) -> list[ScoredPair]:
    return compare_pairs([profiles[id_] for id_ in block], _sort_key, work_features, _SCORER)


def _cannot_link(one: WorkProfile, other: WorkProfile) -> bool:
    return not (one.is_unknown_original or other.is_unknown_original) and _SCORER.forbids(work_features(one, other))


def _rows(work: WorkProfile) -> ProfileRows:
    return hashed(_blocking_keys(work)), hashed(work.creators), [()] * work.is_unknown_original


def _without_articles(graph: MatchGraph, ids: Ids) -> Ids:
    """The Works among the records, without most of those that `_has_editions` would refuse. These need not be read."""
    works = graph.of_type(ids, ["Work"])
    links = graph.follow(works, TO_PRODUCTS)
    is_article = graph.of_class(links[:, SUBJECT], "paper", "chapter", "thesis")
    is_kept = ~among(works, union(links[is_article, OBJECT])) | among(works, union(links[~is_article, OBJECT]))
    is_kept |= graph.of_class(works, *_ALWAYS_COMPARED)
    return union(works[is_kept], graph.of_type(works, ["Work"], flag=Flag.TOP_LEVEL))


def _has_editions(work: MatchRecord, fields: DocumentFields) -> bool:
    """Whether to compare the Work at all. The Work of an article or a thesis is merged only along with its Product."""
    products = fields.products(work)
    if work.is_top_level or not products or fields.is_a(work, *_ALWAYS_COMPARED):
        return True
    return any(fields.is_monograph(each) and not fields.is_a(each, "thesis") for each in products)


def _build_profile(fields: DocumentFields, record: MatchRecord) -> WorkProfile | None:
    if not _has_editions(record, fields):
        return None
    model = fields.model
    names = record.texts("title", "other-name")
    creators = record.targets(fields.creators)
    derivations = {name for name, _ in record.links} & model.specialisations("derivative-work")
    products = fields.products(record)
    titles = dict.fromkeys(parse_title(_QUALIFIER.sub("", name)) for name in names)
    originals = record.targets(("translation",))
    return WorkProfile(
        type=record.type,
        classes=model.broader(record.class_),
        titles=tuple(title for title in titles if title.words)[:6],
        creators=frozenset(creator.label for creator in creators),
        surnames=tuple(sorted(fields.surnames(record))),
        version_makers=frozenset(map(fields.surname, record.targets(_VERSION_ROLES))),
        derivations=frozenset(derivations - {"translation"}),
        translated="translation" in derivations,
        original_titles=tuple(parse_title(name) for each in originals if (name := fields.name(each))),
        translated_titles=frozenset(parse_title(fields.name(each)).key for each in record.referrers(("translation",))),
        translates_compilation=any(map(is_compilation, originals)),
        is_adaptation=not derivations.isdisjoint(model.specialisations("based-on")),
        languages=frozenset(record.texts("language")),
        parents=frozenset(parse_title(fields.name(parent)).key for parent in record.targets(("part-of",))),
        has_products=bool(products),
        created=record.year("start"),
        years=frozenset([record.year("start"), *map(fields.year, products)]) - {0},
        listed_by=record.source if record.is_top_level else "",
        has_work_key=record.key.partition(":")[2].startswith("work:"),
        unique=fields.is_a(record, "visual work"),
        identifiers=record.registry_identifiers(),
        music=parse_music(names, record.texts("identifier")) if fields.is_a(record, "musical work") else None,
        is_unknown_original=is_unknown_original(record),
    )


def _blocking_keys(work: WorkProfile) -> Iterator[Hashable]:
    if work.is_unknown_original:
        return
    yield from (title.key for title in work.titles)
    for creator in (work.surnames or sorted(work.creators))[:3]:
        for title in work.titles:
            yield creator, "".join(title.words[: min(title.main, 2) or 2])
            yield creator, max(title.words, key=len)
            # A typing error in a title of one word changes both keys above.
            yield creator, title.key[:4]
        if work.music:
            yield from ((creator, number) for number in (*work.music.numbers, *work.music.serial))


def _sort_key(work: WorkProfile) -> tuple[object, ...]:
    return work.surnames, [title.words for title in work.titles], sorted(work.languages), sorted(work.version_makers)
