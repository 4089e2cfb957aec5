"""Spellings in brackets beside a name: 杜特尔特（Rodrigo Duterte） in the target, and acronyms on either side."""

from collections.abc import Iterator
from itertools import chain

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.engine.frames import Columns, map_batches, map_partitions, spread
from crossnym.engine.stage import stage
from crossnym.languages import Language
from crossnym.methods.fused.model import acronyms
from crossnym.methods.fused.model.brackets import bracketed, brackets_in, renderings
from crossnym.models.anatomy import name_key
from crossnym.models.transliteration import TransliterationModel

_BRACKET = "text string, spelling string, is_gloss boolean"
_RENDERINGS = "key string, string string"
_DEFINITIONS = "acronym string, long_form string"


@stage(f"{_BRACKET}, documents int")
def brackets(texts: DataFrame, source: Language, target: Language) -> DataFrame:
    """Count each spelling with the target's words beside it."""

    def find(batch: pa.RecordBatch) -> Iterator[Columns]:
        found = [three for text in batch["text"].to_pylist() for three in set(bracketed(text, source, target))]
        yield {name: [three[at] for three in found] for at, name in enumerate(("text", "spelling", "is_gloss"))}

    found = map_batches(_with_brackets(texts), find, _BRACKET)
    return found.groupBy("text", "spelling", "is_gloss").agg(F.count("*").alias("documents"))


@stage(_RENDERINGS)
def bracketed_strings(found: DataFrame, sources: pa.Table, model: TransliterationModel) -> DataFrame:
    """List the strings that the `brackets` offer for each `name_key` of the source's names."""
    shared = found.sparkSession.sparkContext.broadcast((sources["name"], model))

    def read(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        names, model = shared.value
        wanted = {name_key(name, model.source) for name in names.to_pylist()}
        pairs = renderings(chain.from_iterable(map(brackets_in, batches)), wanted, model)
        yield {"key": [key for key, _ in pairs], "string": [string for _, string in pairs]}

    return map_partitions(spread(found, "spelling"), read, _RENDERINGS).distinct()


@stage(_DEFINITIONS)
def definitions(texts: DataFrame, language: Language) -> DataFrame:
    """Give each acronym the long form that most documents define it by."""

    def find(batch: pa.RecordBatch) -> Iterator[Columns]:
        found = [two for text in batch["text"].to_pylist() for two in set(acronyms.definitions(text, language))]
        yield {"acronym": [short for short, _ in found], "long_form": [long for _, long in found]}

    counts = map_batches(_with_brackets(texts), find, _DEFINITIONS).groupBy("acronym", "long_form").count()
    best = F.min(F.struct(-F.col("count"), "long_form"))["long_form"]
    return counts.groupBy("acronym").agg(best.alias("long_form"))


def _with_brackets(texts: DataFrame) -> DataFrame:
    return texts.where(F.col("text").contains("(")).select("text")
