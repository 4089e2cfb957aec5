"""Finding names: each document is read alone, and the whole corpus then settles which strings are names."""

import gc
from dataclasses import dataclass
from functools import lru_cache

from crossnym.languages import Language
from crossnym.languages.components import UserWord
from crossnym.models.names.base import Finder
from crossnym.models.names.tagger import Tagger

TAGGER = "tagger.npz"
"""The file in a language's `data` folder."""


@dataclass(frozen=True)
class Recipe:
    """All that a finder is made from. It travels to the executors by value, so they behave as the driver does."""

    language: Language
    tagger: bytes = b""
    user_words: tuple[UserWord, ...] = ()

    @classmethod
    def shipped(cls, language: Language) -> "Recipe":
        return cls(language, file.read_bytes() if (file := language.data(TAGGER)) else b"")


@lru_cache(maxsize=2)
def finder(recipe: Recipe) -> Finder:
    """Keep the finders of both sides, which lets them remember the words that they have seen from task to task."""
    tagger = Tagger.from_bytes(recipe.tagger, "the tagger", recipe.language.code) if recipe.tagger else None
    return recipe.language.finder(tagger, recipe.user_words)


def forget_finders() -> None:
    """Make room in a process that is done with the text for now."""
    if finder.cache_info().currsize:
        finder.cache_clear()
        gc.unfreeze()
        gc.collect()
