"""Gives each description in a record a unique label, and the keys that it may share with others of the same entity."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from hashlib import blake2b

from msgspec import Struct

from kg.identity.authorities import parse_authority_link
from kg.identity.keys import IDENTIFIER, NAME, SUBDIVISION, WORK, WORK_OF
from kg.identity.string_similarity import content_words
from kg.model.model import Model
from kg.model.names.persons import name_key
from kg.model.records.facts import Description, Fact, Identifier, Nested, Text
from kg.model.values.emails import private_key
from kg.model.values.text import fold, fold_and_words
from kg.store.descriptions.content import SHARED, WORK_KEY_PREFIX, Content, LabelledDescription, encode
from kg.store.index_keys import bounded
from kg.store.materialize.rows import BY_LABEL, RowMaker
from kg.store.source.record_keys import MAX_RECORD_KEY_LENGTH, record_key

_MATCHED_BY_NAME = ("Agent", "Location", "Collection", "Concept")
"""Within one source, descriptions of these types are one entity if they have the same name."""
_AUTHORITY_CONTROLLED = ("Agent", "Work", "Event")
_IN_BOOKS = ("chapter", "conference paper")
_MAX_CACHED_FACTS = 4
CHAPTER, VOLUME = "chapter ", "volume "
"""The prefixes of a subdivision."""


class _RecordState(Struct, frozen=True, gc=False):
    """The state of one record while its descriptions are being labelled."""

    source: str
    key: str
    label: str
    by_slot: Mapping[str, Description]
    fused: Mapping[str, tuple[str, ...]]
    separated: Collection[str]
    withdraws: bool
    row_maker: RowMaker | None
    identifier_keys: dict[str, list[str]] = {}
    labelled: dict[str, LabelledDescription] = {}
    used_labels: set[str] = set()


class Labeller:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._names = model.specialisations("name")
        self._persons = model.subtypes("Person")
        self._places = model.subtypes("Location")
        self._works = model.subtypes("Work")
        self._authority_controlled = frozenset[str]().union(*map(model.subtypes, _AUTHORITY_CONTROLLED))
        self._in_books = frozenset[str]().union(*map(model.narrower, _IN_BOOKS))
        self._name_family = {type_: kind for kind in _MATCHED_BY_NAME for type_ in model.subtypes(kind)}

    def label(
        self,
        source: str,
        key: str,
        descriptions: Sequence[Description],
        fused: Mapping[str, tuple[str, ...]],
        separated: Collection[str] = (),
        row_maker: RowMaker | None = None,
        *,
        withdraws: bool = False,
    ) -> list[LabelledDescription]:
        """Label the descriptions of one record.

        `fused` gives `Content.work` by slot. `separated` holds the `part` of each occurrence that is separated from its
        namesakes. With a `row_maker`, each description gets its rows.
        """
        by_slot = {each.slot: each for each in descriptions}
        record = _RecordState(source, key, record_key(source, key), by_slot, fused, separated, withdraws, row_maker)
        self._collect_identifier_keys(record)
        return [record.labelled.get(each.slot) or self._label_description(record, each) for each in descriptions]

    def _label_description(self, record: _RecordState, description: Description) -> LabelledDescription:
        source, slot, facts = record.source, description.slot, description.facts
        kind = self._name_family.get(description.type)
        name = self.name_key(description.type, facts) if kind else ""
        own_key = (description.key or "")[:MAX_RECORD_KEY_LENGTH] if slot else record.key
        part = slot and bounded(f"key {own_key}" if own_key else f"{kind} {name}" if name else slot)
        if part and part in record.separated:
            name = own_key = ""
        parents: tuple[str, ...] = ()
        if len(record.by_slot) > 1:
            parents = self._parent_names(description, record.by_slot) if description.type in self._places else ()
            facts = tuple([self._label_nested(record, fact) if type(fact[1]) is Nested else fact for fact in facts])
        is_global_key = own_key.startswith(WORK_KEY_PREFIX) and description.type in self._works
        full_key = own_key and record_key(source, private_key(own_key))
        is_withdrawal = record.withdraws and not slot
        content = Content(description.class_, facts, full_key, parents, record.fused.get(slot, ()), is_withdrawal)
        keys = [full_key] if own_key else []
        if not is_withdrawal:
            keys += record.identifier_keys.get(slot, ())
            keys += [bounded(WORK + own_key)] if is_global_key else ()
            keys += [bounded(f"{NAME}{source}:{kind}:{name}")] if name else ()
        label = "" if slot else record.label
        if slot and not (name or own_key):
            label = f"#{record.label}:{part}"
            while label in record.used_labels:
                label += "'"
            record.used_labels.add(label)
        # The same publishers, places and subjects are named in record after record.
        encode_ = _encode_cached if name and slot and len(facts) <= _MAX_CACHED_FACTS else _encode
        label, encoded, rows = encode_(label, source, description.type, content, record.row_maker)
        record.labelled[slot] = described = LabelledDescription(
            label, part, description.type, encoded, tuple(dict.fromkeys(keys)), rows
        )
        return described

    def _label_nested(self, record: _RecordState, fact: Fact) -> Fact:
        """Replace the slot of a nested description with its label.

        The recursion ends, because only the label of a shared description depends on others, and those never lead back
        to it.
        """
        name, value = fact
        assert isinstance(value, Nested)
        if not value.slot:
            return name, Nested(record.label)
        return name, Nested(
            (record.labelled.get(value.slot) or self._label_description(record, record.by_slot[value.slot])).label
        )

    def name_key(self, type_: str, facts: Sequence[Fact]) -> str:
        """The normalized name that is used for comparison, or an empty string if there is no name."""
        for property_, value in facts:
            if property_ in self._names and isinstance(value, Text):
                return name_key(value.value) if type_ in self._persons else fold_and_words(value.value)[0]
        return ""

    def _collect_identifier_keys(self, record: _RecordState) -> None:
        """Collect the identifier keys of each description.

        A Product's only Work gets keys from the Product's identifiers too. So when an identifier merges two Products,
        it also merges their Works.
        """
        for description in record.by_slot.values():
            if not (identifiers := self._identifiers(description)):
                continue
            families = {description.slot: self._model.family(description.type)}
            works = [value for property_, value in description.facts if property_ == "manifestation-of"]
            if len(works) == 1 and isinstance(works[0], Nested) and not record.by_slot[works[0].slot].key:
                families[works[0].slot] = WORK_OF
            subdivision = self._subdivision(description, {scheme for scheme, _ in identifiers})
            for slot, family in families.items():
                found = record.identifier_keys.setdefault(slot, [])
                found += [bounded(f"{IDENTIFIER}{family}:{scheme}:{value}") for scheme, value in identifiers]
                found += (
                    [bounded(f"{SUBDIVISION}{subdivision}{SUBDIVISION}{record.label}:{slot}")] if subdivision else []
                )

    def _identifiers(self, description: Description) -> list[tuple[str, str]]:
        """The scheme and value of each identifier that identifies a single entity."""
        found = []
        link_properties = ("identifier", "url") if description.type in self._authority_controlled else ()
        for property_, value in description.facts:
            if type(value) is Identifier and self._model.names_one(value.scheme, description.type, description.class_):
                found.append((value.scheme, value.value))
            elif (
                property_ in link_properties
                and isinstance(value, Identifier | Text)
                and (link := parse_authority_link(value.value))
            ):
                found.append(link)
        return found

    def _subdivision(self, description: Description, schemes: Collection[str]) -> str:
        """Which chapter or volume is described, if it has a DOI or an ISBN that may be that of its book or set."""
        if description.class_ in self._in_books:
            return (
                CHAPTER + title_prefix(self.name_key(description.type, description.facts)) if "doi" in schemes else ""
            )
        volumes = (
            value.value for property_, value in description.facts if property_ == "volume" and isinstance(value, Text)
        )
        volume = next(volumes, "") if "isbn" in schemes else ""
        return volume and VOLUME + (" ".join(re.findall(r"\d+", volume)) or fold(volume))[:40]

    def _parent_names(self, description: Description, by_slot: Mapping[str, Description]) -> tuple[str, ...]:
        parents = (by_slot[v.slot] for p, v in description.facts if p == "part-of" and isinstance(v, Nested))
        return tuple(sorted({self.name_key(parent.type, parent.facts) for parent in parents} - {""}))


def _encode(label: str, source: str, type_: str, content: Content, maker: RowMaker | None) -> tuple[str, bytes, bytes]:
    """Return a description's label, its encoded content and its rows.

    One without a label gets a hash of its content, so identical descriptions within a source are stored only once.
    """
    encoded = encode(content)
    label = label or f"{SHARED}{source}:{blake2b(type_.encode() + encoded, digest_size=12).hexdigest()}"
    rows = maker.make(BY_LABEL + label, type_, content.class_, content.facts, content.work, source) if maker else b""
    return label, encoded, rows


_encode_cached = lru_cache(maxsize=4096)(_encode)


def title_prefix(title: str) -> str:
    """The first words of a title: enough to distinguish the chapters of a book, but too few to reach a subtitle."""
    return " ".join(content_words(title)[:4])[:80].replace(SUBDIVISION, " ")
