"""Numbering the words of a stream of text, so that Python sees each distinct word only once."""

from collections.abc import Callable
from types import MethodType
from weakref import WeakKeyDictionary

import numpy as np

from crossnym.kernels.jit import compiled

_MIXER = 0x2545F4914F6CDD1D
_LOW = 0xFFFFFFFF


class Vocabulary:
    """Words are numbered from 0 in the order in which they first come."""

    def __init__(self) -> None:
        self.words: list[str] = []
        self._slots = np.full(1024, -1, np.int64)  # hash << 32 | id
        self._offsets, self._codes = np.zeros(1, np.int64), np.empty(0, np.uint32)
        self._tables: WeakKeyDictionary[object, dict[object, tuple[np.ndarray, int]]] = WeakKeyDictionary()

    def ids(self, codes: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """Return the id of each token of a text that is given as code points."""
        known = size = len(self.words)
        self._offsets = _with_room(self._offsets, known + 1, len(starts))
        self._codes = _with_room(self._codes, self._offsets[known], len(codes))
        ids, done = np.empty(len(starts), np.int64), 0
        while done < len(ids):
            if 2 * size >= len(self._slots):
                self._slots = _doubled(self._slots)
            done, size = _number(self._slots, self._offsets, self._codes, size, codes, starts, ends, ids, done)
        bounds = self._offsets[known : size + 1]
        new, cuts = self._codes[bounds[0] : bounds[-1]].tobytes().decode("utf-32-le"), (bounds - bounds[0]).tolist()
        self.words += map(new.__getitem__, map(slice, cuts, cuts[1:]))
        return ids

    def table(self, key: object, describe: Callable[[list[str]], np.ndarray]) -> np.ndarray:
        """Return a row for each word. While `key` lives, `describe` is asked only about words that are new to it."""
        # Python makes a bound method anew each time it is named, so its table lives as long as its object does.
        owner, method = (key.__self__, key.__func__) if isinstance(key, MethodType) else (key, None)
        tables = self._tables.setdefault(owner, {})
        rows, filled = tables.get(method) or (describe([]), 0)
        if filled < (size := len(self.words)):
            rows = _with_room(rows, filled, size - filled)
            rows[filled:size] = describe(self.words[filled:])
            tables[method] = rows, size
        return rows[:size]


def _with_room(rows: np.ndarray, filled: int, more: int) -> np.ndarray:
    if filled + more <= len(rows):
        return rows
    larger = np.empty((2 * filled + more, *rows.shape[1:]), rows.dtype)
    larger[:filled] = rows[:filled]
    return larger


@compiled
def _number(
    slots: np.ndarray,
    offsets: np.ndarray,
    stored: np.ndarray,
    size: int,
    codes: np.ndarray,
    starts: np.ndarray,
    ends: np.ndarray,
    ids: np.ndarray,
    done: int,
) -> tuple[int, int]:
    """Fill in `ids` until the hash table is half full. Return how many are done, and the number of words."""
    mask = len(slots) - 1
    while done < len(ids) and 2 * size <= mask:
        start, length, digest = starts[done], ends[done] - starts[done], 0
        for at in range(length):
            digest = (digest ^ digest >> 29 ^ codes[start + at]) * _MIXER
        digest = digest >> 33 & _LOW >> 1
        slot = digest & mask
        while slots[slot] >= 0:
            word, at = slots[slot] & _LOW, 0
            if slots[slot] >> 32 == digest and offsets[word + 1] - offsets[word] == length:
                while at < length and stored[offsets[word] + at] == codes[start + at]:
                    at += 1
                if at == length:
                    break
            slot = slot + 1 & mask
        if slots[slot] < 0:
            for at in range(length):
                stored[offsets[size] + at] = codes[start + at]
            slots[slot], offsets[size + 1] = digest << 32 | size, offsets[size] + length
            size += 1
        ids[done] = slots[slot] & _LOW
        done += 1
    return done, size


@compiled
def _doubled(slots: np.ndarray) -> np.ndarray:
    larger, mask = np.full(2 * len(slots), -1, np.int64), 2 * len(slots) - 1
    for entry in slots:
        if entry >= 0:
            slot = entry >> 32 & mask
            while larger[slot] >= 0:
                slot = slot + 1 & mask
            larger[slot] = entry
    return larger
