"""Moving Arrow data in and out of DataFrames, in the same way on Spark 3.5 and 4."""

import gc
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import groupby, pairwise
from typing import Any

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession

from crossnym.engine.executors import OnTheDriversCode
from crossnym.engine.schemas import arrow_schema
from crossnym.errors import SetupError

Columns = Mapping[str, Any]
"""Column names to anything that `pyarrow.array` takes."""

ROW_LIMIT = "spark.crossnym.maxDriverRows"
_ROWS_IN_A_MESSAGE = 200_000
_SECONDS_FROZEN = 60
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_last_thaw = time.monotonic()


def check_rows(spark: SparkSession, rows: int, what: str) -> None:
    limit = int(spark.conf.get(ROW_LIMIT, None) or 0)
    if 0 < limit < rows:
        raise SetupError(
            f"{what} would bring {rows:,} rows to the driver, and max_driver_rows is {limit:,}. "
            "Raise it together with the driver's memory, or raise names.min_count."
        )


def collect(frame: DataFrame, bounded: bool = False) -> pa.Table:
    """Bring a query's result to the driver. `bounded` counts it first, and refuses one over `max_driver_rows`."""
    if bounded:
        check_rows(frame.sparkSession, frame.count(), f"A table of {', '.join(frame.columns)}")
    if hasattr(DataFrame, "toArrow"):
        return frame.toArrow().combine_chunks()

    # Spark 3.5 has no public way to collect Arrow batches, so they travel as bytes.
    def serialise(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        return (pa.record_batch({"message": [batch.serialize().to_pybytes()]}) for batch in batches)

    schema = arrow_schema(", ".join(f"{name} {kind}" for name, kind in frame.dtypes))
    messages = frame.mapInArrow(serialise, "message binary").collect()
    batches = [pa.ipc.read_record_batch(pa.py_buffer(row.message), schema) for row in messages]
    return pa.Table.from_batches(batches, schema).combine_chunks()


def distribute(spark: SparkSession, columns: Columns | pa.Table, schema: str) -> DataFrame:
    """Make a DataFrame of columns that the driver holds. `createDataFrame` would make `spark` the active session."""
    declared = arrow_schema(schema)
    batches = as_table(columns, declared).combine_chunks().to_batches(_ROWS_IN_A_MESSAGE)
    messages = [spark.sparkContext.broadcast(batch.serialize().to_pybytes()) for batch in batches]

    def unpack(numbers: pa.RecordBatch) -> Iterator[pa.Table]:
        for number in numbers.column(0).to_pylist():
            yield pa.table(pa.ipc.read_record_batch(pa.py_buffer(messages[number].value), declared))

    return map_batches(spark.range(0, len(messages), 1, max(len(messages), 1)), unpack, schema)


def map_partitions(
    frame: DataFrame, function: Callable[[Iterator[pa.RecordBatch]], Iterable[Columns | pa.Table]], schema: str
) -> DataFrame:
    """Run `function` on each partition's batches. What it yields is cast to `schema`."""
    declared = arrow_schema(schema)

    def run(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        _freeze_survivors()
        for columns in function(iter(batches)):
            yield from (batch for batch in as_table(columns, declared).to_batches() if batch.num_rows)

    return frame.mapInArrow(OnTheDriversCode(run), schema)


def map_batches(
    frame: DataFrame, function: Callable[[pa.RecordBatch], Iterable[Columns | pa.Table]], schema: str
) -> DataFrame:
    """Run `function` on each batch of rows."""
    return map_partitions(frame, lambda batches: (out for batch in batches for out in function(batch)), schema)


def map_groups(
    frame: DataFrame, key: str, function: Callable[[pa.Table], Iterable[Columns | pa.Table]], schema: str
) -> DataFrame:
    """Run `function` on all rows that share an integer `key`. Meant for few, large groups, such as blocks."""

    def run(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns | pa.Table]:
        for _, group in groupby(runs(batches, key), lambda run: run[0]):
            yield from function(pa.Table.from_batches([batch for _, batch in group]).combine_chunks())

    return map_partitions(spread(frame, key).sortWithinPartitions(key), run, schema)


def runs(batches: Iterable[pa.RecordBatch], key: str) -> Iterator[tuple[int, pa.RecordBatch]]:
    """Cut batches wherever an integer column changes."""
    for batch in batches:
        keys = batch.column(key).to_numpy()
        for start, end in pairwise([0, *(np.flatnonzero(keys[1:] != keys[:-1]) + 1), len(keys)] if len(keys) else ()):
            yield int(keys[start]), batch.slice(start, end - start)


def spread(frame: DataFrame, *keys: str) -> DataFrame:
    """Repartition before costly Python work, which adaptive execution would put in one task if its input is small."""
    return frame.repartition(partition_count(frame), *keys)


def partition_count(frame: DataFrame) -> int:
    """Return the shuffle partitions, or two a core if they are `auto` or a local session has a cluster's default."""
    count, context = str(frame.sparkSession.conf.get("spark.sql.shuffle.partitions")), frame.sparkSession.sparkContext
    is_chosen = count.strip().isdecimal() and not (count == "200" and str(context.master).startswith("local"))
    return int(count) if is_chosen else 2 * context.defaultParallelism


def _freeze_survivors() -> None:
    """Hide libraries and models from the garbage collector, which a Spark worker runs in full after every task.

    They are looked at again now and then, so that a model which has been replaced is freed.
    """
    global _last_thaw
    if time.monotonic() > _last_thaw + _SECONDS_FROZEN:
        _last_thaw = time.monotonic()
        gc.unfreeze()
        gc.collect()
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    release_memory()


def release_memory() -> None:
    """Hand back to the system what Arrow and numpy have freed."""
    pa.default_memory_pool().release_unused()
    pa.system_memory_pool().release_unused()


def as_table(columns: Columns | pa.Table, schema: pa.Schema) -> pa.Table:
    """Take the columns that `schema` names, in its types."""

    def typed(values: Any, kind: pa.DataType) -> pa.Array | pa.ChunkedArray:
        if isinstance(values, pa.Array | pa.ChunkedArray):
            return values.cast(kind)
        return pa.array(values).cast(kind) if isinstance(values, np.ndarray) and values.size else pa.array(values, kind)

    return pa.table([typed(columns[field.name], field.type) for field in schema], schema=schema)
