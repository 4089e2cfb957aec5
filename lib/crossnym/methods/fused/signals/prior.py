"""The signal `prior`."""

import numpy as np

from crossnym.methods.fused.signals.base import (
    UNTAGGED,
    Features,
    Measured,
    Signal,
    ramp,
    ramps,
)


def features(pairs: Measured) -> Features:
    untagged, confidence = pairs.target.untagged[pairs.targets], pairs.of_target("confidence")
    mentions = np.log(pairs.of_source("count").clip(1))
    return {
        **ramps("source's count", mentions, 1, 3, 8),
        **ramps("target's count", np.log1p(pairs.of_target("count")), 0.7, 1.6, 4, 9),
        "target is far commoner": ramp(np.log1p(pairs.of_target("count")) - mentions, 0, 6),
        "target is far rarer": ramp(mentions - np.log1p(pairs.of_target("count")), 1, 6),
        "source has parts": pairs.source.part_counts[pairs.sources] > 1,
        "source has many parts": ramp(pairs.source.part_counts[pairs.sources], 2, 6),
        "source is short": ramp(-pairs.source.lengths[pairs.sources], -8, -2),
        "target is short": ramp(-pairs.target.comparable_lengths[pairs.targets], -4, -2),
        **ramps(
            "target's length to the source's",
            pairs.target.comparable_lengths[pairs.targets] / pairs.source.lengths[pairs.sources],
            0,
            0.3,
            0.6,
            2,
        ),
        "target is a person": pairs.of_target("per"),
        "target is a place": pairs.of_target("loc"),
        "person": pairs.of_source("per"),
        "place": pairs.of_source("loc"),
        "acronym": pairs.source.acronyms[pairs.sources],
        "source is a name": pairs.of_source("confidence"),
        "target is a name": np.where(untagged, np.maximum(confidence, UNTAGGED), confidence),
        "both are in one script": np.full(len(mentions), pairs.source.language.script == pairs.target.language.script),
        "the target has a tagger": np.full(len(mentions), pairs.target.column("tagged").any()),
        "both are frequent": pairs.frequent,
        "both are very frequent": pairs.very_frequent,
    }


SIGNAL = Signal(
    "prior",
    "What the names are like apart from each other: their types and counts, and how surely they are names.",
    features,
)
