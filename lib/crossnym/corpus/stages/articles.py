"""The most similar articles of the other corpus, and the names that similar articles share."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.engine.frames import Columns, collect, map_batches, map_groups, partition_count, spread
from crossnym.engine.sparse_rows import unpacked
from crossnym.kernels.ragged import matrix_of
from crossnym.kernels.topk import pruned, top_cells, top_products

ARTICLE_VECTORS = "doc long, date date, columns binary, floats binary"
ARTICLE_PAIRS = "source_doc long, target_doc long, score double"
_POSTINGS = "term int, doc long, weight float"
_DAYS_IN_A_BLOCK = 3  # few, so that even a month of news is spread over many tasks


class Search(NamedTuple):
    width: int
    best: int
    """How many targets each source keeps."""
    window: int | None
    """The most days between two articles. With None dates are ignored; otherwise undated articles are."""
    postings: int
    """How many targets a term leads to: those in which it weighs most. This keeps the cost linear."""


def nearest_articles(sources: DataFrame, targets: DataFrame, search: Search) -> DataFrame:
    """Find each source's best targets by the dot product of their `ARTICLE_VECTORS`."""
    if search.window is None:
        return _nearest_of_all(sources, targets, search)
    day = F.datediff("date", F.lit("1970-01-01"))
    first, source_block, last = (
        F.floor((day + shift) / _DAYS_IN_A_BLOCK) for shift in (-search.window, 0, search.window)
    )

    def dealt(side: DataFrame, is_source: bool) -> DataFrame:
        block = source_block if is_source else F.explode(F.sequence(first, last))
        own = side.select("doc", "columns", "floats", day.alias("day"), block.alias("block"))
        return own.where(F.col("day").isNotNull()).withColumn("is_source", F.lit(is_source))

    rows = dealt(sources, True).union(dealt(targets, False))
    return map_groups(rows, "block", lambda block: _nearest_in_block(block, search), ARTICLE_PAIRS)


def _nearest_in_block(block: pa.Table, search: Search) -> Iterator[Columns]:
    block = block.take(np.lexsort([block[name].to_numpy() for name in ("doc", "day", "is_source")]))
    count, vectors = len(block) - int(block["is_source"].to_numpy().sum()), unpacked(block, search.width)
    if vectors.nnz < search.width:  # most terms are of other years
        terms, places = np.unique(vectors.indices, return_inverse=True)
        vectors = matrix_of(vectors.indptr, places, vectors.data, len(terms))
    sources, targets, queries, documents = block[count:], block[:count], vectors[count:], vectors[:count]
    source_days, target_days, reach = sources["day"].to_numpy(), targets["day"].to_numpy(), search.window or 0
    for day in np.unique(source_days):
        own, near = (
            slice(*np.searchsorted(source_days, [day, day + 1])),
            slice(*np.searchsorted(target_days, [day - reach, day + reach + 1])),
        )
        index = documents[near].T.tocsr()
        if np.diff(index.indptr).max(initial=0) > search.postings:
            index = pruned(index, search.postings)
        rows, columns, scores = top_products(queries[own], index, search.best)
        yield {
            "source_doc": sources["doc"][own].take(rows),
            "target_doc": targets["doc"][near].take(columns),
            "score": scores,
        }


def _nearest_of_all(sources: DataFrame, targets: DataFrame, search: Search) -> DataFrame:
    """Send each task only the index, whose size is bounded by the terms however many targets there are.

    Both sides are spread first, or each task would hold one Python worker for the vectors and another for this.
    """
    cells = collect(_postings(spread(targets), search))
    docs, places = np.unique(cells["doc"].to_numpy(), return_inverse=True)
    ends = cells["term"].to_numpy(), places.astype(np.int32)
    index = sparse.csr_array((cells["weight"].to_numpy(), ends), shape=(search.width, len(docs)))
    shared = sources.sparkSession.sparkContext.broadcast((docs, index))

    def nearest(batch: pa.RecordBatch) -> Iterator[Columns]:
        docs, index = shared.value
        rows, columns, scores = top_products(unpacked(batch, search.width), index, search.best)
        yield {"source_doc": batch["doc"].take(rows), "target_doc": docs[columns], "score": scores}

    return map_batches(spread(sources), nearest, ARTICLE_PAIRS)


def _postings(targets: DataFrame, search: Search) -> DataFrame:
    """Keep the targets in which each term weighs most: inside each batch first, then across them."""

    def strongest(terms: np.ndarray, docs: np.ndarray, weights: np.ndarray) -> Iterator[Columns]:
        yield dict(zip(("term", "doc", "weight"), top_cells(terms, docs, weights, search.postings), strict=True))

    def within(batch: pa.RecordBatch) -> Iterator[Columns]:
        cells = unpacked(batch, search.width).tocoo()
        return strongest(cells.col, batch["doc"].to_numpy()[cells.row], cells.data)

    def across(group: pa.Table) -> Iterator[Columns]:
        return strongest(*(group[name].to_numpy() for name in ("term", "doc", "weight")))

    some = map_batches(targets, within, _POSTINGS).withColumn("group", F.col("term") % (16 * partition_count(targets)))
    return map_groups(some, "group", across, _POSTINGS)
