"""Choosing among scored pairs of name ids, on the driver."""

import numpy as np
import pyarrow as pa

from crossnym.kernels.matching import match_greedily
from crossnym.kernels.topk import DIGITS, ranks_within

CANDIDATES_SHOWN = 10


def hard_decisions(pairs: pa.Table, threshold: float) -> np.ndarray:
    """Return the rows of the greedy one-to-one match (R*)."""
    sources, targets, scores = (pairs[name].to_numpy() for name in ("source", "target", "score"))
    return match_greedily(sources, targets, scores, threshold)


def soft_decisions(pairs: pa.Table, threshold: float) -> np.ndarray:
    """Return each source's best row, whoever else wants its target (R)."""
    best = leading(pairs, 1)
    return best[pairs["score"].to_numpy()[best].round(DIGITS) >= threshold]


def leading(pairs: pa.Table, count: int) -> np.ndarray:
    """Return the rows of each source's best few, in order."""
    sources = pairs["source"].to_numpy()
    order = np.lexsort((pairs["target"].to_numpy(), -pairs["score"].to_numpy().round(DIGITS), sources))
    return order[ranks_within(sources[order]) < count]
