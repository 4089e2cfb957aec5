"""tf-idf context vectors, and the weighted sum of four scores for every pair of names."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame

from crossnym.corpus.stages.initial import PAIRS, Block, Comparison
from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.sparse_rows import WEIGHT_ROWS, best_of_each, packed, summed_vector, unpacked
from crossnym.engine.stage import stage
from crossnym.kernels.topk import top_of_dense
from crossnym.methods.multi_feature.model.scores import NameFeatures

FEATURES = ("transliteration", "translation", "length", "context")
_SCORED = f"{PAIRS}, {', '.join(f'{name} double' for name in FEATURES)}"


@stage(WEIGHT_ROWS)
def tf_idf_vectors(counts: DataFrame, vocabulary_size: int, name_count: int) -> DataFrame:
    """Weigh a word by tf · ln((n + 1) / the number of names that it stands near), which is equation 5."""
    near = summed_vector(counts, lambda batch: unpacked(batch, vocabulary_size).sign().sum(axis=0), vocabulary_size)
    idf = counts.sparkSession.sparkContext.broadcast(np.log((name_count + 1) / near.clip(1)))

    def weigh(batch: pa.RecordBatch) -> Iterator[Columns]:
        rows = unpacked(batch, vocabulary_size).astype(np.float64)
        rows.data *= idf.value[rows.indices]
        yield packed(batch["row"].to_numpy(), rows)

    return map_batches(counts, weigh, WEIGHT_ROWS)


@stage(_SCORED)
def feature_scores(
    comparison: Comparison, features: NameFeatures, weights: Mapping[str, Sequence[float]], top_k: int
) -> DataFrame:
    """Keep each source's best k by equation 7, with weights scaled to sum to 1."""
    shared = comparison.source.vectors.sparkSession.sparkContext.broadcast(features)

    def best(block: Block) -> Columns:
        values = shared.value.scores(block.sources, block.targets, block.ec)
        shares = normalised(np.array([weights[kind] for kind in shared.value.source.types[block.sources]]))
        rows, columns, scores = top_of_dense(np.einsum("sf,fst->st", shares, values), top_k)
        pairs = {"source": block.sources[rows], "target": block.targets[columns], "score": scores}
        return pairs | {name: value[rows, columns] for name, value in zip(FEATURES, values, strict=True)}

    return best_of_each(comparison.map_blocks(best, _SCORED), top_k)


def normalised(weights: np.ndarray) -> np.ndarray:
    return weights / np.maximum(weights.sum(axis=-1, keepdims=True), np.finfo(float).tiny)
