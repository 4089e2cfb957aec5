"""Reinforcement: a pair gains from the pairs that its two names' neighbours form."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.stages.graph import both_ways
from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.stage import stage
from crossnym.kernels.matching import neighbour_support
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.topk import DIGITS

SUPPORTS = "source int, target int, source_neighbour int, target_neighbour int, relation double"
_SUPPORTERS = "source_supporters array<int>, target_supporters array<int>"
_GAINS = f"source int, target int, gain double, {_SUPPORTERS}"
_PAIR = ["source", "target"]
_SUPPORTER = ["source_neighbour", "target_neighbour"]
_SUPPORTERS_SHOWN = 5


class Variant(NamedTuple):
    """One choice of θ and γ."""

    threshold: float
    relation_weight: float


@stage(SUPPORTS)
def supports(
    initial: DataFrame, source_edges: DataFrame, target_edges: DataFrame, weight: float, threshold: float
) -> DataFrame:
    """List which candidate pair may lend support to which, by joining outward from the few that can reach θ.

    Support is a weighted mean of scores, so no score passes the best initial one, and a pair's own stays below
    λ max R⁰ + (1 - λ) R⁰.
    """
    source_links = both_ways(source_edges, "source", "source_neighbour")
    target_links = both_ways(target_edges, "target", "target_neighbour")
    linked = initial.join(source_links, "source", "left_semi").join(target_links, "target", "left_semi")
    best = initial.agg(F.max("score")).collect()[0][0] or 0.0
    reach = weight * best + (1 - weight) * F.col("score")
    supporters = initial.where(F.round(reach, DIGITS) >= threshold).select(*_PAIR).toDF(*_SUPPORTER)
    reached = supporters.join(source_links, "source_neighbour", "inner").join(linked.select(*_PAIR), "source", "inner")
    return reached.join(target_links, ["target", "target_neighbour"], "inner").withColumn("relation", F.lit(1.0))


@stage(_GAINS)
def reinforcement_round(
    initial: DataFrame, supports: DataFrame, previous: DataFrame | None, weight: float, variant: Variant
) -> DataFrame:
    """Run Algorithm 1 for every pair that has an active neighbour pair, and return the sums that λ multiplies."""
    threshold, exponent = variant
    able = initial.where(weight + (1 - weight) * F.col("score") >= threshold - 10**-DIGITS)
    current = _scores(able, previous, weight)
    active = current.where(F.round("score", DIGITS) >= threshold).select(*_PAIR, "score")
    lent = supports.join(active.toDF(*_SUPPORTER, "score"), _SUPPORTER, "inner")
    # Spark's 0^0 is 1, which is the reading that γ = 0 needs. A negative cosine lends nothing.
    lent = lent.withColumn("score", F.col("score") * F.pow(F.greatest("relation", F.lit(0.0)), F.lit(float(exponent))))
    offers = F.collect_list(F.struct(*_SUPPORTER, "score")).alias("offers")
    grouped = lent.where(F.round("score", DIGITS) >= threshold).groupBy(*_PAIR).agg(offers)
    columns = (F.col(f"offers.{name}").alias(name) for name in (*_SUPPORTER, "score"))
    return map_batches(grouped.select(*_PAIR, *columns), _gains, _GAINS)


def _gains(batch: pa.RecordBatch) -> Iterator[Columns]:
    sources, targets, scores = (Ragged.of(batch[name]) for name in (*_SUPPORTER, "score"))
    groups = scores.rows()
    shares = neighbour_support(groups, sources.values, targets.values, scores.values)
    order = np.lexsort((-shares, groups))
    shown = order[(shares[order] > 0) & (np.arange(len(order)) - scores.offsets[groups] < _SUPPORTERS_SHOWN)]
    offsets = np.searchsorted(groups[shown], np.arange(len(batch) + 1))
    yield {
        **{name: batch[name] for name in _PAIR},
        "gain": np.bincount(groups[order], shares[order], len(batch)),
        "source_supporters": Ragged(offsets, sources.values[shown]).to_arrow(),
        "target_supporters": Ragged(offsets, targets.values[shown]).to_arrow(),
    }


@stage("source int, target int, score double, e double, ec double, " + _SUPPORTERS)
def reinforced(initial: DataFrame, gains: DataFrame, weight: float) -> DataFrame:
    """Return every candidate's score after the last round (R∞), with the first few pairs that lent to it."""
    return _scores(initial, gains, weight)


def largest_change(previous: DataFrame | None, current: DataFrame) -> float:
    """Return how far any gain moved between two rounds."""
    gains = current.select(*_PAIR, "gain")
    if previous is not None:
        gains = gains.union(previous.select(*_PAIR, -F.col("gain")))
    moves = gains.groupBy(*_PAIR).agg(F.abs(F.sum("gain")).alias("move"))
    return moves.agg(F.max("move")).collect()[0][0] or 0.0


def _scores(initial: DataFrame, gains: DataFrame | None, weight: float) -> DataFrame:
    if gains is None:
        return initial
    score = weight * F.coalesce("gain", F.lit(0.0)) + (1 - weight) * F.col("score")
    return initial.join(gains, _PAIR, "left").withColumn("score", score)
