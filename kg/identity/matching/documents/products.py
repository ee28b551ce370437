"""Finds duplicate Products: builds their profiles, blocks them, and merges the matches along with their Works."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import partial

from msgspec.structs import replace

from kg.identity.matching.blocking import compare_blocks, compare_pairs, hashed
from kg.identity.matching.clustering import Clustering
from kg.identity.matching.documents.fields import PATHS_TO_SURNAMES, TO_DATED_PARTS, TO_VENUES, TO_WORKS, DocumentFields
from kg.identity.matching.documents.product_features import ProductProfile, product_features, same_volume_and_page
from kg.identity.matching.documents.titles import parse_title, to_digits
from kg.identity.matching.match_records import MatchRecord
from kg.identity.matching.profiles import ProfileRows, Profiles
from kg.identity.matching.run import Run
from kg.identity.matching.scoring import MATCH_THRESHOLD, ScoredPair, Scorer
from kg.identity.matching.state.arrays import Ids, union
from kg.identity.matching.state.graph import OWN_WORK, POSITION, MatchGraph, Step
from kg.identity.matching.state.pairs import ONE, REASONS, Pairs
from kg.identity.string_similarity import content_words
from kg.model.names.wordlists import word_list
from kg.model.values.text import fold

_SCORER = Scorer("products")
_CARRIER = re.compile("online|micro|disc|cassette|reel")
_CONTROL_NUMBER = re.compile(r"\((?:OCoLC|DLC)\)|(?:pmid|arxiv|wos|scopus):", re.IGNORECASE)
_MAX_DUPLICATES = 10
_MAX_DUPLICATE_IMAGES = 2
"""The limit is lower for images, because a cataloguer often gives a whole series of them one title."""
_PAGES = re.compile(r"([a-z]{0,2})0*(\d+)[a-z]?(?:\s*[-–—]+\s*[a-z]{0,2}(\d+))?")
_DESIGNATION = re.compile(r"\d+(?:[-./]\d+)*")
_EXTENT_NUMBER = re.compile(r"\d{1,5}")
_PATHS = (*PATHS_TO_SURNAMES, [TO_VENUES], [TO_DATED_PARTS], [Step(("publisher",))])
_COLUMN = ("is a column",)


def match_products(run: Run, clustering: Clustering) -> None:
    graph = run.graph
    compared = partial(graph.of_type, types=["Product"], excluding=["Item", "Collection"])
    profiles = Profiles[ProductProfile](
        run, ProductProfile, _build_profile, _PATHS, clustering.representatives(), compared
    )
    changed = graph.dependents(clustering.moved(), _PATHS)
    keys, titles = run.table("product keys", 2), run.table("product titles", 2)
    products = profiles.update(changed, (keys, titles), _rows)

    found = compare_blocks(run, "recurring titles", titles, products, profiles, _recurring_titles, is_counted=False)
    recurring = {
        id_: graph.dictionary.values[reasons] == _COLUMN for id_, reasons in found.rows[:, [ONE, REASONS]].tolist()
    }
    products = union(products, compared(found.changed_records()))
    pairs = compare_blocks(run, "products", keys, products, profiles, partial(_compare, recurring))

    def differ(one: int, other: int) -> bool:
        first, second = profiles.get(one), profiles.get(other)
        return bool(
            first and second and _cannot_link(_mark(first, recurring.get(one)), _mark(second, recurring.get(other)))
        )

    merged, matches = clustering.add(pairs, products, profiles, differ)
    owners = union(changed, merged)
    works = _pairs_of_works(graph, compared(owners), pairs.decode(matches))
    clustering.add(Pairs(graph, "works of products").replace_pairs(owners, works))


def _compare(
    recurring: Mapping[int, bool], profiles: Mapping[int, ProductProfile], block: Sequence[int]
) -> list[ScoredPair]:
    marked = [_mark(profiles[id_], recurring.get(id_)) for id_ in block]
    return compare_pairs(marked, _sort_key, product_features, _SCORER)


def _mark(profile: ProductProfile, is_column: bool | None) -> ProductProfile:
    """`is_column` is None if no other Product shows that the title recurs."""
    return profile if is_column is None else replace(profile, recurring_title=True, is_column=is_column)


def _pairs_of_works(graph: MatchGraph, owners: Ids, matches: Sequence[ScoredPair]) -> Iterator[tuple[int, ScoredPair]]:
    """Pair the Works of the Products that were merged. Each pair comes with the Product that it is stored under.

    This is done for each cluster rather than each match, because the Product in the middle of a chain may have no Work.
    """
    own_works: dict[int, list[int]] = {}
    links = graph.follow(owners, TO_WORKS)
    for product, _, work in graph.in_order(links[links[:, POSITION] & OWN_WORK != 0]).tolist():
        own_works.setdefault(product, []).append(work)
    for product, (first, *others) in own_works.items():
        for work in others:
            yield (
                product,
                ScoredPair(first, work, MATCH_THRESHOLD * 2, ("their publications have the same identifier",)),
            )
    best = {product: pair for pair in reversed(matches) for product in (pair.one, pair.other)}
    for cluster in _connected_components(matches):
        products = [product for product in cluster if product in own_works]
        for product in products[1:]:
            points, reasons = best[product].points, ("their publications are one", *best[product].reasons)
            yield product, ScoredPair(own_works[products[0]][0], own_works[product][0], points, reasons)


def _connected_components(pairs: Iterable[ScoredPair]) -> list[list[int]]:
    component_of: dict[int, list[int]] = {}
    for pair in pairs:
        smaller, larger = sorted(
            (component_of.setdefault(record, [record]) for record in (pair.one, pair.other)), key=len
        )
        if smaller is not larger:
            larger += smaller
            component_of.update(dict.fromkeys(smaller, larger))
    return [component for record, component in component_of.items() if record is component[0]]


def _cannot_link(one: ProductProfile, other: ProductProfile) -> bool:
    """The cannot-link test for Products.

    Two similar titles in one source are more often related publications than duplicates. Unless they match each other,
    a third record must not merge them.
    """
    if (features := _SCORER.unless_forbidden(product_features(one, other))) is None:
        return True
    related = one.source == other.source and one.title.words and other.title.words and one.title.key != other.title.key
    recurring = one.recurring_title and other.recurring_title and one.source == other.source
    is_match = _SCORER.points(features) >= MATCH_THRESHOLD or same_volume_and_page(one, other)
    return bool(related or recurring) and not is_match


def _recurring_titles(profiles: Mapping[int, ProductProfile], block: Sequence[int]) -> Iterator[ScoredPair]:
    """Given the Products of one title, pair each with itself if the title recurs."""
    same_title = [profiles[id_] for id_ in block]
    if same_title[0].title.is_stock or (len(same_title) > 2 and _is_recurring_title(same_title)):
        columns = Counter((each.source, each.authors, each.year) for each in same_title)
        for position, each in enumerate(same_title):
            yield ScoredPair(
                position, position, 0, _COLUMN if columns[each.source, each.authors, each.year] > 1 else ()
            )


def _is_recurring_title(same_title: Sequence[ProductProfile]) -> bool:
    """Whether one journal in one source has the title in several years, or many different authors use it.

    It also recurs if one source has more records of it than could be duplicates, and nothing tells them apart, as
    something does the editions of a novel.
    """
    alike = Counter(
        (each.source, each.authors, each.publisher, each.extent, each.edition, "image" in each.classes)
        for each in same_title
        if not (each.cited or each.pages or "isbn" in each.identifiers)
    )
    dated = {(each.source, each.venue, each.year) for each in same_title if each.venue and each.year}
    return (
        len(dated) > len({each[:2] for each in dated})
        or len({min(each.authors) for each in same_title if each.authors}) > 3
        or any(count > (_MAX_DUPLICATE_IMAGES if key[-1] else _MAX_DUPLICATES) for key, count in alike.items())
    )


def _build_profile(fields: DocumentFields, record: MatchRecord) -> ProductProfile:
    venue = fields.venue(record)
    publishers = (content_words(fields.name(each)) for each in record.targets(("publisher",)))
    title, edition, extent = parse_title(record.text("title")), record.text("edition"), record.text("extent")
    return ProductProfile(
        source=record.source,
        classes=fields.model.broader(record.class_),
        monograph=fields.is_monograph(record),
        cited=not record.is_top_level,
        title=title,
        authors=fields.surnames(record),
        year=fields.year(record),
        venue=fields.name(venue.representative) if venue else "",
        volume=_designation(record.text("volume")),
        number=_designation(record.text("number")),
        pages=_parse_pages(record.text("pages")),
        edition=edition and _designation(" ".join(map(to_digits, fold(edition).split()))),
        publisher=frozenset(word for words in publishers for word in words) - word_list("publisher-words"),
        extent=max(map(int, _EXTENT_NUMBER.findall(extent.partition(";")[0])), default=0),
        carrier="".join(_CARRIER.findall(extent)[:1]),
        form=record.text("format"),
        languages=fields.languages(record),
        identifiers=record.registry_identifiers(),
        control_numbers=frozenset(filter(_CONTROL_NUMBER.match, record.texts("identifier"))),
        recurring_title=title.is_stock,
    )


def _designation(text: str) -> str:
    """Normalize the number of a volume, issue or edition: `Vol. 12` and `12 Suppl 1` both give 12."""
    if not text:
        return ""
    return found[0].lstrip("0") if (found := _DESIGNATION.search(text)) else fold(text)


def _parse_pages(text: str) -> tuple[int, ...]:
    """The first page and, if it is given, the last: `1123-9` ends at 1129."""
    found = _PAGES.search(text.lower()[:40])
    if not found:
        return ()
    _, first, last = found.groups()
    return (int(first), int(first[: -len(last)] + last)) if last else (int(first),)


def _rows(product: ProductProfile) -> ProfileRows:
    return hashed(_blocking_keys(product)), hashed([product.title.key])


def _blocking_keys(product: ProductProfile) -> Iterator[Hashable]:
    words, year = product.title.words, product.year
    if words:
        yield product.title.key
        yield "".join(words[: min(product.title.main, 5) or 5]), year
        yield "".join(words[-4:]), year
    if product.authors:
        yield min(product.authors), year, len(product.authors)
        yield from ((product.authors[0], word) for word in sorted(words, key=len)[-2:])
    yield from product.control_numbers
    if product.pages and product.volume:
        yield product.volume, product.pages[0], year


def _sort_key(product: ProductProfile) -> tuple[object, ...]:
    return product.title.words, product.year, product.authors, product.volume, product.pages, product.number
