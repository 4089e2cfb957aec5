"""Reinforcement: a pair gains from the pairs that its two names' neighbours form."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Literal, NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.stages.graph import both_ways
from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.stage import Tables, stage, stage_of_tables
from crossnym.kernels.matching import neighbour_support
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.topk import DIGITS

SUPPORTS = "source int, target int, source_neighbour int, target_neighbour int, relation double"
_SUPPORTERS = "source_supporters array<int>, target_supporters array<int>"
_VARIANT = ["variant", "threshold", "relation_weight"]
_GAINS = f"variant int, source int, target int, gain double, {_SUPPORTERS}"
_PAIR = ["source", "target"]
_SUPPORTER = ["source_neighbour", "target_neighbour"]
_SUPPORTERS_SHOWN = 5


class Variant(NamedTuple):
    """One choice of θ and γ."""

    threshold: float
    relation_weight: float


class Rounds(NamedTuple):
    weight: float
    """λ."""
    most: int
    tolerance: float


Ending = Literal["converged", "unsupported", "cycle", "cap"]


class Progress(NamedTuple):
    moves: list[float]
    """How far any score moved in each round."""
    ending: Ending
    """`unsupported` if no pair lends to any other, and `cycle` if the scores alternate between two states."""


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


@stage_of_tables(gains=_GAINS, progress="variant int, moves array<double>, ending string")
def reinforce(tables: Tables, initial: DataFrame, supports: DataFrame, rounds: Rounds, variants: list[Variant]) -> None:
    gains, progress = settled_gains(tables, initial, supports, rounds, variants)
    tables.write("gains", gains)
    columns = {"moves": [own.moves for own in progress], "ending": [own.ending for own in progress]}
    tables.write("progress", {"variant": range(len(variants)), **columns})


def settled_gains(
    tables: Tables, initial: DataFrame, supports: DataFrame, rounds: Rounds, variants: Sequence[Variant]
) -> tuple[DataFrame, list[Progress]]:
    """Repeat until no score is `tolerance` away from where it was one or two rounds ago, or for `most` rounds.

    `initial` has source, target and score (R⁰, from 0 to 1). All variants go through the same joins, and each stops
    in its own round. Every round is written out, which keeps the plan of the next one small.
    """
    progress, going = [Progress([], "cap") for _ in variants], dict(enumerate(variants))
    history: list[DataFrame] = []
    last_round = dict.fromkeys(going, 0)
    while going and len(history) < rounds.most:
        previous = history[-1] if history else None
        history.append(tables.keep(_round(initial, supports, previous, rounds.weight, going), _GAINS))
        changes = _largest_changes(history[-3:])
        for at in list(going):
            one_ago, two_ago = (rounds.weight * change for change in changes.get(at, (0.0, 0.0)))
            progress[at].moves.append(one_ago)
            last_round[at] = len(history) - 1
            if one_ago < rounds.tolerance or (len(history) > 2 and two_ago < rounds.tolerance):
                ending: Ending = "converged" if one_ago < rounds.tolerance else "cycle"
                progress[at] = progress[at]._replace(ending=ending if at in changes else "unsupported")
                del going[at]
    ended = ([at for at in last_round if last_round[at] == number] for number in range(len(history)))
    last = [gains.where(F.col("variant").isin(own)) for gains, own in zip(history, ended, strict=True) if own]
    return reduce(DataFrame.union, last), progress


def _round(
    initial: DataFrame, supports: DataFrame, previous: DataFrame | None, weight: float, variants: dict[int, Variant]
) -> DataFrame:
    """Run Algorithm 1 for every pair that has an active neighbour pair, and return the sums that λ multiplies."""
    threshold = F.col("threshold")
    able = under_each(initial.select(*_PAIR, "score"), variants)
    able = able.where(weight + (1 - weight) * F.col("score") >= threshold - 10**-DIGITS)
    active = scores_after(able, previous, weight).where(F.round("score", DIGITS) >= threshold)
    lenders = active.select(*_PAIR, "score", *_VARIANT).toDF(*_SUPPORTER, "score", *_VARIANT)
    # Spark's 0^0 is 1, which is the reading that γ = 0 needs. A negative cosine lends nothing.
    factor = F.pow(F.greatest("relation", F.lit(0.0)), "relation_weight")
    lent = supports.join(lenders, _SUPPORTER, "inner").withColumn("score", F.col("score") * factor)
    offers = F.collect_list(F.struct(*_SUPPORTER, "score")).alias("offers")
    grouped = lent.where(F.round("score", DIGITS) >= threshold).groupBy("variant", *_PAIR).agg(offers)
    columns = (F.col(f"offers.{name}").alias(name) for name in (*_SUPPORTER, "score"))
    return map_batches(grouped.select("variant", *_PAIR, *columns), _gains, _GAINS)


def under_each(pairs: DataFrame, variants: dict[int, Variant]) -> DataFrame:
    """Repeat each pair for each variant, with its number, its θ and its γ."""
    rows = ", ".join(f"struct({at}, {float(own[0])!r}D, {float(own[1])!r}D)" for at, own in variants.items())
    return pairs.selectExpr("*", f"inline(array({rows})) as ({', '.join(_VARIANT)})")


def _gains(batch: pa.RecordBatch) -> Iterator[Columns]:
    sources, targets, scores = (Ragged.of(batch[name]) for name in (*_SUPPORTER, "score"))
    groups = scores.rows()
    shares = neighbour_support(groups, sources.values, targets.values, scores.values)
    order = np.lexsort((-shares, groups))
    shown = order[(shares[order] > 0) & (np.arange(len(order)) - scores.offsets[groups] < _SUPPORTERS_SHOWN)]
    offsets = np.searchsorted(groups[shown], np.arange(len(batch) + 1))
    yield {
        **{name: batch[name] for name in ("variant", *_PAIR)},
        "gain": np.bincount(groups[order], shares[order], len(batch)),
        "source_supporters": Ragged(offsets, sources.values[shown]).to_arrow(),
        "target_supporters": Ragged(offsets, targets.values[shown]).to_arrow(),
    }


@stage("source int, target int, score double, e double, ec double, " + _SUPPORTERS)
def reinforced(initial: DataFrame, gains: DataFrame, weight: float) -> DataFrame:
    """Return every candidate's score after the last round (R∞), with the first few pairs that lent to it."""
    return scores_after(initial.withColumn("variant", F.lit(0)), gains, weight)


def scores_after(initial: DataFrame, gains: DataFrame | None, weight: float) -> DataFrame:
    if gains is None:
        return initial
    score = weight * F.coalesce("gain", F.lit(0.0)) + (1 - weight) * F.col("score")
    return initial.join(gains, ["variant", *_PAIR], "left").withColumn("score", score)


def _largest_changes(rounds: list[DataFrame]) -> dict[int, tuple[float, float]]:
    """Return for each variant with any gain how far the last round's are from those of one and of two rounds ago."""
    dated = (own.select("variant", *_PAIR, "gain", F.lit(ago).alias("ago")) for ago, own in enumerate(reversed(rounds)))
    gains = [F.expr(f"sum(if(ago = {ago}, gain, 0)) as ago{ago}") for ago in range(3)]
    side_by_side = reduce(DataFrame.union, dated).groupBy("variant", *_PAIR).agg(*gains)
    moves = side_by_side.groupBy("variant").agg(*(F.expr(f"max(abs(ago0 - ago{ago}))") for ago in (1, 2)))
    return {variant: (one_ago, two_ago) for variant, one_ago, two_ago in moves.collect()}
