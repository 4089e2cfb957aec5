import numpy as np
import pyarrow as pa
import pytest
from scipy.special import expit

from crossnym.methods.fused.ranker.judge import Reviewed, judge, judged_alone
from crossnym.methods.fused.ranker.network import Network
from crossnym.methods.fused.ranker.rankers import Ranker
from crossnym.methods.fused.signals import SIGNALS
from tests.methods.fused.inventories import apart

SOURCE = apart("en", "PER", {"Ana Brevin": 3, "Kalumba": 3})
TARGET = apart("zh", "PER", {"卡伦巴": 3, "安娜·布雷文": 3, "安娜布雷文": 3, "布雷文": 3})
SURELY_NAMES = {"source always": [50.0, 0.0]}
LATE = {"neighbours.support 0 to 0.15": 2, "topic.cosine 0.4 to 0.9": 5}


def linear(weights):
    return Network.of({name: [weight] for name, weight in ({"(bias)": 0} | weights).items()} | {"(output)": []})


def judged(odds, whole=(9, 9, -9, 9), decisions=(), names=SURELY_NAMES, rivals=None, support=None):
    """The pairs are Ana Brevin with its three targets, and then Kalumba with its own."""
    ranker = Ranker(linear({"sound.a": 1}), linear({"words.b": 1}), linear(LATE), linear(rivals or {}), linear({}))
    columns = judged_alone(ranker, {"sound.a": np.array(odds, float), "words.b": np.array(whole, float)})
    candidates = pa.table({"source": [0, 0, 0, 1], "target": [1, 2, 3, 0], "dictionary": [0] * 4} | columns)
    return judge(candidates, support, SOURCE, TARGET, ranker, names, Reviewed.of(decisions, SOURCE, TARGET))


def test_a_full_pair_must_also_be_whole_and_a_partial_one_need_not():
    found = judged([2, 0, 2, 3], whole=[1, 9, -1, 9])
    assert found.pairs.full.tolist() == [True, True, False, True]
    assert found.pairs.scores == pytest.approx([expit(2) * expit(1), 0.5, expit(2), expit(3)], abs=2e-4)


def test_a_pair_loses_by_how_far_it_is_behind_a_rival():
    found = judged([5, 2, -7, 3], rivals={"rivals.behind another target": -4})
    # The second pair is 3 behind, half of the feature's range. The third is hopeless, and is not compared.
    assert found.shares.sum(axis=1).tolist() == [5, 0, -7, 3]


def test_support_and_topic_add_to_their_own_signals_but_lift_no_hopeless_pair():
    support = pa.table({"source": [1, 0, 0], "target": [0, 3, 1], "support": [0, 1, 0.3], "topic": [0.5, 1, 0]})
    shares = dict(zip(SIGNALS, judged([1, 1, -7, 1], support=support).shares.T.tolist(), strict=True))
    assert (shares["neighbours"], shares["topic"]) == (
        [2, 2, 0, 0],
        [0, 0, 0, 1],
    )  # the first two are of one pair of entities


def test_the_chance_is_multiplied_by_that_of_the_source_being_a_name():
    found = judged([2, 2, 2, 2], names={"source has parts": [0, np.log(3)]})
    assert found.pairs.scores[[0, 3]] == pytest.approx([expit(2) / 4, expit(2) / 2], abs=2e-4)


def test_corpora_without_one_likely_pair_lower_every_score():
    found = judged([0, 0, 0, 0])
    assert (found.relatedness, found.pairs.scores[0]) == pytest.approx((0, expit(-6)), abs=2e-4)


def test_a_decision_holds_for_exactly_the_pair_that_it_names():
    found = judged([4, 4, 0, -4], decisions=[("Ana Brevin", "安娜布雷文", False), ("Kalumba", "卡伦巴", True)])
    assert found.pairs.scores[[0, 1, 3]] == pytest.approx([expit(4), 0, 1], abs=2e-4)
    assert [ids.tolist() for ids in found.confident()] == [[0, 1], [1, 0]]


def test_an_inflected_form_gives_way_to_the_dictionary_form_unless_it_was_accepted():
    source, target = apart("en", "LOC", {"Tarnova": 9}), apart("ru", "LOC", {"Тарнова": 9, "Тарновы": 9})
    ranker = Ranker(linear({"sound.a": 1}), linear({"(bias)": 9}), linear({}), linear({}), linear({}))
    columns = judged_alone(ranker, {"sound.a": np.array([4.0, 5.0])})
    candidates = pa.table({"source": [0, 0], "target": [0, 1], "dictionary": [0, 0]} | columns)

    def allowed(*decisions):
        reviewed = Reviewed.of(decisions, source, target)
        return judge(candidates, None, source, target, ranker, SURELY_NAMES, reviewed).allowed.tolist()

    assert allowed() == [True, False]
    assert allowed(("Tarnova", "Тарновы", True)) == [True, True]
