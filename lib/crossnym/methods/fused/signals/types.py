"""The signal `type`."""

import numpy as np

from crossnym.methods.fused.signals.base import (
    UNTAGGED,
    Features,
    Measured,
    Signal,
)


def features(pairs: Measured) -> Features:
    agreement = sum(pairs.of_source(kind) * pairs.of_target(kind) for kind in ("per", "loc", "org"))
    untagged = pairs.target.untagged[pairs.targets]
    return {
        "agrees": np.where(untagged | pairs.source.untagged[pairs.sources], UNTAGGED, np.sqrt(agreement)),
    }


SIGNAL = Signal("type", "Whether both names are people, both places or both organisations.", features)
