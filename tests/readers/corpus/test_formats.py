import bz2
import csv
import gzip
import io
import json
import lzma
import random
import textwrap
import tracemalloc
from datetime import date

import pyarrow as pa
import pytest

from crossnym.readers.corpus.records import FAULT
from crossnym.readers.text import compression

STORIES = [
    {"id": "a", "date": "2022-03-05", "title": "Talks, at last", "text": 'Ana Brévin said "yes".\nThen she left.'},
    {"id": "b", "date": "2022-03-25", "title": "", "text": "Null met NA; Nan stayed home."},
]
EXPECTED = [
    ("a", date(2022, 3, 5), 'Talks, at last\nAna Brévin said "yes".\nThen she left.'),
    ("b", date(2022, 3, 25), "Null met NA; Nan stayed home."),
]
JSONL = "".join(json.dumps(story, ensure_ascii=False) + "\n" for story in STORIES)
GIGAWORD = """\
<DOC id="XIN_ENG_20080101.0001" type="story" >
<HEADLINE>
AT&T and P&AMP;G sign
a deal
</HEADLINE>
<DATELINE>
LONDON, Jan. 1
</DATELINE>
<TEXT>
<P>
``It is done,'' said Ana
Brevin, as 1 &lt; 2.
</P>
<P>
Shares rose.
</P>
</TEXT>
</DOC>
<DOC id="XIN_ENG_20080102.0002" type="advis" >
<TEXT>
Editors, take note.
</TEXT>
</DOC>
<DOC id="XIN_ENG_20080103.0003" type="story" >
<TEXT>
No headline and
no paragraphs.
</TEXT>
</DOC>
"""


def table(separator, rows=None, **options):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **options).writerows(rows or [STORIES[0], *map(dict.values, STORIES)])
    return text.getvalue()


def good(documents):
    return [(one.id, one.date, one.text) for one in documents if one.reason is None]


def bad(documents):
    return [(one.line, one.reason) for one in documents if one.reason]


def fault(documents):
    assert documents[-1].reason == FAULT
    return documents[-1].detail


FILES = {
    "a.jsonl": JSONL,
    "no-suffix": JSONL,
    "blank-lines.jsonl": "\n" + JSONL.replace("\n", "\r\n \r\n"),
    "array.json": json.dumps(STORIES),
    "indented.json": json.dumps(STORIES, indent=2),
    "objects.json": "".join(json.dumps(story, indent=1) for story in STORIES),
    "synonyms.jsonl": JSONL.replace('"text"', '"Body"').replace('"date"', '"publishedAt"').replace('"id"', '"DOC_ID"'),
    "a.jsonl.gz": gzip.compress(JSONL.encode()),
    "members.jsonl.gz": b"".join(gzip.compress(line.encode()) for line in JSONL.splitlines(True)),
    "a.JSONL.BZ2": bz2.compress(JSONL.encode()),
    "a.jsonl.xz": lzma.compress(JSONL.encode()),
    "a.jsonl.zst": pa.compress(JSONL.encode(), "zstd", asbytes=True),
    "packed-in-secret.jsonl": gzip.compress(JSONL.encode()),
    "a.csv": table(","),
    "semicolons.csv": "sep=;\n" + table(";"),
    "titled.csv": "Export of 5 March\n\n" + table(",", quoting=csv.QUOTE_ALL) + ",,,\n",
    "a.tsv": table("\t"),
    "excel.tsv": table("\t").encode("utf-16"),
    "windows.csv": table(",").encode("cp1252"),
}


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_same_documents(read, name):
    assert good(read(name, FILES[name])) == EXPECTED


@pytest.mark.parametrize("content", [*(FILES[name] for name in ("a.jsonl", "indented.json")), GIGAWORD])
def test_chunks_may_end_anywhere(read, monkeypatch, content):
    whole = [(one.line, one.text) for one in read("a", content.replace("\n", "\r\n"))]
    for size in (97, 128, 131):
        monkeypatch.setattr(compression, "CHUNK", size)
        assert [(one.line, one.text) for one in read("a", content.replace("\n", "\r\n"))] == whole


def test_gigaword(read):
    documents = read("xin_eng_200801.gz", gzip.compress(GIGAWORD.encode()))
    first = 'AT&T and P&G sign a deal\nLONDON, Jan. 1\n"It is done," said Ana Brevin, as 1 < 2.\nShares rose.'
    assert good(documents) == [
        ("XIN_ENG_20080101.0001", date(2008, 1, 1), first),
        ("XIN_ENG_20080103.0003", date(2008, 1, 3), "No headline and no paragraphs."),
    ]
    assert bad(documents) == [(19, "not a story")]
    assert len(good(read("all", GIGAWORD, stories_only=False))) == 3


def test_broken_sgml_costs_one_document(read):
    documents = read("a.sgml", GIGAWORD.replace("</DOC>", "", 1) + "left over")
    assert bad(documents) == [(1, "broken SGML"), (19, "not a story"), (29, "broken SGML")]
    assert len(good(documents)) == 1


