"""The co-ranking baseline: of the words that sound like a name, the best is the one that is in the news with it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame
from scipy import sparse

from crossnym.engine.frames import Columns, map_batches, spread
from crossnym.engine.sparse_rows import COUNT_ROWS, summed_rows
from crossnym.engine.stage import stage
from crossnym.kernels.spectra import closeness
from crossnym.methods.mint.model.spelling import Similarity
from crossnym.methods.mint.stages.equivalents import best_sounding

_PAIRS = "source string, target string, score double, sound double"
_CANDIDATES = 30


class Series(NamedTuple):
    words: pa.Array
    spellings: list[str]
    spectra: np.ndarray


@stage(COUNT_ROWS)
def daily_counts(bags: DataFrame, words: pa.Array, first: str, days: int) -> DataFrame:
    """Count `words` on each of `days` days."""

    def count(batch: pa.RecordBatch) -> sparse.csr_array:
        rows = pc.index_in(batch["words"].flatten(), words).fill_null(-1).to_numpy()
        day = (batch["date"].to_numpy(zero_copy_only=False) - np.datetime64(first, "D")).astype(np.int64)
        columns, kept = np.repeat(day, batch["words"].value_lengths().to_numpy()), rows >= 0
        cells = rows[kept], columns[kept]
        return sparse.csr_array((batch["counts"].flatten().to_numpy()[kept], cells), shape=(len(words), days))

    return summed_rows(bags.where("date is not null"), count, days)


@stage(_PAIRS)
def co_ranked(rows: DataFrame, names: Series, words: Series, model: Similarity, threshold: float) -> DataFrame:
    """For the names in `rows`, score by their timing the 30 best-sounding words that reach `threshold`."""
    shared = rows.sparkSession.sparkContext.broadcast((names, words, model))

    def rank(batch: pa.RecordBatch) -> Iterator[Columns]:
        (sources, targets, similarity), own = shared.value, batch["row"].to_numpy()
        for best in best_sounding(similarity, [sources.spellings[at] for at in own], targets.spellings, _CANDIDATES):
            kept = best["score"] >= threshold
            left, right = own[best["row"][kept]], best["column"][kept]
            yield {
                "source": sources.words.take(left),
                "target": targets.words.take(right),
                "score": closeness(sources.spectra[left], targets.spectra[right]),
                "sound": best["score"][kept],
            }

    return map_batches(spread(rows.select("row"), "row"), rank, _PAIRS)
