import json

import pyarrow as pa
import pytest
from pyarrow import feather

from crossnym.readers.text import compression
from tests.readers.corpus.samples import arrow

TEXTS = {
    "zh": "朱镕基今天上午在北京会见了来访的代表团，双方谈到港口建设。",
    "zh traditional": "市長今天上午在臺北會見了來訪的代表團，雙方談到港口建設。",
    "ja": "市長は今朝、東京でアメリカの代表団と会談した。",
    "ru": "Мэр города принял делегацию и обсудил строительство порта.",
    "ko": "시장은 오늘 아침 서울에서 대표단을 만나 항구 건설을 논의했다.",
    "ar": "استقبل العمدة الوفد صباح اليوم وناقش بناء الميناء الجديد.",
    "fr": "Le maire a reçu la délégation créée à Noël, au cœur de l’été.",
    "en": "O’Brien paid £5 in São Paulo — twice.",
}
CASES = [
    *(("zh", name) for name in ("gb18030", "gbk", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
    *(("zh traditional", name) for name in ("big5", "gbk")),
    *(("ja", name) for name in ("shift_jis", "euc_jp", "iso2022_jp")),
    *(("ru", name) for name in ("cp1251", "koi8-r", "cp866")),
    ("ko", "cp949"),
    ("ar", "cp1256"),
    *((text, name) for text in ("fr", "en") for name in ("cp1252", "mac-roman", "utf-16-le")),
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


@pytest.mark.parametrize(("text", "code", "encoding"), [("ja", "zh", "shift_jis"), ("zh", "en", "gbk")])
def test_an_encoding_that_cannot_be_told_is_a_message_whose_cure_works(read, text, code, encoding):
    content = TEXTS[text].encode(encoding)
    [one] = read("a.txt", content, code)
    assert one.reason == "undecodable bytes"
    assert "--set source.encoding=NAME, or check --languages and the order of --source" in one.detail
    assert read("a.txt", content, code, encoding=encoding)[0].text[:2] == TEXTS[text][:2].replace("長", "长")


def test_a_damaged_byte_costs_one_record(read):
    first, second = read("a.txt", TEXTS["zh"].encode() + b"\n\xe9x", "zh")
    assert (first.text, second.reason) == (TEXTS["zh"], "undecodable bytes")


def test_binary_columns_are_decoded(read):
    title, text = "港口".encode("gbk"), [TEXTS["zh"].encode("gbk")] * 2
    content = arrow(lambda sink: feather.write_feather(pa.table({"title": [title], "text": [text]}), sink))
    assert [one.text for one in read("a.arrow", content, "zh")] == ["\n".join(["港口", TEXTS["zh"], TEXTS["zh"]])]
