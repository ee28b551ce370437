"""The word lists of `wordlists.yaml`."""

from functools import cache

from kg.package_yaml import read_yaml


@cache
def matching_words(*names: str) -> frozenset[str]:
    """Return all the words of the named lists."""
    return frozenset(word for name in names for word in read_yaml(__file__, "wordlists.yaml")[name].split())
