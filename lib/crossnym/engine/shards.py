"""Work on more names than one task should hold. How they are cut into shards changes no result."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, groupby
from typing import TypeVar
from urllib.parse import unquote

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.engine.files import Files
from crossnym.engine.frames import Columns, map_partitions, partition_count, runs, spread
from crossnym.engine.sparse_rows import unpacked
from crossnym.kernels.ragged import Ragged, matrix_of
from crossnym.kernels.similarity import paired_dots

SHARD_MEGABYTES = "spark.crossnym.shardMegabytes"
_TRIES_A_PARTITION = 50  # keys, so that one of them surely hashes to each
_ROOM_FOR_STORED = 3  # bytes that a task needs for each that is stored

Held = TypeVar("Held")

_partition_keys = {1: [0]}
"""For each number of partitions, a key that Spark sends to each of them."""


def shard_count(spark: SparkSession, size: int) -> int:
    """Return the number of shards for so many bytes."""
    return max(math.ceil(size / 1e6 / float(spark.conf.get(SHARD_MEGABYTES, None) or math.inf)), 1)


def shard_slices(spark: SparkSession, count: int, bytes_each: int) -> list[slice]:
    """Cut a list into at least one shard."""
    size = max(math.ceil(count / shard_count(spark, count * bytes_each)), 1)
    return [slice(start, start + size) for start in range(0, max(count, 1), size)]


def stored_shards(rows: DataFrame) -> int:
    """Return the number of shards for a stage of sparse rows."""
    folders = {unquote(file).rpartition("/")[0] for file in rows.inputFiles()}
    return shard_count(rows.sparkSession, _ROOM_FOR_STORED * sum(map(Files(rows.sparkSession).size, folders)))


def compared_in_shards(
    asking: DataFrame,
    rows: DataFrame,
    shape: tuple[int, int],
    hold: Callable[[Iterator[sparse.csr_array]], Held],
    compare: Callable[[pa.RecordBatch, Held, np.ndarray, np.ndarray], Columns],
    schema: str,
) -> DataFrame:
    """Join sparse rows in pairs, with a copy of a row for each shard that it meets rather than for each partner.

    `shape` is the number of shards and the width of `rows`. A row of `asking` has the id `row`, a `shard`, and as
    `partners` ids of `rows` that leave that remainder. A task takes in one shard through `hold`, in blocks, and then
    streams past it all that asks for it. `compare` gets each pair's place in the batch and among the held rows. A
    partner that `rows` lacks is empty.
    """
    shards, width = shape
    cores = min(partition_count(rows), rows.sparkSession.sparkContext.defaultParallelism)
    lanes = math.ceil(cores / shards)  # copies of a shard, so that few shards fill all cores

    def run(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        held: tuple[int, np.ndarray, Held] | None = None
        for key, group in groupby(runs(batches, "key"), lambda run: run[0]):
            cell, is_asking = divmod(key, 2)
            own = (batch for _, batch in group)
            if not held or held[0] != cell:
                held = None  # so that two shards are never held at once
                held = cell, *taken_in(iter(()) if is_asking else own)
            for batch in own:
                partners = Ragged.of(batch["partners"])
                places = np.searchsorted(held[1][:-1], partners.values)
                places[held[1][places] != partners.values] = len(held[1]) - 1
                yield compare(batch, held[2], partners.rows(), places)

    def taken_in(batches: Iterator[pa.RecordBatch]) -> tuple[np.ndarray, Held]:
        ids = []

        def block(batch: pa.RecordBatch) -> sparse.csr_array:
            ids.append(batch["row"].to_numpy().copy())
            return unpacked(batch, width)

        empty = matrix_of(np.zeros(2, np.int32), np.empty(0, np.int32), np.empty(0, np.float32), width)
        held = hold(chain(map(block, batches), [empty]))
        return np.concatenate([*ids, [-1]]), held

    copies = rows.selectExpr("*", f"explode(sequence(0, {lanes - 1})) as lane")
    copies = copies.withColumn("key", F.expr(f"2 * (row % {shards} * {lanes} + lane)")).drop("lane")
    dealt = asking.withColumn("key", F.expr(f"2 * (shard * {lanes} + row % {lanes}) + 1"))
    both = dealt.unionByName(copies, allowMissingColumns=True)
    return map_partitions(
        one_a_partition(both, "key div 2", shards * lanes).sortWithinPartitions("key", "row"), run, schema
    )


def one_a_partition(frame: DataFrame, number: str, count: int) -> DataFrame:
    """Give each value of an expression, from 0 to `count`, its own partition, where hashing would put some together."""
    if count not in _partition_keys:
        tried = frame.sparkSession.range(0, _TRIES_A_PARTITION * count, 1, 1)
        hashed = tried.selectExpr(f"pmod(hash(int(id)), {count})", "id").collect()
        _partition_keys[count] = list(dict(map(tuple, hashed)).values())
    return frame.repartition(count, F.expr(f"array({', '.join(map(str, _partition_keys[count]))})[int({number})]"))


def with_partners(pairs: DataFrame, rows: DataFrame, shards: int) -> DataFrame:
    """Turn two columns of ids, and the `rows` of the first, into what `compared_in_shards` is asked."""
    by_shard = spread(pairs.toDF("row", "partner"), "row").groupBy("row", F.expr(f"partner % {shards} as shard"))
    return by_shard.agg(F.collect_list("partner").alias("partners")).join(rows, "row", "left")


def stacked(blocks: Iterable[sparse.csr_array]) -> sparse.csr_array:
    return sparse.vstack(list(blocks), format="csr")


def dots_of_pairs(
    pairs: DataFrame,
    left: DataFrame,
    right: DataFrame,
    width: int,
    weigh: Callable[[sparse.csr_array], sparse.csr_array] = lambda rows: rows,
) -> DataFrame:
    """Give `first`, `second` and the `dot` product of their sparse rows, for a table of two columns of ids."""
    shards = stored_shards(right)

    def hold(blocks: Iterator[sparse.csr_array]) -> sparse.csr_array:
        return stacked(map(weigh, blocks))

    def compare(batch: pa.RecordBatch, held: sparse.csr_array, rows: np.ndarray, columns: np.ndarray) -> Columns:
        dots = paired_dots(weigh(unpacked(batch, width)), held, rows, columns)
        return {"first": batch["row"].take(rows), "second": batch["partners"].flatten(), "dot": dots}

    asking = with_partners(pairs, left, shards)
    return compared_in_shards(asking, right, (shards, width), hold, compare, "first int, second int, dot double")
