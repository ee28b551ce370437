"""Turns an entity's facts into rows of the graph's tables. This needs no database, so a second process can do it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import msgspec

from kg.model.model import Model
from kg.model.names.persons import filing_key
from kg.model.records.facts import Date, Fact, Identifier, Nested, Number, Ref, Term, Text
from kg.model.values.quantities import ordinal
from kg.model.values.text import fold_and_words, words
from kg.store.index_keys import bounded, identifier_key, person_key, text_key
from kg.store.materialize.filing import without_article

FUSED_WORK = 0
"""The property id of the links from a Product of the fused model to the type and the class of its Work."""
BY_LABEL = "#"
"""Marks a link's object as the label of a description, and not a key. No key begins with it."""

ResolvedValue = Text | Date | Number | Identifier | int
"""A value in which any link has been resolved to an entity's id."""
Statement = tuple[str, ResolvedValue, str, bool]
"""A property, a value, the name of its source, and whether it is overruled (withdrawn, or outranked by another)."""
EntityRows = bytes
"""An entity's rows in `entities`, `links`, `texts`, `dates` and `numbers`, as pieces of JSON arrays.

The pieces of many entities can be joined and decoded at once, into the values of one row after another. `OWN_ID` stands
for the entity's id, and `END_OF_TABLE` ends each piece; neither can occur in JSON. The object of a link that has not
been resolved is a ref's `source:key`, or a label after `BY_LABEL`.
"""
OWN_ID, END_OF_TABLE = msgspec.Raw(b"\0"), b"\1,"
_END = msgspec.Raw(END_OF_TABLE[:-1])
_Values = Sequence[Any]
_encode = msgspec.json.Encoder().encode


def encode_rows(
    entity: _Values, links: _Values, texts: _Values = (), dates: _Values = (), numbers: _Values = ()
) -> EntityRows:
    return _encode([*entity, _END, *links, _END, *texts, _END, *dates, _END, *numbers])[1:-1] + b","


class RowMaker:
    def __init__(self, model: Model, concept_ids: Mapping[str, int]) -> None:
        self._concept_ids = concept_ids
        self._concept_names = {id_: name for name, id_ in concept_ids.items()}
        self._properties = {name: concept_ids[prop.concept] for name, prop in model.properties.items()}
        self._types = {name: concept_ids[type_.concept] for name, type_ in model.types.items()}
        self._names = model.specialisations("name")
        self._any_names = self._names | model.specialisations("other-name")
        self._ordinals = {name for name, prop in model.properties.items() if prop.kind == "ordinal"}
        self._person_types = model.subtypes("Person")
        self._titled_types = model.subtypes("Work") | model.subtypes("Product")

    def make(  # noqa: C901 (This runs for every value, so a call for each would slow a load.)
        self,
        itself: int | str,
        type_: str,
        class_: str,
        facts: Iterable[Fact | tuple[str, ResolvedValue]],
        work: Sequence[str] = (),
        source: str = "",
    ) -> EntityRows:
        """Make an entity's rows. If several values of a property compare equal, the first is kept.

        In the fused model, `work` has the concepts of the type and class of a Product's Work. The Product then stands
        for the Work too: it links to `itself`, and has `FUSED_WORK` links to those concepts.
        """
        name = filing = language = None
        is_person, type_id, properties = type_ in self._person_types, self._types[type_], self._properties
        links: list[Any] = []
        texts: list[Any] = []
        dates: list[Any] = []
        numbers: list[Any] = []
        seen: set[tuple[Any, ...]] = set()
        unique: tuple[Any, ...]
        value: Any
        for position, (property_, value) in enumerate(facts):
            id_, kind = properties[property_], type(value)
            if kind is Text:
                text = value.value
                folded, word_list = fold_and_words(text)
                key = bounded(folded)
                if (unique := (id_, key, value.lang)) not in seen:
                    person = person_key(text) if is_person and property_ in self._any_names else None
                    other_words = None if word_list == key else word_list
                    texts += (OWN_ID, id_, key, value.lang, position, 0, type_id, person, other_words, text)
                if name is None and property_ in self._names:
                    name, filing = text, bounded(filing_key(text)) if is_person else key
                elif property_ in self._ordinals and (number := ordinal(text)) is not None:
                    numbers += () if (id_, number) in seen else (OWN_ID, id_, number, position, type_id)
                    seen.add((id_, number))
            elif kind is Date:
                if (unique := (id_, value.earliest, value.latest)) not in seen:
                    dates += (OWN_ID, id_, value.earliest, value.latest, position, type_id, value.year, value.text)
            elif kind is Number:
                if (unique := (id_, value.value)) not in seen:
                    numbers += (OWN_ID, id_, value.value, position, type_id)
            elif kind is Identifier:
                key = identifier_key(value)
                if (unique := (id_, key, "")) not in seen:
                    texts += (
                        OWN_ID,
                        id_,
                        key,
                        "",
                        position,
                        0,
                        type_id,
                        None,
                        " ".join(words(value.value)),
                        value.value,
                    )
            else:
                if kind is Ref:
                    value = f"{source}:{value.key}"
                elif kind is Term:
                    value = self._concept_ids[value.concept]
                elif kind is Nested:
                    value = BY_LABEL + value.slot
                if (unique := (id_, value)) not in seen:
                    links += (OWN_ID, id_, value, position, 0, type_id)
                    language = value if language is None and property_ == "language" else language
            seen.add(unique)
        if name and type_ in self._titled_types:
            languages = [self._concept_names.get(language, "")] if language else ()
            if (filed := without_article(name, languages)) != name:
                filing = text_key(filed)
        for concept in work:
            for link in ((properties["manifestation-of"], itself), (FUSED_WORK, self._concept_ids[concept])):
                links += () if link in seen else (OWN_ID, *link, 0, 0, type_id)
                seen.add(link)
        entity = (OWN_ID, type_id, self._concept_ids[class_], name, filing)
        return encode_rows(entity, links, texts, dates, numbers)
