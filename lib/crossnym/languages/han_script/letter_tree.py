"""A trie of romanised names, and the walk down it by the readings of a string's characters."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from crossnym.kernels.jit import compiled
from crossnym.kernels.ragged import Ragged, offsets_of

LONGEST_READING = 6  # letters
_GAP = 2.0  # nats, for a character whose reading is not known


class LetterTree(NamedTuple):
    """Nodes in breadth-first order, the roots first. A letter is a number from 1 to 26."""

    letters: np.ndarray
    """A bit for each letter that leads on from a node."""
    children: np.ndarray
    """Its first child."""
    offsets: np.ndarray
    """Node i ends the spellings `offsets[i]:offsets[i + 1]`."""
    names: np.ndarray
    breaks: np.ndarray
    """A bit for each place in a spelling at which a word ends, and so a character must."""

    @classmethod
    def of(
        cls, spellings: Sequence[str], roots: np.ndarray, names: np.ndarray, breaks: np.ndarray, size: int
    ) -> "LetterTree":
        """Hang each spelling under its root, of which there are `size`."""
        codes = np.frombuffer("".join(spellings).encode("ascii"), np.uint8) & 31
        lengths = np.fromiter(map(len, spellings), np.int64)
        starts, nodes, first, masks = offsets_of(lengths), roots.copy(), 0, []
        for depth in range(lengths.max(initial=0) + 1):
            longer = np.flatnonzero(lengths > depth)
            edges, places = np.unique(nodes[longer] << 5 | codes[starts[longer] + depth], return_inverse=True)
            masks.append(np.bincount((edges >> 5) - first, 1 << (edges & 31), size - first).astype(np.int32))
            nodes[longer], first, size = size + places, size, size + len(edges)
        letters, order = np.concatenate(masks), np.argsort(nodes, kind="stable")
        offsets = offsets_of(np.bincount(nodes, minlength=size)).astype(np.int32)
        return cls(letters, _first_children(letters, len(masks[0])), offsets, names[order], breaks[order])


class Readings(NamedTuple):
    """Character c is read in tradition t of n as those from `offsets[c * n + t]` on."""

    offsets: np.ndarray
    letters: np.ndarray
    """Five bits each, the first lowest."""
    shares: np.ndarray
    """As logarithms."""


@compiled
def _count(bits: int) -> int:
    bits -= bits >> 1 & 0x55555555
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333)
    return (bits + (bits >> 4) & 0x0F0F0F0F) * 0x01010101 >> 24 & 0xFF


@compiled
def _first_children(letters: np.ndarray, roots: int) -> np.ndarray:
    children = np.empty_like(letters)
    for node in range(len(letters)):
        children[node] = roots
        roots += _count(letters[node])
    return children


@compiled
def walk(
    tree: LetterTree, readings: Readings, texts: Ragged, roots: np.ndarray, gaps: np.ndarray, nats: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return a text, a name and a score for every way to read one as the other.

    A text's traditions have the roots from `roots[text]` on, and `nats` is what a letter that fits says in each.
    """
    letters, children, offsets, names, breaks = tree
    known, spellings, shares = readings
    bounds, characters = texts
    rows, found, scores = [0][:0], [0][:0], [0.0][:0]
    # The next character, the node, its depth, the ends of syllables, the gaps left, the letters of an open gap.
    waiting = [(0, 0, 0, 0, 0, 0, 0.0)][:0]
    for text in range(len(bounds) - 1):
        for tradition in range(len(nats)):
            waiting.append((bounds[text], roots[text] + tradition, 0, 0, gaps[text], 0, 0.0))
            while waiting:
                at, node, depth, ends, left, skipped, score = waiting.pop()
                if skipped:
                    closed = score - _GAP - nats[tradition] * skipped
                    waiting.append((at + 1, node, depth, ends | 1 << depth, left - 1, 0, closed))
                elif at == bounds[text + 1]:
                    for spelling in range(offsets[node], offsets[node + 1]):
                        if not breaks[spelling] & ~ends:
                            rows.append(text)
                            found.append(names[spelling])
                            scores.append(score + nats[tradition] * depth)
                    continue
                else:
                    own = characters[at] * len(nats) + tradition
                    for reading in range(known[own], known[own + 1]):
                        rest, there, deeper = spellings[reading], node, depth
                        while rest and letters[there] >> (rest & 31) & 1:
                            there = children[there] + _count(letters[there] & (1 << (rest & 31)) - 1)
                            rest, deeper = rest >> 5, deeper + 1
                        if not rest:
                            read = score + shares[reading]
                            waiting.append((at + 1, there, deeper, ends | 1 << deeper, left, 0, read))
                if left and depth and skipped < LONGEST_READING:
                    for child in range(_count(letters[node])):
                        waiting.append((at, children[node] + child, depth + 1, ends, left, skipped + 1, score))
    return np.array(rows), np.array(found), np.array(scores)
