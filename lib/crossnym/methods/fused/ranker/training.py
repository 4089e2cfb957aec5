"""Fitting the ranker on the candidates of runs, some of which are labelled."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from scipy.special import expit

from crossnym.methods.fused.entities.types import (
    KINDS,
    NAME_OR_NOT,
    NO_NAME,
    TypeWeights,
    fitted_softmax,
    name_features,
    type_features,
)
from crossnym.methods.fused.ranker.judge import HOPELESS, late_measures, support_features
from crossnym.methods.fused.ranker.network import Features, Network
from crossnym.methods.fused.ranker.rankers import PULL_TO_SHIPPED, Ranker
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.methods.fused.signals import SIGNALS, measured, pair_features
from crossnym.methods.fused.signals.base import ramp
from crossnym.methods.fused.signals.rivals import Alone, rival_features

_FEATURES_A_UNIT = 3.5
_STIFFNESS = 32.0
_LABELS_AT_FULL_STIFFNESS = 200_000
"""With fewer, the same penalty would hold the weights down far more."""
_HELD_STILL = 100_000  # unlabelled pairs of a run, at most
_EVEN_ENOUGH = 30  # labels of the rarer kind that halve those
_EMPHASIS = 5.0  # the further times that a pair counts if both its names are very frequent


class Label(NamedTuple):
    is_same: bool
    is_whole: bool | None
    """None where that is not known."""
    type: str = ""
    """One of `KINDS`, `NO_NAME`, or nothing where it is not known."""


class Examples:
    """The measured candidates of one run, in the order of their sources."""

    def __init__(
        self,
        measures: pa.Table,
        support: pa.Table,
        source: Inventory,
        target: Inventory,
        label: Callable[[str, str], Label | None],
    ) -> None:
        self.pairs, self.support = measured(measures, source, target), support
        names = zip(self.pairs.sources.tolist(), self.pairs.targets.tolist(), strict=True)
        found = [(row, own) for row, (i, j) in enumerate(names) if (own := label(source.names[i], target.names[j]))]
        self.source_types = {int(self.pairs.sources[row]): own.type for row, own in found if own.type}
        # Whether a source is a name at all is weighed apart, so its pairs teach the networks nothing.
        found = [(row, own) for row, own in found if own.type != NO_NAME]
        self.rows, self.labels = np.array([row for row, _ in found], np.int64), [own for _, own in found]
        self.same = np.array([own.is_same for own in self.labels], bool)
        self.whole = np.array([bool(own.is_whole) for own in self.labels], bool)
        self.has_extent = self.same & np.array([own.is_whole is not None for own in self.labels], bool)

    @cached_property
    def features(self) -> Features:
        return {name: np.asarray(values, np.float32) for name, values in pair_features(self.pairs).items()}

    def answers(self, of_extent: bool) -> np.ndarray:
        """Return 1 or 0 for each candidate, or NaN where the labels do not say."""
        found = np.full(len(self.pairs.sources), np.nan)
        found[self.rows] = np.where(self.has_extent, self.whole, np.nan) if of_extent else self.same
        return found


class _Lesson(NamedTuple):
    """What one network is given of one run."""

    features: Features
    rows: np.ndarray
    """The candidates that the features are of."""
    offsets: np.ndarray


def fitted_ranker(runs: Sequence[Examples], start: Ranker | None = None, without: Collection[str] = ()) -> Ranker:
    """Move `start` toward the labels, or else fit a ranker anew, `without` some signals."""

    def fit(role: str, lessons: Sequence[_Lesson]) -> Network:
        labels, features, offsets, emphasis = [], [], [], []
        for run, lesson in zip(runs, lessons, strict=True):
            own = run.answers(of_extent=role.startswith("whole"))[lesson.rows]
            kept = _with_some_unlabelled(own) if start else np.flatnonzero(~np.isnan(own))
            labels.append(own[kept])
            features.append(_rows(lesson.features, kept))
            offsets.append(lesson.offsets[kept])
            # Users read the commonest names first, and there are few of those to learn from.
            emphasis.append(1 + _EMPHASIS * ramp(run.pairs.log_documents[lesson.rows[kept]], 2.5, 6))
        table, (answers, given, times) = _joined(features), map(np.concatenate, (labels, offsets, emphasis))
        if start:
            return moved(getattr(start, role), table, answers, given)
        used = {name: own for name, own in table.items() if name.partition(".")[0] not in without and own.any()}
        stiffness = _STIFFNESS * min(sum(len(run.rows) for run in runs) / _LABELS_AT_FULL_STIFFNESS, 1) ** 0.5
        return Network.trained(used, answers, round(len(used) / _FEATURES_A_UNIT), stiffness, given, times)

    every = [np.arange(len(run.pairs.sources)) for run in runs]
    first = [_Lesson(run.features, rows, np.zeros(len(rows))) for run, rows in zip(runs, every, strict=True)]
    alone, whole_alone = fit("alone", first), fit("whole_alone", first)
    hopeful, second = [_hopeful(run, alone, whole_alone) for run in runs], []
    for run, (rows, pairs) in zip(runs, hopeful, strict=True):
        second.append(
            _Lesson(
                support_features(
                    run.pairs.source,
                    run.pairs.target,
                    pairs,
                    late_measures(run.pairs.source, run.pairs.target, pairs, run.support),
                ),
                rows,
                pairs.odds,
            )
        )
    supported, third, fourth = fit("supported", second), [], []
    for run, (rows, pairs), lesson in zip(runs, hopeful, second, strict=True):
        shares = pairs.shares + supported.shares(lesson.features, list(SIGNALS))
        judged = pairs._replace(odds=shares.sum(axis=1), shares=shares)
        features = rival_features(run.pairs.source, run.pairs.target, judged)
        third.append(_Lesson(features, rows, judged.odds))
        fourth.append(_Lesson(features, rows, judged.whole))
    return Ranker(alone, whole_alone, supported, fit("among_rivals", third), fit("whole", fourth))


def moved(network: Network, features: Features, labels: np.ndarray, offsets: np.ndarray | float = 0) -> Network:
    """Move a network toward some labels, while the pairs whose label is NaN hold on to the chances that they have.

    A reviewer mostly marks what is wrong, which alone would teach that every pair is.
    """
    if np.isnan(labels).all():
        return network
    chances = np.where(np.isnan(labels), expit(offsets + network.log_odds(features)), labels)
    return network.fitted(features, chances, PULL_TO_SHIPPED, offsets)


def _with_some_unlabelled(labels: np.ndarray) -> np.ndarray:
    """Return the labelled rows and a sample of the others: the smaller, the more labels there are of both kinds."""
    known, unknown = np.flatnonzero(~np.isnan(labels)), np.flatnonzero(np.isnan(labels))
    rarer = min((labels == 1).sum(), (labels == 0).sum())
    return np.r_[known, unknown[:: max(len(unknown) * (1 + rarer // _EVEN_ENOUGH) // _HELD_STILL, 1)]]


def _hopeful(run: Examples, alone: Network, whole: Network) -> tuple[np.ndarray, Alone]:
    rows = np.flatnonzero(alone.log_odds(run.features) > HOPELESS)
    features = _rows(run.features, rows)
    shares = alone.shares(features, list(SIGNALS))
    ids = run.pairs.sources[rows], run.pairs.targets[rows]
    return rows, Alone(*ids, shares.sum(axis=1), whole.log_odds(features), shares)


def fitted_type_weights(runs: Sequence[Examples], start: TypeWeights) -> TypeWeights:
    rows, names, kinds = [], [], []
    for run in runs:
        typed = [at for at, label in enumerate(run.labels) if label.is_same and label.type in KINDS]
        sources, targets = run.pairs.sources[run.rows[typed]], run.pairs.targets[run.rows[typed]]
        rows += type_features(run.pairs.source, run.pairs.target, sources, targets).listed()
        names += [run.pairs.source.names[i] for i in sources]
        kinds += [run.labels[at].type for at in typed]
    return fitted_softmax(rows, names, kinds, KINDS, start) if rows else start


def fitted_name_weights(runs: Sequence[Examples], start: TypeWeights) -> TypeWeights:
    """Labels that mark no string as `NO_NAME` say nothing of how to tell one."""
    rows, names, kinds = [], [], []
    for run in runs:
        rows += name_features(run.pairs.source, np.array(list(run.source_types), np.int64)).listed()
        names += [run.pairs.source.names[i] for i in run.source_types]
        kinds += [NAME_OR_NOT[kind == NO_NAME] for kind in run.source_types.values()]
    return fitted_softmax(rows, names, kinds, NAME_OR_NOT, start) if NO_NAME in kinds else start


def _rows(features: Features, rows: np.ndarray) -> Features:
    return {name: values[rows] for name, values in features.items()}


def _joined(parts: Sequence[Features]) -> Features:
    """A feature that only some languages have is 0 in the others."""
    filled = [(part, np.zeros(len(next(iter(part.values()))), np.float32)) for part in parts]
    names = dict.fromkeys(name for part in parts for name in part)
    return {name: np.concatenate([part.get(name, zeros) for part, zeros in filled]) for name in names}
