"""What a method needs and crossnym does not bring, told from the settings alone, so before Spark starts."""

from crossnym.errors import SettingsError
from crossnym.models import cedict
from crossnym.settings import Settings
from crossnym.settings.methods import METHODS


def check_needs(settings: Settings) -> None:
    if settings.method == "snippets":  # it takes only the languages that need nothing, and says so itself
        return
    if settings.method == "mint":
        if not settings.name_pairs:
            raise no_name_pairs()
        if settings.mint.candidates in ("paired", "co-ranking"):
            return
    if not settings.dictionary and settings.languages not in cedict.LANGUAGES:
        raise no_dictionary(settings)
    given = settings.name_pairs or settings.transliteration_model
    # The languages of the bundled dictionary have a model too, which spares the usual run from loading it here.
    if METHODS[settings.method].transliterates and not given and settings.languages not in cedict.LANGUAGES:
        from crossnym.models.transliteration import TransliterationModel

        if TransliterationModel.shipped(settings.languages) is None:
            raise no_transliteration_model(settings)


def no_dictionary(settings: Settings) -> SettingsError:
    return SettingsError(f"No dictionary comes with crossnym for {settings.languages}. Pass --dictionary PATH.")


def no_name_pairs() -> SettingsError:
    return SettingsError("`mint` learns from names with their transliterations. Pass --name-pairs PATH.")


def no_transliteration_model(settings: Settings) -> SettingsError:
    return SettingsError(
        f"No transliteration model comes with crossnym for {settings.languages}. "
        "Pass --name-pairs PATH, a list of names with their transliterations."
    )
