"""Source names in the target's text: in brackets, as in 迪贝洛（Marta Dibelo）, or without brackets."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.engine.frames import Columns, collect, map_batches, map_partitions, spread
from crossnym.engine.stage import Tables, stage, stage_of_tables
from crossnym.languages import Language
from crossnym.methods.fused.candidates.by_brackets import (
    Spellings,
    attestations,
    bracketed,
    brackets_in,
    looks_like_a_name,
    renderings,
    untranslated,
)
from crossnym.models.anatomy import name_key
from crossnym.models.transliteration import TransliterationModel

_BRACKET = "text string, spelling string, is_gloss boolean, key string"
_COUNTED = "kind int, source int, target int, count long"
_RENDERINGS = "key string, string string"
_MOST_SPELLINGS = 300_000


@stage_of_tables(
    brackets=f"{_BRACKET}, documents int",
    phrases="spelling string, text string",
    untranslated="spelling string, documents int",
    names="spelling string",
)
def find_spellings(tables: Tables, texts: DataFrame, source: Language, target: Language, least: int) -> None:
    """Find what the target's text has in the source's letters.

    `brackets` counts each bracketed spelling with the words beside it. `phrases` are the commonest of several words
    that are no person's, and `names` those that `least` documents have. `untranslated` counts the mentions of the rest.
    """

    def find(batch: pa.RecordBatch) -> Iterator[Columns]:
        texts = batch["text"].to_pylist()
        found = Counter(three for text in texts for three in set(bracketed(text, source, target)))
        if source.script != target.script:
            found.update(("", spelling, False) for text in texts for spelling in untranslated(text, source))
        columns = {name: [three[at] for three in found] for at, name in enumerate(("text", "spelling", "is_gloss"))}
        yield columns | {
            "key": [name_key(own, source) for _, own, _ in found],
            "documents": list(found.values()),
        }

    counted = f"{_BRACKET}, documents int"
    counts = map_batches(texts.select("text"), find, counted).groupBy("text", "spelling", "is_gloss", "key")
    found = tables.keep(counts.agg(F.sum("documents").alias("documents")), counted)
    inside, outside = found.where("text != ''"), found.where("text = '' and documents > 1")
    tables.write("brackets", inside)
    tables.write("phrases", _commonest(inside.where(F.col("spelling").contains(" ") & ~F.col("text").contains("·"))))
    tables.write("untranslated", _commonest(outside))
    totals = inside.groupBy("spelling").agg(F.sum("documents").alias("documents"), F.min("text").alias("text"))
    often = collect(_commonest(totals.where(F.col("documents") >= least)))["spelling"].to_pylist()
    tables.write("names", {"spelling": [spelling for spelling in often if looks_like_a_name(spelling, source)]})


def _commonest(spellings: DataFrame) -> DataFrame:
    return spellings.orderBy(F.desc("documents"), "spelling", "text").limit(_MOST_SPELLINGS)


def spellings_in(phrases: pa.Table | None, left: pa.Table | None) -> Spellings:
    pairs = zip(*phrases.to_pydict().values(), strict=True) if phrases else ()
    return Spellings(sorted(pairs), dict(zip(*left.to_pydict().values(), strict=True)) if left else {})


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


def bracketed_strings(found: DataFrame, sources: pa.Table, model: TransliterationModel) -> DataFrame:
    """List the strings that the `brackets` offer for each `name_key` of the source's names."""
    shared = found.sparkSession.sparkContext.broadcast((sources["name"], model))

    def read(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        names, model = shared.value
        wanted = {name_key(name, model.source) for name in names.to_pylist()}
        pairs = renderings(chain.from_iterable(map(brackets_in, batches)), wanted, model)
        yield {"key": [key for key, _ in pairs], "string": [string for _, string in pairs]}

    return map_partitions(spread(found, "spelling"), read, _RENDERINGS).distinct()
