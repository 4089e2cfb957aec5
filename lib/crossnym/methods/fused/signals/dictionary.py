"""The signal `dictionary`."""

from crossnym.kernels.pairs import cells
from crossnym.methods.fused.candidates.proposer import Candidates
from crossnym.methods.fused.signals.base import Features, Measured, Measures, Signal


def measure(pairs: Candidates) -> Measures:
    known = pairs.sides.known_pairs
    return {
        "dictionary": cells(known.dictionary, pairs.sources, pairs.targets),
        "dictionary_near": cells(known.dictionary_near, pairs.sources, pairs.targets),
        "dictionary_word": cells(known.dictionary_word, pairs.sources, pairs.targets),
        "target_ordinary": known.target_ordinary[pairs.targets],
        "source_listed": known.source_listed[pairs.sources],
        "target_listed": known.target_listed[pairs.targets],
    }


def features(pairs: Measured) -> Features:
    person = pairs.of_source("per")
    listed = pairs["dictionary"]
    return {
        "lists the pair": listed,
        "lists nearly the pair": pairs["dictionary_near"] * (1 - listed),
        "has the pair as ordinary words": pairs["dictionary_word"],
        "has the pair as ordinary words, person": pairs["dictionary_word"] * person,
        "has the target as an ordinary word": pairs["target_ordinary"],
        "lists the pair, person": listed * person,
        "lists another target": pairs["source_listed"] * (1 - listed),
        "lists another source": pairs["target_listed"] * (1 - listed),
    }


SIGNAL = Signal(
    "dictionary",
    "Whether the dictionary lists this pair, or pairs either name with another.",
    features,
    measure,
    ("dictionary", "dictionary_near", "dictionary_word", "target_ordinary", "source_listed", "target_listed"),
)
