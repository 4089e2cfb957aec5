"""What the Arabic finder knows: a listed word may have the article, or "and", before it."""

from crossnym.models.names.caseless import CaselessFinder
from crossnym.models.names.cues import HEAD, SPEECH, TITLE

_OPENINGS = ("و", "ب", "ل", "ال", "وال", "بال", "لل")


class ArabicFinder(CaselessFinder):
    def listed(self, word: str) -> int:
        flags = super().listed(word)
        for opening in _OPENINGS:
            flags |= super().listed(word.removeprefix(opening)) & (TITLE | SPEECH | HEAD)
        return flags
