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

    def closing_head(self, head: T, otherwise: T) -> T:
        """Return the first if a name ends with its head."""
        return head

    def without_head(self, name: str, words: list[str], stop_words: Container[str]) -> str:
        return name.removesuffix(words[-1]).rstrip() if len(words) > 1 and len(words[-1]) > 1 else name


class HeadFirst(HeadOrder):
    """The head mostly comes first, as in Université de Lyon."""

    step = 1

    def toward_head(self, words: Sequence[T]) -> Sequence[T]:
        return words[::-1]

    def orders(self, words: Sequence[T]) -> list[Sequence[T]]:
        return [words, words[::-1]]

    def closing_head(self, head: T, otherwise: T) -> T:
        return otherwise

    def without_head(self, name: str, words: list[str], stop_words: Container[str]) -> str:
        return " ".join(dropwhile(stop_words.__contains__, words[1:])) or name
