"""The entity graph of one corpus."""

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.kernels.cooccurrence import presence
from crossnym.stages.contexts import mentioned
from crossnym.stages.sparse_rows import summed_rows
from crossnym.storage.workspace import stage


@stage("first int, second int, documents int")
def edges(documents: DataFrame, node_of_name: np.ndarray, min_count: int) -> DataFrame:
    """Join the nodes that share more than δ documents. `first` is the lower id."""
    nodes, size = documents.sparkSession.sparkContext.broadcast(node_of_name), len(node_of_name)

    def count(batch: pa.RecordBatch) -> sparse.csr_array:
        held = presence(mentioned(batch, nodes.value), size)
        return sparse.triu(held.T @ held, k=1, format="csr")

    cells = F.filter(F.arrays_zip("columns", "values"), lambda cell: cell["values"] > min_count)
    shared = summed_rows(documents.select("mention_name"), count, size).select("row", F.inline(cells))
    return shared.toDF("first", "second", "documents")


def both_ways(edges: DataFrame, node: str, neighbour: str) -> DataFrame:
    return edges.select("first", "second").union(edges.select("second", "first")).toDF(node, neighbour)
