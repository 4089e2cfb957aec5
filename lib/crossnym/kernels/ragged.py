"""Lists of lists as two flat arrays, which is how Arrow, scipy and compiled loops all hold them."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import DTypeLike
from scipy import sparse

from crossnym.kernels.jit import compiled

Arrays = tuple[np.ndarray, np.ndarray, np.ndarray]
"""A sparse matrix as compiled loops take it: row offsets, columns and weights."""


class Ragged(NamedTuple):
    """Row i is `values[offsets[i]:offsets[i + 1]]`."""

    offsets: np.ndarray
    values: np.ndarray

    @classmethod
    def of(cls, column: pa.Array | pa.ChunkedArray, dtype: DTypeLike = np.int32) -> "Ragged":
        """View an Arrow column of lists of numbers, or of `to_binary` of that `dtype`. A null is an empty row."""
        rows = column.combine_chunks() if isinstance(column, pa.ChunkedArray) else column
        if not (pa.types.is_binary(rows.type) or pa.types.is_large_binary(rows.type)):
            lengths = rows.value_lengths().fill_null(0).to_numpy()
            return cls(offsets_of(lengths), rows.flatten().to_numpy(zero_copy_only=False))
        rows = (rows.fill_null(b"") if rows.null_count else rows).cast(pa.large_binary())
        _, bounds, content = rows.buffers()
        ends = np.frombuffer(bounds, np.int64, len(rows) + 1, 8 * rows.offset) if len(rows) else np.zeros(1, np.int64)
        values = np.frombuffer(content or b"", np.uint8)[ends[0] : ends[-1]].view(dtype)
        values.flags.writeable = False
        return cls((ends - ends[0]) // values.itemsize, values)

    def mapped(self, table: np.ndarray) -> "Ragged":
        """Look each value up in a table."""
        return self._replace(values=table[self.values])

    def rows(self) -> np.ndarray:
        """Return the row of each value."""
        return np.repeat(np.arange(len(self.offsets) - 1), np.diff(self.offsets))

    def places(self, rows: np.ndarray) -> "Ragged":
        """Return where the values of some rows are."""
        lengths = self.offsets[rows + 1] - self.offsets[rows]
        offsets = offsets_of(lengths)
        return Ragged(offsets, np.repeat(self.offsets[rows] - offsets[:-1], lengths) + np.arange(offsets[-1]))

    def to_arrow(self) -> pa.ListArray:
        return pa.ListArray.from_arrays(pa.array(self.offsets, pa.int32()), pa.array(self.values))

    def to_binary(self, dtype: DTypeLike = np.int32) -> pa.Array:
        """Give each row as the bytes of its numbers. Spark copies those at once, but an array's one by one."""
        values = np.ascontiguousarray(self.values, dtype)
        buffers = [
            None,
            pa.py_buffer(self.offsets.astype(np.int64) * values.itemsize),
            pa.py_buffer(values.view(np.uint8)),
        ]
        return pa.Array.from_buffers(pa.large_binary(), len(self.offsets) - 1, buffers).cast(pa.binary())

    def counts(self, width: int) -> sparse.csr_array:
        """Count each row's values in a matrix of `width` columns, leaving out negative ones. Rows are not sorted."""
        if self.values.max(initial=-1) >= width:
            raise IndexError(f"{self.values.max()} is no column of {width}")
        return matrix_of(*_counts(self.offsets.astype(np.int64), self.values.astype(np.int32), width), width)


@compiled
def _counts(offsets: np.ndarray, values: np.ndarray, width: int) -> Arrays:
    ends, columns, counts = np.empty_like(offsets), np.empty_like(values), np.empty_like(values)
    places, size = np.zeros(width, np.int64), 0  # one past the cell that each column had last
    ends[0] = 0
    for row in range(len(offsets) - 1):
        for value in values[offsets[row] : offsets[row + 1]]:
            if value >= 0:
                if places[value] <= ends[row]:
                    columns[size], counts[size] = value, 0
                    size += 1
                    places[value] = size
                counts[places[value] - 1] += 1
        ends[row + 1] = size
    return ends, columns[:size].copy(), counts[:size].copy()


def offsets_of(lengths: np.ndarray) -> np.ndarray:
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])


def matrix_of(offsets: np.ndarray, columns: np.ndarray, values: np.ndarray, width: int) -> sparse.csr_array:
    """Use 32-bit indices where they suffice, which scipy leaves to its caller."""
    index = np.int32 if max(len(values), width) < 2**31 else np.int64
    arrays = np.require(values, None, "W"), np.require(columns, index, "W"), offsets.astype(index)
    return sparse.csr_array(arrays, shape=(len(offsets) - 1, width))


def reweighed(matrix: sparse.csr_array, weights: np.ndarray) -> sparse.csr_array:
    """Give the same cells other weights. scipy's own ways first sort every row, which costs far more."""
    return matrix_of(matrix.indptr, matrix.indices.copy(), weights, matrix.shape[1])


def single(matrix: sparse.csr_array) -> sparse.csr_array:
    """Halve the weights' precision, and so their size."""
    return reweighed(matrix, matrix.data.astype(np.float32))


def arrays_of(matrix: sparse.csr_array, dtype: DTypeLike = np.float64) -> Arrays:
    """Give compiled loops one signature, so that each is compiled once."""
    return (
        np.require(matrix.indptr, np.int64, ["C", "W"]),
        np.require(matrix.indices, np.int32, ["C", "W"]),
        np.require(matrix.data, dtype, ["C", "W"]),
    )
