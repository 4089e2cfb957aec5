"""A pair of ids as one integer, so that numpy can sort, search and compare pairs."""

import numpy as np
from scipy import sparse


def pair_keys(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Keys sort as their pairs do. Ids are not negative, and below 2³¹."""
    return first.astype(np.int64, copy=False) << 32 | second


def pairs_of(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return keys >> 32, keys & 0xFFFFFFFF


def distinct_pairs(first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each pair once, in order. Sorting is several times quicker here than `np.unique`'s hashing."""
    keys = np.sort(pair_keys(first, second))
    return pairs_of(keys[np.diff(keys, prepend=-1) > 0])


def cells(matrix: sparse.csr_array, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    matrix.sort_indices()
    return np.asarray(matrix[rows, columns]) if len(rows) else np.zeros(0)
