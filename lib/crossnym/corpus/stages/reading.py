"""Documents from the user's files and tables."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from crossnym.engine.frames import Columns, map_partitions, spread
from crossnym.engine.lazy import fingerprint
from crossnym.engine.stage import stage
from crossnym.engine.workspace import Parts
from crossnym.readers.corpus import tables, transport
from crossnym.readers.corpus.documents import Document, prepare
from crossnym.readers.corpus.listing import TABLE, SourceFile, in_parts
from crossnym.readers.corpus.records import REPEAT, Reading, Record
from crossnym.readers.corpus.summary import Summary

_PLACE = "part string, record long, file string, line long, encoding string, reason string, detail string"
_RECORDS = f"{_PLACE}, fields string"
_DOCUMENTS = (
    f"{_PLACE}, doc long, id string, date date, pair_id string, text string, "
    "spans array<struct<start:int,end:int,type:string>>, length int, opening string, sketch array<int>, written string"
)
_CHARACTERS_IN_A_BATCH = 2_000_000
_WORTH_SPREADING = 1 << 18
_MOST_SUMMARIES = 64
_HEAVY = ("id", "text", "spans", "sketch", "written")


@stage(_DOCUMENTS)
def read_documents(documents: DataFrame) -> DataFrame:
    """Store what `input_documents` gives: every record, with a reason instead of text if it is left out."""
    return documents


def input_documents(
    spark: SparkSession, given: str | DataFrame, name: str, reading: Reading, warn: Callable[[str], None]
) -> Parts:
    """Return a corpus's documents, not yet read, in parts whose keys change with their input."""
    if isinstance(given, DataFrame) or given.startswith(TABLE):
        frame = given if isinstance(given, DataFrame) else spark.table(given.removeprefix(TABLE))
        rows = tables.from_frame(frame, name, reading)
    else:
        found = transport.list_files(spark, given)
        if found.passed_over:
            warn(found.passed_over)
        if not (kind := found.columnar(reading.settings.format)):
            files = in_parts(tables.wanted_files(spark, found, reading))
            size = sum(file.size for part in files.values() for file in part)
            return Parts(fingerprint(reading), list(files), lambda keys: _from_files(spark, files, keys, reading), size)
        rows = tables.from_files(spark, found, kind, reading)
    return Parts(fingerprint(rows.recipe, reading), rows.keys, lambda keys: _from_records(rows.select(keys), reading))


def _from_files(
    spark: SparkSession, parts: dict[str, list[SourceFile]], keys: Sequence[str], reading: Reading
) -> DataFrame:
    """Parse and normalise in one pass, but shuffle in between a part that would keep one core busy alone."""
    sizes = {key: sum(file.size for file in parts[key]) for key in keys}
    fair = max(sum(sizes.values()) / (2 * spark.sparkContext.defaultParallelism), _WORTH_SPREADING)
    light = [file for key in keys if sizes[key] <= fair for file in parts[key]]
    heavy = [file for key in keys if sizes[key] > fair for file in parts[key]]
    frames = [_prepared(feed, reading) for feed in transport.feeds(spark, light, reading)]
    frames += [
        _from_records(spread(_packed(feed), "record"), reading) for feed in transport.feeds(spark, heavy, reading)
    ]
    return reduce(DataFrame.union, frames)


def _from_records(records: DataFrame, reading: Reading) -> DataFrame:
    """Normalise rows that have some of a Record's columns, with `fields` as JSON."""

    def unpacked(batches: Iterator[pa.RecordBatch]) -> Iterator[Record]:
        for row in (row for batch in batches for row in batch.to_pylist()):
            yield Record(**{"line": None} | row | {"fields": json.loads(row["fields"])})

    return _prepared(transport.Feed(records, unpacked), reading)


def _prepared(feed: transport.Feed, reading: Reading) -> DataFrame:
    records = feed.records

    def documents(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        prepared = (prepare(record, reading) for record in records(batches))
        return _batched(((document, document.length) for document in prepared), Document._fields)

    return map_partitions(feed.frame, documents, _DOCUMENTS)


def _packed(feed: transport.Feed) -> DataFrame:
    records = feed.records

    def rows(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        dumped = ((record, json.dumps(record.fields)) for record in records(batches))
        return _batched((((record[0], text, *record[2:]), len(text)) for record, text in dumped), Record._fields)

    return map_partitions(feed.frame, rows, _RECORDS)


def _batched(rows: Iterable[tuple[tuple[object, ...], int]], names: Sequence[str]) -> Iterator[Columns]:
    """Turn rows, each with its length, into columns of bounded size."""
    batch, size = [], 0
    for row, length in rows:
        batch.append(row)
        if (size := size + length + 200) > _CHARACTERS_IN_A_BATCH:
            yield dict(zip(names, zip(*batch, strict=True), strict=True))
            batch, size = [], 0
    if batch:
        yield dict(zip(names, zip(*batch, strict=True), strict=True))


@stage("summary string")
def count_documents(documents: DataFrame, repeats: DataFrame) -> DataFrame:
    """Summarise the corpus without reading its text, in a few rows of JSON that add up."""
    marked = documents.join(repeats.select("record", F.lit(REPEAT).alias("repeat")), "record", "left")
    light = marked.withColumn("reason", F.coalesce("reason", "repeat")).drop("repeat", *_HEAVY)

    def summarise(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        summaries = (Summary.of([Document(**row) for row in batch.to_pylist()]) for batch in batches)
        yield {"summary": [sum(summaries, Summary()).model_dump_json()]}

    return map_partitions(light.coalesce(_MOST_SUMMARIES), summarise, "summary string")
