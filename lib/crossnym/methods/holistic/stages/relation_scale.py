"""S^RC: which edge pairs need a cosine, and the scale on which it is set beside θ."""

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.stages import reinforce
from crossnym.engine.stage import stage

_EDGE_PAIR = ["source_edge", "target_edge"]


@stage("source_edge long, target_edge long, sets_scale boolean")
def edge_pairs(supports: DataFrame, initial: DataFrame, source_edges: DataFrame, target_edges: DataFrame) -> DataFrame:
    """List the edge pairs that can carry support, and those that set the scale.

    The latter join two sources and their best targets. They are few, hold the most alike, and do not depend on θ or
    λ, so S^RC means the same in a sweep as in a run.
    """
    among_best = reinforce.supports(initial.where(F.col("rank") == 1), source_edges, target_edges, 0.0, 0.0)
    carrying, scaling = (
        _keyed(rows).select(*_EDGE_PAIR, F.lit(sets_scale).alias("sets_scale"))
        for rows, sets_scale in ((supports, False), (among_best, True))
    )
    return carrying.union(scaling).groupBy(*_EDGE_PAIR).agg(F.max("sets_scale").alias("sets_scale"))


@stage(reinforce.SUPPORTS)
def relation_similarity(supports: DataFrame, pairs: DataFrame, cosines: DataFrame) -> DataFrame:
    """Min-max normalise the cosines, as E and EC are, and give each support its own.

    The range reaches down to 0 at least: in a small graph, even the least of the scale's pairs may be a true one.
    """
    scaling = cosines.join(pairs.where("sets_scale"), _EDGE_PAIR, "left_semi")
    least, greatest = scaling.agg(F.min("cosine"), F.max("cosine")).collect()[0]
    low, high = (min(least, 0.0), greatest) if greatest is not None and greatest > 0 else (0.0, 1.0)
    relation = F.greatest(F.lit(0.0), F.least(F.lit(1.0), (F.col("cosine") - low) / (high - low)))
    return _keyed(supports).join(cosines, _EDGE_PAIR, "inner").withColumn("relation", relation)


def _keyed(supports: DataFrame) -> DataFrame:
    return supports.withColumns({f"{role}_edge": _edge_key(role, f"{role}_neighbour") for role in ("source", "target")})


def _edge_key(first: str, second: str) -> Column:
    """The `edge_keys` kernel, for columns."""
    return F.shiftleft(F.least(first, second).cast("long"), 32) + F.greatest(first, second)
