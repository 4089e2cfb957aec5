"""Context vectors as the anchor-points paper weighs them, and what the terms' own roots add to their comparison."""

import numpy as np
from scipy import sparse

from crossnym.kernels.association import associated
from crossnym.kernels.similarity import block_similarity
from crossnym.settings.holistic import Association

_CONTEXT_ALONE = 0.2
"""The share of its context score that a pair keeps if the roots of its terms have nothing in common."""


def context_weights(
    counts: sparse.csr_array, column_totals: np.ndarray, measure: Association, min_cooccurrence: int
) -> sparse.csr_array:
    """Weigh the words that are near a term often enough, and more often than by chance.

    Log-likelihood and χ² have no sign, and would else take a word that shuns the term for one that belongs to it.
    """
    weights = associated(measure, counts, column_totals).copy()
    shares = counts.data / np.repeat(counts.sum(axis=1), np.diff(counts.indptr))
    weights.data[(counts.data < min_cooccurrence) | (shares <= column_totals[counts.indices] / column_totals.sum())] = 0
    weights.eliminate_zeros()
    return weights


def balanced(vectors: sparse.csr_array, is_anchor: np.ndarray, weight: float) -> sparse.csr_array:
    """Add β to each anchor point of a vector, and take as much in all, evenly, from its other elements.

    A vector of anchor points alone has nothing to take from, and stays as it is.
    """
    sizes, anchors = np.diff(vectors.indptr), is_anchor[vectors.indices]
    rows = np.repeat(np.arange(len(sizes)), sizes)
    others = np.bincount(rows, ~anchors, len(sizes))
    offsets = weight * (sizes - others) / np.maximum(others, 1)
    changes = np.where(anchors, weight * (others[rows] > 0), -offsets[rows])
    return sparse.csr_array((vectors.data + changes, vectors.indices, vectors.indptr), shape=vectors.shape)


def root_factors(sources: sparse.csr_array, targets: sparse.csr_array) -> np.ndarray:
    """Return the share of its context score that each pair of terms keeps, given the vectors of their roots."""
    return _CONTEXT_ALONE + (1 - _CONTEXT_ALONE) * block_similarity("cosine", sources, targets)
