"""The signal `edges`."""

import numpy as np

from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.methods.fused.signals.base import Features, Measured, Signal, ramp

_SHARES = {
    "alone": "stands alone",
    "plain": "begins at a clear edge",
    "closed": "ends at a clear edge",
    "joined_before": "could begin earlier",
    "joined_after": "could go on",
    "same_before": "always follows one word",
    "same_after": "always precedes one word",
    "before_title": "precedes a title",
    "before_kind": "precedes a word for a kind of thing",
    "after_joiner": "may be a second half",
    "common_cue": "follows an article or a measure word",
    "person_cue": "keeps a person's company",
    "place_cue": "keeps a place's company",
    "org_cue": "keeps an organisation's company",
    "quoted": "is quoted",
}


def features(pairs: Measured) -> Features:
    target, targets = pairs.target, pairs.targets
    found = {
        **{f"source {name}": values for name, values in company(pairs.source, pairs.sources).items()},
        **{f"target {name}": values for name, values in company(target, targets).items()},
        **{f"target {name}": values[targets] for name, values in target.shapes.items()},
        "target was only found": targets >= target.listed,
        "target is mostly inflected": 1
        - target.column("uninflected")[targets] / target.column("seen")[targets].clip(1),
        "target is always inflected": ramp(target.column("seen")[targets], 0, 6)
        * (target.column("uninflected")[targets] == 0),
    }
    kinds = ("an administrative unit", "a firm", "a team", "a looser area")
    return found | {f"target ends as {kind}": target.designators[targets] == at for at, kind in enumerate(kinds)}


def company(side: Inventory, ids: np.ndarray | slice) -> Features:
    """Describe names by what stands beside them. Few occurrences say little, and so give smaller shares."""
    seen = side.column("seen")[ids] + 1.0
    return {
        **{meaning: side.column(field)[ids] / seen for field, meaning in _SHARES.items()},
        "is tagged": side.column("tagged")[ids] / seen,
        "is inside longer names": ramp(1 - side.column("count")[ids] / seen, 0, 1) * (seen > 4),
        "is also in lower case": ramp(np.log((side.column("lower")[ids] + 0.3) / seen), -3, 3),
    }


SIGNAL = Signal(
    "edges", "Whether each is a whole name, neither a fragment nor a name with another word attached.", features
)
