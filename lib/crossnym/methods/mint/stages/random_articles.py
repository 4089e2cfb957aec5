"""Articles paired at random, which show what chance alone achieves in both stages."""

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.engine.frames import Columns, collect
from crossnym.engine.sparse_rows import unpacked
from crossnym.engine.stage import stage
from crossnym.methods.mint.model.article_similarity import chance_score

_SAMPLE = 1000  # articles of each side


@stage("score double")
def chance_similarity(sources: DataFrame, targets: DataFrame, width: int, best: int, chance: float) -> Columns:
    """Return α, from a sample of each side's articles."""
    left, right = (
        unpacked(collect(side.orderBy(F.xxhash64("doc"), "doc").limit(_SAMPLE)), width) for side in (sources, targets)
    )
    return {"score": [chance_score((left @ right.T).toarray(), best, chance)]}


@stage("source_doc long, target_doc long, rank int")
def mismatched_articles(pairs: pa.Table) -> Columns:
    """Give each source the targets of another. The same articles take part, as long ones hold more chance matches."""
    pairs = pairs.sort_by([("source_doc", "ascending"), ("rank", "ascending")])
    sources, targets, ranks = (pairs[name].to_numpy() for name in ("source_doc", "target_doc", "rank"))
    others, similar = np.roll(targets, len(targets) // 2), set(zip(sources, targets, strict=True))
    kept = np.array([pair not in similar for pair in zip(sources, others, strict=True)], bool)
    return {"source_doc": sources[kept], "target_doc": others[kept], "rank": ranks[kept]}
