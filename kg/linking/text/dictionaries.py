"""Opens simplemma's dictionaries. Decoding one takes up to two seconds, so the result is kept in the user's cache."""

import os
from collections.abc import Mapping
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from secrets import token_hex

import msgspec

_DAMAGE = OSError, ValueError, TypeError, msgspec.DecodeError


def open_dictionary(code: str, *, is_fast: bool) -> Mapping[str, str]:
    """Map word forms to lemmas. The fast form of an inflected language's dictionary takes hundreds of megabytes."""
    # `expanduser` leaves the path as it is for a user without a home folder.
    folder = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))  # noqa: PTH111
    path = folder / "efrbr" / f"simplemma-{version('simplemma')}-{'dict' if is_fast else 'StreamMap'}-{code}.msgpack"
    return _open_fast(code, path) if is_fast else _open_compact(code, path)


def _open_fast(code: str, path: Path) -> Mapping[str, str]:
    """Once it is cached, simplemma need not be imported, which takes a tenth of a short run."""
    with suppress(*_DAMAGE):
        return msgspec.msgpack.decode(path.read_bytes(), type=dict[str, str])
    from simplemma.strategies.dictionaries import DEFAULT_DICTIONARY_FACTORY

    dictionary = dict(DEFAULT_DICTIONARY_FACTORY.get_dictionary(code))
    _save(path, dictionary)
    return dictionary


def _open_compact(code: str, path: Path) -> Mapping[str, str]:
    from simplemma.strategies.dictionaries import LOW_MEMORY_DICTIONARY_FACTORY
    from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES
    from simplemma.strategies.dictionaries.stream_dictionary_factory import StreamMap

    if code not in SUPPORTED_LANGUAGES:
        return {}
    with suppress(*_DAMAGE):
        restored = object.__new__(StreamMap)
        for slot, value in zip(StreamMap.__slots__, msgspec.msgpack.decode(path.read_bytes()), strict=True):
            setattr(restored, slot, value)
        return restored
    dictionary = LOW_MEMORY_DICTIONARY_FACTORY.get_dictionary(code)
    if type(dictionary) is StreamMap:
        _save(path, [getattr(dictionary, slot) for slot in StreamMap.__slots__])
    return dictionary


def _save(path: Path, content: object) -> None:
    """Several processes may write the same file, so each renames a complete one. A failure only costs time."""
    if not path.is_absolute():
        return
    unfinished = path.with_suffix(f".{token_hex(8)}")
    with suppress(OSError, TypeError):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            unfinished.write_bytes(msgspec.msgpack.encode(content))
            unfinished.replace(path)
        finally:
            unfinished.unlink(missing_ok=True)
