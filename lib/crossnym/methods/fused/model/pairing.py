"""From scored pairs of names to the rows of a lexicon: entities are matched, then their written forms are paired."""

from typing import NamedTuple

import numpy as np

from crossnym.kernels.matching import match_greedily
from crossnym.kernels.pairs import pair_keys
from crossnym.methods.fused.model.inventory import Inventory

SURE = 0.8
_RANKED_BY_USE = 0.92  # about the score that a further rendering needs at the default threshold
_LIKELY_USUAL = 0.6
_TIMES_COMMONER = 10
_WELL_KNOWN = 20  # documents
_LIKELY_FORM = 0.5
_LEAST_FURTHER_USES = 3
FURTHER_POWER = 0.15
"""A rendering after a source's first must reach the threshold to this power."""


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

    That is how Britain joins the U.K., and 普丁 joins 普京, which no one corpus would show. A sure pair needs
    no such leave, since several sources may share a target.
    """
    sources, targets = source.aliases.entity[pairs.sources], target.aliases.entity[pairs.targets]
    for_source = targets[best_in_group(sources, pairs.scores)] == targets
    for_target = sources[best_in_group(targets, pairs.scores)] == sources
    own_best = best_in_group(pairs.sources, pairs.scores) == np.arange(len(sources))
    return (
        in_matched_entities(sources, targets, pairs.scores)
        | for_source
        | for_target
        | own_best
        | (pairs.scores >= SURE)
    )


def commonest_first(pairs: Scored, is_allowed: np.ndarray, source: Inventory, target: Inventory) -> np.ndarray:
    """Return the scores, with those of a source's sure full renderings handed out in order of frequency."""
    merit, counts = pairs.scores * (is_allowed & pairs.full), target.column("count")[pairs.targets]
    # A rare, literal rendering is easier to be sure of than the one that everybody uses.
    is_usual = (merit >= _LIKELY_USUAL) & (counts >= _TIMES_COMMONER * counts[best_in_group(pairs.sources, merit)])
    is_usual &= source.column("documents")[pairs.sources] >= _WELL_KNOWN
    is_best = best_in_group(pairs.sources, merit) == np.arange(len(merit))
    sure, scores = np.flatnonzero((merit >= _RANKED_BY_USE) | is_usual | (is_best & (merit > 0))), pairs.scores.copy()
    sources, targets = pairs.sources[sure], pairs.targets[sure]
    uses = target.column("count")[targets].copy()
    # A string that was only found is counted inside longer ones too, where the corpus has chosen the longer.
    for row in np.flatnonzero((targets >= target.listed) & (np.bincount(sources)[sources] > 1)).tolist():
        others = targets[(sources == sources[row]) & (targets != targets[row])]
        longer = [other for other in others.tolist() if target.names[targets[row]] in target.names[other]]
        uses[row] -= target.column("count")[longer].max(initial=0)
    by_count = sure[np.lexsort((-pairs.scores[sure], -uses, sources))]
    scores[by_count] = pairs.scores[sure[np.lexsort((-pairs.scores[sure], sources))]]
    return scores


def without_twins(pairs: Scored, target: Inventory) -> np.ndarray:
    """Mark the pairs that stay, once a target with a hyphen has given way to the same with a dot."""
    keys = pair_keys(pairs.sources, pairs.targets)[pairs.full & (pairs.scores >= _LIKELY_FORM)]
    dotted = target.dotted[pairs.targets]
    return (dotted == pairs.targets) | ~np.isin(pair_keys(pairs.sources, dotted), keys)


def without_misprints(pairs: Scored, is_allowed: np.ndarray, target: Inventory) -> np.ndarray:
    """Mark the pairs that stay, once a rendering other than the best must be used more than a misprint would be."""
    is_best = best_in_group(pairs.sources, np.where(is_allowed, pairs.scores * pairs.full, -1)) == np.arange(
        len(pairs.scores)
    )
    return is_allowed & (is_best | ~pairs.full | (target.column("count")[pairs.targets] >= _LEAST_FURTHER_USES))


def accepted(sources: np.ndarray, scores: np.ndarray, full: np.ndarray, threshold: float) -> np.ndarray:
    """Return each source's best full row that reaches the threshold, or else its best partial one.

    A further rendering adds less to a glossary than the first, so it must be surer.
    """
    is_first = best_in_group(sources, scores + (full & (scores >= threshold))) == np.arange(len(scores))
    return np.flatnonzero(np.where(is_first, scores >= threshold, full & (scores >= threshold**FURTHER_POWER)))


def threshold_for(precision: float, sources: np.ndarray, scores: np.ndarray, full: np.ndarray) -> float:
    """Return the lowest threshold at which the accepted rows' mean probability is at least `precision`."""
    low, high = 0.0, 1.0
    for _ in range(12):
        middle = (low + high) / 2
        rows = accepted(sources, scores, full, middle)
        low, high = (low, middle) if not len(rows) or scores[rows].mean() >= precision else (middle, high)
    return high
