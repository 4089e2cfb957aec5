"""Three small logistic models, whose weights ship in data/ranker.json.

`alone` judges a pair by its own groundwork. `among_rivals` adds how that compares with the pair's rivals, and gives the
odds that both names stand for one entity. `whole` says whether the target then renders the whole name.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, log_expit

from crossnym.errors import check_format

FORMAT_VERSION = 1
SHIPPED = Path(__file__).parent / "data" / "ranker.json"

Features = Mapping[str, np.ndarray]
"""A feature's name begins with its signal's: `sound.whole`."""
Weights = dict[str, float]


@dataclass(frozen=True)
class Ranker:
    alone: Weights
    among_rivals: Weights
    whole: Weights


def variant(blind: bool, dated: bool) -> str:
    """A signal's weight depends on which others there are, so each case has its own."""
    return f"{'blind' if blind else 'seeing'}, {'dated' if dated else 'undated'}"


def load_rankers(path: Path = SHIPPED) -> dict[str, Ranker]:
    stored = json.loads(path.read_text(encoding="utf-8"))
    check_format(path, stored.get("format_version"), FORMAT_VERSION)
    return {name: Ranker(**models) for name, models in stored["variants"].items()}


def save_rankers(rankers: Mapping[str, Ranker], path: Path = SHIPPED) -> None:
    variants = {name: asdict(ranker) for name, ranker in rankers.items()}
    path.write_text(json.dumps({"format_version": FORMAT_VERSION, "variants": variants}, indent=1) + "\n")


def shares(weights: Weights, features: Features) -> dict[str, np.ndarray]:
    """Return what each signal adds to the log-odds."""
    found: dict[str, np.ndarray] = {}
    for name, weight in weights.items():
        signal = name.partition(".")[0]
        found[signal] = found.get(signal, 0) + weight * np.asarray(features[name], np.float64)
    return found


def log_odds(weights: Weights, features: Features) -> np.ndarray:
    return np.sum(list(shares(weights, features).values()), axis=0)


def fitted(features: Features, labels: np.ndarray, prior: Weights, stiffness: float) -> Weights:
    """Fit the features that `prior` names, pulled toward it with a Gaussian penalty of the given precision."""
    table = np.column_stack([features[name] for name in prior]).astype(np.float64)
    start, signs = np.array(list(prior.values()), np.float64), np.where(labels, 1.0, -1.0)

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        margins, moved = signs * (table @ weights), weights - start
        slope = stiffness * moved - (signs * expit(-margins)) @ table
        return stiffness * moved @ moved / 2 - log_expit(margins).sum(), slope

    def curvature(weights: np.ndarray) -> np.ndarray:
        chances = expit(table @ weights)
        return (table.T * (chances * (1 - chances))) @ table + stiffness * np.eye(len(start))

    found = minimize(loss, start, jac=True, hess=curvature, method="trust-exact").x
    return dict(zip(prior, found.round(3).tolist(), strict=True))
