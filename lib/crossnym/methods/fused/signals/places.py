"""The signal `places`: China's foreign ministry is not Russia's."""

import numpy as np

from crossnym.kernels.pairs import cells
from crossnym.methods.fused.candidates.proposer import Candidates
from crossnym.methods.fused.signals.base import Features, Measured, Measures, Signal, ramp


def measure(pairs: Candidates) -> Measures:
    """Compare the place that the target opens with, if any, with those that the source names or stands near."""
    source, target, matches = pairs.source, pairs.target, pairs.feedback.matches
    opener = target.opening_places[pairs.targets]
    entity, has_place = target.aliases.entity[opener], opener >= 0
    mentions = source.column("count") @ matches
    own = source.inner_places[pairs.sources]
    is_named = (own >= 0) & has_place & (cells(matches, own.clip(0), entity) > 0)
    return {
        "place_added": has_place & ~is_named,
        "place_named": is_named,
        "place_in_source": (own >= 0) & (np.diff(matches.indptr)[own] > 0),
        "place_nearby": cells(pairs.neighbours, pairs.rows, entity) * has_place,
        "place_at_home": mentions[entity] / max(mentions.max(initial=0), 1) * has_place,
    }


def features(pairs: Measured) -> Features:
    added, named = pairs["place_added"], pairs["place_named"]
    return {
        "both name the place": named,
        "only the target names one": added * (1 - pairs["place_in_source"]),
        "only the source names one": (1 - added - named) * pairs["place_in_source"],
        "they name different ones": added * pairs["place_in_source"],
        "the added one is near the source": added * ramp(pairs["place_nearby"], 0, 0.2),
        "the added one leads the source's news": added * ramp(pairs["place_at_home"], 0.2, 0.9),
        "a place is added to a place": added * pairs.of_source("loc"),
    }


SIGNAL = Signal(
    "places",
    "Whether a country or town that the target begins with is the source's own.",
    features,
    measure,
    ("place_added", "place_named", "place_in_source", "place_nearby", "place_at_home"),
)
