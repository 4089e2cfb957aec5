"""Names that are written in Han characters at home, and romanised as they are read there.

A tradition is one way to read the characters. Its `fold` removes what its romanisations disagree on, so that Park, Pak
and Bak are one spelling. Mandarin's readings come from pypinyin, and the others from Unihan.
"""

import math
import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np
from anyascii import anyascii

from crossnym.kernels.pairs import pair_keys
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.kernels.topk import Cells
from crossnym.kernels.trie import code_points
from crossnym.languages.han_script import pinyin
from crossnym.languages.han_script.letter_tree import LONGEST_READING, LetterTree, Readings, walk
from crossnym.languages.han_script.simplification import simplified
from crossnym.models.archive import opened
from crossnym.models.transliteration.model import FLOOR

FORMAT_VERSION = 1
SHIPPED = Path(__file__).parent / "data" / "han-readings.npz"
LONGEST_NAME = 6  # characters
_LONGEST_CHINESE_NAME = 3
_MOST_WORDS = 4
_REMEMBERED = 1024  # words
_MOST_LETTERS = 62  # of a name, since its places are bits
_MOST_PACKED = 12  # letters of a reading
_LEAST_SHARE = 0.01  # of a Mandarin spelling
_NO_SYLLABLES = re.compile("[bdfsvxz]$|[^aeiouy]{5}|[bcdfp]r|[bcfp]l|s[cklmnpt]|rr|ff|r[dmst]|l[dt]$|nt$")
"""What none of the traditions spells. It spares most names the slower test."""
_NOT_LETTERS = re.compile("[^a-z ]+")


class Tradition(NamedTuple):
    respellings: tuple[tuple[str, str], ...]
    nats_a_letter: float
    """What a letter that fits says against chance. The more `fold` removes, the less that is."""

    def fold(self, word: str) -> str:
        for pattern, replacement in self.respellings:
            word = _compiled(pattern).sub(replacement, word)
        return word


TRADITIONS = {
    "Mandarin": Tradition((), 2.0),
    "Japanese": Tradition((("o[ou]|oh(?![aeiouy])", "o"), ("uu", "u"), ("m(?=[bpm])", "n"), ("zu|du", "zu")), 1.7),
    "Korean": Tradition(
        (
            *(("ar(?=k)", "a"), ("ee", "i"), ("oo|eo|eu|ou|o(?![ei])", "u"), ("oi|oe|ae", "e"), ("ui", "i")),
            *(("ch", "j"), ("sh", "s"), ("g(?<!ng)", "k"), ("d", "t"), ("b", "p"), ("r", "l"), ("(?<=[aeiu])h$", "")),
            *(("l(?=i)|y(?=i)|w(?=u)", ""),),
        ),
        1.9,
    ),
    "Cantonese": Tradition(
        (
            *(("ts|ch|z|c", "c"), ("sh", "s"), ("j", "y"), ("g(?<!ng)", "k"), ("d", "t"), ("b", "p"), ("aa", "a")),
            *(("eoi|ui", "ui"), ("oe|eu", "eu"), ("eo", "u"), ("yu(?=[nt])|ue", "ue"), ("ee", "i"), ("oo", "u")),
            *(("ou", "o"), ("ow", "au"), ("a[hr]$", "a"), ("u(?=[nmt]$)", "a")),
        ),
        1.8,
    ),
    "Vietnamese": Tradition((), 2.0),
}
_NUMBERS = {name: at for at, name in enumerate(TRADITIONS)}
_compiled = cache(re.compile)


@cache
def _stored() -> dict[tuple[str, str], dict[str, float]]:
    found: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    with opened(SHIPPED, FORMAT_VERSION, "readings") as stored:
        for line in stored["lines"].tobytes().decode().splitlines():
            tradition, character, reading, share = line.split("\t")
            found[tradition, character][reading] = math.log(float(share))
    return found


@cache
def readings(tradition: str, character: str) -> tuple[tuple[str, float], ...]:
    """Return a character's folded spellings, each with the log of its share."""
    if tradition != "Mandarin":
        return tuple(_stored().get((tradition, character), {}).items())
    shares: dict[str, float] = defaultdict(float)
    for syllable, share in pinyin.readings(character):
        for spelling, own in pinyin.spellings()[syllable].items():
            shares[spelling] += share * own
    return tuple((spelling, math.log(share)) for spelling, share in shares.items() if share >= _LEAST_SHARE)


def _words(name: str) -> list[str]:
    return _NOT_LETTERS.sub("", anyascii(name).lower().replace("-", " ")).split()


