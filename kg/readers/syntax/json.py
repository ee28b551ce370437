"""Streams the objects of JSON Lines or of a large JSON array. A damaged object does not affect the others."""

import json
import re
from collections.abc import Collection, Iterator
from typing import Any

import msgspec

from kg.model.records.record import Reject
from kg.readers.io import limits
from kg.readers.io.encoding import chunks, head_text
from kg.readers.io.input import Input
from kg.readers.io.text_buffer import TextBuffer

_CONTENT = re.compile(r"[^\s,\x1a\x1e]")
_LINE_END = re.compile("\n")
_FIRST_KEY = re.compile(r'\{\s*("[^"\\\n]{1,80}")')
_AFTER_LIST = re.compile(r'\s*(?:\}|,\s*")')
_TOKEN = re.compile(r'("(?:[^"\\\n]++|\\.)*+")(\s*:)?|[\[\]{}]')
_MAX_LITERAL_LENGTH = 16
_MAX_PAGE_HEAD = 65_536


class JsonRecord(msgspec.Struct, frozen=True):
    value: dict[str, Any]
    place: str
    raw: bytes


def head_keys(input: Input) -> set[str]:
    """Return the keys of the outermost objects at the start of the file, for sniffing. Empty if it is not JSON."""
    text = head_text(input).lstrip()
    if not re.match(r'\[?\s*\{\s*"', text):
        return set()
    keys, depth = set(), 0
    for token in _TOKEN.finditer(text):
        depth += (token[0] == "{") - (token[0] == "}")
        if token[2] and depth == 1:
            keys.add(token[1][1:-1])
    return keys


def json_records(
    input: Input, encoding: str | None = None, within: Collection[str] = ()
) -> Iterator[JsonRecord | Reject]:
    """Yield the objects. `within` has the paths at which an API's response holds its records: `message.items`."""
    for found in _objects(TextBuffer(chunks(input, encoding)), within):
        if not within or isinstance(found, Reject) or (inner := _unwrap(found.value, within)) is None:
            yield found
        else:
            yield from (_decode_record(msgspec.json.encode(each), found.place) for each in inner)


def _unwrap(page: dict[str, Any], within: Collection[str]) -> list[Any] | None:
    """The records of a response that was read whole, or None if the object is no response."""
    for path in within:
        value: Any = page
        for key in path.split("."):
            value = value.get(key) if isinstance(value, dict) else None
        if isinstance(value, list | dict):
            return value if isinstance(value, list) else [value]
    return None


def _enter_page(buffer: TextBuffer, within: Collection[str]) -> int:
    """If a response with a list of records comes next, go to the first of them, and return how deep the list lies."""
    head, keys = buffer.peek(_MAX_PAGE_HEAD), list[str]()
    if not any(f'"{path.rpartition(".")[2]}"' in head for path in within):
        return 0
    for token in _TOKEN.finditer(head):
        if token[0] == "[" and ".".join(keys) in within:
            buffer.take(token.end())
            return len(keys)
        if token[0] in "[{":
            keys.append("")
        elif token[0] in "]}":
            keys.pop()
        elif token[2]:
            keys[-1] = token[1][1:-1]
        if not keys:
            break
    return 0


def _leave_page(buffer: TextBuffer, depth: int) -> bool:
    """Go past the end of a response whose records have been read. Return False if it does not end as it should."""
    for token in _TOKEN.finditer(buffer.peek(limits.MEGABYTE)):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if not depth:
            buffer.take(token.end())
            return True
    return False


def _objects(buffer: TextBuffer, within: Collection[str]) -> Iterator[JsonRecord | Reject]:
    in_array, number, indent, page_depth = False, 0, None, 0
    first_keys: set[str] = set()
    while span := buffer.find(_CONTENT):
        gap, start = buffer.take(span[0]), buffer.peek(1)
        if start == ("]" if in_array else "[") and (in_array or not number or _opens_array(buffer)):
            in_array = not in_array
            buffer.take(1)
            if page_depth and _AFTER_LIST.match(buffer.peek(200)) and _leave_page(buffer, page_depth):
                page_depth = 0
            elif page_depth:
                yield Reject(f"line {buffer.line}", "the response is damaged after a ]; records may be missing")
                in_array = True
            continue
        if within and start == "{" and not in_array and (page_depth := _enter_page(buffer, within)):
            in_array = True
            continue
        number += 1
        place = f"record {number}, line {buffer.line}" if in_array else f"line {buffer.line}"
        if not in_array and (record := _take_line(buffer, place)):
            yield record
            while not within and (record := _take_next_line(buffer)):
                number += 1
                yield record
            continue
        indent = gap.rpartition("\n")[2] if "\n" in gap and start == "{" else indent
        if in_array and len(first_keys) < 100 and (key := _FIRST_KEY.match(buffer.peek(200))):
            first_keys.add(re.escape(key[1]))
        length = _object_length(buffer)
        if isinstance(length, int):
            yield _decode_record(buffer.take(length).encode(), place)
            continue
        following = buffer.find(_next_record_pattern(in_array, indent, first_keys), 1)
        raw = buffer.take(following[0] if following else len(buffer))
        yield Reject(place, length, raw.strip().rstrip(",").encode())
        in_array = in_array and following is not None
    if in_array:
        yield Reject(f"line {buffer.line}", "the file breaks off before the closing ]; records may be missing")


