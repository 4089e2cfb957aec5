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
from crossnym.methods.fused.model.brackets import attestations, bracketed, brackets_in, renderings
from crossnym.models.anatomy import name_key
from crossnym.models.transliteration import TransliterationModel

_BRACKET = "text string, spelling string, is_gloss boolean, key string"
_COUNTED = "kind int, source int, target int, count long"
_RENDERINGS = "key string, string string"
_DEFINITIONS = "acronym string, long_form string"
_MOST_PHRASES = 300_000


@stage(f"{_BRACKET}, documents int")
def brackets(texts: DataFrame, source: Language, target: Language) -> DataFrame:
    """Count each spelling with the target's words beside it."""

    def find(batch: pa.RecordBatch) -> Iterator[Columns]:
        found = [three for text in batch["text"].to_pylist() for three in set(bracketed(text, source, target))]
        columns = {name: [three[at] for three in found] for at, name in enumerate(("text", "spelling", "is_gloss"))}
        yield columns | {"key": [name_key(spelling, source) for _, spelling, _ in found]}

    found = map_batches(_with_brackets(texts), find, _BRACKET)
    return found.groupBy("text", "spelling", "is_gloss", "key").agg(F.count("*").alias("documents"))


@stage(_COUNTED)
def bracketed_pairs(
    found: DataFrame, names: tuple[pa.Table, pa.Table], listed: int, languages: tuple[Language, Language]
) -> DataFrame:
    """Give the `Attestations` of the source's and the target's names. One task sees all brackets of a source."""
    shared = found.sparkSession.sparkContext.broadcast([own["name"] for own in names])

    def count(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        sources, targets = (own.to_pylist() for own in shared.value)
        yield attestations(
            chain.from_iterable(map(brackets_in, batches)), sources, targets, listed, languages
        ).columns()

    counts = map_partitions(spread(found, "key"), count, _COUNTED)
    return counts.groupBy("kind", "source", "target").agg(F.sum("count").alias("count"))


@stage("spelling string, text string")
def bracketed_phrases(found: DataFrame) -> DataFrame:
    """List the commonest spellings of several words that are no person's, to learn the translations of words from."""
    phrases = found.where(F.col("spelling").contains(" ") & ~F.col("text").contains("·"))
    return phrases.orderBy(F.desc("documents"), "spelling", "text").limit(_MOST_PHRASES)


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
