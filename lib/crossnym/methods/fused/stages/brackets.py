"""Spellings in brackets after a name in the target text: 杜特尔特（Rodrigo Duterte）."""

from collections.abc import Iterator
from itertools import chain

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.engine.frames import Columns, map_batches, map_partitions, spread
from crossnym.engine.stage import stage
from crossnym.languages import Language
from crossnym.methods.fused.model.brackets import bracketed, brackets_in, renderings
from crossnym.models.transliteration import TransliterationModel


@stage("before string, spelling string, documents int")
def brackets(texts: DataFrame, source: Language, target: Language) -> DataFrame:
    """Count each spelling with the text that leads up to it."""

    def find(batch: pa.RecordBatch) -> Iterator[Columns]:
        found = [pair for text in batch["text"].to_pylist() for pair in set(bracketed(text, source, target))]
        yield {"before": [before for before, _ in found], "spelling": [spelling for _, spelling in found]}

    found = map_batches(texts.where(F.col("text").contains("(")).select("text"), find, "before string, spelling string")
    return found.groupBy("before", "spelling").agg(F.count("*").alias("documents"))


@stage("name string")
def bracketed_names(found: DataFrame, sources: pa.Table, model: TransliterationModel) -> DataFrame:
    """List the target strings that the `brackets` show to be renderings of the source's names."""
    shared = found.sparkSession.sparkContext.broadcast((sources["name"], model))

    def read(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        names, model = shared.value
        yield {"name": renderings(chain.from_iterable(map(brackets_in, batches)), names.to_pylist(), model)}

    return map_partitions(spread(found, "spelling"), read, "name string").distinct()
