"""Reinforcement for `fused`: the candidates that have a chance lend support to each other, in `holistic`'s rounds."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from scipy import sparse

from crossnym.corpus.reinforcement import Settled, reinforce_until_settled
from crossnym.corpus.run import Run
from crossnym.corpus.stages.reinforce import Variant
from crossnym.engine.lazy import Lazy, both, derive
from crossnym.engine.stored import Table, on_driver
from crossnym.kernels.topk import DIGITS
from crossnym.methods.fused.gather import Fusion
from crossnym.methods.fused.model.feedback import Projection
from crossnym.methods.fused.model.judgement import Reviewed
from crossnym.methods.fused.model.profiles import Layout
from crossnym.methods.fused.stages.support import hopeful_pairs, neighbour_pairs, support, topics

WEIGHT = 0.15
"""λ, as Kim et al. have it."""
TOLERANCE = 0.02
"""A lender that just passes θ moves a score by λθ/2, and some lender always does."""
_VARIANT = Variant(threshold=0.2, relation_weight=0.5)


class Support(NamedTuple):
    pairs: Table
    moves: Lazy[list[float]]
    """How far any score moved in each round of reinforcement."""


def supported(
    run: Run,
    fusion: Fusion,
    candidates: Lazy[pa.Table],
    reviewed: Lazy[Reviewed],
    projections: Lazy[tuple[Projection, Projection]],
) -> Support:
    initial, sides = run.stage(hopeful_pairs, candidates, reviewed), (fusion.source, fusion.target)
    first, second = (
        run.stage(
            topics,
            own.corpus.documents,
            derive(_of_side, projections, side.role),
            derive(_members, on_driver(initial, side.role), own.layout),
            label=side.role,
        )
        for side, own in zip(run.sides, sides, strict=True)
    )
    rows = both(first, second)
    width, cap = derive(_width, projections), run.settings.fused.reinforcement_rounds
    if not cap:
        return Support(run.stage(support, initial, None, rows, width), derive(list[float], []))
    profiles, layouts = both(sides[0].profiles, sides[1].profiles), both(sides[0].layout, sides[1].layout)
    lenders = run.stage(neighbour_pairs, initial, derive(_able_to_lend, on_driver(initial), layouts), profiles, layouts)
    settled = reinforce_until_settled(
        run, initial, lenders, weight=WEIGHT, variant=_VARIANT, max_rounds=cap, tolerance=TOLERANCE
    )
    return Support(run.stage(support, initial, derive(_gains, settled), rows, width), derive(_moves, settled))


def _able_to_lend(initial: pa.Table, layouts: tuple[Layout, Layout]) -> sparse.csr_array:
    """Mark the pairs that could reach θ, if they had all the support there is."""
    sources, targets, scores = (initial[name].to_numpy() for name in ("source", "target", "score"))
    able = WEIGHT + (1 - WEIGHT) * scores >= _VARIANT.threshold - 10**-DIGITS
    return sparse.csr_array((able[able], (sources[able], targets[able])), shape=(layouts[0].names, layouts[1].names))


def _of_side(projections: tuple[Projection, Projection], role: str) -> Projection:
    return projections[role == "target"]


def _members(ids: pa.Table, layout: Layout) -> np.ndarray:
    return np.bincount(ids.column(0).to_numpy(), minlength=layout.names) > 0


def _width(projections: tuple[Projection, Projection]) -> int:
    return projections[0].words.shape[1]


def _gains(settled: Settled) -> DataFrame:
    return settled.gains.value


def _moves(settled: Settled) -> list[float]:
    return settled.convergence
