"""Answers one reconciliation query."""

from kg.errors import QueryError
from kg.model.values.text import clean
from kg.readers.syntax.flatten import as_list
from kg.views.entities.summary import summarize
from kg.views.reconciliation.entities import entity_json
from kg.views.reconciliation.names import SAME
from kg.views.reconciliation.properties import Constraint, read_constraint
from kg.views.reconciliation.ranking import Candidate, is_sure, rank
from kg.views.reconciliation.requests import MAX_CANDIDATES, MAX_TEXT_LENGTH, Query
from kg.views.reconciliation.schema import Json, find_path, types_json
from kg.views.reconciliation.search import Search
from kg.views.snapshot import CatalogueSnapshot


def reconcile(snapshot: CatalogueSnapshot, query: Query, space: str) -> Json:
    """`space` is the start of every entity's address.

    An unknown type or property is an error. A cell that cannot be read gets a warning and no match instead, because
    an error would cost the client the other rows of its batch.
    """
    text, constraints, warnings = clean(query.query or ""), list[Constraint](), list[str]()
    search = Search(snapshot, query, space)
    for given in query.properties:
        path = find_path(snapshot.session, given.pid)
        try:
            constraints += filter(None, [read_constraint(snapshot, path, as_list(given.v), space)])
        except QueryError as error:
            warnings.append(error.message)
    if len(text) > MAX_TEXT_LENGTH:
        return {"result": [], "warnings": [f"The query has more than {MAX_TEXT_LENGTH} characters"]}
    ranked = rank(snapshot.session, search.run(text, constraints))
    # If some namesakes were not read, only the exact name is known to be ahead of them.
    is_match = (
        bool(ranked) and not warnings and is_sure(ranked) and (search.is_complete or ranked[0].name.score == SAME)
    )
    shown = {each.id: each for each in ranked[: min(int(query.limit), MAX_CANDIDATES)]}
    result = [
        entity_json(snapshot.model, entity)
        | {"type": types_json(snapshot.model, entity.type), "match": is_match and number == 0}
        | {"score": shown[entity.id].score, "features": _features(shown[entity.id])}
        for number, entity in enumerate(summarize(snapshot.session, list(shown)))
    ]
    return {"result": result} | ({"warnings": warnings} if warnings else {})


def _features(candidate: Candidate) -> list[Json]:
    features: dict[str, float | bool] = {"name": round(candidate.name.score, 1), "identified": candidate.is_identified}
    features |= {f"property:{id_}": agrees for id_, agrees in candidate.properties if agrees is not None}
    return [{"id": id_, "value": value} for id_, value in features.items()]
