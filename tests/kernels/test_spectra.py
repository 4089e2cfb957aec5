import numpy as np
from scipy import sparse

from crossnym.kernels.spectra import closeness, spectra


def test_closeness_of_worked_series():
    found = spectra(sparse.csr_array([[3, 0, 0, 0], [0, 0, 7, 0], [1, 1, 1, 1], [9, 0, 0, 0]]))
    np.testing.assert_allclose(found[:3], [[1, 1], [-1, 1], [0, 0]], atol=1e-6)
    np.testing.assert_allclose(closeness(found[[0, 0, 0]], found[1:]), [1 / 3, 1 / (1 + 2**0.5), 1], atol=1e-6)
