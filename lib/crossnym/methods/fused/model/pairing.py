"""From scored pairs of names to the rows of a lexicon: entities are matched, then their written forms are paired."""

from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel

from crossnym.kernels.matching import match_greedily
from crossnym.kernels.pairs import pair_keys
from crossnym.methods.fused.model.aliases import components
from crossnym.methods.fused.model.inventory import Inventory

_SURE = 0.8
_SAME_PERSON = 0.85


class Scored(NamedTuple):
    sources: np.ndarray
    targets: np.ndarray
    scores: np.ndarray
    full: np.ndarray


def best_in_group(groups: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Return, for each row, the row with its group's best score. Ties go to the first."""
    size, scores = groups.max(initial=0) + 1, scores.astype(np.float64)
    top, best = np.full(size, -np.inf), np.full(size, len(groups))
    np.maximum.at(top, groups, scores)
    tied = np.flatnonzero(scores == top[groups])
    np.minimum.at(best, groups[tied], tied)
    return best[groups]


def in_matched_entities(sources: np.ndarray, targets: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Match entities one to one by their best pair of names, and mark every pair of names inside a match."""
    keys = pair_keys(sources, targets)
    return np.isin(keys, keys[match_greedily(sources, targets, scores, -np.inf)])


def allowed(pairs: Scored, source: Inventory, target: Inventory) -> np.ndarray:
    """Mark the pairs of matched entities, and those that give an entity its best partner, as one more alias of it.

    That is how Britain joins the U.K., and 普丁 joins 普京, which no one corpus would show.
    """
    sources, targets = source.aliases.entity[pairs.sources], target.aliases.entity[pairs.targets]
    for_source = targets[best_in_group(sources, pairs.scores)] == targets
    for_target = sources[best_in_group(targets, pairs.scores)] == sources
    own_best = best_in_group(pairs.sources, pairs.scores) == np.arange(len(sources))
    return in_matched_entities(sources, targets, pairs.scores) | for_source | for_target | own_best


def commonest_first(pairs: Scored, target: Inventory) -> np.ndarray:
    """Return the scores, with those of a source's sure full renderings handed out in order of frequency."""
    sure, scores = np.flatnonzero(pairs.full & (pairs.scores >= _SURE)), pairs.scores.copy()
    by_count = sure[np.lexsort((-target.column("count")[pairs.targets[sure]], pairs.sources[sure]))]
    by_score = sure[np.lexsort((-pairs.scores[sure], pairs.sources[sure]))]
    scores[by_count] = pairs.scores[by_score]
    return scores


def entity_ids(pairs: Scored, source: Inventory, target: Inventory) -> np.ndarray:
    """Return each source name's entity, joining those whose sure, best translations are of one entity."""
    best = np.unique(best_in_group(pairs.sources, pairs.scores * pairs.full))
    best = best[pairs.full[best] & (pairs.scores[best] >= _SURE)]
    names, partners = pairs.sources[best], target.aliases.entity[pairs.targets[best]]
    leaders = names[best_in_group(partners, source.column("count")[names].astype(np.float64))]
    types = source.column("type")

    def may_be_one(first: int, second: int) -> bool:
        if "PER" not in (types[first], types[second]):
            return True
        single = source.part_counts[first] == 1
        alike = Indel.normalized_similarity(source.names[first], source.names[second]) >= _SAME_PERSON
        return alike and single == (source.part_counts[second] == 1)

    joined = np.array([may_be_one(*two) for two in zip(names, leaders, strict=True)], dtype=bool)
    everyone = np.arange(len(source))
    return components(len(source), np.r_[everyone, names[joined]], np.r_[source.aliases.entity, leaders[joined]])


def accepted(sources: np.ndarray, scores: np.ndarray, full: np.ndarray, threshold: float) -> np.ndarray:
    """Return the rows that reach the threshold; a partial one only as the best of a source that has no full one."""
    passed = scores >= threshold
    has_full = np.isin(sources, sources[passed & full])
    return np.flatnonzero(passed & (full | (~has_full & (best_in_group(sources, scores) == np.arange(len(scores))))))


def threshold_for(precision: float, sources: np.ndarray, scores: np.ndarray, full: np.ndarray) -> float:
    """Return the lowest threshold at which the accepted rows' mean probability is at least `precision`."""
    low, high = 0.0, 1.0
    for _ in range(12):
        middle = (low + high) / 2
        rows = accepted(sources, scores, full, middle)
        low, high = (low, middle) if not len(rows) or scores[rows].mean() >= precision else (middle, high)
    return high
