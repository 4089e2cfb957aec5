import numpy as np
import pytest

from crossnym.methods.holistic.model.shared_senses import shared_senses
from crossnym.models.senses import Senses

PAIRS = [("a", "x"), ("a", "y"), ("a", "z"), ("b", "x"), ("c", "x"), ("c", "y")]
SPLIT = Senses.of(PAIRS, ["a", "b", "c"], np.array([1, 30, 5]), ["x", "y", "z"], np.array([20, 2, 7]))


def cosine_of_equals(senses):
    source, target = np.ones(3) @ senses.source, np.ones(3) @ senses.target
    return source @ target / np.linalg.norm(source) / np.linalg.norm(target)


def test_equal_contexts_reach_a_cosine_of_one():
    assert cosine_of_equals(SPLIT) < 0.7
    assert cosine_of_equals(shared_senses(SPLIT)) == pytest.approx(1)


def test_dot_products_stay_the_papers():
    shared = shared_senses(SPLIT)
    assert (shared.source @ shared.target.T).toarray() == pytest.approx((SPLIT.source @ SPLIT.target.T).toarray())
