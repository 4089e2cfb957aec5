"""The driver's judgement of `fused`, stored, so that a rerun with another threshold reads nothing else."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from crossnym.engine.frames import Columns
from crossnym.engine.stage import driver_stage
from crossnym.kernels.pairs import pair_keys
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.topk import top_cells
from crossnym.methods.fused.model import pairing
from crossnym.methods.fused.model.feedback import Confident
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.judgement import Judged

_VERDICTS = (
    "source int, target int, score double, full boolean, allowed boolean, entity int, shares binary, "
    "source_supporters array<int>, target_supporters array<int>"
)
_CONVERGENCE = "dated boolean, relatedness double, changes array<double>"


@driver_stage(_VERDICTS)
def verdicts(judged: Judged, given: Confident, source: Inventory, target: Inventory) -> Columns:
    """`given` are the pairs that the last round built on; they name the neighbours that lent support."""
    pairs, supporters = judged.pairs, judged.supporters
    entities = target.aliases.entity[given.targets]
    weight = np.minimum(source.column("count")[given.sources], target.column("count")[given.targets])
    matched, best, _ = top_cells(entities, np.arange(len(entities)), weight, 1)
    shown = best[np.searchsorted(matched, supporters.values).clip(max=len(best) - 1)]
    shares = Ragged(np.arange(len(judged.shares) + 1) * judged.shares.shape[1], judged.shares.ravel())
    return {
        "source": pairs.sources,
        "target": pairs.targets,
        "score": pairing.commonest_first(pairs, target),
        "full": pairs.full,
        "allowed": judged.allowed,
        "entity": pairing.entity_ids(pairs, source, target)[pairs.sources],
        "shares": shares.to_binary(np.float32),
        "source_supporters": Ragged(supporters.offsets, given.sources[shown]).to_arrow(),
        "target_supporters": Ragged(supporters.offsets, given.targets[shown]).to_arrow(),
    }


@driver_stage(_CONVERGENCE)
def convergence(days: np.ndarray, judged: Judged, confident: Sequence[Confident]) -> Columns:
    """Say how the rounds went: `changes` is the share of the confident pairs that each gained or lost."""
    keys = [pair_keys(*pairs) for pairs in confident]
    changes = [len(np.setxor1d(old, new)) / max(len(np.union1d(old, new)), 1) for old, new in pairwise(keys)]
    return {"dated": [len(days) > 0], "relatedness": [judged.relatedness], "changes": [changes]}
