"""How files reach the parsers on the executors.

Executors open a `file:` path themselves, which Spark too would take to be the same on every node. Python has no client
for the other file systems, so Spark carries those bytes: small files whole, and large ones as lines put back in order.
"""

import heapq
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple
from urllib.parse import unquote

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from crossnym.engine.file_systems import Hadoop
from crossnym.engine.files import Files, literal, local_path
from crossnym.engine.frames import collect, spread
from crossnym.errors import InputError
from crossnym.readers.corpus.file_reader import FileReader
from crossnym.readers.corpus.lake_tables import refuse_lake_tables
from crossnym.readers.corpus.listing import Listing, SourceFile, alternatives, fits, list_local, listing
from crossnym.readers.corpus.records import Reading, Record
from crossnym.readers.text.compression import as_stream

LARGEST_WHOLE_FILE = 32 << 20
_LARGEST_WHOLE_ZSTD = 256 << 20
_TINY_FILE = 1 << 18
_BYTES_IN_A_TASK = 16 << 20
_COST_OF_OPENING = 4096


class Feed(NamedTuple):
    """Some DataFrame, and the function that makes records of one of its partitions."""

    frame: DataFrame
    records: Callable[[Iterator[pa.RecordBatch]], Iterator[Record]]


def list_files(spark: SparkSession, path: str) -> Listing:
    files = Files(spark)
    root = files.qualified(path)
    if local_path(root):
        return list_local(root)
    is_pattern = not files.exists(root)
    # Hadoop takes ** for *, so the folders above it are listed whole.
    starts = {own.partition("/**")[0] for own in alternatives(root)}
    named = sorted({match.path for start in starts for match in files.glob(start)}) if is_pattern else [root]
    if not named:
        raise InputError(f"{root}: no such file or folder. Check the path.")
    # One job that reads no content, where asking Hadoop about each file would take several calls from Python.
    found = _binary_files(spark, named).select("path", "length", F.unix_millis("modificationTime").alias("modified"))
    columns = collect(found.coalesce(spark.sparkContext.defaultParallelism)).to_pydict().values()
    every = itertools.starmap(SourceFile, zip(*columns, strict=True))
    listed = listing(root, (file for file in every if not is_pattern or fits(file.path, root)))
    refuse_lake_tables(root, (file.path for file in listed.files), files.holds)
    return listed


def feeds(spark: SparkSession, files: Sequence[SourceFile], reading: Reading) -> Iterator[Feed]:
    if files and files[0].is_local:
        yield _opened(spark, files, reading)
        return
    if tiny := [file for file in files if file.size < _TINY_FILE]:
        # Spark would start a task for every 32 files, however small.
        whole = _carried_whole(spark, tiny, reading)
        yield Feed(whole.frame.coalesce(_task_count(spark, tiny)), whole.records)
    if small := [file for file in files if _TINY_FILE <= file.size <= _largest_whole(spark, file)]:
        yield _carried_whole(spark, small, reading)
    if large := [file for file in files if file.size > _largest_whole(spark, file)]:
        yield _carried_in_lines(spark, large, reading)


def _largest_whole(spark: SparkSession, file: SourceFile) -> int:
    """Hadoop unpacks zstd with a native library, which Spark 3.5 comes without."""
    if not file.path.endswith(".zst") or not spark.version.startswith("3.") or Hadoop(spark).has_zstd():
        return LARGEST_WHOLE_FILE
    if file.size > _LARGEST_WHOLE_ZSTD:
        raise InputError(
            f"{file.path}: this Spark lacks Hadoop's native zstd library, without which the file is too large. "
            f"Split it into files of under {_LARGEST_WHOLE_ZSTD >> 20} MB, pack it with gzip, or use Spark 4."
        )
    return _LARGEST_WHOLE_ZSTD


def _task_count(spark: SparkSession, files: Sequence[SourceFile]) -> int:
    return max(spark.sparkContext.defaultParallelism, sum(file.size for file in files) // _BYTES_IN_A_TASK)


def _opened(spark: SparkSession, files: Sequence[SourceFile], reading: Reading) -> Feed:
    """Deal whole parts to tasks, the largest first, so that each part is stored as one file."""
    parts = [list(group) for _, group in itertools.groupby(files, lambda file: file.part)]
    costs = [sum(file.size + _COST_OF_OPENING for file in part) for part in parts]
    tasks: list[list[SourceFile]] = [[] for _ in range(min(len(parts), _task_count(spark, files)))]
    loads = [(0, task) for task in range(len(tasks))]
    for cost, part in sorted(zip(costs, parts, strict=True), reverse=True):
        load, task = loads[0]
        heapq.heapreplace(loads, (load + cost, task))
        tasks[task] += part

    def records(batches: Iterator[pa.RecordBatch]) -> Iterator[Record]:
        for task in (task for batch in batches for task in batch.column(0).to_pylist()):
            for file in tasks[task]:
                yield from FileReader(file, reading).local()

    return Feed(spark.range(len(tasks), numPartitions=len(tasks)), records)


def _binary_files(spark: SparkSession, paths: Sequence[str]) -> DataFrame:
    return spark.read.load([literal(path) for path in paths], "binaryFile", recursiveFileLookup=True)


def _carried_whole(spark: SparkSession, files: Sequence[SourceFile], reading: Reading) -> Feed:
    by_path = {file.path: file for file in files}

    def records(batches: Iterator[pa.RecordBatch]) -> Iterator[Record]:
        for batch in batches:
            for path, content in zip(*batch.columns, strict=True):
                yield from FileReader(by_path[path.as_py()], reading).records(as_stream(iter([content.as_py()])))

    return Feed(_binary_files(spark, list(by_path)).select("path", "content"), records)


def _carried_in_lines(spark: SparkSession, files: Sequence[SourceFile], reading: Reading) -> Feed:
    """Spark's text reader neither decodes nor checks, so its lines, joined again, are the file's own bytes."""
    by_path = {file.path: file for file in files}
    lines = spark.read.text([literal(path) for path in by_path], lineSep="\n", recursiveFileLookup=True).select(
        F.col("_metadata.file_path").alias("path"),
        F.col("_metadata.file_block_start").alias("block"),
        F.monotonically_increasing_id().alias("place"),
        F.col("value").cast("binary"),
    )

    def pieces(batches: Iterator[pa.RecordBatch]) -> Iterator[tuple[str, bytes]]:
        last = None
        for batch in batches:
            start = 0
            for path, same in itertools.groupby(batch.column("path").to_pylist()):
                count = sum(1 for _ in same)
                yield path, b"\n" * (path == last) + b"\n".join(batch.column("value").slice(start, count).to_pylist())
                start, last = start + count, path

    def records(batches: Iterator[pa.RecordBatch]) -> Iterator[Record]:
        for path, same in itertools.groupby(pieces(batches), lambda piece: piece[0]):
            yield from FileReader(by_path[unquote(path)], reading).records(as_stream(piece for _, piece in same))

    return Feed(spread(lines, "path").sortWithinPartitions("path", "block", "place").select("path", "value"), records)
