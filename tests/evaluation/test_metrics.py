import numpy as np
import pyarrow as pa
import pytest
from scipy.stats import binomtest

from crossnym.evaluation.cross_validation import cross_validate, folds
from crossnym.evaluation.metrics import figures, groups, judged, precision_recall_curve, rank_figures, share_right
from crossnym.evaluation.significance import f1_interval, paired_p_value
from crossnym.readers.word_lists import GoldName

GOLD = [
    GoldName("Marta Dibelo", "PER", 90, ("玛尔塔·迪贝洛",), 12, ("迪贝洛",), 50),
    GoldName("W.S.A.", "ORG", 80, ("世界种子联盟",), 30, (), 0),
    GoldName("Bergen", "LOC", 30, ("卑尔根",), 10, (), 0),
    GoldName("Ashcombe", "LOC", 21, ("阿什科姆",), 0, (), 0),
]
ROWS = [
    ("Marta Dibelo", "迪贝洛", 0.9, "partial"),
    ("WSA", "世界种子联盟", 0.8, "full"),
    ("Bergen", "柏林", 0.7, "full"),
    ("Bergen", "卑尔根", 0.6, "full"),
    ("Ashcombe", "阿什肯", 0.5, "full"),
    ("Rabat", "拉巴特", 0.4, "full"),
]
LEXICON = pa.table(list(zip(*ROWS, strict=True)), names=["source", "target", "score", "extent"])
RIGHT, WRONG = [1, 1, 1, 1], [1, 0, 1, 0]


def test_exact_and_fuzzy_figures():
    assert figures(judged(LEXICON, GOLD, "exact")) == pytest.approx((1 / 3, 1 / 3, 1 / 3, 3, 3))
    assert figures(judged(LEXICON, GOLD, "fuzzy")) == pytest.approx((1 / 2, 2 / 3, 4 / 7, 4, 3))


def test_a_plain_list_requires_every_name_and_takes_a_part_as_fuzzy():
    plain = [GoldName(name.source, "", None, name.full, None, (), None) for name in GOLD]
    assert figures(judged(LEXICON, plain, "fuzzy"))[:2] == (0.5, 0.5)


def test_ranks_count_required_names_only():
    assert rank_figures(LEXICON, GOLD, "exact") == pytest.approx(
        {"mrr": 0.5, "top_1": 1 / 3, "top_5": 2 / 3, "top_10": 2 / 3}
    )


def test_the_curve_has_a_point_for_each_answer():
    assert np.array(precision_recall_curve(LEXICON, GOLD)) == pytest.approx(
        np.array([(0.8, 1, 1 / 3), (0.7, 1 / 2, 1 / 3), (0.5, 1 / 3, 1 / 3)])
    )


def test_every_row_of_a_score_band_is_judged_by_its_own_extent():
    assert share_right(LEXICON, GOLD, 0.6, 1) == (4, 0.75)


def test_names_are_grouped_by_type_and_frequency():
    found = {name: rows.tolist() for name, rows in groups(GOLD, {}).items()}
    assert (found["LOC"], found["frequent half"], found["rare half"]) == ([2, 3], [0, 1], [2, 3])


def test_the_interval_is_the_binomial_one_when_every_name_is_answered():
    assert f1_interval(np.array([RIGHT] * 300 + [WRONG] * 100)) == pytest.approx((0.708, 0.792), abs=0.006)


def test_the_paired_test_is_the_sign_test_when_every_name_is_answered():
    first, second = np.array([RIGHT] * 42 + [WRONG] * 8), np.array([RIGHT] * 30 + [WRONG] * 16 + [RIGHT] * 4)
    assert paired_p_value(first, second) == pytest.approx(binomtest(12, 16).pvalue, abs=0.02)
    assert paired_p_value(first, first) == 1


def test_a_choice_is_never_judged_on_the_names_that_chose_it():
    good_at = {fold: np.where((folds(50) == fold)[:, None], RIGHT, WRONG) for fold in range(5)}
    found = cross_validate(good_at)
    assert figures(found.verdicts).f1 == 0
    assert found.choices == [1, 0, 0, 0, 0]


@pytest.mark.parametrize(("rendering", "answered"), [("卑尔根", 0), ("Bergue", 1)])
def test_a_name_left_as_it_is_is_an_answer_only_within_one_script(rendering, answered):
    gold = [GoldName("Bergen", "LOC", 30, (rendering,), 10, (), 0)]
    lexicon = pa.table([["Bergen"], ["Bergen"], [0.9], ["full"]], names=LEXICON.column_names)
    assert figures(judged(lexicon, gold, "exact")).answered == answered
    assert share_right(lexicon, gold) == (answered, 0)
