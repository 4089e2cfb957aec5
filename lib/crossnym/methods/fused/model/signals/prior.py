"""The signal `prior`."""

import numpy as np

from crossnym.methods.fused.model.signals.base import (
    UNTAGGED,
    Features,
    Measured,
    Signal,
)


def features(pairs: Measured) -> Features:
    untagged, confidence = pairs.target.untagged[pairs.targets], pairs.of_target("confidence")
    return {
        "always": np.ones(len(pairs.sources), np.float32),
        "person": pairs.of_source("per"),
        "place": pairs.of_source("loc"),
        "acronym": pairs.source.acronyms[pairs.sources],
        "source is a name": pairs.of_source("confidence"),
        "target is a name": np.where(untagged, np.maximum(confidence, UNTAGGED), confidence),
        "both are frequent": pairs.frequent,
        "both are very frequent": pairs.very_frequent,
    }


SIGNAL = Signal(
    "prior",
    "What the names are like apart from each other: their types and counts, and how surely they are names.",
    features,
)
