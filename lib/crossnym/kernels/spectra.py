"""Time series compared by their slowest waves, which forgives a story that one side reports a day late."""

import numpy as np
from scipy import sparse

from crossnym.kernels.similarity import scaled_rows

WAVES = 64


def spectra(counts: sparse.csr_array) -> np.ndarray:
    """Scale each row of a words × days matrix to sum to 1, and return its first Fourier coefficients after the mean."""
    days = counts.shape[1]
    waves = np.exp(-2j * np.pi * np.outer(np.arange(days), np.arange(1, min(WAVES, days // 2) + 1)) / days)
    return (scaled_rows(counts, counts.sum(axis=1)) @ waves).astype(np.complex64)


def closeness(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Return 1 / (1 + the Euclidean distance) of each row of `left` and the same row of `right`."""
    return 1 / (1 + np.linalg.norm(left - right, axis=1))
