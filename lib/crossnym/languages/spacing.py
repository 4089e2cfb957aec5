"""All that follows from whether a language puts spaces between its words."""

from collections.abc import Callable, Container, Iterable
from typing import TYPE_CHECKING, TypeVar

import regex

if TYPE_CHECKING:
    from crossnym.languages.base import Language

T = TypeVar("T")

_CHARACTER_OR_LOAN = regex.compile(r"\p{Han}|[\p{Katakana}ー]+|\p{Latin}+")
_LETTERS_A_CHARACTER = 3.5
_LONGEST_PIECE = 7  # letters
_SHORTEST_HEAD = 2  # characters; a word of two is not cut, as its halves seldom mean what it does


class Spacing:
    """Words are written apart."""

    gap = " "
    """What stands between two words."""
    longest_name = 60
    """The characters that are read before a bracket, for a name that may end there."""
    half_a_sentence = 110
    """The characters that are shown on either side of a mention."""
    worth_of_edges = 2
    """How many times fainter a likeness of sound may be, since it is known where a word begins and ends."""
    composed_types: tuple[str, ...] = ("PER", "LOC", "ORG", "ANY")
    """The names that are worth seeking word by word."""
    abbreviated_types: tuple[str, ...] = ("LOC", "ORG")
    """The names that may have a short form made of some of their characters."""
    separator_stand_ins = ""
    """The marks that newsrooms also type between a given name and a surname."""

    def starts(self, text: str) -> Iterable[int]:
        """Return where a name that ends the text could begin."""
        return [0, *(at + 1 for at, character in enumerate(text) if character == " ")]

    def whole_words(self, text: str, at_start: bool) -> str:
        """Drop the piece of a word from one end of a text that was cut there."""
        return text.split(" ", 1)[-1] if at_start else text.rsplit(" ", 1)[0]

    def rendered_length(self, spelling: str) -> float:
        """Guess how many characters the rendering of a name in Latin letters has."""
        return len(spelling)

    def may_be_one_name(self, text: str) -> bool:
        return True

    def in_letters(self, name: str, language: "Language") -> str:
        """Return a name's romanisation, or nothing if that is too far from the name's sound to be compared."""
        return language.romanise(name)

    def stems(self, words: Iterable[str], stem: Callable[[str], str]) -> list[str]:
        """Return the stems of words, or none at all if endings are not written onto them."""
        return list(map(stem, words))

    def listed_words(self, token: str, listed: Container[str]) -> list[str]:
        """Cut a compound that is one token into `listed` words."""
        return [token]

    def possible_words(self, name: str, language: "Language") -> Iterable[str]:
        return language.compounding.atoms(name, language).written

    def morphemes(self, term: str, of_words: Callable[[str], tuple[str, ...]]) -> tuple[str, ...]:
        """Cut a term into its smallest parts that have a meaning, given a way to find those of words."""
        return of_words(term)

    def with_whole_words(self, tokens: T, with_names: Callable[[], T]) -> T:
        """Return the cut of a text in which no unknown word is in pieces: its tokens, or those with its names."""
        return tokens


class NoSpacing(Spacing):
    """Only a segmenter tells where words end, and it may be wrong."""

    gap = ""
    longest_name = 24
    half_a_sentence = 45
    worth_of_edges = 1
    composed_types = ("LOC", "ORG", "ANY")
    abbreviated_types = ("LOC", "ORG", "ANY")
    separator_stand_ins = "-"

    def starts(self, text: str) -> Iterable[int]:
        return range(len(text) - 1)

    def whole_words(self, text: str, at_start: bool) -> str:
        return text

    def rendered_length(self, spelling: str) -> float:
        return len(spelling) * (2 if spelling.isupper() else 1 / _LETTERS_A_CHARACTER)

    def may_be_one_name(self, text: str) -> bool:
        return text.isascii() or " " not in text

    def in_letters(self, name: str, language: "Language") -> str:
        return ""

    def stems(self, words: Iterable[str], stem: Callable[[str], str]) -> list[str]:
        return []

    def listed_words(self, token: str, listed: Container[str]) -> list[str]:
        """Cut a compound that the segmenter keeps whole, such as 教育部, into listed words, the last first."""
        for start in range(_SHORTEST_HEAD, len(token)):
            head, last = token[:start], token[start:]
            if last in listed and all(part in listed for part in self.listed_words(head, listed)):
                return [*self.listed_words(head, listed), *self.listed_words(last, listed)]
        return [token]

    def possible_words(self, name: str, language: "Language") -> Iterable[str]:
        """Take every opening of each part."""
        parts = (part for part in name.replace(language.name_separator, " ").split() if not part.isascii())
        return (part[:end] for part in parts for end in range(2, _LONGEST_PIECE + 1))

    def morphemes(self, term: str, of_words: Callable[[str], tuple[str, ...]]) -> tuple[str, ...]:
        return tuple(_CHARACTER_OR_LOAN.findall(term))

    def with_whole_words(self, tokens: T, with_names: Callable[[], T]) -> T:
        """A segmenter cuts new names apart, and name finding joins them again."""
        return with_names()
