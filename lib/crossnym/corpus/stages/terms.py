"""Terms of one or more words: finding them, their context vectors, and the most similar terms of the other side."""

from collections.abc import Iterator
from math import floor

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.corpus.stages.contexts import column_totals
from crossnym.corpus.stages.initial import PAIRS, Block, Comparison
from crossnym.engine.frames import Columns, map_batches, spread
from crossnym.engine.sparse_rows import COUNT_ROWS, WEIGHT_ROWS, best_of_each, packed, summed_rows, unpacked
from crossnym.engine.stage import stage
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.topk import top_of_dense
from crossnym.languages import Language
from crossnym.models.terms.balance import balanced, context_weights, root_factors
from crossnym.models.terms.units import FRAGMENT_SHARE, Units
from crossnym.models.terms.words import ADJACENT, APART, Found, joiner, neighbour_counts, occurrences, phrases, reader
from crossnym.settings.holistic import Association

_WORDS = "doc long, date date, forms array<string>, stems array<string>, gaps array<tinyint>"
_PHRASES = "key string, form string, all_but_first string, all_but_last string, count long, alone boolean"
_KEY_COUNTS = "key string, count long"
_DOCUMENTS_AT_ONCE = 500
_SIMILAR = f"{PAIRS}, context double"


@stage(_WORDS)
def content_words(texts: DataFrame, language: Language) -> DataFrame:
    def read(batch: pa.RecordBatch) -> Iterator[Columns]:
        forms, stems, gaps = zip(*map(reader(language), batch["text"].to_pylist()), strict=True)
        yield {"doc": batch["doc"], "date": batch["date"], "forms": forms, "stems": stems, "gaps": gaps}

    return map_batches(spread(texts.select("doc", "date", "text"), "doc"), read, _WORDS)


@stage(_PHRASES)
def phrase_counts(words: DataFrame, language: Language, min_count: int) -> DataFrame:
    """Count all words, and the runs of content words that are frequent enough to be terms or to rule one out."""
    between = joiner(language)

    def count(batch: pa.RecordBatch) -> Iterator[pa.Table]:
        gaps = np.append(Ragged.of(batch["gaps"]).values, APART)
        keys, forms = (phrases(batch[name].flatten(), gaps[:-1], ADJACENT, between) for name in ("stems", "forms"))
        shorter = np.arange(len(gaps)), pa.nulls(len(gaps), pa.string())
        for length, ((starts, key), (_, form)) in enumerate(zip(keys, forms, strict=True), 1):
            at = np.searchsorted(shorter[0], starts)
            parts = {"all_but_first": shorter[1].take(at + 1), "all_but_last": shorter[1].take(at)}
            alone = (gaps[starts] != ADJACENT) & (gaps[starts + length] != ADJACENT)
            rows = pa.table({"key": key, "form": form, **parts, "alone": alone})
            sums = rows.group_by(["key", "form", *parts], use_threads=False).aggregate(
                [([], "count_all"), ("alone", "any")]
            )
            yield sums.rename_columns(["key", "form", *parts, "count", "alone"])
            shorter = starts, key

    parts = [F.min(name).alias(name) for name in ("all_but_first", "all_but_last")]
    sums = [*parts, F.sum("count").alias("count"), F.max("alone").alias("alone")]
    forms = map_batches(words, count, _PHRASES).groupBy("key", "form").agg(*sums)
    keys = forms.groupBy("key").agg(F.min(F.struct(-F.col("count"), "form"))["form"].alias("form"), *sums)
    return keys.where(F.col("all_but_last").isNull() | (F.col("count") > floor(FRAGMENT_SHARE * min_count)))


def _found(batch: pa.RecordBatch, keys: pa.Array, language: Language) -> Found:
    return occurrences(batch["stems"].flatten(), Ragged.of(batch["gaps"]).values, keys, joiner(language))


@stage(_KEY_COUNTS)
def unit_counts(words: DataFrame, language: Language, keys: pa.Array) -> DataFrame:
    """Count those of `keys` that occur, now also across stop words."""
    wanted = words.sparkSession.sparkContext.broadcast(keys)

    def count(batch: pa.RecordBatch) -> Iterator[Columns]:
        ids, counts = np.unique(_found(batch, wanted.value, language).ids, return_counts=True)
        yield {"key": wanted.value.take(ids), "count": counts}

    partial = map_batches(words.select("stems", "gaps"), count, _KEY_COUNTS)
    return partial.groupBy("key").agg(F.sum("count").alias("count"))


@stage(COUNT_ROWS)
def unit_contexts(words: DataFrame, language: Language, units: Units, window: int) -> DataFrame:
    """Count the units that lie within half a window of content words on either side of each unit."""
    keys, width = words.sparkSession.sparkContext.broadcast(units.table["key"].combine_chunks()), len(units.table)

    def count(batch: pa.RecordBatch) -> sparse.csr_array:
        total = sparse.csr_array((width, width), dtype=np.int32)
        for start in range(0, len(batch), _DOCUMENTS_AT_ONCE):
            rows = batch.slice(start, _DOCUMENTS_AT_ONCE)
            total += neighbour_counts(_found(rows, keys.value, language), Ragged.of(rows["gaps"]), window // 2, width)
        return total

    return summed_rows(words.select("stems", "gaps"), count, width)


@stage(WEIGHT_ROWS)
def anchored_vectors(
    counts: DataFrame, units: Units, measure: Association, min_cooccurrence: int, is_anchor: np.ndarray, weight: float
) -> DataFrame:
    """Weigh the terms' contexts, and highlight the anchor points in them."""
    width = len(units.table)
    shared = counts.sparkSession.sparkContext.broadcast((units.terms, column_totals(counts, width), is_anchor))

    def weigh(batch: pa.RecordBatch) -> Iterator[Columns]:
        terms, totals, anchors = shared.value
        rows = batch.filter(pa.array(np.isin(batch["row"].to_numpy(), terms)))
        vectors = context_weights(unpacked(rows, width), totals, measure, min_cooccurrence)
        yield packed(rows["row"].to_numpy(), balanced(vectors, anchors, weight))

    return map_batches(counts, weigh, WEIGHT_ROWS)


@stage(_SIMILAR)
def similar_terms(comparison: Comparison, roots: tuple[sparse.csr_array, sparse.csr_array] | None, k: int) -> DataFrame:
    """Keep each source term's k most similar target terms. `roots` has a row for every unit of each side."""
    parts = comparison.source.vectors.sparkSession.sparkContext.broadcast(roots)

    def best(block: Block) -> Columns:
        scores = block.ec
        if parts.value:
            scores = scores * root_factors(parts.value[0][block.sources], parts.value[1][block.targets])
        rows, columns, scores = top_of_dense(scores, k)
        pairs = {"source": block.sources[rows], "target": block.targets[columns], "score": scores}
        return {**pairs, "context": block.ec[rows, columns]}

    return best_of_each(comparison.map_blocks(best, _SIMILAR).where(F.col("score") > 0), k)
