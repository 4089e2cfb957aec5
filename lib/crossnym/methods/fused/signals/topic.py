"""The signal `topic`."""

from crossnym.methods.fused.signals.base import Features, Measured, Signal, ramp, ramps


def features(pairs: Measured) -> Features:
    topic = pairs["topic"]
    is_best = ramp(-pairs.behind_the_best(topic), -0.15, 0)
    return {
        **ramps("cosine", topic, 0, 0.02, 0.06, 0.15, 0.4, 0.9),
        "cosine, frequent": ramp(topic, 0, 0.6) * pairs.frequent,
        "very alike, very frequent": ramp(topic, 0.4, 0.8) * pairs.very_frequent,
        "the source's best": is_best,
        "the source's best, frequent": is_best * pairs.frequent,
        "the source's best, very frequent": is_best * pairs.very_frequent,
    }


SIGNAL = Signal(
    "topic",
    "How alike the whole articles are in which the two names stand, whenever they were written.",
    features,
    measures=("topic",),
    is_late=True,
)
