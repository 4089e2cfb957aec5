"""The best labels of a linear-chain model whose features belong to word types."""

import numpy as np

from crossnym.kernels.jit import compiled


@compiled
def best_labels(words: np.ndarray, breaks: np.ndarray, scores: np.ndarray, transitions: np.ndarray) -> np.ndarray:
    """Label each line of `words` on its own. Lines lie between the positions `breaks`, which get label 0.

    `scores[word, place, label]` is what a word adds to a label when it stands at that place of the window centred on
    the labelled word. Past the end of a line the window sees the break.
    """
    width, size = scores.shape[1], scores.shape[2]
    labels = np.zeros(len(words), np.uint8)
    came_from = np.zeros((len(words), size), np.uint8)
    paths, extended = np.zeros(size, np.float32), np.zeros(size, np.float32)
    for line in range(len(breaks) - 1):
        before, after = breaks[line], breaks[line + 1]
        for label in range(size):
            paths[label] = -1e9 if label else 0.0
        for at in range(before + 1, after + 1):
            for label in range(size):
                best, previous = paths[0] + transitions[0, label], 0
                for other in range(1, size):
                    score = paths[other] + transitions[other, label]
                    if score > best:
                        best, previous = score, other
                extended[label], came_from[at, label] = best, previous
            for place in range(width):
                word = words[min(max(at + place - width // 2, before), after)]
                for label in range(size):
                    extended[label] += scores[word, place, label]
            for label in range(size):  # relative to label 0, so that a long line loses no precision
                paths[label] = extended[label] - extended[0]
        for at in range(after, before + 1, -1):
            labels[at - 1] = came_from[at, labels[at]]
    return labels
