"""Stage 1 of MINT: the target articles that tell the same story as each source article."""

from collections.abc import Iterator
from functools import reduce

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.stages.articles import ARTICLE_PAIRS, ARTICLE_VECTORS, Search, nearest_articles
from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.sparse_rows import best_of_each, cells_of
from crossnym.engine.stage import stage
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.methods.mint.model.article_similarity import Translations

_POSTINGS = 1000
_RANKED_PAIRS = f"{ARTICLE_PAIRS}, rank int"


@stage("word string, count long")
def stem_counts(words: DataFrame) -> DataFrame:
    return words.select(F.explode("stems").alias("word")).groupBy("word").count()


@stage(ARTICLE_VECTORS)
def language_models(words: DataFrame, translations: Translations, is_source: bool) -> DataFrame:
    """Give each article the vector whose dot product with one of the other side is their score."""
    shared = words.sparkSession.sparkContext.broadcast(translations)

    def vectors(batch: pa.RecordBatch) -> Iterator[Columns]:
        model, lengths = shared.value, batch["stems"].value_lengths().to_numpy()
        known = model.source_words if is_source else model.target_words
        ids = pc.index_in(batch["stems"].flatten(), known).fill_null(-1).to_numpy()
        counts = Ragged(offsets_of(lengths), ids).counts(len(known))
        matrix = model.source_vectors(counts) if is_source else model.target_vectors(counts, lengths)
        yield {"doc": batch["doc"], "date": batch["date"], **cells_of(matrix.sorted_indices().astype(np.float32))}

    return map_batches(words.select("doc", "date", "stems"), vectors, ARTICLE_VECTORS)


@stage(_RANKED_PAIRS)
def similar_articles(sources: DataFrame, targets: DataFrame, width: int, best: int, window: int | None) -> DataFrame:
    """Keep each source's best targets. An undated article is inside every window."""
    dated = F.col("date").isNotNull() if window is not None else F.lit(False)
    searches = [
        (sources.where(dated), targets.where(dated), window),
        (sources.where(dated), targets.where(~dated), None),
        (sources.where(~dated), targets, None),
    ]
    needed = [search for search in searches if not (search[0].isEmpty() or search[1].isEmpty())] or searches[:1]
    found = (nearest_articles(left, right, Search(width, best, days, _POSTINGS)) for left, right, days in needed)
    return best_of_each(reduce(DataFrame.union, found), best, "source_doc", "target_doc")


@stage(_RANKED_PAIRS)
def paired_articles(sources: DataFrame, targets: DataFrame, best: int) -> DataFrame:
    """Pair the articles that share a `pair_id`, at most `best` for each source."""
    ends = targets.select("pair_id", F.col("doc").alias("target_doc"), F.lit(None).cast("double").alias("score"))
    kept = best_of_each(ends.where(F.col("pair_id") != ""), best, "pair_id", "target_doc")
    return sources.select("pair_id", F.col("doc").alias("source_doc")).join(kept, "pair_id", "inner")


@stage("source_id string, target_id string, rank int, score double, source_doc long, target_doc long")
def named_article_pairs(pairs: DataFrame, sources: DataFrame, targets: DataFrame, min_score: float) -> DataFrame:
    """Keep the pairs that score α or more, or were given, and add the articles' own ids."""
    kept = pairs.where(F.col("score").isNull() | (F.col("score") >= min_score))
    for role, texts in (("source", sources), ("target", targets)):
        ids = texts.select(F.col("doc").alias(f"{role}_doc"), F.col("id").alias(f"{role}_id"))
        kept = kept.join(ids, f"{role}_doc", "inner")
    return kept
