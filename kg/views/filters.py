"""The filters by which pages link to a search, and what the search page calls them. `{0}` stands for an entity's id."""

import re

from kg.errors import QueryError
from kg.i18n import N_, _
from kg.query.syntax import ast
from kg.query.syntax.parser import parse
from kg.views.search.facets import FACET_TITLES, YEAR
from kg.views.snapshot import CatalogueSnapshot

CREATED_BY = "creator = @{0}"
VERSION_OF_WORK_BY = "manifestation-of.version-of.creator = @{0} and not creator = @{0}"
CREATED_WITHIN = "creator within @{0}"
CREATED_IN = "creator.part-of*.seat within @{0}"
CONTRIBUTED_BY = "contributor within @{0}"
PUBLISHED_BY = "publisher within @{0}"
PUBLISHED_IN = "place-of-publication within @{0}"
FUNDED_BY = "funder within @{0}"
HELD_BY = "^copy-of.held-by within @{0}"
ABOUT = "subject = @{0}"
ABOUT_PLACE = "subject within @{0}"
ABOUT_ORGANIZATION = "subject[type = Organization] within @{0}"
PART_OF = "part-of = @{0}"
PRESENTED_AT = "conference = @{0}"
EDITION_OF = "manifestation-of*.version-of* = @{0}"
BASED_ON = "based-on.version-of* = @{0}"
COPY_OF = "copy-of = @{0}"
BORN_IN = "place-of-birth within @{0}"
SEATED_IN = "seat within @{0}"
TOOK_PLACE_IN = "venue within @{0}"
LYING_IN = "part-of* within @{0}"
ORIGINALS = "not version-of"
NO_EDITION = "not ^manifestation-of and not ^version-of"
NO_LANGUAGE = "not language"
WITHOUT_COPIES = "not type = Item"

_LABELS = {
    CREATED_BY: N_("By %(name)s"),
    VERSION_OF_WORK_BY: N_("Other versions of works by %(name)s"),
    CREATED_WITHIN: N_("By %(name)s or its members"),
    CREATED_IN: N_("By organizations in %(name)s"),
    CONTRIBUTED_BY: N_("With a contribution by %(name)s"),
    PUBLISHED_BY: N_("Published by %(name)s"),
    PUBLISHED_IN: N_("Published in %(name)s"),
    FUNDED_BY: N_("Funded by %(name)s"),
    HELD_BY: N_("Held by %(name)s"),
    ABOUT: N_("About %(name)s"),
    ABOUT_PLACE: N_("About %(name)s"),
    ABOUT_ORGANIZATION: N_("About %(name)s"),
    PART_OF: N_("Part of %(name)s"),
    PRESENTED_AT: N_("Presented at %(name)s"),
    EDITION_OF: N_("Editions of %(name)s"),
    BASED_ON: N_("Based on %(name)s"),
    COPY_OF: N_("Copies of %(name)s"),
    BORN_IN: N_("Born in %(name)s"),
    SEATED_IN: N_("Located in %(name)s"),
    TOOK_PLACE_IN: N_("Took place in %(name)s"),
    LYING_IN: N_("Located in %(name)s"),
    ORIGINALS: N_("Originals only"),
    NO_EDITION: N_("No edition in this catalogue"),
    NO_LANGUAGE: N_("Language not recorded"),
    WITHOUT_COPIES: N_("No copies"),
}
_ID = re.compile(r"(?<=@)[0-9]{1,18}\b")


def split_filter(text: str) -> tuple[str, int | None]:
    """The filter with `{0}` in the place of its first id, and that id."""
    found = _ID.search(text)
    return (re.sub(rf"@{found[0]}\b", "@{0}", text), int(found[0])) if found else (text, None)


def describe_filter(snapshot: CatalogueSnapshot, text: str) -> str:
    pattern, id_ = split_filter(text)
    entity = snapshot.find_entity(id_) if id_ and pattern in _LABELS else None
    if pattern in _LABELS and (entity or "{0}" not in pattern):
        return _(_LABELS[pattern], name=entity.name if entity else "")
    return _facet_filter_label(snapshot, text)


def _facet_filter_label(snapshot: CatalogueSnapshot, text: str) -> str:
    """A readable label for a filter that a facet could have produced. Any other filter is shown as its query text."""
    if snapshot.is_keywords(text):
        return _("Words: %(text)s", text=text)
    try:
        condition = parse(text)
    except QueryError:
        return text
    match condition:
        case ast.Between(ast.Path((ast.Step(name),)), low, high) if name == YEAR:
            return _("Years: %(first)s–%(last)s", first=low.text.lstrip("0"), last=high.text.lstrip("0"))
        case ast.Compare(ast.Path((ast.Step(name),)), "=", ast.Literal(value)) if name in (YEAR, *FACET_TITLES):
            return _("Year: %(year)s", year=value.lstrip("0")) if name == YEAR else f"{_(FACET_TITLES[name])}: {value}"
        case ast.Compare(ast.Path((ast.Step(name),)), "=", ast.EntityId(id_)) if name in FACET_TITLES:
            if entity := snapshot.find_entity(id_):
                return f"{_(FACET_TITLES[name])}: {entity.name}"
    return text
