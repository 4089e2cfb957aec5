import numpy as np
import pytest

from crossnym.languages.han_script.han_readings import HanReader, family_name_fits, readings
from crossnym.models.transliteration.model import FLOOR

NAMES = {
    "Ichiro Morita": "森田一郎",
    "Park Min-jun": "朴敏俊",
    "Tran Van Minh": "陈文明",
    "Cheung Ka-ming": "张家明",
    "Mingyuan Li": "李明远",
    "Peter Kalumba": "彼得",
}


def ratio(name, string, gaps=0):
    return HanReader(["Li Na", name], apart=True).ratios(np.array([1]), [string], np.array([gaps]))[0]


def test_each_name_is_read_in_its_own_tradition_and_no_other_fits():
    strings, names, scores = HanReader(NAMES).matches(list(NAMES.values()))
    assert strings.tolist() == names.tolist() == [0, 1, 2, 3, 4]
    assert scores.tolist() == [ratio(*pair) for pair in NAMES.items()][:-1]


def test_a_ratio_is_the_readings_shares_and_the_letters_worth_in_one_of_five_traditions():
    shares = dict(readings("Mandarin", "西"))["xi"] + dict(readings("Mandarin", "安"))["an"]
    assert ratio("Xi An", "西安") == pytest.approx(shares + 4 * 2.0 - np.log(5))


def test_a_character_may_not_span_two_words():
    assert ratio("Xi An", "先") == FLOOR < ratio("Xian", "先")


def test_an_unknown_reading_is_forgiven_only_on_request_and_at_a_cost():
    assert ratio("Kenta Morita", "森田鑫太") == FLOOR
    assert 0 < ratio("Kenta Morita", "森田鑫太", 1) < ratio("Kenta Morita", "森田健太", 1)


def test_nothing_to_read_is_no_fault():
    assert len(HanReader([]).matches(["西安"]).rows) == len(HanReader(NAMES).matches([]).rows) == 0


@pytest.mark.parametrize(
    ("word", "character", "fits"), [("Chan", "陈", True), ("Chen", "陈", True), ("Chan", "李", False)]
)
def test_family_names(word, character, fits):
    assert family_name_fits(word, character) == fits
