"""Choosing settings on four fifths of the gold names, and judging them on the other fifth."""

from collections.abc import Mapping
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from crossnym.evaluation.metrics import figures

FOLDS = 5
Choice = TypeVar("Choice")


class CrossValidated(NamedTuple, Generic[Choice]):
    verdicts: np.ndarray
    """Each name's verdict under the choice that was made without it."""
    choices: list[Choice]


def folds(count: int) -> np.ndarray:
    """Deal names into folds, the same way every time."""
    return np.random.default_rng(0).permutation(count) % FOLDS


def cross_validate(trials: Mapping[Choice, np.ndarray]) -> CrossValidated[Choice]:
    """Take each choice's verdicts. Of equally good choices, the first wins."""
    pooled = np.zeros_like(next(iter(trials.values())))
    fold_of, choices = folds(len(pooled)), []
    for fold in range(FOLDS):
        held_out = fold_of == fold
        f1 = {choice: figures(verdicts[~held_out]).f1 for choice, verdicts in trials.items()}
        choices.append(max(f1, key=f1.__getitem__))
        pooled[held_out] = trials[choices[-1]][held_out]
    return CrossValidated(pooled, choices)
