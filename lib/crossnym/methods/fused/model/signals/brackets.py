"""The signal `brackets`."""

import numpy as np

from crossnym.kernels.pairs import cells
from crossnym.methods.fused.model.candidates import Candidates
from crossnym.methods.fused.model.signals.base import Features, Measured, Measures, Signal, ramp

_KINDS = ("bracket", "bracket_inside", "bracket_longer")


def measure(pairs: Candidates) -> Measures:
    known = pairs.knowledge
    found = {name: cells(getattr(known, name), pairs.sources, pairs.targets) for name in _KINDS}
    return found | {
        "source_brackets": known.source_brackets[pairs.sources],
        "target_brackets": known.target_brackets[pairs.targets],
    }


def features(pairs: Measured) -> Features:
    person = pairs.of_source("per")
    before, inside, longer = (pairs[name] for name in _KINDS)
    elsewhere = pairs["target_brackets"] * (before + inside + longer == 0)
    return {
        "any": before > 0,
        "many": ramp(np.log1p(before), 0.7, 3),
        "share of the source's": before / (pairs["source_brackets"] + 0.5),
        "share of the target's": before / (pairs["target_brackets"] + 0.5),
        "inside a longer name": inside / (pairs["source_brackets"] + 0.5),
        "of a longer spelling": (longer > 0) * person,
        "only other targets": ramp(np.log1p(pairs["source_brackets"] * (before + inside == 0)), 0, 2),
        "only other sources": ramp(np.log1p(elsewhere), 0, 2),
    }


SIGNAL = Signal(
    "brackets",
    "Whether the target text spells the source out in brackets right after this target.",
    features,
    measure,
    ("bracket", "bracket_inside", "bracket_longer", "source_brackets", "target_brackets"),
)
