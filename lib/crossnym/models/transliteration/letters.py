"""Source names as the letters a to z, and the letter trigram model that stands for "unrelated"."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import regex

from crossnym.kernels.ragged import offsets_of
from crossnym.languages import Language

LONGEST_CHUNK = 6
"""The most letters that one target character can stand for (庄, zhuang)."""
CHUNK_BITS = 5 * LONGEST_CHUNK
SYMBOLS = 27
"""0 is the edge of a word, and 1 to 26 are the letters."""
UNMARKED_BREAK = 0.1
"""How often a source name breaks between two target characters that no dot or space divides."""

SILENT_MARKS = regex.compile(r"['’‘`ʻʼ\u200c\u200d]")
PART = regex.compile(r"[\p{L}\p{M}]+")


class Letters(NamedTuple):
    """Name i is `offsets[i]:offsets[i + 1]` of the other arrays."""

    offsets: np.ndarray
    codes: np.ndarray
    gains: np.ndarray
    """One over each letter's probability in an unrelated name."""
    breaks: np.ndarray
    """Whether the letter begins a part other than the first."""


def packed(chunk: str) -> int:
    """Return up to six letters as one number, five bits each, the first one lowest."""
    return sum((ord(letter) - 96) << 5 * place for place, letter in enumerate(chunk[:LONGEST_CHUNK]))


def unpacked(chunk: int) -> str:
    return chr(96 + chunk % 32) + unpacked(chunk >> 5) if chunk else ""


def chunk_lengths(chunks: np.ndarray) -> np.ndarray:
    return np.searchsorted(32 ** np.arange(LONGEST_CHUNK), chunks, side="right")


def spelled(names: Sequence[str], language: Language) -> tuple[list[str], list[str]]:
    """Return each name's parts in plain letters, as written and with the last word first (empty if it has one)."""
    written, rotated = [], []
    for name in names:
        words = [word for word in (_plain(word, language) for word in name.split()) if word]
        written.append(" ".join(words))
        rotated.append(" ".join([words[-1], *words[:-1]]) if len(words) > 1 else "")
    return written, rotated


def trigram_counts(spellings: Sequence[str]) -> np.ndarray:
    counts = np.zeros((SYMBOLS,) * 3, np.float32)
    np.add.at(counts, _trigrams([spelling for spelling in spellings if spelling]), 1)
    return counts


def trigram_model(counts: np.ndarray) -> np.ndarray:
    """Return p(third | first, second), interpolated down to a uniform choice as Witten and Bell do."""
    model = np.full(SYMBOLS, 1 / SYMBOLS)
    for level in (counts.sum((0, 1)), counts.sum(0), counts):
        unseen = np.count_nonzero(level, axis=-1, keepdims=True) + 1.0
        model = (level + unseen * model) / (level.sum(-1, keepdims=True) + unseen)
    return model


def letters_of(spellings: Sequence[str], unrelated: np.ndarray) -> Letters:
    present = [spelling for spelling in spellings if spelling]
    first, second, third = _trigrams(present)
    gains = 1 / unrelated[first, second, third]
    is_break = third == 0
    is_break[np.cumsum([len(spelling) + 1 for spelling in present], dtype=np.int64) - 1] = False
    gains[is_break] *= UNMARKED_BREAK
    edges = np.flatnonzero(third == 0)
    gains[edges - 1] *= gains[edges]
    lengths = np.array([len(spelling) - spelling.count(" ") for spelling in spellings], np.int64)
    is_letter = third > 0
    return Letters(offsets_of(lengths), third[is_letter], gains[is_letter], np.roll(is_break, 1)[is_letter])


def _plain(word: str, language: Language) -> str:
    if word.isascii() and word.isalpha():
        return word.lower()
    return " ".join(filter(None, map(language.romanise, PART.findall(SILENT_MARKS.sub("", word)))))


def _trigrams(spellings: Sequence[str]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return every letter and word end with the two symbols before it. No history crosses the edge of a word."""
    symbols = np.frombuffer(" ".join([" ", *spellings, ""]).encode("ascii"), np.uint8) & 31
    return np.where(symbols[1:-1] > 0, symbols[:-2], 0), symbols[1:-1], symbols[2:]
