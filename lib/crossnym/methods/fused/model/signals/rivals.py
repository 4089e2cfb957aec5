"""The signal `rivals`. It needs all pairs at once, and so is worked out on the driver."""

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cpdist

from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.pairing import best_in_group, in_matched_entities
from crossnym.methods.fused.model.signals.base import Features, Signal, ramp

_NO_RIVAL = -8.0


def rival_features(
    source: Inventory, target: Inventory, rows: np.ndarray, columns: np.ndarray, odds: np.ndarray
) -> Features:
    """Compare each pair's own log-odds with those of the other pairs of its source and of its target."""
    entities = source.aliases.entity[rows], target.aliases.entity[columns]
    found = {
        "rivals.entities match one to one": in_matched_entities(*entities, odds),
    }
    for role, groups, side, ids in (("target", rows, target, columns), ("source", columns, source, rows)):
        best = best_in_group(groups, odds)
        alike = cpdist(
            *([side.romanised[i] for i in some] for some in (ids, ids[best])), scorer=Indel.normalized_similarity
        )
        kin = (side.aliases.entity[ids] == side.aliases.entity[ids[best]]) | (
            side.aliases.family[ids] == side.aliases.family[ids[best]]
        )
        strangeness = (1 - ramp(alike, 0.6, 0.9)) * ~kin
        lead = odds - _best_of_others(groups, side.aliases.entity[ids], odds)
        found |= {
            f"rivals.lead over the next {role}": ramp(lead, 0, 6),
            f"rivals.behind another {role}": ramp(odds[best] - odds, 0, 6),
            f"rivals.behind an unlike {role}": ramp(odds[best] - odds, 0, 3) * strangeness,
            f"rivals.behind a likely, unlike {role}": ramp(odds[best], -2, 3) * strangeness,
        }
    return found


def _best_of_others(groups: np.ndarray, kinds: np.ndarray, odds: np.ndarray) -> np.ndarray:
    """Return the best log-odds in each row's group among the rows of another kind."""
    best = best_in_group(groups, odds)
    rest = np.where(kinds == kinds[best], _NO_RIVAL, odds)
    return np.where(kinds == kinds[best], rest[best_in_group(groups, rest)], odds[best])


SIGNAL = Signal("rivals", "How the pair compares with the other candidates of its source and of its target.")
