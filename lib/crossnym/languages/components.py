"""The optional parts that a language can supply. Shared code knows them by these interfaces alone."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

if TYPE_CHECKING:
    import numpy as np

    from crossnym.kernels.topk import Cells

UserWord = tuple[str, int | None, str | None]
"""A further word for the segmenter, with its frequency and part of speech if they are given."""


class Atoms(NamedTuple):
    """A name's words or characters, less stop words, as written and as looked up."""

    written: Sequence[str]
    keys: Sequence[str]


class Inflection(Protocol):
    """How names change in a sentence. Both ways may offer too much, since the corpus then chooses."""

    def dictionary_forms(self, spelling: str) -> Sequence[str]:
        """Return one or more names of which this may be a form, the likeliest first."""

    def inflected_forms(self, name: str) -> Sequence[str]:
        """Return the forms that a name may take, besides itself."""


class NameReader(Protocol):
    """Tells which of some romanised names a string spells, where characters are read as in the name's own country."""

    def matches(self, strings: Sequence[str]) -> "Cells":
        """Return the places of strings and of the names that fit them, with the log-likelihood ratio of each pair."""

    def ratios(self, names: "np.ndarray", strings: Sequence[str], gaps: "np.ndarray") -> "np.ndarray":
        """Read each string as one name. So many of its characters as `gaps` says may have no known reading."""


class HomeReadings(Protocol):
    """For a script in which a foreign name may keep its own characters, and so not sound like its romanisation."""

    longest: int
    """The characters of the longest such name."""

    def reader(self, names: Sequence[str], apart: bool = False) -> NameReader:
        """Names that are kept `apart` are for `ratios`, and others for `matches`."""

    def opens_with_family_name(self, name: str, romanised: str) -> bool: ...


class NativeSyllables(Protocol):
    """For a language whose own names are romanised character by character, in several rival systems."""

    def readings(self, character: str) -> tuple[tuple[str, float], ...]:
        """Return up to three syllables, each with its share."""

    def spellings(self) -> dict[str, dict[str, float]]:
        """Return the ways to spell each syllable, with their shares."""
