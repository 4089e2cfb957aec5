"""Documents from the user's files and tables, read, tokenised and tagged in one pass."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from crossnym.corpus.stages.repeats import find_repeats
from crossnym.engine.frames import Columns, map_partitions, spread
from crossnym.engine.lazy import fingerprint
from crossnym.engine.stage import Tables, stage, stage_of_tables
from crossnym.engine.workspace import Parts
from crossnym.models.names import Recipe, finder
from crossnym.readers.corpus import tables, transport
from crossnym.readers.corpus.documents import Document, prepare
from crossnym.readers.corpus.listing import TABLE, SourceFile, in_parts
from crossnym.readers.corpus.records import REPEAT, Reading, Record
from crossnym.readers.corpus.summary import Summary

_PLACE = "part string, record long, file string, line long, encoding string, reason string, detail string"
_RECORDS = f"{_PLACE}, fields string"
_DOCUMENTS = (
    f"{_PLACE}, doc long, id string, date date, pair_id string, text string, "
    "spans array<struct<start:int,end:int,type:string>>, length int, opening string, sketch array<int>, "
    "written string, lead int, outlet string"
)
_INGESTED = f"{_DOCUMENTS}, marks binary, given boolean"
_CHARACTERS_IN_A_BATCH = 500_000  # the arrays for tagging take forty times as much
_WORTH_SPREADING = 1 << 18
_MOST_SUMMARIES = 64
_HEAVY = ("id", "text", "sketch", "written", "marks", "given")


@stage(_INGESTED)
def ingest(documents: DataFrame) -> DataFrame:
    """Store what `input_documents` gives: every record, with a reason instead of text if it is left out."""
    return documents


def input_documents(
    spark: SparkSession,
    given: str | DataFrame,
    name: str,
    reading: Reading,
    recipe: Recipe | None,
    warn: Callable[[str], None],
) -> Parts:
    """Return a corpus's documents, not yet read, in parts whose keys change with their input.

    With a `recipe` they have `marks` (see `models.names.tokens`). `given` tells if those are the user's own spans.
    """
    if isinstance(given, DataFrame) or given.startswith(TABLE):
        frame = given if isinstance(given, DataFrame) else spark.table(given.removeprefix(TABLE))
        if frame.sparkSession.conf.get("spark.sql.files.ignoreCorruptFiles") == "true":
            warn(f"{name}: its session has spark.sql.files.ignoreCorruptFiles on, so a damaged file goes unnoticed.")
        rows = tables.from_frame(frame, name, reading)
    else:
        found = transport.list_files(spark, given)
        if found.passed_over:
            warn(found.passed_over)
        if not (kind := found.columnar(reading.settings.format)):
            files = in_parts(tables.wanted_files(spark, found, reading))
            size = sum(file.size for part in files.values() for file in part)
            return Parts(
                fingerprint(reading, recipe),
                list(files),
                lambda keys: _from_files(spark, files, keys, reading, recipe),
                size,
            )
        rows = tables.from_files(spark, found, kind, reading)
    return Parts(
        fingerprint(rows.recipe, reading, recipe),
        rows.keys,
        lambda keys: _from_records(rows.select(keys), reading, recipe),
    )


def _from_files(
    spark: SparkSession,
    parts: dict[str, list[SourceFile]],
    keys: Sequence[str],
    reading: Reading,
    recipe: Recipe | None,
) -> DataFrame:
    """Parse and normalise in one pass, but shuffle in between a part that would keep one core busy alone."""
    sizes = {key: sum(file.size for file in parts[key]) for key in keys}
    fair = max(sum(sizes.values()) / (2 * spark.sparkContext.defaultParallelism), _WORTH_SPREADING)
    light = [file for key in keys if sizes[key] <= fair for file in parts[key]]
    heavy = [file for key in keys if sizes[key] > fair for file in parts[key]]
    frames = [_prepared(feed, reading, recipe) for feed in transport.feeds(spark, light, reading)]
    frames += [
        _from_records(spread(_packed(feed), "record"), reading, recipe)
        for feed in transport.feeds(spark, heavy, reading)
    ]
    return reduce(DataFrame.union, frames)


def _from_records(records: DataFrame, reading: Reading, recipe: Recipe | None) -> DataFrame:
    """Normalise rows that have some of a Record's columns, with `fields` as JSON."""

    def unpacked(batches: Iterator[pa.RecordBatch]) -> Iterator[Record]:
        for row in (row for batch in batches for row in batch.to_pylist()):
            yield Record(**{"line": None} | row | {"fields": json.loads(row["fields"])})

    return _prepared(transport.Feed(records, unpacked), reading, recipe)


def _prepared(feed: transport.Feed, reading: Reading, recipe: Recipe | None) -> DataFrame:
    records = feed.records

    def documents(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        prepared = (prepare(record, reading) for record in records(batches))
        for columns in _batched(((document, document.length) for document in prepared), Document._fields):
            yield {**columns, **_annotated(columns, recipe)} if recipe else columns

    return map_partitions(feed.frame, documents, _INGESTED if recipe else _DOCUMENTS)


def _annotated(documents: Columns, recipe: Recipe) -> Columns:
    """Tag each document by itself, so that what is stored for a file never changes with the rest of the corpus."""
    texts = [text or "" for text in documents["text"]]
    marks = finder(recipe).annotate(texts, documents["spans"]).marks()
    return {"marks": marks, "given": [spans is not None for spans in documents["spans"]]}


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


@stage_of_tables(repeats="record long", summary="summary string")
def summarise_corpus(tables: Tables, documents: DataFrame, overlap: float) -> None:
    """Find the repeated stories, and count what is left."""
    tables.write("repeats", find_repeats(documents, overlap))
    tables.write("summary", _summaries(documents, tables.read("repeats")))


def _summaries(documents: DataFrame, repeats: DataFrame) -> DataFrame:
    """Summarise the corpus without reading its text, in a few rows of JSON that add up."""
    marked = documents.join(repeats.select("record", F.lit(REPEAT).alias("repeat")), "record", "left")
    light = marked.withColumn("reason", F.coalesce("reason", "repeat")).drop("repeat")
    ids = light.where(F.col("reason").isNull()).groupBy("id").count().where(F.col("count") > 1)
    shared = ids.agg(F.coalesce(F.sum("count"), F.lit(0)).alias("sharing_ids"), F.min("id").alias("shared_id"))
    light = light.withColumn("spans", F.when(F.col("given"), F.array().cast("array<int>"))).drop(*_HEAVY)

    def summarise(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        summaries = (Summary.of([Document(**row) for row in batch.to_pylist()]) for batch in batches)
        yield {"summary": [sum(summaries, Summary()).model_dump_json()]}

    summaries = map_partitions(light.coalesce(_MOST_SUMMARIES), summarise, "summary string")
    return summaries.union(shared.select(F.to_json(F.struct("*"))))
