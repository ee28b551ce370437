"""Prepares records for writing. None of this needs a database, so a second process can do it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import msgspec
from msgspec import Struct

from kg.loading.describer import Describer
from kg.model.records.record import Deletion, Entry, Notice, Record, Reject
from kg.model.records.validate import RecordError
from kg.model.values.emails import private_key
from kg.store.descriptions.content import LabelledDescription
from kg.store.source.compression import compress, decode
from kg.store.source.record_keys import MAX_RECORD_KEY_LENGTH, content_key, digest_of, is_content_key


class PreparedRecord(Struct, array_like=True, gc=False):
    """A `Record` with its content encoded, and compressed once it has been described. It always has a key."""

    key: str
    digest: bytes
    body: bytes
    unmapped: bytes | None
    size: int
    """The length of the body as it was read."""
    unmapped_fields: tuple[str, ...]
    place: str
    raw: bytes
    reader_warnings: tuple[str, ...]
    former_key: str | None = None
    guessed: tuple[tuple[str, str], ...] = ()
    validation_warnings: tuple[str, ...] = ()
    descriptions: list[LabelledDescription] | None = None
    """None until the record has been described. The labels depend on `key`, so a new key needs new descriptions."""


FileEntry = tuple[str, PreparedRecord | Reject | Deletion | Notice]
"""What a reader yielded, with the name of the file that it came from."""


def prepare_entries(entries: Iterable[tuple[str, Entry]]) -> Iterator[FileEntry]:
    """Encode each record, or reject it if it cannot be stored. Other entries pass through."""
    for file, entry in entries:
        if not isinstance(entry, Notice) and entry.key and "@" in entry.key:
            entry = replace(entry, key=private_key(entry.key))
        yield file, _encode_or_reject(entry) if isinstance(entry, Record) else entry


def encode_record(record: Record) -> PreparedRecord:
    """A record that has no key is given one made from its digest."""
    body = msgspec.json.encode(record.body)
    unmapped = msgspec.json.encode(record.unmapped, order="sorted") if record.unmapped else None
    digest = digest_of(body, unmapped)
    # Encoding the key raises UnicodeError if it holds a lone surrogate.
    key = record.key if record.key and record.key.encode() else content_key(digest)
    former_key = record.former_key and private_key(record.former_key)
    return PreparedRecord(
        key,
        digest,
        body,
        unmapped,
        len(body),
        tuple(record.unmapped),
        record.place,
        record.raw,
        record.warnings,
        former_key,
        tuple(record.guessed.items()),
    )


def from_row(row: Sequence[Any]) -> PreparedRecord:
    """A stored record, from its row in the table `records`."""
    _, _, key, digest, body, unmapped = row
    return PreparedRecord(key, bytes(digest), bytes(body), unmapped and bytes(unmapped), len(body), (), "", b"", ())


def describe_record(
    describer: Describer, source: str, record: PreparedRecord, *, is_new: bool = False
) -> PreparedRecord | Reject:
    """Validate the record, fill in its descriptions, and compress it.

    A record that `is_new` mostly describes new entities, so their rows are made at once.
    """
    if reject := _describe(describer, source, record, is_new):
        return reject
    _compress(record)
    return record


def describe_new_records(describer: Describer, source: str, entries: Iterable[FileEntry]) -> list[FileEntry]:
    """Like `describe_record`. Compressing takes half as long in a loop of its own, where its tables stay cached."""
    described: list[FileEntry] = [
        (file, (type(entry) is PreparedRecord and _describe(describer, source, entry, True)) or entry)
        for file, entry in entries
    ]
    for _, entry in described:
        if type(entry) is PreparedRecord:
            _compress(entry)
    return described


def _describe(describer: Describer, source: str, record: PreparedRecord, is_new: bool) -> Reject | None:
    try:
        record.descriptions, warnings = describer.describe(source, record.key, decode(record.body), with_rows=is_new)
    except RecordError as error:
        # A key that was made from the content does not say which stored record this is a version of.
        key = None if is_content_key(record.key, record.digest) else record.key
        return Reject(record.place, str(error), record.raw, key)
    # The raw bytes were kept only for a reject.
    record.validation_warnings, record.raw = tuple(warnings), b""
    return None


def _compress(record: PreparedRecord) -> None:
    record.body, record.unmapped = compress(record.body), record.unmapped and compress(record.unmapped)


def _encode_or_reject(record: Record) -> PreparedRecord | Reject:
    if record.key and (len(record.key) > MAX_RECORD_KEY_LENGTH or "\0" in record.key):
        reason = f"its key holds a NUL, or passes the limit of {MAX_RECORD_KEY_LENGTH} characters"
        return Reject(record.place, reason, record.raw)
    try:
        return encode_record(record)
    except (UnicodeError, RecursionError):
        return Reject(record.place, "it holds broken Unicode, or is nested too deeply", record.raw)
