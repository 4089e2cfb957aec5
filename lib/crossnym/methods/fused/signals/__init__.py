"""The signals of the ranker. Each module declares one: how it is measured, its features and what it means."""

import pyarrow as pa

from crossnym.methods.fused.candidates.proposer import Candidates
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.methods.fused.signals import (
    articles,
    brackets,
    context,
    dictionary,
    edges,
    neighbours,
    prior,
    rivals,
    sound,
    topic,
    words,
)
from crossnym.methods.fused.signals.base import Features, Measured, Measures

_MODULES = (
    prior,
    sound,
    words,
    context,
    neighbours,
    articles,
    dictionary,
    brackets,
    edges,
    rivals,
    topic,
)
SIGNALS = {module.SIGNAL.name: module.SIGNAL for module in _MODULES}
MEASURES, LATE_MEASURES = (
    tuple(name for signal in SIGNALS.values() if signal.is_late == late for name in signal.measures)
    for late in (False, True)
)


def measures_of(pairs: Candidates) -> Measures:
    return {name: values for signal in SIGNALS.values() for name, values in signal.measure(pairs).items()}


def pair_features(pairs: Measured, late: bool = False) -> Features:
    """Return the early or the late features that need no rival, each under its signal's name: `sound.surname`."""
    own = ((signal.name, signal.features(pairs)) for signal in SIGNALS.values() if signal.is_late == late)
    return {f"{signal}.{name}": values for signal, features in own for name, values in features.items()}


def measured(rows: pa.Table, source: Inventory, target: Inventory) -> Measured:
    """Read pairs back, with those of their measures that are given."""
    ids = rows["source"].to_numpy(), rows["target"].to_numpy()
    return Measured(
        source,
        target,
        *ids,
        {name: rows[name].to_numpy() for name in (*MEASURES, *LATE_MEASURES) if name in rows.column_names},
    )
