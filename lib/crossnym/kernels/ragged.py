"""Lists of lists as two flat arrays, which is how Arrow, scipy and compiled loops all hold them."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
from scipy import sparse

Arrays = tuple[np.ndarray, np.ndarray, np.ndarray]
"""A sparse matrix as compiled loops take it: row offsets, columns and weights."""


class Ragged(NamedTuple):
    """Row i is `values[offsets[i]:offsets[i + 1]]`."""

    offsets: np.ndarray
    values: np.ndarray

    @classmethod
    def of(cls, column: pa.Array | pa.ChunkedArray) -> "Ragged":
        """View an Arrow column of lists of numbers. A null list is an empty row."""
        lists = column.combine_chunks() if isinstance(column, pa.ChunkedArray) else column
        lengths = lists.value_lengths().fill_null(0).to_numpy()
        return cls(offsets_of(lengths), lists.flatten().to_numpy(zero_copy_only=False))

    def rows(self) -> np.ndarray:
        """Return the row of each value."""
        return np.repeat(np.arange(len(self.offsets) - 1), np.diff(self.offsets))

    def to_arrow(self) -> pa.ListArray:
        return pa.ListArray.from_arrays(pa.array(self.offsets, pa.int32()), pa.array(self.values))

    def counts(self, width: int) -> sparse.csr_array:
        """Count each row's values in a matrix of `width` columns, leaving out negative ones."""
        kept = self.values >= 0
        cells = (self.rows()[kept], self.values[kept])
        return sparse.csr_array((np.ones(kept.sum(), np.int32), cells), shape=(len(self.offsets) - 1, width))


def offsets_of(lengths: np.ndarray) -> np.ndarray:
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])


def matrix_of(columns: pa.Array, values: pa.Array, width: int) -> sparse.csr_array:
    """Read sparse rows from two Arrow list columns."""
    offsets, indices = Ragged.of(columns)
    return sparse.csr_array((Ragged.of(values).values, indices, offsets), shape=(len(offsets) - 1, width), copy=True)


def lists_of(matrix: sparse.csr_array) -> tuple[pa.ListArray, pa.ListArray]:
    """Write sparse rows as two Arrow list columns: the inverse of `matrix_of`."""
    return Ragged(matrix.indptr, matrix.indices).to_arrow(), Ragged(matrix.indptr, matrix.data).to_arrow()


def arrays_of(matrix: sparse.csr_array) -> Arrays:
    """Give compiled loops one signature, so that each is compiled once."""
    return (
        np.require(matrix.indptr, np.int64, ["C", "W"]),
        np.require(matrix.indices, np.int32, ["C", "W"]),
        np.require(matrix.data, np.float64, ["C", "W"]),
    )
