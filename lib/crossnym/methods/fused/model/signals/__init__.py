"""The signals of the ranker. Each module declares one: how it is measured, its features and what it means."""

from crossnym.methods.fused.model.candidates import Candidates
from crossnym.methods.fused.model.signals import (
    articles,
    brackets,
    context,
    dictionary,
    neighbours,
    prior,
    rivals,
    sound,
    timing,
    types,
    words,
)
from crossnym.methods.fused.model.signals.base import Features, Measured, Measures

_MODULES = prior, sound, words, context, neighbours, timing, articles, types, dictionary, brackets, rivals
SIGNALS = {module.SIGNAL.name: module.SIGNAL for module in _MODULES}
MEASURES = tuple(name for signal in SIGNALS.values() for name in signal.measures)


def measures_of(pairs: Candidates) -> Measures:
    return {name: values for signal in SIGNALS.values() for name, values in signal.measure(pairs).items()}


def pair_features(pairs: Measured) -> Features:
    """Return every feature that needs no rival, each under its signal's name: `sound.surname`."""
    own = ((signal.name, signal.features(pairs)) for signal in SIGNALS.values())
    return {f"{signal}.{name}": values for signal, features in own for name, values in features.items()}
