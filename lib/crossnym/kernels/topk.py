"""The best few columns of each row. Ties go to the lower column, so results never depend on how rows are batched."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.jit import compiled
from crossnym.kernels.ragged import arrays_of, matrix_of

DIGITS = 12
"""Scores are compared at this many decimals, lest the order of a floating-point sum decide a tie."""


class Cells(NamedTuple):
    """Cells of a matrix, by row and then best first."""

    rows: np.ndarray
    columns: np.ndarray
    scores: np.ndarray


def top_cells(rows: np.ndarray, columns: np.ndarray, scores: np.ndarray, k: int) -> Cells:
    order = np.lexsort((columns, -scores, rows))
    kept = order[ranks_within(rows[order]) < k]
    return Cells(rows[kept], columns[kept], scores[kept])


def ranks_within(sorted_groups: np.ndarray) -> np.ndarray:
    """Number the members of each run of equal values from 0."""
    places = np.arange(len(sorted_groups))
    starts = np.ones(len(places), dtype=bool)
    starts[1:] = sorted_groups[1:] != sorted_groups[:-1]
    return places - np.maximum.accumulate(np.where(starts, places, 0))


def top_of_dense(scores: np.ndarray, k: int) -> Cells:
    scores = scores.round(DIGITS)
    place = max(scores.shape[1] - k, 0)
    rows, columns = np.nonzero(scores >= np.partition(scores, place, axis=1)[:, place, None])
    return top_cells(rows, columns, scores[rows, columns], k)


def pruned(matrix: sparse.csr_array, k: int) -> sparse.csr_array:
    """Keep the k largest positive weights of each row."""
    offsets, kept = _largest(*arrays_of(matrix), k)
    return matrix_of(offsets, matrix.indices[kept], matrix.data[kept], matrix.shape[1])


@compiled
def _largest(offsets: np.ndarray, columns: np.ndarray, weights: np.ndarray, k: int) -> tuple[np.ndarray, np.ndarray]:
    ends, kept, longest = np.zeros_like(offsets), np.zeros(len(weights), np.bool_), 0
    for row in range(len(offsets) - 1):
        longest = max(longest, offsets[row + 1] - offsets[row])
    spare = np.empty(longest)
    for row in range(len(offsets) - 1):
        cells, size, least, last = range(offsets[row], offsets[row + 1]), 0, 0.0, -1.0
        for cell in cells:
            spare[size] = weights[cell]
            size += weights[cell] > 0
        ends[row + 1] = ends[row] + min(size, k)
        if size > k:
            least, room, tied = nth_smallest(spare[:size], size - k), k, 0
            for cell in cells:
                room -= weights[cell] > least
                if weights[cell] == least:
                    spare[tied] = columns[cell]
                    tied += 1
            last = nth_smallest(spare[:tied], room - 1)
        for cell in cells:
            kept[cell] = weights[cell] > least or (weights[cell] == least and columns[cell] <= last)
    return ends, kept


@compiled
def nth_smallest(values: np.ndarray, n: int) -> float:
    """Count from 0, and leave `values` in another order. numba takes seconds to compile its own `np.partition`."""
    low, high = 0, len(values) - 1
    while low < high:
        pivot, left, right = values[(low + high) // 2], low, high
        while left <= right:
            while values[left] < pivot:
                left += 1
            while values[right] > pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        if right < n:
            low = left
        if n < left:
            high = right
    return values[n]


def top_products(left: sparse.csr_array, right: sparse.csr_array, k: int, masks: np.ndarray | None = None) -> Cells:
    """Return the k largest positive cells of each row of `left @ right`, without ever holding that product.

    `masks` has bits for each stored cell of `left`. Of the cells that share one, only the first adds to a sum.
    """
    bits = np.zeros(left.nnz, np.int64) if masks is None else masks
    return Cells(*_top_products(*arrays_of(left), bits, *arrays_of(right), right.shape[1], k))


@compiled
def _top_products(
    offsets: np.ndarray,
    terms: np.ndarray,
    weights: np.ndarray,
    masks: np.ndarray,
    posting_offsets: np.ndarray,
    postings: np.ndarray,
    posting_weights: np.ndarray,
    width: int,
    k: int,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    capacity = 0
    for row in range(len(offsets) - 1):
        reach = 0
        for cell in range(offsets[row], offsets[row + 1]):
            reach += posting_offsets[terms[cell] + 1] - posting_offsets[terms[cell]]
        capacity += min(reach, k)
    rows, columns, scores = np.empty(capacity, np.int32), np.empty(capacity, np.int32), np.empty(capacity)
    sums, seen_in, touched = np.zeros(width), np.full(width, -1, np.int32), np.empty(width, np.int32)
    start, used = 0, np.zeros(width, np.int64)
    for row in range(len(offsets) - 1):
        count = 0
        for cell in range(offsets[row], offsets[row + 1]):
            for other in range(posting_offsets[terms[cell]], posting_offsets[terms[cell] + 1]):
                column = postings[other]
                if seen_in[column] != row:
                    seen_in[column], sums[column], used[column], touched[count] = row, 0.0, 0, column
                    count += 1
                if not used[column] & masks[cell]:
                    sums[column] += weights[cell] * posting_weights[other]
                    used[column] |= masks[cell]
        end = start
        for column in touched[:count]:
            score, place = sums[column], end
            if score <= 0:
                continue
            while place > start and (scores[place - 1], -columns[place - 1]) < (score, -column):
                if place < start + k:
                    scores[place], columns[place] = scores[place - 1], columns[place - 1]
                place -= 1
            if place < start + k:
                scores[place], columns[place] = score, column
                end = min(end + 1, start + k)
        rows[start:end] = row
        start = end
    return rows[:start], columns[:start], scores[:start]
