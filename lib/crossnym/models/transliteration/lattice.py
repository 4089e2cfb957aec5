"""The sum over all ways to cut a source name into one chunk of letters for each target character.

Every arc is divided by the probability of its letters in an unrelated name. A cell is thus the likelihood ratio of
two prefixes, which can be pruned against a constant: most unrelated pairs die within three characters.
"""

from typing import NamedTuple

import numpy as np

from crossnym.kernels.jit import compiled
from crossnym.models.transliteration.letters import CHUNK_BITS, LONGEST_CHUNK, SYMBOLS, UNMARKED_BREAK, Letters

LONGEST_NAME = 100
"""A name with more letters or characters is nobody's transliteration."""
_MARKED_BREAK = 0.9 / UNMARKED_BREAK  # the gain when both names break at one place
_STRAY_MARK = 0.02  # the loss when only the target does
_BREAK_INSIDE_CHUNK = 0.1  # the loss when one character spans two source words
EXTRA_LETTER = 0.01  # what is left of a chunk's ratio when one more letter follows it unheard
_DOUBLED_LETTER = 0.3  # the same, when that letter repeats the last
_LARGEST = 1e200
_SMALLEST_SHARE = 0.02
_WIDTH = LONGEST_NAME + 1
_MOST_ARCS = _WIDTH * _WIDTH * (LONGEST_CHUNK + 1)


class Table(NamedTuple):
    """p(chunk | row) in an open-addressing hash table."""

    keys: np.ndarray
    shares: np.ndarray
    lengths: np.ndarray
    """For each row and first letter, a bit for every length of chunk that is stored; it spares most look-ups."""
    noise: np.ndarray
    """p(length) of a chunk of arbitrary letters."""


class Units(NamedTuple):
    """Target names. Each character has three rows of the table, a weight for each, and a fourth for noise."""

    offsets: np.ndarray
    rows: np.ndarray
    weights: np.ndarray
    breaks: np.ndarray


@compiled
def _slot(key: int, size: int) -> int:
    return ((key ^ key >> 29) * 0x2545F4914F6CDD1D >> 32) & size - 1


@compiled
def hashed(
    rows: np.ndarray, chunks: np.ndarray, shares: np.ndarray, height: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    size = 2
    while size < 2 * len(rows):
        size *= 2
    keys, values, lengths = np.zeros(size, np.int64), np.zeros(size, np.float32), np.zeros((height, SYMBOLS), np.uint8)
    for entry in range(len(rows)):
        row, chunk = np.int64(rows[entry]), chunks[entry]
        slot = _slot(row << CHUNK_BITS | chunk, size)
        while keys[slot]:
            slot = slot + 1 & size - 1
        keys[slot], values[slot] = row << CHUNK_BITS | chunk, shares[entry]
        length = 0
        while chunk >> 5 * length:
            length += 1
        for letter in range(SYMBOLS):
            if length == 0 or letter == chunk & 31:
                lengths[row, letter] |= 1 << length
    return keys, values, lengths


@compiled
def align(
    letters: Letters, units: Units, table: Table, sources: np.ndarray, targets: np.ndarray, beam: float, count: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return each pair's likelihood ratio, dropping cells under `beam`.

    With `count`, also return the likely arcs as (pair, character's place in `units`, chunk), and their posteriors.
    """
    starts, codes, gains, letter_breaks = letters
    offsets, rows, weights, breaks = units
    keys, shares, stored, noise = table
    ratios, forward, backward = np.zeros(len(sources)), np.zeros(_WIDTH * _WIDTH), np.zeros(_WIDTH * _WIDTH)
    arcs, arc_weights = np.empty((_MOST_ARCS, 3), np.int64), np.empty(_MOST_ARCS)
    room = int((offsets[targets + 1] - offsets[targets]).sum() / _SMALLEST_SHARE) if count else 0
    found, posteriors, total = np.empty((room, 3), np.int64), np.empty(room), 0
    for pair in range(len(sources)):
        start, first = starts[sources[pair]], offsets[targets[pair]]
        n, m = starts[sources[pair] + 1] - start, offsets[targets[pair] + 1] - first
        if not (0 < n <= LONGEST_NAME and 0 < m <= LONGEST_NAME):
            continue
        forward[0], low, high, used = 1.0, 0, 0, 0
        for j in range(m):
            unit, here, there = first + j, j * (n + 1), (j + 1) * (n + 1)
            for i in range(n + 1):
                forward[there + i] = 0.0
            begin, end = max(low, n - LONGEST_CHUNK * (m - j)), high
            low, high = n + 1, -1
            for i in range(begin, end + 1):
                before = min(forward[here + i], _LARGEST)
                if before < beam:
                    continue
                low, high = min(low, i), min(n, i + LONGEST_CHUNK)
                initial = codes[start + i] if i < n else 0
                known = stored[rows[unit, 0], initial] | stored[rows[unit, 1], initial] | stored[rows[unit, 2], initial]
                mark = 1.0
                if breaks[unit]:
                    mark = _MARKED_BREAK if i < n and letter_breaks[start + i] else _STRAY_MARK
                chunk, gain, fit = 0, 1.0, 0.0
                for length in range(min(LONGEST_CHUNK, n - i) + 1):
                    if length:
                        place = start + i + length - 1
                        chunk |= int(codes[place]) << 5 * (length - 1)
                        gain *= gains[place] * (_BREAK_INSIDE_CHUNK if length > 1 and letter_breaks[place] else 1.0)
                        fit *= _DOUBLED_LETTER if length > 1 and codes[place] == codes[place - 1] else EXTRA_LETTER
                    if known >> length & 1:
                        for level in range(3):
                            if stored[rows[unit, level], initial] >> length & 1:
                                key = int(rows[unit, level]) << CHUNK_BITS | chunk
                                slot = _slot(key, len(keys))
                                while keys[slot] and keys[slot] != key:
                                    slot = slot + 1 & len(keys) - 1
                                fit += weights[unit, level] * shares[slot] * gain
                    weight = (fit + weights[unit, 3] * noise[length]) * mark
                    forward[there + i + length] += before * weight
                    if count:
                        arcs[used, 0], arcs[used, 1], arcs[used, 2] = here + i, there + i + length, chunk
                        arc_weights[used] = weight
                        used += 1
            if high < 0:
                break
        if high < 0:
            continue
        last = m * (n + 1) + n
        ratios[pair] = forward[last]
        if count and 0 < forward[last] < _LARGEST:
            backward[:last], backward[last] = 0.0, 1 / forward[last]
            for arc in range(used - 1, -1, -1):
                origin, onward = arcs[arc, 0], arc_weights[arc] * backward[arcs[arc, 1]]
                backward[origin] += onward
                if forward[origin] * onward > _SMALLEST_SHARE:
                    found[total, 0], found[total, 1], found[total, 2] = pair, first + origin // (n + 1), arcs[arc, 2]
                    posteriors[total] = forward[origin] * onward
                    total += 1
    return ratios, found[:total], posteriors[:total]
