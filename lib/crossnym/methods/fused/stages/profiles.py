"""Each name's words, neighbours and days, counted in one pass."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.corpus.stages.contexts import column_totals
from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.sparse_rows import COUNT_ROWS, FLOAT_ROWS, packed, selector, summed_rows, unpacked
from crossnym.engine.stage import stage
from crossnym.kernels.cooccurrence import presence, window_counts
from crossnym.kernels.ragged import Ragged, single
from crossnym.methods.fused.model.profiles import Layout, weighed


@stage("date date, documents long")
def daily_volume(documents: DataFrame) -> DataFrame:
    return documents.groupBy("date").agg(F.count("*").alias("documents"))


@stage(COUNT_ROWS)
def profile_counts(documents: DataFrame, layout: Layout, days: np.ndarray, window: int) -> DataFrame:
    """`days` are those on which both corpora have news, sorted, counted from 1970."""
    near = layout.words + layout.names

    def count(batch: pa.RecordBatch) -> sparse.csr_array:
        words, names, positions = (Ragged.of(batch[name]) for name in ("words", "mention_name", "mention_position"))
        tokens = words.values.copy()
        tokens[words.offsets[names.rows()] + positions.values] = layout.words + names.values
        around = window_counts(Ragged(words.offsets, tokens), names, positions, window // 2, (layout.names, near))
        around.data[around.indices - layout.words == Ragged(around.indptr, around.indices).rows()] = 0  # itself
        around.eliminate_zeros()
        dates = batch["date"].cast(pa.int32()).fill_null(np.iinfo(np.int32).min).to_numpy()
        day_of_document = selector(np.where(np.isin(dates, days), np.searchsorted(days, dates), -1), layout.days)
        return sparse.hstack([around, presence(names, layout.names).T.tocsr() @ day_of_document], format="csr")

    return summed_rows(documents.select("date", "words", "mention_name", "mention_position"), count, layout.width)


@stage(FLOAT_ROWS)
def profiles(counts: DataFrame, layout: Layout, translated: np.ndarray) -> DataFrame:
    """`translated` marks the words that the dictionary knows; no other can be compared."""
    shared = counts.sparkSession.sparkContext.broadcast((column_totals(counts, layout.width), translated))

    def weigh(batch: pa.RecordBatch) -> Iterator[Columns]:
        totals, known = shared.value
        yield packed(batch["row"].to_numpy(), single(weighed(unpacked(batch, layout.width), totals, layout, known)))

    return map_batches(counts, weigh, FLOAT_ROWS)
