"""Splits a passage (a title, a keyword or an abstract) into tokens, and keeps their character offsets."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any, Literal, NamedTuple

import msgspec

from kg.linking.text.lemmatize import ENGLISH, detect_language, language

PassageRole = Literal["title", "keyword", "abstract"]

_UNSPACED = "\u3005-\u3007\u3041-\u30ff\u3400-\u9fff\uf900-\ufaff"
_MARKS = "\u00ad\u0300-\u036f\u0591-\u05bd\u064b-\u065f\u0900-\u0963\u0966-\u0e7f"
_INITIALS = r"(?:[A-Za-z]\.){2,}"
_WORD = re.compile(rf"({_INITIALS}|[{_UNSPACED}]|(?:[^\W_{_UNSPACED}]+|[{_MARKS}])+)")
_LATIN = "A-Za-z0-9À-ÖØ-öø-ɏ"
_LATIN_WORD = re.compile(rf"([{_LATIN}](?:(?<=[A-Za-z])\.(?:[A-Za-z]\.)+|[{_LATIN}]*))")
"""The same for text that has only Latin letters and common punctuation, and much faster."""
_NOT_LATIN = re.compile("[^\x00-\xa9\xab\xb0\xb1\xb7\xbb\xbf-\u024f\u2000-\u206f]")
_JOINING = re.compile(r"\s*[-‐‑–'’&]?\s*")
_SENTENCE_END = re.compile(r"[.!?:\n•|]|[\"“‘«]$")
# A publisher's notice runs to the end of its abstract; in any other place, to the end of the sentence.
_COPYRIGHT_NOTICE = r"(?:©|\bCopyright\b(?= [(©\d])|\([cC]\)(?= ?[12]\d{3}))(?:.{0,300}\Z|[^.\n]{0,200})"
_SKIPPED_TEXT = re.compile(rf"https?://\S+|www\.\S+|</?[a-zA-Z][^<>]{{0,200}}>|{_COPYRIGHT_NOTICE}", re.DOTALL)
_OPENING_QUOTES = tuple("\"“‘'«„")
_NAME_START = re.compile(rb"\x00|\x01(?=\x00)")
"""It finds the tokens that are not in lower case, and those before them, since a name may begin as "van Gogh" does."""
_SIGNS_OF_SKIPPED_TEXT = ("://", "www.", "<", "©", "Copyright", "(c)", "(C)")


class Passage(NamedTuple):
    role: PassageRole
    text: str
    lang: str = ""
    """Empty if the language is not known."""
    entity: int = 0
    property: str = ""


def _word_pattern(text: str) -> re.Pattern[str]:
    return _LATIN_WORD if text.isascii() or not _NOT_LATIN.search(text) else _WORD


def tokenize(text: str) -> list[str]:
    """Tokenize a name or a term in the same way as a passage."""
    return _word_pattern(text).findall(text)


class Tokens:
    """The tokens of a passage, as parallel lists. URLs, markup and copyright notices are skipped."""

    def __init__(self, passage: Passage, default_language: str = "") -> None:
        self.passage = passage
        self.role = passage.role
        self.text = passage.text
        if any(map(self.text.__contains__, _SIGNS_OF_SKIPPED_TEXT)):
            self.text = _SKIPPED_TEXT.sub(lambda found: "|" * len(found[0]), self.text)
        self._set_pieces(_word_pattern(self.text).split(self.text))
        self.has_capitals = self.role != "keyword" and self.text != self.text.lower()
        """Whether the passage uses capitals, so that a word in lower case cannot be a name."""
        self.default_language = default_language or ENGLISH
        self._analyze(passage.lang or self.default_language)
        if not passage.lang and (detected := detect_language(self.keys, self.language.code)) != self.language.code:
            self._analyze(detected)

    def _set_pieces(self, pieces: list[str]) -> None:
        self._pieces = pieces
        self.gaps, self.written = pieces[::2], pieces[1::2]
        """`gaps` has the characters before each token, and those after the last."""
        self.length = len(self.written)

    def _analyze(self, code: str) -> None:
        self.language = language(code)
        columns = zip(*map(self.language.analyze, self.written), strict=True) if self.written else ((), (), ())
        self.keys: Sequence[str]
        self.stems: Sequence[str]
        self.keys, self.stems, hashes = columns
        self.hashes = b"".join(hashes)
        self._is_lower = self.hashes[8::12]

    @cached_property
    def offsets(self) -> list[int]:
        """Where each token starts and ends, by turns."""
        return list(accumulate(map(len, self._pieces)))

    def __getstate__(self) -> tuple[object, ...]:
        """A worker needs no hashes, and the other attributes that are left out follow from these."""
        pieces, passage = msgspec.msgpack.encode(self._pieces), tuple(self.passage._replace(text=""))
        return passage, pieces, self.has_capitals, self.language.code, self.keys, self.stems, self._is_lower

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        passage, pieces, self.has_capitals, code, self.keys, self.stems, self._is_lower = state
        self.passage, self.language = Passage(*passage), language(code)
        self._set_pieces(msgspec.msgpack.decode(pieces))
        self.role, self.text = self.passage.role, "".join(self._pieces)

    @cached_property
    def is_title_case(self) -> bool:
        """Whether the passage is in title case, so that a capital is no evidence of a name."""
        if self.role == "keyword" or self.text.isupper():
            return True
        function_words = self.language.function_words
        long = [word for word in self.written[1:200] if len(word) > 3 and word.lower() not in function_words]
        capitalized = [word for word in long if word[0].isupper()]
        return len(capitalized) >= 0.85 * len(long) and any(map(self.language.is_common_word, capitalized))

    def key(self, at: int) -> str:
        return self.keys[at] if 0 <= at < self.length else ""

    def follows(self, at: int) -> bool:
        """Whether this token exists, and only a space separates it from the one before."""
        return 0 < at < self.length and self.gaps[at] in (" ", "\u00a0")

    def follows_quote(self, at: int) -> bool:
        """Whether a quotation mark that may open a quotation comes before this token."""
        return self.gaps[at].rstrip().endswith(_OPENING_QUOTES)

    def quotation_starts(self) -> list[int]:
        if not any(map(self.text.__contains__, _OPENING_QUOTES)):
            return []
        return [at for at, gap in enumerate(self.gaps[:-1]) if gap != " " and self.follows_quote(at)]

    def name_starts(self) -> Iterable[int]:
        """The tokens at which a name may begin."""
        return map(re.Match.start, _NAME_START.finditer(self._is_lower)) if self.has_capitals else range(self.length)

    def is_own_title(self, first: int, end: int) -> bool:
        """Whether these tokens are a title, or its beginning up to a punctuation mark."""
        return self.role == "title" and first == 0 and not self.follows(end)

    def is_one_phrase(self, first: int, end: int) -> bool:
        return all(map(_JOINING.fullmatch, self.gaps[first + 1 : end]))

    def starts_sentence(self, at: int) -> bool:
        return at == 0 or bool(_SENTENCE_END.search(self.gaps[at]))

    def is_capitalized(self, at: int) -> bool:
        return 0 <= at < self.length and self.written[at][0].isupper()

    def is_in_name(self, at: int) -> bool:
        """Whether the token is one of several capitalized ones in running text, as in "the United Nations"."""
        if self.is_title_case or not self.is_capitalized(at) or self.language.code == "de":
            return False
        after_capital = self.follows(at) and self.is_capitalized(at - 1)
        return after_capital or (self.follows(at + 1) and self.is_capitalized(at + 1) and not self.starts_sentence(at))

    def char_span(self, first: int, end: int) -> tuple[int, int]:
        return self.offsets[2 * first], self.offsets[2 * end - 1]


def tokenize_passages(passages: Sequence[Passage], lang: str = "") -> list[Tokens]:
    """A passage whose language cannot be detected is assumed to be in `lang`, or else in that of the longest one."""
    longest = max(passages, key=lambda passage: len(passage.text))
    main = Tokens(longest, lang)
    return [main if each is longest else Tokens(each, lang or main.language.code) for each in passages]
