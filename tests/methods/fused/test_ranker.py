import json

import numpy as np
import pytest
from scipy.special import expit

from crossnym.errors import InputError
from crossnym.methods.fused.ranker.network import Network
from crossnym.methods.fused.ranker.rankers import Ranker, Rankers
from crossnym.methods.fused.ranker.training import _joined, moved
from crossnym.methods.fused.signals import SIGNALS

SMALL = Network.of({"sound.a": [2, 1], "timing.b": [-1, -2], "(bias)": [0.5, 0], "(output)": [3]})


def test_shares_are_exact_whether_or_not_the_unit_is_on():
    features = {"sound.a": np.array([1, 1.0]), "timing.b": np.array([0.25, 1])}
    # The unit sees 0.5 and then -1, so it adds 1.5 and then nothing.
    assert SMALL.log_odds(features).tolist() == [3.75, 1.5]
    assert SMALL.shares(features, ["prior", "sound", "timing"]).tolist() == [[0.5, 5, -1.75], [0.5, 2, -1]]


def test_training_finds_planted_weights():
    rng = np.random.default_rng(0)
    features = {"sound.a": rng.random(20_000), "sound.b": rng.random(20_000)}
    labels = rng.random(20_000) < expit(-2 + 4 * features["sound.a"])
    found = Network.trained(features, labels, units=0, stiffness=0.1)
    assert found.weights.ravel() == pytest.approx([4, 0, -2], abs=0.15)


def test_hidden_units_learn_what_no_sum_of_features_can():
    features = dict(zip(("sound.a", "words.b"), np.tile([[0.0, 0, 1, 1], [0, 1, 0, 1]], 100), strict=True))
    labels = features["sound.a"] != features["words.b"]
    found = Network.trained(features, labels, units=8, stiffness=0.1)
    assert ((found.log_odds(features) > 0) == labels).all()


def test_a_few_decisions_move_the_weights_only_a_little():
    start = Network.of({"sound.a": [5.0], "(bias)": [0.0], "(output)": []})
    weight, bias = start.fitted({"sound.a": np.ones(3)}, np.zeros(3, bool), stiffness=4).weights.ravel()
    assert (weight - 5, bias) == pytest.approx((-3 * expit(weight + bias) / 4,) * 2, abs=2e-3)


def test_rejections_alone_lower_the_pairs_like_them_and_spare_the_others():
    start = Network.of({"sound.a": [0.0], "(bias)": [2.0], "(output)": []})
    like = np.arange(5000) < 100
    found = moved(start, {"sound.a": like + 0.0}, np.where(like, 0, np.nan))
    others, rejected = expit(found.log_odds({"sound.a": np.array([0, 1.0])}))
    assert others == pytest.approx(expit(2), abs=0.01)
    assert rejected < 0.5


def test_the_shipped_ranker_survives_being_stored_and_names_only_declared_signals(tmp_path):
    shipped = Rankers.load()
    (tmp_path / "ranker.json").write_text(shipped.to_json(), encoding="utf-8")
    assert Rankers.load(tmp_path / "ranker.json").to_json() == shipped.to_json()
    names = {name for ranker in shipped.variants.values() for network in ranker for name in network.names}
    assert {name.partition(".")[0] for name in names} == set(SIGNALS)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ({"format_version": 99}, "format version 99"),
        ({"format_version": 2, "variants": {}}, "not a ranker"),
        ([], "not a ranker"),
    ],
)
def test_another_file_is_refused(tmp_path, content, cause):
    (tmp_path / "ranker.json").write_text(json.dumps(content))
    with pytest.raises(InputError, match=cause):
        Rankers.load(tmp_path / "ranker.json")


def test_a_network_that_is_given_no_feature_adds_nothing():
    network = Network.trained({}, np.array([1.0, 1.0]), units=0, stiffness=1)
    assert network.log_odds({"sound.a": np.array([3.0, 4.0])}).tolist() == [0, 0]


def test_a_ranker_of_format_2_keeps_its_weights_but_for_the_signals_that_are_gone(tmp_path):
    weights = {"sound.a": [2.0], "timing.b": [5.0], "type.agrees": [1.0], "rivals.share of signal 8": [3.0]}
    network = weights | {"rivals.share of signal 5": [4.0], "(bias)": [-1.0], "(output)": []}
    ranker = dict.fromkeys(Ranker._fields, network)
    variants = {f"{sight}, {dates}": ranker for sight in ("seeing", "blind") for dates in ("dated", "undated")}
    (tmp_path / "old.json").write_text(
        json.dumps({"format_version": 2, "variants": variants, "types": {}, "names": {}})
    )
    features = {"sound.a": np.ones(1), f"rivals.share of signal {list(SIGNALS).index('dictionary')}": np.ones(1)}
    odds = Rankers.load(tmp_path / "old.json").variants["blind"].alone.log_odds(features)
    assert odds.tolist() == pytest.approx([2 + 3 + 0.8 * 1 + 0.5 * 4 - 1])


def test_runs_of_two_languages_are_fitted_on_the_features_of_both():
    joined = _joined([{"both": np.ones(2), "first": np.ones(2)}, {"both": np.ones(1), "second": np.ones(1)}])
    assert {name: own.tolist() for name, own in joined.items()} == {
        "both": [1, 1, 1],
        "first": [1, 1, 0],
        "second": [0, 0, 1],
    }
