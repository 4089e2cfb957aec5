"""Reinforcement in memory, for sweeps: a hundred choices of θ and γ would take thousands of rounds of joins."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from crossnym.kernels.jit import compiled
from crossnym.kernels.pairs import pair_keys
from crossnym.kernels.topk import DIGITS

_SCALE = 10.0**DIGITS


@dataclass(frozen=True)
class Replay:
    """The candidates, in order of source and target, and the supports between them, in order of their two rows."""

    pairs: pa.Table
    receivers: np.ndarray
    lenders: np.ndarray
    relations: np.ndarray

    @classmethod
    def of(cls, initial: pa.Table, supports: pa.Table) -> "Replay":
        pairs = initial.sort_by([("source", "ascending"), ("target", "ascending")])
        keys = _keys(pairs, "source", "target")
        receivers = np.searchsorted(keys, _keys(supports, "source", "target"))
        lenders = np.searchsorted(keys, _keys(supports, "source_neighbour", "target_neighbour"))
        order = np.argsort(pair_keys(receivers, lenders))
        return cls(pairs, receivers[order], lenders[order], supports["relation"].to_numpy()[order])

    def settled(
        self, threshold: float, relation_weight: float, weight: float, max_rounds: int, tolerance: float
    ) -> pa.Table:
        """Return the pairs with their R∞, stopping in the round in which `reinforce_until_settled` does."""
        sources, targets, initial = (self.pairs[name].to_numpy() for name in ("source", "target", "score"))
        factors = self.relations**relation_weight
        reach = weight * initial.max(initial=0) + (1 - weight) * initial
        able = np.flatnonzero(reach[self.lenders] * factors >= threshold - 1 / _SCALE)
        supports = self.receivers[able], self.lenders[able], factors[able]
        scores, recent = initial, [np.zeros(len(initial))]
        for number in range(1, max_rounds + 1):
            gains = _gains(*supports, sources, targets, scores, threshold) if len(able) else recent[-1]
            scores = weight * gains + (1 - weight) * initial
            if any(weight * np.abs(gains - earlier).max(initial=0) < tolerance for earlier in recent):
                break
            recent = [recent[-1], gains] if number > 1 else [gains]
        return pa.table({"source": sources, "target": targets, "score": scores})


def _keys(table: pa.Table, source: str, target: str) -> np.ndarray:
    return pair_keys(table[source].to_numpy(), table[target].to_numpy())


@compiled
def _gains(
    receivers: np.ndarray,
    lenders: np.ndarray,
    factors: np.ndarray,
    sources: np.ndarray,
    targets: np.ndarray,
    scores: np.ndarray,
    threshold: float,
) -> np.ndarray:
    """Run Algorithm 1 for each receiver. Of equal offers the first wins, which is the one with the lower ids."""
    gains, offers, offered_by = np.zeros(len(scores)), np.empty(len(scores)), np.empty(len(scores), np.int64)
    source_taken_by, target_taken_by = np.full(sources.max() + 1, -1), np.full(targets.max() + 1, -1)
    count = 0
    for row, receiver in enumerate(receivers):
        offer = scores[lenders[row]] * factors[row]
        if np.rint(offer * _SCALE) / _SCALE >= threshold:
            offers[count], offered_by[count] = offer, lenders[row]
            count += 1
        if count and (row + 1 == len(receivers) or receivers[row + 1] != receiver):
            share = 0.5
            for place in np.argsort(-np.rint(offers[:count] * _SCALE), kind="mergesort"):
                source, target = sources[offered_by[place]], targets[offered_by[place]]
                if source_taken_by[source] != receiver and target_taken_by[target] != receiver:
                    source_taken_by[source] = target_taken_by[target] = receiver
                    gains[receiver] += share * offers[place]
                    share /= 2
            count = 0
    return gains
