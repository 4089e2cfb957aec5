"""How often a source name and a target name stand in articles that tell the same story."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.corpus.stages.articles import ARTICLE_PAIRS, ARTICLE_VECTORS, Search, nearest_articles
from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.sparse_rows import cells_of, summed_rows
from crossnym.engine.stage import stage
from crossnym.kernels.cooccurrence import presence
from crossnym.kernels.ragged import Ragged, single
from crossnym.methods.fused.candidates.feedback import Projection
from crossnym.methods.fused.sides.contexts import postings_each

FULL_WEIGHT = 100
"""What a pair of identical articles counts for. Weights are whole numbers, so that sums do not depend on order."""
_LEAST_SIMILARITY = 0.1
_POSTINGS = 200


@stage(ARTICLE_PAIRS)
def align_articles(
    source: DataFrame, target: DataFrame, projections: tuple[Projection, Projection], window: int | None, best: int
) -> DataFrame:
    terms = sum(len(np.unique(own.indices)) for own in projections[1])
    postings = postings_each(terms, _POSTINGS) if window is None else _POSTINGS
    search = Search(projections[0].words.shape[1], best, window, postings)
    found = nearest_articles(_vectors(source, projections[0]), _vectors(target, projections[1]), search)
    return found.where(F.col("score") >= _LEAST_SIMILARITY)


def _vectors(documents: DataFrame, projection: Projection) -> DataFrame:
    shared = documents.sparkSession.sparkContext.broadcast(projection)

    def project(batch: pa.RecordBatch) -> Iterator[Columns]:
        vectors = shared.value.vectors(Ragged.of(batch["words"]), Ragged.of(batch["mention_name"]))
        yield {"doc": batch["doc"], "date": batch["date"], **cells_of(single(vectors))}

    return map_batches(documents.select("doc", "date", "words", "mention_name"), project, ARTICLE_VECTORS)


def shared_articles(
    pairs: DataFrame, source: DataFrame, target: DataFrame, leaders: tuple[np.ndarray, np.ndarray]
) -> DataFrame:
    """Count source entities × target entities over article pairs, under the ids of each side's `leaders`.

    An extra last row and column hold the margins.
    """
    for role, documents in (("source", source), ("target", target)):
        names = documents.select(F.col("doc").alias(f"{role}_doc"), F.col("mention_name").alias(role))
        pairs = pairs.join(names, f"{role}_doc", "inner")

    shared = pairs.sparkSession.sparkContext.broadcast(leaders)

    def count(batch: pa.RecordBatch) -> sparse.csr_array:
        always = sparse.csr_array(np.ones((len(batch), 1), np.int32))
        sides = zip(("source", "target"), shared.value, strict=True)
        held = (presence(Ragged.of(batch[role]).mapped(own), len(own)) for role, own in sides)
        sources, targets = (sparse.hstack([names, always], format="csr") for names in held)
        weights = np.ceil(FULL_WEIGHT * batch["score"].to_numpy().round(6) ** 2).astype(np.int32)
        targets.data *= np.repeat(weights, np.diff(targets.indptr))
        return sources.T.tocsr() @ targets

    return summed_rows(pairs.select("source", "target", "score"), count, len(leaders[1]) + 1)
