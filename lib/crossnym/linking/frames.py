"""Linking on Spark, row by row: with no SparkContext, no action and no shuffle."""

import json
from collections.abc import Callable, Iterator

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from crossnym.engine.files import local_path
from crossnym.engine.frames import map_partitions
from crossnym.engine.redaction import redact
from crossnym.engine.schemas import arrow_schema
from crossnym.errors import InputError, SettingsError
from crossnym.linking.lexicon import Lexicon
from crossnym.linking.linker import LINKS, side_linker
from crossnym.linking.local import Totals
from crossnym.output.layout import ROLES
from crossnym.readers.corpus import tables
from crossnym.readers.corpus.records import Reading, Record
from crossnym.settings import Settings

WITH_TOTALS = f"{LINKS}, totals string"
"""A row holds a mention, or else a side and the `Totals` of some articles as JSON."""
Records = Callable[[Iterator[pa.RecordBatch]], Iterator[Record]]
_UNKNOWN_KEPT = 2_000  # names of a task


def link_frame(articles: DataFrame, results: str, role: str, settings: Settings) -> DataFrame:
    if role not in ROLES:
        raise SettingsError(f"side: {role!r} is neither 'source' nor 'target'.")
    lexicon = Lexicon.read(redact(results), lambda name: _fetched(articles.sparkSession, results, name))
    reading = lexicon.reading(role, settings)

    def link(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for links in side_linker(lexicon, role).linked(table_records(batches), reading):
            # A stream has no total to hold a share of bad rows against, so each batch of rows stands for itself.
            if len(links.bad) > reading.settings.max_bad_share * (len(links.bad) + links.documents):
                raise InputError(f"{len(links.bad):,} rows cannot be read, such as {Totals.of(links).first_bad}")
            yield from links.mentions.to_batches()

    name = f"the {role} DataFrame"
    return tables.selected(articles, name, reading, F.lit(name)).mapInArrow(link, LINKS)


def table_records(batches: Iterator[pa.RecordBatch]) -> Iterator[Record]:
    for batch in batches:
        for file, fields in zip(batch["file"].to_pylist(), batch["fields"].to_pylist(), strict=True):
            yield Record(None, json.loads(fields), file=file)


def with_totals(frame: DataFrame, records: Records, lexicon: Lexicon, role: str, reading: Reading) -> DataFrame:
    """Give `WITH_TOTALS` rows for the `records` of a frame."""

    def link(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.Table]:
        totals = Totals.summed(())
        for links in side_linker(lexicon, role).linked(records(batches), reading):
            totals = Totals.summed((totals, Totals.of(links)))
            yield links.mentions.append_column("totals", pa.nulls(len(links.mentions), pa.string()))
        told = json.dumps([role, totals.documents, dict(totals.unknown.most_common(_UNKNOWN_KEPT)), *totals[2:]])
        yield pa.Table.from_pylist([{"totals": told}], arrow_schema(WITH_TOTALS))

    return map_partitions(frame, link, WITH_TOTALS)


def _fetched(spark: SparkSession, folder: str, name: str) -> bytes | None:
    """Read a file of the results from this machine if they lie here, and else by Spark, as Spark Connect allows."""
    if (here := local_path(folder)) and here.is_dir():
        return (here / name).read_bytes() if (here / name).is_file() else None
    with tables.explained(redact(folder)):
        rows = spark.read.load(folder, "binaryFile", pathGlobFilter=name).select("content").take(1)
    return bytes(rows[0][0]) if rows else None
