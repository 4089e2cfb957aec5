"""Greedy one-to-one matching: Algorithms 1 and 2 of Kim et al. Ties go to the lower ids, which are in name order."""

import numpy as np

from crossnym.kernels.jit import compiled
from crossnym.kernels.topk import DIGITS, ranks_within


def match_greedily(sources: np.ndarray, targets: np.ndarray, scores: np.ndarray, threshold: float) -> np.ndarray:
    """Return the positions of the matched pairs, best first (Algorithm 2)."""
    return _matched_in_groups(
        np.zeros(len(scores), np.int64), sources, targets, scores, scores.round(DIGITS) >= threshold
    )


def neighbour_support(groups: np.ndarray, sources: np.ndarray, targets: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Return each neighbour pair's share of its group's support (Algorithm 1).

    That is its score over 2^k if it is the k-th to be matched in its group, and 0 if a better pair took either end.
    """
    matched = _matched_in_groups(groups, sources, targets, scores, np.ones(len(scores), dtype=bool))
    shares = np.zeros(len(scores))
    shares[matched] = scores[matched] * 0.5 ** (ranks_within(groups[matched]) + 1)
    return shares


def _matched_in_groups(
    groups: np.ndarray, sources: np.ndarray, targets: np.ndarray, scores: np.ndarray, eligible: np.ndarray
) -> np.ndarray:
    order = np.flatnonzero(eligible)
    if not len(order):
        return order
    order = order[np.lexsort((targets[order], sources[order], -scores[order].round(DIGITS), groups[order]))]
    return order[_first_come(*(ids[order].astype(np.int64) for ids in (groups, sources, targets)))]


@compiled
def _first_come(groups: np.ndarray, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
    source_taken_in, target_taken_in = np.full(sources.max() + 1, -1), np.full(targets.max() + 1, -1)
    matched = np.zeros(len(groups), np.bool_)
    for pair in range(len(groups)):
        if source_taken_in[sources[pair]] != groups[pair] and target_taken_in[targets[pair]] != groups[pair]:
            source_taken_in[sources[pair]] = target_taken_in[targets[pair]] = groups[pair]
            matched[pair] = True
    return matched
