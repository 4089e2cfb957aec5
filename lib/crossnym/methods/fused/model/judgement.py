"""The ranker's last word on the sparse candidates, on the driver."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
from scipy.special import expit

from crossnym.kernels.pairs import pair_keys, pairs_of
from crossnym.kernels.ragged import Ragged
from crossnym.methods.fused.model import pairing
from crossnym.methods.fused.model.feedback import Confident
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.ranker import Ranker, fitted, log_odds, shares
from crossnym.methods.fused.model.signals import MEASURES, SIGNALS, pair_features
from crossnym.methods.fused.model.signals.base import Features, Measured
from crossnym.methods.fused.model.signals.rivals import rival_features

RELATED = 0.2
_COMMONEST = 100  # source names that show whether the corpora are related
_LIKELY = 1.0  # log-odds
_MOST_DOUBT = 6.0  # log-odds taken off every pair of unrelated corpora
_CONFIDENT = 0.6
_PULL_TO_SHIPPED = 4.0


@dataclass(frozen=True)
class Reviewed:
    """A reviewer's pairs, as `pair_keys`, where both are names of the corpora."""

    accepted: np.ndarray
    rejected: np.ndarray

    @classmethod
    def of(cls, decisions: Sequence[tuple[str, str, bool]], source: Inventory, target: Inventory) -> "Reviewed":
        verdicts = {
            (i, j): verdict
            for first, second, verdict in decisions
            for i in source.spelled(source.language.normalise(first))
            for j in target.spelled(target.language.normalise(second))
        }
        keys = pair_keys(*np.array(list(verdicts), np.int64).reshape(-1, 2).T)
        accepted = np.array(list(verdicts.values()), bool)
        return cls(keys[accepted], keys[~accepted])

    def applied(self, pairs: Confident) -> Confident:
        keys = np.union1d(np.setdiff1d(pair_keys(*pairs), self.rejected), self.accepted)
        return Confident(*pairs_of(keys))


@dataclass(frozen=True)
class Judged:
    pairs: pairing.Scored
    allowed: np.ndarray
    shares: np.ndarray
    """Pairs × `SIGNALS`, summing to the log-odds that both names stand for one entity."""
    alone: np.ndarray
    supporters: Ragged
    relatedness: float
    """The share of the commonest sources that have a likely target."""

    def confident(self) -> Confident:
        kept = self.allowed & self.pairs.full & (self.pairs.scores >= _CONFIDENT)
        return Confident(self.pairs.sources[kept], self.pairs.targets[kept])


def judged_alone(ranker: Ranker, features: Features) -> dict[str, np.ndarray | pa.Array]:
    """Do all that needs no rival, on the executors, so that only a few numbers a pair reach the driver."""
    own = shares({name: weight for name, weight in ranker.among_rivals.items() if name in features}, features)
    table = np.column_stack([own.get(signal, np.zeros_like(own["prior"])) for signal in SIGNALS]).astype(np.float32)
    by_signal = Ragged(np.arange(len(table) + 1) * len(SIGNALS), table.ravel()).to_binary(np.float32)
    return {"alone": log_odds(ranker.alone, features), "whole": log_odds(ranker.whole, features), "shares": by_signal}


def judge(candidates: pa.Table, source: Inventory, target: Inventory, ranker: Ranker, reviewed: Reviewed) -> Judged:
    """Weigh each pair against its rivals."""
    sources, targets = candidates["source"].to_numpy(), candidates["target"].to_numpy()
    keys = pair_keys(sources, targets)
    accepted, rejected = np.isin(keys, reviewed.accepted), np.isin(keys, reviewed.rejected)
    alone = np.where(accepted, 12.0, np.where(rejected, -12.0, candidates["alone"].to_numpy().round(4)))
    rivals = rival_features(source, target, sources, targets, alone)
    parts = Ragged.of(candidates["shares"], np.float32).values.reshape(-1, len(SIGNALS)).copy()
    for signal, share in shares({n: w for n, w in ranker.among_rivals.items() if n in rivals}, rivals).items():
        parts[:, list(SIGNALS).index(signal)] += share
    relatedness = _relatedness(sources[parts.sum(axis=1) > _LIKELY], source)
    # Unrelated corpora hold as many chance sound-alikes as related ones, but no true pairs to outnumber them.
    parts[:, list(SIGNALS).index("prior")] -= _MOST_DOUBT * np.sqrt(max(0, 1 - relatedness / RELATED))
    same, whole = expit(parts.sum(axis=1, dtype=np.float64)), expit(candidates["whole"].to_numpy().astype(np.float64))
    full = whole >= 0.5
    scores = np.where(accepted, 1.0, np.where(rejected, 0.0, np.where(full, same * whole, same).round(4)))
    pairs = pairing.Scored(sources, targets, scores, full)
    return Judged(
        pairs,
        pairing.allowed(pairs, source, target) & ~rejected,
        parts,
        alone,
        Ragged.of(candidates["supporters"]),
        relatedness,
    )


def _relatedness(with_likely_target: np.ndarray, source: Inventory) -> float:
    commonest = np.argsort(-source.column("documents"), kind="stable")[:_COMMONEST]
    return float(np.isin(commonest, with_likely_target).mean()) if len(commonest) else 0.0


def all_features(
    measures: pa.Table, rows: np.ndarray, judged: Judged, source: Inventory, target: Inventory
) -> Features:
    """Return the features of some of the judged pairs, given those rows' `MEASURES`."""
    sources, targets = judged.pairs[:2]
    own = pair_features(
        Measured(source, target, sources[rows], targets[rows], {n: measures[n].to_numpy() for n in MEASURES})
    )
    return own | {
        n: values[rows] for n, values in rival_features(source, target, sources, targets, judged.alone).items()
    }


def refined(ranker: Ranker, features: Features, is_accepted: np.ndarray) -> Ranker:
    """Move the weights toward a reviewer's decisions, the further the more there are."""
    return replace(ranker, among_rivals=fitted(features, is_accepted, ranker.among_rivals, _PULL_TO_SHIPPED))
