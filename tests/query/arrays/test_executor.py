import pytest

from kg import Graph, QueryTimeoutError
from kg.graph_access import for_reading
from kg.query.arrays import few_rows, plans
from kg.query.snapshot import SessionResults, timed_session
from kg.search.results import SearchRequest, SearchResults
from kg.store.arrays import sorted_rows
from kg.store.reads.views import clauses
from kg.views.search.facets import FacetCounts, read_facets
from tests.catalogues import load

TITLES = ["The journal of ants", "Journal of bees", "A journal of cats", "Journal", "Zoology", "Émile", "Journal"]
DATES = ["1990", "1990-05", "199X", "1990/..", "../1985", "2001", "0384 B.C."]


@pytest.fixture(scope="module")
def both(catalogues, tmp_path_factory):
    """One catalogue twice: answered by the arrays, and by SQL."""
    records = [
        {"key": str(n), "type": "Book", "language": "eng", "author": [f"Ash, {n % 7}", f"Elm, {n % 11}"]}
        | ({"title": TITLES[n % 7], "date-of-publication": DATES[n % 6], "volume": str(n % 5)} if n % 9 else {})
        for n in range(300)
    ]
    with Graph(location := catalogues.empty()) as arrays, Graph(location) as sql:
        load(arrays, tmp_path_factory.mktemp("books"), records)
        for_reading(arrays).array_index.catch_up()
        yield arrays, sql


def pages(graph, sort):
    results = graph.query("type = Book", sort=sort)
    found = [results.page(37)]
    while found[-1].next:
        found.append(results.page(37, found[-1].next))
    return [([row.id for row in page.rows], page.next) for page in found], results.ids()


@pytest.mark.parametrize("path", ["name", "author", "date-of-publication", "volume", "author.name", "keyword"])
@pytest.mark.parametrize("sign", ["", "-"])
def test_both_executors_give_the_same_pages_and_cursors(both, sign, path):
    assert "Run on the arrays" in both[0].query("type = Book", sort=sign + path).explain()
    assert pages(both[0], sign + path) == pages(both[1], sign + path)


@pytest.mark.parametrize("path", ["author", "date-of-publication", "title", "class", "author.^author.start"])
@pytest.mark.parametrize("limit", [0, 1, 3, 9, None])
def test_both_executors_break_ties_in_a_facet_alike(both, path, limit):
    arrays, sql = (graph.query("type = Book").facet(path, limit) for graph in both)
    assert arrays == sql
    assert bool(sql) == (limit != 0)


def test_titles_sort_without_their_articles(both):
    for graph in both:
        titles = dict.fromkeys(row.name for row in graph.query("type = Book", sort="title"))
        assert [*titles][:5] == ["Émile", "Journal", "The journal of ants", "Journal of bees", "A journal of cats"]


def test_sql_answers_when_a_step_would_take_too_much_memory(both, monkeypatch):
    text = "type = Book and count(author.^author) > 60"
    monkeypatch.setattr(sorted_rows, "_MAX_ROWS", 10)
    assert both[0].query(text).ids() == both[1].query(text).ids() != []


@pytest.mark.parametrize("kept", [0, 8])
@pytest.mark.parametrize("test", [">= 43", "> 27", "= 28", "= 42"])
def test_counts_are_the_same_whether_or_not_the_degrees_are_kept(both, monkeypatch, kept, test):
    monkeypatch.setattr(plans, "_MAX_DEGREE_COLUMNS", kept)
    with for_reading(both[0]).reading() as session:
        session.arrays().cache.clear()
    arrays, sql = (graph.query(f"count(^author[type = Book]) {test}") for graph in both)
    assert "read every" in arrays.explain()
    assert arrays.ids() == sql.ids() != []


@pytest.mark.parametrize("sort", ["name", "-date-of-publication"])
def test_results_that_were_counted_can_be_sorted_without_a_second_search(both, sort):
    text = 'type = Book and author = "Ash, 3"'
    for graph in both:
        with timed_session(for_reading(graph), 60) as session:
            results = SessionResults(session, text, None)
            assert results.count() == 43
            page = results.sorted_by(sort).page(50)
            assert [row.id for row in page.rows] == both[1].query(text, sort=sort).ids() != results.ids()


def test_the_time_limit_holds(both):
    with pytest.raises(QueryTimeoutError):
        both[0].query("type = Book and count(" + "author.^author." * 6 + "author) > 2", timeout=0.002).count()


@pytest.mark.parametrize("text", ["journal", "ash", "elm bees"])
def test_both_executors_give_the_same_hits_and_facets_for_keywords(both, monkeypatch, text):
    monkeypatch.setattr(clauses, "MIN_IDS_FOR_ARRAYS", 1)

    def found(graph):
        with for_reading(graph).reading() as session:
            search = SearchResults(session, SearchRequest(text))
            return search.full_hits, list(read_facets(FacetCounts(search, len(search.full_hits))))

    assert found(both[0]) == found(both[1])
    assert all(found(both[0]))


@pytest.mark.parametrize(
    "text", ['type = Book and author = "Ash, 3"', 'type = Book and volume = 2 and author = "Elm, 1"']
)
def test_a_plan_that_touches_more_rows_than_expected_is_run_on_whole_arrays(both, monkeypatch, text):
    expected = both[1].query(text).ids()
    assert both[0].query(text).ids() == expected != []
    monkeypatch.setattr(few_rows, "MAX_ROWS", 1)
    assert both[0].query(text).ids() == expected
