"""The signal `brackets`."""

import numpy as np

from crossnym.kernels.pairs import cells
from crossnym.methods.fused.candidates.by_brackets import KINDS
from crossnym.methods.fused.candidates.proposer import Candidates
from crossnym.methods.fused.signals.base import Features, Measured, Measures, Signal, ramp, ramps


def measure(pairs: Candidates) -> Measures:
    known = pairs.sides.known_pairs
    return {kind: cells(known.brackets[kind], pairs.sources, pairs.targets) for kind in KINDS} | {
        "source_brackets": known.source_brackets[pairs.sources],
        "target_brackets": known.target_brackets[pairs.targets],
        "untranslated": pairs.sides.untranslated[pairs.sources],
    }


def features(pairs: Measured) -> Features:
    before, inside, edge, variety, longer, gloss = (pairs[kind] for kind in KINDS)
    own, theirs, uses = pairs["source_brackets"], pairs["target_brackets"], pairs.of_target("documents")
    return {
        "any": before > 0,
        "many": ramp(np.log1p(before), 0.7, 3),
        "share of the source's": before / (own + 0.5),
        "share of the target's": before / (theirs + 0.5),
        "share of the target's documents": np.sqrt(ramp((before + gloss) / (uses + 0.2), 0, 1)),
        "inside a longer name": inside / (before + 0.2),
        "after a clear edge": edge / (before + 0.2),
        "after different words": ramp(variety, 1, 4),
        "always after one word": (variety == 1) * ramp(before - edge, 1, 5),
        "of a longer spelling": (longer > 0) * pairs.of_source("per"),
        "often of a longer spelling": ramp(np.log1p(longer), 0.7, 3),
        "of a longer spelling, share of the target's": ramp(longer / (theirs + 0.5), 0, 1),
        "hold the target": gloss > 0,
        "often hold the target": ramp(gloss, 1, 4),
        "only other targets": ramp(np.log1p(own * (before == 0)), 0, 2),
        "only other sources": ramp(np.log1p(theirs * (before + longer == 0)), 0, 2),
        **ramps("the source is left in its own letters", np.log1p(pairs["untranslated"]), 0, 2, 7),
    }


SIGNAL = Signal(
    "brackets",
    "Whether the target text spells the source out in brackets beside this target, or leaves it untranslated.",
    features,
    measure,
    (*KINDS, "source_brackets", "target_brackets", "untranslated"),
)
