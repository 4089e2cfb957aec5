"""Text as its content words, and the phrases that these form. A phrase's key is its stems, joined."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from crossnym.kernels.ragged import Ragged
from crossnym.languages import Language

ADJACENT = 0  # nothing lies before the content word
LINKED = 1  # stop words or a hyphen do
APART = 2  # punctuation, a number or a line break does
LONGEST_TERM = 5


class Words(NamedTuple):
    forms: list[str]
    stems: list[str]
    gaps: list[int]


class Found(NamedTuple):
    """Occurrences of phrases, as places among all the words of some documents."""

    starts: np.ndarray
    ends: np.ndarray
    ids: np.ndarray


def reader(language: Language) -> Callable[[str], Words]:
    """Return a function from normalised text to its content words."""
    stem_of = lru_cache(maxsize=500_000)(language.context_word)

    def read(text: str) -> Words:
        words = Words([], [], [])
        for line in text.split("\n"):
            gap = APART
            for token in language.tokenise(line):
                if stem := stem_of(token):
                    words.forms.append(token)
                    words.stems.append(stem)
                    words.gaps.append(gap)
                    gap = ADJACENT
                else:
                    gap = max(gap, LINKED if token[0].isalpha() or token[0] in "-'" else APART)
        return words

    return read


def joiner(language: Language) -> str:
    """Where words are not spaced, neither are keys, which then do not depend on how a phrase was cut."""
    return language.spacing.gap


def keys_of(phrases: Iterable[str], language: Language) -> dict[str, str]:
    read = reader(language)
    return {phrase: joiner(language).join(read(phrase).stems) for phrase in set(phrases)}


def phrases(words: pa.Array, gaps: np.ndarray, widest_gap: int, between: str) -> Iterator[tuple[np.ndarray, pa.Array]]:
    """Yield the starts and the texts of all phrases of one word, then of two, and so on."""
    starts, texts, gaps = np.arange(len(words)), words, np.append(gaps, APART)
    for length in range(1, LONGEST_TERM + 1):
        yield starts, texts
        goes_on = gaps[starts + length] <= widest_gap
        starts = starts[goes_on]
        texts = pc.binary_join_element_wise(texts.filter(goes_on), words.take(starts + length), between)


def occurrences(stems: pa.Array, gaps: np.ndarray, keys: pa.Array, between: str) -> Found:
    """Find the phrases that have one of `keys`, also inside one another."""
    found = []
    for length, (starts, texts) in enumerate(phrases(stems, gaps, LINKED, between), 1):
        ids = pc.index_in(texts, keys).fill_null(-1).to_numpy()
        found.append(np.stack([starts, starts + length, ids])[:, ids >= 0])
    return Found(*np.concatenate(found, axis=1))


def neighbour_counts(found: Found, documents: Ragged, reach: int, width: int) -> sparse.csr_array:
    """Count how often two phrases lie within `reach` words of each other in one document, without overlapping."""
    shift = reach * documents.rows()[found.starts]  # moves the documents out of each other's reach
    starts, ends, ones = found.starts + shift, found.ends + shift, np.ones(len(found.ids), np.int32)
    places = int(ends.max(initial=0)) + reach
    starting = sparse.csr_array((ones, (starts, found.ids)), shape=(places, width))
    cells = np.repeat(found.ids, reach), (ends[:, None] + np.arange(reach)).ravel()
    followed_by = sparse.csr_array((np.repeat(ones, reach), cells), shape=(width, places)) @ starting
    return sparse.csr_array(followed_by + followed_by.T)
