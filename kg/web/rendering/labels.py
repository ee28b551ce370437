"""Formats the model's names, and numbers and times, for readers."""

import re

from kg.i18n import _, format_number
from kg.model.model import Model
from kg.views.entities.backlinks import MAX_COUNT
from kg.views.labels import term_label


def tree_node_label(model: Model, relation: str) -> str:
    """What a node of a work tree is called, given its relation to its parent."""
    plain = {"": _("original"), "manifestation-of": _("edition"), "copy-of": _("copy"), "based-on": _("based on it")}
    return plain.get(relation) or re.sub(" (of|di)$", "", term_label(model, model.properties[relation].concept))


def type_label(model: Model, name: str) -> str:
    return _("document (product)") if name == "Product" else term_label(model, name)


def capitalize_first(text: str) -> str:
    """Capitalize the first letter, and leave the rest unchanged."""
    return text[:1].upper() + text[1:]


def percent(share: float) -> str:
    """Never shows 100%, because a program's result should not look certain."""
    return _("over 99%%") if share > 0.99 else f"{share:.0%}"


def format_time(time: str) -> str:
    """Format an ISO time in UTC, to the minute."""
    return f"{time[:16].replace('T', ' ')} UTC"


def capped_count(count: int) -> str:
    return f"{format_number(MAX_COUNT)}+" if count > MAX_COUNT else format_number(count)
