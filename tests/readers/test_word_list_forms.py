"""Word lists as other tools and other people lay them out."""

import json

import pytest

from crossnym.errors import InputError
from crossnym.languages import language
from crossnym.output import exports
from crossnym.output.lexicon_text import Pair
from crossnym.readers.word_lists import read_pairs

PAIRS = [("Ana Brevin", "安娜·布雷文"), ("Oslo", "奥斯陆"), ("North Ridge Port", "北岭港")]
READINGS = ["Anna Buleiwen", "Aosilu", "Beiling gang"]
TMX = """<?xml version="1.0" encoding="UTF-16"?>
<!DOCTYPE tmx SYSTEM "tmx14.dtd">
<tmx version="1.4"><header srclang="zh-CN"/><body>{}</body></tmx>"""
TBX = '<tbx xmlns="urn:iso:std:iso:30042:ed-2"><text><body>{}</body></text></tbx>'


def each(template):
    return "".join(template.format(en=en, zh=zh, n=n, pinyin=READINGS[n]) + "\n" for n, (en, zh) in enumerate(PAIRS))


@pytest.fixture
def read(tmp_path):
    def pairs(content, name="list.txt", languages="en-zh"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_pairs(tmp_path / name, *map(language, languages.split("-")))

    return pairs


LISTS = [
    *map(
        each, ["Q90{n}\t{en}\t{zh}", "PER\t{en}\t{zh}", "{zh}\tLOC\t{en}", "人名,{zh},n.,{en}", "{zh}\t{pinyin}\t{en}"]
    ),
    *map(each, ["http://example.org/x\t{en}\t0.{n}\t{zh}", "en|{en}|zh|{zh}", "{zh} {en}", "{en} {zh} 0.5"]),
    *map(
        each, ["{n}. {en} {zh}", "{en} = {zh}", "{zh}：{en}", "{en}   {zh}", "{zh}{en}", "{zh}（{en}）", "{en}，{zh}"]
    ),
    *(
        f"{header}\n" + each("{n},注,{zh},Note {en},{en}")
        for header in (
            "序号,类别,中文名称,英文简称,英文名称",
            "編號,備註,中文譯名,說明,英文全稱",
            "id,kind,name_zh,note,name_en",
            "id,kind,Chinese (Simplified),note,English term",
            "id,kind,zh-CN,note,en-US",
        )
    ),
    "```\n" + each("<b>{en}</b>&nbsp;\t{zh}") + "```",
    json.dumps(dict(PAIRS)),
    json.dumps([{"en": en, "zh": zh} for en, zh in PAIRS], indent=1),
    TMX.format(
        each(
            '<tu><tuv xml:lang="ZH-CN"><seg>{zh}</seg></tuv><tuv xml:lang="fr"><seg>x</seg></tuv>'
            '<tuv lang="en_US"><seg><bpt i="1">&lt;b&gt;</bpt><hi>{en}</hi></seg></tuv></tu>'
        )
    ).encode("utf-16"),
    TBX.format(
        each(
            '<conceptEntry><langSec xml:lang="en"><termSec><term>{en}</term></termSec></langSec><langSec xml:lang="zh">'
            "<termSec><term>{zh}</term></termSec><termSec><term>旧</term>"
            '<termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote></termSec>'
            "</langSec></conceptEntry>"
        )
    ),
]


@pytest.mark.parametrize("content", LISTS, ids=range(len(LISTS)))
def test_every_form_gives_the_same_pairs_without_a_warning(read, caplog, content):
    assert read(content) == PAIRS
    assert not caplog.text


def test_a_choice_between_two_columns_of_words_is_told(read, caplog):
    assert read(each("{en}\t{zh}\tSee also {en}")) == PAIRS
    assert "took columns 1 and 2 for the names" in caplog.text


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        *(
            ("Oslo", f"奥斯陆{mark}奥斯洛", "Oslo=奥斯陆 Oslo=奥斯洛")
            for mark in ("；", "; ", "、", "，", "/", "，又译")
        ),
        ("Oslo", "奥斯陆（又译奥斯洛）", "Oslo=奥斯陆 Oslo=奥斯洛"),
        ("Oslo (city; capital)", "[地名]奥斯陆（挪威首都，港口）", "Oslo=奥斯陆"),
        ("Brevin/Brewin", "布雷文 # 待核", "Brevin=布雷文 Brewin=布雷文"),
        ("NRESCO", "北岭教育、科学及文化组织", "NRESCO=北岭教育、科学及文化组织"),
        ("Ridge, North", "北岭，北区", "Ridge, North=北岭，北区"),
        ("AB/CD", "北岭（香港）公司", "AB/CD=北岭（香港）公司"),
    ],
)
def test_several_renderings_and_notes_in_a_cell(read, source, target, expected):
    assert " ".join(map("=".join, read(f"source\ttarget\n{source}\t{target}\n"))) == expected


def test_renderings_in_a_list_with_spaces(read):
    assert read("North Ridge 北岭;北脊\nOslo 奥斯陆;奥斯洛\nBoeing 7 波音7\n") == [
        *(
            ("North Ridge", "北岭"),
            ("North Ridge", "北脊"),
            ("Oslo", "奥斯陆"),
            ("Oslo", "奥斯洛"),
            ("Boeing 7", "波音7"),
        )
    ]


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("kind", ["tmx", "tbx", "csv", "xlsx", "jsonl"])
def test_our_own_exports_come_back_exactly(read, kind, reverse):
    pairs = [*PAIRS, ("=Null & <Co> (UK)", "努尔（英国）"), ("A; B", "甲、乙")]
    rows = [Pair(*pair, "ORG", 0.9, "full", 1, 1, "1") for pair in pairs]
    assert read(exports.export(rows, ["en", "zh"], kind, reverse=reverse).content, f"names.{kind}") == pairs


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TMX.format('<tu><tuv xml:lang="de"><seg>x</seg></tuv></tu>'), "no entry in both en and zh; it has de"),
        (TMX.format("<tu>"), "line 3: broken XML: mismatched tag"),
        ('<!DOCTYPE tmx [<!ENTITY a "b">]><tmx/>', "declares entities"),
        ('<?xml version="1.0"?><xliff/>', "neither TMX nor TBX"),
    ],
    ids=range(4),
)
def test_faults_of_xml(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)
