"""Fitting the ranker on the candidates of runs, some of which are labelled."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.judgement import HOPELESS
from crossnym.methods.fused.model.kinds import (
    KINDS,
    NAME_OR_NOT,
    NO_NAME,
    TypeWeights,
    fitted_softmax,
    name_features,
    type_features,
)
from crossnym.methods.fused.model.network import Features, Network
from crossnym.methods.fused.model.ranker import PULL_TO_SHIPPED, Ranker
from crossnym.methods.fused.model.signals import SIGNALS, measured, pair_features
from crossnym.methods.fused.model.signals.base import ramp
from crossnym.methods.fused.model.signals.rivals import Alone, rival_features

_UNITS = 12
_FITS = 2  # from different starts, whose mean is steadier than any one
_STIFFNESS = 10.0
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
        self, measures: pa.Table, source: Inventory, target: Inventory, label: Callable[[str, str], Label | None]
    ) -> None:
        self.pairs = measured(measures, source, target)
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

    def among_rivals(self, alone: Network, whole: Network) -> tuple[np.ndarray, Alone, Features]:
        """Return which labels are of pairs that have a chance, and how those pairs compare with their rivals."""
        live = np.flatnonzero(alone.log_odds(self.features) > HOPELESS)
        features = _rows(self.features, live)
        shares = alone.shares(features, list(SIGNALS))
        ids = self.pairs.sources[live], self.pairs.targets[live]
        pairs = Alone(*ids, shares.sum(axis=1), whole.log_odds(features), shares)
        rivals = rival_features(self.pairs.source, self.pairs.target, pairs)
        kept = np.isin(self.rows, live)
        places = np.searchsorted(live, self.rows[kept])
        return kept, Alone(*(column[places] for column in pairs)), _rows(rivals, places)


def fitted_ranker(runs: Sequence[Examples], start: Ranker | None = None, without: Collection[str] = ()) -> Ranker:
    """Move `start` toward the labels, or else fit a ranker anew, `without` some signals."""

    def fit(
        role: str, features: Features, labels: np.ndarray, rows: np.ndarray, offsets: np.ndarray | float = 0
    ) -> Network:
        if start:
            return getattr(start, role).fitted(features, labels, PULL_TO_SHIPPED, offsets)
        names = [name for name, own in features.items() if name.partition(".")[0] not in without and own.any()]
        blanks = (Network.blank(names, _UNITS, seed) for seed in range(_FITS))
        return Network.mean(
            [blank.fitted(features, labels, _STIFFNESS, offsets, True, emphasis[rows]) for blank in blanks]
        )

    # Users read the commonest names first, and there are few of those to learn from.
    emphasis = 1 + _EMPHASIS * np.concatenate([ramp(run.pairs.log_documents[run.rows], 2.5, 6) for run in runs])
    own = _joined([_rows(run.features, run.rows) for run in runs])
    same, whole, has_extent = (
        np.concatenate([getattr(run, name) for run in runs]) for name in ("same", "whole", "has_extent")
    )
    alone, whole_alone = (
        fit("alone", own, same, np.arange(len(same))),
        fit("whole_alone", _rows(own, has_extent), whole[has_extent], has_extent),
    )
    kept, pairs, features = zip(*(run.among_rivals(alone, whole_alone) for run in runs), strict=True)
    live, rivals, judged = (
        np.concatenate(kept),
        _joined(features),
        Alone(*map(np.concatenate, zip(*pairs, strict=True))),
    )
    known = has_extent[live]
    return Ranker(
        alone,
        whole_alone,
        fit("among_rivals", rivals, same[live], live, judged.odds),
        fit("whole", _rows(rivals, known), whole[live][known], live & has_extent, judged.whole[known]),
    )


def fitted_type_weights(runs: Sequence[Examples], start: TypeWeights) -> TypeWeights:
    rows, names, kinds = [], [], []
    for run in runs:
        typed = [at for at, label in enumerate(run.labels) if label.is_same and label.type in KINDS]
        sources, targets = run.pairs.sources[run.rows[typed]], run.pairs.targets[run.rows[typed]]
        rows += type_features(run.pairs.source, run.pairs.target, sources, targets)
        names += [run.pairs.source.names[i] for i in sources]
        kinds += [run.labels[at].type for at in typed]
    return fitted_softmax(rows, names, kinds, KINDS, start) if rows else start


def fitted_name_weights(runs: Sequence[Examples], start: TypeWeights) -> TypeWeights:
    """Labels that mark no string as `NO_NAME` say nothing of how to tell one."""
    rows, names, kinds = [], [], []
    for run in runs:
        rows += name_features(run.pairs.source, np.array(list(run.source_types), np.int64))
        names += [run.pairs.source.names[i] for i in run.source_types]
        kinds += [NAME_OR_NOT[kind == NO_NAME] for kind in run.source_types.values()]
    return fitted_softmax(rows, names, kinds, NAME_OR_NOT, start) if NO_NAME in kinds else start


def _rows(features: Features, rows: np.ndarray) -> Features:
    return {name: values[rows] for name, values in features.items()}


def _joined(parts: Sequence[Features]) -> Features:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