class HanReader:
    """Finds which of some romanised names a string of characters spells. The family name may come first or last."""

    def __init__(self, names: Iterable[str], apart: bool = False, convert: Callable[[str], str] = str) -> None:
        self._convert = convert
        spellings, roots, places, breaks, count = [], array("q"), array("q"), array("q"), 0
        for count, name in enumerate(names, 1):
            for tradition, folded in _readable(name):
                for order in {folded, (folded[-1], *folded[:-1])}:
                    if len(letters := "".join(order)) <= _MOST_LETTERS:
                        spellings.append(letters)
                        roots.append((count - 1) * apart * len(TRADITIONS) + _NUMBERS[tradition])
                        places.append(count - 1)
                        breaks.append(sum(1 << end for end in accumulate(map(len, order[:-1]))))
        size = len(TRADITIONS) * (count if apart else 1)
        self._tree = LetterTree.of(spellings, np.array(roots), np.array(places), np.array(breaks), size)

    def matches(self, strings: Sequence[str]) -> Cells:
        """Return the places of strings and of the names that fit them, with the log-likelihood ratio of each pair."""
        nothing = np.zeros(len(strings), np.int64)
        return self._read(strings, nothing, nothing)

    def ratios(self, names: np.ndarray, strings: Sequence[str], gaps: np.ndarray) -> np.ndarray:
        """Read each string as one name. So many of its characters as `gaps` says may have no known reading."""
        rows, _, scores = self._read(strings, len(TRADITIONS) * names.astype(np.int64), gaps.astype(np.int64))
        ratios = np.full(len(strings), FLOOR)
        ratios[rows] = scores
        return ratios

    def _read(self, strings: Sequence[str], roots: np.ndarray, gaps: np.ndarray) -> Cells:
        short = [self._convert(string) if len(string) <= LONGEST_NAME else "" for string in strings]
        points, characters = np.unique(code_points("".join(short)), return_inverse=True)
        known = [_packed_readings(chr(point)) for point in (*points.tolist(), ord(" "))]
        counts, letters, shares = map(np.concatenate, zip(*known, strict=True))
        texts = Ragged(offsets_of(np.fromiter(map(len, short), np.int64)), characters)
        nats = np.array([tradition.nats_a_letter for tradition in TRADITIONS.values()])
        rows, names, scores = walk(self._tree, Readings(offsets_of(counts), letters, shares), texts, roots, gaps, nats)
        order = np.lexsort((-scores, names, rows))
        best = order[np.diff(pair_keys(rows, names)[order], prepend=-1) > 0]
        return Cells(rows[best], names[best], np.maximum(scores[best] - math.log(len(TRADITIONS)), FLOOR))


@cache
def _packed_readings(character: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return how many readings each tradition has, and then their letters and shares as in `Readings`."""
    found = [[own for own in readings(name, character) if len(own[0]) <= _MOST_PACKED] for name in TRADITIONS]
    letters = [sum((ord(own) & 31) << 5 * at for at, own in enumerate(word)) for some in found for word, _ in some]
    shares = [share for some in found for _, share in some]
    return np.array(list(map(len, found))), np.array(letters, np.int64), np.array(shares, np.float64)


class HanReadings:
    """The `HomeReadings` of Han characters."""

    longest = LONGEST_NAME

    def __init__(self, in_any_script: bool = False) -> None:
        """The table has simplified characters, to which those of another script are first converted."""
        self._convert = simplified if in_any_script else str

    def reader(self, names: Sequence[str], apart: bool = False) -> HanReader:
        return HanReader(names, apart, self._convert)

    def opens_with_family_name(self, name: str, romanised: str) -> bool:
        return len(name) <= _LONGEST_CHINESE_NAME and family_name_fits(romanised, self._convert(name[0]))


def family_name_fits(word: str, character: str) -> bool:
    """Tell whether one character can be read as a romanised word, as when a Western given name stands before it."""
    return any("".join(folded) in _spelled(tradition, character) for tradition, folded in _readable(word))


@cache
def _spelled(tradition: str, character: str) -> tuple[str, ...]:
    return tuple(reading for reading, _ in readings(tradition, character))


@lru_cache(_REMEMBERED)
def _readable(name: str) -> list[tuple[str, tuple[str, ...]]]:
    """Return the traditions whose syllables can spell a name, with its folded words. Most names have none."""
    words = _words(name)
    if any(map(_NO_SYLLABLES.search, words)):
        return []
    found = ((tradition, tuple(_folded(tradition, word) for word in words)) for tradition in TRADITIONS)
    return [(tradition, folded) for tradition, folded in found if 0 < len(words) <= _MOST_WORDS and all(folded)]


@lru_cache(64 * _REMEMBERED)
def _folded(tradition: str, word: str) -> str:
    """Return nothing for a word that no readings add up to."""
    letters, syllables, ends = TRADITIONS[tradition].fold(word), _syllables(tradition), {0}
    for start in range(len(letters)):
        if start in ends:
            ends.update(end for end in range(start + 1, start + LONGEST_READING + 2) if letters[start:end] in syllables)
    return letters if len(letters) in ends else ""


@cache
def _syllables(tradition: str) -> set[str]:
    if tradition == "Mandarin":
        return {
            spelling for own in pinyin.spellings().values() for spelling, share in own.items() if share >= _LEAST_SHARE
        }
    return {reading for (name, _), own in _stored().items() if name == tradition for reading in own}
