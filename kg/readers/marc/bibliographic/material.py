"""Determines the type of material, form, carrier and language from the leader, coded fields and genre terms."""

import re
from functools import lru_cache
from typing import NamedTuple

from kg.model.model import Model
from kg.model.records.record import Body
from kg.model.values.languages import language_code
from kg.model.values.text import fold
from kg.readers.marc import wordlists
from kg.readers.marc.fields import Field, Marc
from kg.readers.marc.isbd import trim_punctuation

FILM = "CinematographicWork"


class MaterialType(NamedTuple):
    product: str
    """The type or the class of the Product."""
    work: str
    main_role: str
    """The role of a main entry that has no relator."""


_TEXT = MaterialType("Book", "LiteraryWork", "author")
_VIDEO = MaterialType("video recording", FILM, "creator")
_MATERIAL_TYPES = {
    "a": _TEXT,
    "t": MaterialType("manuscript", "LiteraryWork", "author"),
    "c": MaterialType("score", "MusicalWork", "composer"),
    "d": MaterialType("score", "MusicalWork", "composer"),
    "e": MaterialType("map", "VisualWork", "cartographer"),
    "f": MaterialType("map", "VisualWork", "cartographer"),
    "g": _VIDEO,
    "i": MaterialType("sound recording", "LiteraryWork", "author"),
    "j": MaterialType("sound recording", "MusicalWork", "composer"),
    "k": MaterialType("image", "VisualWork", "artist"),
    "m": MaterialType("Publication", "Work", "creator"),
    "o": MaterialType("Publication", "Work", "creator"),
    "p": MaterialType("manuscript", "Work", "creator"),
    "r": MaterialType("Product", "Work", "creator"),
}
_MOVING_IMAGE = re.compile("video|motion picture|film(?!strip)|dvd", re.IGNORECASE)
_SERIALS = {"p": "journal", "n": "newspaper", "m": "series", "g": "magazine", "j": "journal", "s": "newsletter"}
_COMPUTER_FILES = {"a": "dataset", "b": "software", "g": "software"}
_DEGREES = {"doctoral thesis": r"ph\.? ?d|doct|dokt|dott|d\. ?phil|ed\. ?d", "master thesis": r"master|\bm\. ?[as]\b"}
_LITERARY_FORMS = {
    "1": "fiction", "f": "novel", "j": "short story", "d": "play", "e": "essay", "i": "letter", "p": "poem",
    "s": "speech",
}  # fmt: skip
_NATURE_OF_CONTENTS = {"d": "dictionary", "e": "encyclopedia", "c": "catalogue"}
_FORMS_OF_COMPOSITION = {
    "op": "opera",
    "bt": "ballet",
    "sy": "symphony",
    "co": "solo concerto",
    "sn": "sonata",
    "sg": "song",
}
_GENRES = wordlists.patterns("genres")
_GENRE = re.compile("|".join(rf"\b({pattern})$" for pattern in _GENRES.values()))
_AUDIENCES = {
    "a": "preschool children", "b": "primary school children", "c": "pre-adolescents", "d": "adolescents",
    "e": "adults", "f": "specialists", "g": "general public", "j": "juvenile",
}  # fmt: skip
_FORMS_OF_ITEM = {
    "a": "microfilm", "b": "microfiche", "c": "microform", "d": "large print", "f": "braille", "o": "online resource",
    "q": "digital", "s": "digital", "r": "print",
}  # fmt: skip
_CARRIERS = {
    "cr": "online resource", "co": "computer disc", "he": "microfiche", "hd": "microfilm", "ss": "audiocassette",
    "sd": "audio disc", "sd f": "compact disc", "sd b": "vinyl record", "vf": "videocassette", "vd": "videodisc",
    "vd v": "DVD", "vd s": "Blu-ray", "mr": "film reel", "gs": "slide", "fb": "braille",
}  # fmt: skip
_FREQUENCIES = {
    "a": "annual", "b": "bimonthly", "c": "semiweekly", "d": "daily", "e": "biweekly", "f": "semiannual",
    "g": "biennial", "h": "triennial", "i": "three times a week", "j": "three times a month",
    "k": "continuously updated", "m": "monthly", "q": "quarterly", "s": "semimonthly", "t": "three times a year",
    "w": "weekly",
}  # fmt: skip
_REGULARITIES = {"r": "regular", "n": "normalized irregular", "x": "irregular"}
_PARALLEL_TEXT = re.compile(r" =|(?i:parallel|bilingual|(?:opposite|facing) pages|texts? in)\b")
_NO_LANGUAGE = frozenset({"und", "zxx", "mul", "n/a", "xxx"})


