"""The part of the signal `words` that asks whether the translated words stand as they would in a name."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np

from crossnym.methods.fused.candidates.proposer import Candidates
from crossnym.methods.fused.signals.base import Features, Measured, Measures, ramp
from crossnym.models.composition import Cover
from crossnym.models.phrases import atoms, rendered_order

MEASURES = ("swaps", "head_last", "head_early", "head_ending", "usual_words", "loose_characters")


def measure(
    pairs: Candidates, names: Sequence[str], sources: np.ndarray, targets: list[str], covers: Sequence[Cover]
) -> Measures:
    """`head_ending` is 1 if the target ends as names with this head do, -1 if not, and 0 if no such name is known."""
    language, theirs, taught = pairs.source.language, pairs.target.language, pairs.feedback

    def has_head(target: str, heads: tuple[str, ...]) -> bool:
        return theirs.compounding.has_head(target, heads, theirs)

    @lru_cache(1)
    def described(i: int) -> tuple[list[int], tuple[str, ...], set[str], Callable[[int], int]]:
        keys, order = atoms(names[i], language).keys, rendered_order(names[i], language)
        phrases = [*keys, *map(" ".join, pairwise(keys))]
        usual = {unit for key in phrases for known in (taught.words, taught.names) for unit in known.get(key, ())}
        endings = tuple(taught.words.get(keys[order[-1]], ())) if len(keys) > 1 else ()
        return order, endings, usual, cache(lambda mask: max(at for at, word in enumerate(order) if mask >> word & 1))

    table = np.zeros((len(covers), len(MEASURES)))
    for row, (i, target, (*_, links)) in enumerate(zip(sources.tolist(), targets, covers, strict=True)):
        order, endings, usual, rank = described(i)
        ending = (1 if has_head(target, endings) else -1) if endings else 0
        if not links:
            table[row, MEASURES.index("head_ending")] = ending
            continue
        # A name that opens with its head is read backwards, so that the features mean the same in every language.
        links = min(theirs.head_order.orders(links), key=lambda own: rank(own[0].source))
        ranks = [rank(link.source) for link in links]
        is_last = ranks[-1] == len(order) - 1
        table[row] = (
            sum(first > second for first, second in pairwise(ranks)),
            is_last and has_head(target, (links[-1].phrase,)),
            len(order) - 1 in ranks[:-1],
            ending,
            sum(len(link.phrase) for link in links if link.phrase in usual) / len(target),
            sum(len(link.phrase) == 1 and link.phrase not in usual for link in links),
        )
    return dict(zip(MEASURES, table.T, strict=True))


def features(pairs: Measured, several: np.ndarray) -> Features:
    both = pairs["source_cover"] * pairs["target_cover"] * several
    return {
        "words out of order": ramp(pairs["swaps"], 0, 2),
        "covered, in order": both * (pairs["swaps"] == 0),
        "the head comes last": pairs["head_last"] * several,
        "covered, the head last": both * pairs["head_last"],
        "the head comes early": pairs["head_early"],
        "ends as such names do": pairs["head_ending"] > 0,
        "covered, and ends as such names do": both * (pairs["head_ending"] > 0),
        "ends unlike such names": pairs["head_ending"] < 0,
        "the target's words are usual in names": pairs["usual_words"] * several,
        "all the target's words are usual in names": ramp(pairs["usual_words"], 0.7, 1) * both,
        "characters stand for words": ramp(pairs["loose_characters"], 0, 2),
    }
