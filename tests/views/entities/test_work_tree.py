import pytest

from kg.views.entities.work_tree import build_work_tree


def outline(node):
    return (node.relation, node.entity.name, *map(outline, node.children))


@pytest.mark.parametrize("key", ["huck", "comic", "copy"])
def test_a_work_tree_is_the_same_from_any_node(session, ids, key):
    assert outline(build_work_tree(session, ids[key])) == (
        "",
        "Huckleberry Finn",
        ("manifestation-of", "Huckleberry Finn"),
        ("manifestation-of", "Huckleberry Finn", ("copy-of", "Huckleberry Finn")),
        ("translation", "Le avventure", ("manifestation-of", "Le avventure"), ("adaptation", "Il fumetto")),
    )


def test_a_work_tree_survives_a_cycle(session, ids):
    assert outline(build_work_tree(session, ids["hen"])) == ("", "The egg", ("revision", "The hen"))
    assert build_work_tree(session, ids["charpentier"]) is None
