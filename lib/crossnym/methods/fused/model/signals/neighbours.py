"""The signal `neighbours`."""

from crossnym.kernels.similarity import paired_dots
from crossnym.methods.fused.model.candidates import Candidates
from crossnym.methods.fused.model.signals.base import Features, Measured, Measures, Signal, ramp, ramps


def measure(pairs: Candidates) -> Measures:
    return {"neighbours": paired_dots(pairs.neighbours, pairs.usage.neighbours, pairs.rows, pairs.targets)}


def features(pairs: Measured) -> Features:
    is_best = ramp(-pairs.behind_the_best(pairs["neighbours"] + pairs["context"]), -0.25, 0)
    return {
        "the best usage of the source's, frequent": is_best * pairs.frequent,
        "the best usage of the source's, very frequent": is_best * pairs.very_frequent,
        **ramps("cosine", pairs["neighbours"], 0, 0.1, 0.4, 1),
        "cosine, frequent": ramp(pairs["neighbours"], 0, 0.8) * pairs.frequent,
        "very alike, very frequent": ramp(pairs["neighbours"], 0.3, 0.8) * pairs.very_frequent,
    }


SIGNAL = Signal(
    "neighbours",
    "How many of the names around the source are matched with names around the target.",
    features,
    measure,
    ("neighbours",),
)
