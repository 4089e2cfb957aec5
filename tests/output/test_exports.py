import csv
import io
import json
import re

import openpyxl
import pytest
from translate.storage.tbx import tbxfile
from translate.storage.tmx import tmxfile

from crossnym.output.exports import FORMATS, export
from crossnym.output.lexicon_text import Pair
from tests.output.sample import ACCEPTED, SCRIPT

PAIRS = [Pair(*row[:7], str(row[7])) for row in ACCEPTED]
EVERY = [
    ("Marta Dibelo", "玛尔塔·迪贝洛"),
    ("Dibelo", "迪贝洛"),
    ("Bruno Kaminer", "卡米纳"),
    ("Kraków", "克拉科夫"),
    ("Null", "纳尔"),
    ("NA", "Nan"),
    ("=Sum(1)", "+合计"),
    ("Dibelo", "狄贝罗"),
    ('Smith, "Jones" & Co', "史密斯=>琼斯"),
    (SCRIPT, "[bold]#脚本\\"),
    ("Tab and line", "制表 符"),
]
FULL = [pair for pair in EVERY if pair[0] != "Bruno Kaminer"]
ONE_EACH = [pair for pair in FULL if pair[1] != "狄贝罗"]


def content(name, pairs=PAIRS, **options):
    return export(pairs, ["en", "zh"], name, **options).content


def pair(source, target="甲", score=0.9):
    return Pair(source, target, "PER", score, "full", 1, 1, "")


def test_csv_has_a_byte_order_mark_and_no_formula():
    written = content("csv")
    assert written.startswith(b"\xef\xbb\xbfsource,target,type,score,") and written.count(b"\r\n") == 12
    rows = [(row["source"], row["target"]) for row in csv.DictReader(io.StringIO(written.decode("utf-8-sig")))]
    assert rows == [("'=Sum(1)", "'+合计") if row[0] == "=Sum(1)" else row for row in EVERY]


def test_a_workbook_holds_names_as_text():
    _, *rows = openpyxl.load_workbook(io.BytesIO(content("xlsx"))).active.rows
    assert [(row[0].value, row[1].value) for row in rows] == EVERY
    assert {(row[0].data_type, row[3].data_type) for row in rows} == {("s", "n")}


def test_a_workbook_takes_no_name_for_markup_a_formula_or_a_link():
    names = ["<r><t>Ann</t></r>", "{=A1}", "https://example.org", "_x0041_", "007"]
    _, *rows = openpyxl.load_workbook(io.BytesIO(content("xlsx", list(map(pair, names))))).active.rows
    assert [(row[0].value, row[0].data_type, row[0].hyperlink) for row in rows] == [(name, "s", None) for name in names]


def test_what_a_sheet_cannot_hold_is_counted(monkeypatch):
    monkeypatch.setattr("crossnym.output.exports.sheets._MOST_ROWS", 3)
    pairs = [pair("Least", score=0.7), pair("a" * 32_768), pair("Ann"), pair("Bo")]
    exported = export(pairs, ["en", "zh"], "xlsx")
    sheet = openpyxl.load_workbook(io.BytesIO(exported.content)).active
    assert [cell.value for cell in sheet["A"]] == ["source", "Ann", "Bo"]
    assert exported.left_out == {"a name is too long for a cell": 1, "more rows than a sheet holds": 1}


def test_json_lines_keep_types():
    rows = [json.loads(line) for line in content("jsonl").splitlines()]
    assert [(row["source"], row["target"]) for row in rows] == EVERY
    assert (rows[5]["score"], rows[5]["source_count"], rows[5]["target_count"]) == (0.7, 1, None)


def test_translate_toolkit_reads_the_tmx():
    memory = tmxfile.parsestring(content("tmx"))
    assert [(unit.source, unit.target) for unit in memory.units] == FULL
    assert memory.translate("Kraków") == "克拉科夫"
    required = {"creationtool", "creationtoolversion", "segtype", "o-tmf", "adminlang", "srclang", "datatype"}
    assert set(memory.document.find("header").attrib) == required


def test_translate_toolkit_reads_the_tbx():
    base = tbxfile.parsestring(content("tbx"))
    assert [(unit.source, unit.target) for unit in base.units] == ONE_EACH
    assert base.document.xpath("//termEntry[2]/langSet[@xml:lang='zh']//term/text()") == ["迪贝洛", "狄贝罗"]


def test_muse_has_two_lower_case_tokens_a_line():
    written = export(
        [pair("Ada  Roe", "阿达 罗"), pair("ADA ROE", "阿达 罗"), pair("Ada Roe", "艾达")], ["en", "zh"], "muse"
    )
    assert written.content.decode() == "ada_roe 阿达_罗\nada_roe 艾达\n"
    assert written.left_out == {"the same as another in lower case": 1}


