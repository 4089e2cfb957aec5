import pytest

from crossnym.models.transliteration.han_readings import HanReader, family_name_fits

NAMES = {
    "Ichiro Morita": "森田一郎",
    "Park Min-jun": "朴敏俊",
    "Tran Van Minh": "陈文明",
    "Cheung Ka-ming": "张家明",
    "Mingyuan Li": "李明远",
    "Peter Kalumba": "彼得",
}


def test_each_name_is_read_in_its_own_tradition_and_no_other_fits():
    found = HanReader(list(NAMES)).matches(NAMES.values())
    assert sorted((place, string) for place, string, _ in found) == list(enumerate(NAMES.values()))[:-1]


def test_a_character_may_not_span_two_words():
    assert HanReader(["Xi An"]).read("先") == {}
    assert HanReader(["Xi An"]).read("西安").keys() == {0}


def test_an_unknown_reading_is_forgiven_only_on_request_and_at_a_cost():
    assert HanReader(["Kenta Morita"]).read("森田鑫太") == {}
    forgiving = HanReader(["Kenta Morita"], gaps=1)
    assert 0 < forgiving.read("森田鑫太")[0] < forgiving.read("森田健太")[0]


@pytest.mark.parametrize(
    ("word", "character", "fits"), [("Chan", "陈", True), ("Chen", "陈", True), ("Chan", "李", False)]
)
def test_family_names(word, character, fits):
    assert family_name_fits(word, character) == fits
