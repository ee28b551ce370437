"""Text as it is stored, and the folded forms in which it is compared.

Folding is done here, not by the database, so that SQLite and PostgreSQL give the same answers.
"""

import re
import unicodedata
from functools import lru_cache

MAX_WORD_LENGTH = 64

_LINE_BREAK = re.compile("\r\n|[\n\r\v\f\x85\u2028\u2029]")
_BLANK_LINES = re.compile("\n{3,}")
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")

_APOSTROPHES = "'`´‘’‛′ʹʺʻʼʽʾʿ＇׳"
_DIACRITIC = re.compile(
    "[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe20-\ufe2f"  # shared by Latin, Greek and Cyrillic
    "\u0483-\u0489\u2de0-\u2dff\ua66f-\ua69f"  # Church Slavonic
    "\u0591-\u074f\u0800-\u08ff\ufb1e"  # points of Hebrew, Arabic and Syriac, which writers mostly leave out
    "\u180b-\u180f\ufe00-\ufe0f\U000e0100-\U000e01ef]"  # selectors of glyph variants
)
_REPLACEMENTS = {
    "æ": "ae",
    "œ": "oe",
    "ð": "d",
    "þ": "th",
    "ı": "i",
    "ȷ": "j",
    "ĸ": "k",
    "ŋ": "n",
    "ٱ": "ا",
    "ی": "ي",
    "ک": "ك",
    "ـ": "",
}
_MODIFIED_LATIN = re.compile(r"LATIN SMALL LETTER ([A-Z]) WITH ")
_UNSPACED = "\u3005-\u3007\u3041-\u30ff\u31f0-\u31ff\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"  # Han and kana
_WORD = re.compile(f"[{_UNSPACED}][\u3099\u309a]?|[^ {_UNSPACED}]+")
_has_unspaced = re.compile(f"[{_UNSPACED}]").search
_BETWEEN_INITIALS = re.compile(r" (?=[a-z](?![^ ]))(?<=[a-z] )(?<![^ ]..)")
_SIGNIFICANT_SIGN = re.compile("([+#])")

_ASCII = bytes(ord(c.lower() if c.isalnum() else "'" if c in _APOSTROPHES else " ") for c in map(chr, range(256)))


def clean(text: str) -> str:
    """Normalize to NFC and remove control characters and extra white space. Line breaks and single blank lines stay."""
    if not text.isprintable():
        lines = _LINE_BREAK.split(_UNPRINTABLE.sub("", text))
        text = _BLANK_LINES.sub("\n\n", "\n".join(" ".join(line.split()) for line in lines))
    elif "  " in text:
        text = " ".join(text.split())
    return unicodedata.normalize("NFC", text.strip())


def words(text: str) -> list[str]:
    """Split a text into words without case, diacritics or punctuation. Each Han or kana character is a word."""
    found = _split(text, join_at_apostrophes=False)
    return found if len(text) < MAX_WORD_LENGTH and text.isascii() else [word[:MAX_WORD_LENGTH] for word in found]


def fold(text: str) -> str:
    """Return the key by which texts are compared: `O'Brien` equals `OBrien`, and `U.S.` equals `US`.

    Long words are not truncated here, or titles in a script without spaces would be equal if they began alike.
    """
    if text.isascii() and text.isalnum():
        return text.lower()
    found = _words_of(_fold_characters(text).replace("'", ""))
    return _join_initials(found, " ".join(found)) if found else clean(text).casefold()


@lru_cache(maxsize=4096)
def fold_and_words(text: str) -> tuple[str, str]:
    """Return `fold(text)`, and `words(text)` joined by spaces. Most texts need to be split only once for both.

    It is cached, since a Product's title is its Work's too, keywords recur, and a place's names are indexed twice.
    """
    folded = _fold_characters(text)
    if folded.isascii() and folded.isalnum() and len(folded) <= MAX_WORD_LENGTH:
        return folded, folded
    if "'" not in folded and (found := _words_of(folded)):
        joined = " ".join(found)
        if len(joined) <= MAX_WORD_LENGTH or max(map(len, found)) <= MAX_WORD_LENGTH:
            return _join_initials(found, joined), joined
    return fold(text), " ".join(words(text))


def _join_initials(found: list[str], joined: str) -> str:
    return _BETWEEN_INITIALS.sub("", joined) if 1 in map(len, found) else joined


@lru_cache(maxsize=4096)
def term_key(text: str) -> str:
    """Fold the name of a type, property or concept: `LiteraryWork` equals `literary-work`, but `C++` is not `C`."""
    if "+" in text or "#" in text:
        return "".join(term_key(part) if part.strip("+#") else part for part in _SIGNIFICANT_SIGN.split(text))
    return "".join(_split(text, join_at_apostrophes=True)) or clean(text).casefold()


def _split(text: str, *, join_at_apostrophes: bool) -> list[str]:
    return _words_of(_fold_characters(text).replace("'", "" if join_at_apostrophes else " "))


def _fold_characters(text: str) -> str:
    return text.encode().translate(_ASCII).decode() if text.isascii() else text.translate(_FOLDED)


def _words_of(folded: str) -> list[str]:
    if folded.isascii():
        return folded.split()
    composed = unicodedata.normalize("NFC", folded)
    return _WORD.findall(composed) if _has_unspaced(composed) else composed.split()


def _fold_character(character: str) -> str:
    """Fold a letter, digit or mark. An apostrophe becomes `'`, a separator a space, and a diacritic is removed."""
    if character in _APOSTROPHES:
        return "'"
    if character in _REPLACEMENTS:
        return _REPLACEMENTS[character]
    category = unicodedata.category(character)
    if category == "Cf":
        return " " if character == "\u200b" else ""
    if category[0] not in "LMN":
        return " "
    # Decomposing comes first, or a Greek iota subscript would be case-folded into a letter.
    plainer = unicodedata.normalize("NFKD", character)
    if plainer == character:
        if category[0] == "M" and _DIACRITIC.match(character):
            return ""
        plainer = character.casefold()
    if plainer != character:
        folded = plainer.translate(_FOLDED)
        return f" {folded} " if "\u2044" in plainer else folded  # 1½ is not 11/2
    if category == "Nd":
        return str(unicodedata.digit(character))
    modified = _MODIFIED_LATIN.match(unicodedata.name(character, ""))
    return modified[1].lower() if modified else character


class _FoldingTable(dict[int, str]):
    """A table for `str.translate` that computes each character's entry on first use."""

    def __missing__(self, code: int) -> str:
        folded = self[code] = _fold_character(chr(code))
        return folded


_FOLDED = _FoldingTable()
