"""A batch of documents as flat arrays of tokens.

A tokenised and tagged document is stored as its text and one byte for each character, its marks. Tokens are read
back from those without a Python loop over them.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from crossnym.kernels.jit import compiled
from crossnym.kernels.pairs import distinct_pairs
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.kernels.trie import code_points
from crossnym.kernels.vocabulary import Vocabulary

TYPES = ("PER", "LOC", "ORG", "ANY")
LABELS = ("O", *(f"{edge}-{kind}" for kind in TYPES for edge in "BI"))
INSIDE = 0  # marks a character that continues what is before it
GAP = 1  # marks a character in no token
START = 2  # marks a token's first character, with the token's label added

Span = tuple[int, int, str]
"""A mention's start and end in characters, and its type."""

IS_SPACE = np.array([chr(code).isspace() for code in range(0x3002)])


class Spans(NamedTuple):
    """The first and the last token of some stretches of text."""

    first: np.ndarray
    last: np.ndarray

    def where(self, kept: np.ndarray) -> "Spans":
        return Spans(self.first[kept], self.last[kept])

    @classmethod
    def union(cls, parts: Iterable["Spans"]) -> "Spans":
        return cls(*distinct_pairs(*map(np.concatenate, zip(*parts, strict=True))))

    @classmethod
    def runs(cls, member: np.ndarray) -> "Spans":
        """Return the longest stretches of tokens for which `member` holds."""
        edges = np.flatnonzero(np.diff(member, prepend=False, append=False))
        return cls(edges[::2], edges[1::2] - 1)

    @classmethod
    def grown(cls, seeds: np.ndarray, passable: np.ndarray, step: int, most: int) -> "Spans":
        """Return every stretch of up to `most` passable tokens from a seed, rightwards (`step` 1) or leftwards (-1)."""
        near, far = [], []
        for distance in range(most):
            seeds = seeds[passable[seeds + step * distance]]
            near.append(seeds)
            far.append(seeds + step * distance)
        return cls(*(np.concatenate(near), np.concatenate(far))[::step])


