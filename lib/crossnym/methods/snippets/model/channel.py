"""p(syllables | pinyin), through Bayes' rule from what each English syllable becomes between its neighbours."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from crossnym.kernels.jit import compiled
from crossnym.kernels.ragged import offsets_of

MOST_PINYIN = 3
"""How many pinyin syllables an English one can become. It can also become none."""
_PRIOR_OF_COUNT = np.array([0.3, 1, 0.3, 0.03])
_ROUNDS = 8
_FEWEST_USES = 4  # a rarer run of several pinyin syllables is mostly a fault of the alignment
_DISCOUNT = 0.7  # taken off every count, for what was never seen
_BACK_OFF_COUNT = 1.0


class Channel(NamedTuple):
    """How often each of the sorted `contexts` became each of the `renderings`, as sparse rows."""

    contexts: np.ndarray
    offsets: np.ndarray
    outcomes: np.ndarray
    counts: np.ndarray
    renderings: np.ndarray
    """Pinyin syllables, joined by spaces."""

    @classmethod
    def train(cls, pairs: Sequence[tuple[list[str], list[str]]]) -> "Channel":
        """Take each name as its English and its pinyin syllables."""
        aligned = _aligned(pairs)
        uses = Counter(rendering for *_, rendering in aligned)
        counts = Counter(
            (context, rendering)
            for english, place, rendering in aligned
            if " " not in rendering or uses[rendering] >= _FEWEST_USES
            for context in _contexts(english, place)
        )
        cells = sorted(counts)
        contexts, sizes = np.unique(np.array([context for context, _ in cells], "S"), return_counts=True)
        renderings, outcomes = np.unique([rendering for _, rendering in cells], return_inverse=True)
        values = np.array([counts[cell] for cell in cells], np.int32)
        return cls(contexts, offsets_of(sizes), outcomes.astype(np.int32), values, renderings)

    def probabilities(self, english: list[str], place: int) -> np.ndarray:
        """Return p(rendering | the syllable at `place` and its neighbours)."""
        found = np.zeros(len(self.renderings))
        for context in _contexts(english, place):
            row = np.searchsorted(self.contexts, context.encode())
            if row < len(self.contexts) and self.contexts[row] == context.encode():
                cells = slice(self.offsets[row], self.offsets[row + 1])
                shares = (self.counts[cells] - _DISCOUNT) / (self.counts[cells].sum() + _BACK_OFF_COUNT)
                found *= 1 - shares.sum()
                found[self.outcomes[cells]] += shares
        return found


def _contexts(english: list[str], place: int) -> list[str]:
    """Return ever more telling descriptions of a syllable."""
    before, syllable, after = ["^", *english, "$"][place : place + 3]
    onset = before if len(before) == 1 else ""
    return [
        f"{syllable[0]}*",
        f"{syllable[:2]}*{syllable[-1]}",
        syllable,
        f"{onset}<{syllable}",
        f"{onset}<{syllable}>{after[0]}{len(after) > 1:d}",
        f"{before[-2:]}<{syllable}>{after[:2]}",
    ]


def _aligned(pairs: Sequence[tuple[list[str], list[str]]]) -> list[tuple[list[str], int, str]]:
    """Return what each syllable became, by EM over the alignments that keep both orders."""
    syllable_ids: dict[str, int] = {}
    rendering_ids: dict[str, int] = {}
    keys = []
    for english, pinyin in pairs:
        spans = (pinyin[start : start + count] for start in range(len(pinyin) + 1) for count in range(MOST_PINYIN + 1))
        columns = [rendering_ids.setdefault(" ".join(span), len(rendering_ids)) for span in spans]
        rows = [syllable_ids.setdefault(syllable, len(syllable_ids)) << 32 for syllable in english]
        keys.append(np.add.outer(rows, columns).ravel())
    distinct, cells = np.unique(np.concatenate(keys), return_inverse=True)
    shapes = np.array([(len(english), len(pinyin)) for english, pinyin in pairs])
    table = np.ones(len(distinct))
    for _ in range(_ROUNDS):
        counts = np.bincount(cells, _posteriors(shapes, table[cells], _PRIOR_OF_COUNT, 1))
        table = counts / (np.bincount(distinct >> 32, counts)[distinct >> 32] + 1)
    # Raised to a high power, the posteriors fall on the one best alignment.
    arcs = np.flatnonzero(_posteriors(shapes, table[cells], _PRIOR_OF_COUNT, 6) > 0.5)
    starts, renderings = offsets_of(np.array([len(key) for key in keys])), list(rendering_ids)
    owners = np.searchsorted(starts, arcs, side="right") - 1
    places = (arcs - starts[owners]) // ((shapes[owners, 1] + 1) * (MOST_PINYIN + 1))
    found = zip(owners.tolist(), places.tolist(), (distinct[cells[arcs]] % (1 << 32)).tolist(), strict=True)
    return [(pairs[owner][0], place, renderings[rendering]) for owner, place, rendering in found]


@compiled
def _posteriors(shapes: np.ndarray, chances: np.ndarray, priors: np.ndarray, power: int) -> np.ndarray:
    """Each pair's arcs are a block of `chances`: English syllable × first pinyin syllable × their number."""
    posteriors, start = np.zeros(len(chances)), 0
    for n, m in shapes:
        end = start + n * (m + 1) * len(priors)
        arcs = (chances[start:end].reshape(n, m + 1, len(priors)) * priors) ** power
        shares, start = posteriors[start:end].reshape(arcs.shape), end
        forward, backward = np.zeros((n + 1, m + 1)), np.zeros((n + 1, m + 1))
        forward[0, 0] = 1
        for i in range(n):
            for j in range(m + 1):
                for count in range(min(len(priors), m + 1 - j)):
                    forward[i + 1, j + count] += forward[i, j] * arcs[i, j, count]
        if forward[n, m] < 1e-300:
            continue
        backward[n, m] = 1 / forward[n, m]
        for i in range(n - 1, -1, -1):
            for j in range(m + 1):
                for count in range(min(len(priors), m + 1 - j)):
                    onward = arcs[i, j, count] * backward[i + 1, j + count]
                    backward[i, j] += onward
                    shares[i, j, count] = forward[i, j] * onward
    return posteriors
