"""What the Korean finder knows: particles, and head words that are written onto a name."""

from crossnym.languages.ko import PARTICLES
from crossnym.models.names.caseless import ENDING, CaselessFinder
from crossnym.models.names.cues import HEAD, LATE_TITLE

_ALSO_END_NAMES = frozenset("이가로도와과나만서에엔은을")


class KoreanFinder(CaselessFinder):
    def classify(self, word: str) -> int:
        return ENDING * (word in _ALSO_END_NAMES) if word in PARTICLES else super().classify(word)

    def listed(self, word: str) -> int:
        flags = super().listed(word)
        for size in (2, 3, 4):
            flags |= super().listed(word[-size:]) & (HEAD | LATE_TITLE)
        return flags
