"""The keys under which texts, names and identifiers are indexed. Writing and searching must use the same ones."""

from hashlib import blake2b

from kg.model.names.persons import name_key
from kg.model.records.facts import Identifier
from kg.model.values.text import fold

MAX_KEY_LENGTH = 160


def text_key(text: str) -> str:
    """The value of the column `texts.key` for a text."""
    return bounded(fold(text))


def person_key(name: str) -> str:
    """The value of the column `texts.person` for a person's name."""
    return bounded(name_key(name))


def name_keys(name: str) -> tuple[str, str]:
    """Both `text_key` and `person_key`. Only a name with a comma can be inverted, so most are folded only once."""
    key = text_key(name)
    return key, person_key(name) if "," in name else key


def identifier_key(identifier: Identifier) -> str:
    return bounded(f"{identifier.scheme}:{identifier.value}")


def bounded(key: str) -> str:
    """Shorten a key to fit any index. It ends in a hash, so it stays unique and sorts almost as the full key would."""
    if len(key) <= MAX_KEY_LENGTH:
        return key
    return f"{key[: MAX_KEY_LENGTH - 24]} {blake2b(key.encode(), digest_size=12).hexdigest()}"


def prefix_end(prefix: str) -> str:
    """The first text that sorts after all those that begin with the prefix."""
    return prefix[:-1] + chr(ord(prefix[-1]) + 1)
