"""What a signal is. Each feature lies between 0 and 1, so a weight is the most that it can add to the log-odds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from crossnym.methods.fused.candidates.proposer import Candidates
from crossnym.methods.fused.entities.matching import best_in_group
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.models.transliteration import TransliterationModel

UNTAGGED = 0.85
"""What a language without a tagger gets for types and for being a name, since its silence must not count against it."""

Measures = dict[str, np.ndarray]
Features = dict[str, np.ndarray]


@dataclass(frozen=True)
class Measured:
    """Pairs of name ids with what was measured of them, which `pairs["name"]` returns."""

    source: Inventory
    target: Inventory
    sources: np.ndarray
    targets: np.ndarray
    measures: Measures

    def __getitem__(self, measure: str) -> np.ndarray:
        return self.measures[measure]

    def of_source(self, column: str) -> np.ndarray:
        return self.source.column(column)[self.sources]

    def of_target(self, column: str) -> np.ndarray:
        return self.target.column(column)[self.targets]

    def behind_the_best(self, values: np.ndarray) -> np.ndarray:
        """Return how far each pair's value is under the best among its source's candidates."""
        return values[best_in_group(self.sources, values)] - values

    @cached_property
    def log_documents(self) -> np.ndarray:
        own, theirs = self.source.pooled_documents[self.sources], self.target.pooled_documents[self.targets]
        return np.log(np.minimum(own, theirs).clip(1))

    @property
    def frequent(self) -> np.ndarray:
        """The more documents both names have, the more their usage can be trusted."""
        return ramp(self.log_documents, 0, 4)

    @property
    def very_frequent(self) -> np.ndarray:
        return ramp(self.log_documents, 4, 7)


@dataclass(frozen=True)
class Signal:
    name: str
    sentence: str
    """What it is, for the user who reads the report or `explain`."""
    features: Callable[[Measured], Features] = lambda _: {}
    measure: Callable[[Candidates], Measures] = lambda _: {}
    """Runs on the executors."""
    measures: tuple[str, ...] = ()
    """The keys that `measure` returns, each of which is stored as a column."""
    is_late: bool = False
    """Whether `stages/reinforce.py` measures it instead, by joins, and only for the pairs that have a chance."""


def ramp(values: np.ndarray, low: float, high: float) -> np.ndarray:
    return np.clip((values - low) / (high - low), 0, 1).astype(np.float32)


def ramps(name: str, values: np.ndarray, *knots: float) -> Features:
    """Let a measure count differently over each stretch between two knots."""
    return {f"{name} {low:g} to {high:g}": ramp(values, low, high) for low, high in pairwise(knots)}


def log_ratios(
    model: TransliterationModel, left: Sequence[str], right: Sequence[str], rows: np.ndarray, columns: np.ndarray
) -> np.ndarray:
    """Score pairs by sound, reading only the strings that they use."""
    (lefts, rows), (rights, columns) = (np.unique(ids, return_inverse=True) for ids in (rows, columns))
    if not len(rows):
        return np.zeros(0)
    return model.log_ratio([left[i] for i in lefts.tolist()], [right[i] for i in rights.tolist()], rows, columns)
