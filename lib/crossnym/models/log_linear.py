"""A maximum-entropy choice among each name's candidates: p(candidate | name) ∝ exp(weights · features)."""

import numpy as np
from scipy.optimize import minimize

_PULL = 0.05


def shares(scores: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """Return the softmax of each group's scores. Groups are small integers."""
    highest = np.full(groups.max(initial=0) + 1, -np.inf)
    np.maximum.at(highest, groups, scores)
    odds = np.exp(scores - highest[groups])
    return odds / np.bincount(groups, odds)[groups]


def fitted(features: np.ndarray, groups: np.ndarray, is_right: np.ndarray, prior: np.ndarray) -> np.ndarray:
    """Return the weights, none negative, that make some right candidate of each group likeliest.

    Groups without one are left out. The fewer remain, the nearer the weights stay to `prior`.
    """
    kept = np.isin(groups, groups[is_right])
    features, groups, is_right = features[kept], groups[kept], is_right[kept]

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        scores, drift = features @ weights, (weights - prior) / np.maximum(prior, 1)
        expected, observed = shares(scores, groups), shares(scores[is_right], groups[is_right])
        found = np.bincount(groups[is_right], expected[is_right])[np.unique(groups)]
        gradient = expected @ features - observed @ features[is_right] + 2 * _PULL * drift / np.maximum(prior, 1)
        return _PULL * drift @ drift - np.log(found + 1e-300).sum(), gradient

    if not kept.any():
        return prior
    return minimize(loss, prior, jac=True, method="L-BFGS-B", bounds=[(0, None)] * len(prior)).x.round(4)
