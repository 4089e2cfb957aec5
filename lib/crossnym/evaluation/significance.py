"""How far an F1 can be trusted, given that the gold names are a sample. Both procedures are seeded."""

import numpy as np

from crossnym.evaluation.metrics import precision_recall_f1

_DRAWS = 2000


def f1_interval(verdicts: np.ndarray) -> tuple[float, float]:
    """Return the 95% bootstrap interval, resampling names."""
    if not len(verdicts):
        return 0.0, 0.0
    kinds, counts = np.unique(verdicts, axis=0, return_counts=True)
    drawn = np.random.default_rng(0).multinomial(len(verdicts), counts / len(verdicts), _DRAWS)
    low, high = np.percentile(precision_recall_f1(drawn @ kinds)[2], [2.5, 97.5])
    return float(low), float(high)


def paired_p_value(first: np.ndarray, second: np.ndarray) -> float:
    """Test a difference in F1 by swapping the two systems' verdicts on random names (two-sided)."""
    kinds, counts = np.unique(second - first, axis=0, return_counts=True)
    moved = np.random.default_rng(0).binomial(counts, 0.5, (_DRAWS, len(counts))) @ kinds

    def gap(shift: np.ndarray) -> np.ndarray:
        return np.abs(
            precision_recall_f1(first.sum(axis=0) + shift)[2] - precision_recall_f1(second.sum(axis=0) - shift)[2]
        )

    return float((1 + np.sum(gap(moved) >= gap(np.zeros(4)) - 1e-12)) / (1 + _DRAWS))
