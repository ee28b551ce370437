"""Answers the six verbs of OAI-PMH 2.0."""

import re
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from urllib.parse import urlsplit
from xml.sax.saxutils import escape, quoteattr

from kg.export.literals import xml_safe
from kg.graph import Graph
from kg.graph_access import for_reading
from kg.oai_pmh import repository
from kg.oai_pmh.arguments import ListPosition, ProtocolError, check_arguments, check_format, format_time
from kg.oai_pmh.formats import FORMATS, XSI
from kg.oai_pmh.sets import all_sets
from kg.oai_pmh.settings import ProviderSettings
from kg.store.side_files.oai_index import IndexedRecord

PAGE_SIZES = {"ListRecords": 100, "ListIdentifiers": 500}
_NAMESPACE = "http://www.openarchives.org/OAI/2.0/"
_PLACEHOLDER_BASE = "http://localhost/2f6c1d0e-base-of-the-request/"
"""Without `--base`, records are stored with this, and each response has the address of its request in its place."""
_NO_ADDRESS = "nobody@example.invalid"
"""The protocol requires an address."""
_PLAINLY_A_URI = re.compile(r"oai:[-\w.:~][-\w.:~/]*|[-\w.]+", re.ASCII)


class Provider:
    def __init__(self, graph: Graph, base: str, settings: ProviderSettings) -> None:
        self.graph, self.settings = graph, settings
        self.name = settings.repository_name or urlsplit(base).hostname or "efrbr catalogue"
        data_provider = settings.edm.data_provider or self.name
        options = replace(
            settings.edm,
            base=base or _PLACEHOLDER_BASE,
            data_provider=data_provider,
            provider=settings.edm.provider or data_provider,
        )
        self.repository = repository.Repository(graph, options)

    def respond(self, pairs: Sequence[tuple[str, str]], base: str) -> str:
        """The XML that answers a request's arguments. `base` is the site's address. It may raise BusyError."""
        response = _Response(self, base, repository.clock())
        try:
            response.arguments = check_arguments(pairs)
            verb = response.arguments["verb"]
            body = f"<{verb}>\n{response.answer(verb)}</{verb}>\n"
        except ProtocolError as error:
            body = _element("error", str(error), code=error.code)
            # Only arguments that the protocol's schema accepts may be repeated in the response.
            if error.code in ("badVerb", "badArgument"):
                response.arguments = {}
            elif not _PLAINLY_A_URI.fullmatch(response.arguments.get("identifier", "")):
                response.arguments.pop("identifier", None)
        return (
            f'<?xml version="1.0" encoding="UTF-8"?>\n<OAI-PMH xmlns="{_NAMESPACE}" xmlns:xsi="{XSI}" '
            f'xsi:schemaLocation="{_NAMESPACE} {_NAMESPACE}OAI-PMH.xsd">\n'
            f"{_element('responseDate', format_time(response.time))}"
            f"{_element('request', f'{base}oai', **response.arguments)}{body}</OAI-PMH>\n"
        )


