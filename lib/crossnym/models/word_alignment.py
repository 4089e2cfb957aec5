"""A statistical dictionary from sentence pairs, by IBM Model 1 and then the HMM alignment model, as GIZA++ has them."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from crossnym.kernels.hmm import expectations, jump
from crossnym.kernels.jit import compiled
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.languages import Language
from crossnym.models.dictionary import Entry

LONGEST_SENTENCE = 100
"""In tokens. The HMM's cost is cubic in the length."""
_WIDEST_JUMP = 7
_UNALIGNED = 0.2
"""The HMM's prior that a target word comes from no source word."""
_LEAST_PROBABILITY = 0.02

Sentence = Sequence[str]


def learn_dictionary(
    sentences: Sequence[tuple[Sentence, Sentence]], source: Language, target: Language, iterations: int = 5
) -> list[Entry]:
    """Return p(target | source) for content words. Stems are aligned, and each is written as its commonest form."""
    sources, source_words = _encoded([pair[0] for pair in sentences], source)
    targets, target_words = _encoded([pair[1] for pair in sentences], target)
    rows, columns, probabilities = translation_table(sources, targets, iterations, iterations)
    likely = np.flatnonzero((probabilities >= _LEAST_PROBABILITY) & (rows < len(source_words)))
    entries = [Entry(source_words[rows[at]], target_words[columns[at]], float(probabilities[at])) for at in likely]
    kept = [entry for entry in entries if source.context_word(entry.source) and target.context_word(entry.target)]
    return sorted(kept, key=lambda entry: (entry.source, -entry.weight, entry.target))


def translation_table(
    sources: Ragged, targets: Ragged, model_1_iterations: int, hmm_iterations: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return source id, target id and probability. The empty word has the id after the last source word's."""
    width = int(targets.values.max()) + 1
    keys = _cells(*sources, *targets, int(sources.values.max()) + 1, width)
    distinct, cells = np.unique(keys, return_inverse=True)
    rows, columns = np.divmod(distinct, width)
    lengths = np.diff(sources.offsets), np.diff(targets.offsets)
    table, jumps = np.ones(len(distinct)), np.ones(2 * _WIDEST_JUMP + 1)
    for iteration in range(model_1_iterations + hmm_iterations):
        counts, jumps = _expected_counts(cells, *lengths, table, jumps, iteration >= model_1_iterations)
        table = counts / np.bincount(rows, counts)[rows]
    return rows, columns, table


def _encoded(sentences: Sequence[Sentence], language: Language) -> tuple[Ragged, list[str]]:
    forms = Counter(token for sentence in sentences for token in sentence)
    stems: dict[str, int] = {}
    words: list[str] = []
    ids = {}
    for form in sorted(forms, key=lambda form: (-forms[form], form)):
        ids[form] = stems.setdefault(language.context_word(form) or form.lower(), len(stems))
        if len(stems) > len(words):
            words.append(form)
    values = np.array([ids[token] for sentence in sentences for token in sentence])
    return Ragged(offsets_of(np.array([len(sentence) for sentence in sentences])), values), words


@compiled
def _cells(
    source_at: np.ndarray, source: np.ndarray, target_at: np.ndarray, target: np.ndarray, empty: int, width: int
) -> np.ndarray:
    """Key every target word with each word of its source sentence, and then with the empty word."""
    keys = np.empty(((np.diff(source_at) + 1) * np.diff(target_at)).sum(), np.int64)
    at = 0
    for pair in range(len(source_at) - 1):
        for j in range(target_at[pair], target_at[pair + 1]):
            for i in range(source_at[pair], source_at[pair + 1] + 1):
                keys[at] = (source[i] if i < source_at[pair + 1] else empty) * width + target[j]
                at += 1
    return keys


@compiled
def _expected_counts(
    cells: np.ndarray, sources: np.ndarray, targets: np.ndarray, table: np.ndarray, jumps: np.ndarray, hmm: bool
) -> tuple[np.ndarray, np.ndarray]:
    counts, jump_counts = np.full(len(table), 1e-12), np.ones(len(jumps))
    start = 0
    for pair in range(len(sources)):
        n, m = sources[pair], targets[pair]
        own = cells[start : start + m * (n + 1)]
        start += len(own)
        chances = table[own].reshape(m, n + 1)
        shares = _hmm_shares(chances, jumps, jump_counts) if hmm else chances / chances.sum(axis=1).reshape(m, 1)
        for at, share in enumerate(shares.ravel()):
            counts[own[at]] += share
    return counts, jump_counts


@compiled
def _hmm_shares(chances: np.ndarray, jumps: np.ndarray, jump_counts: np.ndarray) -> np.ndarray:
    """Return each target word's posterior over the source words and the empty word, and count the jumps."""
    m, n = chances.shape[0], chances.shape[1] - 1
    move, columns = np.empty((n + 1, n)), np.empty((n + 1, n), np.int64)
    for i in range(n + 1):
        for k in range(n):
            columns[i, k] = jump(i if i < n else -1, k, _WIDEST_JUMP)
        sharing = np.bincount(columns[i])
        for k in range(n):
            move[i, k] = jumps[columns[i, k]] / sharing[columns[i, k]]
        move[i] /= move[i].sum()
    aligned = (1 - _UNALIGNED) * chances[:, :n]
    emit = aligned + _UNALIGNED * chances[:, n:]
    emissions, moves = expectations(emit, move)
    shares = np.empty((m, n + 1))
    for j in range(m):
        for k in range(n):
            shares[j, k] = emissions[j, k] * aligned[j, k] / emit[j, k]
        shares[j, n] = max(1 - shares[j, :n].sum(), 0.0)
    for i in range(n + 1):
        for k in range(n):
            jump_counts[columns[i, k]] += moves[i, k]
    return shares
