"""Logistic regression, L2-regularized towards prior weights."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

_MAX_ITERATIONS = 12
_TOLERANCE = 1e-3
_MAX_STEP = 2.0
_MIN_LOG_ODDS = -30


def probabilities(weights: ArrayLike, rows: ArrayLike) -> NDArray[np.float64]:
    # Unlike `@`, this uses no threads and sums each row alike, so neither the cores nor the batch matter.
    log_odds = np.multiply(rows, weights, order="C").sum(axis=1)
    found: NDArray[np.float64] = 1 / (1 + np.exp(-np.maximum(log_odds, _MIN_LOG_ODDS)))
    return found


def fit(rows: ArrayLike, labels: ArrayLike, prior_weights: Sequence[float], l2_strength: float) -> list[float]:
    """Fit by Newton's method. The penalty is `l2_strength` times half the squared distance from `prior_weights`."""
    weights = prior = np.array(prior_weights, float)
    features = np.array(rows, float).reshape(-1, len(prior))
    for _ in range(_MAX_ITERATIONS):
        predictions = probabilities(weights, features)
        gradient = np.einsum("ij,i", features, np.array(labels) - predictions) - l2_strength * (weights - prior)
        hessian = np.einsum("ij,ik", features * (predictions * (1 - predictions))[:, None], features)
        step = np.linalg.solve(hessian + l2_strength * np.eye(len(prior)), gradient)
        length = np.abs(step).max()
        weights = weights + step / max(length / _MAX_STEP, 1)
        if length < _TOLERANCE:
            break
    return list(map(float, weights))
