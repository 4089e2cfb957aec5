import numpy as np
import pytest

from crossnym.graphs.model.names import NameComparer, Names, WordSounds
from crossnym.languages import language
from crossnym.models.dictionary import Dictionary, Entry
from crossnym.models.transliteration import TransliterationModel

EN, ZH = language("en"), language("zh")
PAIRS = {
    "dictionary": ("Iceland", "冰島"),
    "sound": ("Martin Belinsky (poet)", "马丁·别林斯基"),
    "word by word": ("Glass Museum", "玻璃博物馆"),
    "sound and translation": ("University of Karlamo", "卡拉莫大学"),
    "another sound": ("University of Bistrov", "比斯特罗夫大学"),
    "spelling": ("Zyx-9_(album)", "ZYX 9"),
}
WORDS = [Entry("Iceland", "冰岛"), Entry("glass", "玻璃"), Entry("museum", "博物馆"), Entry("university", "大学")]


@pytest.fixture(scope="module")
def comparer():
    source, target = (
        Names([*names, "", "()"], one) for names, one in zip(zip(*PAIRS.values(), strict=True), (EN, ZH), strict=True)
    )
    model = TransliterationModel.shipped("en-zh")
    sounds = list(zip(*WordSounds(model, target.words()).pairs(source.words()), strict=True))
    return NameComparer(source, target, Dictionary.of(WORDS, EN, ZH), model, sounds)


@pytest.mark.parametrize("place", range(len(PAIRS)), ids=list(PAIRS))
def test_each_kind_of_evidence_proposes_and_prefers_its_pair(comparer, place):
    assert place in comparer.propose(np.array([place]), 1)[1]
    scores = comparer.scores(np.full(len(PAIRS), place), np.arange(len(PAIRS)))
    assert scores.argmax() == place
    assert 0.6 < scores[place] < 1


def test_nameless_entities_do_not_agree(comparer):
    nameless = np.array([len(PAIRS), len(PAIRS) + 1])
    assert not len(comparer.propose(nameless, 3)[0])
    assert comparer.scores(nameless, nameless) == pytest.approx([0, 0], abs=1e-9)


def test_a_qualifier_tells_namesakes_apart_without_dictionary_or_model():
    names = Names(["Salem, Oregon", "Salem (Tamil Nadu)"], EN), Names(["Salem (Oregon)", "Salem, Tamil Nadu"], EN)
    scores = NameComparer(*names, None, None, []).scores(np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1]))
    assert min(scores[0], scores[3]) > max(scores[1], scores[2]) > 0
