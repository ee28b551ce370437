"""Entity linking: finds the graph's entities and concepts in titles, keywords and abstracts, and infers subjects.

The stages are the sub-packages `text`, `candidates`, `disambiguation` and `ranking`. `annotator` runs the first three
on a batch of documents, and `pipeline` runs them all on the documents that `changes` finds.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

from kg.linking.results import LinkReport, Mention

if TYPE_CHECKING:
    # A worker process needs no database, and starts faster without importing one.
    from kg.store.database import Database

__all__ = ["LinkReport", "Mention", "annotate", "link"]


def link(
    database: "Database", progress: Callable[[int, int | None], None] | None = None, cluster: str | None = None
) -> LinkReport:
    """Bring the inferred subjects up to date. `progress` is called with the steps done and their total."""
    from kg.linking import pipeline

    return pipeline.link(database, progress, cluster)


def annotate(database: "Database", text: str, lang: str | None = None) -> list[Mention]:
    """Find the mentions in a text, in order. Its language is detected unless it is given."""
    from kg.linking import annotate_text

    return annotate_text.annotate(database, text, lang)
