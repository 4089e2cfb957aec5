import random

import pytest

from crossnym.languages import language

ZH = language("zh")


@pytest.mark.parametrize(
    "text",
    ["萧乾", "刘乾明", "王乾", "乾", "魏徵", "於可训", "黄日昇", "沈重阳", "工程师刘乾果然来了", "李𪸩", "坏子弹"],
)
def test_simplified_text_stays(text):
    assert ZH.normalise(text) == text


@pytest.mark.parametrize(
    ("written", "simplified"),
    [
        ("乾淨", "干净"),
        ("餅乾", "饼干"),
        ("蕭乾", "萧乾"),
        ("工程師劉乾明說，天氣乾燥。", "工程师刘乾明说，天气干燥。"),
        ("總部位於台北，之後遷走。", "总部位于台北，之后迁走。"),
        ("這是藉口，特徵明顯。", "这是借口，特征明显。"),
        ("項鍊", "项链"),
        ("记者刘乾果然说：“這裡很乾淨。”", "记者刘乾果然说：“这里很干净。”"),
        ("陳先生与工程师刘乾明", "陈先生与工程师刘乾明"),
        ("張暐與二噁英", "张暐与二恶英"),
    ],
)
def test_traditional_words_are_converted_and_names_keep_their_characters(written, simplified):
    assert ZH.normalise(written) == simplified


def test_no_character_becomes_a_rare_one_or_changes_twice():
    old = "\n".join(map(chr, range(0x4E00, 0xA000)))
    new = ZH.normalise(old)
    assert len(new) == len(old)
    assert set(new) <= set(old)
    assert ZH.normalise(new) == new


def test_every_piece_of_normalised_text_is_normalised():
    draw = random.Random(1)
    pieces = [*"乾淨净燥蕭萧劉刘於後徵特沈默藉口瞭解剋毒鍾書薴濛暐𪸩-.．· e\u0301\u200b（", "八濛山", "二噁英", "鍾繇"]
    for _ in range(2000):
        text = "".join(draw.choices(pieces, k=draw.randint(1, 8)))
        once = ZH.normalise(text)
        assert len(once) == len(ZH.as_written(text))
        for piece in (once, once[1:], once[:-1]):
            assert ZH.normalise(piece) == piece
