import functools
import random

import numpy as np
import pyarrow as pa
import pytest

from crossnym.kernels.edit_distance import weighted_distances
from crossnym.kernels.ragged import Ragged
from crossnym.languages import language
from crossnym.methods.multi_feature.model.scores import Forms, NameFeatures, letter_costs
from crossnym.methods.multi_feature.model.words import Glossary, parts_of, translation_probabilities
from crossnym.models.dictionary import Dictionary, Entry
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


@pytest.mark.parametrize(
    ("name", "language", "parts"),
    [
        ("General Administration of Customs", EN, "custom general administr"),
        ("Bank of the West", EN, "west bank"),
        ("U.S. Army", EN, "US armi"),
        ("海关总署", ZH, "海关 总署"),
        ("教育部", ZH, "教育 部"),
        ("国家教育部", ZH, "国家 教育 部"),
        ("俱乐部", ZH, "俱乐部"),  # 俱乐 is no word
    ],
)
def test_words_swap_around_of_and_compounds_are_cut(name, language, parts):
    assert parts_of(name, language, {"海关", "总署", "国家", "教育", "部", "教", "育"}) == tuple(parts.split())


def features(pairs, sources, targets):
    glossary = Glossary.of(Dictionary.of([Entry(*pair) for pair in pairs], EN, ZH))
    source = Forms.of(list(sources), list(sources.values()), EN, glossary.source)
    target = Forms.of(list(targets), list(targets.values()), ZH, glossary.target)
    found = NameFeatures(source, target, 1 - 0.8 * np.eye(27), glossary.translations())
    return found.scores(np.arange(len(sources)), np.arange(len(targets)), np.ones((len(sources), len(targets))))


def test_the_four_scores_by_hand():
    pairs = [("education", "教育"), ("teaching", "教育"), ("ministry", "部"), ("part", "部")]
    sources, targets = (
        {"Ministry of Education": "ORG", "Lima": "PER"},
        {"教育部": "ORG", "利玛窦": "ANY", "财政部": "ORG"},
    )
    sound, meaning, length, context = features(pairs, sources, targets)
    assert sound[1, 1] == pytest.approx(np.exp(-(4 * 0.2 + 3) / 7))  # lima, limadou
    assert meaning[0] == pytest.approx([1, np.exp(-1), np.exp(-1)])  # a word's synonyms do not weaken it
    assert (length[0, 0], length[1, 1]) == pytest.approx((1, 4 / 7))
    assert context.tolist() == [[1, 1, 1], [0.9, 1, 0.9]]  # only a person and an organisation differ in type


def test_an_entry_counts_as_one_word_however_its_sides_are_cut():
    pairs = [("XBC", "国家广播公司"), ("country", "国家"), ("radio", "广播"), ("firm", "公司"), ("news", "新闻")]
    meaning = features(pairs, {"XBC News": "ORG"}, {"国家广播公司新闻": "ORG", "国家广播公司": "ORG"})[1]
    assert meaning[0] == pytest.approx([1, np.exp(-1 / 2)])


def test_an_empty_dictionary_translates_nothing():
    assert features([], {"Lima": "LOC"}, {"利马": "LOC"})[1] == pytest.approx(np.exp(-1))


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
