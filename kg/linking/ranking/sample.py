"""Which documents the ranker learns from, and when they have changed enough to learn again.

Each document has a sample key. Its highest bits are its stratum, and the next a hash of its label, so that the sample
does not depend on the order of loading. Then comes a hash of what it would teach, and the last bit marks an abstract.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from kg.linking import pairs
from kg.linking.documents import Document, digest_of
from kg.store.descriptions import link_state
from kg.store.session import Session

REVIEWED, INDEXED, WITH_ABSTRACT, OTHER = range(4)
"""A document has reviewed subjects, or else assigned ones, or else at least an abstract, or none of these."""

_STRATUM_SHIFT, _LABEL_SHIFT = 61, 24
_SIZES = {REVIEWED: 20_000, INDEXED: 50_000, WITH_ABSTRACT: 2000}
"""How many documents are sampled from each stratum."""
_TOLERANCE = 0.05
"""The share of the documents that may change before what was learned from them is out of date."""


def sample_key(document: Document, gold_subjects: Collection[int]) -> int:
    if document.is_reviewed:
        stratum = REVIEWED
    elif gold_subjects:
        stratum = INDEXED
    else:
        stratum = WITH_ABSTRACT if document.has_abstract else OTHER
    label = digest_of(document.label) >> 63 - (_STRATUM_SHIFT - _LABEL_SHIFT)
    content = digest_of(document.digest, sorted(gold_subjects), sorted(document.accepted), sorted(document.rejected))
    return (
        stratum << _STRATUM_SHIFT | label << _LABEL_SHIFT | content % (1 << _LABEL_SHIFT) & ~1 | document.has_abstract
    )


@dataclass(frozen=True, slots=True)
class Sample:
    """Some documents, by their sample keys in ascending order."""

    documents: dict[int, int]

    def encode(self) -> bytes:
        return pairs.encode(np.fromiter(self.documents, np.uint64))

    def differs_from(self, encoded: bytes, tolerance: float = _TOLERANCE) -> bool:
        """Whether it has gained or lost more than that share of documents. A changed one counts as both."""
        if not encoded:
            return True
        earlier = pairs.decode(encoded)
        kept = pairs.contains(earlier, np.fromiter(self.documents, np.uint64)).sum()
        return bool(max(len(self.documents), len(earlier)) - kept > tolerance * len(earlier))


class Samples(NamedTuple):
    reviewed: Sample
    indexed: Sample
    """The weights and the associations are learned from these two."""
    abstracts: Sample
    """The boilerplate is learned from these. They are of all strata."""

    @classmethod
    def read(cls, session: Session) -> Self:
        strata = [
            link_state.sample(session, range(stratum << _STRATUM_SHIFT, stratum + 1 << _STRATUM_SHIFT), size)
            for stratum, size in _SIZES.items()
        ]
        abstracts = {key: id_ for stratum in strata for key, id_ in stratum.items() if key & 1}
        return cls(Sample(strata[REVIEWED]), Sample(strata[INDEXED]), Sample(abstracts))

    @property
    def training_set(self) -> dict[int, int]:
        return self.reviewed.documents | self.indexed.documents

    def is_boilerplate_due(self, session: Session) -> bool:
        return self.abstracts.differs_from(link_state.read(session, "abstracts"))

    def is_training_due(self, session: Session) -> bool:
        # New boilerplate changes the features of the training documents that have an abstract.
        with_abstract = sum(key & 1 for key in self.training_set)
        return (
            self.reviewed.differs_from(link_state.read(session, "reviewed"), tolerance=0)
            or self.indexed.differs_from(link_state.read(session, "indexed"))
            or (with_abstract > _TOLERANCE * len(self.training_set) and self.is_boilerplate_due(session))
        )
