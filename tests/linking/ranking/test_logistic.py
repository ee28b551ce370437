import math

import pytest

from kg.linking.ranking.logistic import fit, probabilities


def test_regression_finds_the_odds_of_its_examples():
    rows, labels = [(1, 0)] * 40 + [(1, 1)] * 40, [True] * 10 + [False] * 30 + [True] * 30 + [False] * 10
    assert fit(rows, labels, (0, 0), l2_strength=1e-6) == pytest.approx([-math.log(3), 2 * math.log(3)], abs=1e-3)


def test_regression_keeps_the_weights_that_no_example_touches():
    assert fit([], [], (1, 2), l2_strength=1) == [1, 2]
    assert fit([(1, 0)], [True], (1, 2), l2_strength=1)[1] == 2
    assert probabilities((-1e6,), [(1,)]) == pytest.approx([0])
