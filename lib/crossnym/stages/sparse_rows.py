"""Sparse matrices as DataFrames of one row each, which cost Spark far less than one cell each."""

from collections.abc import Callable, Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.kernels.ragged import lists_of, matrix_of
from crossnym.storage.frames import Columns, collect, map_groups, map_partitions, partition_count

COUNT_ROWS = "row int, columns array<int>, values array<int>"
WEIGHT_ROWS = "row int, columns array<int>, values array<double>"

_CELLS_HELD = 8_000_000  # a task sends its partial sums on when they grow past this


def packed(ids: np.ndarray, matrix: sparse.csr_array) -> Columns:
    columns, values = lists_of(matrix)
    return {"row": ids, "columns": columns, "values": values}


def unpacked(rows: pa.Table | pa.RecordBatch, width: int) -> sparse.csr_array:
    """Return the rows in the order given."""
    return matrix_of(rows["columns"], rows["values"], width)


def placed(rows: pa.Table, shape: tuple[int, int]) -> sparse.csr_array:
    """Return each row at its id, summing rows that share one."""
    return selector(rows["row"].to_numpy(), shape[0]).T.tocsr() @ unpacked(rows, shape[1])


def selector(ids: np.ndarray, width: int) -> sparse.csr_array:
    """Return the matrix that has a 1 at (i, ids[i]) for each id that is not negative."""
    rows = np.flatnonzero(ids >= 0).astype(np.int32)
    return sparse.csr_array((np.ones(len(rows), np.int32), (rows, ids[rows].astype(np.int32))), shape=(len(ids), width))


def summed_rows(frame: DataFrame, count: Callable[[pa.RecordBatch], sparse.csr_array], width: int) -> DataFrame:
    """Sum a matrix of counts over all batches: inside each partition first, then across them."""

    def filled(matrix: sparse.csr_array) -> Columns:
        ids = np.flatnonzero(np.diff(matrix.indptr))
        return packed(ids, matrix[ids])

    def within(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        total = None
        for batch in batches:
            total = count(batch) if total is None else total + count(batch)
            if total.nnz > _CELLS_HELD:
                yield filled(total)
                total = None
        if total is not None:
            yield filled(total)

    def across(rows: pa.Table) -> Iterator[Columns]:
        total = placed(rows, (int(rows["row"].to_numpy().max()) + 1, width))
        total.sort_indices()
        yield filled(total)

    partial = map_partitions(frame, within, COUNT_ROWS)
    return map_groups(
        partial.withColumn("group", F.col("row") % (16 * partition_count(frame))), "group", across, COUNT_ROWS
    )


def summed_vector(frame: DataFrame, count: Callable[[pa.RecordBatch], np.ndarray], width: int) -> np.ndarray:
    """Sum a vector of counts over all batches, on the driver."""

    def within(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        total = sum(map(count, batches), np.zeros(width, np.int64))
        yield {"place": np.flatnonzero(total), "count": total[total != 0]}

    partial = map_partitions(frame, within, "place int, count long")
    sums = collect(partial.groupBy("place").agg(F.sum("count").alias("count")))
    total = np.zeros(width, np.int64)
    total[sums["place"].to_numpy()] = sums["count"].to_numpy()
    return total


def best_of_each(pairs: DataFrame, k: int, group: str = "source", rival: str = "target") -> DataFrame:
    """Keep each group's k best rows by `score`, numbered from 1 in `rank`."""
    order = Window.partitionBy(group).orderBy(F.desc("score"), rival)
    return pairs.withColumn("rank", F.row_number().over(order)).where(F.col("rank") <= k)
