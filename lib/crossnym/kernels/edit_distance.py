"""Edit distance in which replacing one symbol by another has a cost of its own."""

import numpy as np

from crossnym.kernels.jit import compiled
from crossnym.kernels.ragged import Ragged


def weighted_distances(left: Ragged, right: Ragged, costs: np.ndarray) -> np.ndarray:
    """Compare every row of `left` with every row of `right`. Inserting and deleting cost 1."""
    arrays = (np.require(array, np.int64, ["C", "W"]) for array in (*left, *right))
    return _distances(*arrays, np.require(costs, np.float64, ["C", "W"]))  # type: ignore[call-arg]


@compiled
def _distances(
    left_offsets: np.ndarray, left: np.ndarray, right_offsets: np.ndarray, right: np.ndarray, costs: np.ndarray
) -> np.ndarray:
    distances, row = np.empty((len(left_offsets) - 1, len(right_offsets) - 1)), np.empty(len(right) + 1)
    for a in range(distances.shape[0]):
        for b in range(distances.shape[1]):
            start, length = right_offsets[b], right_offsets[b + 1] - right_offsets[b]
            for j in range(length + 1):
                row[j] = j
            for i in range(left_offsets[a], left_offsets[a + 1]):
                diagonal, before = row[0], row[0] + 1
                row[0] = before
                for j in range(1, length + 1):
                    before = min(diagonal + costs[left[i], right[start + j - 1]], row[j] + 1, before + 1)
                    diagonal, row[j] = row[j], before
            distances[a, b] = row[length]
    return distances
