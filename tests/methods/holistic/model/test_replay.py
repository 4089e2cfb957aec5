import pyarrow as pa
import pytest

from crossnym.methods.holistic.model.replay import Replay

COLUMNS = ("source", "target", "source_neighbour", "target_neighbour", "relation")


def settled(scores, supports, threshold, max_rounds=30):
    """Take the scores of the pairs (0, 0), (1, 1) and so on, and supports as (receiver, lender, relation)."""
    ids = pa.array(range(len(scores)), pa.int32())
    rows = [(receiver, receiver, lender, lender, relation) for receiver, lender, relation in supports]
    lent = pa.table(dict(zip(COLUMNS, zip(*rows, strict=True), strict=True)))
    replay = Replay.of(pa.table({"source": ids, "target": ids, "score": scores}), lent)
    return replay.settled(threshold, 1, 0.5, max_rounds, 1e-9)["score"].to_pylist()


def test_each_further_supporter_counts_half_as_much():
    assert settled([0.2, 0.6, 1.0], [(0, 1, 1.0), (0, 2, 0.8)], 0.1) == pytest.approx([0.1 + 0.1 + 0.0375, 0.3, 0.5])


def test_an_offer_under_the_threshold_counts_for_nothing():
    assert settled([0.2, 1.0], [(0, 1, 0.1)], 0.3) == pytest.approx([0.1, 0.5])


def test_a_cycle_ends_in_the_same_state_whatever_the_cap():
    """Two groups of three support each other, and each passes θ only in the round after the other did."""
    supports = [(i, j, 1.0) for i in range(6) for j in range(6) if (i < 3) != (j < 3)]
    after = {cap: settled([1.0] * 3 + [0.6] * 3, supports, 0.61, cap) for cap in (10, 11, 60, 61)}
    assert after[10] != pytest.approx(after[11], abs=0.1)
    assert after[60] == after[61]
