import json

import pytest

from crossnym.readers.corpus.records import FAULT
from crossnym.readers.text import compression

TEXTS = {
    "zh": "朱镕基今天上午在北京会见了来访的代表团，双方谈到港口建设。",
    "zh traditional": "市長今天上午在臺北會見了來訪的代表團，雙方談到港口建設。",
    "ja": "市長は今朝、東京でアメリカの代表団と会談した。",
    "ru": "Мэр города принял делегацию и обсудил строительство порта.",
    "ru capitals": "МЭР ГОРОДА ПРИНЯЛ ДЕЛЕГАЦИЮ И ОБСУДИЛ СТРОИТЕЛЬСТВО ПОРТА",
    "fr": "Le maire a reçu la délégation créée à Noël, au cœur de l’été.",
    "en": "O’Brien paid £5 in São Paulo — twice.",
}
CASES = [
    *(("zh", name) for name in ("gb18030", "gbk", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
    *(("zh traditional", name) for name in ("big5", "gbk")),
    *(("ja", name) for name in ("shift_jis", "euc_jp", "iso2022_jp")),
    *((text, name) for text in ("ru", "ru capitals") for name in ("cp1251", "koi8-r", "cp866")),
    *((text, name) for text in ("fr", "en") for name in ("cp1252", "utf-16-le")),
]


@pytest.mark.parametrize(("text", "encoding"), CASES)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_the_same_text_as_from_utf8(read, text, encoding, end):
    clean = [one.text for one in read("a.txt", TEXTS[text], text[:2])]
    assert [one.text for one in read("a.txt", ((TEXTS[text] + end) * 2).encode(encoding), text[:2])] == clean * 2


def test_a_label_stands_for_its_superset_and_yields_to_utf8(read):
    for encoding in ("gbk", "utf-8"):
        [one] = read("a.txt", TEXTS["zh"].encode(encoding), "zh", encoding="GB2312")
        assert one.text == TEXTS["zh"]


def test_the_first_foreign_byte_may_come_late(read, monkeypatch):
    monkeypatch.setattr(compression, "CHUNK", 256)
    content = '{"text": "plain"}\n' * 99 + json.dumps({"text": TEXTS["zh"]}, ensure_ascii=False)
    last = read("a.jsonl", content.encode("gb18030"), "zh")[-1]
    assert (last.line, last.text, last.encoding) == (100, TEXTS["zh"], "gb18030")


@pytest.mark.parametrize(
    ("content", "code", "message"),
    [
        (TEXTS["zh"].encode("gbk"), "en", "reads as Chinese in gb18030. Check --languages and the order of --source"),
        (TEXTS["ru"].encode("cp1251"), "en", "reads as Russian in cp1251"),
        (TEXTS["ja"].encode("shift_jis"), "zh", "reads as Japanese in cp932"),
        (TEXTS["en"].encode("mac_roman"), "en", "--set source.encoding="),
        ("시장은 오늘 대표단을 만났다".encode("cp949"), "zh", "not Chinese in any usual encoding"),
        ("北京".encode("gbk"), "zh", "reads as gb18030 or big5hkscs"),
    ],
    ids=range(6),
)
def test_a_doubtful_encoding_is_a_message_and_never_garbled_text(read, content, code, message):
    [one] = read("a.txt", b"\n" + content, code)
    assert one.reason == FAULT
    assert "a.txt, line 2: not UTF-8" in one.detail
    assert message in one.detail
