import numpy as np
import pytest

from crossnym.methods.mint.model.votes import Tally, chance_threshold


def test_votes_scale_the_odds():
    tally = Tally(np.zeros(3, int), np.array([0.6, 0.9, 0.99]), np.array([3.9, 0.9, 0]), np.array([0, 1, 0]))
    odds = np.array([3 / 2 * 1 * 4, 9 * 1 / 4 * 1 / 2, 99 * 1 / 40 * 1 / 10])
    assert tally.scores() == pytest.approx(odds / (1 + odds))
    assert tally.won().tolist() == [True, False, False]


@pytest.mark.parametrize(
    ("random", "chance", "beta"),
    [([], 0.05, 0.5), ([0.75], 0.05, 0.8), ([0.75], 0.25, 0.5), ([0.65, 0.85], 0.34, 0.7), ([0.95], 0.05, 1)],
)
def test_beta_is_the_lowest_score_at_which_chance_yields_few_enough_rows(random, chance, beta):
    assert chance_threshold(np.array([0.9, 0.1, 0.6, 0.7, 0.8]), np.array(random), chance) == beta
