"""The entries here are model-written, in CC-CEDICT's format."""

import pytest

from crossnym.languages import language
from crossnym.models import cedict
from crossnym.models.dictionary import Dictionary, Entry


@pytest.mark.parametrize(
    ("line", "expected", "is_name"),
    [
        (
            "探 探 [tan4] /to look in on sb/to scout (a place); to probe/CL:個|个[ge4]/",
            ["look in on", "scout", "probe"],
            False,
        ),
        ("甲 甲 [jia3] /variant of 乙[yi3]/a long description of some thing/", [], False),
        ("魯卡 鲁卡 [Lu3 ka3] /Ruka (name)/Ana de Ruka (1901-1950), poet/", ["Ruka", "Ana de Ruka"], True),
        (
            "茶聯 茶联 [Cha2 lian2] /World Tea Union (WTU) (abbr. for 世茶聯|世茶联[Shi4 cha2])/",
            ["World Tea Union", "WTU"],
            True,
        ),
        ("維鎮 维镇 [Wei2 zhen4] /Veltown (Norland), a port/", ["Veltown"], True),
        ("維城 维城 [Wei2 cheng2] /Velia City, Velia/", ["Velia City"], True),
        ("北維 北维 [Bei3 wei2] /North Velia (Kingdom of Velia)/", ["North Velia", "Kingdom of Velia"], True),
        ("維山 维山 [Wei2 shan1] /Velian mountains/", ["Velian Mountains"], True),
        ("茶局 茶局 [Cha2 ju2] /Royal Tealeaf Board (Tea)/", ["Royal Tealeaf Board", "Tea"], True),
        ("魯卡 鲁卡 [[Lu3ka3]] /Ruka (name)/", ["Ruka"], True),
        ("茶壺 茶壶 [[cha2hu2]] /teapot 壺|壶[[hu2]]; kettle/", ["teapot", "kettle"], False),
        ("魯 鲁 [Lu3] /surname Lu/", [], True),
    ],
)
def test_definitions_become_short_equivalents(line, expected, is_name):
    assert [(entry.source, entry.is_name) for entry in cedict.entries([line])] == [(e, is_name) for e in expected]


def test_a_blind_dictionary_holds_no_name():
    entries = [
        Entry("Veltown", "維鎮", is_name=True),
        Entry("harbours", "港口"),
        Entry("the", "该"),
        Entry("tea pot", "茶壶"),
    ]
    seeing, blind = (Dictionary.of(entries, language("en"), language("zh"), blind) for blind in (False, True))
    assert [entry.target for entry in seeing.names()] == ["维镇"]
    assert blind.names() == []
    assert seeing.stems() == blind.stems() == {("harbour", "港口"): 1.0}
