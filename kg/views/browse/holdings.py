"""What a catalogue holds, in the words that readers use."""

from kg.views.browse.trees import class_counts
from kg.views.snapshot import CatalogueSnapshot

_NAMED_PRODUCTS = ("book", "paper", "thesis", "item", "collection")


def count_holdings(snapshot: CatalogueSnapshot) -> list[tuple[int, str]]:
    """Pairs such as (3, "journals") for each kind of entity that there is. No entity is counted twice."""
    counts = class_counts(snapshot.session)
    kinds = [
        (counts["book"], "book", "books"),
        (counts["paper"], "paper", "papers"),
        (counts["thesis"], "thesis", "theses"),
        (counts["product"] - sum(counts[name] for name in _NAMED_PRODUCTS), "other document", "other documents"),
        (counts["item"], "copy", "copies"),
        (counts["journal"], "journal", "journals"),
        (counts["collection"] - counts["journal"], "series or collection", "series and collections"),
        (counts["person"], "person", "people"),
        (counts["organization"], "organization", "organizations"),
        (counts["location"], "place", "places"),
    ]
    return [(count, one if count == 1 else several) for count, one, several in kinds if count > 0]
