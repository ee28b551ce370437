"""Comparison features for Products: the evidence for and against two of them being the same publication."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from kg.identity.matching.clusters import conflicts
from kg.identity.matching.documents.titles import SIMILARITY_REASONS, ParsedTitle, title_similarity
from kg.identity.matching.organizations.names import may_be_same_venue
from kg.identity.matching.scoring import Feature

_FEW_PAGES = 4


class ProductProfile(Struct, frozen=True, array_like=True, gc=False):
    """The fields by which a Product is compared."""

    source: str
    classes: frozenset[str]
    """Its class, with all broader ones."""
    monograph: bool
    """It is published on its own and may have editions, unlike an article or a chapter."""
    cited: bool
    """It is known only from other records, such as those of its chapters."""
    title: ParsedTitle
    authors: tuple[str, ...]
    year: int
    venue: str
    volume: str
    number: str
    pages: tuple[int, ...]
    edition: str
    publisher: frozenset[str]
    extent: int
    carrier: str
    """The carrier that the extent statement names."""
    form: str
    languages: frozenset[str]
    identifiers: dict[str, frozenset[str]]
    control_numbers: frozenset[str]
    """The control numbers from union catalogues and indexes."""
    recurring_title: bool = False
    """Many publications have its title."""
    is_column: bool = False
    """Its title recurs even with the same source, authors and year, as that of a regular column does."""


def product_features(one: ProductProfile, other: ProductProfile) -> Iterator[Feature]:
    if conflicts(one.identifiers, other.identifiers):
        yield "the identifiers differ"
    monograph = one.monograph or other.monograph
    if not one.control_numbers.isdisjoint(other.control_numbers):
        yield "the same control number"
    if one.source != other.source:
        yield "two sources list it"
    if one.year and other.year:
        gap = abs(one.year - other.year)
        yield "the same year" if not gap else "a year apart" if gap == 1 and not monograph else "the years differ"
    elif one.cited != other.cited:
        yield "one is cited without a year"
    same_location = same_volume_and_page(one, other)
    if not (one.classes <= other.classes or other.classes <= one.classes):
        yield "they are classed differently" if same_location else "they are of different kinds"
    if one.languages and other.languages and one.languages.isdisjoint(other.languages):
        yield "the languages differ"
    yield from _edition_features(one, other) if monograph else _article_features(one, other)
    yield from _title_features(one, other)
    yield from _author_features(one.authors, other.authors)


def _title_features(one: ProductProfile, other: ProductProfile) -> Iterator[Feature]:
    if not one.title.words or not other.title.words:
        yield "a title is missing"
        return
    if one.title.notice != other.title.notice:
        yield "one is a correction or a reply"
    found = title_similarity(one.title, other.title)
    yield SIMILARITY_REASONS[found]
    if found in ("loose", "other") and (one.title.bracketed or other.title.bracketed) and _fill_same_pages(one, other):
        yield "an index has translated the title"
    if one.recurring_title or other.recurring_title:
        yield "many publications have this title"
        if (one.is_column or other.is_column) and not (same_volume_and_page(one, other) or (one.cited and other.cited)):
            yield "its author used it several times that year"
    elif min(len(one.title.words), len(other.title.words)) < 3:
        yield "the title is short"
    elif found in ("same", "slips") and len(one.title.words) > 4:
        yield "the title is long"


def _author_features(one: Sequence[str], other: Sequence[str]) -> Iterator[Feature]:
    if not one or not other:
        return
    fewer, more = sorted((one[:30], other[:30]), key=lambda names: (len(names), names))
    shared = sum(name in more or any(_same_surname(name, each) for each in more) for name in fewer)
    if shared == len(more):
        yield "the same authors" if shared > 1 else "the same author"
    elif shared * 2 > len(fewer) and (shared > 1 or len(more) < 3):
        yield "mostly the same authors"
    elif shared == len(fewer):
        yield "one names only one of the authors"
    else:
        yield "few of the authors are the same" if shared else "the authors differ"


def _same_surname(one: str, other: str) -> bool:
    """Compare loosely, because exports lose accented letters and run double names together."""
    from rapidfuzz.distance import Indel

    if min(len(one), len(other)) > 3 and (one.endswith(other) or other.endswith(one)):
        return True
    return one[0] == other[0] and Indel.normalized_similarity(one, other) > 0.81


def same_volume_and_page(one: ProductProfile, other: ProductProfile) -> bool:
    """Whether the two have the same volume and first page."""
    return bool(one.pages and one.volume) and (one.volume, one.pages[:1]) == (other.volume, other.pages[:1])


def _fill_same_pages(one: ProductProfile, other: ProductProfile) -> bool:
    """Whether both fill the same three or more pages. Several abstracts or letters may share one or two."""
    return same_volume_and_page(one, other) and one.pages == other.pages and one.pages[-1] - one.pages[0] > 1


def _article_features(one: ProductProfile, other: ProductProfile) -> Iterator[Feature]:
    """Compare where two articles appeared."""
    if one.volume and other.volume:
        yield "the same volume" if one.volume == other.volume else "the volumes differ"
    if one.number and other.number and one.number.partition("-")[0] != other.number.partition("-")[0]:
        yield "the issue is numbered differently" if same_volume_and_page(one, other) else "the issues differ"
    if one.pages and other.pages:
        if one.pages[0] == other.pages[0]:
            yield "the same pages" if one.pages[-1] == other.pages[-1] else "the same first page"
        elif one.pages[0] <= other.pages[-1] and other.pages[0] <= one.pages[-1]:
            yield "the pages overlap"
        elif 1 in (one.pages[0], other.pages[0]):
            yield "one is paged from 1"
        else:
            yield "the pages differ"
    if one.venue and other.venue:
        if may_be_same_venue(one.venue, other.venue):
            yield "the same journal or conference"
        elif one.source == other.source and not same_volume_and_page(one, other):
            yield "one source has them in different journals or conferences"
        else:
            yield (
                "the journal is named differently"
                if same_volume_and_page(one, other)
                else "the journals or conferences differ"
            )


def _edition_features(one: ProductProfile, other: ProductProfile) -> Iterator[Feature]:
    """Compare the fields that distinguish two books, reports or recordings."""
    editions = {one.edition or "1", other.edition or "1"}
    if len(editions) > 1:
        yield "the editions differ" if one.edition and other.edition else "only one names an edition"
    if any(a and b and a != b for a, b in ((one.volume, other.volume), (one.number, other.number))):
        yield "they are numbered differently"
    if (one.form and other.form and one.form != other.form) or (
        one.extent and other.extent and one.carrier != other.carrier
    ):
        yield "the formats differ"
    if one.publisher and other.publisher:
        same = one.publisher <= other.publisher or other.publisher <= one.publisher
        if same or one.publisher.isdisjoint(other.publisher):
            yield "the same publisher" if same else "the publishers differ"
    if one.extent and other.extent and max(one.extent, other.extent) > _FEW_PAGES:
        yield "the same extent" if abs(one.extent - other.extent) <= one.extent // 100 else "the extents differ"
    if one.cited and other.cited:
        yield "other records cite both alike"
    elif "thesis" not in one.classes:
        yield "a title may have many editions"
