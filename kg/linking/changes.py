"""Finds the documents that changes to the graph concern, so that a later run of `link` reads no others."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from kg.linking import pairs
from kg.linking.candidates.candidate_reader import CandidateReader
from kg.linking.candidates.catalogue_index import CatalogueIndex, IndexChanges
from kg.linking.candidates.phrase_hashes import NAME, find_phrases
from kg.linking.checkpoint import Checkpoint
from kg.linking.documents import documents_of, read_documents
from kg.linking.pairs import Numbers, NumberSet, Pairs
from kg.linking.text.lemmatize import hash_of
from kg.linking.text.tokenize import tokenize_passages
from kg.store.descriptions import inferred_subjects, link_state
from kg.store.reads import linking as reads
from kg.store.session import Session, batches

_BATCH_SIZE = 20_000
_DOCUMENTS_PER_BATCH = 250


@dataclass(frozen=True, slots=True)
class Impact:
    reader: CandidateReader
    """Its index is up to date."""
    to_annotate: set[int]
    """The documents whose words may now name something else."""
    to_rank: set[int]
    """Those, the documents that changed or link to what changed, and the entities that are documents no longer."""
    digests: Pairs
    """The digests of the entities that are still as they were."""


def find_impact(session: Session, last: Checkpoint) -> Impact | None:
    """The impact of all changes since the last run began, or None if a new run must start afresh."""
    if (changed := last.changes(session)) is None:
        return None
    reader = CandidateReader(CatalogueIndex.decode(link_state.read(session, "index")))
    changes = reader.index.update(session, changed)
    if changes.has_new_senses:
        return None
    digests = pairs.decode(link_state.read(session, "digests"))
    # What changed during the last run may have been read in any of its states.
    digests = digests[~NumberSet(pairs.numbers(last.changed or ())).contains(pairs.firsts(digests))]
    different = _different_entities(session, reader, changed, changes, digests)
    index, is_different = reader.index, NumberSet(pairs.numbers(different)).contains
    hashes = changes.hashes.union(pairs.firsts(index.phrases[is_different(pairs.seconds(index.phrases))]).tolist())
    to_annotate, with_words = _documents_with(session, hashes, changes.new_phrases)
    to_annotate.update(_having_phrases(session, with_words, index, changes.hashes))
    # The ranking looks at a document's subjects and at the Works that it links to, but not at its publisher.
    is_read_in_ranking = NumberSet(pairs.numbers(reads.filter_by_type(session, different, "Work", "Product"))).contains
    linking = changed | changes.affected
    for links, is_target in ((index.subject_links, is_different), (index.other_links, is_read_in_ranking)):
        linking.update(pairs.firsts(links[is_target(pairs.seconds(links))]).tolist())
    to_rank = to_annotate | documents_of(session, linking) | link_state.document_ids(session, changed)
    to_rank |= inferred_subjects.entities_with_inferences(session, changed)
    return Impact(reader, to_annotate, to_rank, digests[~is_different(pairs.firsts(digests))])


def _different_entities(
    session: Session, reader: CandidateReader, changed: set[int], changes: IndexChanges, digests: Pairs
) -> set[int]:
    """The entities that may no longer be as earlier runs read them, which `digests` describe."""
    touched = changed | changes.affected
    # A region's population is that of its towns.
    touched |= reads.containers(session, touched)
    old = pairs.having_first(digests, touched)
    was_read = set(pairs.firsts(old).tolist())
    for batch in batches(sorted(was_read), _BATCH_SIZE):
        reader.entities(session, batch)
    different = touched.difference(pairs.firsts(np.intersect1d(old, pairs.union(reader.digests))).tolist())
    different |= reads.parts(session, reads.filter_by_type(session, different & changed, "Location"))
    return different


def _documents_with(
    session: Session, hashes: set[int], phrases: Collection[tuple[str, bool]]
) -> tuple[set[int], list[int]]:
    """Return the documents that depend on one of the hashes, and the others that have all the words of some phrase."""
    dependent, with_words = set[int](), list[int]()
    if not hashes:
        return dependent, with_words
    by_rarest: dict[int, list[set[int]]] = {}
    wanted = None
    for page in link_state.document_words(session):
        found = np.frombuffer(b"".join([each for _, each in page]), "<u4")
        if wanted is None:
            by_rarest = _by_rarest_hash(phrases, found)
            wanted = NumberSet(pairs.numbers([*hashes, *by_rarest]))
        bounds = np.cumsum([0, *[len(each) // 4 for _, each in page]])
        hits = np.flatnonzero(wanted.contains(found))
        by_document: dict[int, list[int]] = defaultdict(list)
        for at, hash_ in zip((bounds.searchsorted(hits, "right") - 1).tolist(), found[hits].tolist(), strict=True):
            by_document[at].append(hash_)
        for at, its_hits in by_document.items():
            if not hashes.isdisjoint(its_hits):
                dependent.add(page[at][0])
                continue
            own = set(found[bounds[at] : bounds[at + 1]].tolist())
            if any(own >= needed for hit in its_hits for needed in by_rarest[hit]):
                with_words.append(page[at][0])
    return dependent, with_words


def _by_rarest_hash(phrases: Collection[tuple[str, bool]], sample: Numbers) -> dict[int, list[set[int]]]:
    """The hashes that a document with each phrase must have, listed under the one that is rarest in the sample."""
    counts, found = Counter(sample.tolist() if phrases else ()), defaultdict[int, list[set[int]]](list)
    for phrase, is_name in phrases:
        words = phrase.split(" ")
        needed = set(map(hash_of, words))
        if is_name:
            needed.add(hash_of(" ".join(words[:2])) + int(NAME) & 0xFFFFFFFF)
        found[min(needed, key=counts.__getitem__)].append(needed)
    return found


def _having_phrases(session: Session, ids: Sequence[int], index: CatalogueIndex, hashes: set[int]) -> Iterator[int]:
    """Those of the documents that have a phrase with one of the hashes. Most have only its words, apart."""
    for batch in batches(ids, _DOCUMENTS_PER_BATCH):
        documents = list(read_documents(session, batch))
        _, dependencies = find_phrases([tokenize_passages(e.passages, e.lang) for e in documents], index.hashes)
        for document, found in zip(documents, dependencies, strict=True):
            if not hashes.isdisjoint(np.frombuffer(found, "<u4").tolist()):
                yield document.entity
