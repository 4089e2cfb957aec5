import numpy as np
import pytest

from crossnym.languages import language
from crossnym.models.composition import Composer, PhraseIndex, Translator
from crossnym.models.phrases import Phrases, glossary, rendered_order

EN, ZH = language("en"), language("zh")
WORDS = [("university", "大学"), ("seed", "种子"), ("alliance", "联盟"), ("world", "世界"), ("bank", "银行")]
TARGETS = ["卑尔根大学", "世界种子联盟", "世种盟", "挪威银行", "挪威", "世界银行"]


@pytest.fixture(scope="module")
def translator():
    within = Phrases([*TARGETS, "种子", "联盟"], ZH)
    return Translator(glossary(WORDS, EN, ZH, within), glossary([("Norway", "挪威")], EN, ZH, within), EN, ZH)


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("Alliance for the World's Seeds", "世界种子联盟", (1, 1, "", "")),
        ("University of Bergen", "卑尔根大学", (1 / 2, 2 / 5, "Bergen", "卑尔根")),
        ("Bank of Norway", "挪威银行", (1, 1, "", "")),
        ("World Seed Alliance", "世种盟", (0.6, 0.6, "", "")),
        ("Norway", "挪威", (0, 0, "", "")),
    ],
)
def test_words_are_covered_in_any_order(translator, source, target, expected):
    (cover,) = Composer(translator, TARGETS).covers([source], np.array([0]), np.array([TARGETS.index(target)]))
    assert cover[:4] == pytest.approx(expected)


def test_the_index_finds_the_translation_first(translator):
    index = PhraseIndex(translator, Phrases(TARGETS, ZH), len(TARGETS))
    _, columns, _ = index.nearest(["World Seed Alliance"], 2)
    assert [TARGETS[column] for column in columns] == ["世界种子联盟", "世界银行"]


@pytest.mark.parametrize(
    ("name", "order"),
    [
        ("Norway Seed Bank", [0, 1, 2]),
        ("Royal Bank of the North", [2, 0, 1]),
        ("Office for Seeds in Norway", [2, 1, 0]),
    ],
)
def test_what_describes_the_head_is_rendered_before_it(name, order):
    assert rendered_order(name, language("en")) == order


def test_a_word_with_many_translations_counts_once_in_the_index():
    targets = ["挪威时报", "时代时期", "时代"]
    within = Phrases(targets, ZH)
    words = glossary([("times", own) for own in ("时报", "时代", "时期")], EN, ZH, within)
    index = PhraseIndex(Translator(words, glossary([("Norway", "挪威")], EN, ZH, within), EN, ZH), within, len(targets))
    found = index.nearest(["Norway Times"], 3)
    assert [targets[column] for column in found.columns] == ["挪威时报", "时代", "时代时期"]
    assert found.scores == pytest.approx([2 * (0.5 + 0.6), 1 + 0.6, 0.5 + 0.6])
