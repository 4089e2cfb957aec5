import gzip
import io
import random

import openpyxl
import pytest

from crossnym.errors import InputError
from crossnym.languages import language
from crossnym.models.dictionary import Entry
from crossnym.readers.word_lists import GoldName, read_dictionary, read_gold, read_pairs

PAIRS = [("Ana Brevin", "安娜·布雷文"), ("Null", "努尔"), ("North Ridge", "北岭市")]
TSV = "".join(f"{source}\t{target}\n" for source, target in PAIRS)


@pytest.fixture
def read(tmp_path):
    def written(reader, content, name="list.tsv", languages="en-zh"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return reader(tmp_path / name, *map(language, languages.split("-")))

    return written


def workbook(*sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


FILES = {
    "plain.tsv": TSV,
    "packed.tsv.gz": gzip.compress(TSV.encode()),
    "header.tsv": "Source\tTarget\n" + TSV,
    "languages.csv": "Our names\n\n中文,English,Note\n" + "".join(f'{b},"{a}",x\n' for a, b in PAIRS) + ",,\n",
    "unknown-header.csv": "Title\nLeft;Right\n" + TSV.replace("\t", " ; "),
    "turned.tsv": "".join(f"{b}\t{a}\n" for a, b in PAIRS),
    "other-direction.tsv": "source\ttarget\n" + "".join(f"{b}\t{a}\n" for a, b in PAIRS),
    "numbered.tsv": "# a comment\n" + "".join(f"{n}\t{a}\t{b}\tPER\n" for n, (a, b) in enumerate(PAIRS)),
    "excel.txt": TSV.replace("\n", "\r\n").encode("utf-16"),
    "gbk.csv": TSV.replace("\t", ",").encode("gbk"),
    "book.xlsx": workbook([["Notes"]], [[], [None, "Names"], [None, "zh", "en"], *((None, b, a) for a, b in PAIRS)]),
}


@pytest.mark.parametrize("name", FILES)
def test_every_layout_gives_the_same_pairs(read, name):
    assert read(read_pairs, FILES[name], name) == PAIRS


def test_muse(read):
    assert read(read_pairs, "city столица\nusb usb\nport порт\n".encode("cp1251"), languages="en-ru") == [
        ("city", "столица"),
        ("usb", "usb"),
        ("port", "порт"),
    ]


def test_weights_are_probabilities_or_counts(read):
    assert [entry.weight for entry in read(read_dictionary, "rain;雨;0,25\nrain;雨水;7.5e-1\n")] == [0.25, 0.75]
    assert [entry.weight for entry in read(read_dictionary, "rain\t雨\t3\nrain\t雨水\t1\nsun\t日\t9\n")] == [
        0.75,
        0.25,
        1,
    ]


def test_capitals_mark_names_unless_they_are_everywhere(read):
    def names(content, languages="en-zh"):
        return [entry.source for entry in read(read_dictionary, content, languages=languages) if entry.is_name]

    assert names("rain\t雨；雨水\nOslo\t奥斯陆\n") == ["Oslo"]
    assert names("Rain\t雨\nOslo\t奥斯陆\n") == []
    assert names("rain\t雨\nOslo\t奥斯陆\n", "zh-en") == ["奥斯陆"]
    assert names("rain\tдождь\nMonday\tпонедельник\nOslo\tОсло\n", "en-ru") == ["Oslo"]


def test_cedict_and_edict(read):
    cedict = "# CC-CEDICT\n#! version=1\n雨 雨 [yu3] /rain/\n北嶺 北岭 [Bei3 ling3] /North Ridge/\n"
    assert read(read_dictionary, cedict) == [Entry("rain", "雨"), Entry("North Ridge", "北岭", is_name=True)]
    assert read(read_pairs, cedict, languages="zh-en") == [("北岭", "North Ridge")]
    edict = "　？？？ /EDICT/\n雨;あめ(P) [あめ] /(n) (1) rain/(P)/EntL1X/\n林檎 [りんご] /(n) (uk) apple (fruit)/\n"
    entries = read(read_dictionary, edict.encode("euc_jp"), languages="en-ja")
    assert [entry[:2] for entry in entries] == [
        ("rain", "雨"),
        ("rain", "あめ"),
        ("apple", "林檎"),
        ("apple", "りんご"),
    ]


def test_gold_lists(read):
    header = "source\ttype\tsource_count\tfull\tfull_count\tpartial\tpartial_count\n"
    assert read(
        read_gold, header + "Ana Brevin\tPER\t21\t安娜·布雷文|安娜·布列文\t3\t布雷文\t12\nNA\tORG\t30\t\t0\t\t0\n"
    ) == [
        GoldName("Ana Brevin", "PER", 21, ("安娜·布雷文", "安娜·布列文"), 3, ("布雷文",), 12),
        GoldName("NA", "ORG", 30, (), 0, (), 0),
    ]
    expected = [GoldName("Oslo", "ANY", None, ("奥斯陆", "奥斯洛"), None, (), None)]
    assert read(read_gold, "Oslo,奥斯陆\nOslo,奥斯洛\n") == expected
    assert read(read_gold, "pair_id\tsource\ttargets\nx\tOslo\t奥斯陆|奥斯洛\n") == expected


def test_a_few_bad_rows_are_reported(read, caplog):
    assert len(read(read_pairs, TSV * 40 + "x" * 1001 + "\t雨\n")) == 120
    assert "1 of 121 rows are bad and left out (line 121: a cell of more" in caplog.text


@pytest.mark.parametrize(
    ("reader", "content", "message"),
    [
        (read_pairs, "weight\ttarget\n1\t雨\n2\t日\n", "no two columns"),
        (read_pairs, "", "holds no pairs"),
        (read_pairs, "Oslo\tОсло\n", "no two columns in English and Chinese"),
        (read_pairs, "Oslo,奥斯陆\nNull,努尔\nRidge, North,北岭\n", "line 3: 3 cells, not 2"),
        (read_pairs, TSV + "x" * 1001 + "\t北岭\n", "line 4: a cell of more than 1,000 characters"),
        (read_pairs, TSV.encode() + b"Jos\xe9\t" + "何塞".encode(), "line 4: some bytes are not UTF-8"),
        (read_dictionary, "source\ttarget\tweight\nrain\t雨\tNaN\n", "line 2: 'NaN' is not a number"),
    ],
    ids=range(7),
)
def test_faults_name_the_line_and_the_cause(read, reader, content, message):
    with pytest.raises(InputError, match=message):
        read(reader, content)


@pytest.mark.parametrize("name", ["plain.tsv", "languages.csv", "gbk.csv", "book.xlsx"])
def test_fuzzed_lists_give_pairs_or_a_message(read, name):
    original = FILES[name] if isinstance(FILES[name], bytes) else FILES[name].encode()
    chance = random.Random(name)
    for _ in range(100):
        content = bytearray(original)
        for _ in range(chance.randint(1, 5)):
            at = chance.randrange(len(content) + 1)
            content[at : at + chance.choice((0, 1, 9))] = chance.choices(
                b'"\n\t,;| #/[0\x00\xff', k=chance.randrange(3)
            )
        try:
            found = read(chance.choice((read_dictionary, read_pairs, read_gold)), bytes(content), name)
        except InputError as error:
            assert name in str(error)
        else:
            assert all(entry[0].encode() for entry in found)
