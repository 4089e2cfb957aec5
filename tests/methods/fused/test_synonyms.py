"""Rows that a person's full name vouches for, and those that need only the threshold."""

import numpy as np
import pytest

from crossnym.methods.fused.entities.rows import Rows
from crossnym.methods.fused.entities.synonyms import needs_no_lead, with_untranslated, with_usual_renderings
from tests.methods.fused.inventories import apart, scored


def scores_after(sources, targets, pairs):
    source, target = apart("en", "PER", dict.fromkeys(sources, 5)), apart("zh", "PER", targets)
    found, size = scored(source, target, pairs), len(pairs)
    rows = Rows(*found, np.ones(size, bool), found.sources, np.full(size, "PER"), np.arange(size))
    rows = with_usual_renderings(rows, source, target)
    return {(source.names[i], target.names[j]): score for i, j, score in zip(*rows[:3], strict=True)}


@pytest.mark.parametrize(("uses", "expected"), [(40, 0.8), (10, 0.2)])
def test_a_short_form_that_is_used_often_renders_the_surname(uses, expected):
    pairs = [("Ana Brevin", "贝礼文", 0.9, False), ("Brevin", "贝礼文", 0.2, True), ("Brevin", "布雷文", 0.9, True)]
    assert scores_after(("Ana Brevin", "Brevin"), {"贝礼文": uses, "布雷文": 90}, pairs)["Brevin", "贝礼文"] == expected


def test_a_rendering_of_the_given_name_is_not_one_of_the_surname():
    pairs = [("Ana Brevin", "安娜", 0.9, False), ("Brevin", "安娜", 0.2, True), ("Ana", "安娜", 0.9, True)]
    assert scores_after(("Ana", "Ana Brevin", "Brevin"), {"安娜": 40}, pairs)["Brevin", "安娜"] == 0.2


def test_a_name_in_its_own_characters_opens_with_the_surname():
    pairs = [("Taro Yamada", "山田太郎", 0.9, True), ("Yamada", "山田", 0.1, True), ("Yamada", "太郎", 0.1, True)]
    found = scores_after(("Taro Yamada", "Yamada"), {"山田太郎": 5, "山田": 9, "太郎": 9}, pairs)
    assert (found["Yamada", "山田"], found["Yamada", "太郎"]) == (0.8, 0.1)


@pytest.mark.parametrize(("entity", "uses", "expected"), [(1, 50, True), (0, 50, False), (1, 5, False)])
def test_a_frequent_rendering_of_another_sense_needs_only_the_threshold(entity, uses, expected):
    source, target = apart("en", "LOC", {"Verra": 5}), apart("zh", "LOC", {"维拉州": 40, "别尔拉国": uses})
    found = scored(source, target, [("Verra", "维拉州", 0.99), ("Verra", "别尔拉国", 0.85)])
    rows = Rows(*found, np.ones(2, bool), np.array([0, entity]), np.full(2, "LOC"), np.arange(2))
    assert needs_no_lead(rows, target).tolist() == [True, expected]


def test_a_name_that_is_left_as_it_is_has_a_weighed_type_and_a_shared_topic_unless_it_is_long_and_frequent():
    counts = {"Veltora": 40, "Brenvik": 6, "VLT": 40}
    source, target = apart("en", "PER", counts), apart("zh", "ORG", counts)
    ids, marks = np.zeros(0, np.int64), np.zeros(0, bool)
    none = Rows(ids, ids, np.zeros(0), marks, marks, ids, np.zeros(0, object), ids)
    kept = np.array([counts[name] for name in source.names])

    weights = {"source always": [0, 0, 1, 0], "source acronym": [0, 0, 0, 5]}

    def left(topic):
        rows = with_untranslated(none, np.arange(3), source, target, kept, np.full(3, topic), weights)
        return {source.names[i]: kind for i, kind in zip(rows.source, rows.type, strict=True)}

    assert left(0.0) == {"Veltora": "ORG"}
    assert left(0.5) == {"Veltora": "ORG", "Brenvik": "ORG", "VLT": "ANY"}
