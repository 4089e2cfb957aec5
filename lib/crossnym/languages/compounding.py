"""What a name is compared by: its words, or its characters where a compound is written as one."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import TYPE_CHECKING

from crossnym.languages.components import Atoms

if TYPE_CHECKING:
    from crossnym.languages.base import Language
    from crossnym.models.tiling import Sought, Tiler
    from crossnym.models.word_tiling import WordTiler

_WORD = re.compile(r"[^\s\-–/,·]+")
_CHARACTER = re.compile(r"[A-Za-z0-9]+|[^\s·・＝\-]")
_REMEMBERED = 1 << 14  # names
_LONGEST_WORD = 4  # characters; a longer token is a whole name


class Compounding:
    """A name's atoms are its words."""

    glue = " "
    """What stands between two atoms."""
    most_atoms = 4
    """In a phrase that is looked up."""
    longest_word: float = math.inf
    """The characters of a phrase that surely is one word."""

    def atoms(self, name: str, language: "Language") -> Atoms:
        return _words(name, language)

    def all_atoms(self, name: str, language: "Language") -> list[tuple[str, str]]:
        """Return the atoms with the function words among them, each as it stands and as `atoms` would write it."""
        return [(word, _bare(word, language)) for word in _WORD.findall(name)]

    def phrase(self, name: str, language: "Language") -> str:
        return " ".join(_words(name, language).keys)

    def phrase_of_stem(self, stem: str, language: "Language") -> str:
        return stem

    def as_searched(self, name: str, language: "Language") -> str:
        """Return a name as a search of the text meets it."""
        return self.phrase(name, language)

    def inner_words(self, size: int) -> set[tuple[int, int]]:
        """Return the start and end of what may be a word in a token of so many characters."""
        return {(0, size)}

    def clipped(self, word: str, is_name: bool) -> str:
        """Return the characters that can each stand for a word inside a longer name."""
        return ""

    def has_head(self, name: str, heads: tuple[str, ...], language: "Language") -> bool:
        keys = _words(name, language).keys
        return any(key in heads for key in (*keys[:1], *keys[-1:]))

    def initials(self, name: str) -> list[list[str]]:
        """Return the runs of words whose first letters may make an acronym: all, or the capitalised ones."""
        words = name.replace("-", " ").split()
        return [words, [word for word in words if word[0].isupper()]]

    def abbreviations(self, name: str, openings: set[str], language: "Language") -> Iterator[str]:
        """Yield the short forms that are made of a name's own characters. Each step of one must be in `openings`."""
        return iter(())

    def tiler(self, sources: Iterable["Sought"], shares: Mapping[str, float]) -> "Tiler | WordTiler":
        """Make what searches a text for the sources' translated words. It is given the share of each common word."""
        from crossnym.models.word_tiling import WordTiler

        return WordTiler(sources, shares)


class CharacterCompounding(Compounding):
    """A name's atoms are its characters, since nothing shows where its words end."""

    glue = ""
    most_atoms = 8
    longest_word = 2

    def atoms(self, name: str, language: "Language") -> Atoms:
        if name.isalpha() and name.upper() == name.lower():  # most names: every character is an atom
            return Atoms(name, name)
        written = _CHARACTER.findall(name)
        return Atoms(written, [atom.lower() for atom in written])

    def all_atoms(self, name: str, language: "Language") -> list[tuple[str, str]]:
        return [(atom, atom) for atom in self.atoms(name, language).written]

    def phrase(self, name: str, language: "Language") -> str:
        return name if name.isalpha() and name == name.lower() else "".join(self.atoms(name, language).keys)

    def phrase_of_stem(self, stem: str, language: "Language") -> str:
        return self.phrase(stem, language)

    def as_searched(self, name: str, language: "Language") -> str:
        return name

    def inner_words(self, size: int) -> set[tuple[int, int]]:
        """A long token such as 财政部 also offers its beginnings and endings."""
        whole = {(0, size)} if size <= _LONGEST_WORD else set()
        ends, pairs = {(size - length, size) for length in (1, 2, 3)}, {(at, at + 2) for at in range(0, size - 1, 2)}
        return whole | ends | {(0, 3)} | pairs if size > 2 else whole

    def clipped(self, word: str, is_name: bool) -> str:
        return word[0] + word[-1] * (not is_name)

    def has_head(self, name: str, heads: tuple[str, ...], language: "Language") -> bool:
        return name.lower().endswith(heads)

    def initials(self, name: str) -> list[list[str]]:
        return []

    def abbreviations(self, name: str, openings: set[str], language: "Language") -> Iterator[str]:
        """Take the first character and some later ones, with no word but the last left out."""
        words = language.tokenise(name)
        letters = [(char, place) for place, word in enumerate(words) for char in word]
        waiting = [(letters[0][0], 0)] if letters else []
        while waiting:
            taken, last = waiting.pop()
            word = letters[last][1]
            if len(taken) > 1 and word >= len(words) - 2:
                yield taken
            later = enumerate(letters[last + 1 :], last + 1)
            waiting += [
                (taken + char, i) for i, (char, place) in later if place <= word + 1 and taken + char in openings
            ]

    def tiler(self, sources: Iterable["Sought"], shares: Mapping[str, float]) -> "Tiler":
        from crossnym.models.tiling import Tiler

        return Tiler.of(sources, shares)


@lru_cache(_REMEMBERED)
def _words(name: str, language: "Language") -> Atoms:
    words = [_bare(word, language) for word in _WORD.findall(name)]
    written = [
        word
        for word in words
        if word.lower() not in language.stop_words or (word[0].isupper() and f"{word.lower()} " != language.article)
    ] or words
    return Atoms(written, [word.replace(".", "") if word.isupper() else language.stem(word) for word in written])


def _bare(word: str, language: "Language") -> str:
    """Take off a possessive, or an elided word."""
    opening, mark, rest = word.partition("'")
    return rest if rest and (opening + mark).lower() in language.stop_words else word.removesuffix("'s")
