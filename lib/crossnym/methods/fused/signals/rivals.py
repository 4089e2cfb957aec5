"""The signal `rivals`. It needs all pairs at once, and so is worked out on the driver."""

from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cpdist

from crossnym.kernels.pairs import pair_keys
from crossnym.methods.fused.entities.matching import best_in_group, in_matched_entities
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.methods.fused.signals.base import Features, Signal, ramp, ramps

_PAIRS_AT_ONCE = 100_000
_NO_RIVAL = -8.0  # log-odds
_LARGEST_SHARE = 12.0  # log-odds


class Alone(NamedTuple):
    """Pairs in the order of their sources, as they were judged by their own evidence."""

    sources: np.ndarray
    targets: np.ndarray
    odds: np.ndarray
    whole: np.ndarray
    shares: np.ndarray
    """Pairs × signals."""

    def where(self, kept: np.ndarray) -> "Alone":
        return Alone(*(column[kept] for column in self))


def rival_features(source: Inventory, target: Inventory, pairs: Alone) -> Features:
    """Compare each pair's own log-odds with those of the other pairs of its source and of its target."""
    entities = source.aliases.entity[pairs.sources], target.aliases.entity[pairs.targets]
    found = {
        **standing(source, target, pairs),
        "entities match one to one": in_matched_entities(*entities, pairs.odds),
        **_of_others("target", pairs.sources, target, pairs.targets, pairs.odds),
        **_of_others("source", pairs.targets, source, pairs.sources, pairs.odds),
        **_of_kin(source, target, pairs),
        **_of_nested(target, pairs),
    }
    return {f"rivals.{name}": values for name, values in found.items()}


def standing(source: Inventory, target: Inventory, pairs: Alone) -> Features:
    """Describe how each pair stands so far, which decides what any further evidence is worth."""
    return {
        **ramps("own odds", pairs.odds, -6, -2, 2, 8),
        **ramps("own odds of being whole", pairs.whole, -6, 0, 6),
        **{f"share of signal {i}": ramp(own, -_LARGEST_SHARE, _LARGEST_SHARE) for i, own in enumerate(pairs.shares.T)},
        "the source is frequent": ramp(np.log(source.column("count")[pairs.sources].clip(1)), 1, 7),
        "the target is frequent": ramp(np.log1p(target.column("count")[pairs.targets]), 0.7, 7),
        "the source is a person": source.column("per")[pairs.sources],
        "the source has parts": source.part_counts[pairs.sources] > 1,
    }


def _of_others(role: str, groups: np.ndarray, side: Inventory, ids: np.ndarray, odds: np.ndarray) -> Features:
    best = best_in_group(groups, odds)
    alike = np.ones(len(ids), np.float32)
    for rows in np.array_split(np.flatnonzero(ids != ids[best]), len(ids) // _PAIRS_AT_ONCE + 1):
        spellings = (side.romanised.take(some) for some in (ids[rows], ids[best[rows]]))
        alike[rows] = cpdist(*spellings, scorer=Indel.normalized_similarity)
    entity, family = side.aliases.entity[ids], side.aliases.family[ids]
    strangeness = (1 - ramp(alike, 0.6, 0.9)) * (entity != entity[best]) * (family != family[best])
    counts = np.log1p(side.column("count")[ids])
    return {
        f"lead over the next {role}": ramp(odds - _best_of_others(groups, entity, odds), 0, 6),
        f"behind another {role}": ramp(odds[best] - odds, 0, 6),
        f"behind an unlike {role}": ramp(odds[best] - odds, 0, 3) * strangeness,
        f"behind a likely, unlike {role}": ramp(odds[best], -2, 3) * strangeness,
        f"behind a sure {role}": ramp(odds[best], 0, 6) * (ids != ids[best]),
        f"spelled like the best {role}": ramp(alike, 0.4, 1) * (ids != ids[best]),
        f"rarer than the best {role}": ramp(counts[best] - counts, 0, 6),
        f"commoner than the best {role}": ramp(counts - counts[best], 0, 5),
    }


def _best_of_others(groups: np.ndarray, kinds: np.ndarray, odds: np.ndarray) -> np.ndarray:
    """Return the best log-odds in each row's group among the rows of another kind."""
    best = best_in_group(groups, odds)
    rest = np.where(kinds == kinds[best], _NO_RIVAL, odds)
    return np.where(kinds == kinds[best], rest[best_in_group(groups, rest)], odds[best])


def _of_kin(source: Inventory, target: Inventory, pairs: Alone) -> Features:
    """What another name of the same entity has found speaks for this one too, as a long form does for its acronym."""
    found = {}
    for role, own, entity, other in (
        ("source", pairs.sources, source.aliases.entity[pairs.sources], pairs.targets),
        ("target", pairs.targets, target.aliases.entity[pairs.targets], pairs.sources),
    ):
        groups = np.unique(pair_keys(entity, other), return_inverse=True)[1]
        found[f"an alias of the {role} is likely"] = ramp(_best_of_others(groups, own, pairs.odds), -2, 5)
    return found


def _of_nested(target: Inventory, pairs: Alone) -> Features:
    """Of two candidates of which one holds the other, one is a fragment or has a word too many."""
    size, full = len(pairs.odds), pairs.odds - np.logaddexp(0, -pairs.whole)
    longer, shorter, opens = np.full(size, -1), np.full(size, -1), np.zeros(size, bool)
    order = np.lexsort((full, pairs.sources))
    for start, end in pairwise([*np.flatnonzero(np.diff(pairs.sources, prepend=-1)).tolist(), size]):
        rows = order[start:end].tolist()
        names = [target.names[j] for j in pairs.targets[rows].tolist()]
        for (inner, part), (outer, name) in permutations(zip(rows, names, strict=True), 2):
            if part in name:
                longer[inner], shorter[outer], opens[outer] = outer, inner, name.startswith(part)
    seen, has_longer, has_shorter = target.column("seen")[pairs.targets] + 0.1, longer >= 0, shorter >= 0
    likely_inside = ramp(full[shorter], -3, 3) * has_shorter
    lengths = target.lengths[pairs.targets]
    return {
        "a longer one is likely": ramp(full[longer], -3, 3) * has_longer,
        "a longer one is likelier": ramp(full[longer] - full, -3, 3) * has_longer,
        "mostly inside a longer one": ramp(seen[longer] / seen, 0.3, 1) * has_longer,
        "mostly inside a likely one": ramp(seen[longer] / seen, 0.3, 1) * ramp(full[longer], -3, 3) * has_longer,
        "a shorter one is likely": likely_inside,
        "a shorter one is likelier": ramp(full[shorter] - full, -3, 3) * has_shorter,
        "a shorter one is far commoner": ramp(np.log(seen[shorter] / seen), 0, 5) * likely_inside,
        "adds to the end of a likely one": likely_inside * opens,
        "adds one character": likely_inside * (lengths - lengths[shorter] == 1),
        "adds only a designator": likely_inside * opens * (target.designators[pairs.targets] >= 0),
    }


SIGNAL = Signal("rivals", "How the pair compares with the other candidates of its source and of its target.")
