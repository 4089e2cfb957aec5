"""Stage 2 of MINT: for each word of a name, the word of a similar article that sounds most like it."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy.special import expit

from crossnym.engine.frames import Columns, map_partitions, spread
from crossnym.engine.sparse_rows import best_of_each
from crossnym.engine.stage import stage
from crossnym.kernels.topk import ranks_within, top_of_dense
from crossnym.languages import Language
from crossnym.methods.mint.model.spelling import Similarity, letters, spelling

_FOUND = "source string, target string, score double, votes double"
_PAIRS_AT_ONCE = 2_000_000


def best_sounding(
    model: Similarity, names: Sequence[str], words: Sequence[str], k: int, stems: Sequence[str] = ()
) -> Iterator[Columns]:
    """Compare spellings, and yield the `row`, `column` and similarity (`score`) of each name's best k words.

    Given their `stems`, words score the better of the two, so that a long ending does not hide a name.
    """
    targets, step = letters([*words, *stems]), max(_PAIRS_AT_ONCE // max(len(words), 1), 1)
    for start in range(0, len(names) if words else 0, step):
        forms = model.log_odds(letters(names[start : start + step]), targets)
        rows, columns, odds = top_of_dense(forms.reshape(len(forms), -1, len(words)).max(axis=1), k)
        yield {"row": start + rows, "column": columns, "score": expit(odds)}


@stage(_FOUND)
def equivalents(
    pairs: DataFrame,
    names: DataFrame,
    words: DataFrame,
    model: Similarity,
    languages: tuple[Language, Language],
    k: int,
) -> DataFrame:
    """Keep each name's best k words, and all that won: its best in the r-th most similar article gets 1/r votes."""
    shared = pairs.sparkSession.sparkContext.broadcast(model)

    def compare(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        spelled = lru_cache(maxsize=500_000)(spelling)
        stemmed = lru_cache(maxsize=500_000)(lambda word: spelled(languages[1].stem(word), languages[1]))
        for batch in batches:
            for rank, *articles in zip(batch["rank"].to_pylist(), batch["sources"], batch["targets"], strict=True):
                sources, targets = (article.values for article in articles)
                left = [spelled(word, languages[0]) for word in sources.to_pylist()]
                right = [spelled(word, languages[1]) for word in targets.to_pylist()]
                stems = languages[1].spacing.stems(targets.to_pylist(), stemmed)
                for best in best_sounding(shared.value, left, right, k, stems):
                    found = {"source": sources.take(best["row"]), "target": targets.take(best["column"])}
                    yield {**found, "score": best["score"], "votes": (ranks_within(best["row"]) == 0) / rank}

    both = pairs.select("source_doc", "target_doc", "rank")
    for role, bags in (("source", names), ("target", words)):
        own = bags.select(F.col("doc").alias(f"{role}_doc"), F.col("words").alias(f"{role}s"))
        both = both.join(own, f"{role}_doc", "inner")
    found = map_partitions(spread(both, "source_doc").select("rank", "sources", "targets"), compare, _FOUND)
    sums = found.groupBy("source", "target").agg(
        F.max("score").alias("score"), F.round(F.sum("votes"), 6).alias("votes")
    )
    return sums.where("votes > 0").union(best_of_each(sums.where("votes = 0"), k).drop("rank"))
