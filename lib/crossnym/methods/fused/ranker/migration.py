"""Reading a ranker of format 2, which had signals that are no longer measured."""

from typing import Any

import numpy as np

from crossnym.methods.fused.signals import SIGNALS

_SIGNALS_THEN = (
    "prior sound words context neighbours timing articles type dictionary brackets places edges rivals topic"
)
_USUAL_VALUES = {"type.agrees": 0.8}
"""A feature that is gone counts as this, or else as 0. Its weight moves into the bias."""
_NO_SHARE = 0.5  # the feature's value where a signal adds nothing


def from_version_2(stored: dict[str, Any]) -> dict[str, Any]:
    """Format 2 had further variants for undated corpora, which differed only in lacking `timing`.

    Its weights served every language.
    """
    variants = {
        name: {role: _network(weights) for role, weights in stored["variants"][f"{name}, dated"].items()}
        for name in ("seeing", "blind")
    }
    return stored | {"format_version": 3, "variants": variants | {"learning": variants["seeing"]}}


def _network(weights: dict[str, list[float]]) -> dict[str, list[float]]:
    then, now = _SIGNALS_THEN.split(), list(SIGNALS)
    kept, bias = {}, np.array(weights["(bias)"])
    for feature, row in weights.items():
        opening, is_share, number = feature.partition("share of signal ")
        signal = then[int(number)] if is_share else feature.partition(".")[0]
        if signal in now:
            kept[f"{opening}{is_share}{now.index(signal)}" if is_share else feature] = row
        elif signal in then:
            bias += np.array(row) * (_NO_SHARE if is_share else _USUAL_VALUES.get(feature, 0))
    return kept | {"(bias)": bias.round(3).tolist(), "(output)": weights["(output)"]}
