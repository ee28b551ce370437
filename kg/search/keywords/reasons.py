"""Says where a hit has the words of a search: in which of its texts, or in the name of which linked entity."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from kg.query.logical_plan import AttributeRef
from kg.query.match_reasons import Reason, ReasonsById, match_reasons, matches_any_word
from kg.query.sql.projection import compared_values, read_headers
from kg.query.syntax.dsl import Query
from kg.search.keywords.conditions import comparison
from kg.search.keywords.fields import link_fields, text_fields
from kg.store.reads.subject_evidence import evidence_for
from kg.store.reads.views.keyword_search import links_of
from kg.store.session import Session


def keyword_reasons(session: Session, text: str, terms: Sequence[str], ids: Sequence[int]) -> ReasonsById:
    """A hit in which none of the `terms` is found was hit by an identifier, which is the whole `text`."""
    metadata = session.metadata
    found = _text_reasons(session, terms, ids, tuple(text_fields(metadata)))
    links = links_of(session, ids, tuple(link_fields(metadata)))
    by_name = _text_reasons(session, terms, {link[2] for link in links}, metadata.stored_as("name", "other-name"))
    headers = read_headers(session, by_name)
    # If a cataloguer assigned the subject too, that is reported rather than the inference.
    named = sorted(
        ((metadata.property_names[property_], id_, target) for id_, property_, target in links if target in by_name),
        key=lambda link: (link[0] == "inferred-subject", link),
    )
    for property_, id_, target in named:
        seen = {word for reason in found[id_] for because in reason.because for word in because.words}
        if target != id_ and not seen.issuperset(word for because in by_name[target] for word in because.words):
            inferred = evidence_for(session, id_) if property_ == "inferred-subject" else []
            evidence = next((each for each in inferred if each.target == target), None)
            because = tuple(each for each in by_name[target] if each.property != "hidden-label")
            found[id_].append(Reason(property_, headers[target].name or "", target, because=because, evidence=evidence))
    if (unexplained := [id_ for id_ in ids if not found[id_]]) and (" " not in text or any(map(str.isdigit, text))):
        found |= match_reasons(session, Query(comparison("identifier", "=", text)), unexplained)
    return {id_: [reason for reason in found[id_] if reason.property != "hidden-label"] for id_ in ids}


def _text_reasons(
    session: Session, terms: Sequence[str], ids: Collection[int], properties: tuple[int, ...]
) -> ReasonsById:
    """Choose enough of each entity's texts to cover its words, those with the most words and the shortest first."""
    found: ReasonsById = defaultdict(list)
    for matched, id_, property_, value in sorted(
        _matching_texts(session, terms, ids, properties), key=lambda row: (-len(row[0]), len(row[3]), row[3])
    ):
        if not {word for reason in found[id_] for word in reason.words}.issuperset(matched):
            found[id_].append(Reason(session.metadata.property_names[property_], value, words=matched))
    return found


def _matching_texts(
    session: Session, terms: Sequence[str], ids: Collection[int], properties: tuple[int, ...]
) -> Iterator[tuple[tuple[str, ...], int, int, str]]:
    for id_, property_, value, _, _, text in compared_values(session, AttributeRef("texts", properties), ids):
        words = text.split()
        if matched := tuple(term for term in terms if matches_any_word(term, words)):
            yield matched, id_, property_, value
