"""The OAI-PMH harvesting client. It chooses a metadata format, pages through ListRecords, and resumes a harvest."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import count

from kg.errors import InputError
from kg.model.records.record import Notice, Reject
from kg.readers.http import Address, HttpClient, parse_address
from kg.readers.io.encoding import head_text
from kg.readers.io.input import HEAD_SIZE, Input, from_bytes
from kg.readers.io.reject_envelope import add_envelope
from kg.readers.oai.bookmark import Bookmark
from kg.readers.oai.marc_and_edm import link_holdings, parse_rejects
from kg.readers.oai.response import ERROR_CODES, NO_RECORDS_MATCH, Page, read_page
from kg.readers.options import Options
from kg.readers.syntax.xml import XmlRecord, local_name, root_tag, text_in, xml_records

# The usual prefix and the namespace of each metadata format that can be read, with the richest format first.
FORMATS = {
    "dim": "http://www.dspace.org/xmlns/dspace/dim",
    "xoai": "http://www.lyncode.com/xoai",
    "marcxml": "http://www.loc.gov/MARC21/slim",
    "marc21": "http://www.loc.gov/MARC21/slim",
    "mods": "http://www.loc.gov/mods/v3",
    "datacite": "http://datacite.org/schema/kernel-4",
    "oai_datacite": "http://schema.datacite.org/oai/oai-1.1/",
    "oai_dc": "http://www.openarchives.org/OAI/2.0/oai_dc/",
    # These come last, because EDM leaves out the items that Europeana would refuse, and METS need not hold MODS.
    "edm": "http://www.europeana.eu/schemas/edm/",
    "mets": "http://www.loc.gov/METS/",
}
MAX_EMPTY_PAGES = 1000
"""After this many empty pages in a row, the list is assumed to be endless."""

_MANDATORY_PREFIX = "oai_dc"
_DROPPED_ARGUMENTS = ("from", "until", "resumptionToken", "identifier")
_PROTOCOL_ARGUMENTS = ("verb", "metadataPrefix", "set", *_DROPPED_ARGUMENTS)
_MAX_RESTARTS = 2
_END_TAG = re.compile(rb"</(\w+:)?OAI-PMH\s*>")
_LIST_START_TAG = re.compile(r"<(\w+:)?ListRecords\b")
_ERROR_CODE = re.compile(r"""<(?:\w+:)?error\s[^<>]*?code\s*=\s*["'](\w+)""")


class _RefusedError(InputError):
    """The server answered, but not with what was asked for."""


def endpoint(url: str) -> tuple[Address, str | None, str | None, list[str]]:
    """Return the base URL. For a whole request, also return its set, its prefix and the names of dropped arguments."""
    address = parse_address(url)
    other_parameters = {name: value for name, value in address.parameters.items() if name not in _PROTOCOL_ARGUMENTS}
    return (
        replace(address, parameters=other_parameters),
        address.parameters.get("set"),
        address.parameters.get("metadataPrefix"),
        [name for name in _DROPPED_ARGUMENTS if name in address.parameters],
    )


