"""Rounds of reinforcement, repeated until the scores settle."""

from dataclasses import dataclass
from typing import Literal

from crossnym.corpus.run import Run
from crossnym.corpus.stages.reinforce import Variant, largest_change, reinforcement_round
from crossnym.engine.lazy import Lazy, fingerprint
from crossnym.engine.stored import Table

Ending = Literal["converged", "unsupported", "cycle", "cap"]


@dataclass(frozen=True)
class Settled:
    """What the last round left, and how the rounds got there."""

    gains: Table
    """source, target, gain, source_supporters, target_supporters, for the pairs that were lent something."""
    convergence: list[float]
    """How far any score moved in each round, for `Mined.convergence`."""
    ending: Ending
    """`unsupported` if no pair lends to any other, and `cycle` if the scores alternate between two states."""


def reinforce_until_settled(
    run: Run,
    initial: Table,
    supports: Table,
    *,
    weight: float,
    variant: Variant,
    max_rounds: int,
    tolerance: float,
    label: str = "",
) -> Lazy[Settled]:
    """Repeat until no score is `tolerance` away from where it was one or two rounds ago, or for `max_rounds`.

    `initial` has source, target and score (R⁰, from 0 to 1), `supports` is a stage of the schema `SUPPORTS`, and
    `weight` is λ. Each round is stored, which keeps the plan of the next one small. The caller words any warning.
    """
    # Every round that may be needed is wired now, so that a rerun which computes none of them still claims them.
    rounds: list[Table] = []
    for number in range(1, max_rounds + 1):
        previous, title = rounds[-1] if rounds else None, f"{label} {number}".strip()
        rounds.append(run.stage(reinforcement_round, initial, supports, previous, weight, variant, label=title))
    return Lazy(fingerprint(rounds, tolerance), lambda: _settled(rounds, weight, tolerance))


def _settled(rounds: list[Table], weight: float, tolerance: float) -> Settled:
    moves: list[float] = []

    def moved(since: int, at: int) -> float:
        return weight * largest_change(rounds[since].value if since >= 0 else None, rounds[at].value)

    for at, gains in enumerate(rounds):
        moves.append(moved(at - 1, at))
        if moves[-1] < tolerance:
            return Settled(gains, moves, "unsupported" if gains.value.isEmpty() else "converged")
        # The two moves of a cycle are equally long, which spares most rounds the second comparison.
        if at >= 2 and abs(moves[-1] - moves[-2]) < tolerance and moved(at - 2, at) < tolerance:
            return Settled(gains, moves, "cycle")
    return Settled(rounds[-1], moves, "cap")
