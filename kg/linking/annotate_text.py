"""`efrbr annotate`: finds the mentions in a text that is not part of the catalogue."""

from collections import defaultdict
from collections.abc import Collection
from threading import Lock

from kg.errors import BadValueError
from kg.gc_tuning import rare_collections
from kg.linking import mentions
from kg.linking.annotator import Annotator
from kg.linking.candidates.candidate_reader import CandidateReader
from kg.linking.candidates.catalogue_index import CatalogueIndex
from kg.linking.checkpoint import Checkpoint
from kg.linking.disambiguation.word_senses import SenseInventory
from kg.linking.results import Mention
from kg.linking.text.lemmatize import primary
from kg.linking.text.tokenize import Passage, Tokens
from kg.model.values.languages import language_code
from kg.parallel import Workers
from kg.store import change_log
from kg.store.database import Database
from kg.store.descriptions import link_state
from kg.store.reads import linking as reads
from kg.store.session import Session

_LOCK = Lock()
"""The cached reader changes as it reads, so threads take turns."""


def annotate(database: Database, text: str, lang: str | None) -> list[Mention]:
    code = primary(language_code(lang)) if lang else ""
    if lang and not code:
        raise BadValueError(f"{lang!r} is not a language; give a code such as en or it")
    with database.reading() as session:
        is_keyword = len(text.split(maxsplit=1)) == 1 and not text.islower()
        passage = Passage("keyword" if is_keyword else "abstract", text, code)
        documents = [[Tokens(passage)]]
        with _LOCK:
            reader, annotator = _cached_annotator(session)
            [records] = annotator.annotate(reader.candidates(session, documents)[0], documents)
            found = [record[1:5] for record in mentions.RECORD.iter_unpack(records)]
            targets = reader.entities(session, (id_ for _, _, id_, _ in found))
        identifiers = _identifiers(session, targets)
    return [
        Mention(start, end, id_, targets[id_].type, targets[id_].name, thousandths / 1000, tuple(identifiers[id_]))
        for start, end, id_, thousandths in found
    ]


def _cached_annotator(session: Session) -> tuple[CandidateReader, Annotator]:
    """It is cached until the graph changes. The index that `link` stored is brought up to date only in memory."""
    position = change_log.position(session)
    cached: tuple[int, CandidateReader, Annotator] | None = session.metadata.cache.get(Annotator)
    if cached is None or cached[0] != position:
        with rare_collections():
            if (last := Checkpoint.read(session)) and (changed := last.changes(session)) is not None:
                reader = CandidateReader(CatalogueIndex.decode(link_state.read(session, "index")))
                reader.index.update(session, changed)
            else:
                reader = CandidateReader(CatalogueIndex.build(session, Workers()))
            annotator = Annotator(session.metadata.model, SenseInventory(*reader.synsets(session)))
        cached = session.metadata.cache[Annotator] = position, reader, annotator
    return cached[1:]


def _identifiers(session: Session, ids: Collection[int]) -> dict[int, list[str]]:
    """Each entity's identifiers as `scheme:value`. A URL, or an identifier of no known scheme, has no prefix."""
    metadata = session.metadata
    identifiers: dict[int, list[str]] = defaultdict(list)
    for entity_id, property_, value in reads.identifiers(session, ids):
        scheme = metadata.property_names[property_]
        identifiers[entity_id].append(value if scheme in ("identifier", "url") else f"{scheme}:{value}")
    return identifiers
