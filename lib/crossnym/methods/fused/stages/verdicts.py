"""The driver's judgement of `fused`, stored, so that a rerun with another threshold reads nothing else."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.engine.frames import Columns, collect, distribute
from crossnym.engine.sparse_rows import placed
from crossnym.engine.stage import driver_stage
from crossnym.kernels.pairs import pair_keys
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.topk import top_cells
from crossnym.methods.fused.model import conclusion
from crossnym.methods.fused.model.feedback import Confident
from crossnym.methods.fused.model.groundwork import Groundwork
from crossnym.methods.fused.model.judgement import Judged
from crossnym.methods.fused.model.profiles import Layout, likeness
from crossnym.methods.fused.model.ranker import Rankers

_VERDICTS = (
    "source int, target int, score double, full boolean, allowed boolean, entity int, type string, shares binary, "
    "source_supporters array<int>, target_supporters array<int>"
)
_CONVERGENCE = "dated boolean, relatedness double, changes array<double>"


@driver_stage(_VERDICTS)
def verdicts(
    judged: Judged,
    supporters: pa.Table,
    given: Confident,
    groundwork: Groundwork,
    profiles: tuple[DataFrame, DataFrame],
    rankers: Rankers,
) -> Columns:
    """`given` are the pairs that the last round built on; they name the neighbours that lent support."""
    source, target, pairs = groundwork.source, groundwork.target, judged.pairs
    likely = conclusion.likely_rows(judged)
    layouts = groundwork.source_layout, groundwork.target_layout
    alike = [
        likeness(*_fetched(*side))
        for side in zip(profiles, (pairs.sources[likely], pairs.targets[likely]), layouts, strict=True)
    ]
    lent = Ragged.of(supporters.sort_by([("source", "ascending"), ("target", "ascending")])["supporters"])
    entities = target.aliases.entity[given.targets]
    weight = np.minimum(source.column("count")[given.sources], target.column("count")[given.targets])
    matched, best, _ = top_cells(entities, np.arange(len(entities)), weight, 1)
    shown = best[np.searchsorted(matched, lent.values).clip(max=len(best) - 1)]
    shares = Ragged(np.arange(len(judged.shares) + 1) * judged.shares.shape[1], judged.shares.ravel())
    return {
        **conclusion.concluded(judged, source, target, rankers.types, (alike[0], alike[1])),
        "shares": shares.to_binary(np.float32),
        "source_supporters": Ragged(lent.offsets, given.sources[shown]).to_arrow(),
        "target_supporters": Ragged(lent.offsets, given.targets[shown]).to_arrow(),
    }


def _fetched(profiles: DataFrame, ids: np.ndarray, layout: Layout) -> tuple[sparse.csr_array, Layout]:
    wanted = F.broadcast(distribute(profiles.sparkSession, {"row": np.unique(ids)}, "row int"))
    return placed(collect(profiles.join(wanted, "row", "left_semi")), (layout.names, layout.width)), layout


@driver_stage(_CONVERGENCE)
def convergence(days: np.ndarray, judged: Judged, confident: Sequence[Confident]) -> Columns:
    """Say how the rounds went: `changes` is the share of the confident pairs that each gained or lost."""
    keys = [pair_keys(*pairs) for pairs in confident]
    changes = [len(np.setxor1d(old, new)) / max(len(np.union1d(old, new)), 1) for old, new in pairwise(keys)]
    return {"dated": [len(days) > 0], "relatedness": [judged.relatedness], "changes": [changes]}
