"""Sparse matrices as DataFrames of one row each, which cost Spark far less than one cell each."""

from collections.abc import Callable, Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.engine.frames import Columns, collect, map_groups, map_partitions, partition_count
from crossnym.errors import SetupError
from crossnym.kernels.ragged import Ragged, matrix_of, reweighed, single
from crossnym.kernels.topk import pruned

COUNT_ROWS = "row int, columns binary, counts binary"
WEIGHT_ROWS = "row int, columns binary, weights binary"
FLOAT_ROWS = "row int, columns binary, floats binary"
_KINDS = {"counts": np.int32, "weights": np.float64, "floats": np.float32}
"""Cells travel as bytes, so the name of their column tells their type."""

_Filled = tuple[np.ndarray, sparse.csr_array]
"""Some rows of a matrix, with their ids."""
_Part = Callable[[pa.RecordBatch], sparse.csr_array]
_Change = Callable[[sparse.csr_array], sparse.csr_array]
_GROUPS_A_PARTITION = 16
_FEW_PARTITIONS = 16  # whose vectors the driver adds up sooner than a shuffle would
_CELLS_HELD = 4_000_000  # a task adds up its partial sums when they grow past this


def cells_of(matrix: sparse.csr_array) -> Columns:
    kind = "counts" if matrix.dtype.kind == "i" else "floats" if matrix.dtype == np.float32 else "weights"
    columns, values = (Ragged(matrix.indptr, own) for own in (matrix.indices, matrix.data))
    if kind == "counts" and matrix.data.max(initial=0) >= 2**31:
        raise SetupError("A count does not fit 32 bits. Mine a shorter period, with source.since and target.since.")
    return {"columns": columns.to_binary(), kind: values.to_binary(_KINDS[kind])}


def packed(ids: np.ndarray, matrix: sparse.csr_array) -> Columns:
    return {"row": ids, **cells_of(matrix)}


def unpacked(rows: pa.Table | pa.RecordBatch, width: int, prefix: str = "") -> sparse.csr_array:
    """Return the rows in the order given. A `prefix` tells the columns of one matrix from those of another."""
    kind = next(kind for kind in _KINDS if prefix + kind in rows.schema.names)
    return matrix_of(*Ragged.of(rows[f"{prefix}columns"]), Ragged.of(rows[prefix + kind], _KINDS[kind]).values, width)


def placed(rows: pa.Table, shape: tuple[int, int]) -> sparse.csr_array:
    """Return each row at its id, summing rows that share one."""
    return selector(rows["row"].to_numpy(), shape[0]).T.tocsr() @ unpacked(rows, shape[1])


def selector(ids: np.ndarray, width: int) -> sparse.csr_array:
    """Return the matrix that has a 1 at (i, ids[i]) for each id that is not negative."""
    rows = np.flatnonzero(ids >= 0).astype(np.int32)
    return sparse.csr_array((np.ones(len(rows), np.int32), (rows, ids[rows].astype(np.int32))), shape=(len(ids), width))


def summed_rows(frame: DataFrame, count: _Part, width: int, weigh: _Change | None = None) -> DataFrame:
    """Sum a matrix of counts over all batches. If some rows at a time are then `weigh`ed, they are `FLOAT_ROWS`."""
    if weigh:
        return _combined(frame, count, width, (lambda sums: sums, weigh), (COUNT_ROWS, FLOAT_ROWS))
    return _combined(frame, count, width, (lambda sums: sums, _in_order), (COUNT_ROWS, COUNT_ROWS))


def largest_cells(frame: DataFrame, cells: _Part, width: int, k: int) -> DataFrame:
    """Keep the k largest of each row, of a matrix of which every batch gives some columns."""

    def largest(matrix: sparse.csr_array) -> sparse.csr_array:
        return single(pruned(matrix, k))

    return _combined(frame, lambda batch: largest(cells(batch)), width, (largest, largest), (FLOAT_ROWS, FLOAT_ROWS))


def _combined(
    frame: DataFrame, part: _Part, width: int, changes: tuple[_Change, _Change], schemas: tuple[str, str]
) -> DataFrame:
    """Add up the parts inside each partition first, and then across them. Each step has its change and its schema."""

    def added(parts: list[_Filled], step: int) -> _Filled:
        ids, total = _added(parts)
        return ids, changes[step](total)

    def within(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        held: list[_Filled] = []
        for batch in batches:
            held.append(_filled(part(batch)))
            if sum(rows.nnz for _, rows in held) > _CELLS_HELD:
                held = [added(held, 0)]
                if 2 * held[0][1].nnz > _CELLS_HELD:
                    yield packed(*held.pop())
        if held:
            yield packed(*added(held, 0))

    def across(rows: pa.Table) -> Iterator[Columns]:
        parts = unpacked(rows, width)
        if parts.dtype.kind == "i":
            parts = reweighed(parts, parts.data.astype(np.int64))  # so that `cells_of` sees an overflow
        yield packed(*added([(rows["row"].to_numpy(), parts)], 1))

    partial, partitions = map_partitions(frame, within, schemas[0]), partition_count(frame)
    groups = F.expr(f"row % {_GROUPS_A_PARTITION * partitions}")
    return map_groups(partial.withColumn("group", groups), "group", across, schemas[1])


def _in_order(matrix: sparse.csr_array) -> sparse.csr_array:
    matrix.sort_indices()
    return matrix


def _filled(matrix: sparse.csr_array) -> _Filled:
    ids = np.flatnonzero(np.diff(matrix.indptr))
    return ids, matrix_of(np.append(0, matrix.indptr[ids + 1]), matrix.indices, matrix.data, matrix.shape[1])


def _added(parts: list[_Filled]) -> _Filled:
    """Add up the rows that share an id. A product does that in one pass, and sorts nothing."""
    ids, places = np.unique(np.concatenate([ids for ids, _ in parts]), return_inverse=True)
    return ids, selector(places, len(ids)).T.tocsr() @ sparse.vstack([rows for _, rows in parts], format="csr")


def summed_vector(frame: DataFrame, count: Callable[[pa.RecordBatch], np.ndarray], width: int) -> np.ndarray:
    """Sum a vector of counts over all batches, on the driver."""

    def within(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        total = sum(map(count, batches), np.zeros(width, np.int64))
        yield {"place": np.flatnonzero(total), "count": total[total != 0]}

    partial = map_partitions(frame, within, "place int, count long")
    if partition_count(frame) > _FEW_PARTITIONS:
        partial = partial.groupBy("place").agg(F.sum("count").alias("count"))
    sums, total = collect(partial), np.zeros(width, np.int64)
    np.add.at(total, sums["place"].to_numpy(), sums["count"].to_numpy())
    return total


def best_of_each(pairs: DataFrame, k: int, group: str = "source", rival: str = "target") -> DataFrame:
    """Keep each group's k best rows by `score`, numbered from 1 in `rank`."""
    order = Window.partitionBy(group).orderBy(F.desc("score"), rival)
    return pairs.withColumn("rank", F.row_number().over(order)).where(F.col("rank") <= k)
