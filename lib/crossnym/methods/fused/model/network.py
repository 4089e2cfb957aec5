"""Logistic regression with a few hidden units beside it, so that one signal can change what another is worth."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, log_expit

Features = Mapping[str, np.ndarray]
"""A feature's name begins with its signal's: `sound.surname`."""

_OUTPUT = "(output)"
_BIAS = "(bias)"
_DIGITS = 3
_MOST_STEPS = 150
_FIRST_SPREAD = 0.15  # of the hidden units' weights before they are fitted


@dataclass(frozen=True, eq=False)
class Network:
    names: tuple[str, ...]
    weights: np.ndarray
    """A row for each feature and a last for the bias. Column 0 goes straight to the log-odds, the others to units."""
    output: np.ndarray
    """What each unit adds to the log-odds."""

    @classmethod
    def of(cls, stored: Mapping[str, Sequence[float]]) -> "Network":
        names, output = tuple(name for name in stored if name not in (_OUTPUT, _BIAS)), np.array(stored[_OUTPUT], float)
        weights = np.array([stored[name] for name in (*names, _BIAS)], float).reshape(len(names) + 1, len(output) + 1)
        return cls(names, weights, output)

    @classmethod
    def blank(cls, names: Sequence[str], units: int, seed: int = 0) -> "Network":
        weights = np.random.default_rng(seed).normal(0, _FIRST_SPREAD, (len(names) + 1, units + 1))
        return cls(tuple(names), weights, 0.5 * (-1.0) ** np.arange(units))

    @classmethod
    def mean(cls, networks: Sequence["Network"]) -> "Network":
        """Return one network whose log-odds are the mean of theirs. Units that add nothing are left out."""
        straight = np.mean([own.weights[:, :1] for own in networks], axis=0)
        output = np.concatenate([own.output for own in networks]) / len(networks)
        alive = np.abs(output) >= 10.0**-2
        units = np.hstack([own.weights[:, 1:] for own in networks])[:, alive]
        return cls(networks[0].names, np.hstack([straight, units]).round(_DIGITS), output[alive].round(_DIGITS))

    def plain(self) -> dict[str, list[float]]:
        return dict(zip((*self.names, _BIAS), self.weights.tolist(), strict=True)) | {_OUTPUT: self.output.tolist()}

    def log_odds(self, features: Features) -> np.ndarray:
        sums = self._table(features) @ self.weights
        return sums[:, 0] + np.maximum(sums[:, 1:], 0) @ self.output

    def shares(self, features: Features, signals: Sequence[str]) -> np.ndarray:
        """Return pairs × signals, summing to the log-odds. The first signal takes the biases.

        Once it is known which units are on, the network is linear in its features, and each has an exact share.
        """
        table = self._table(features)
        slopes = self.weights[:, 0] + ((table @ self.weights[:, 1:] > 0) * self.output) @ self.weights[:, 1:].T
        owners = [*(list(signals).index(name.partition(".")[0]) for name in self.names), 0]
        return (table * slopes) @ np.eye(len(signals))[owners]

    def fitted(
        self,
        features: Features,
        labels: np.ndarray,
        stiffness: float,
        offsets: np.ndarray | float = 0,
        anew: bool = False,
        emphasis: np.ndarray | float = 1,
    ) -> "Network":
        """Fit with a Gaussian penalty of the given precision, which pulls toward these weights or, `anew`, toward 0.

        A label may be a chance. `offsets` are log-odds that the network only adds to, and `emphasis` is how many times
        each label counts.
        """
        table, chances = self._table(features), np.asarray(labels, np.float64)
        start, size = np.r_[self.weights.ravel(), self.output], self.weights.size

        def loss(flat: np.ndarray) -> tuple[float, np.ndarray]:
            sums, output = table @ flat[:size].reshape(self.weights.shape).astype(np.float32), flat[size:]
            units = np.maximum(sums[:, 1:], 0)
            odds, moved = offsets + sums[:, 0] + units @ output.astype(np.float32), flat if anew else flat - start
            errors = ((expit(odds) - chances) * emphasis).astype(np.float32)
            of_sums = np.column_stack([errors, errors[:, None] * output.astype(np.float32) * (units > 0)])
            slope = np.r_[(table.T @ of_sums).ravel(), errors @ units] + stiffness * moved
            return stiffness * moved @ moved / 2 - ((log_expit(odds) - (1 - chances) * odds) * emphasis).sum(
                dtype=np.float64
            ), slope

        flat = minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": _MOST_STEPS}).x.round(_DIGITS)
        return Network(self.names, flat[:size].reshape(self.weights.shape), flat[size:])

    def _table(self, features: Features) -> np.ndarray:
        """A feature that is not given counts as 0, so a ranker outlives the removal of one."""
        size = len(next(iter(features.values())))
        table = np.ones((len(self.names) + 1, size), np.float32)
        for row, name in zip(table, self.names, strict=False):
            row[:] = features.get(name, 0)
        return table.T