class Tokens:
    """Every line break is a token, and one stands before and after each document, so every word has two neighbours."""

    def __init__(
        self,
        texts: Sequence[str],
        marks: Sequence[bytes],
        given: Sequence[bool] | None = None,
        vocabulary: Vocabulary | None = None,
    ) -> None:
        """`given` tells which documents are labelled by the user's own mentions. Batches may share a `vocabulary`."""
        self.codes = code_points("\n".join(["", *texts, ""]))
        self.text_starts = 1 + offsets_of(np.array([len(text) + 1 for text in texts], np.int64))
        self._marks = np.frombuffer(bytes([START]).join([b"", *marks, b""]), np.uint8)
        self.starts, self.ends = _bounds(self._marks)
        self.labels = self._marks[self.starts] - np.uint8(START)
        self.vocabulary = vocabulary or Vocabulary()
        self.ids = self.vocabulary.ids(self.codes, self.starts, self.ends)
        self.words = self.vocabulary.words
        """The distinct tokens, which `ids` point into. The first is the line break."""
        self.breaks = np.flatnonzero(self.ids == 0)
        lengths = np.diff(np.searchsorted(self.starts, self.text_starts[1:]), prepend=0)
        self.document = np.repeat(np.arange(len(texts)), lengths)
        self.given = np.repeat(np.zeros(len(texts), bool) if given is None else np.array(given, bool), lengths)
        self._columns: dict[Callable[[str], Any], np.ndarray] = {}

    def each(self, function: Callable[[str], int]) -> np.ndarray:
        """Return a function's value for every token, calling it once for each distinct word."""
        if function not in self._columns:
            values = self.vocabulary.table(function, lambda words: np.fromiter(map(function, words), np.int32))
            self._columns[function] = values[self.ids]
        return self._columns[function]

    def strings(self, spans: Spans) -> pa.Array:
        """Return the text of spans, to be counted as it is and then `decoded`."""
        starts = self.starts[spans.first]
        lengths = self.ends[spans.last] - starts
        offsets = offsets_of(lengths)
        codes = self.codes[np.repeat(starts - offsets[:-1], lengths) + np.arange(offsets[-1])]
        return Ragged(offsets, codes).to_binary(np.uint32)

    def marks(self) -> list[bytes]:
        """Return each document's marks, with the labels as they are now."""
        marks = self._marks.copy()
        marks[self.starts] = self.labels + START
        return [marks[a : b - 1].tobytes() for a, b in zip(self.text_starts[:-1], self.text_starts[1:], strict=True)]

    @cached_property
    def continues(self) -> np.ndarray:
        """Whether a token belongs to the same labelled mention as the one before it."""
        return (self.labels > 0) & (self.labels & 1 == 0) & (np.roll(self.labels, 1) > 0)

    @cached_property
    def mentions(self) -> Spans:
        labelled = self.labels > 0
        return Spans(
            np.flatnonzero(labelled & ~self.continues), np.flatnonzero(labelled & ~np.roll(self.continues, -1))
        )

    def types(self, spans: Spans) -> np.ndarray:
        """Return the place in TYPES of each span that is exactly a labelled mention, and -1 for the others."""
        last = np.full(len(self.ids), -1)
        last[self.mentions.first] = self.mentions.last
        return np.where(last[spans.first] == spans.last, (self.labels[spans.first].astype(np.int8) - 1) // 2, -1)


@compiled
def _bounds(marks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return where each token starts and ends. The loop does not branch, since no branch could be foreseen."""
    starts, ends, opened, closed = np.empty(len(marks) + 1, np.int64), np.empty(len(marks) + 1, np.int64), 0, 0
    for at in range(len(marks)):
        starts[opened], ends[closed] = at, at
        closed += (marks[at] != INSIDE) & (closed < opened)
        opened += marks[at] >= START
    ends[closed] = len(marks)
    return starts[:opened], ends[:opened]


def marked(text: str, words: Sequence[str]) -> np.ndarray:
    """Return the marks of a text whose tokens are `words`: substrings in order, among which white space may be."""
    codes, joined = code_points(text), code_points("\0".join(words))
    blank = IS_SPACE.take(codes, mode="clip")
    seams = np.flatnonzero(joined == 0)
    size = len(joined) - len(seams) if len(seams) == len(words) - 1 else -1
    marks = np.zeros(len(text) + 1, np.uint8)
    starts = np.append(0, seams - np.arange(len(seams)))
    if size == len(text):
        marks[starts] = START
    elif size == len(visible := np.flatnonzero(~blank)) and not blank.all():
        marks[visible[starts]] = START
    else:  # the tokeniser has left something out
        marks[:], at = GAP, 0
        for word in words:
            if (start := text.find(word, at)) >= 0:
                at = start + len(word)
                marks[start], marks[start + 1 : at] = START, INSIDE
    marks[:-1][blank] = GAP
    marks[:-1][codes == ord("\n")] = START
    return marks[:-1]


def label(text: str, marks: np.ndarray, spans: Iterable[Span]) -> None:
    """Write mentions into a text's marks, cutting tokens at their edges. Of two that overlap, the outer one counts."""
    done = 0
    for start, end, kind in sorted(spans, key=lambda span: (span[0], -span[1])):
        mention = text[start:end].partition("\n")[0]
        start, end = start + len(mention) - len(mention.lstrip()), start + len(mention.rstrip())
        if done <= start < end:
            begin = START + LABELS.index(f"B-{kind if kind in TYPES else 'ANY'}")
            inner = marks[start:end]
            inner[inner >= START] = begin + 1
            if inner[-1] == GAP:
                inner[:] = INSIDE
            inner[0] = begin
            if end < len(text) and marks[end] == INSIDE:
                marks[end] = START
            done = end


def decoded(strings: pa.Array) -> list[str]:
    return [string.decode("utf-32-le") for string in strings.to_pylist()]
