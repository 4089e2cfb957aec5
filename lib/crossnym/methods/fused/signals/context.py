"""The signal `context`."""

from crossnym.methods.fused.candidates.proposer import Candidates
from crossnym.methods.fused.signals.base import Features, Measured, Measures, Signal, ramp, ramps


def measure(pairs: Candidates) -> Measures:
    return {"context": pairs.compared["context"]}


def features(pairs: Measured) -> Features:
    return {
        **ramps("cosine", pairs["context"], 0, 0.1, 0.25, 0.6),
        "the source's best, frequent": ramp(-pairs.behind_the_best(pairs["context"]), -0.1, 0) * pairs.frequent,
        "cosine, very frequent": ramp(pairs["context"], 0.05, 0.4) * pairs.very_frequent,
        "cosine, frequent": ramp(pairs["context"], 0, 0.5) * pairs.frequent,
    }


SIGNAL = Signal(
    "context",
    "How alike the words around the two names are, once translated by the dictionary.",
    features,
    measure,
    ("context",),
)
