"""The driver's judgement of `fused`, stored, so that a rerun with another threshold reads nothing else."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.engine.frames import Columns, collect, distribute
from crossnym.engine.sparse_rows import placed
from crossnym.engine.stage import driver_stage
from crossnym.kernels.pairs import pair_keys
from crossnym.kernels.ragged import Ragged
from crossnym.methods.fused.model import conclusion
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
    groundwork: Groundwork,
    profiles: tuple[DataFrame, DataFrame],
    rankers: Rankers,
) -> Columns:
    source, target, pairs = groundwork.source, groundwork.target, judged.pairs
    likely = conclusion.likely_rows(judged)
    layouts = groundwork.source_layout, groundwork.target_layout
    alike = [
        likeness(*_fetched(*side))
        for side in zip(profiles, (pairs.sources[likely], pairs.targets[likely]), layouts, strict=True)
    ]
    keys = pair_keys(supporters["source"].to_numpy(), supporters["target"].to_numpy())
    lent = supporters.take(pc.index_in(pa.array(pair_keys(pairs.sources, pairs.targets)), pa.array(keys)))
    shares = Ragged(np.arange(len(judged.shares) + 1) * judged.shares.shape[1], judged.shares.ravel())
    return {
        **conclusion.concluded(judged, source, target, rankers.types, (alike[0], alike[1])),
        "shares": shares.to_binary(np.float32),
        **{name: Ragged.of(lent[name]).to_arrow() for name in ("source_supporters", "target_supporters")},
    }


def _fetched(profiles: DataFrame, ids: np.ndarray, layout: Layout) -> tuple[sparse.csr_array, Layout]:
    wanted = F.broadcast(distribute(profiles.sparkSession, {"row": np.unique(ids)}, "row int"))
    return placed(collect(profiles.join(wanted, "row", "left_semi")), (layout.names, layout.width)), layout


@driver_stage(_CONVERGENCE)
def convergence(days: np.ndarray, judged: Judged, moves: list[float]) -> Columns:
    return {"dated": [len(days) > 0], "relatedness": [judged.relatedness], "changes": [moves]}
