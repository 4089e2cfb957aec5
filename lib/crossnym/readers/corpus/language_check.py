"""Whether a sample of documents is in the language that it is said to be in."""

from collections.abc import Sequence
from functools import cache

from py3langid.langid import MODEL_FILE, LanguageIdentifier

from crossnym.languages import Language, codes, language
from crossnym.readers.text.scripts import LETTER, script_share

_SURE = 0.6
_LEAST_OWN_SCRIPT = 0.15
_DIALECTS = {"wuu", "yue", "arz", "ary", "pcm"}  # for which short texts of Chinese, Arabic and English are taken


def share_in(texts: Sequence[str], expected: Language) -> float:
    """Return the share of the texts with letters that may be in a language. A list of names may be in any."""
    guesses = [(text, _identifier().classify(text)) for text in texts if LETTER.search(text)]
    verdicts = [
        code == expected.code or (probability < _SURE and script_share(text, expected) >= _LEAST_OWN_SCRIPT)
        for text, (code, probability) in guesses
    ]
    return sum(verdicts) / len(verdicts) if verdicts else 1.0


def likeliest(texts: Sequence[str]) -> Language | None:
    """Return the supported language that a sample is in, if any."""
    ranked = (language(code) for code, _ in _identifier().rank(" ".join(texts)) if code in codes())
    return next((one for one in ranked if share_in(texts, one) >= 0.5), None)


@cache
def _identifier() -> LanguageIdentifier:
    identifier = LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)
    identifier.set_languages(set(identifier.labels) - _DIALECTS)
    return identifier
