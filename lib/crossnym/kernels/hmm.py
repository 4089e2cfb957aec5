"""The hidden Markov model of alignment, in which each target symbol is emitted by one source position.

`emit[j, i]` is the probability that position i emits the j-th target symbol. `move[i, k]` is that of going from
position i to position k; its last row is for the start.
"""

import numpy as np

from crossnym.kernels.jit import compiled


@compiled
def forward(emit: np.ndarray, move: np.ndarray, alpha: np.ndarray, scales: np.ndarray) -> float:
    """Return the log of the sum over all alignments. Fill `alpha` with rows that sum to 1, and `scales` with theirs."""
    steps, states = emit.shape
    total = 0.0
    for j in range(steps):
        scale = 0.0
        for k in range(states):
            arriving = 0.0
            if j == 0:
                arriving = move[states, k]
            elif emit[j, k] > 0:
                for i in range(states):
                    arriving += alpha[j - 1, i] * move[i, k]
            alpha[j, k] = arriving * emit[j, k]
            scale += alpha[j, k]
        scales[j] = max(scale, 1e-300)
        for k in range(states):
            alpha[j, k] /= scales[j]
        total += np.log(scales[j])
    return total


@compiled
def expectations(emit: np.ndarray, move: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return how often each emission and each move is expected to be used, in the shapes of `emit` and `move`."""
    steps, states = emit.shape
    alpha, scales = np.empty((steps, states)), np.empty(steps)
    forward(emit, move, alpha, scales)
    beta, moves = np.zeros((steps, states)), np.zeros((states + 1, states))
    beta[steps - 1] = 1.0
    for j in range(steps - 1, 0, -1):
        for i in range(states):
            for k in range(states):
                onward = move[i, k] * emit[j, k] * beta[j, k] / scales[j]
                beta[j - 1, i] += onward
                moves[i, k] += alpha[j - 1, i] * onward
    emissions = alpha * beta
    moves[states] = emissions[0]
    return emissions, moves


@compiled
def jump(origin: int, destination: int, widest: int) -> int:
    """Return the column of a jump in a table of widths from -`widest` to `widest`; wider ones share the ends."""
    return min(max(destination - origin, -widest), widest) + widest
