"""The entity graph of one corpus."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from scipy import sparse

from crossnym.corpus.stages.contexts import mentioned
from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.sparse_rows import summed_rows, unpacked
from crossnym.engine.stage import stage
from crossnym.kernels.cooccurrence import presence

_EDGES = "first int, second int, documents int"


@stage(_EDGES)
def edges(documents: DataFrame, node_of_name: np.ndarray, min_count: int) -> DataFrame:
    """Join the nodes that share more than δ documents. `first` is the lower id."""
    nodes, size = documents.sparkSession.sparkContext.broadcast(node_of_name), len(node_of_name)

    def count(batch: pa.RecordBatch) -> sparse.csr_array:
        held = presence(mentioned(batch, nodes.value), size)
        return sparse.triu(held.T @ held, k=1, format="csr")

    def frequent(rows: pa.RecordBatch) -> Iterator[Columns]:
        cells = unpacked(rows, size).tocoo()
        kept = cells.data > min_count
        yield {"first": rows["row"].take(cells.row[kept]), "second": cells.col[kept], "documents": cells.data[kept]}

    return map_batches(summed_rows(documents.select("mention_name"), count, size), frequent, _EDGES)


def both_ways(edges: DataFrame, node: str, neighbour: str) -> DataFrame:
    return edges.select("first", "second").union(edges.select("second", "first")).toDF(node, neighbour)
