import itertools

import numpy as np

from crossnym.kernels.viterbi import best_labels


def test_every_line_gets_the_labels_that_exhaustive_search_finds():
    chance = np.random.default_rng(0)
    scores = chance.normal(size=(6, 5, 3)).astype(np.float32)
    transitions = chance.normal(size=(3, 3)).astype(np.float32)
    lines = [chance.integers(1, 6, size).tolist() for size in (4, 0, 1, 6, 2)]

    def total(line, labels):
        padded, path = [0, 0, *line, 0, 0], [0, *labels, 0]
        emitted = sum(scores[padded[at + place], place, label] for at, label in enumerate(labels) for place in range(5))
        return emitted + sum(transitions[step] for step in itertools.pairwise(path))

    words, expected = [0], [0]
    for line in lines:
        words += [*line, 0]
        expected += [*max(itertools.product(range(3), repeat=len(line)), key=lambda own: total(line, own)), 0]
    ids = np.array(words)
    assert best_labels(ids, np.flatnonzero(ids == 0), scores, transitions).tolist() == expected
