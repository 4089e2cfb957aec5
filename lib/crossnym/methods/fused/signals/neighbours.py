"""The signal `neighbours`, which the joins of reinforcement measure."""

from crossnym.methods.fused.signals.base import Features, Measured, Signal, ramp, ramps


def features(pairs: Measured) -> Features:
    support = pairs["support"]
    is_best = ramp(-pairs.behind_the_best(support), -0.25, 0) * (support > 0)
    return {
        **ramps("support", support, 0, 0.15, 0.4, 0.7, 1),
        "support, frequent": support * pairs.frequent,
        "much support, very frequent": ramp(support, 0.5, 0.9) * pairs.very_frequent,
        "the source's best": is_best,
        "the source's best, frequent": is_best * pairs.frequent,
    }


SIGNAL = Signal(
    "neighbours",
    "How much support the pair gets from likely pairs of the names that stand around its own two.",
    features,
    measures=("support",),
    is_late=True,
)
