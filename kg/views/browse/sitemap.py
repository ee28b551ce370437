"""The entities whose pages search engines are told about."""

from kg.store.reads.views.sitemap import named_id_ranges, named_ids
from kg.views.snapshot import CatalogueSnapshot

IDS_PER_SITEMAP = 40_000
"""A sitemap may have 50,000 addresses. Each covers a range of ids, so an entity stays in the same one for good."""


def sitemap_numbers(snapshot: CatalogueSnapshot) -> list[int]:
    """The numbers of the sitemaps that are not empty. The first always has the home page."""
    return sorted({0, *named_id_ranges(snapshot.session, IDS_PER_SITEMAP)})


def sitemap_ids(snapshot: CatalogueSnapshot, number: int) -> list[int]:
    return named_ids(snapshot.session, number * IDS_PER_SITEMAP, (number + 1) * IDS_PER_SITEMAP)
