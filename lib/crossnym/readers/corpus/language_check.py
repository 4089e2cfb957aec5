"""Whether a sample of documents is in the language that it is said to be in."""

from collections.abc import Sequence

import regex

from crossnym.languages import Language, codes, language
from crossnym.readers.text.scripts import LETTER, script_share

_WORD = regex.compile(r"[\p{L}\p{M}]+")


def share_in(texts: Sequence[str], expected: Language) -> float:
    """Return the share of the texts with letters that may be in a language."""
    rivals = [language(code) for code in codes() if code != expected.code]
    verdicts = [_may_be(text, expected, rivals) for text in texts if LETTER.search(text)]
    return sum(verdicts) / len(verdicts) if verdicts else 1.0


def likeliest(texts: Sequence[str]) -> Language | None:
    """Return the supported language that a sample is in, if any. Han alone is Chinese rather than Japanese."""
    text = " ".join(texts)

    def fit(one: Language) -> tuple[float, float, int]:
        return round(share_in(texts, one), 1), round(_stop_word_share(text, one), 2), -len(one.script)

    best = max(map(language, codes()), key=fit)
    return best if share_in(texts, best) >= 0.5 else None


def _may_be(text: str, expected: Language, rivals: Sequence[Language]) -> bool:
    """Ask for little, since news in any script is full of Latin names, and a list of names has no stop words."""
    own = script_share(text, expected)
    if own < (0.6 if regex.match(expected.script, "a") else 0.15):
        return False
    for rival in rivals:
        if rival.script == expected.script:
            theirs = _stop_word_share(text, rival)
            if theirs > 0.25 and theirs > 3 * _stop_word_share(text, expected):
                return False
        elif expected.script in rival.script and script_share(text, rival) > own + 0.2:
            return False  # kana among the Han
    return True


def _stop_word_share(text: str, expected: Language) -> float:
    words = _WORD.findall(text.lower()) if expected.spaced else text
    return sum(word in expected.stop_words for word in words) / max(len(words), 10)
