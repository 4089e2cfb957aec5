import functools
import random

import numpy as np
import pyarrow as pa
import pytest
from scipy import sparse

from crossnym.kernels.edit_distance import weighted_distances
from crossnym.kernels.ragged import Ragged
from crossnym.languages import language
from crossnym.methods.multi_feature.model import Forms, NameFeatures, letter_costs, translation_probabilities, words_of
from crossnym.models.transliteration import TransliterationModel

EN, ZH = language("en"), language("zh")


def test_weighted_distances_agree_with_the_recursive_definition():
    rng, costs = random.Random(0), np.random.default_rng(0).random((4, 4))
    rows = [tuple(rng.choices(range(4), k=length)) for length in range(7)]

    @functools.cache
    def distance(a, b):
        if not a or not b:
            return len(a) + len(b)
        return min(distance(a[1:], b) + 1, distance(a, b[1:]) + 1, distance(a[1:], b[1:]) + costs[a[0], b[0]])

    ragged = Ragged.of(pa.array(rows))
    assert weighted_distances(ragged, ragged, costs) == pytest.approx(
        np.array([[distance(a, b) for b in rows] for a in rows])
    )


def test_words_swap_around_of_and_compounds_are_cut():
    assert words_of("General Administration of Customs", EN, frozenset()) == ["custom", "general", "administr"]
    assert words_of("Bank of the West", EN, frozenset()) == ["west", "bank"]
    assert words_of("海关总署", ZH, frozenset({"海关", "总署"})) == ["海关", "总署"]


def test_the_three_scores_by_hand():
    source = Forms.of(["Ministry of Education", "Lima"], EN, frozenset())
    target = Forms.of(["教育 部", "利玛窦"], ZH, frozenset())
    table = np.zeros((len(source.vocabulary), len(target.vocabulary)))
    table[source.vocabulary["educ"], target.vocabulary["教育"]] = 0.9
    table[source.vocabulary["ministri"], target.vocabulary["部"]] = 0.5
    features = NameFeatures(source, target, 1 - 0.8 * np.eye(27), sparse.csr_array(table))
    sound, meaning, length = features.scores(np.arange(2), np.arange(2), np.array([True, False]))
    assert sound[1, 1] == pytest.approx(np.exp(-(4 * 0.2 + 3) / 7))  # lima, limadou
    assert meaning[0, 0] == pytest.approx(np.exp(-(0.1 + 0.5) / 2))
    assert meaning[1, 0] == pytest.approx(np.exp(-1))
    assert (length[0, 0], length[1, 1]) == pytest.approx((1, 4 / 7))


def test_model_1_sorts_out_which_word_is_which():
    table = translation_probabilities([([0, 1], [0, 1]), ([0, 2], [0, 2]), ([3, 1], [3, 1])], (4, 4)).toarray()
    assert table.argmax(1).tolist() == [0, 1, 2, 3]
    assert table.sum(1) == pytest.approx(1)


def test_learned_costs_know_that_pinyin_writes_r_as_l_and_v_as_w():
    costs = letter_costs(TransliterationModel.shipped("en-zh"))

    def cost(english, pinyin):
        return costs[ord(english) - 96, ord(pinyin) - 96]

    assert cost("m", "m") < cost("r", "l") < cost("r", "m") <= 1
    assert cost("v", "w") < 0.8 < cost("v", "k")
