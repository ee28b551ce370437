"""Converts a UNIMARC record to MARC 21. `conversion.yaml` has the rules; this adds what depends on other fields."""

import re
from collections.abc import Iterator

from kg.readers.marc.fields import SUBFIELD, Field, Marc
from kg.readers.marc.unimarc import coded_data
from kg.readers.marc.unimarc.rules import declared, field_rules, renamed, without_filing_mark

_PRODUCTION_FUNCTIONS = {"1": "production", "2": "distribution", "3": "manufacture", "4": "copyright"}
_CORPORATE_NAMES = ("601", "710", "711", "712"), ("210", "410", "710")
_CO_AUTHORS = ("701", "711", "721")
_BNF = "FrPBN"
_LIBRARY_NUMBER = re.compile(r"\d[\dAB]\d{7}")


class Converted(Marc):
    """A record in MARC 21 that reports its unmapped fields and its warnings under their UNIMARC tags.

    `section` names the rules to use in `conversion.yaml`.
    """

    __slots__ = ("_sources", "_used_tags", "unimarc")

    def __init__(self, unimarc: Marc, section: str) -> None:
        self.unimarc, self._sources = unimarc, list[tuple[str, Field]]()
        self._used_tags = {"001"}
        leader, fields = coded_data.leader(unimarc), [(tag, unimarc.control_field(tag)) for tag in ("001", "005")]
        if section == "bibliographic":
            self._used_tags |= coded_data.TAGS
            fields += coded_data.control_fields(unimarc, leader)
        elif section == "authority":
            self._used_tags |= coded_data.AUTHORITY_TAGS
            fields += map(_as_text, coded_data.authority_fields(unimarc))
        fields += map(_as_text, self._own_identifiers(section))
        for source, field in self._convert_fields(section):
            # $8 leads from a field that turns out to be unusable back to its source.
            fields.append(_as_text(field._replace(subfields=[("8", str(len(self._sources))), *field.subfields])))
            self._sources.append((field.tag, source))
        super().__init__(leader, fields)

    def mark_used(self, *tags: str) -> None:
        self._used_tags.update(tags)

    def unmapped(self, mapped_tags: frozenset[str]) -> dict[str, list[str]]:
        numbers = dict.fromkeys(field.first("8") for field in self.unused_fields)
        self.unimarc.unused_fields += [self._sources[int(number)][1] for number in numbers if number]
        return self.unimarc.unmapped(frozenset(self._used_tags))

    def all_warnings(self) -> tuple[str, ...]:
        tags = {"008": "100", "245": "200", "370": "102"} | {tag: source.tag for tag, source in self._sources}
        renamed_warnings = (tags.get(each[:3], each[:3]) + each[3:] for each in self.warnings)
        return tuple(dict.fromkeys([*self.unimarc.warnings, *renamed_warnings]))

    def _own_identifiers(self, section: str) -> Iterator[Field]:
        if (address := self.unimarc.control_field("003").strip()).startswith("http"):
            self._used_tags.add("003")
            subfield = ("a", _without_scheme(address)) if section == "bibliographic" else ("0", address)
            yield Field("024", "8", " ", [subfield])
        if section == "authority" and (number := re.match(r"FRBNF(\d{8})", self.unimarc.control_field("001"))):
            yield Field("035", " ", " ", [("a", f"({_BNF}){number[1]}")])

    def _convert_fields(self, section: str) -> Iterator[tuple[Field, Field]]:
        """Yield each UNIMARC field with each of the MARC 21 fields that it gives."""
        unimarc, rules = self.unimarc, field_rules(section)
        tags = {name[:3] for name in rules} | ({"200"} if section == "bibliographic" else set())
        self._used_tags |= tags
        links: dict[tuple[str, str], str] = {}
        has_main_entry = False
        for source in unimarc.all(*sorted(tags.intersection(unimarc.tags()))):
            if not (equivalents := _equivalents(source, unimarc, section)):
                unimarc.unused_fields.append(source)
                continue
            first, *others = equivalents
            # Fields with the same tag and the same number in $6 are one field in several scripts.
            if number := re.sub(r"\D", "", source.first("6")[:3]):
                is_repeat = (source.tag, number) in links and section == "bibliographic"
                tag = links.setdefault((source.tag, number), first.tag)
                linkage = ("6", f"{tag if is_repeat else '880'}-{number}")
                first = first._replace(tag="880" if is_repeat else first.tag, subfields=[linkage, *first.subfields])
            if first.tag.startswith("1"):
                first = first._replace(tag="7" + first.tag[1:]) if has_main_entry else first
                has_main_entry = True
            yield from ((source, field) for field in (first, *others))


def _equivalents(source: Field, unimarc: Marc, section: str) -> list[Field]:
    is_bibliographic = section == "bibliographic"
    if is_bibliographic and source.tag == "200":
        return _title_fields(source)
    field = _with_standard_subfields(source) if source.first("1") else source
    variant = _bibliographic_variant(field, unimarc) if is_bibliographic else ""
    if field.tag in _CORPORATE_NAMES[section == "authority"] and field.ind1 == "1":
        variant = "meeting"
    elif section == "authority" and field.tag.startswith("5") and field.first("5").startswith("g"):
        variant = "broader"
    if not (rule := field_rules(section).get(f"{field.tag} {variant}".strip())):
        return []
    converted = rule.convert(field)
    if not any(code.isalpha() or converted.tag == "024" for code, _ in converted.subfields):
        return []
    subfields = list(_adjusted(converted, field, unimarc))
    if variant == "broader":
        subfields.append(("w", "g"))
    elif is_bibliographic and field.tag in _CO_AUTHORS and not converted.first("4"):
        subfields.append(("4", "cre"))
    is_under_jurisdiction = converted.tag.endswith("10") and converted.ind1 == "2" and field.ind2 == "1"
    return [converted._replace(ind1="1" if is_under_jurisdiction else converted.ind1, subfields=subfields)]


