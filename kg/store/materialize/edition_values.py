"""Keeps what only some editions say off the Work that they share, from which all the others would inherit it."""

from collections.abc import Sequence

from kg.store.descriptions.precedence import SourcedDescription
from kg.store.materialize.rows import ResolvedValue, Statement

_Values = set[tuple[str, ResolvedValue]]


def without_edition_values(
    ranked: Sequence[SourcedDescription], by_description: Sequence[list[Statement]], statements: list[Statement]
) -> list[Statement]:
    """Overrule the values that are not true of a Work which catalogue records share by a work key.

    Values from descriptions without such a key all stand.
    """
    keyed: list[_Values] = []
    others: _Values = set()
    for description, facts in zip(ranked, by_description, strict=True):
        values = {(name, value) for name, value, _, _ in facts}
        if description.content.has_work_key:
            keyed.append(values)
        else:
            others |= values
    dropped = _not_shared(keyed) - others
    if any(name == "title" for name, *_ in statements):
        # A description without a title has a note that the Work is unknown, which is then no longer so.
        dropped.update(*(_only(values, "description") for values in keyed if not _only(values, "title")))
    return [(name, value, source, lost or (name, value) in dropped) for name, value, source, lost in statements]


def _not_shared(ranked: Sequence[_Values]) -> _Values:
    """The Work has the language of the first description that gives one, and an audience only if all editions do.

    A description that gives neither is a mere heading, and has no say.
    """
    editions = [found for values in ranked if (found := _only(values, "language", "audience"))]
    if not editions:
        return set()
    language: _Values = next((found for values in editions if (found := _only(values, "language"))), set())
    return set.union(*editions) - set.intersection(*editions) - language


def _only(values: _Values, *properties: str) -> _Values:
    return {each for each in values if each[0] in properties}
