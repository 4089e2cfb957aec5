import itertools

import numpy as np
import pytest

from crossnym.kernels.hmm import expectations, forward, jump


def test_forward_sums_the_four_alignments_of_a_worked_example():
    emit, move = np.array([[0.5, 0.1], [0.2, 0.4]]), np.array([[0.3, 0.7], [0.6, 0.4], [0.9, 0.1]])
    # 0.45 × (0.3 × 0.2 + 0.7 × 0.4) + 0.01 × (0.6 × 0.2 + 0.4 × 0.4)
    assert np.exp(forward(emit, move, np.empty((2, 2)), np.empty(2))) == pytest.approx(0.1558)


def test_expectations_are_those_of_all_alignments_listed():
    random = np.random.default_rng(0)
    emit, move = random.random((4, 3)), random.random((4, 3))
    emissions, moves, total = np.zeros((4, 3)), np.zeros((4, 3)), 0
    for path in itertools.product(range(3), repeat=4):
        steps = list(zip((3, *path), path, strict=False))
        chance = np.prod([move[step] * emit[j, step[1]] for j, step in enumerate(steps)])
        total += chance
        for j, step in enumerate(steps):
            emissions[j, step[1]] += chance
            moves[step] += chance
    np.testing.assert_allclose(expectations(emit, move), [emissions / total, moves / total])


def test_wide_jumps_share_the_ends():
    assert [jump(5, to, 2) for to in (0, 4, 5, 6, 9)] == [0, 1, 2, 3, 4]
