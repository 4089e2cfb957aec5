"""What a side's text is tokenised and tagged with."""

from dataclasses import replace

from crossnym.corpus.run import Run, Side
from crossnym.errors import SettingsError
from crossnym.models.names import Recipe
from crossnym.models.names.tagger import Tagger


def finder_recipe(run: Run, side: Side) -> Recipe:
    """Read the user's tagger and segmentation dictionary on the driver, from wherever they lie."""
    settings, code, recipe = run.settings.names, side.language.code, Recipe.shipped(side.language)
    if path := settings.source_tagger if side.role == "source" else settings.target_tagger:
        if not recipe.tagger:
            raise SettingsError(f"names.{side.role}_tagger: {side.language.name} has no tagger. Supply spans instead.")
        recipe = replace(recipe, tagger=run.files.read_bytes(path))
        Tagger.from_bytes(recipe.tagger, path, code)
    if path := settings.segmentation_dictionary:
        words = {own: own.language.user_words(run.files.read_bytes(path), path) for own in run.sides}
        if all(own is None for own in words.values()):
            raise SettingsError("names.segmentation_dictionary: neither side is Chinese. Leave the setting out.")
        recipe = replace(recipe, user_words=words[side] or ())
    return recipe
