"""Reads the imprint: where, by whom and when a product was published (260, 264, 008)."""

import re

from kg.model.names.articles import split_article
from kg.model.names.placeholders import is_placeholder
from kg.model.records.record import Body
from kg.readers.marc import wordlists
from kg.readers.marc.access_points import places
from kg.readers.marc.bibliographic.dates import YEAR, publication_date
from kg.readers.marc.fields import Marc
from kg.readers.marc.isbd import entity, strip_isbd

_DISTRIBUTOR_PHRASE = re.compile(
    r"^(?:(?:exclusively |sole )?distribut(?:ed|ors?|ion)\b.*?(?:\bby\b|,)|for sale by|available from|sold by|diffusion"
    r"|distrib\.|order from|obtainable from),? (?:the )?|[ ,]+\(?distributors?\)?$",
    re.IGNORECASE,
)
_PRINTED_OR_PUBLISHED = re.compile(
    r"(?P<verb>printed|published)(?: and (?:sold|published))? (?:for (?P<client>.+?)"
    r"(?:,? by (?:the )?(?P<maker>.+))?"
    r"|(?:by|at) (?:the )?(?P<first_maker>.+?)"
    r"(?:(?:, for|(?<!Society) for(?= the | [A-Z]\.)) (?P<last_client>.+))?)",
    re.IGNORECASE,
)
_FILLER = re.compile(r"^published by (?:the )?|^imprint ?: ?|[ ,]*\[?\betc\b\.?\]?", re.IGNORECASE)
_ORGANIZATION_NOUNS = wordlists.words("organization-nouns")
_ROLES_BY_INDICATOR = {"0": "producer", "2": "distributor", "3": "printer"}


def imprint(marc: Marc, organizations: list[Body]) -> Body:
    """`organizations` are those that the record names. The imprint may refer to one as just `The Society`."""
    fields = marc.all("260", "264")
    published = [field for field in fields if field.tag == "260" or field.ind2 not in "0234"]
    facts: Body = {}
    for field in fields:
        role = "publisher" if field in published else _ROLES_BY_INDICATOR.get(field.ind2)
        scripts = [name for script in marc.scripts(field) for name in script.all("b")]
        for number, text in enumerate(field.all("b") if role else ()):
            credited = _split_roles(strip_isbd(text), role or "")
            for name, each_role in credited:
                if agent := _agent(name, organizations):
                    if len(scripts) == len(field.all("b")) and len(credited) == 1:
                        agent = {**agent, "other-name": [strip_isbd(scripts[number])]}
                    facts.setdefault(each_role, []).append(agent)
    named = [text for field in published or fields[:1] for text in field.all("a")]
    if places.is_unknown_country(marc.fixed[15:18]):
        marc.warnings.append(f"008: {marc.fixed[15:18].strip()!r} is not a country code; left out")
    facts["place-of-publication"] = places.published_in(named, marc.fixed[15:18], "".join(marc.values("044", "c")[:1]))
    facts["date-of-publication"] = publication_date(marc, [*published, *fields])
    return facts


def parse_imprint_note(text: str) -> Body:
    """Parse an imprint inside a note, such as `London : Cape, 1981.`"""
    where, colon, rest = text.partition(":")
    year = YEAR.search(rest if colon else text)
    publisher = _agent(rest[: year.start()].rstrip("c©[ ") if year else rest, []) if colon else None
    is_place = colon and len(where.split()) <= 4
    return {
        "place-of-publication": places.published_in([where], "") if is_place else [],
        "publisher": publisher if is_place else None,
        "date-of-publication": year[0] if year else "",
    }


def _split_roles(text: str, role: str) -> list[tuple[str, str]]:
    """Return the names in a statement with their roles. A printer who worked for nobody else is the publisher too."""
    name, is_distributor = _DISTRIBUTOR_PHRASE.subn("", text)
    if is_distributor:
        return [(name, "distributor")]
    if not (found := _PRINTED_OR_PUBLISHED.fullmatch(text)):
        return [(text, role)]
    client, maker = found["client"] or found["last_client"], found["maker"] or found["first_maker"]
    makers_role = "printer" if found["verb"].lower() == "printed" else role
    return list(dict.fromkeys(each for each in ((maker, makers_role), (client or maker, role)) if each[0]))


def _agent(text: str, organizations: list[Body]) -> Body | None:
    name = strip_isbd(_FILLER.sub("", text)).rstrip("?")
    if name.count('"') == 2 and name[0] == name[-1] == '"':
        name = name[1:-1]
    if is_placeholder(name, "publisher"):
        return None
    article, noun = split_article(name.removesuffix("."))
    if noun in _ORGANIZATION_NOUNS and article and not article.isupper():
        return next(
            (body for body in organizations if noun in body["name"].replace("Department", "Dept Department")), None
        )
    return entity("Organization", name.removeprefix("the "))
