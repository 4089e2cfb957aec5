import numpy as np
import pytest

from crossnym.kernels.matching import match_greedily, neighbour_support


def test_the_best_pair_takes_both_its_names_and_ties_go_to_the_lower_ids():
    sources, targets = np.array([0, 0, 1, 3, 2, 4]), np.array([0, 1, 0, 2, 2, 3])
    assert match_greedily(sources, targets, np.array([0.9, 0.8, 0.8, 0.25, 0.25, 0.2]), 0.25).tolist() == [0, 4]


def test_support_halves_with_each_matched_neighbour_pair():
    groups, sources, targets = np.array([0, 0, 0, 1]), np.array([1, 1, 2, 1]), np.array([1, 2, 2, 1])
    assert neighbour_support(groups, sources, targets, np.array([0.8, 0.7, 0.4, 0.6])) == pytest.approx(
        [0.4, 0, 0.1, 0.3]
    )
