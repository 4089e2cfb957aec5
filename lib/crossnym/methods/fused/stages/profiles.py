"""Each name's words, neighbours and days, counted in one pass."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.corpus.stages.contexts import column_totals
from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.sparse_rows import COUNT_ROWS, FLOAT_ROWS, packed, selector, summed_rows, summed_vector, unpacked
from crossnym.engine.stage import stage
from crossnym.kernels.cooccurrence import presence, window_counts
from crossnym.kernels.ragged import Ragged, reweighed, single
from crossnym.kernels.similarity import unit_rows
from crossnym.methods.fused.model.profiles import LIKE_TYPES, Layout, weighed
from crossnym.settings.holistic import Association

_LIKENESS = ", ".join(["row int", *(f"{name} double" for name in LIKE_TYPES)])
_SURE_TYPE = 0.7  # a share of the votes, and a confidence
_STEPS = 1000  # weights are summed as whole numbers, so that the order does not matter


@stage("date date, documents long")
def daily_volume(documents: DataFrame) -> DataFrame:
    return documents.groupBy("date").agg(F.count("*").alias("documents"))


@stage(COUNT_ROWS)
def profile_counts(documents: DataFrame, layout: Layout, days: np.ndarray, window: int, listed: int) -> DataFrame:
    """`days` are those on which both corpora have news, sorted, counted from 1970.

    Only the first `listed` names are anyone's neighbours, since the others overlap them.
    """
    near = layout.words + layout.names

    def count(batch: pa.RecordBatch) -> sparse.csr_array:
        words, names, positions = (Ragged.of(batch[name]) for name in ("words", "mention_name", "mention_position"))
        tokens = words.values.copy()
        settled = names.values < listed
        tokens[(words.offsets[names.rows()] + positions.values)[settled]] = layout.words + names.values[settled]
        around = window_counts(Ragged(words.offsets, tokens), names, positions, window // 2, (layout.names, near))
        around.data[around.indices - layout.words == Ragged(around.indptr, around.indices).rows()] = 0  # itself
        around.eliminate_zeros()
        dates = batch["date"].cast(pa.int32()).fill_null(np.iinfo(np.int32).min).to_numpy()
        day_of_document = selector(np.where(np.isin(dates, days), np.searchsorted(days, dates), -1), layout.days)
        return sparse.hstack([around, presence(names, layout.names).T.tocsr() @ day_of_document], format="csr")

    return summed_rows(documents.select("date", "words", "mention_name", "mention_position"), count, layout.width)


@stage(FLOAT_ROWS)
def profiles(counts: DataFrame, layout: Layout, translated: np.ndarray, association: Association) -> DataFrame:
    """`translated` marks the words that the dictionary knows; no other can be compared."""
    shared = counts.sparkSession.sparkContext.broadcast((column_totals(counts, layout.width), translated))

    def weigh(batch: pa.RecordBatch) -> Iterator[Columns]:
        totals, known = shared.value
        rows = weighed(unpacked(batch, layout.width), totals, layout, known, association)
        yield packed(batch["row"].to_numpy(), single(rows))

    return map_batches(counts, weigh, FLOAT_ROWS)


@stage(_LIKENESS)
def type_likeness(weighed: DataFrame, names: pa.Table, layout: Layout) -> DataFrame:
    """Compare the words around each name with those around the corpus's surest people, places and organisations."""
    votes = np.column_stack([names[kind].to_numpy() for kind in ("per", "loc", "org")])
    is_sure = (votes >= _SURE_TYPE) & (names["confidence"].to_numpy() >= _SURE_TYPE)[:, None]

    def words(batch: pa.RecordBatch) -> sparse.csr_array:
        return unit_rows(layout.split(unpacked(batch, layout.width))[0])

    def count(batch: pa.RecordBatch) -> np.ndarray:
        rows = words(batch)
        whole = reweighed(rows, (_STEPS * rows.data).round().astype(np.int64))
        return (is_sure[batch["row"].to_numpy()].T.astype(np.int64) @ whole).ravel()

    sums = summed_vector(weighed, count, len(LIKE_TYPES) * layout.words).reshape(len(LIKE_TYPES), -1) + 0.0
    smoothed = sums / np.maximum(sums.sum(axis=1, keepdims=True), 1) + 0.2 / max(layout.words, 1)
    leanings = np.log(smoothed / smoothed.mean(axis=0)).T

    def compare(batch: pa.RecordBatch) -> Iterator[Columns]:
        rows = words(batch)
        found = (rows @ leanings / (rows.sum(axis=1)[:, None] + 1)).round(3)
        yield {"row": batch["row"], **dict(zip(LIKE_TYPES, found.T, strict=True))}

    return map_batches(weighed, compare, _LIKENESS)
