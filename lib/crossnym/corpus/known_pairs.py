"""Name pairs that are known before a run, to fit a method's few weights on."""

from collections.abc import Sequence

import numpy as np

from crossnym.corpus.resources import dictionary, name_pairs
from crossnym.corpus.run import Run
from crossnym.engine.lazy import Lazy, derive
from crossnym.models.dictionary import Dictionary


def known_pairs(run: Run) -> Lazy[frozenset[tuple[str, str]]]:
    """Return `--name-pairs` and the dictionary's names, with the sources in lower case."""
    return derive(_known_pairs, dictionary(run), name_pairs(run))


def _known_pairs(words: Dictionary, given: list[tuple[str, str]] | None) -> frozenset[tuple[str, str]]:
    pairs = [(entry.source, entry.target) for entry in words.names()]
    pairs += [(words.source.normalise(source), words.target.normalise(target)) for source, target in given or ()]
    return frozenset((source.lower(), target) for source, target in pairs)


def are_known(sources: Sequence[str], targets: Sequence[str], known: frozenset[tuple[str, str]]) -> np.ndarray:
    return np.array([pair in known for pair in zip(map(str.lower, sources), targets, strict=True)], bool)
