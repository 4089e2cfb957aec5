"""Context vectors: the words around each name, counted and weighed."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from scipy import sparse

from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.sparse_rows import COUNT_ROWS, WEIGHT_ROWS, packed, summed_rows, summed_vector, unpacked
from crossnym.engine.stage import stage
from crossnym.kernels.association import associated
from crossnym.kernels.cooccurrence import window_counts
from crossnym.kernels.ragged import Ragged
from crossnym.settings.holistic import Association


def mentioned(batch: pa.RecordBatch, row_of_name: np.ndarray) -> Ragged:
    """Return the row that each mention of each document counts for; -1 is none."""
    offsets, names = Ragged.of(batch["mention_name"])
    return Ragged(offsets, row_of_name[names])


@stage(COUNT_ROWS)
def context_counts(documents: DataFrame, row_of_name: np.ndarray, vocabulary_size: int, window: int) -> DataFrame:
    """Count the words in a window of l words, half either side of each mention."""
    rows = documents.sparkSession.sparkContext.broadcast(row_of_name)
    shape = (len(row_of_name), vocabulary_size)

    def count(batch: pa.RecordBatch) -> sparse.csr_array:
        words, positions = Ragged.of(batch["words"]), Ragged.of(batch["mention_position"])
        return window_counts(words, mentioned(batch, rows.value), positions, window // 2, shape)

    return summed_rows(documents.select("words", "mention_name", "mention_position"), count, vocabulary_size)


def column_totals(counts: DataFrame, width: int) -> np.ndarray:
    return summed_vector(counts, lambda batch: unpacked(batch, width).sum(axis=0), width)


@stage(WEIGHT_ROWS)
def context_vectors(counts: DataFrame, vocabulary_size: int, measure: Association) -> DataFrame:
    """Weigh each observed co-occurrence (CA)."""
    totals = counts.sparkSession.sparkContext.broadcast(column_totals(counts, vocabulary_size))

    def weigh(batch: pa.RecordBatch) -> Iterator[Columns]:
        yield packed(batch["row"].to_numpy(), associated(measure, unpacked(batch, vocabulary_size), totals.value))

    return map_batches(counts, weigh, WEIGHT_ROWS)
