import pytest

from crossnym.languages import language

ZH, EN = language("zh"), language("en")


@pytest.mark.parametrize(
    ("name", "pinyin"),
    [
        ("布什", "bushi"),
        ("费德勒", "feidele"),
        ("曾荫权", "zengyinquan"),
        ("单霁翔", "shanjixiang"),
        ("解振华", "xiezhenhua"),
        ("朴槿惠", "piaojinhui"),
        ("解放军", "jiefangjun"),
        ("朴茨茅斯", "pucimaosi"),
        ("重庆", "chongqing"),
        ("贝拉克·奥巴马", "beilakeaobama"),
        ("ABC新闻", "abcxinwen"),
        ("·", ""),
    ],
)
def test_names_are_read_as_names(name, pinyin):
    assert ZH.romanise(name) == ZH.readings(name)[0] == pinyin


@pytest.mark.parametrize("spelling", ["Lu Xiulian", "Lü Xiulian", "Lyu Xiulian"])
def test_every_spelling_of_u_umlaut_is_a_reading(spelling):
    assert EN.romanise(spelling) in ZH.readings("吕秀莲")


@pytest.mark.parametrize("dot", ["·", "•", "‧", "・", "∙", "．", ".", " · "])
def test_every_dot_is_one(dot):
    assert ZH.normalise(f"貝拉克{dot}奧巴馬") == "贝拉克·奥巴马"


@pytest.mark.parametrize(
    ("text", "normalised"),
    [
        ("訪問義大利", "访问义大利"),
        ("拜登（Ｂｉｄｅｎ）說，「好」。", "拜登(Biden)说，“好”。"),
        ("增长3.5%，F-16战机", "增长3.5%，F-16战机"),
        ("维也纳-汉堡，維也納－漢堡", "维也纳-汉堡，维也纳-汉堡"),
        ("李𪸩．王𠮷", "李𪸩·王𠮷"),
        ("e\u200b\u0301", "é"),
        ("甲\x00乙\n丙", "甲\x00乙\n丙"),
    ],
)
def test_normalising(text, normalised):
    assert ZH.normalise(text) == normalised == ZH.normalise(normalised)


def test_context_words_leave_out_particles_numbers_and_marks():
    words = [ZH.context_word(token) for token in ZH.tokenise("总统 在2022年的访问。")]
    assert words == ["总统", None, None, "年", None, "访问", None]
