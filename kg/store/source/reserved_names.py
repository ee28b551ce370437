"""The names of the sources and records that efrbr writes itself."""

from kg.model.records.record import Body

CORRECTIONS = "corrections"
INFERRED = "inferred"
RESERVED = (CORRECTIONS, INFERRED)
"""The sources that efrbr itself writes: people's corrections, and the subjects that `link` finds."""
SERVICES = ("wikidata", "openalex", "ror")
"""The sources that `enrich` writes."""
GAZETTEER = "built-in places"
"""The origin of the source that holds the built-in gazetteer, whatever its name."""
KEY_PREFIX = "about "
"""The key of a lookup record is this, followed by the `source:key` of the catalogue record."""


def is_lookup(source: str, key: str, body: Body) -> bool:
    return source in SERVICES and key.startswith(KEY_PREFIX) and body.keys() == {"lookups"}
