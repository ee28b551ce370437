"""Recognizes a record without a key after it has been edited, by comparing it with the records that have gone.

Pairing two different records would move corrections to the wrong book, so a pair needs the same name, a similar name
or a shared identifier, and in each case agreement among the other values.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from rapidfuzz.distance import OSA

from kg.loading.prepare import PreparedRecord
from kg.model.model import Model
from kg.model.records.facts import Identifier, Text
from kg.model.records.validate import RecordError, validate
from kg.model.values.text import fold
from kg.store.source.compression import decode

_LETTERS_PER_TYPO = 20
_BLOCKING_WORDS = 4
_MAX_CANDIDATES_PER_WORD = 25
_NUMBER = re.compile(r"\d+|\b[ivx]+\b")
_BEFORE_SUBTITLE = re.compile(r"[:;,(\[/]|[.?!] | [-–—] ")


@dataclass(frozen=True, slots=True)
class RecordProfile:
    """What is compared. Values are taken without their properties, since a better reader may map them differently."""

    family: str
    """The family of its type. Items count as one of their own."""
    name: str
    short_names: frozenset[str]
    """The name without a subtitle or a qualifier."""
    identifiers: frozenset[Identifier]
    values: frozenset[str]
    words: frozenset[str]
    """The words of the values. Neither includes the name."""


def profile(model: Model, record: PreparedRecord) -> RecordProfile | None:
    """Returns None for an invalid record."""
    body = decode(record.body)
    try:
        descriptions = validate(model, body).descriptions
    except RecordError:
        return None
    top, names = descriptions[0], model.specialisations("name")
    texts = (value for each in descriptions for property_, value in each.facts if property_ in names)
    name = next((text.value for text in texts if isinstance(text, Text)), "")
    short_names = frozenset(fold(name[: found.start()]) for found in _BEFORE_SUBTITLE.finditer(name)) - {""}
    identifiers = frozenset(
        value
        for _, value in top.facts
        if isinstance(value, Identifier) and model.names_one(value.scheme, top.type, top.class_)
    )
    values = frozenset(map(fold, _leaves([body, decode(record.unmapped or b"{}")]))) - {fold(name), ""}
    family = "Item" if top.type in model.subtypes("Item") else model.family(top.type)
    return RecordProfile(family, fold(name), short_names, identifiers, values, frozenset(" ".join(values).split()))


def is_edit(old: RecordProfile, new: RecordProfile) -> bool:
    if old.family != new.family:
        return False
    mostly_agree = 2 * len(old.words & new.words) >= min(len(old.words), len(new.words))
    if old.name and old.name == new.name:
        return mostly_agree or min(len(old.values - new.values), len(new.values - old.values)) <= 1
    if old.identifiers and new.identifiers:
        return mostly_agree and not old.identifiers.isdisjoint(new.identifiers)
    return mostly_agree and _have_similar_names(old, new)


def pair_edits(
    gone: Mapping[str, RecordProfile], new: Mapping[int, RecordProfile], *, is_same_file: bool
) -> dict[int, str]:
    """For each new record that is an edit, the key of the record that it replaces. The most similar are paired first.

    If the file itself has not changed, then its reader or its crosswalk has, and any likeness is enough.
    """
    index: dict[str, list[str]] = defaultdict(list)
    for key, old in gone.items():
        for word in _index_terms(old):
            index[word].append(key)
    scored = []
    for number, record in new.items():
        rarest = sorted((word for word in _index_terms(record) if word in index), key=lambda w: (len(index[w]), w))
        postings = (index.get(word, [])[:_MAX_CANDIDATES_PER_WORD] for word in [record.name, *rarest[:_BLOCKING_WORDS]])
        keys = (key for key in set().union(*postings) if is_same_file or is_edit(gone[key], record))
        scored += [(-_similarity(gone[key], record), number, key) for key in keys]
    pairs: dict[int, str] = {}
    taken = set()
    for _, number, key in sorted(scored):
        if number not in pairs and key not in taken:
            pairs[number] = key
            taken.add(key)
    return pairs


def _index_terms(record: RecordProfile) -> set[str]:
    return {record.name, *record.name.split(), *record.words}


def _similarity(old: RecordProfile, new: RecordProfile) -> float:
    return OSA.normalized_similarity(old.name, new.name) + len(old.words & new.words) / (
        len(old.words | new.words) or 1
    )


def _have_similar_names(old: RecordProfile, new: RecordProfile) -> bool:
    """Whether the names differ only by a subtitle or a typing error. Volume 2 is no misspelling of volume 1."""
    if old.name in new.short_names or new.name in old.short_names:
        return True
    typos = 1 + len(old.name) // _LETTERS_PER_TYPO
    return _NUMBER.findall(old.name) == _NUMBER.findall(new.name) and OSA.distance(old.name, new.name) <= typos


def _leaves(value: Any) -> Iterator[str]:
    if isinstance(value, dict):
        value = [item for key, item in value.items() if key not in ("type", "class", "lang")]
    if isinstance(value, list):
        for item in value:
            yield from _leaves(item)
    elif value is not None:
        yield str(value)