def _bibliographic_variant(field: Field, unimarc: Marc) -> str:
    match field.tag:
        case "073" if re.match("978|979[1-9]", field.first("a")):
            return "of a book"
        case "210" if any(each.ind2 == "0" for each in unimarc.all("214")):
            return "superseded"
        case "214":
            return _PRODUCTION_FUNCTIONS.get(field.ind2, "")
        case "225" if len(unimarc.all("410")) >= len(unimarc.all("225")):
            return "traced"
        case "371" if field.ind1 == "1":
            return "use"
        case "423" | "464" if field.first("a"):
            return "by author"
        # In the record of a whole set, 463 leads down to a volume.
        case "461" | "463" if unimarc.leader[7] == "a" or (field.tag == "463" and unimarc.leader[8] != "1"):
            return "host"
        case "500" if len({each.text("ahi") for each in unimarc.all("500") if not each.first("6")}) > 1:
            return "contained, of several authors" if "701" in unimarc else "contained"
        case "856" if field.ind2 in "12":
            return "related"
        case "856" if field.first("5"):
            return "of one copy"
    return ""


def _adjusted(converted: Field, source: Field, unimarc: Marc) -> Iterator[tuple[str, str]]:
    """Yield the subfields, without those that would mislead, and with the source of an authority record's number."""
    for code, value in converted.subfields:
        if code == "0" and converted.tag != "024":
            if (authority_file := _authority_file(unimarc)) and len(source.all("3")) == 1 and not source.first("t"):
                yield code, f"({authority_file}){value}"
        elif code == "a" and source.tag == "033" and converted.ind1 == "8":
            yield code, _without_scheme(value)
        elif code == "a" and source.tag == "930" and _LIBRARY_NUMBER.fullmatch(value):
            yield code, declared("libraries").get(value, f"RCR {value}")
        # To MARC 21, a language in a uniform title marks a translation. UNIMARC may name an original's too.
        elif converted.tag == "240" and code == "l" and any(each.ind1 == "0" for each in unimarc.all("101")):
            continue
        elif not (converted.tag == "041" and code == "h" and converted.all("a") == converted.all("h")):
            yield code, value


def _without_scheme(address: str) -> str:
    """The address of a record identifies it. As a `url`, it would be taken for a link to the resource itself."""
    return address.split("://", 1)[-1]


def _authority_file(unimarc: Marc) -> str:
    """Return the file that the numbers in $3 belong to, if it is a public one. Local numbers identify nothing."""
    address = unimarc.control_field("003")
    if "sudoc.fr/" in address or "idref.fr/" in address:
        return "IdRef"
    return _BNF if unimarc.control_field("001").startswith("FRBNF") else ""


def _title_fields(source: Field) -> list[Field]:
    """Convert 200 to a 245, with a 246 for each parallel title and a 774 for each work by another author."""
    fields = [Field("245", "0", "0", [])]
    before_title, rest = source.split_at("a")
    for code, text in (*rest.subfields[:1], *before_title.subfields, *rest.subfields[1:]):
        value, current = without_filing_mark(text).removeprefix("= "), fields[-1].subfields
        if code in "cd":
            fields.append(
                Field("246", " ", " ", [("a", value)]) if code == "d" else Field("774", " ", " ", [("t", value)])
            )
        elif code == "a" and (title := fields[0].subfields):
            title[-1] = (title[-1][0], f"{title[-1][1]} ;")
            title.append(("b", value))
        elif code in "aehi":
            current.append(({"a": "a", "e": "b", "h": "n", "i": "p"}[code], value))
    fields[0].subfields.extend([("h", source.first("b")), ("c", " ; ".join(source.all("fg")))])
    return fields


def _with_standard_subfields(field: Field) -> Field:
    """Rewrite a field that embeds other fields, each after a $1 with its tag, as one with standard subfields."""
    subfields: list[tuple[str, str]] = []
    codes = None
    for code, value in field.subfields:
        if code == "1":
            # A name's tag differs between bibliographic and authority records.
            tag = "700" if value[:3] == "200" and field.tag[1:] == "40" else value[:3]
            codes = declared("embedded").get(tag, "") + " jj xx yy zz" * (field.tag == "604")
        elif codes is None:
            subfields.append((code, value))
        elif code == "b" and "ba" in codes and subfields:
            subfields[-1] = ("a", f"{subfields[-1][1].rstrip(' ,')}, {value.lstrip(' ,')}")
        elif not (code == "a" and "at" in codes and any(each == "t" for each, _ in subfields)):
            subfields += renamed([(code, value)], codes)
    is_linking = field.tag.startswith("4") or field.tag in ("604", "240")
    return field._replace(subfields=subfields) if is_linking else field


def _as_text(field: Field) -> tuple[str, str]:
    subfields = "".join(f"{SUBFIELD}{code}{value}" for code, value in field.subfields if value)
    return field.tag, field.ind1 + field.ind2 + subfields
