"""Tokenising and tagging. It sees one document at a time, so its result for a file never changes with the corpus."""

from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame

from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.stage import stage
from crossnym.kernels.vocabulary import Vocabulary
from crossnym.models.names import Recipe, finder
from crossnym.models.names.base import Finder
from crossnym.models.names.tokens import Tokens

DOCUMENT = "doc long, id string, date date, pair_id string, text string"
_KEPT = ("part", "record", "doc", "id", "date", "pair_id", "text")
_ANNOTATED = f"part string, record long, {DOCUMENT}, marks binary, given boolean"
_BYTES_AT_ONCE = 1_000_000


@stage(_ANNOTATED)
def annotate(records: DataFrame, recipe: Recipe) -> DataFrame:
    """Add each document's marks (see `models.names.tokens`), and whether they come from the user's own spans."""

    def annotated(batch: pa.RecordBatch) -> Iterator[Columns]:
        for rows in pieces([batch]):
            spans = [
                own and [(span["start"], span["end"], span["type"]) for span in own]
                for own in rows.column("spans").to_pylist()
            ]
            marks = finder(recipe).annotate(rows.column("text").to_pylist(), spans).marks()
            yield {name: rows.column(name) for name in _KEPT} | {"marks": marks, "given": rows["spans"].is_valid()}

    return map_batches(records.select(*_KEPT, "spans"), annotated, _ANNOTATED)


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
