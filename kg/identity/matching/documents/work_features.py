"""Comparison features for Works: the evidence for and against two of them being the same."""

from collections.abc import Iterator

from msgspec import Struct

from kg.identity.matching.clusters import conflicts
from kg.identity.matching.documents.music import MusicDesignation, music_features
from kg.identity.matching.documents.titles import SIMILARITY_REASONS, ParsedTitle, is_misspelling, title_similarity
from kg.identity.matching.scoring import Feature, Scorer
from kg.identity.matching.wordlists import matching_words

_SCORER = Scorer("works")


class WorkProfile(Struct, frozen=True, array_like=True, gc=False):
    """The fields by which a Work is compared."""

    type: str
    classes: frozenset[str]
    titles: tuple[ParsedTitle, ...]
    creators: frozenset[str]
    """The labels of the creators' clusters."""
    surnames: tuple[str, ...]
    version_makers: frozenset[str]
    """The surnames of the translators, adapters and others who made this version."""
    derivations: frozenset[str]
    translated: bool
    original_titles: tuple[ParsedTitle, ...]
    """For a translation, the titles of the original that its record names."""
    translated_titles: frozenset[str]
    """For an original, the keys of its translations' titles."""
    translates_compilation: bool
    is_adaptation: bool
    languages: frozenset[str]
    parents: frozenset[str]
    has_products: bool
    created: int
    years: frozenset[int]
    listed_by: str
    """The source that has a record for this Work itself, if any."""
    has_work_key: bool
    """It has a work key. The reader that made the key has already left out whatever differs between editions."""
    unique: bool
    """It is one of a kind, like a painting, so another with the same title is a different Work."""
    identifiers: dict[str, frozenset[str]]
    music: MusicDesignation | None
    is_unknown_original: bool
    """It has no title to compare, and is matched by the titles of its translations."""


def work_features(one: WorkProfile, other: WorkProfile) -> Iterator[Feature]:
    yield from _creator_features(one, other)
    yield from _version_features(one, other)
    numbered = list(music_features(one.music, other.music)) if one.music and other.music else []
    yield from numbered
    yield from _title_features(one, other, by_number=any(_SCORER.points([each]) > 0 for each in numbered))
    if not (one.classes <= other.classes or other.classes <= one.classes):
        near = len(one.classes & other.classes) > len(one.classes) - 2 and "fiction" in one.classes & other.classes
        yield "they are classed differently" if near else "they are of different kinds"
    if one.created and one.created == other.created:
        yield "made in the same year"
    if conflicts(one.identifiers, other.identifiers):
        yield "the identifiers differ"
    if one.listed_by and one.listed_by == other.listed_by:
        yield "their source lists them separately"
    if one.unique or other.unique:
        yield "an artist may give many works one title"
    if (
        one.parents
        and other.parents
        and one.parents.isdisjoint(other.parents)
        and not (one.has_products or other.has_products)
    ):
        yield "they have different parents"
    if (
        "cinematographic work" in one.classes
        and not one.version_makers & other.version_makers
        and one.years.isdisjoint(other.years)
    ):
        yield "a film may be a remake"


def _title_features(one: WorkProfile, other: WorkProfile, *, by_number: bool) -> Iterator[Feature]:
    pairs = [(SIMILARITY_REASONS[title_similarity(a, b)], a, b) for a in one.titles for b in other.titles]
    if not pairs:
        yield from [] if by_number else ["a title is missing"]
        return
    found, first, second = max(pairs, key=lambda pair: _SCORER.points([pair[0]]))
    if _SCORER.points([found]) < 0 and not one.translated_titles.isdisjoint(other.translated_titles):
        found = SIMILARITY_REASONS["slips"] if is_misspelling(first, second) else found
    distinctive = {a.key for _, a, b in pairs if a.key == b.key and not is_generic_title(a)}
    if len(distinctive) + by_number > 1:
        yield "it is known by several names, and they agree"
    if by_number:
        yield from [found] if _SCORER.points([found]) > 0 else []
        return
    yield found
    if one.has_work_key and other.has_work_key:
        yield "they are catalogued under different titles"
    if not distinctive and (is_generic_title(first) or is_generic_title(second)):
        yield "the title names only a form"
    elif len(first.words) > 4 and first.key == second.key:
        yield "the title is long"


def is_generic_title(title: ParsedTitle) -> bool:
    return title.is_stock or matching_words("form-words").issuperset(title.words)


def _creator_features(one: WorkProfile, other: WorkProfile) -> Iterator[Feature]:
    if one.creators & other.creators:
        same = one.creators <= other.creators or other.creators <= one.creators
        yield "the same creator" if same else "a creator in common"
    elif not one.surnames or not other.surnames:
        yield "a creator is not named"
    elif set(one.surnames) & set(other.surnames):
        yield "creators of the same surname"
    else:
        yield "the creators differ"


def _version_features(one: WorkProfile, other: WorkProfile) -> Iterator[Feature]:
    known = bool(one.languages and other.languages)
    if known and one.languages.isdisjoint(other.languages):
        yield "the languages differ"
    if one.version_makers and other.version_makers and one.version_makers.isdisjoint(other.version_makers):
        yield "the translators, adapters or directors differ"
    elif one.version_makers & other.version_makers:
        yield "the same translator, adapter or director"
    if one.is_adaptation != other.is_adaptation and not one.version_makers & other.version_makers:
        yield "only one is based on another work"
    elif one.derivations != other.derivations and not one.is_adaptation:
        yield "only one is abridged, revised or arranged"
    if _translate_different_works(one, other):
        yield "they are translations of different works"
    if one.translated != other.translated and not (known and one.languages == other.languages):
        yield "only one is a translation"


def _translate_different_works(one: WorkProfile, other: WorkProfile) -> bool:
    """A collection may bear the title of its first story, and the first volume that of the whole."""
    if not (one.original_titles and other.original_titles):
        return any(a.translates_compilation and b.original_titles for a, b in ((one, other), (other, one)))
    return all(
        title_similarity(a, b) in ("other", "numbered") and not is_misspelling(a, b)
        for a in one.original_titles
        for b in other.original_titles
    )
