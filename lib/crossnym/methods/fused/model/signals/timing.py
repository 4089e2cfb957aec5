"""The signal `timing`."""

from crossnym.methods.fused.model.candidates import Candidates
from crossnym.methods.fused.model.signals.base import Features, Measured, Measures, Signal, ramp, ramps


def measure(pairs: Candidates) -> Measures:
    return {"timing": pairs.compared["timing"]}


def features(pairs: Measured) -> Features:
    return {
        **ramps("correlation", pairs["timing"], 0, 0.3, 1),
        "correlation, frequent": ramp(pairs["timing"], 0, 0.8) * pairs.frequent,
    }


SIGNAL = Signal("timing", "Whether the two names are in the news on the same days.", features, measure, ("timing",))
