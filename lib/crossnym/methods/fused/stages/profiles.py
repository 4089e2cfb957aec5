"""Each entity's words and neighbours, counted in one pass."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from scipy import sparse

from crossnym.corpus.stages.contexts import column_totals
from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.sparse_rows import COUNT_ROWS, FLOAT_ROWS, packed, summed_rows, summed_vector, unpacked
from crossnym.engine.stage import Tables, stage_of_tables
from crossnym.kernels.cooccurrence import window_counts
from crossnym.kernels.ragged import Ragged, reweighed, single
from crossnym.kernels.similarity import unit_rows
from crossnym.methods.fused.sides.profiles import LIKE_TYPES, Layout, weighed
from crossnym.settings.holistic import ContextSettings

_LIKENESS = ", ".join(["row int", *(f"{name} double" for name in LIKE_TYPES)])
_SURE_TYPE = 0.7  # a share of the votes, and a confidence
_STEPS = 1000  # weights are summed as whole numbers, so that the order does not matter


@stage_of_tables(profiles=FLOAT_ROWS, likeness=_LIKENESS)
def profile_names(
    tables: Tables,
    documents: DataFrame,
    names: pa.Table,
    listed: int,
    leaders: np.ndarray,
    translated: np.ndarray,
    context: ContextSettings,
) -> None:
    """Give each entity the log-odds of the words and entities around its names, under the ids of their `leaders`.

    `translated` marks the words that the dictionary knows, since no other can be compared.
    """
    layout = Layout(len(translated), len(names))
    counts = tables.keep(_counts(documents, layout, context.window, listed, leaders), COUNT_ROWS)
    shared = counts.sparkSession.sparkContext.broadcast((column_totals(counts, layout.width), translated))

    def weigh(batch: pa.RecordBatch) -> Iterator[Columns]:
        totals, known = shared.value
        rows = weighed(unpacked(batch, layout.width), totals, layout, known, context.association)
        yield packed(batch["row"].to_numpy(), single(rows))

    tables.write("profiles", map_batches(counts, weigh, FLOAT_ROWS))
    tables.write("likeness", _type_likeness(tables.read("profiles"), names, layout))


def _counts(documents: DataFrame, layout: Layout, window: int, listed: int, leaders: np.ndarray) -> DataFrame:
    """Only the first `listed` names are anyone's neighbours, since the others overlap them."""
    shared = documents.sparkSession.sparkContext.broadcast(leaders)

    def count(batch: pa.RecordBatch) -> sparse.csr_array:
        words, names, positions = (Ragged.of(batch[name]) for name in ("words", "mention_name", "mention_position"))
        tokens = words.values.copy()
        settled, names = names.values < listed, names.mapped(shared.value)
        tokens[(words.offsets[names.rows()] + positions.values)[settled]] = layout.words + names.values[settled]
        around = window_counts(
            Ragged(words.offsets, tokens), names, positions, window // 2, (layout.names, layout.width)
        )
        around.data[around.indices - layout.words == Ragged(around.indptr, around.indices).rows()] = 0  # itself
        around.eliminate_zeros()
        return around

    return summed_rows(documents.select("words", "mention_name", "mention_position"), count, layout.width)


def _type_likeness(weighed: DataFrame, names: pa.Table, layout: Layout) -> DataFrame:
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
