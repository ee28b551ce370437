"""Builds the profiles of persons, and of the documents that name them."""

from collections.abc import Hashable, Mapping
from functools import lru_cache

import msgspec
from msgspec import Struct

from kg.identity.matching.documents.fields import TO_DATED_PARTS, TO_PRODUCTS, TO_VENUES, DocumentFields
from kg.identity.matching.match_records import MatchRecord
from kg.identity.matching.persons.constraints import life_dates
from kg.identity.matching.persons.names import parse_name
from kg.identity.matching.persons.terms import AFFILIATION, TOPIC, VENUE, VENUE_WORD, to_terms
from kg.identity.matching.state.graph import Step
from kg.identity.string_similarity import content_words
from kg.model.names.persons import name_key

TO_PERSONS = Step(("creator", "contributor"))
TO_DOCUMENTS = Step(TO_PERSONS.properties, inverse=True)
PATHS = (
    [TO_DOCUMENTS],
    [Step(("affiliation",))],
    [TO_PERSONS],
    [TO_VENUES],
    [TO_DATED_PARTS],
    [TO_PRODUCTS, TO_VENUES],
    [TO_PRODUCTS, TO_DATED_PARTS],
)

_MAX_COAUTHORS = 25
"""When a paper has more authors than this, having one of them in common is weak evidence."""
_STEM_LENGTH = 6
_MAX_CACHED_NAMES = 1 << 16


class PersonDetails(Struct, frozen=True, array_like=True, gc=False):
    """What a person's own match record says. The fields without a comment are as in `PersonAttributes`."""

    names: tuple[str, ...]
    """Each is given by `ParsedName.to_text`."""
    source: str
    part: str
    heading: str
    namesake_keys: list[tuple[str, str]]
    """Each source with each of the person's names, as it is normalized at load."""
    is_identified: bool
    is_top_level: bool
    keys: dict[str, frozenset[str]]
    cannot_link: dict[str, frozenset[str]]
    life_dates: tuple[int, int]


class PersonProfile(Struct, frozen=True, array_like=True, gc=False, tag=0):
    details: bytes
    """The encoded `PersonDetails`. Most occurrences of a name have the same, so they are decoded only once."""
    documents: list[tuple[int, bool, bool]]
    """The id of each document, whether the person is a creator of it, and whether its author."""
    affiliations: dict[int, tuple[int, ...]]


class DocumentProfile(Struct, frozen=True, array_like=True, gc=False, tag=1):
    """What a Work or a Product says about the persons that it names."""

    persons: list[str]
    clusters: list[int]
    """The clusters of the document and of its Products."""
    share: float
    """How much each co-author counts, which is less in a long list."""
    topics: tuple[int, ...]
    venues: dict[int, tuple[int, ...]]
    """For each Product, the term of its journal or conference, and then those of the words in that name."""
    title: str
    """The title of a monograph."""
    has_one_record: bool
    has_byline: bool
    """Whether the authors are named as they signed. For a book, a library gives a controlled heading instead."""
    years: list[int]
    thesis: str
    """The class of a thesis."""


decode_details = msgspec.msgpack.Decoder(PersonDetails).decode


