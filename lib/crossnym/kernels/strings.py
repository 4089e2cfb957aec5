"""Many strings in a few arrays, which take a quarter of the room of Python's objects and travel at once."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Any
from zlib import crc32

import numpy as np

from crossnym.kernels.ragged import offsets_of


class Strings(Sequence[str]):
    """A list that cannot be changed or sliced."""

    def __init__(self, strings: Iterable[str]) -> None:
        listed = list(strings)
        offsets = array("I", accumulate(map(len, listed), initial=0))
        self._text, self._starts, self._ends = "".join(listed), offsets[:-1], offsets[1:]

    def __len__(self) -> int:
        return len(self._starts)

    def __getitem__(self, at: Any) -> str:
        return self._text[self._starts[at] : self._ends[at]]

    def __iter__(self) -> Iterator[str]:
        return map(self._text.__getitem__, map(slice, self._starts, self._ends))

    def take(self, places: np.ndarray) -> list[str]:
        starts, ends = (np.frombuffer(own, np.uintc)[places].tolist() for own in (self._starts, self._ends))
        return list(map(self._text.__getitem__, map(slice, starts, ends)))


class Places:
    """The place of each of some distinct strings. Its hash, unlike Python's, is the same in every process."""

    def __init__(self, strings: Sequence[str]) -> None:
        self.strings, self._size = Strings(strings), 2 * len(strings) + 1
        buckets = np.fromiter(map(crc32, map(str.encode, strings)), np.int64, len(strings)) % self._size
        self._members = array("I", np.argsort(buckets).astype(np.uintc).tobytes())
        self._offsets = array("I", offsets_of(np.bincount(buckets, minlength=self._size)).astype(np.uintc).tobytes())

    def of(self, string: str) -> int:
        """Return -1 for any other string."""
        bucket = crc32(string.encode()) % self._size
        for place in self._members[self._offsets[bucket] : self._offsets[bucket + 1]]:
            if self.strings[place] == string:
                return place
        return -1
