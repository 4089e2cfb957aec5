"""The most similar articles of the other corpus, and the names that similar articles share."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.engine.frames import Columns, map_groups, partition_count
from crossnym.engine.sparse_rows import unpacked
from crossnym.kernels.topk import pruned, top_products

ARTICLE_VECTORS = "doc long, date date, columns binary, floats binary"
ARTICLE_PAIRS = "source_doc long, target_doc long, score double"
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
        hands, day = partition_count(sources), F.lit(0)
        source_block, target_blocks = F.pmod("doc", F.lit(hands)), F.sequence(F.lit(0), F.lit(hands - 1))
    else:
        day = F.datediff("date", F.lit("1970-01-01"))
        first, source_block, last = (
            F.floor((day + shift) / _DAYS_IN_A_BLOCK) for shift in (-search.window, 0, search.window)
        )
        target_blocks = F.sequence(first, last)

    def dealt(side: DataFrame, is_source: bool) -> DataFrame:
        block = source_block if is_source else F.explode(target_blocks)
        own = side.select("doc", "columns", "floats", day.alias("day"), block.alias("block"))
        return own.where(F.col("day").isNotNull()).withColumn("is_source", F.lit(is_source))

    rows = dealt(sources, True).union(dealt(targets, False))
    return map_groups(rows, "block", lambda block: _nearest_in_block(block, search), ARTICLE_PAIRS)


def _nearest_in_block(block: pa.Table, search: Search) -> Iterator[Columns]:
    order = [("day", "ascending"), ("doc", "ascending")]
    sources, targets = (block.filter(pc.field("is_source") == side).sort_by(order) for side in (True, False))
    queries, documents = unpacked(sources, search.width), unpacked(targets, search.width)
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