def material_type(marc: Marc) -> MaterialType:
    code, level = marc.leader[6], marc.leader[7]
    kind = _MATERIAL_TYPES.get(code) or (_VIDEO if _MOVING_IMAGE.search(" ".join(marc.values("245", "h"))) else _TEXT)
    if code == "g" and marc.fixed[33] in "fst":
        return _MATERIAL_TYPES["k"]
    if level == "s":
        return kind._replace(product=_SERIALS.get(marc.fixed[21], "serial") if code == "a" else "serial")
    if code == "m" and marc.fixed[26] == "d":
        return _TEXT
    if code == "m":
        return kind._replace(product=_COMPUTER_FILES.get(marc.fixed[26], kind.product))
    return kind._replace(product=_text_class(marc) or kind.product) if kind.work == "LiteraryWork" else kind


def work_class(marc: Marc, model: Model, kind: MaterialType) -> str:
    """Return the narrowest class of Work that the coded data and the genre terms agree on."""
    terms = (*marc.values("655", "a"), *marc.values("380", "a"), *marc.values("240", "k"))
    candidates = [_coded_class(marc, kind), *map(genre_class, terms)]
    if not any(candidates) and (subjects := marc.all("600", "650", "651")):
        # A form subdivision ($v) gives the form of the work only when all the subject headings agree on it.
        forms = {genre_class(field.first("v")) for field in subjects}
        candidates += forms if len(forms) == 1 else ()
    best = ""
    for class_ in filter(None, candidates):
        if model.type_of_class(class_) == kind.work and (not best or class_ in model.narrower(best)):
            best = class_
    return best or ("film" if kind.work == FILM else "")


@lru_cache(maxsize=2048)
def genre_class(term: str) -> str:
    match = _GENRE.search(fold(term))
    return list(_GENRES)[match.lastindex - 1] if match and match.lastindex else ""


def audience(marc: Marc) -> str:
    has_audience = marc.leader[6] in "acdgijkmort" and marc.leader[7] not in "bis"
    return _AUDIENCES.get(marc.fixed[22], "") if has_audience else ""


def carrier(marc: Marc) -> str:
    code = marc.leader[6]
    form = _FORMS_OF_ITEM.get(marc.fixed[29 if code in "efgkor" else 23], "")
    coded = marc.control_field("007").ljust(5)
    # The 007 of a printed book describes its online version or an accompanying disc, so it is ignored.
    if code in "at" and not form:
        return "print" if code == "a" and "008" in marc and not marc.values("245", "h") else ""
    detail = coded[4 if coded[0] == "v" else 3]
    physical = _CARRIERS.get(f"{coded[:2]} {detail}") or _CARRIERS.get(coded[:2], "")
    return (physical or form) if form in ("", "digital", "microform") else form


def serial_frequency(marc: Marc) -> Body:
    """The frequency and regularity of a serial."""
    if marc.leader[6:8] != "as":
        return {}
    return {"frequency": _FREQUENCIES.get(marc.fixed[18]), "regularity": _REGULARITIES.get(marc.fixed[19])}


def languages(marc: Marc, model: Model) -> list[str]:
    """Return the languages of the content, with the main language first."""
    codes = [("008", marc.fixed[35:38])]
    # German catalogues repeat the codes as words, such as "dt.", in a field that names no source for them.
    fields = [field for field in marc.all("041") if field.ind2 != "7" or field.first("2")] or marc.all("041")
    for field in fields:
        for code in [field.first("a")[:3]] if _appended_original(field, marc) else field.all("ad"):
            if field.ind2 == "7" and _is_reassigned(model, code):
                marc.warnings.append(f"041: {code!r} is not a known language; left out")
            else:
                codes.append(("041", code))
    for tag, text in (*codes, *(("041", code) for code in marc.values("041", "h"))):
        marc.warnings += [f"{tag}: {each!r} is not a known language; left out" for each in _unknown(model, text)]
    return list(dict.fromkeys(each for _, text in codes for each in parse_languages(model, text)))


