import numpy as np
import pytest
from scipy import sparse

from crossnym.kernels.similarity import block_similarity, paired_dots, spelling_similarity


def test_spellings_are_compared_by_distance_over_summed_lengths():
    assert spelling_similarity(["obama", ""], ["aobama", ""]) == pytest.approx(np.array([[1 - 1 / 11, 0], [0, 0]]))


@pytest.mark.parametrize(("measure", "expected"), [("cosine", 12 / 25), ("jaccard", 3 / 11), ("dice", 6 / 14)])
def test_vector_measures(measure, expected):
    left, right = sparse.csr_array([[3.0, 4, 0], [0, 0, 0]]), sparse.csr_array([[0.0, 3, 4]])
    assert block_similarity(measure, left, right) == pytest.approx(np.array([[expected], [0]]))


def test_paired_dots_are_cells_of_the_product():
    rng = np.random.default_rng(0)
    left, right = (rng.normal(size=(6, 9)) * (rng.random((6, 9)) < 0.4) for _ in range(2))
    rows, columns = rng.integers(6, size=(2, 50))
    found = paired_dots(sparse.csr_array(left), sparse.csr_array(right), rows, columns)
    assert found == pytest.approx((left @ right.T)[rows, columns])
