"""Streams batches of documents through annotation, and turns them into examples for the ranker.

Workers get no database connection, so each batch goes to them with the candidates for its words.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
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
    def __init__(self, database: Database, reader: CandidateReader) -> None:
        self._database, self._reader = database, reader

    def read(self, batches: Iterable[Sequence[int]], workers: Workers) -> Iterator[Batch]:
        """A document is annotated only if no mentions are cached for its present text."""
        waiting: deque[Batch] = deque()

        def tasks() -> Iterator[_Task]:
            for ids in batches:
                waiting.append(Batch(ids))
                yield self._prepare(waiting[-1])

        stream = tasks()
        for task in stream:
            # Reading a wordnet takes seconds, so that waits for the first document that needs it.
            if not waiting[0].unannotated:
                yield waiting.popleft()
                continue
            for mentions in workers.map(Annotator.annotate_batch, chain([task], stream), self._annotator):
                waiting[0].add_mentions(mentions)
                yield waiting.popleft()

    def candidate_table(self, examples: Sequence[Example]) -> CandidateTable:
        with self._database.reading() as session:
            return CandidateTable(examples, partial(self._reader.entities, session))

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