def original_language_codes(marc: Marc) -> list[str]:
    return marc.values("041", "h") or [code for field in marc.all("041") if (code := _appended_original(field, marc))]


def _appended_original(field: Field, marc: Marc) -> str:
    """Older records of translations have no 041 $h, and append the original's code to the text's: `engger`.

    Many were later split into `$aeng$ager`. That also stands for a bilingual text, so the record must say more.
    """
    if field.ind1 != "1" or field.first("h") or not (codes := re.fullmatch("[a-z]{3}( ?)([a-z]{3})", field.text("ad"))):
        return ""
    uniform = " ".join(marc.values("240", "l") + marc.values("130", "l"))
    text = " ".join(marc.values("245", "abc") + marc.values("500", "a"))
    is_translated = uniform or "translat" in text.lower()
    is_bilingual = "546" in marc or len(uniform.split()) > 2 or _PARALLEL_TEXT.search(text)
    return codes[2] if not codes[1] or (is_translated and not is_bilingual) else ""


@lru_cache(maxsize=1024)
def parse_languages(model: Model, text: str) -> tuple[str, ...]:
    """Parse language codes that are run together (`engfre`) or language names (`English & French`)."""
    return tuple(filter(None, (_language(model, part) for part in _split_languages(model, text))))


@lru_cache(maxsize=1024)
def _unknown(model: Model, text: str) -> tuple[str, ...]:
    parts = (part for part in _split_languages(model, text) if any(map(str.isalpha, part)))
    return tuple(part for part in parts if part.lower() not in _NO_LANGUAGE and not _language(model, part))


def _split_languages(model: Model, text: str) -> list[str]:
    text = trim_punctuation(text)
    if _language(model, text) and len(text) > 3 and not text.islower():
        return [text]
    is_run = text.isalpha() and (text.islower() or text.isupper()) and len(text) % 3 == 0
    parts = re.findall("...", text.lower()) if is_run else re.split(r" & | and |[,;] ?", text)
    is_name = is_run and not all(part in _NO_LANGUAGE or _language(model, part) for part in parts)
    return [text] if is_name and _language(model, text) else parts


def _is_reassigned(model: Model, code: str) -> bool:
    """Whether ISO 639-3 means another language by the code than MARC once did: `gag` is Gagauz, and was Galician."""
    meant = language_code(_language(model, code))
    return bool(meant) and language_code(code) not in ("", meant)


def _language(model: Model, text: str) -> str:
    if text.lower() in _NO_LANGUAGE or not text[:2].isalpha():
        return ""
    found = model.find_value("language", text)
    return found.name if found else ""


def _text_class(marc: Marc) -> str:
    code, level = marc.leader[6], marc.leader[7]
    if code == "i":
        return ""
    if degree := " ".join(marc.values("502", "ab")).lower():
        return next((class_ for class_, words in _DEGREES.items() if re.search(words, degree)), "thesis")
    if level in "ab":
        host = marc.first("773")
        in_book = level == "a" and host and (host.first("z") or host.first("7")[3:4] == "m")
        return "chapter" if in_book else "journal paper" if level == "b" or (host and host.first("x")) else "Paper"
    if level == "i":
        return "web page" if marc.fixed[21] in "wd" else "Publication"
    contents = marc.fixed[24:28]
    if "m" in contents:
        return "thesis"
    if code == "t":
        return ""
    if marc.fixed[29] == "1" or "111" in marc:
        return "proceedings"
    return "Patent" if "j" in contents else ""


def _coded_class(marc: Marc, kind: MaterialType) -> str:
    if kind.work == "MusicalWork":
        return _FORMS_OF_COMPOSITION.get(marc.fixed[18:20], "")
    if kind.product == "map":
        return "cartographic work"
    if marc.leader[6] not in "at" or marc.leader[7] in "bis":
        return ""
    biography = {"a": "autobiography", "b": "biography", "c": "biography"}.get(marc.fixed[34], "")
    return _LITERARY_FORMS.get(marc.fixed[33]) or biography or _NATURE_OF_CONTENTS.get(marc.fixed[24], "")
