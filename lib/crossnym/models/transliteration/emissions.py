"""p(letters | target character), as a weighted sum of three stored distributions and noise.

A foreign name's character backs off from its context (whether it opens a word, and the next character's first
sound) to the character alone, and then to its romanisation. In a native name the three are its readings.
"""

from collections.abc import Callable, Sequence
from functools import cache
from string import ascii_lowercase
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.ragged import Ragged
from crossnym.kernels.trie import code_points
from crossnym.languages import Language
from crossnym.models.transliteration import lattice
from crossnym.models.transliteration.lattice import Table, Units
from crossnym.models.transliteration.letters import CHUNK_BITS, LONGEST_CHUNK, PART, SILENT_MARKS, chunk_lengths, packed

_CHUNK = (1 << CHUNK_BITS) - 1
_CONTEXT, _CHARACTER, _SOUND, _READING = (kind << CHUNK_BITS for kind in range(4))
CONTEXT_BITS = 6
_OPENS_WORD = 32  # a bit of a character's context
_SILENT = 31
_BACK_OFF_COUNTS = (8.0, 4.0, 1.0)
"""How many examples a context, a character and a sound need before they count as much as the level below."""
_OWN_SPELLING_COUNT = 3.0
_NOISE = 0.003
_NATIVE_NOISE = 0.02
_LONGEST_NATIVE_NAME = 5


class Counts(NamedTuple):
    """How often each context was spelled as each chunk. A key is the context, then the chunk's 30 bits."""

    keys: np.ndarray
    values: np.ndarray

    @classmethod
    def summed(cls, *parts: tuple[np.ndarray, np.ndarray]) -> "Counts":
        keys, places = np.unique(np.concatenate([keys for keys, _ in parts]), return_inverse=True)
        return cls(keys, np.bincount(places, np.concatenate([values for _, values in parts]), len(keys)))


class Characters(NamedTuple):
    """Target names without their dots and spaces. Name i is `offsets[i]:offsets[i + 1]` of the other arrays."""

    offsets: np.ndarray
    points: np.ndarray
    sounds: np.ndarray
    contexts: np.ndarray
    breaks: np.ndarray

    def take(self, names: np.ndarray) -> "Characters":
        offsets, places = Ragged(self.offsets, self.points).places(names)
        return Characters(offsets, *(own[places] for own in self[1:]))

    def may_be_native(self) -> np.ndarray:
        """Mark the characters of the names that are short enough to be native."""
        lengths = np.diff(self.offsets)
        return np.repeat(lengths <= _LONGEST_NATIVE_NAME, lengths)


def characters_of(names: Sequence[str], language: Language) -> Characters:
    lines = "".join(name.replace("\n", " ") + "\n" for name in names).replace("\0", " ")  # quicker all at once
    spoken = "\n".join(map(language.as_spoken, language.normalise(lines).split("\n")))
    codes = code_points(SILENT_MARKS.sub("", spoken.lower()))
    is_letter = _each(codes, _is_letter) > 0
    points, offsets = codes[is_letter].astype(np.int64), np.append(0, np.cumsum(is_letter)[codes == ord("\n")])
    opens = np.append((is_letter & ~np.roll(is_letter, 1))[is_letter], True)
    sounds = _sounds(points, language)
    following = np.where(opens[1:], 0, np.roll(np.where(sounds > 0, sounds & 31, _SILENT), -1))
    contexts = points << CONTEXT_BITS | opens[:-1] * _OPENS_WORD | following
    opens[offsets] = False
    return Characters(offsets, points, sounds, contexts, opens[:-1])


