import pytest
from pyoxigraph import Store

from kg.sparql.syntax_errors import describe_mistake


@pytest.mark.parametrize(
    ("query", "ending"),
    [
        ("SELECT ?x { ?x foo:bar ?y }", "Prefix not found."),
        ("SELECT ?x (COUNT(*) AS ?n) { ?x ?p ?o }", "The SELECT contains a variable that is unbound."),
        ("SELECT ?x {\n  ?x ?p ?o", "line 2, column 11, after “?x ?p ?o”."),
    ],
)
def test_a_mistake_is_located_without_the_list_of_characters(query, ending):
    with pytest.raises(SyntaxError) as caught:
        Store().query(query)
    described = describe_mistake(query, caught.value.msg)
    assert described.endswith(ending)
    assert len(described) < 160
