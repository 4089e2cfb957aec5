"""Finding many strings at once in tokenised text."""

from collections.abc import Sequence

import numpy as np

from crossnym.kernels.jit import compiled
from crossnym.kernels.ragged import offsets_of

_CODE_BITS = 21
_SLOTS_A_CHARACTER = 1.6
_ROOM = 3  # occurrences a token, over which the text is walked again
_MIXER = 0x2545F4914F6CDD1D


def code_points(text: str) -> np.ndarray:
    return np.frombuffer(text.encode("utf-32-le"), np.uint32)


class Trie:
    """One hash table of (node, character) keys, in which a key's slot is also the node that it leads to."""

    def __init__(self, strings: Sequence[str]) -> None:
        offsets = offsets_of(np.fromiter(map(len, strings), np.int64, len(strings)))
        size = int(_SLOTS_A_CHARACTER * offsets[-1]) + 1
        self._slots, self._strings = np.full(size, -1, np.int64), np.full(size, -1, np.int32)
        _insert(self._slots, self._strings, code_points("".join(strings)), offsets)

    def find(self, codes: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """Return the first token, last token and string of every occurrence that is made of whole tokens."""
        found = np.empty((3, _ROOM * len(starts)), np.int64)
        while (count := _walk(self._slots, self._strings, codes, starts, ends, found)) > found.shape[1]:
            found = np.empty((3, count), np.int64)
        return found[:, :count]


@compiled
def _slot(slots: np.ndarray, key: int) -> int:
    slot = (key * _MIXER >> 33 & 0x7FFFFFFF) * len(slots) >> 31
    while slots[slot] != key and slots[slot] >= 0:
        slot = slot + 1 if slot + 1 < len(slots) else 0
    return slot


@compiled
def _insert(slots: np.ndarray, strings: np.ndarray, codes: np.ndarray, offsets: np.ndarray) -> None:
    for string in range(len(offsets) - 1):
        node = -1
        for at in range(offsets[string], offsets[string + 1]):
            key = (node + 1) << _CODE_BITS | codes[at]
            node = _slot(slots, key)
            slots[node] = key
        if node >= 0:
            strings[node] = string


@compiled
def _walk(
    slots: np.ndarray, strings: np.ndarray, codes: np.ndarray, starts: np.ndarray, ends: np.ndarray, found: np.ndarray
) -> int:
    count = 0
    for first in range(len(starts)):
        node, last = -1, first
        for at in range(starts[first], ends[-1]):
            node = _slot(slots, (node + 1) << _CODE_BITS | codes[at])
            if slots[node] < 0:
                break
            if at + 1 == ends[last]:
                if strings[node] >= 0:
                    if count < found.shape[1]:
                        found[0, count], found[1, count], found[2, count] = first, last, strings[node]
                    count += 1
                last += 1
    return count


@compiled
def claim(first: np.ndarray, last: np.ndarray, order: np.ndarray, taken: np.ndarray) -> np.ndarray:
    """Give spans their tokens in `order`, marking them in `taken`. Return which spans found all of theirs free."""
    won = np.zeros(len(first), np.bool_)
    for span in order:
        at = first[span]
        while at <= last[span] and not taken[at]:
            at += 1
        if at > last[span]:
            won[span] = True
            for at in range(first[span], last[span] + 1):
                taken[at] = True
    return won
