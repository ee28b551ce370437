"""A document's mentions as packed records, which is how workers return them and how the catalogue stores them."""

import struct
from collections.abc import Iterable

import zstandard

FIELDS = {
    "passage": "I",
    "start": "I",
    "end": "I",
    "target": "I",
    "thousandths": "H",
    "is_indirect": "?",
    "is_phrase": "?",
    "is_boilerplate": "?",
}
"""Each field with its type, in the notation of `struct`. `start` and `end` count the characters of the passage, and
`thousandths` is the confidence.
"""
RECORD = struct.Struct("<" + "".join(FIELDS.values()))


def compress(documents: Iterable[bytes]) -> list[bytes]:
    return list(map(zstandard.ZstdCompressor(1).compress, documents))


def decompress(documents: Iterable[bytes]) -> list[bytes]:
    return list(map(zstandard.ZstdDecompressor().decompress, documents))