def test_a_hard_wrapped_chinese_name_is_whole(read):
    paragraph = "北岭市市长阿尔布雷希特今天上午在市政厅会见了来访的代表团，双方谈到港口建设和铁路运输。"
    wrapped = "\n".join(textwrap.wrap(paragraph, 8))
    sgml = f'<DOC id="XIN_CMN_20080101.0001" type="story">\n<TEXT>\n<P>\n{wrapped}\n</P>\n</TEXT>\n</DOC>'
    assert read("a.sgml", sgml, "zh")[0].text == paragraph
    assert read("a.txt", f"港口\n\n{wrapped}\n", "zh", format="files")[0].text == f"港口\n{paragraph}"
    in_json = json.dumps({"text": "\n".join(textwrap.wrap(paragraph, 18))})
    assert read("a.jsonl", in_json, "zh")[0].text == paragraph


def test_english_lines_join_with_a_space_and_headings_stay_apart(read):
    paragraph = "The mayor of North Ridge, Ana Brevin, met the visiting delegation at the city hall on Monday morning."
    text = f"Port talks\n{textwrap.fill(paragraph, 30)}\nThey agreed."
    assert read("a.txt", text, format="files")[0].text == f"Port talks\n{paragraph}\nThey agreed."
    assert read("a.jsonl", json.dumps({"text": "Ana Brevin\nTom Orlic"}))[0].text == "Ana Brevin\nTom Orlic"


def test_a_text_file_is_lines_or_one_document_dated_by_its_path(read):
    lines = read("names.txt", "Ana Brevin\n\nTom Orlic")
    assert [(one.line, one.text, one.date) for one in lines] == [(1, "Ana Brevin", None), (3, "Tom Orlic", None)]
    assert good(read("2022/03/05/a.txt", "One.\nTwo.", format="files")) == [("a.txt", date(2022, 3, 5), "One.\nTwo.")]


def test_mapped_columns(read):
    nested = json.dumps({"text": "Teaser", "Story": ["One.", "Two."], "meta": {"day": 20220305}, "id": 7})
    columns = {"text": "story", "date": "meta.day"}
    assert good(read("a.jsonl", nested, columns=columns)) == [("7", date(2022, 3, 5), "One.\nTwo.")]
    assert good(read("a.tsv", "x\tSome, text\n", columns={"text": 2, "id": 1})) == [("x", None, "Some, text")]
    assert good(read("a.jsonl", '{"id": "x", "text": "A", "date": "soon"}', columns={"date": ""})) == [("x", None, "A")]


def test_bad_json_records_have_a_line_and_a_reason(read):
    lines = [
        b'{"text": "fine"}',
        b'{"text": "cut',
        b"[1]",
        b'{"words": "x"}',
        b'{"text": {"a": 1}}',
        b'{"text": "x", "date": "2022-02-30"}',
        b'{"text": "caf\xe9"}',
        b'{"text": "\\ud800"}',
        b'{"text": "' + b"x" * 101 + b'"}',
        b'{"text": " "}',
        b'{"a":' * 100_000,
        '{"text": "déjà vu à Noël"}'.encode(),
    ]
    documents = read("a.jsonl", b"\n".join(lines), max_document_length=100)
    assert [text for _, _, text in good(documents)] == ["fine", "déjà vu à Noël"]
    reasons = ["not JSON", "not JSON", "no text field", "wrong type", "unreadable date", "undecodable bytes"]
    assert bad(documents) == list(enumerate([*reasons, "undecodable bytes", "too long", "empty", "not JSON"], 2))


@pytest.mark.parametrize("depth", [11, *range(900, 1000, 25)])
def test_deep_nesting_is_a_bad_record_also_just_below_the_parsers_own_limit(read, depth):
    nested = "[" * depth + "]" * depth
    assert bad(read("a.jsonl", f'{{"text": {nested}}}\n{nested}')) == [(1, "not JSON"), (2, "not JSON")]


def test_a_stray_quote_costs_at_most_its_own_row(read):
    documents = read("a.csv", 'id,text\n1,"open\n2,plain\n3,"closed"\n4,one,two\n5,"open')
    assert [text for _, _, text in good(documents)] == ["plain", "closed"]
    assert bad(documents) == [(2, "broken quotes"), (5, "wrong number of cells"), (6, "broken quotes")]
    unquoted = ['"Yes," she said', '"Never closed', "plain", 'ends in a quote"']
    documents = read("a.tsv", "id\ttext\n" + "".join(f"x\t{text}\n" for text in unquoted))
    assert [one.text for one in documents] == unquoted


@pytest.mark.parametrize("separator", ",\t;")
def test_csv_as_the_standard_library_writes_it(read, separator):
    chance = random.Random(1)
    texts = ["a" + "".join(chance.choices('ab",;\n', k=chance.randrange(12))).replace("\n", "\nc") for _ in range(200)]
    documents = read("a.csv", table(separator, [("id", "text", "n"), *(("x", text, 1) for text in texts)]))
    assert [one.text for one in documents] == texts


def test_control_characters_go_and_text_that_was_encoded_twice_is_mended(read):
    text = "\x1b[31mJosÃ©\x1b[0m didnâ€™t\tgo\x00\u2028to SÃO PAULO"
    assert read("a.jsonl", json.dumps({"text": text}))[0].text == "José didn't go\nto SÃO PAULO"


