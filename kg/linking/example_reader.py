"""Streams batches of documents through annotation, and turns them into examples for the ranker.

Workers get no database connection, so each batch goes to them with the candidates for its words.
"""

from collections import deque
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import chain

from kg.linking.annotator import Annotator
from kg.linking.candidates.candidate_reader import CandidateReader
from kg.linking.candidates.entities import Candidates
from kg.linking.disambiguation.word_senses import SenseInventory
from kg.linking.documents import read_documents
from kg.linking.ranking.candidate_table import CandidateTable
from kg.linking.ranking.example import Example, build_example
from kg.linking.text.tokenize import Tokens, tokenize_passages
from kg.parallel import Workers
from kg.store.database import Database
from kg.store.descriptions import link_state
from kg.store.descriptions.link_state import CachedDocument
from kg.store.session import batches

_MAX_TASK_SIZE = 1000
"""The tokens of this many abstracts take some 50 MB."""
_MAX_KEPT_CHARACTERS = 100_000_000
"""Examples stay in memory for the ranking until they have this much text. Later ones are read again."""
_PASSAGE_OVERHEAD = 200
"""What a passage takes besides its text, in characters."""

_Task = tuple[Candidates, list[list[Tokens]]]


@dataclass
class Batch:
    ids: Sequence[int]
    examples: dict[int, Example] = field(default_factory=dict)
    """Those of the entities that are documents with some text."""
    unannotated: list[tuple[Example, bytes]] = field(default_factory=list)
    """The examples whose mentions were not cached, each with the hashes that its mentions depend on."""
    to_cache: list[CachedDocument] = field(default_factory=list)

    def add_mentions(self, found: Sequence[bytes]) -> None:
        for (example, words), mentions in zip(self.unannotated, found, strict=True):
            example.mentions, document = mentions, example.document
            self.to_cache.append(CachedDocument(document.entity, example.sample_key, document.digest, words, mentions))


class ExampleReader:
    def __init__(self, database: Database, reader: CandidateReader, batch_size: int) -> None:
        self._database, self._reader, self._batch_size = database, reader, batch_size
        self._kept: dict[int, Example] = {}
        self._characters = 0

    def annotate(self, ids: Sequence[int], workers: Workers) -> Iterator[Batch]:
        """Read the documents, and annotate those that have no mentions cached for their present text."""
        # The workers wait for the first batch, and this process for the last, so a small job gets small batches.
        size = min(max(len(ids) // 8, 250) if workers.count > 1 else _MAX_TASK_SIZE, _MAX_TASK_SIZE, self._batch_size)
        waiting: deque[Batch] = deque()

        def tasks() -> Iterator[_Task]:
            for each in batches(ids, size):
                waiting.append(Batch(each))
                yield self._prepare(waiting[-1])

        stream = tasks()
        for task in stream:
            # Reading a wordnet takes seconds, so that waits for the first document that needs it.
            if not waiting[0].unannotated:
                yield self._keep(waiting.popleft())
                continue
            for mentions in workers.map(Annotator.annotate_batch, chain([task], stream), self._annotator):
                waiting[0].add_mentions(mentions)
                yield self._keep(waiting.popleft())

    def examples(self, ids: Collection[int]) -> Iterator[Example]:
        """The examples of those of the entities that are documents, in no particular order."""
        others = sorted(id_ for id_ in ids if id_ not in self._kept)
        yield from [self._kept[id_] for id_ in ids if id_ in self._kept]
        for batch in self.annotate(others, Workers()):
            yield from batch.examples.values()

    def tables(self, examples: Iterable[Example]) -> Iterator[CandidateTable]:
        """The candidate subjects of the examples, in batches."""
        for batch in batches(examples, self._batch_size):
            with self._database.reading() as session:
                table = CandidateTable(batch, partial(self._reader.entities, session))
            yield table

    def _keep(self, batch: Batch) -> Batch:
        passages = (passage for example in batch.examples.values() for passage in example.document.passages)
        self._characters += sum(len(passage.text) + _PASSAGE_OVERHEAD for passage in passages)
        if self._characters <= _MAX_KEPT_CHARACTERS:
            self._kept |= batch.examples
        return batch

    @cached_property
    def _annotator(self) -> Annotator:
        with self._database.reading() as session:
            return Annotator(session.metadata.model, SenseInventory(*self._reader.synsets(session)))

    def _prepare(self, batch: Batch) -> _Task:
        """Fill the batch with its examples, and return what it takes to annotate those that need it."""
        new, texts = [], []
        with self._database.reading() as session:
            stored, documents = (
                link_state.cached_documents(session, batch.ids),
                list(read_documents(session, batch.ids)),
            )
            subjects = self._reader.entities(session, set[int]().union(*(each.assigned for each in documents)))
            for document in documents:
                if (cached := stored.get(document.entity)) and cached.digest == document.digest:
                    example = build_example(document, [], cached.mentions, subjects)
                    if cached.sample_key != example.sample_key:
                        batch.to_cache.append(cached._replace(sample_key=example.sample_key))
                else:
                    texts.append(tokenize_passages(document.passages, document.lang))
                    new.append(example := build_example(document, texts[-1], b"", subjects))
                batch.examples[document.entity] = example
            candidates, dependencies = self._reader.candidates(session, texts)
        batch.unannotated = list(zip(new, dependencies, strict=True))
        return candidates, texts
