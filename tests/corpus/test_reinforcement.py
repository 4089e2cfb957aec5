"""How the rounds end, on a few pairs whose scores can be followed by hand."""

import pytest

from crossnym.corpus.stages.reinforce import SUPPORTS, Rounds, Variant, reinforce
from crossnym.engine.lazy import Lazy

MUTUAL = [(0, 1), (1, 0)]


# With λ = 0.2, a gain is half the lender's score, and a score is 0.2 × its gain + 0.8 × its first score.
@pytest.mark.parametrize(
    ("scores", "lending", "threshold", "max_rounds", "ending", "moves", "gains"),
    [
        ([0.5, 0.5], MUTUAL, 0.3, 9, "converged", [0.05, 0.005, 0.0005], {0: 0.2225, 1: 0.2225}),
        ([0.5, 0.5], MUTUAL, 0.3, 1, "cap", [0.05], {0: 0.25, 1: 0.25}),
        ([0.5, 0.5], MUTUAL, 0.6, 9, "unsupported", [0], {}),
        # Pair 2 lifts the others to just below θ. Each passes it only when the other has just lent, so they take turns.
        (
            [0.51, 0.509, 1],
            [*MUTUAL, (2, 0), (2, 1)],
            0.51,
            9,
            "cycle",
            [0.1255, 0.0455, 0.026635, 0.02573175],
            {0: 0.5282329375, 1: 0.4},
        ),
    ],
)
def test_the_rounds_end_for_the_right_reason(workspace, scores, lending, threshold, max_rounds, ending, moves, gains):
    def table(rows, schema):
        return Lazy(schema, lambda: workspace.spark.createDataFrame(rows, schema))

    initial = [(pair, pair, float(score)) for pair, score in enumerate(scores)]
    supports = table([(taker, taker, lender, lender, 1.0) for lender, taker in lending], SUPPORTS)
    # The second variant lends nothing, and so ends before the first.
    variants, rounds = [Variant(threshold, 0), Variant(2, 0)], Rounds(0.2, max_rounds, 0.001)
    found = workspace.stage_tables(
        reinforce, table(initial, "source int, target int, score double"), supports, rounds, variants
    )
    first, second = found["progress"].value.orderBy("variant").collect()
    assert (first.ending, second.ending, second.moves) == (ending, "unsupported", [0])
    assert first.moves == pytest.approx(moves)
    assert {row.source: row.gain for row in found["gains"].value.collect()} == pytest.approx(gains)
