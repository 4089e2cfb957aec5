"""The driver's judgement of `fused`, stored, so that a rerun with another threshold reads nothing else."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.engine.frames import Columns, collect
from crossnym.engine.shards import dots_of_pairs
from crossnym.engine.stage import stage
from crossnym.kernels.pairs import pair_keys
from crossnym.kernels.ragged import Ragged
from crossnym.methods.fused.model import conclusion
from crossnym.methods.fused.model.entities import Likeness, asked_pairs
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.judgement import Judged
from crossnym.methods.fused.model.profiles import Layout, company_rows
from crossnym.methods.fused.model.ranker import Rankers

_VERDICTS = (
    "source int, target int, score double, full boolean, allowed boolean, entity int, type string, shares binary, "
    "source_supporters array<int>, target_supporters array<int>"
)
_CONVERGENCE = "dated boolean, relatedness double, changes array<double>"


@stage("is_target boolean, first int, second int")
def kindred_names(judged: Judged, target: Inventory) -> Columns:
    """List the pairs of names of one side that may be of one entity, by the translations that they share."""
    sides = asked_pairs(conclusion.likely(judged), target)
    first, second = map(np.concatenate, zip(*sides, strict=True))
    return {"is_target": np.arange(len(first)) >= len(sides[0][0]), "first": first, "second": second}


def likeness(kindred: DataFrame, profiles: DataFrame, layout: Layout, is_target: bool) -> Likeness:
    pairs = kindred.where(f"is_target = {is_target}").drop("is_target")
    asked = profiles.join(F.broadcast(pairs.selectExpr("explode(array(first, second)) as row")), "row", "left_semi")
    found = collect(dots_of_pairs(pairs, asked, asked, layout.width, lambda rows: company_rows(rows, layout)))
    keys = pair_keys(found["first"].to_numpy(), found["second"].to_numpy())
    dots = dict(zip(keys.tolist(), found["dot"].to_pylist(), strict=True))
    return lambda first, second: dots[int(min(first, second)) << 32 | int(max(first, second))] / 2


@stage(_VERDICTS)
def verdicts(
    judged: Judged,
    supporters: pa.Table,
    inventories: tuple[Inventory, Inventory],
    alike: tuple[Likeness, Likeness],
    rankers: Rankers,
) -> Columns:
    """The rows are in the order of their sources, and then of their targets."""
    keys = pair_keys(supporters["source"].to_numpy(), supporters["target"].to_numpy())
    lent = supporters.take(pc.index_in(pa.array(pair_keys(*judged.pairs[:2])), pa.array(keys)))
    shares = Ragged(np.arange(len(judged.shares) + 1) * judged.shares.shape[1], judged.shares.ravel())
    return {
        **conclusion.concluded(judged, *inventories, rankers.types, alike),
        "shares": shares.to_binary(np.float32),
        **{name: Ragged.of(lent[name]).to_arrow() for name in ("source_supporters", "target_supporters")},
    }


@stage(_CONVERGENCE)
def convergence(days: np.ndarray, judged: Judged, moves: list[float]) -> Columns:
    return {"dated": [len(days) > 0], "relatedness": [judged.relatedness], "changes": [moves]}
