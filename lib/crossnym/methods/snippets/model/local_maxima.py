"""The comparison system of Wang et al.: n-grams that hang together, ranked by χ² and by their contexts."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from crossnym.kernels.similarity import paired_dots, unit_rows
from crossnym.kernels.trie import Trie, code_points
from crossnym.languages import language
from crossnym.methods.snippets.model.candidates import LONGEST, RUN
from crossnym.methods.snippets.model.script import DOT

_MOST_CANDIDATES = 300


def cohesion(runs: Sequence[str]) -> dict[str, float]:
    """Return SCPCD: an n-gram's distinct left times right neighbours, over the mean product of its halves' counts."""
    counts: Counter[str] = Counter()
    left, right = defaultdict(set), defaultdict(set)
    for number, run in enumerate(runs):
        # Each edge of a run is a new neighbour, or a name that always comes before a bracket could never win.
        for start in range(len(run)):
            for end in range(start + 1, min(start + LONGEST + 1, len(run)) + 1):
                counts[run[start:end]] += 1
                left[run[start:end]].add(run[start - 1 : start] or str(number))
                right[run[start:end]].add(run[end : end + 1] or str(number))

    def halves(ngram: str) -> float:
        return sum(counts[ngram[:cut]] * counts[ngram[cut:]] for cut in range(1, len(ngram))) / (len(ngram) - 1)

    return {ngram: len(left[ngram]) * len(right[ngram]) / halves(ngram) for ngram in counts if len(ngram) > 1}


def local_maxima(runs: Sequence[str]) -> list[str]:
    """Return the n-grams that score no less than those one character shorter, and more than those one longer."""
    scores, beaten = cohesion(runs), set()
    for ngram, score in scores.items():
        for part in (ngram[1:], ngram[:-1]):
            beaten.add(part if score >= scores.get(part, 0) else ngram)
    found = [ngram for ngram in scores if ngram not in beaten and len(ngram) <= LONGEST and ngram == ngram.strip(DOT)]
    return sorted(found, key=lambda ngram: (-scores[ngram], ngram))[:_MOST_CANDIDATES]


def holding(texts: Sequence[str], strings: Trie, count: int) -> sparse.csr_array:
    """Return the matrix of which of the `count` strings each text holds."""
    points = code_points("\n".join([*texts, ""]))
    places = np.arange(len(points))
    starts, _, found = strings.find(points, places, places + 1)
    rows = np.searchsorted(np.cumsum([len(text) + 1 for text in texts]), starts, side="right")
    return sparse.csr_array((np.ones(len(found)), (rows, found)), shape=(len(texts), count)).sign()


def context_similarity(
    snippets: Sequence[str], owners: np.ndarray, names: np.ndarray, candidates: Sequence[str]
) -> np.ndarray:
    """Return for each pair the cosine of tf-idf vectors over the name's snippets and all that hold the candidate."""
    chinese, ids = language("zh"), dict[str, int]()
    cells = [
        (row, ids.setdefault(word, len(ids)))
        for row, snippet in enumerate(snippets)
        for word in map(chinese.context_word, chinese.tokenise(" ".join(RUN.findall(snippet))))
        if word
    ]
    if not cells or not len(names):
        return np.zeros(len(names))
    counts = sparse.csr_array((np.ones(len(cells)), tuple(np.array(cells).T)), shape=(len(snippets), len(ids)))
    weights = sparse.csr_array(counts * np.log(len(snippets) / counts.sign().sum(axis=0)))
    distinct, columns = np.unique(candidates, return_inverse=True)
    of_names = sparse.csr_array((np.ones(len(owners)), (owners, np.arange(len(owners)))))
    of_candidates = holding(snippets, Trie(distinct.tolist()), len(distinct)).T.tocsr()
    return paired_dots(unit_rows(of_names @ weights), unit_rows(of_candidates @ weights), names, columns)
