"""Where a name has its head: the word that says what kind of thing it is."""

from collections.abc import Container, Sequence
from itertools import dropwhile
from typing import TypeVar

T = TypeVar("T")


class HeadOrder:
    """The head comes last, as in 贝勒大学."""

    step = -1
    """The way from the head into the rest of the name."""

    def toward_head(self, words: Sequence[T]) -> Sequence[T]:
        """Turn the order of the text into one that ends with the head, or back."""
        return words

    def orders(self, words: Sequence[T]) -> list[Sequence[T]]:
        """Return the ways in which a name may be read as ending with its head."""
        return [words]

    def at_head(self, of_end: T, of_start: T) -> T:
        """Take something of each end of a name, and return that of the end where its head is."""
        return of_end

    def closing_words(self, words: Sequence[T]) -> Sequence[T]:
        """Return those of a name's words after which it seldom goes on."""
        return words[-1:]

    def closing_heads(self, heads: int) -> int:
        """Take the bits that mark a head word, and return those that mark the end of a name."""
        return heads

    def without_head(self, name: str, words: list[str], stop_words: Container[str]) -> str:
        return name.removesuffix(words[-1]).rstrip() if len(words) > 1 and len(words[-1]) > 1 else name


class HeadFirst(HeadOrder):
    """The head mostly comes first, as in Université de Lyon."""

    step = 1

    def toward_head(self, words: Sequence[T]) -> Sequence[T]:
        return words[::-1]

    def orders(self, words: Sequence[T]) -> list[Sequence[T]]:
        return [words, words[::-1]]

    def at_head(self, of_end: T, of_start: T) -> T:
        return of_start

    def closing_words(self, words: Sequence[T]) -> Sequence[T]:
        return ()

    def closing_heads(self, heads: int) -> int:
        return 0

    def without_head(self, name: str, words: list[str], stop_words: Container[str]) -> str:
        return " ".join(dropwhile(stop_words.__contains__, words[1:])) or name
