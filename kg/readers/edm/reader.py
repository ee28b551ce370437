"""Reads the Europeana Data Model in any RDF syntax, on its own or inside OAI-PMH.

Both the form that providers deliver and the form that Europeana stores are read.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from kg.errors import InputError
from kg.model.records.record import Entry, Notice, Record, Reject
from kg.readers.edm.records import document_records
from kg.readers.edm.repair import repair_node
from kg.readers.io.encoding import head_text
from kg.readers.io.input import Input
from kg.readers.oai.response import oai_record
from kg.readers.options import Options
from kg.readers.registry import UnknownFormatError
from kg.readers.syntax.rdf import RDF, Document, read_document, syntax_of, xml_nodes
from kg.readers.syntax.xml import OAI, XmlRecord, root_tag, text_in, xml_records

_ROOT, _ERROR = f"{{{RDF}}}RDF", f"{{{OAI}}}error"
_EDM_CLASS = re.compile(r'[:/<"](?:ProvidedCHO|aggregatedCHO|InformationResource|PhysicalThing|WebResource)\b')
_EDM_REQUEST = re.compile(r"""<request\s[^>]*metadataPrefix=["']edm["']""")


def sniff(input: Input) -> bool:
    text = head_text(input)
    is_edm = ("europeana.eu/schemas/edm/" in text and _EDM_CLASS.search(text)) or _EDM_REQUEST.search(text)
    return bool(is_edm and (root_tag(input) or syntax_of(input)))


def read(input: Input, options: Options) -> Iterator[Entry]:
    root = root_tag(input)
    if root is None or syntax_of(input) == "turtle":
        entries = _document_entries(read_document(input, options.encoding), options)
    elif root == _ROOT:
        entries = _read_rdf_xml(xml_nodes(input, options.encoding), options)
    else:
        entries = _read_embedded(input, options)
    found = False
    for entry in entries:
        found = True
        yield entry
    if not found:
        raise UnknownFormatError("it describes no edm:ProvidedCHO")


def _document_entries(document: Document, options: Options, place: str = "") -> Iterator[Entry]:
    yield from document_records(document, options, place)
    yield from document.damage


def _read_rdf_xml(elements: Iterable[XmlRecord | Reject], options: Options) -> Iterator[Entry]:
    """Read RDF/XML. Each rdf:RDF is a document of its own, and the nodes of a file that had to be split form one
    document.
    """
    document = Document()
    for found in elements:
        if isinstance(found, Reject):
            document.damage.append(found)
        elif found.element.tag == _ROOT:
            yield from _read_rdf_element(found, options)
        else:
            repair_node(found.element)
            document.add_xml(found)
    yield from _document_entries(document, options)


def _read_rdf_element(found: XmlRecord, options: Options) -> list[Entry]:
    document = Document()
    for node in found.element:
        repair_node(node)
    document.add_xml(found)
    entries = list(_document_entries(document, options, found.place))
    if entries and isinstance(first := entries[0], Record):
        entries[0] = replace(first, warnings=(*found.warnings, *first.warnings))
    return entries


def _read_embedded(input: Input, options: Options) -> Iterator[Entry]:
    """Read EDM that is embedded in other XML, such as an OAI-PMH response."""
    for found in xml_records(input, ("{*}record", _ROOT, _ERROR), options.encoding):
        if isinstance(found, Reject):
            yield found
        elif found.element.tag == _ROOT:
            yield from _read_rdf_element(found, options) or [
                Reject(found.place, "it has no edm:ProvidedCHO", found.raw)
            ]
        elif found.element.tag != _ERROR:
            yield from read_oai_record(found, options)
        elif (code := found.element.get("code")) == "noRecordsMatch":
            yield Notice("the repository had no records to give")
        else:
            raise InputError(f"it is an OAI-PMH error response: {code}: {text_in(found.element)}")


def read_oai_record(found: XmlRecord, options: Options) -> Iterator[Entry]:
    """Read one OAI-PMH record. Its key is its OAI identifier, since that is all that a deletion gives."""
    root = next(found.element.iter(_ROOT), None)
    if root is None or found.element.find("{*}header[@status='deleted']") is not None:
        yield oai_record(found, options)
        return
    key = text_in(found.element.find("{*}header/{*}identifier")) or None
    document = Document()
    for node in root:
        repair_node(node)
    document.add_xml(replace(found, element=root))
    entries: list[Entry] = [*document.damage[:1]]
    entries = entries or list(document_records(document, options, found.place, key))
    for entry in entries or [Reject(found.place, "it has no edm:ProvidedCHO")]:
        if isinstance(entry, Reject):
            yield Reject(found.place, entry.reason, found.raw, entry.key or key)
        elif isinstance(entry, Record):
            yield replace(entry, raw=found.raw, warnings=(*found.warnings, *entry.warnings))
        else:
            yield entry
