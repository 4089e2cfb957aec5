import numpy as np
import pyarrow as pa
import pytest

from benchmarks.anchors import paired_p, withheld
from benchmarks.paper_scores import answers, mrr, ranks, recalls


def test_mrr_and_both_recalls():
    found = answers(pa.table({"source": list("aabbb"), "target": list("xypqr"), "score": [0.9, 0.1, 0.2, 0.5, 0.7]}))
    gold = {"a": {"x", "y", "z"}, "b": {"p"}, "c": {"w"}}
    assert ranks(found, gold).tolist() == [1, 3, np.inf]
    assert [mrr(ranks(found, gold), depth) for depth in (1, 5)] == pytest.approx([1 / 3, 4 / 9])
    assert recalls(found, gold) == pytest.approx((2 / 3, 3 / 5))


def test_six_gains_and_no_loss_have_a_chance_of_two_in_64():
    assert paired_p(np.arange(2.0, 8), np.ones(6)) == pytest.approx(2 / 64)


def test_the_dictionary_loses_whatever_gives_a_gold_pair_away():
    pairs = [("Glaciers", "氷原"), ("ice river", "氷河"), ("glacier lake", "氷河湖"), ("ice age", "氷河期")]
    assert withheld(pairs, {"glacier": {"氷河"}}, "en") == [("ice age", "氷河期")]
