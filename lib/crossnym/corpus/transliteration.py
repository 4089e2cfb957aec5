"""The transliteration model of a run."""

from crossnym.corpus.needs import no_transliteration_model
from crossnym.corpus.resources import name_pairs
from crossnym.corpus.run import Run
from crossnym.engine.lazy import Lazy, derive
from crossnym.errors import SettingsError
from crossnym.models.transliteration import TransliterationModel

_ROUNDS_ON_KNOWN_PAIRS = 4


def transliteration_model(run: Run) -> Lazy[TransliterationModel]:
    """Return the user's model, or else the shipped one, trained further on `--name-pairs` if there are any."""
    model, pairs = _stored(run), name_pairs(run)
    if model is not None:
        stored = Lazy(model.fingerprint, lambda: model)
        return derive(TransliterationModel.adapted, stored, pairs, _ROUNDS_ON_KNOWN_PAIRS) if pairs else stored
    if pairs is None:
        raise no_transliteration_model(run.settings)
    return derive(TransliterationModel.train, pairs, run.source.language, run.target.language)


def _stored(run: Run) -> TransliterationModel | None:
    path, languages = run.settings.transliteration_model, run.settings.languages
    if path is None:
        return TransliterationModel.shipped(languages)
    with run.files.fetched(path) as copy:
        model = TransliterationModel.load(copy)
    if model.languages != languages:
        raise SettingsError(
            f"{path}: a model for {model.languages}, but the run is {languages}. "
            f"Train one with `crossnym train transliteration --languages {languages}`."
        )
    return model
