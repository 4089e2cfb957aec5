"""What a side's text is tokenised and tagged with."""

from dataclasses import replace

from crossnym.corpus.run import Run, Side
from crossnym.errors import SettingsError
from crossnym.models.names import TAGGED, Recipe
from crossnym.models.names.chinese.words import read_user_words
from crossnym.models.names.tagger import Tagger


def finder_recipe(run: Run, side: Side) -> Recipe:
    """Read the user's tagger and segmentation dictionary on the driver, from wherever they lie."""
    settings, code, recipe = run.settings.names, side.language.code, Recipe.shipped(side.language)
    if path := settings.source_tagger if side.role == "source" else settings.target_tagger:
        if code not in TAGGED:
            raise SettingsError(f"names.{side.role}_tagger: {side.language.name} has no tagger. Supply spans instead.")
        recipe = replace(recipe, tagger=run.files.read_bytes(path))
        Tagger.from_bytes(recipe.tagger, path, code)
    if path := settings.segmentation_dictionary:
        if not any(other.language.cut_by_jieba for other in run.sides):
            raise SettingsError("names.segmentation_dictionary: neither side is Chinese. Leave the setting out.")
        if side.language.cut_by_jieba:
            recipe = replace(recipe, user_words=read_user_words(run.files.read_bytes(path), path))
    return recipe
