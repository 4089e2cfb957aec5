import json

import numpy as np
import pytest
from scipy import sparse
from scipy.special import expit

from crossnym.errors import InputError
from crossnym.methods.fused.model.profiles import Timelines
from crossnym.methods.fused.model.ranker import fitted, load_rankers, shares


def test_training_finds_planted_weights():
    rng = np.random.default_rng(0)
    features = {"prior.always": np.ones(20_000), "sound.a": rng.random(20_000), "sound.b": rng.random(20_000)}
    labels = rng.random(20_000) < expit(-2 + 4 * features["sound.a"])
    found = fitted(features, labels, dict.fromkeys(features, 0.0), stiffness=0.1)
    assert list(found.values()) == pytest.approx([-2, 4, 0], abs=0.15)


def test_a_few_decisions_move_the_weights_only_a_little():
    found = fitted({"sound.a": np.ones(3)}, np.zeros(3, bool), {"sound.a": 5.0}, stiffness=4)
    assert found["sound.a"] == pytest.approx(5 - 3 * expit(found["sound.a"]) / 4, abs=1e-3)


def test_shares_are_summed_by_signal():
    found = shares({"sound.a": 2, "sound.b": -1, "timing.c": 3}, {"sound.a": [1], "sound.b": [0.5], "timing.c": [1]})
    assert {signal: values.tolist() for signal, values in found.items()} == {"sound": [1.5], "timing": [3]}


def test_weights_of_another_format_are_refused(tmp_path):
    (tmp_path / "ranker.json").write_text(json.dumps({"format_version": 2}))
    with pytest.raises(InputError, match="format version 2"):
        load_rankers(tmp_path / "ranker.json")


def test_timing_is_the_correlation_of_smoothed_days():
    days = np.random.default_rng(1).random((2, 30)) ** 4 * (np.arange(30) % 3 > 0)
    timelines = Timelines.of(sparse.csr_array(days))
    expected = np.corrcoef(*(np.convolve(row, [0.5, 1, 0.5], "same") for row in days))[0, 1]
    assert timelines.correlations(timelines, np.array([0]), np.array([1])) == pytest.approx([expected])
