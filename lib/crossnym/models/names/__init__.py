"""Finding names: a tagger reads each sentence, and the whole corpus then settles which strings are names."""

import gc
from dataclasses import dataclass
from functools import lru_cache
from importlib import resources

from crossnym.languages import Language
from crossnym.models.names.base import Finder
from crossnym.models.names.chinese.finder import ChineseFinder
from crossnym.models.names.chinese.words import UserWord, jieba_words
from crossnym.models.names.english.finder import EnglishFinder
from crossnym.models.names.generic import GenericFinder
from crossnym.models.names.tagger import Tagger

TAGGED: dict[str, type[EnglishFinder | ChineseFinder]] = {"en": EnglishFinder, "zh": ChineseFinder}
"""The languages that have a tagger."""


@dataclass(frozen=True)
class Recipe:
    """All that a finder is made from. It travels to the executors by value, so they behave as the driver does."""

    language: Language
    tagger: bytes = b""
    user_words: tuple[UserWord, ...] = ()

    @classmethod
    def shipped(cls, language: Language) -> "Recipe":
        file = resources.files(__name__) / "data" / f"tagger-{language.code}.npz"
        return cls(language, file.read_bytes() if language.code in TAGGED else b"")


@lru_cache(maxsize=2)
def finder(recipe: Recipe) -> Finder:
    """Keep the finders of both sides, which lets them remember the words that they have seen from task to task."""
    if recipe.language.code not in TAGGED:
        return GenericFinder(recipe.language)
    tagger = Tagger.from_bytes(recipe.tagger, "the tagger", recipe.language.code)
    if recipe.user_words:
        return ChineseFinder(recipe.language, tagger, recipe.user_words)
    return TAGGED[recipe.language.code](recipe.language, tagger)


def forget_finders() -> None:
    """Make room in a process that is done with the text for now."""
    if finder.cache_info().currsize:
        finder.cache_clear()
        jieba_words.cache_clear()
        gc.unfreeze()
        gc.collect()