class Emissions:
    def __init__(self, counts: Counts, language: Language, discount: float) -> None:
        """Every count loses `discount` to the level below, which keeps a single odd pair from being believed."""
        self._language, syllables = language, language.native_syllables
        self.has_readings, spellings = bool(syllables), syllables.spellings() if syllables else {}
        points, chunks = counts.keys >> CHUNK_BITS + CONTEXT_BITS, counts.keys & _CHUNK
        own = np.array(sorted({packed(sound) for sound in (*ascii_lowercase, *spellings)}))
        sounds = by_sound(counts, language)
        levels = (
            counts,
            Counts.summed(((_CHARACTER | points) << CHUNK_BITS | chunks, counts.values)),
            Counts.summed(
                (_SOUND << CHUNK_BITS | sounds.keys, sounds.values),
                ((_SOUND | own) << CHUNK_BITS | own, np.full(len(own), _OWN_SPELLING_COUNT)),
            ),
        )
        native = {
            (_READING | packed(syllable)) << CHUNK_BITS | packed(spelling): share
            for syllable, shares in spellings.items()
            for spelling, share in shares.items()
        }
        keys, shares = Counts.summed(
            *(_discounted(level, discount, prior) for level, prior in zip(levels, _BACK_OFF_COUNTS, strict=True)),
            (np.array(list(native), np.int64), np.array(list(native.values()))),
        )
        # Row 0 is empty, and stands for whatever was never seen.
        self._states = np.unique(np.append(keys >> CHUNK_BITS, -1))
        rows = self._rows(keys >> CHUNK_BITS)
        self._left_over = 1 - np.bincount(rows, shares, len(self._states))
        self.chunks, columns = np.unique(keys & _CHUNK, return_inverse=True)
        self.matrix = sparse.csr_array((shares, (rows, columns)), shape=(len(self._states), len(self.chunks)))
        lengths = np.bincount(chunk_lengths(chunks), counts.values, LONGEST_CHUNK + 1) + np.array([2, 8, 6, 4, 2, 1, 1])
        self.table = Table(*lattice.hashed(rows, keys & _CHUNK, shares, len(self._states)), lengths / lengths.sum())

    def foreign(self, characters: Characters) -> Units:
        """Return the names as renderings of a foreign sound."""
        points, places = _distinct(characters.points)
        sounds = np.zeros(len(points), np.int64)
        sounds[places] = characters.sounds
        backed_off = self._rows(np.column_stack([_CHARACTER | np.array(points, np.int64), _SOUND | sounds]))
        rows = np.column_stack([self._rows(_CONTEXT | characters.contexts), backed_off[places]])
        weights = (1 - _NOISE) * np.cumprod(np.column_stack([np.ones(len(rows)), self._left_over[rows]]), axis=1)
        weights[:, -1] += _NOISE
        return Units(characters.offsets, rows, weights.astype(np.float32), characters.breaks)

    def native(self, characters: Characters) -> Units:
        """Return the names as native ones, which the source merely romanises. A long one has no weight."""
        points, places = _distinct(characters.points)
        table = np.array([_readings(point, self._language) for point in points], np.float64).reshape(-1, 7)
        rows, weights = self._rows(table[:, :3].astype(np.int64)), table[:, 3:].astype(np.float32)
        is_short = characters.may_be_native()[:, None]
        return Units(characters.offsets, rows[places], weights[places] * is_short, characters.breaks)

    def _rows(self, states: np.ndarray) -> np.ndarray:
        rows = np.searchsorted(self._states, states, side="right") - 1
        return np.where(self._states[rows] == states, rows, 0).astype(np.int32)


def by_sound(counts: Counts, language: Language) -> Counts:
    """Add up the counts of all characters that share a romanisation, which takes the place of the context."""
    sounds = _sounds(counts.keys >> CHUNK_BITS + CONTEXT_BITS, language)
    return Counts.summed((sounds << CHUNK_BITS | counts.keys & _CHUNK, counts.values))


def _discounted(counts: Counts, discount: float, prior: float) -> tuple[np.ndarray, np.ndarray]:
    _, states = np.unique(counts.keys >> CHUNK_BITS, return_inverse=True)
    shares = (counts.values - discount) / (np.bincount(states, counts.values)[states] + prior)
    return counts.keys[shares > 0], shares[shares > 0]


def _distinct(points: np.ndarray) -> tuple[list[int], np.ndarray]:
    """Do for code points what `np.unique` does with `return_inverse`, without sorting them."""
    is_present = np.bincount(points) > 0
    return np.flatnonzero(is_present).tolist(), (np.cumsum(is_present) - 1)[points]


def _each(points: np.ndarray, function: Callable[[int], int]) -> np.ndarray:
    distinct, places = _distinct(points)
    return np.fromiter(map(function, distinct), np.int64)[places]


def _sounds(points: np.ndarray, language: Language) -> np.ndarray:
    return _each(points, lambda point: _sound(point, language))


@cache
def _is_letter(point: int) -> bool:
    return bool(PART.match(chr(point)))


@cache
def _readings(point: int, language: Language) -> tuple[float, ...]:
    """Return the states of a character's three readings, their weights, and that of noise."""
    found = language.native_syllables.readings(chr(point)) if language.native_syllables else ()
    states = [_READING | packed(reading) for reading, _ in found] + [-1] * 3
    weights = [share * (1 - _NATIVE_NOISE) for _, share in found] + [0.0] * 3
    return *states[:3], *weights[:3], _NATIVE_NOISE * bool(found)


@cache
def _sound(point: int, language: Language) -> int:
    return packed(language.romanise(chr(point)))
