"""Transliterations into Japanese, which writes its loan words in a script of their own."""

from collections.abc import Iterable, Sequence

import numpy as np
import regex

from crossnym.models.transliteration import TransliterationModel

_KATAKANA = regex.compile(r"[\p{Katakana}ー]{3,}")
_LEAST_LOG_RATIO = 8.0
"""About the log of the number of source words, among which a chance match can be found."""
_RIVALS = 3


def loan_words(pairs: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """Return the pairs of one word and a katakana word. Most are transliterations, so a model can learn from them."""
    return sorted({(word.lower(), loan) for word, loan in pairs if word.isalpha() and _KATAKANA.fullmatch(loan)})


def transliterations(
    sources: Sequence[str], targets: Sequence[str], model: TransliterationModel
) -> list[tuple[int, int]]:
    """Return the places of the source words and katakana words that sound alike, and more so than any rival."""
    words = [at for at, word in enumerate(sources) if word.isalpha()]
    loans = [at for at, word in enumerate(targets) if _KATAKANA.fullmatch(word)]
    if not words or not loans:
        return []
    left, right = [sources[at] for at in words], [targets[at] for at in loans]
    rows, columns, ratios = model.index(right).nearest(left, _RIVALS)
    order = np.lexsort((columns, rows, -ratios))
    of_words, of_loans = (order[np.unique(side[order], return_index=True)[1]] for side in (rows, columns))
    mutual = np.intersect1d(of_words, of_loans)
    return [(words[rows[at]], loans[columns[at]]) for at in mutual if ratios[at] >= _LEAST_LOG_RATIO]
