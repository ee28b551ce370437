"""Hashes names, terms and the phrases of a text alike, so that the index of names need not hold any words.

A phrase's hash is the sum of its words' hashes, so all the phrases of a text follow from one running sum. A collision
only proposes a candidate, which the spotter then does not find.
"""

from collections.abc import Sequence
from itertools import chain, pairwise, repeat
from zlib import crc32

import numpy as np

from kg.linking import pairs
from kg.linking.candidates.phrase_dictionary import MAX_PHRASE_WORDS
from kg.linking.pairs import Indexes, Numbers, NumberSet, Pairs
from kg.linking.text.tokenize import Tokens

TERM, NAME, TITLE, QUOTED, PREFIX = map(np.uint32, (0, 0x9E3779B9, 0xC2B2AE35, 0x7F4A7C15, 0x85EBCA6B))
"""The kinds of phrase. One is added to each hash, so that the surname Forest does not concern every text on forests.

`TITLE` is the name of a Work, `QUOTED` a word that is a title only in quotation marks, and `PREFIX` the first two words
of a longer term.
"""


def hashes_of(phrases: Sequence[str], kind: np.uint32) -> Numbers:
    if not phrases:
        return pairs.numbers(())
    words = pairs.numbers(map(crc32, " ".join(phrases).encode(errors="replace").split(b" ")))
    lengths = np.fromiter(map(str.count, phrases, repeat(" ")), np.intp) + 1
    return np.add.reduceat(words, lengths.cumsum() - lengths, dtype=np.uint32) + kind


def find_phrases(documents: Sequence[Sequence[Tokens]], known: NumberSet) -> tuple[set[int], list[bytes]]:
    """Return the known hashes of the phrases that `Spotter` looks up, and those that each document depends on.

    A document depends on its words, its known phrases, and the first one and two words of each possible name.
    """
    passages = list(chain.from_iterable(documents))
    lengths = np.array([each.length for each in passages], np.intp)
    offsets = lengths.cumsum() - lengths
    keys, stems, is_lower = np.frombuffer(b"".join([each.hashes for each in passages]), "<u4").reshape(-1, 3).T
    document_of = np.repeat(np.repeat(np.arange(len(documents)), [len(each) for each in documents]), lengths)
    passage_of = np.repeat(np.arange(len(passages)), lengths)
    room = (offsets + lengths)[passage_of] - np.arange(len(keys))
    may_be_name = (is_lower == 0) | np.array([not each.has_capitals for each in passages], bool)[passage_of]
    name_starts = np.flatnonzero(may_be_name | np.roll(may_be_name, -1))
    starts = offsets.tolist()
    quoted = np.array([starts[n] + at for n, each in enumerate(passages) for at in each.quotation_starts()], np.intp)
    key_sums, stem_sums = (np.insert(each.cumsum(dtype=np.uint32), 0, 0) for each in (keys, stems))

    def search(kind: np.uint32, sums: Numbers, firsts: Indexes, length: int | Indexes) -> tuple[Indexes, Numbers]:
        hashes = sums[firsts + length] - sums[firsts] + kind
        is_known = known.contains(hashes)
        return firsts[is_known], hashes[is_known]

    def search_all(kind: np.uint32, sums: Numbers, firsts: Indexes, sizes: range) -> list[tuple[Indexes, Numbers]]:
        return [search(kind, sums, firsts[room[firsts] >= length], length) for length in sizes]

    long_terms, _ = search(PREFIX, stem_sums, np.flatnonzero(room > 2), 2)
    name_sizes, titles = range(1, MAX_PHRASE_WORDS + 1), []
    for length, (firsts, hashes) in enumerate(search_all(TITLE, key_sums, name_starts, name_sizes), 1):
        # A title does not mention the Works of that title, of which there may be thousands.
        spans = zip(passage_of[firsts].tolist(), (firsts - offsets[passage_of[firsts]]).tolist(), strict=True)
        kept = np.array([not passages[number].is_own_title(at, at + length) for number, at in spans], bool)
        titles.append((firsts[kept], hashes[kept]))
    found = [
        *titles,
        *search_all(NAME, key_sums, name_starts, name_sizes),
        *search_all(TERM, stem_sums, np.arange(len(keys)), range(1, 3)),
        *search_all(TERM, stem_sums, long_terms, range(3, MAX_PHRASE_WORDS + 1)),
        search(TERM, key_sums, offsets[lengths > 0], lengths[lengths > 0]),
        search(QUOTED, key_sums, quoted, 1),
    ]
    firsts, hashes = np.concatenate([each for each, _ in found]), np.concatenate([each for _, each in found])
    two_word_starts = name_starts[room[name_starts] > 1]
    dependencies = [
        pairs.of(document_of[firsts], hashes),
        pairs.of(document_of, keys),
        pairs.of(document_of, stems)[stems != keys],
        pairs.of(document_of, keys + NAME)[may_be_name],
        pairs.of(document_of[two_word_starts], keys[two_word_starts] + keys[two_word_starts + 1] + NAME),
        pairs.of(document_of[quoted], keys[quoted] + QUOTED),
    ]
    return set(hashes.tolist()), _pack(pairs.union(dependencies), len(documents))


def _pack(hashes: Pairs, documents: int) -> list[bytes]:
    """The hashes of each document, which are paired with its number."""
    packed = pairs.seconds(hashes).astype("<u4").tobytes()
    bounds = 4 * hashes.searchsorted(pairs.of(np.arange(documents + 1), 0))
    return [packed[start:stop] for start, stop in pairwise(bounds.tolist())]
