"""The single words of names, found in each article alone, so that a name which occurs once is found too."""

import numpy as np

from crossnym.models.names.base import Finder
from crossnym.models.names.tokens import TYPES, Tokens


def name_words(tokens: Tokens, finder: Finder) -> tuple[np.ndarray, np.ndarray]:
    """Return the tokens that are part of a name, and the place in TYPES of each one's type.

    The tagger misses many rare names, so a word also counts if it has a capital in mid-sentence and is not known as an
    ordinary word. Where there are neither capitals nor a tagger, every word counts. The user's own mentions are final.
    """

    def may_be_name(word: str) -> bool:
        is_word = len(word) > 1 and word[0].isalpha() and word[-1] != "."
        return is_word and not word[0].islower() and word.lower() not in finder.language.stop_words

    def is_unknown(word: str) -> bool:
        return word.lower() not in finder.word_facts and (word[0].isupper() or finder.tagger is None)

    follows_word = np.roll(tokens.each(lambda word: word[0].isalnum() or word in ",-("), 1) > 0
    untagged = follows_word & (tokens.each(is_unknown) > 0) & ~tokens.given
    found = np.flatnonzero((tokens.each(may_be_name) > 0) & ((tokens.labels > 0) | untagged))
    labels = tokens.labels[found].astype(np.int64)
    return found, np.where(labels > 0, (labels - 1) // 2, TYPES.index("ANY"))
