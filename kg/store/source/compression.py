"""Compresses the JSON of stored records with Zstandard. Records from before format 0008 stay as plain JSON."""

import threading
from collections.abc import Callable
from functools import cached_property

import msgspec

from kg.model.records.record import Body

_DICTIONARY = (
    b'{"type":"Item","call-number":"","barcode":"","^copy-of":[{"type":"Collection","class":"journal","issn":"'
    b'{"type":"Concept","gloss":"","is-a":[{"type":"Location","class":"city","name":"","other-name":["","latitude":'
    b',"longitude":,"population":,"geonames":{"value":"","lang":"en"},"description":["","abstract":"","keyword":["'
    b'","identifier":"","url":"https://","doi":"10.","volume":"","issue":"","pages":"","place-of-publication":'
    b'{"type":"Organization","name":"","contributor":[{"type":"Person","name":"","gender":"female","orcid":"0000-000'
    b'","date-of-death":"","date-of-birth":"19","place-of-birth":{"ref":"","affiliation":{"ref":"{"title":"'
    b'","date-of-publication":"20","manifestation-of":{"key":"work","type":"LiteraryWork","title":"","author":[{"ref":"'
    b'"},{"ref":""}],"subject":[{"ref":""}],"language":"eng"},"type":"Paper","part-of":{"ref":"'
    b'"type":"Book","isbn":"978","publisher":{"ref":"'
)
"""A record is too short to repeat much, so it may refer to this text instead. Stored records need it unchanged."""


class Codec(threading.local):
    """Compresses short texts with a dictionary. Zstandard's objects must not be shared between threads."""

    def __init__(self, dictionary: bytes) -> None:
        self._dictionary = dictionary

    @cached_property
    def compress(self) -> Callable[[bytes], bytes]:
        return self._functions[0]

    @cached_property
    def decompress(self) -> Callable[[bytes], bytes]:
        return self._functions[1]

    @cached_property
    def _functions(self) -> tuple[Callable[[bytes], bytes], Callable[[bytes], bytes]]:
        import zstandard as zstd

        dictionary = zstd.ZstdCompressionDict(self._dictionary, dict_type=zstd.DICT_TYPE_RAWCONTENT)
        # A frame without the magic number begins with flags, which never equal the brace that JSON begins with.
        format_ = zstd.FORMAT_ZSTD1_MAGICLESS
        parameters = zstd.ZstdCompressionParameters.from_level(1, format=format_, min_match=4)
        dictionary.precompute_compress(compression_params=parameters)
        return (
            zstd.ZstdCompressor(dict_data=dictionary, compression_params=parameters).compress,
            zstd.ZstdDecompressor(dict_data=dictionary, format=format_).decompress,
        )


_codec = Codec(_DICTIONARY)


def compress(json: bytes) -> bytes:
    return _codec.compress(json) if json.startswith(b"{") else json


def decompress(stored: bytes) -> bytes:
    """Returns no bytes if the data is damaged, which the record's digest then reveals."""
    if stored.startswith(b"{"):
        return stored
    import zstandard

    try:
        return _codec.decompress(stored)
    except (zstandard.ZstdError, MemoryError):
        return b""


def decode(stored: bytes) -> Body:
    """The body of a record, or its unmapped fields, whether they are compressed or not."""
    body: Body = msgspec.json.decode(decompress(stored))
    return body
