"""Names that are easily cut, joined or respelled. The texts are model-written."""

from pathlib import Path

import pytest

from crossnym.languages import language
from crossnym.models.names import Recipe, finder
from crossnym.models.names.in_memory import find_names

NAMES = {
    "respelled": ["陈汎森", "乾安县"],
    "hyphen": ["俄罗斯", "乌克兰", "巴黎", "伦敦", "纳戈尔诺-卡拉巴赫"],
    "initial": ["J·K·费拉诺", "威廉·H.布雷文"],
    "title": ["沙海峰", "长谷川俊介"],
    "name-ends-in-s": ["Dorrigan's", "Pellham & Voss's", "Peter Kalumba"],
    "digit-in-name": ["7Q", "9-Twelve", "22nd Century Pictures"],
    "one-character-before-hyphen": ["让-吕克·瓦雷纳"],
    "bracket-in-name": ["刚果(金)", "刚果(布)", "北岭科技(深圳)有限公司"],
    "latin-in-chinese-name": ["7Q公司", "HB化学", "NVR集团"],
    "full-stop-as-dot": ["波兰", "韦尔纳", "立陶宛", "拉脱维亚"],
    "damaged-dot": ["玛尔塔·韦尔纳", "彼得·卡伦巴"],
    "padded-name": ["王岩", "张澜"],
    "radical-for-character": ["马丁·贝克曼", "西班牙"],
    "raised-mark": ["Peter Kalumba", "Nairobi", "Northridge"],
    "nickname": ["Tomas Lindqvar", "Robert Kalumba"],
    "name-starts-like-a-word": ["阿不都热合曼·买买提", "上官文清"],
}


def names_in(text):
    own = language("en" if text[0].isascii() else "zh")
    found = finder(Recipe.shipped(own))
    return set(find_names(found, [found.annotate([own.normalise(text)])]))


@pytest.mark.parametrize("kind", NAMES)
def test_a_name_is_found_whole(kind):
    assert set(NAMES[kind]) <= names_in((Path(__file__).with_name("whole_names") / f"{kind}.txt").read_text("utf-8"))


@pytest.mark.parametrize(
    ("text", "wrong"),
    [
        ("They sold 5G phones and 4K screens in Oslo, where 5G is new.", {"5G", "4K"}),
        ("Marta Werner's plan failed. Werner's aide left, and Werner said so.", {"Marta Werner's", "Werner's"}),
        ("总统会见了韦尔纳（左）和来自波兰（右）的客人。", {"韦尔纳(左)", "波兰(右)"}),
        ("你见过卡伦巴吗?韦尔纳没有回答。", {"卡伦巴吗·韦尔纳"}),
    ],
)
def test_what_only_looks_like_such_a_name_is_none(text, wrong):
    assert (found := names_in(text)) and not found & wrong
