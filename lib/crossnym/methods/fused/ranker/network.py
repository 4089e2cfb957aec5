"""Logistic regression with hidden units beside it, so that one signal can change what another is worth."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, log_expit

Features = Mapping[str, np.ndarray]
"""A feature's name begins with its signal's: `sound.surname`."""

_OUTPUT = "(output)"
_BIAS = "(bias)"
_DIGITS = 3
_ROWS_AT_ONCE = 4096
_MOST_STEPS = 150
_FIRST_SPREAD = 0.15  # of the hidden units' weights before they are fitted
_BATCH = 512  # labels
_BATCHES = 8000
_FIRST_RATE = 0.005
_LEAST_OUTPUT = 0.02  # of a unit that is kept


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
    def trained(
        cls,
        features: Features,
        labels: np.ndarray,
        units: int,
        stiffness: float,
        offsets: np.ndarray | float = 0,
        emphasis: np.ndarray | float = 1,
    ) -> "Network":
        """Fit anew, by Adam on small seeded batches. On many labels that is both quicker and better than `fitted`.

        A Gaussian penalty of precision `stiffness` pulls toward 0, and `emphasis` is how many times each label counts.
        """
        if not features:
            return cls((), np.zeros((1, 1)), np.zeros(0))
        rng, size = np.random.default_rng(0), len(labels)
        weights = rng.normal(0, _FIRST_SPREAD, (len(features) + 1, units + 1))
        blank = cls(tuple(features), weights, 0.5 * (-1.0) ** np.arange(units))
        table, flat = np.ascontiguousarray(blank._table(features)), blank._flat().astype(np.float32)
        chances, given, times = (np.broadcast_to(own, size).astype(np.float32) for own in (labels, offsets, emphasis))
        drift, spread = np.zeros_like(flat), np.zeros_like(flat)
        for step in range(_BATCHES):
            rows = rng.integers(size, size=_BATCH)
            slope = _loss(flat, table[rows], chances[rows], given[rows], times[rows])[1] / _BATCH
            slope += stiffness / size * flat
            drift += 0.1 * (slope - drift)
            spread += max(0.002, 1 / (step + 1)) * (slope**2 - spread)
            flat -= _FIRST_RATE * (1 - step / _BATCHES) * drift / (np.sqrt(spread) + 1e-8)
        found = blank._with(flat)
        alive = np.abs(found.output) >= _LEAST_OUTPUT
        return cls(found.names, found.weights[:, np.r_[True, alive]], found.output[alive])

    def plain(self) -> dict[str, list[float]]:
        return dict(zip((*self.names, _BIAS), self.weights.tolist(), strict=True)) | {_OUTPUT: self.output.tolist()}

    def log_odds(self, features: Features) -> np.ndarray:
        sums = (table @ self.weights for table in self._tables(features))
        return np.concatenate([own[:, 0] + np.maximum(own[:, 1:], 0) @ self.output for own in sums])

    def shares(self, features: Features, signals: Sequence[str]) -> np.ndarray:
        """Return pairs × signals, summing to the log-odds. The first signal takes the biases.

        Once it is known which units are on, the network is linear in its features, and each has an exact share.
        """
        owners = np.eye(len(signals))[[*(list(signals).index(name.partition(".")[0]) for name in self.names), 0]]
        direct, hidden = self.weights[:, 0], self.weights[:, 1:]
        return np.vstack(
            [
                (table * (direct + ((table @ hidden > 0) * self.output) @ hidden.T)) @ owners
                for table in self._tables(features)
            ]
        )

    def fitted(
        self, features: Features, labels: np.ndarray, stiffness: float, offsets: np.ndarray | float = 0
    ) -> "Network":
        """Fit with a Gaussian penalty of the given precision, which pulls toward these weights.

        A label may be a chance. `offsets` are log-odds that the network only adds to.
        """
        table, chances, start = self._table(features), np.asarray(labels, np.float64), self._flat()

        def penalised(flat: np.ndarray) -> tuple[float, np.ndarray]:
            (loss, slope), moved = _loss(flat.astype(np.float32), table, chances, offsets, 1), flat - start
            return loss + stiffness * moved @ moved / 2, slope + stiffness * moved

        return self._with(minimize(penalised, start, jac=True, method="L-BFGS-B", options={"maxiter": _MOST_STEPS}).x)

    def _flat(self) -> np.ndarray:
        return np.r_[self.weights.ravel(), self.output]

    def _with(self, flat: np.ndarray) -> "Network":
        weights, output = np.split(flat.astype(np.float64).round(_DIGITS), [self.weights.size])
        return Network(self.names, weights.reshape(self.weights.shape), output)

    def _tables(self, features: Features) -> Iterator[np.ndarray]:
        for start in range(0, max(len(next(iter(features.values()))), 1), _ROWS_AT_ONCE):
            yield self._table({name: own[start : start + _ROWS_AT_ONCE] for name, own in features.items()})

    def _table(self, features: Features) -> np.ndarray:
        """A feature that is not given counts as 0, so a ranker outlives the removal of one."""
        size = len(next(iter(features.values())))
        table = np.ones((len(self.names) + 1, size), np.float32)
        for row, name in zip(table, self.names, strict=False):
            row[:] = features.get(name, 0)
        return table.T


def _loss(
    flat: np.ndarray, table: np.ndarray, chances: np.ndarray, offsets: np.ndarray | float, emphasis: np.ndarray | float
) -> tuple[float, np.ndarray]:
    """Return the summed cross-entropy of some weights, and its gradient."""
    count = (len(flat) - table.shape[1]) // (table.shape[1] + 1)
    weights, output = np.split(flat, [len(flat) - count])
    sums = table @ weights.reshape(-1, count + 1)
    units = np.maximum(sums[:, 1:], 0)
    odds = offsets + sums[:, 0] + units @ output
    errors = ((expit(odds) - chances) * emphasis).astype(np.float32)
    of_sums = np.column_stack([errors, errors[:, None] * output * (units > 0)])
    loss = -((log_expit(odds) - (1 - chances) * odds) * emphasis).sum(dtype=np.float64)
    return loss, np.concatenate([(table.T @ of_sums).ravel(), errors @ units])
