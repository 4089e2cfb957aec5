"""What a method needs and crossnym does not bring, told from the settings alone, so before Spark starts."""

from crossnym.errors import SettingsError
from crossnym.languages import Language, language
from crossnym.settings import Settings
from crossnym.settings.methods import METHODS


def check_needs(settings: Settings) -> None:
    for code in settings.languages.split("-"):
        _ = language(code).fingerprint  # A language whose extra is missing says so here.
    # `snippets` takes only the languages that need nothing, and says so itself.
    if METHODS[settings.method].learns or settings.method == "snippets":
        return
    if settings.method == "mint":
        if not settings.name_pairs:
            raise no_name_pairs()
        if settings.mint.candidates in ("paired", "co-ranking"):
            return
    if not settings.dictionary and not with_dictionary(settings.languages):
        raise no_dictionary(settings)
    given = settings.name_pairs or settings.transliteration_model
    # The languages of the bundled dictionary have a model too, which spares the usual run from loading it here.
    if METHODS[settings.method].transliterates and not given and not with_dictionary(settings.languages):
        from crossnym.models.transliteration import TransliterationModel

        if TransliterationModel.shipped(settings.languages) is None:
            raise no_transliteration_model(settings)


def with_dictionary(languages: str) -> Language | None:
    """Return the one of two languages that brings a full dictionary for the pair."""
    return next((own for own in map(language, languages.split("-")) if languages in own.dictionaries), None)


def no_dictionary(settings: Settings) -> SettingsError:
    return SettingsError(
        f"No dictionary comes with crossnym for {settings.languages}, and `{settings.method}` needs one. "
        "Pass --dictionary PATH, or use the default method."
    )


def no_name_pairs() -> SettingsError:
    return SettingsError("`mint` learns from names with their transliterations. Pass --name-pairs PATH.")


def no_transliteration_model(settings: Settings) -> SettingsError:
    return SettingsError(
        f"No transliteration model comes with crossnym for {settings.languages}. "
        "Pass --name-pairs PATH, a list of names with their transliterations."
    )
