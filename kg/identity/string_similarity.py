"""Recognizes a word that is written in different ways: transliterated, mistyped or abbreviated."""

import re
from collections.abc import Sequence
from functools import lru_cache

from kg.model.names.wordlists import minor_words
from kg.model.values.text import fold

_OPPOSITE_PREFIXES = ({"hype", "hypo"}, {"inte", "intr"}, {"micr", "macr"}, {"abso", "adso"})

_CYRILLIC = "а:a б:b в:v г:g д:d е:e ж:zh з:z и:i к:k л:l м:m н:n о:o п:p р:r с:s т:t у:u ф:f х:kh ц:ts ч:ch ш:sh"
_MORE_CYRILLIC = "щ:shch ъ: ы:y ь: э:e ю:iu я:ia є:e і:i ґ:g ј:j љ:lj њ:nj ћ:c ђ:dj џ:dz"
_GREEK = "α:a β:v γ:g δ:d ε:e ζ:z η:i θ:th ι:i κ:k λ:l μ:m ν:n ξ:x ο:o π:p ρ:r σ:s τ:t υ:y φ:f χ:ch ψ:ps ω:o"
_LATIN = {ord(pair[0]): pair[2:] for pair in f"{_CYRILLIC} {_MORE_CYRILLIC} {_GREEK}".split()}

# The spellings that English, French and German romanizations use for one sound, and umlauts written as two letters.
_SOUNDS = [
    (re.compile(spellings), sound)
    for spellings, sound in (
        ("t?s?ch|kh|sh|cz|ck|k", "c"),
        ("ph", "f"),
        ("w|ff$", "v"),
        ("x", "cs"),
        ("[yj]", "i"),
        ("o[uy]", "u"),
        ("(?<=[aou])i?e|^i(?=e)", ""),
        (r"(.)\1+", r"\1"),
    )
]


def romanize(folded: str) -> str:
    return folded if folded.isascii() else folded.replace("ου", "ou").translate(_LATIN)


@lru_cache(maxsize=1 << 16)
def phonetic_key(word: str) -> str:
    """Give Chekhov, Tschechow and Чехов one key, or Müller and Mueller. Short names are kept: Xu is not Xue."""
    reduced = word = romanize(word)
    for spellings, sound in _SOUNDS:
        reduced = spellings.sub(sound, reduced)
    return reduced if len(reduced) > 4 else word


@lru_cache(maxsize=1 << 14)
def content_words(text: str) -> tuple[str, ...]:
    found, minor = romanize(fold(text)).split(), minor_words()
    return tuple([word for word in found if word not in minor] or found)


def differ_by_typo(one: str, other: str) -> bool:
    """Whether two words differ only by a typo or a national spelling. Their first letters must agree."""
    from rapidfuzz.distance import OSA

    shorter = min(len(one), len(other))
    allowed = 2 if shorter > 9 else 1 if shorter > 4 else 0
    if one[:1] != other[:1] or OSA.distance(one, other, score_cutoff=allowed) > allowed:
        return False
    return not any({one[:4], other[:4]} == prefixes for prefixes in _OPPOSITE_PREFIXES)


def abbreviates_word(short: str, word: str) -> bool:
    """Whether `short` abbreviates `word`, as `univ` does `university` and `natl` does `national`."""
    if word.startswith(short):
        return True
    letters = iter(word)
    contracted = 1 < len(short) <= min(5, len(word) - 3) and short[0] == word[0]
    return contracted and not set(short[2:]) & set("aeiou") and all(letter in letters for letter in short)


def abbreviates(one: Sequence[str], other: Sequence[str]) -> bool:
    """Whether two names abbreviate each other word for word: `J. Biol. Chem.`, `Journal of Biological Chemistry`."""
    return len(one) == len(other) and all(
        abbreviates_word(a, b) or abbreviates_word(b, a) for a, b in zip(one, other, strict=True)
    )


def initials(words: Sequence[str]) -> str:
    return "".join(word[0] for word in words)
