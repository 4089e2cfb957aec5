"""The transliteration model of a run."""

import pyarrow as pa

from crossnym.corpus.contexts import names_of
from crossnym.corpus.needs import no_transliteration_model
from crossnym.corpus.resources import name_pairs
from crossnym.corpus.run import Corpus, Run
from crossnym.engine.lazy import Lazy, derive
from crossnym.errors import SettingsError
from crossnym.models.anatomy import parts
from crossnym.models.transliteration import TransliterationModel
from crossnym.models.transliteration.from_corpora import learned_model

_ROUNDS_ON_KNOWN_PAIRS = 4
_MOST_WORDS = 30_000


def transliteration_model(run: Run, corpora: tuple[Corpus, Corpus] | None = None) -> Lazy[TransliterationModel]:
    """Return the user's model, or else the shipped one, trained further on `--name-pairs` if there are any.

    Without either, one is learned from those pairs, or else from the names of the `corpora`.
    """
    model, pairs = _stored(run), name_pairs(run)
    if model is not None:
        stored = Lazy(model.fingerprint, lambda: model)
        return derive(TransliterationModel.adapted, stored, pairs, _ROUNDS_ON_KNOWN_PAIRS) if pairs else stored
    if pairs is None and corpora:
        names = (derive(_commonest_words, names_of(corpus)) for corpus in corpora)
        return derive(learned_model, next(names), next(names), run.source.language, run.target.language)
    if pairs is None:
        raise no_transliteration_model(run.settings)
    return derive(TransliterationModel.train, pairs, run.source.language, run.target.language)


def _commonest_words(names: pa.Table) -> list[str]:
    ordered = names.sort_by([("documents", "descending"), ("name", "ascending")])["name"].to_pylist()
    return list(dict.fromkeys(part for name in ordered for part in parts(name) if not part.isupper()))[:_MOST_WORDS]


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
