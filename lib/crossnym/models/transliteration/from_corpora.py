"""A transliteration model for two languages that have none, learned from the names of the corpora themselves."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
from rapidfuzz.distance import Indel

from crossnym.kernels.matching import match_greedily
from crossnym.languages import Language
from crossnym.models.transliteration.letters import spelled, trigram_counts
from crossnym.models.transliteration.model import TransliterationModel

_DIGRAPHS = re.compile("ph|[st]?ch|sh|zh|dzh|c(?=[eiy])|x")
_AS_ONE_LETTER = {"ph": "p", "x": "ks"}
_BY_PLACE = str.maketrans("bfvwdcgqjz", "pppptkkkss", "aeiouyh")
_REPEATED = re.compile(r"(.)\1+")
_LEAST_CONSONANTS = 3
_LEAST_LIKENESS = 0.5
_MOST_NAMESAKES = 30  # targets with the same consonants
_ROMANISED = 300  # words that teach the script
_SURE_BY_SOUND = 6.0  # nats
_MOST_SEARCHED = 3_000


@lru_cache(1 << 16)
def consonants(letters: str) -> str:
    """Return what most spellings of a name in most scripts have in common: its consonants, by where they are made."""
    plain = _DIGRAPHS.sub(lambda found: _AS_ONE_LETTER.get(found[0], "s"), letters)
    return _REPEATED.sub(r"\1", plain.translate(_BY_PLACE))


def learned_model(
    sources: Sequence[str], targets: Sequence[str], source: Language, target: Language
) -> TransliterationModel:
    """Take each side's names of one word, the commonest first.

    The first model learns from the pairs whose consonants agree, and from each script's own romanisation. The pairs
    that it is sure of then teach the second.
    """
    romanised = [(target.romanise(name), name) for name in targets[:: len(targets) // _ROMANISED + 1]]
    pairs = [*_with_the_same_consonants(sources, targets, source, target), *(own for own in romanised if own[0])]
    unrelated = trigram_counts(spelled(sources, source)[0])
    first = replace(TransliterationModel.blank(source, target), trigrams=unrelated).adapted(pairs, 6)
    rows, columns, ratios = first.index(targets).nearest(sources[:_MOST_SEARCHED], 2, both_orders=False)
    sure = match_greedily(rows, columns, ratios, _SURE_BY_SOUND)
    return first.adapted([(sources[i], targets[j]) for i, j in zip(rows[sure], columns[sure], strict=True)])


def _with_the_same_consonants(
    sources: Sequence[str], targets: Sequence[str], source: Language, target: Language
) -> list[tuple[str, str]]:
    by_consonants, found = defaultdict(list), []
    for j, letters in enumerate(map(target.romanise, targets)):
        by_consonants[consonants(letters)].append((j, letters))
    for i, letters in enumerate(map(source.romanise, sources)):
        alike = by_consonants.get(key := consonants(letters), [])[:_MOST_NAMESAKES]
        found += [
            (i, j, Indel.normalized_similarity(letters, own)) for j, own in alike if len(key) >= _LEAST_CONSONANTS
        ]
    rows, columns, likeness = np.array(found).reshape(-1, 3).T
    kept = match_greedily(rows.astype(np.int64), columns.astype(np.int64), likeness, _LEAST_LIKENESS)
    return [(sources[int(i)], targets[int(j)]) for i, j in zip(rows[kept], columns[kept], strict=True)]