class ProfileBuilder:
    def __init__(self, clearest_spellings: Mapping[str, str]) -> None:
        self._clearest = clearest_spellings
        self._details: dict[Hashable, bytes] = {}

    def build(self, fields: DocumentFields, record: MatchRecord) -> PersonProfile | DocumentProfile | None:
        is_person = record.type in fields.persons
        return self._person(fields, record) if is_person else self._document(fields, record)

    def _person(self, fields: DocumentFields, record: MatchRecord) -> PersonProfile | None:
        if not (details := self._cached_details(record)):
            return None
        named_by = [
            (document.id, role in fields.creators, role == "author")
            for role, document in record.backlinks
            if role in fields.roles and document.type not in fields.persons
        ]
        affiliations = {}
        if record.links:
            organizations = record.targets(("affiliation",))
            affiliations = {each.id: _stems(AFFILIATION, fields.name(each), 4) for each in organizations}
        return PersonProfile(details, named_by, affiliations)

    def _cached_details(self, person: MatchRecord) -> bytes:
        if person.cannot_link or person.is_identified:
            return self._read_details(person)
        key = person.source, person.facts, person.part
        if (details := self._details.get(key)) is None:
            if len(self._details) > _MAX_CACHED_NAMES:
                self._details.clear()
            details = self._details[key] = self._read_details(person)
        return details

    def _names(self, person: MatchRecord) -> tuple[str, ...]:
        if person.is_identified:
            return _parse_names(*person.texts("name", "other-name"))
        name = person.text("name")
        return _parse_names(self._clearest.get(name, name), *(person.texts("other-name") if person.facts[1:] else ()))

    def _read_details(self, person: MatchRecord) -> bytes:
        """The result is empty if the person has no name that can be parsed."""
        if not (names := self._names(person)):
            return b""
        texts, source = person.texts("name"), person.source
        headings = list(map(name_key, texts))
        namesakes = set(headings) if any(map(parse_name, texts)) else ()
        details = PersonDetails(
            names,
            source,
            person.part,
            f"{source}:{headings[0] if headings else ''}",
            [(each, heading) for each in person.sources or [source] for heading in namesakes],
            person.is_identified,
            person.is_top_level,
            _own_keys(person),
            person.cannot_link,
            life_dates(person) if person.cannot_link else (0, 0),
        )
        return msgspec.msgpack.encode(details)

    def _document(self, fields: DocumentFields, record: MatchRecord) -> DocumentProfile | None:
        names = {
            parsed[0]
            for role, each in record.links
            if role in fields.roles and each.type in fields.persons and each.is_matchable
            if (parsed := self._names(each))
        }
        if not names:
            return None
        name, products = fields.name(record), fields.products(record)[:3] or [record]
        clusters, venues, years, is_monograph, has_byline = {record.representative.rank}, {}, [], False, True
        for product in products:
            clusters.add(product.representative.rank)
            venue = fields.venue(product)
            venues[product.id] = _venue_terms(fields.name(venue.representative)) if venue else ()
            if year := fields.year(product):
                years.append(year)
            is_monograph |= (is_book := fields.is_monograph(product))
            has_byline &= (not is_book and fields.is_a(product, "product")) or fields.is_a(product, "thesis")
        return DocumentProfile(
            sorted(names)[: _MAX_COAUTHORS * 2],
            sorted(clusters),
            min(1.0, _MAX_COAUTHORS / len(names)),
            _stems(TOPIC, " ".join([name, *record.texts("keyword")[:12]]), _STEM_LENGTH),
            venues,
            " ".join(content_words(name)) if is_monograph else "",
            not record.sources,
            has_byline,
            years,
            products[0].class_ if fields.is_a(products[0], "thesis") else "",
        )


@lru_cache(maxsize=_MAX_CACHED_NAMES)
def _parse_names(*texts: str) -> tuple[str, ...]:
    parsed = filter(None, map(parse_name, filter(None, texts)))
    return tuple(dict.fromkeys([form.to_text() for name in parsed for form in name.forms]))[:20]


def _own_keys(record: MatchRecord) -> dict[str, frozenset[str]]:
    """The key or IRI by which the record's own source identifies it."""
    if record.key:
        return {record.key.partition(":")[0]: frozenset({record.key})}
    return {f"{record.source}:iri": record.identifiers["iri"]} if "iri" in record.identifiers else {}


@lru_cache(maxsize=1 << 14)
def _venue_terms(name: str) -> tuple[int, ...]:
    """The numbers that tell years and volumes apart are left out."""
    name = " ".join(word for word in content_words(name) if not word[0].isdigit())
    return (*to_terms(VENUE, [name]), *_stems(VENUE_WORD, name, 5)) if name else ()


def _stems(kind: int, text: str, length: int) -> tuple[int, ...]:
    return to_terms(kind, {word[:length] for word in content_words(text) if not word.isdigit()})
