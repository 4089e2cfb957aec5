from crossnym.languages import language
from crossnym.methods.fused.model.brackets import Bracket, attestations, bracketed, renderings
from crossnym.models.transliteration import TransliterationModel

EN, ZH = language("en"), language("zh")


def test_a_bracket_may_hold_a_name_and_its_acronym_but_not_a_number_or_a_remark():
    text = ZH.normalise(
        "昨天，“世界种子联盟”（World Seed Alliance，简称WSA）开会（2025），会议（online）很长（见图）。"
    )
    assert list(bracketed(text, EN, ZH)) == [("世界种子联盟", "World Seed Alliance"), ("世界种子联盟", "WSA")]


def test_a_rendering_ends_where_the_sound_or_the_agreement_between_sentences_does():
    brackets = [
        Bracket("埃塞俄比亚选手玛尔塔·迪贝洛", "Marta Dibelo", 1),
        Bracket("据白鲸影业", "White Whale", 1),
        Bracket("出品方是白鲸影业", "White Whale", 1),
        Bracket("教练布鲁诺", "Bruno", 1),
    ]
    found = renderings(brackets, ["Dibelo", "White Whale"], TransliterationModel.shipped("en-zh"))
    assert set(found) == {"玛尔塔·迪贝洛", "迪贝洛", "白鲸影业"}


def test_a_bracket_speaks_for_the_longest_name_before_it_and_less_for_shorter_ones():
    brackets = [Bracket("选手玛尔塔·迪贝洛", "Marta Dibelo", 2)]
    found = attestations(brackets, ["Dibelo", "Marta Dibelo"], ["玛尔塔·迪贝洛", "迪贝洛"], (EN, ZH))
    assert found.pairs == {(1, 0): (2, 0, 0), (1, 1): (0, 2, 0), (0, 0): (0, 0, 2), (0, 1): (0, 0, 2)}
    assert (found.of_source.tolist(), found.of_target.tolist()) == ([0, 2], [2, 0])