def test_glossaries_have_one_line_for_each_source():
    assert [tuple(line.split("\t")) for line in content("deepl").decode().splitlines()] == ONE_EACH
    assert list(map(tuple, csv.reader(io.StringIO(content("google").decode())))) == ONE_EACH


def test_a_glossary_keeps_the_best_pairs_that_fit():
    many = [pair(f"{number:0995}", score=1 - number / 20_000) for number in range(10_002)]  # 1,000 bytes a line
    written = export([pair("长" * 342), pair("\x00"), *reversed(many)], ["en", "zh"], "deepl")
    assert len(written.content) == 10_000_000 and written.content.endswith("9999\t甲\n".encode())
    assert sorted(written.left_out.values()) == [1, 1, 2] and written.written == 10_000


def synonyms(line):
    """Read a line as Solr's reference describes it."""
    assert not line.startswith("#") and "=>" not in re.sub(r"\\.", "", line)
    return [re.sub(r"\\(.)", r"\1", term).strip() for term in re.findall(r"(?:\\.|[^,\\])+", line)]


def test_synonyms_escape_their_own_syntax():
    pairs = [*PAIRS, pair("#1 Club", score=0), pair("+++")]
    rules = content("solr", pairs).decode().splitlines()
    assert [(first, other) for first, *others in map(synonyms, rules) for other in others] == [
        *EVERY[:2],
        EVERY[7],
        *EVERY[2:7],
        *EVERY[8:],
        ("#1 Club", "甲"),
    ]
    assert [rule["synonyms"] for rule in json.loads(content("elasticsearch", pairs))["synonyms_set"]] == rules


def test_two_senses_of_a_name_are_not_synonyms_of_each_other():
    senses = [pair("Norland", "诺兰州"), pair("Norland", "北国")._replace(entity_id="2")]
    assert content("solr", senses).decode() == "Norland, 诺兰州\nNorland, 北国\n"


def test_an_elasticsearch_set_is_cut_at_its_limit():
    written = export([pair(f"n{number}") for number in range(10_003)], ["en", "zh"], "elasticsearch")
    assert (len(json.loads(written.content)["synonyms_set"]), written.left_out.total()) == (10_000, 3)


def test_spacy_patterns_tie_the_forms_of_an_entity_together():
    patterns = [json.loads(line) for line in content("spacy").splitlines()]
    forms = [row["pattern"] for row in patterns if (row["label"], row["id"]) == ("PERSON", "Marta Dibelo")]
    assert forms == ["Marta Dibelo", "玛尔塔·迪贝洛", "Dibelo", "迪贝洛", "狄贝罗"]
    assert len(patterns) == len({name for both in EVERY for name in both})


def test_options_filter_and_reverse():
    written = content("deepl", min_score=0.9, partial=True, reverse=True).decode()
    assert written == "玛尔塔·迪贝洛\tMarta Dibelo\n迪贝洛\tDibelo\n卡米纳\tBruno Kaminer\n"
    assert b'srclang="zh"' in content("tmx", reverse=True)
    assert b"Kaminer" not in content("csv", partial=False)


@pytest.mark.parametrize("name", FORMATS)
def test_every_pair_is_written_or_counted(name):
    for pairs in ([], PAIRS):
        written = export(pairs, ["en", "zh"], name, min_score=0.56)
        assert written.written + written.left_out.total() == len(pairs)


def test_written_spellings_replace_the_targets_and_an_older_folder_says_that_it_has_none(published, crossnym, tmp_path):
    (tmp_path / "run.json").write_bytes((published / "run.json").read_bytes())
    header = "source\ttarget\ttype\tscore\textent\tsource_count\ttarget_count\tentity_id"
    rows = ["Dibelo\t迪贝洛\tPER\t0.9\tfull\t1\t1\t1", "Bergen\t卑尔根\tLOC\t0.8\tfull\t1\t1\t2"]
    (tmp_path / "lexicon.tsv").write_text(f"{header}\ttarget_written\n{rows[0]}\t迪貝洛\n{rows[1]}\n", "utf-8")
    command = ("export", tmp_path, "--format", "deepl")
    assert crossnym(*command, "--written")[1] == "Dibelo\t迪貝洛\nBergen\t卑尔根\n"
    assert crossnym(*command, "--written", "--reverse")[1] == "迪貝洛\tDibelo\n卑尔根\tBergen\n"
    assert crossnym(*command)[1] == "Dibelo\t迪贝洛\nBergen\t卑尔根\n"
    (tmp_path / "lexicon.tsv").write_text("\n".join([header, *rows]), "utf-8")
    assert crossnym(*command)[1] == "Dibelo\t迪贝洛\nBergen\t卑尔根\n"
    status, _, message = crossnym(*command, "--written")
    assert status == 2
    assert "has no column target_written" in message