def _opens_array(buffer: TextBuffer) -> bool:
    return re.match(r"\[\s*\{", buffer.peek(200)) is not None


def _next_record_pattern(in_array: bool, indent: str | None, first_keys: set[str]) -> re.Pattern[str]:
    """Return a pattern for where to resume after damage, assuming that all records are laid out alike."""
    if not in_array:
        return re.compile(r"\n(?=[^\s}\]]|" + (indent or "") + r"\{)")
    if indent is not None:
        return re.compile(rf"\n{indent}\{{")
    return re.compile(rf"(?<=[,\s])\{{\s*(?:{'|'.join(sorted(first_keys))})")


def _take_line(buffer: TextBuffer, place: str) -> JsonRecord | None:
    """The fast path, for an object that fills exactly one line."""
    end = buffer.find(_LINE_END)
    length = end[0] if end else len(buffer)
    if length > limits.MEGABYTE or isinstance(record := _decode_record(buffer.peek(length).encode(), place), Reject):
        return None
    buffer.take(length)
    return record


def _take_next_line(buffer: TextBuffer) -> JsonRecord | None:
    """The same for the object on the next line, which saves most searches if the buffer holds all of that line."""
    text, start = buffer.text, buffer.start + 1
    end = text.find("\n", start, start + limits.MEGABYTE)
    if end < 0 or text[start] != "{":
        return None
    if isinstance(record := _decode_record(text[start:end].encode(), f"line {buffer.line + 1}"), Reject):
        return None
    buffer.start, buffer.line = end, buffer.line + 1
    return record


def _object_length(buffer: TextBuffer) -> int | str:
    """Return the length of the next object, or an error message if no valid object comes next."""
    if buffer.peek(1) != "{":
        return f"expected a JSON object, found {buffer.peek(30).partition(chr(10))[0]!r}"
    while True:
        try:
            return _SCANNER.raw_decode(buffer.text, buffer.start)[1] - buffer.start
        except json.JSONDecodeError as error:
            line = buffer.line + buffer.text.count("\n", buffer.start, error.pos)
            is_truncated = error.msg.startswith("Unterminated") or error.pos > len(buffer.text) - _MAX_LITERAL_LENGTH
            if not (is_truncated and buffer.grow()):
                return f"the JSON is damaged at line {line}: {error.msg.removesuffix(' at').removesuffix(' starting')}"
        except RecursionError:
            return limits.too_deep(limits.MAX_JSON_NESTING)
        except ValueError as error:
            return f"the JSON is damaged: {error}"


def _decode_record(raw: bytes, place: str) -> JsonRecord | Reject:
    if raw.count(b"{") + raw.count(b"[") > limits.MAX_JSON_NESTING and _nests_too_deep(raw.decode()):
        return Reject(place, limits.too_deep(limits.MAX_JSON_NESTING), raw)
    try:
        return JsonRecord(_DECODER.decode(raw), place, raw)
    except (msgspec.DecodeError, RecursionError) as error:
        return Reject(place, f"the JSON is damaged: {error}", raw)


def _nests_too_deep(text: str) -> bool:
    depth = 0
    for token in _TOKEN.finditer(text):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if depth > limits.MAX_JSON_NESTING:
            return True
    return False


def _refuse_duplicate_keys(pairs: list[tuple[str, Any]]) -> None:
    """Refuse duplicate keys. Otherwise two records with the braces between them missing would parse as one."""
    seen = set()
    for key, _ in pairs:
        if key in seen:
            raise ValueError(f'"{key}" occurs twice in one object')
        seen.add(key)


# The standard library finds where an object ends, which msgspec cannot. msgspec decodes it, being faster and stricter.
_SCANNER = json.JSONDecoder(object_pairs_hook=_refuse_duplicate_keys)
_DECODER = msgspec.json.Decoder(dict[str, Any])