def test_dates_filter(read):
    documents = read("a.jsonl", JSONL + '{"text": "undated"}', since="2022-03-06", until="2022-03-25")
    assert (good(documents), bad(documents)) == (EXPECTED[1:], [(1, "outside the dates"), (3, "outside the dates")])


def test_spans_follow_the_text_through_normalisation(read):
    body = "ﬁrst…\r\n😀 O’Brien met Ana\u00ad in Oslo on Monday"
    names = {"O’Brien": "PERSON", "Ana\u00ad ": "per", "Oslo": "GPE", "Os": "ORG", "Monday": "DATE"}
    spans = [{"start": body.index(name), "end": body.index(name) + len(name), "label": names[name]} for name in names]
    [one] = read("a.jsonl", json.dumps({"title": "Title", "text": body, "spans": spans[::-1]}))
    marked = [(one.text[start:end], kind) for start, end, kind in one.spans]
    assert marked == [("O'Brien", "PER"), ("Ana", "PER"), ("Oslo", "LOC")]
    none, some = read("a.csv", 'text,spans\nAna,\nAna,"[[0, 3, ""PER""]]"\n')
    assert (none.spans, some.spans) == (None, [(0, 3, "PER")])


@pytest.mark.parametrize(
    "spans", [[[0, 900, "PER"]], [[2, 1, "PER"]], [[0, 201, "ORG"]], ["Ana"], "[", [[0, 3, "PER", "Bob"]], 5]
)
def test_bad_spans(read, spans):
    assert bad(read("a.jsonl", json.dumps({"text": "Ana " * 100, "spans": spans}))) == [(1, "bad spans")]


@pytest.mark.parametrize(
    ("name", "content", "settings", "message"),
    [
        ("a.jsonl", '{"text": "x", "date": "01/02/2024"}', {}, "line 1: '01/02/2024' may have the day or the month"),
        ("a.csv", "key,words\n1,x\n", {}, "no text column among 'key', 'words'. Name it with --set source.columns."),
        ("a.csv", "text\nx\n", {"columns": {"date": "day"}}, "no column 'day'"),
        ("a.jsonl", JSONL, {"columns": {"date": "day"}}, "no column 'day'"),
        ("a.json", '[{"text": "x"},\n{"text": oops}]', {}, "line 2: not JSON"),
        ("a.jsonl", "oops\n" * 5000, {}, "line 1 and the next 999 records: not JSON"),
        ("a.jsonl.gz", gzip.compress(JSONL.encode())[:-12], {}, "cut short or damaged"),
        ("a.zip", b"PK\x03\x04", {}, "a zip archive"),
        ("a.bin", bytes(range(128)), {}, "not a text file"),
        ("a.xml", "<news></news>", {}, "not Gigaword"),
    ],
    ids=range(10),
)
def test_faults_name_the_cause(read, name, content, settings, message):
    assert message in fault(read(name, content, **settings))


@pytest.mark.parametrize(
    ("name", "start", "filler", "message"),
    [
        ("a.jsonl.gz", b"", b"x", "longer than 16,000,000 characters"),
        ("a.json.gz", b'[{"text": "', b"x", "not JSON"),
        ("a.gz", b"<DOC>", b"x", "no <DOC> in"),
        ("a.txt.gz", b"", b" " * 1023 + b"\n", "unpacks to over 100 times its size"),
    ],
    ids=range(4),
)
def test_a_gigabyte_bomb_is_refused_in_bounded_memory(read, name, start, filler, message):
    bomb = gzip.compress(start) + gzip.compress(filler * (2**20 // len(filler))) * 1024
    tracemalloc.start()
    try:
        documents = read(name, bomb[: len(bomb) // 4] if start == b"" and len(filler) > 1 else bomb)
        assert tracemalloc.get_traced_memory()[1] < 100e6
    finally:
        tracemalloc.stop()
    assert message in fault(documents)


@pytest.mark.parametrize("name", ["a.jsonl", "indented.json", "a.csv", "excel.tsv", "a.jsonl.xz", "a.sgml", "a.txt"])
def test_fuzzed_files_give_documents_or_reasons_and_never_an_exception(read, name):
    original = FILES.get(name, GIGAWORD)
    original = original if isinstance(original, bytes) else original.encode()
    pieces = [*(bytes([byte]) for byte in b'"\n\r\t,{}[]<>\\\x00\xff\xe4&'), b"</DOC>", b"<DOC ", b"\\ud800", b"1e999"]
    chance = random.Random(name)
    for _ in range(150):
        content = bytearray(original)
        for _ in range(chance.randint(1, 6)):
            at = chance.randrange(len(content) + 1)
            content[at : at + chance.choice((0, 1, 9))] = chance.choice(pieces) * chance.choice((0, 1, 1, 40))
        documents = read(name, bytes(content), chance.choice(("en", "zh")))
        assert documents
        for one in documents:
            assert bool(one.text) != bool(one.reason and one.detail)
            json.dumps(one, default=str, ensure_ascii=False).encode()  # as Arrow will have to
