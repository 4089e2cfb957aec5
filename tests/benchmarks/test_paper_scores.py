import numpy as np
import pyarrow as pa
import pytest

from benchmarks.anchors import cross_validated, frequent_list, paired_p, telling
from benchmarks.paper_scores import answers, mrr, ranks, recalls
from crossnym.corpus.terms import Spelled
from crossnym.models.terms.units import Units


def test_mrr_and_both_recalls():
    found = answers(pa.table({"source": list("aabbb"), "target": list("xypqr"), "score": [0.9, 0.1, 0.2, 0.5, 0.7]}))
    gold = {"a": {"x", "y", "z"}, "b": {"p"}, "c": {"w"}}
    assert ranks(found, gold).tolist() == [1, 3, np.inf]
    assert [mrr(ranks(found, gold), depth) for depth in (1, 5)] == pytest.approx([1 / 3, 4 / 9])
    assert recalls(found, gold) == pytest.approx((2 / 3, 3 / 5))


def test_six_gains_and_no_loss_have_a_chance_of_two_in_64():
    assert paired_p(np.arange(2.0, 8), np.ones(6)) == pytest.approx(2 / 64)


def test_the_dictionary_loses_whatever_gives_a_gold_pair_away():
    keys = ["glacier", "ice river", "glacier lake", "ice age"], ["氷原", "氷河", "氷河湖", "氷河期"]
    assert telling(*(Spelled(own, own) for own in keys), [("glacier", ["氷河"])]).tolist() == [True, True, True, False]


def test_the_frequent_list_has_single_words_that_occur_over_50_times_on_both_sides():
    source = Units(pa.table({"key": ["a", "b", "c d", "e"], "count": [51, 50, 90, 70]}), np.arange(4))
    target = Units(pa.table({"key": ["x", "y"], "count": [51, 50]}), np.arange(2))
    assert frequent_list(source, target, np.array([[0, 0], [0, 1], [1, 0], [2, 0], [3, 1], [3, -1]])) == {0: {0}}


def test_a_term_has_no_say_in_the_setting_that_it_is_judged_by():
    # Each setting suits one term alone, and so is never the best on the other four.
    assert cross_validated(np.where(np.eye(5), 1.0, 2.0)).tolist() == [2] * 5
