"""The signal `sound`."""

import numpy as np

from crossnym.methods.fused.model.candidates import Candidates
from crossnym.methods.fused.model.signals.base import Features, Measured, Measures, Signal, log_ratios, ramp, ramps
from crossnym.models.transliteration.model import FLOOR


def measure(pairs: Candidates) -> Measures:
    source, target, sources, targets = pairs.source, pairs.target, pairs.sources, pairs.targets
    long_source, long_target = source.part_counts[sources] > 1, target.part_counts[targets] > 1
    comparisons = {
        "sound": (source.cores, target.cores, np.ones(len(sources), bool)),
        "sound_of_last": (source.last_parts, target.cores, long_source & ~long_target),
        "sound_of_first": (source.first_parts, target.cores, long_source & ~long_target),
        "sound_to_head": (source.cores, target.heads, target.has_head[targets]),
        "sound_to_last": (source.cores, target.last_parts, ~long_source & long_target),
        "sound_of_lasts": (source.last_parts, target.last_parts, long_source & long_target),
        "sound_of_firsts": (source.first_parts, target.first_parts, long_source & long_target),
    }
    found = {name: np.full(len(sources), FLOOR) for name in comparisons}
    for name, (left, right, wanted) in comparisons.items():
        found[name][wanted] = log_ratios(pairs.feedback.transliteration, left, right, sources[wanted], targets[wanted])
    return found


def features(pairs: Measured) -> Features:
    person = pairs.of_source("per")
    acronym, own = pairs.source.acronyms[pairs.sources], pairs.source.part_counts[pairs.sources]
    theirs = pairs.target.part_counts[pairs.targets]
    whole, surname = pairs["sound"], np.maximum(pairs["sound_of_last"], pairs["sound_to_last"])
    both_long = (own > 1) & (theirs > 1)
    return {
        **ramps("whole", whole, -12, -4, 0, 4, 10, 20),
        "whole, person": ramp(whole, -6, 4) * person,
        "whole, acronym": ramp(whole, -6, 4) * acronym,
        "surname": ramp(surname, -4, 8),
        **{name: values * person for name, values in ramps("person's surname", surname, -6, 1, 10).items()},
        "only the target is longer": ramp(pairs["sound_to_last"], -4, 8),
        "before the target's last word": ramp(pairs["sound_to_head"], -3, 6),
        "the whole is better than a part": ramp(whole - np.maximum(surname, 0), 0, 6) * (own != theirs),
        "given name": ramp(pairs["sound_of_first"], -2, 8),
        "both surnames": ramp(pairs["sound_of_lasts"], -6, 6),
        "both ends": ramp(np.minimum(pairs["sound_of_lasts"], pairs["sound_of_firsts"]), -6, 3),
        "both have parts": both_long,
        "only the source has parts, person": (own > 1) * (theirs == 1) * person,
        "only the target has parts": (own == 1) & (theirs > 1),
    }


SIGNAL = Signal(
    "sound",
    "How much the target sounds like the source, as a whole and part by part.",
    features,
    measure,
    ("sound", "sound_of_last", "sound_to_last", "sound_of_lasts", "sound_of_firsts", "sound_of_first", "sound_to_head"),
)
