"""Reading tokens and labels back from the stored text and its marks."""

from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame

from crossnym.kernels.vocabulary import Vocabulary
from crossnym.models.names.base import Finder
from crossnym.models.names.tokens import Tokens

_BYTES_AT_ONCE = 1_000_000


def pieces(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    """Cut batches by the size of their text, since the arrays made from it take forty times as much."""
    for batch in batches:
        piece = np.cumsum(pc.binary_length(batch.column("text")).to_numpy()) // _BYTES_AT_ONCE
        starts = np.flatnonzero(np.diff(piece, prepend=-1)).tolist()
        yield from (
            batch.slice(start, end - start) for start, end in zip(starts, [*starts[1:], len(piece)], strict=False)
        )


def tokens_of(rows: pa.RecordBatch, vocabulary: Vocabulary | None = None) -> Tokens:
    return Tokens(rows["text"].to_pylist(), rows["marks"].to_pylist(), rows["given"].to_pylist(), vocabulary)


def tokenised(batches: Iterable[pa.RecordBatch], reader: Finder) -> Iterator[Tokens]:
    return (tokens_of(rows, reader.vocabulary()) for rows in pieces(batches))


def marked_text(annotated: DataFrame) -> DataFrame:
    return annotated.select("text", "marks", "given")
