"""WM-NE and WM-NE-Anchor: the n-grams of a name's snippets that sound like its generated transliteration."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, islice

import numpy as np
from rapidfuzz.distance import Levenshtein

from crossnym.kernels.jit import compiled
from crossnym.kernels.ragged import offsets_of
from crossnym.kernels.trie import code_points
from crossnym.methods.snippets.model.generator import pinyin
from crossnym.methods.snippets.model.language_model import EDGE, CharacterModel
from crossnym.methods.snippets.model.script import DOT, HAN
from crossnym.methods.snippets.model.search import Snippet

SNIPPETS_OF_NAME = 100
SNIPPETS_OF_ANCHOR = 30
LONGEST = 16
"""The longest n-gram, in characters."""
RUN = re.compile(f"[{HAN}]+(?:{DOT}[{HAN}]+)*")
_LOWEST_SCORE = 1e-4
_LOWEST_SIMILARITY = 0.6
_MOST_OF_NAME = 100  # candidates from those snippets
_MOST_OF_ANCHOR = 20
_OPEN_BRACKET = re.compile(r"\([^()\n]{0,40}$")
_NEXT_BRACKET = re.compile(r" ?\(([^()\n]*)\)")
_QUOTES = " \"'“”《》"


def similarity(candidate: str, transliteration: str) -> float:
    """Return TL: 1 - the edit distance of the two pinyin strings over their summed lengths."""
    first, second = _pinyin(candidate), _pinyin(transliteration)
    return 1 - Levenshtein.distance(first, second) / max(len(first) + len(second), 1)


def mined(snippets: Sequence[Snippet], transliteration: str, model: CharacterModel, anchored: bool) -> list[str]:
    """Return the candidates of WM-NE and, if `anchored`, those of WM-NE-Anchor, which must hold their anchor."""
    queries = [("", [snippet.shown() for snippet in snippets[:SNIPPETS_OF_NAME]], _MOST_OF_NAME)]
    for anchor in anchors(transliteration) if anchored else ():
        pages = (page for page in map("\n".join, snippets) if anchor in page)
        queries.append((anchor, list(islice(pages, SNIPPETS_OF_ANCHOR)), _MOST_OF_ANCHOR))
    runs = [[run for run in RUN.findall("\n".join(results)) if anchor in run] for anchor, results, _ in queries]
    best_first, found = scored_ngrams(chain.from_iterable(runs), transliteration, model), set[str]()
    for (anchor, _, most), text in zip(queries, map("\n".join, runs), strict=True):
        found.update(islice((ngram for ngram in best_first if anchor in ngram and ngram in text), most))
    return sorted(found)


def anchors(transliteration: str) -> list[str]:
    return list(dict.fromkeys(transliteration.replace(DOT, "")))


def scored_ngrams(runs: Iterable[str], transliteration: str, model: CharacterModel) -> dict[str, float]:
    """Return TL(w, W) · p(w) for the n-grams w over the thresholds, best first. p(w) is taken per character."""
    text = "\n".join(["\n", *sorted(set(runs)), ""])
    points = code_points(text).astype(np.int64)
    is_gap = points == ord("\n")
    points[is_gap | (points == ord(DOT))] = EDGE
    edge, previous = np.zeros_like(points), np.roll(points, 1)
    trigrams = (edge, edge, points), (edge, previous, points), (np.roll(points, 2), previous, points)
    chances = np.stack([model.log_probability(*trigram) for trigram in (*trigrams, (previous, points, edge))])
    sounds = list(map(pinyin, text))
    scores = _scores(
        is_gap,
        points == EDGE,
        chances,
        offsets_of(np.fromiter(map(len, sounds), np.int64)),
        code_points("".join(sounds)),
        code_points(_pinyin(transliteration)),
    )
    starts, lengths = np.nonzero(scores >= _LOWEST_SCORE)
    ngrams = (text[start : start + length] for start, length in zip(starts.tolist(), lengths.tolist(), strict=True))
    found = dict(zip(ngrams, scores[starts, lengths].tolist(), strict=True))
    return dict(sorted(found.items(), key=lambda item: (-item[1], item[0])))


def context_counts(candidates: Sequence[str], snippets: Sequence[Snippet]) -> tuple[list[int], list[int]]:
    """Count how often one of the name and a candidate follows the other in brackets, and how often they touch."""
    bracketed: Counter[str] = Counter()
    adjacent: Counter[str] = Counter()
    for before, after in snippets:
        if bracket := _OPEN_BRACKET.search(before):
            bracketed.update(_suffixes(before[: bracket.start()].rstrip(_QUOTES)))
        if bracket := _NEXT_BRACKET.match(after):
            bracketed.update(candidate for candidate in candidates if candidate in bracket[1])
        adjacent.update(_suffixes(before.rstrip(" ")))
        adjacent.update(suffix[::-1] for suffix in _suffixes(after.lstrip(" ")[::-1]))
    return [bracketed[candidate] for candidate in candidates], [adjacent[candidate] for candidate in candidates]


def _suffixes(text: str) -> list[str]:
    return [text[-length:] for length in range(1, min(len(text), LONGEST) + 1)]


def _pinyin(text: str) -> str:
    return "".join(map(pinyin, text))


@compiled
def _scores(
    is_gap: np.ndarray,
    is_edge: np.ndarray,
    chances: np.ndarray,
    offsets: np.ndarray,
    letters: np.ndarray,
    wanted: np.ndarray,
) -> np.ndarray:
    """Score by start and length. `chances` has ln p as first, second and later character, and ln p of ending there."""
    scores = np.zeros((len(is_gap), LONGEST + 1))
    for start in np.flatnonzero(~is_edge):
        distances, chance = np.arange(len(wanted) + 1), 0.0
        for length in range(1, LONGEST + 1):
            last = start + length - 1
            if is_gap[last]:
                break
            chance += chances[min(length - 1, 2), last]
            for letter in letters[offsets[last] : offsets[last + 1]]:
                diagonal, distances[0] = distances[0], distances[0] + 1
                for j in range(1, len(distances)):
                    replaced = diagonal + (letter != wanted[j - 1])
                    diagonal, distances[j] = distances[j], min(replaced, distances[j] + 1, distances[j - 1] + 1)
            likeness = 1 - distances[-1] / max(offsets[last + 1] - offsets[start] + len(wanted), 1)
            if length > 1 and not is_edge[last] and likeness >= _LOWEST_SIMILARITY:
                scores[start, length] = likeness * np.exp((chance + chances[3, last]) / (length + 1))
    return scores
