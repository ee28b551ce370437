"""The concepts of the loaded thesauri, one level and one page at a time."""

from collections.abc import Sequence
from dataclasses import dataclass

from kg.errors import NotFoundError
from kg.i18n import _
from kg.store.index_keys import text_key
from kg.store.reads.views.backlinks import referenced_ids
from kg.store.reads.views.browse import concept_texts, loaded_concepts
from kg.store.session import Session
from kg.views import filters
from kg.views.browse.trees import ConceptNode, localized_node, term_languages
from kg.views.entities.summary import summarize
from kg.views.selection import Selection
from kg.views.snapshot import CatalogueSnapshot

_PAGE_SIZE = 50


@dataclass(frozen=True, slots=True)
class SubjectHeading:
    id: int
    node: ConceptNode
    documents: Selection
    """The documents that have this concept, or a narrower one, as a subject."""
    has_narrower: bool


@dataclass(frozen=True)
class SubjectPage:
    headings: list[SubjectHeading]
    breadcrumbs: list[tuple[int, ConceptNode]]
    """The parent concept and its ancestors with their ids, the broadest first."""
    languages: dict[str, str]
    has_next: bool


def read_subject_page(
    snapshot: CatalogueSnapshot, parent: int | None, prefix: str, lang: str, page: int
) -> SubjectPage:
    """The children of `parent`, or the concepts with a term that starts with `prefix`, or else the top concepts."""
    session = snapshot.session
    path = []
    if parent:
        if not (found := summarize(session, [parent])):
            raise NotFoundError(_("No concept has the id %(id)s", id=parent))
        path = [*(ancestor.id for ancestor in reversed(found[0].ancestors)), parent]
    ids = loaded_concepts(session, parent, text_key(prefix), lang, (page - 1) * _PAGE_SIZE, _PAGE_SIZE + 1)
    shown = ids[:_PAGE_SIZE]
    terms, glosses = _terms_and_glosses(session, [*shown, *path])
    with_narrower = referenced_ids(session, shown, session.metadata.stored_as("is-a"))

    def heading(id_: int) -> SubjectHeading:
        documents = Selection(session, (filters.ABOUT.format(id_),))
        node = localized_node(terms[id_], glosses[id_], lang, documents.count, "")
        return SubjectHeading(id_, node, documents, id_ in with_narrower)

    return SubjectPage(
        [heading(id_) for id_ in shown],
        [(id_, localized_node(terms[id_], {}, lang, 0, "")) for id_ in path],
        term_languages(snapshot.model, (code for id_ in shown for code in terms[id_])),
        len(ids) > _PAGE_SIZE,
    )


def _terms_and_glosses(
    session: Session, ids: Sequence[int]
) -> tuple[dict[int, dict[str, list[str]]], dict[int, dict[str, str]]]:
    """Each concept's terms and its gloss, by language."""
    gloss_properties = session.metadata.stored_as("description")
    hidden_properties = session.metadata.stored_as("hidden-label")
    terms: dict[int, dict[str, list[str]]] = {id_: {} for id_ in ids}
    glosses: dict[int, dict[str, str]] = {id_: {} for id_ in ids}
    for id_, property_, lang, text in concept_texts(session, ids):
        if property_ in gloss_properties:
            glosses[id_].setdefault(lang, text)
        elif property_ not in hidden_properties:
            terms[id_].setdefault(lang, []).append(text)
    return terms, glosses
