"""Names that are written in Han characters at home, and romanised as they are read there.

A tradition is one way to read the characters. Its `fold` removes what its romanisations disagree on, so that Park, Pak
and Bak are one spelling. Mandarin's readings come from pypinyin, and the others from Unihan.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from anyascii import anyascii

from crossnym.models.archive import opened
from crossnym.models.transliteration import pinyin
from crossnym.models.transliteration.model import FLOOR

FORMAT_VERSION = 1
SHIPPED = Path(__file__).parent / "data" / "han-readings.npz"
LONGEST_NAME = 6  # characters
_MOST_WORDS = 4
_REMEMBERED = 1024  # words
_LONGEST_READING = 6  # letters
_GAP = 2.0  # nats, for a character whose reading is not known
_LEAST_SHARE = 0.01  # of a Mandarin spelling
_NO_SYLLABLES = re.compile("[bdfsvxz]$|[^aeiouy]{5}|[bcdfp]r|[bcfp]l|s[cklmnpt]|rr|ff|r[dmst]|l[dt]$|nt$")
"""What none of the traditions spells. It spares most names the slower test."""
_NOT_LETTERS = re.compile("[^a-z ]+")


_Partial = tuple[str, str, tuple[int, ...], float, int]
"""A way to read some characters: its tradition, letters, the ends of its syllables, log chance and gaps left."""


class Tradition(NamedTuple):
    respellings: tuple[tuple[str, str], ...]
    nats_a_letter: float
    """What a letter that fits says against chance. The more `fold` removes, the less that is."""

    def fold(self, word: str) -> str:
        for pattern, replacement in self.respellings:
            word = re.sub(pattern, replacement, word)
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
    """Finds which of some romanised names a string of characters spells. The family name may come first or last.

    Up to `gaps` characters may have a reading that is not known, as many in Japanese given names do.
    """

    def __init__(self, names: Sequence[str], gaps: int = 0) -> None:
        self._spelled: dict[tuple[str, str], list[tuple[int, frozenset[int]]]] = defaultdict(list)
        self._gaps = gaps
        for place, name in enumerate(names):
            for tradition, folded in _readable(name):
                for order in {folded, (folded[-1], *folded[:-1])}:
                    breaks = frozenset(len("".join(order[:end])) for end in range(1, len(order)))
                    self._spelled[tradition, "".join(order)].append((place, breaks))
        self._openings = {(name, own[:end]) for name, own in self._spelled for end in range(len(own) + 1)}
        self._partials = lru_cache(_REMEMBERED)(self._read_partly)

    def read(self, characters: str) -> dict[int, float]:
        """Return the places of the names that fit, each with a log-likelihood ratio."""
        found: dict[int, float] = {}
        for tradition, letters, ends, score, _ in self._partials(characters) if len(characters) <= LONGEST_NAME else ():
            for place, breaks in self._spelled.get((tradition, letters), ()):
                if breaks.issubset(ends):
                    ratio = score + TRADITIONS[tradition].nats_a_letter * len(letters) - math.log(len(TRADITIONS))
                    found[place] = max(found.get(place, FLOOR), ratio)
        return found

    def _read_partly(self, characters: str) -> list[_Partial]:
        if not characters:
            return [(name, "", (), 0.0, self._gaps) for name in TRADITIONS if (name, "") in self._openings]
        held = self._partials(characters[:-1])
        known = [
            (name, longer, (*ends, len(longer)), score + share, left)
            for name, letters, ends, score, left in held
            for reading, share in readings(name, characters[-1])
            if (name, longer := letters + reading) in self._openings
        ]
        return known + [
            (name, longer, (*ends, len(longer)), score - _GAP - TRADITIONS[name].nats_a_letter * added, left - 1)
            for name, letters, ends, score, left in held
            if left and letters
            for own, longer in self._openings
            if own == name
            and 0 < (added := len(longer) - len(letters)) <= _LONGEST_READING
            and longer.startswith(letters)
        ]

    def matches(self, strings: Iterable[str]) -> Iterator[tuple[int, str, float]]:
        return ((place, string, score) for string in sorted(strings) for place, score in self.read(string).items())


def family_name_fits(word: str, character: str) -> bool:
    """Tell whether one character can be read as a romanised word, as when a Western given name stands before it."""
    return any(
        reading == "".join(folded) for name, folded in _readable(word) for reading, _ in readings(name, character)
    )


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
            ends.update(
                end for end in range(start + 1, start + _LONGEST_READING + 2) if letters[start:end] in syllables
            )
    return letters if len(letters) in ends else ""


@cache
def _syllables(tradition: str) -> set[str]:
    if tradition == "Mandarin":
        return {
            spelling for own in pinyin.spellings().values() for spelling, share in own.items() if share >= _LEAST_SHARE
        }
    return {reading for (name, _), own in _stored().items() if name == tradition for reading in own}
