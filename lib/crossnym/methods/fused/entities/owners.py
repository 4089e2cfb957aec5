"""Whose body a name such as Senate or Foreign Ministry means, where the text also has it with several places."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from crossnym.kernels.topk import top_cells
from crossnym.languages import Language

_SEVERAL = 3  # places
_SOMETIMES = 0.1  # of a name's documents, those that say whose it is
_MOSTLY = 0.7  # of those
_FAR_MORE = 1.5  # times
_LEAST_AT_HOME = 3  # documents


class Owners(NamedTuple):
    is_shared: np.ndarray
    """The names that the bodies of several places go by, none of which leads."""
    short: np.ndarray
    long: np.ndarray
    """The names that mostly stand for the body of the place that the corpus reports from, with its longer name."""


def owners(
    placed: tuple[np.ndarray, np.ndarray, np.ndarray],
    names: Sequence[str],
    documents: np.ndarray,
    is_place: np.ndarray,
    language: Language,
) -> Owners:
    """`placed` lists short names, the same with a place before them, and the documents that have both."""
    short, long, shared = (column[placed[2] > 0] for column in placed)
    home = _home(names, documents * is_place, language)
    places = (names[j].removesuffix(names[i]) for i, j in zip(short.tolist(), long.tolist(), strict=True))
    is_home = np.array([_key(place, language) == home for place in places], bool)
    count, named, at_home = (np.bincount(short, own, len(names)) for own in (None, shared, shared * is_home))
    most = np.zeros(len(names))
    np.maximum.at(most, short, shared * ~is_home)
    is_own = (at_home > most) & (at_home >= _LEAST_AT_HOME)
    is_shared = ~is_own & (count >= _SEVERAL) & (named >= _SOMETIMES * documents) & (most < _MOSTLY * named)
    kept = is_home & is_own[short]
    return Owners(is_shared, *top_cells(short[kept], long[kept], shared[kept], 1)[:2])


def _home(names: Sequence[str], documents: np.ndarray, language: Language) -> str | None:
    """Return the `_key` of the place that far more documents name than any other, if there is one."""
    totals = Counter[str]()
    for i in np.flatnonzero(documents).tolist():
        totals[_key(names[i], language)] += documents[i]
    (home, most), (_, following) = [*totals.most_common(2), ("", 0), ("", 0)][:2]
    return home if most > _FAR_MORE * following else None


def _key(place: str, language: Language) -> str:
    """A country of several words also goes by its initials."""
    words = place.split()
    return language.spelling_key("".join(word[0] for word in words) if len(words) > 1 else place)
