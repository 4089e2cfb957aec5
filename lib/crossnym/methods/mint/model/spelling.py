"""Words as the arrays of code points that both models compare."""

import unicodedata
from collections.abc import Iterable, Sequence
from typing import Protocol

import numpy as np
import regex

from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.languages import Language

LONGEST_WORD = 40
"""Letters past this many are ignored."""
_HAN = regex.compile(r"\p{Han}")
_SILENT = regex.compile(r"[^\p{L}\p{M}]|(?<=\p{Latin}\p{M}*)\p{M}")
_BETWEEN_WORDS = regex.compile(r"[\s·・=-]+")


class Similarity(Protocol):
    def log_odds(self, sources: Ragged, targets: Ragged) -> np.ndarray:
        """Score every source, in a row of its own, against every target."""


def spelling(word: str, language: Language) -> str:
    """Return lower-case letters without Latin accents. Han characters are too many, and too long, to be letters."""
    if _HAN.search(word):
        word = language.romanise(word)
    return unicodedata.normalize("NFC", _SILENT.sub("", unicodedata.normalize("NFD", word.lower())))[:LONGEST_WORD]


def letters(spellings: Sequence[str]) -> Ragged:
    codes = np.frombuffer("".join(spellings).encode("utf-32-le"), np.uint32).astype(np.int64)
    return Ragged(offsets_of(np.array([len(word) for word in spellings], np.int64)), codes)


def words_of(name: str) -> list[str]:
    return [word for word in _BETWEEN_WORDS.split(name) if word]


def training_words(pairs: Iterable[tuple[str, str]], source: Language, target: Language) -> list[tuple[str, str]]:
    """Spell the distinct one-word pairs of a list, and the words of longer names that have as many on both sides."""
    spelled = set()
    for source_name, target_name in pairs:
        left, right = words_of(source.normalise(source_name)), words_of(target.normalise(target_name))
        if len(left) == len(right):
            spelled |= {(spelling(s, source), spelling(t, target)) for s, t in zip(left, right, strict=True)}
    return sorted(pair for pair in spelled if all(pair))