class Repository:
    def __init__(self, address: Address, options: Options, on_wait: Callable[[str], None] | None = None) -> None:
        self._address, self._options = address, options
        self._http = HttpClient(address, on_wait)
        self.book_prefix = ""
        """What the OAI identifiers of bibliographic MARC records put before the 001, once one has been seen."""

    def close(self) -> None:
        self._http.close()

    def prefix(self, wanted: str | None) -> str:
        """Check that the `wanted` metadata prefix can be harvested. By default, choose the richest on offer."""
        offered = {
            text_in(record.element.find("{*}metadataPrefix")): text_in(record.element.find("{*}metadataNamespace"))
            for record in self._describe("ListMetadataFormats", "metadataFormat")
        }
        ranked = (
            prefix
            for usual, namespace in FORMATS.items()
            for prefix in sorted(offered, key=lambda prefix: prefix != usual)
            if prefix == usual or offered[prefix] == namespace
        )
        readable = list(dict.fromkeys([*ranked, _MANDATORY_PREFIX]))
        if wanted and offered and wanted not in readable:
            cause = "efrbr does not read" if wanted in offered else "it does not offer"
            raise InputError(f"{self._address}: {cause} the format {wanted}; choose from {', '.join(readable)}")
        return wanted or readable[0]

    def pages(self, bookmark: Bookmark, set_: str | None) -> Iterator[tuple[Page, Bookmark]]:
        """Yield each page of changed records, with the bookmark to save once those records are stored."""
        tokens, restarts, empty = {bookmark.token}, 0, 0
        for number in count(1):
            try:
                if bookmark.token:
                    page = self._next_page(bookmark)
                else:
                    page = self._first_page(self._list_records, bookmark.prefix, set_, bookmark.since)
            except _RefusedError as error:
                if not bookmark.token or (restarts := restarts + 1) > _MAX_RESTARTS:
                    raise
                # OAI-PMH does not guarantee any order, so only restarting the list is sure to miss no record.
                bookmark, tokens = bookmark.restarted(), set()
                cause = str(error).removeprefix(f"{self._address}: ")
                yield Page([Notice(f"its resumption token was refused ({cause}); the list begins again")]), bookmark
                continue
            bookmark = bookmark.after(page)
            if not page.token:
                yield page, bookmark.finished()
                yield Page([*map(Notice, self._gaps(bookmark, set_))]), bookmark.finished()
                return
            empty = 0 if page.entries else empty + 1
            if page.token in tokens or empty > MAX_EMPTY_PAGES:
                yield page, bookmark.restarted()
                cause = "repeats a resumption token" if page.token in tokens else "is one of endless empty pages"
                raise InputError(f"{self._address}: page {number} {cause}, so the list is a loop")
            tokens.add(page.token)
            yield page, bookmark

    def _gaps(self, ended: Bookmark, set_: str | None) -> Iterator[str]:
        """Say what the list that has just ended may have left out."""
        size = max(ended.received, ended.list_size or 0)
        if size > ended.received:
            again = "; the next harvest asks for them again" * (ended.finished().since == ended.since)
            yield f"it announced {size:,} records and sent {ended.received:,}{again}"
        if ended.prefix != _MANDATORY_PREFIX and self._has_more_items_than(size, ended.since, set_):
            yield (
                f"the format {ended.prefix} covers only some of its items ({size:,}); "
                f"harvest with --prefix {_MANDATORY_PREFIX} to get them all"
            )
        elif not (size or ended.since):
            hint = "; the address with ?verb=ListSets shows the setSpec of each set"
            yield f"the set {set_} matches no records{hint}" if set_ else "it has no records"
        if ended.since and self._identity.get("deletedRecord") == "no":
            yield "it does not report deletions; to lose the records that it removed, drop the source and harvest anew"

    def _has_more_items_than(self, size: int, since: str, set_: str | None) -> bool:
        """Whether the same list is longer in the format that every item must have. False if that cannot be learned."""
        with suppress(InputError):
            page = self._first_page(self._list_identifiers, _MANDATORY_PREFIX, set_, since)
            counted = page.count
            while page.token and page.count and not page.list_size and counted <= size:
                page = self._list_identifiers({"resumptionToken": page.token})
                counted += page.count
            return (page.list_size or counted) > size
        return False

    @cached_property
    def _identity(self) -> dict[str, str]:
        records = self._describe("Identify", "granularity", "deletedRecord")
        return {local_name(each.element.tag): text_in(each.element) for each in records}

    def _first_page(self, ask: Callable[[dict[str, str]], Page], prefix: str, set_: str | None, since: str) -> Page:
        """Ask for the first page of a list, in the finest granularity that the repository takes."""
        arguments = {"metadataPrefix": prefix} | ({"set": set_} if set_ else {})
        if not since:
            return ask(arguments)
        if "hh" in self._identity.get("granularity", ""):
            # Every repository supports day granularity. Some refuse seconds although they advertise them.
            with suppress(_RefusedError):
                return ask(arguments | {"from": since})
        return ask(arguments | {"from": since[:10]})

    def _next_page(self, bookmark: Bookmark) -> Page:
        page = self._list_records({"resumptionToken": bookmark.token})
        # Some servers answer so when a token has expired. Others give a token after the last record.
        if NO_RECORDS_MATCH in page.errors and not page.token and bookmark.received != bookmark.list_size:
            raise _RefusedError(f"{self._address}: {NO_RECORDS_MATCH} in the middle of the list")
        return page

    def _list_identifiers(self, arguments: dict[str, str]) -> Page:
        return self._read_page(self._request("ListIdentifiers", arguments))

    def _read_page(self, answer: Input) -> Page:
        page = read_page(answer, self._options)
        if errors := [
            f"{code}: {message}".rstrip(": ") for code, message in page.errors.items() if code != NO_RECORDS_MATCH
        ]:
            raise _RefusedError(f"{self._address}: {'; '.join(errors)}")
        return page

    def _list_records(self, arguments: dict[str, str]) -> Page:
        answer = self._request("ListRecords", arguments)
        page = self._read_page(answer)
        # If either of these responses were taken for the last page, the rest of the list would never be harvested.
        if not page.token and any(isinstance(each, Reject) and b"resumptionToken" in each.raw for each in page.entries):
            raise InputError(f"{self._address}: its resumption token is not well-formed XML")
        if not (page.count or page.token or page.errors or _LIST_START_TAG.search(head_text(answer))):
            raise _RefusedError(f"{self._address}: the answer is not a list of records")
        parsed = list(parse_rejects(page.entries, answer, self._options))
        entries, self.book_prefix = link_holdings(parsed, self.book_prefix)
        page.entries = [add_envelope(each, answer.envelope) for each in entries]
        return page

    def _describe(self, verb: str, *tags: str) -> list[XmlRecord]:
        """Return the elements with one of `tags` in a descriptive verb's response.

        If the request is refused, the list is empty, and callers assume only what the protocol makes mandatory.
        """
        try:
            records = xml_records(self._request(verb, {}), [f"{{*}}{tag}" for tag in tags])
        except _RefusedError:
            return []
        return [each for each in records if isinstance(each, XmlRecord)]

    def _request(self, verb: str, arguments: dict[str, str]) -> Input:
        """Send a request. Any OAI-PMH body is accepted, because some servers send errors with an HTTP error status."""
        response = self._http.get({"verb": verb, **arguments}, _is_truncated, _is_oai_error)
        answer = from_bytes(str(self._address), response.body)
        if _is_oai(answer):
            return answer
        cause = "the answer is not OAI-PMH" if response.status == 200 else f"HTTP {response.status}"
        hint = (
            "it needs a login"
            if response.status in (401, 403)
            else "the address often ends in /oai/request or /cgi/oai2"
        )
        raise _RefusedError(f"{self._address}: {cause}" + f"; {hint}" * ("resumptionToken" not in arguments))


def _is_oai(answer: Input) -> bool:
    return local_name(root_tag(answer)) == "OAI-PMH"


def _is_truncated(body: bytes) -> bool:
    """Whether an OAI-PMH response lacks its end tag, in which case its resumption token is missing too."""
    return _is_oai(from_bytes("", body)) and not _END_TAG.search(body[-HEAD_SIZE:].replace(b"\0", b""))


def _is_oai_error(body: bytes) -> bool:
    answer = from_bytes("", body)
    return _is_oai(answer) and any(code in ERROR_CODES for code in _ERROR_CODE.findall(head_text(answer)))
