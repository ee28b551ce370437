"""Reads the MARC and EDM records of a harvest. The key of each is its OAI identifier, which is all a deletion has."""

from collections.abc import Iterator
from dataclasses import replace

from kg.model.records.record import Entry, Notice, Record, Reject
from kg.readers.edm import reader as edm
from kg.readers.io.input import Input, from_bytes
from kg.readers.marc.serialization import marcxml
from kg.readers.options import Options
from kg.readers.syntax.rdf import RDF
from kg.readers.syntax.xml import XmlRecord, xml_records


def parse_rejects(entries: list[Entry], answer: Input, options: Options) -> Iterator[tuple[Entry, str]]:
    """Parse the records that the page reader rejected as an unsupported format. Yield each entry with its 001."""
    from lxml import etree

    records = xml_records(answer, ["{*}record"]) if any(isinstance(entry, Reject) for entry in entries) else ()
    elements = {each.raw: each for each in records if isinstance(each, XmlRecord)}
    for entry in entries:
        if not (isinstance(entry, Reject) and entry.key and entry.raw in elements):
            yield entry, ""
        elif elements[entry.raw].element.find(f"{{*}}metadata//{{{RDF}}}RDF") is not None:
            yield from ((each, "") for each in edm.read_oai_record(elements[entry.raw], options))
        elif marcxml.sniff(record := from_bytes(answer.name, etree.tostring(elements[entry.raw].element))):
            for marc in marcxml.read(record, options):
                if isinstance(marc, Record):
                    number = marc.former_key or marc.key or ""
                    yield replace(marc, key=entry.key, place=entry.place, former_key=None), number
                else:
                    yield marc if isinstance(marc, Notice) else replace(marc, key=entry.key, place=entry.place), ""
        else:
            yield entry, ""


def link_holdings(parsed: list[tuple[Entry, str]], book_prefix: str) -> tuple[list[Entry], str]:
    """Turn the 004 of each holdings record into the OAI identifier of its book. Return the prefix of those too.

    Until a book has been seen, its identifier is assumed to be made like that of the holdings record.
    """
    prefixed = [
        (entry, entry.key.removesuffix(number) if entry.key.endswith(number) else "")
        for entry, number in parsed
        if isinstance(entry, Record) and entry.key and number
    ]
    book_prefix = next((prefix for each, prefix in prefixed if prefix and "manifestation-of" in each.body), book_prefix)
    for record, own_prefix in prefixed:
        if "copy-of" in record.body:
            record.body["copy-of"]["ref"] = (book_prefix or own_prefix) + record.body["copy-of"]["ref"]
    return [entry for entry, _ in parsed], book_prefix
