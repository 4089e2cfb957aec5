from math import exp, sqrt

import numpy as np
import pytest
from scipy import sparse

from crossnym.graphs.model.structure import Neighbourhoods, Supporters, confidences


def test_neighbourhoods_are_compared_by_their_matched_neighbours_only():
    links = np.zeros((5, 5))
    links[0, [2, 3, 4]] = links[1, 3] = 1
    around = Neighbourhoods(
        sparse.csr_array(links), Supporters(np.array([7, 8]), np.array([2, 3]), np.array([4.0, 1.0]))
    )
    vectors = around.vectors(sparse.csr_array([[0, 0, 1, 1, 0]]))
    rows, targets = around.propose(vectors, 5)
    assert targets.tolist() == [0, 1]
    assert around.scores(vectors, rows, targets) == pytest.approx([5 / (5 + 5), 1 / sqrt((5 + 5) * (1 + 5))])


@pytest.mark.parametrize("score", [0.1, 0.2, 0.4, 0.9])
def test_a_lone_pair_reaches_the_fixed_point(score):
    (found,) = confidences(np.array([0]), np.array([0]), np.array([score]))
    odds = exp(30 * (score - 0.2))
    assert found == pytest.approx(1 - (sqrt(1 + 4 * odds) - 1) / (2 * odds), abs=0.005)  # p = odds (1 - p)²


def test_equal_rivals_share_and_a_taken_target_is_given_up():
    assert confidences(np.array([0, 1]), np.array([0, 0]), np.array([0.8, 0.8])) == pytest.approx([0.5, 0.5], abs=0.01)
    _, taken, free = confidences(np.array([0, 1, 1]), np.array([0, 0, 1]), np.array([0.9, 0.62, 0.6]))
    assert free > 0.9 > 0.1 > taken
