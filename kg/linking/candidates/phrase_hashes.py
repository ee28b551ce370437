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
from kg.linking.pairs import Numbers, NumberSet
from kg.linking.text.tokenize import Tokens

TERM, NAME, QUOTED, PREFIX = map(np.uint32, (0, 0x9E3779B9, 0x7F4A7C15, 0x85EBCA6B))
"""The kinds of phrase. One is added to each hash, so that the surname Forest does not concern every text on forests.

`QUOTED` is a word that is a title only in quotation marks, and `PREFIX` the first two words of a longer term.
"""


def hashes_of(phrases: Sequence[str], kind: np.uint32) -> Numbers:
    if not phrases:
        return pairs.numbers(())
    words = pairs.numbers(map(crc32, " ".join(phrases).encode(errors="replace").split(b" ")))
    lengths = np.fromiter(map(str.count, phrases, repeat(" ")), np.intp) + 1
    return np.add.reduceat(words, lengths.cumsum() - lengths, dtype=np.uint32) + kind


def find_phrases(documents: Sequence[Sequence[Tokens]], known: NumberSet) -> tuple[set[int], list[bytes]]:
    """Return the known hashes among the documents' phrases, and the hashes that each document's mentions depend on.

    Those are the hashes of its words, of its known phrases, and of the first one and two words of each possible name.
    The phrases are the ones that `Spotter` looks up.
    """
    passages = list(chain.from_iterable(documents))
    lengths = np.array([each.length for each in passages], np.intp)
    keys, stems, is_lower = np.frombuffer(b"".join([each.hashes for each in passages]), "<u4").reshape(-1, 3).T
    document_of = np.repeat(np.repeat(np.arange(len(documents)), [len(each) for each in documents]), lengths)
    may_be_name = (is_lower == 0) | np.repeat(np.array([not each.has_capitals for each in passages], bool), lengths)
    key_sums, stem_sums = (np.insert(each.cumsum(dtype=np.uint32), 0, 0) for each in (keys, stems))
    ends = lengths.cumsum()[lengths > 0]
    starts = ends - lengths[lengths > 0]
    room = np.repeat(ends, ends - starts) - np.arange(len(keys))
    whole = key_sums[ends] - key_sums[starts] + TERM
    found = [pairs.of(document_of[starts], whole)[known.contains(whole)]]
    name_starts = np.flatnonzero(may_be_name | np.roll(may_be_name, -1))
    long_term_starts = np.flatnonzero(known.contains(stems[:-1] + stems[1:] + PREFIX))
    for kind, sums, firsts, phrase_lengths in (
        (NAME, key_sums, name_starts, range(1, MAX_PHRASE_WORDS + 1)),
        (TERM, stem_sums, np.arange(len(keys)), range(1, 3)),
        (TERM, stem_sums, long_term_starts, range(3, MAX_PHRASE_WORDS + 1)),
    ):
        for length in phrase_lengths:
            fitting = firsts[room[firsts] >= length]
            hashes = sums[fitting + length] - sums[fitting] + kind
            is_known = known.contains(hashes)
            found.append(pairs.of(document_of[fitting[is_known]], hashes[is_known]))
    offsets = (lengths.cumsum() - lengths).tolist()
    quoted = [offset + at for offset, each in zip(offsets, passages, strict=True) for at in each.quotation_starts()]
    quoted_words = pairs.of(document_of[quoted], keys[quoted] + QUOTED)
    phrases = pairs.union([*found, quoted_words[known.contains(pairs.seconds(quoted_words))]])
    two_word_starts = name_starts[room[name_starts] > 1]
    every = pairs.union(
        [
            phrases,
            quoted_words,
            pairs.of(document_of, keys),
            pairs.of(document_of, stems)[stems != keys],
            pairs.of(document_of, keys + NAME)[may_be_name],
            pairs.of(document_of[two_word_starts], keys[two_word_starts] + keys[two_word_starts + 1] + NAME),
        ]
    )
    packed = pairs.seconds(every).astype("<u4").tobytes()
    bounds = 4 * every.searchsorted(pairs.of(np.arange(len(documents) + 1), 0))
    return set(pairs.seconds(phrases).tolist()), [packed[start:stop] for start, stop in pairwise(bounds.tolist())]
