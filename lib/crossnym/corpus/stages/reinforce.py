"""Reinforcement: a pair gains from the pairs that its two names' neighbours form."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial, reduce
from typing import Literal, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.stages.graph import both_ways
from crossnym.engine.frames import Columns, map_groups, partition_count
from crossnym.engine.stage import Tables, stage, stage_of_tables
from crossnym.kernels.matching import neighbour_support
from crossnym.kernels.pairs import pair_keys, pairs_of
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.topk import DIGITS, ranks_within

SUPPORTS = "source int, target int, source_neighbour int, target_neighbour int, relation double"
_SUPPORTERS = "source_supporters array<int>, target_supporters array<int>"
_LENDERS = "block int, source_neighbour int, target_neighbour int, score double"
_GAINS = f"variant int, source int, target int, gain double, {_SUPPORTERS}"
_PAIR = ["source", "target"]
_SUPPORTER = ["source_neighbour", "target_neighbour"]
_SUPPORTERS_SHOWN = 5
_SUPPORTS_A_BLOCK = 500_000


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
    blocks = _in_blocks(tables, initial, supports)
    while going and len(history) < rounds.most:
        previous = history[-1] if history else None
        history.append(tables.keep(_round(*blocks, previous, rounds.weight, going), _GAINS))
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


def _in_blocks(tables: Tables, initial: DataFrame, supports: DataFrame) -> tuple[DataFrame, DataFrame]:
    """Deal the supports into blocks by who receives them, and list each block's lenders with their first scores."""
    blocks = max(partition_count(supports), math.ceil(supports.count() / _SUPPORTS_A_BLOCK))
    dealt = supports.withColumn("block", F.col("source") % blocks)
    lenders = dealt.select("block", *_SUPPORTER).distinct()
    scores = initial.select(*_PAIR, "score").toDF(*_SUPPORTER, "score")
    return dealt, tables.keep(lenders.join(scores, _SUPPORTER, "inner"), _LENDERS)


def _round(
    supports: DataFrame, lenders: DataFrame, previous: DataFrame | None, weight: float, variants: dict[int, Variant]
) -> DataFrame:
    """Run Algorithm 1 for every pair that has an active neighbour pair, and return the sums that λ multiplies.

    A lender's last gains are joined to each block that needs them, so no support is copied for each variant.
    """
    if previous is not None:
        listed = previous.groupBy(*_PAIR).agg(F.collect_list(F.struct("variant", "gain")).alias("own"))
        gains = listed.select(*_PAIR, "own.variant", "own.gain").toDF(*_SUPPORTER, "variants", "gains")
        lenders = lenders.join(gains, _SUPPORTER, "left")
    both = supports.unionByName(lenders, allowMissingColumns=True)
    return map_groups(both, "block", partial(_gains_in_block, weight=weight, variants=variants), _GAINS)


def _gains_in_block(rows: pa.Table, weight: float, variants: dict[int, Variant]) -> Iterator[Columns]:
    is_lender = pc.field("score").is_valid()
    lenders = rows.filter(is_lender).sort_by([(name, "ascending") for name in _SUPPORTER])
    supports = rows.select([*_PAIR, *_SUPPORTER, "relation", "score"]).filter(~is_lender)
    receiver, lender = _keys(supports, _PAIR), _keys(supports, _SUPPORTER)
    places = np.searchsorted(_keys(lenders, _SUPPORTER), lender)
    relations = supports["relation"].to_numpy().clip(0)  # a negative cosine lends nothing
    factors = lru_cache(1)(lambda power: relations**power)  # 0⁰ is 1, which is the reading that γ = 0 needs
    for at, variant in variants.items():
        offers = _last_scores(lenders, at, weight)[places] * factors(variant.relation_weight)
        made = np.flatnonzero(offers.round(DIGITS) >= variant.threshold)
        found = _gains(receiver[made], lender[made], offers[made])
        yield {"variant": np.full(len(found["gain"]), at), **found}


def _keys(pairs: pa.Table, columns: list[str]) -> np.ndarray:
    return pair_keys(*(pairs[name].to_numpy() for name in columns))


def _last_scores(lenders: pa.Table, variant: int, weight: float) -> np.ndarray:
    first = lenders["score"].to_numpy()
    if "gains" not in lenders.column_names:
        return first
    variants, gains = Ragged.of(lenders["variants"]), np.zeros(len(first))
    own = np.flatnonzero(variants.values == variant)
    gains[np.searchsorted(variants.offsets, own, "right") - 1] = Ragged.of(lenders["gains"]).values[own]
    return weight * gains + (1 - weight) * first


def _gains(receivers: np.ndarray, lenders: np.ndarray, offers: np.ndarray) -> Columns:
    """Add up the offers to each receiver. Pairs are given as `pair_keys`."""
    (receivers, groups), (sources, targets) = np.unique(receivers, return_inverse=True), pairs_of(lenders)
    shares = neighbour_support(groups, sources, targets, offers)
    taken = np.flatnonzero(shares > 0)
    taken = taken[np.lexsort((-shares[taken], groups[taken]))]
    shown = taken[ranks_within(groups[taken]) < _SUPPORTERS_SHOWN]
    offsets = np.searchsorted(groups[shown], np.arange(len(receivers) + 1))
    return {
        **dict(zip(_PAIR, pairs_of(receivers), strict=True)),
        "gain": np.bincount(groups[taken], shares[taken], len(receivers)),
        "source_supporters": Ragged(offsets, sources[shown]).to_arrow(),
        "target_supporters": Ragged(offsets, targets[shown]).to_arrow(),
    }


@stage("source int, target int, score double, e double, ec double, " + _SUPPORTERS)
def reinforced(initial: DataFrame, gains: DataFrame, weight: float) -> DataFrame:
    """Return every candidate's score after the last round (R∞), with the first few pairs that lent to it."""
    return scores_after(initial.withColumn("variant", F.lit(0)), gains, weight)


def scores_after(initial: DataFrame, gains: DataFrame, weight: float) -> DataFrame:
    score = weight * F.coalesce("gain", F.lit(0.0)) + (1 - weight) * F.col("score")
    return initial.join(gains, ["variant", *_PAIR], "left").withColumn("score", score)


def _largest_changes(rounds: list[DataFrame]) -> dict[int, tuple[float, float]]:
    """Return for each variant with any gain how far the last round's are from those of one and of two rounds ago."""
    dated = (own.select("variant", *_PAIR, "gain", F.lit(ago).alias("ago")) for ago, own in enumerate(reversed(rounds)))
    gains = [F.expr(f"sum(if(ago = {ago}, gain, 0)) as ago{ago}") for ago in range(3)]
    side_by_side = reduce(DataFrame.union, dated).groupBy("variant", *_PAIR).agg(*gains)
    moves = side_by_side.groupBy("variant").agg(*(F.expr(f"max(abs(ago0 - ago{ago}))") for ago in (1, 2)))
    return {variant: (one_ago, two_ago) for variant, one_ago, two_ago in moves.collect()}
