"""The signal `words`."""

import numpy as np

from crossnym.methods.fused.model.candidates import Candidates
from crossnym.methods.fused.model.signals.base import Features, Measured, Measures, Signal, log_ratios, ramp
from crossnym.models.transliteration.model import FLOOR


def measure(pairs: Candidates) -> Measures:
    """Take the better of the names as they stand and, where one is an acronym or abbreviation, spelled out."""
    sources, targets = pairs.sources, pairs.targets
    found = _covers(pairs, sources, targets)
    long_sources = pairs.source.aliases.long_form[sources]
    long_targets = pairs.target.aliases.long_form[targets]
    short = np.flatnonzero((long_sources != sources) | (long_targets != targets))
    spelled_out = _covers(pairs, long_sources[short], long_targets[short])
    better = _worth(spelled_out) > _worth(found)[short]
    for name, values in spelled_out.items():
        found[name][short[better]] = values[better]
    return found | {"expanded": np.isin(np.arange(len(sources)), short[better])}


def _covers(pairs: Candidates, sources: np.ndarray, targets: np.ndarray) -> Measures:
    covers = list(pairs.composer.covers(pairs.source.cores, sources, targets))
    left, right = [cover.source_rest for cover in covers], [cover.target_rest for cover in covers]
    found = {
        "source_cover": np.array([cover.source for cover in covers]),
        "target_cover": np.array([cover.target for cover in covers]),
        "source_rest": np.array(list(map(len, left))),
        "target_rest": np.array(list(map(len, right))),
        "rest_sound": np.full(len(covers), FLOOR),
    }
    both = np.flatnonzero(found["source_rest"] * found["target_rest"])
    found["rest_sound"][both] = log_ratios(pairs.feedback.transliteration, left, right, both, both)
    return found


def _worth(covers: Measures) -> np.ndarray:
    return covers["source_cover"] * covers["target_cover"] + 0.5 * (covers["rest_sound"] > 0)


def features(pairs: Measured) -> Features:
    person = pairs.of_source("per")
    several = pairs.source.part_counts[pairs.sources] > 1
    own, theirs = pairs["source_cover"], pairs["target_cover"]
    source_done, target_done = (own > 0) & (pairs["source_rest"] == 0), (theirs > 0) & (pairs["target_rest"] == 0)
    complete = np.maximum(source_done * target_done * own * theirs, ramp(pairs["rest_sound"], -2, 4))
    return {
        "source covered": own * several,
        "target covered": theirs * several,
        "both covered": own * theirs * several,
        "nothing left": source_done & target_done & several,
        "no source word left": source_done & several,
        "no target word left": target_done & several,
        "the rest sounds alike": ramp(pairs["rest_sound"], -2, 4),
        "one word, complete": complete * ~several,
        "one word, in part": own * theirs * ~several,
        "complete, person": complete * person,
        "complete once spelled out": complete * pairs["expanded"],
    }


SIGNAL = Signal(
    "words",
    "How much of each name the other translates word by word, with acronyms spelled out.",
    features,
    measure,
    ("source_cover", "target_cover", "rest_sound", "source_rest", "target_rest", "expanded"),
)