@dataclass
class _Response:
    """It is written as text, so that each record's metadata keeps its own declarations of namespaces."""

    provider: Provider
    base: str
    time: int
    arguments: dict[str, str] = field(default_factory=dict)

    def answer(self, verb: str) -> str:
        verbs = {
            "Identify": self._identify,
            "ListMetadataFormats": self._list_formats,
            "ListSets": self._list_sets,
            "GetRecord": self._get_record,
        }
        return verbs[verb]() if verb in verbs else self._list(verb)

    def _identify(self) -> str:
        fields = [
            ("repositoryName", self.provider.name),
            ("baseURL", f"{self.base}oai"),
            ("protocolVersion", "2.0"),
            *(("adminEmail", address) for address in self.provider.settings.admin_emails or [_NO_ADDRESS]),
            ("earliestDatestamp", format_time(self.provider.repository.earliest_time())),
            # Deletions are kept for good, but in an index that backups leave out, so `persistent` promises too much.
            ("deletedRecord", "transient"),
            ("granularity", "YYYY-MM-DDThh:mm:ssZ"),
        ]
        return "".join(_element(*each) for each in fields)

    def _list_formats(self) -> str:
        formats = FORMATS
        if "identifier" in self.arguments:
            records = self._requested_records()
            formats = {prefix: each for prefix, each in FORMATS.items() if prefix in records and records[prefix].xml}
        if not formats:
            raise ProtocolError("noMetadataFormats", "That item is deleted.")
        return "".join(
            _group("metadataFormat", metadataPrefix=prefix, schema=each.schema, metadataNamespace=each.namespace)
            for prefix, each in formats.items()
        )

    def _list_sets(self) -> str:
        if "resumptionToken" in self.arguments:
            raise ProtocolError("badResumptionToken", "The list of sets has only one part.")
        with for_reading(self.provider.graph).reading() as session:
            return "".join(_group("set", setSpec=spec, setName=name) for spec, name in all_sets(session).items())

    def _get_record(self) -> str:
        prefix, records = check_format(self.arguments["metadataPrefix"]), self._requested_records()
        if prefix not in records:
            reasons = self.provider.repository.why_not_in(next(iter(records.values())).entity, prefix)
            raise ProtocolError("cannotDisseminateFormat", f"That item has no {prefix} record: {reasons}.")
        return self._record(records[prefix])

    def _list(self, verb: str) -> str:
        start = ListPosition.from_arguments(self.arguments)
        page = self.provider.repository.page(start, PAGE_SIZES[verb])
        self.time = page.time
        if not page.records:
            hint = " An edm record needs rights, a type and a link, and a text needs a language; the site can state "
            hint = f"{hint}defaults. GetRecord tells what an item lacks." if start.prefix == "edm" else ""
            raise ProtocolError("noRecordsMatch", f"No records match.{hint * ('from' not in self.arguments)}")
        text = "".join(map(self._record if verb == "ListRecords" else self._header, page.records))
        if page.following or "resumptionToken" in self.arguments:
            size = {"completeListSize": str(page.size)} if page.size else {}
            token = page.following.token if page.following else ""
            text += _element("resumptionToken", token, **size, cursor=str(start.cursor))
        return text

    def _requested_records(self) -> Mapping[str, IndexedRecord]:
        found = re.fullmatch(rf"{re.escape(self._identifier_prefix)}([1-9][0-9]{{0,17}})", self.arguments["identifier"])
        if not (records := found and self.provider.repository.records_of(int(found[1]))):
            message = f"No item has that identifier. Those of this repository begin with {self._identifier_prefix}"
            raise ProtocolError("idDoesNotExist", message)
        return records

    def _record(self, record: IndexedRecord) -> str:
        metadata = f"<metadata>\n{zlib.decompress(record.xml).decode()}</metadata>\n" if record.xml else ""
        metadata = metadata.replace(_PLACEHOLDER_BASE, escape(self.base, {'"': "&quot;"}))
        return f"<record>\n{self._header(record)}{metadata}</record>\n"

    def _header(self, record: IndexedRecord) -> str:
        fields = [
            ("identifier", f"{self._identifier_prefix}{record.entity}"),
            ("datestamp", format_time(record.changed)),
            *(("setSpec", spec) for spec in record.sets.split()),
        ]
        status = "" if record.xml else ' status="deleted"'
        return f"<header{status}>\n{''.join(_element(*each) for each in fields)}</header>\n"

    @property
    def _identifier_prefix(self) -> str:
        """The path keeps apart the catalogues of one host."""
        address = urlsplit(self.base)
        return f"oai:{address.hostname}:{address.path.removeprefix('/')}"


def _element(name: str, text: str, /, **attributes: str) -> str:
    quoted = "".join(f" {key}={quoteattr(value)}" for key, value in attributes.items())
    return xml_safe(f"<{name}{quoted}>{escape(text)}</{name}>\n")


def _group(name: str, /, **children: str) -> str:
    return f"<{name}>\n{''.join(_element(*child) for child in children.items())}</{name}>\n"
