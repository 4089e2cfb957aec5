import pyarrow as pa

from crossnym.languages import language
from crossnym.methods.fused.candidates.by_brackets import Attestations, Bracket, attestations, bracketed, renderings
from crossnym.models.transliteration import TransliterationModel

EN, ZH = language("en"), language("zh")


def test_a_bracket_may_hold_a_name_and_its_acronym_but_not_a_number_or_a_remark():
    text = ZH.normalise(
        "昨天，“世界种子联盟”（World Seed Alliance，简称WSA）开会（2025），会议（online）很长（见图）。"
    )
    assert list(bracketed(text, EN, ZH)) == [
        ("世界种子联盟", "World Seed Alliance", False),
        ("世界种子联盟", "WSA", False),
    ]


def test_the_rendering_may_stand_in_the_bracket():
    assert list(bracketed(ZH.normalise("黑客组织 Paper Crane（纸鹤）再度现身。"), EN, ZH)) == [
        ("纸鹤", "Paper Crane", True)
    ]


def test_a_rendering_ends_where_the_sound_does_or_else_may_at_any_word():
    brackets = [
        Bracket("埃塞俄比亚选手玛尔塔·迪贝洛", "Marta Dibelo", False, 1),
        Bracket("据白鲸影业", "White Whale", False, 1),
        Bracket("教练布鲁诺", "Bruno", False, 1),
    ]
    found = renderings(brackets, {"dibelo", "martadibelo", "whitewhale"}, TransliterationModel.shipped("en-zh"))
    assert found == [
        ("dibelo", "迪贝洛"),
        ("martadibelo", "玛尔塔·迪贝洛"),
        ("whitewhale", "影业"),
        ("whitewhale", "白鲸影业"),
    ]


def test_brackets_are_counted_for_every_ending_with_what_stands_before_it():
    brackets = [
        Bracket("选手玛尔塔·迪贝洛", "Marta Dibelo", False, 2),
        Bracket("是玛尔塔·迪贝洛", "Marta Dibelo", False, 1),
    ]
    counted = attestations(brackets, ["Dibelo", "Marta Dibelo"], ["玛尔塔·迪贝洛", "迪贝洛"], 2, (EN, ZH))
    found = Attestations.of(pa.table(counted.columns()), 2, 2)
    assert {kind: dict(+counts) for kind, counts in found.pairs.items()} == {
        "bracket": {(1, 0): 3, (1, 1): 3},
        "bracket_inside": {(1, 1): 3},
        "bracket_edge": {(1, 0): 1},
        "bracket_variety": {(1, 0): 2, (1, 1): 1},
        "bracket_longer": {(0, 0): 3, (0, 1): 3},
        "bracket_gloss": {},
    }
    assert (found.of_source.tolist(), found.of_target.tolist()) == ([0, 3], [3, 3])


def test_an_acronym_is_not_the_word_that_it_spells():
    found = attestations([Bracket("区域种子库", "ROSE", False, 1)], ["ROSE", "Rose"], ["区域种子库"], 1, (EN, ZH))
    assert found.of_source.tolist() == [1, 0]
