"""Any bytes give documents or one clear error."""

import io
import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crossnym.errors import InputError
from crossnym.languages import language
from crossnym.readers.corpus.dates import parse_date
from crossnym.readers.corpus.documents import prepare
from crossnym.readers.corpus.file_reader import FileReader
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import Reading
from crossnym.readers.corpus.summary import Summary
from crossnym.readers.word_lists import read_dictionary, read_gold, read_pairs
from crossnym.settings.corpus import CorpusSettings
from crossnym.settings.formats import FORMATS
from tests.readers.corpus.samples import FILES, HEADLESS, WIKI
from tests.readers.test_word_list_forms import LISTS

CORPORA = FILES | HEADLESS | {"wiki_00": WIKI}
PIECES = [
    *(bytes([byte]) for byte in b'"\n\r\t ,;|{}[]<>()\\/-=#&0\x00\x01\xff\xe4'),
    *(
        text.encode()
        for text in ("<doc>", "</doc>", "<p>", "<script>", "<!--", "&#0;", "\\ud800", "Ã©", "锛", "乾", "年")
    ),
    *(
        b'"text"',
        b"null",
        b"text\t",
        b"\n\n",
        b"WARC/1.0\r\n",
        b"<rss>",
        b"</rss>",
        b"\n1 of 2 DOCUMENTS\n",
        b"22/03/15",
    ),
]
ROUNDS = 20
ANY_BYTES = st.lists(st.sampled_from(PIECES) | st.binary(max_size=8), max_size=30).map(b"".join)
KEYS = st.sampled_from(["text", "date", "title", "id", "spans", "columns", "data", "0", "rendered", "x"])
ANY_JSON = st.recursive(
    st.none() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner),
)


def damaged(original, chance):
    content = bytearray(original if isinstance(original, bytes) else original.encode())
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(content) + 1)
        content[at : at + chance.choice((0, 1, 1, 9, 99))] = chance.choice(PIECES) * chance.choice((0, 1, 1, 1, 40))
    return bytes(content)


def check_corpus(name, content, code="en", given_format="auto"):
    reading = Reading(language(code), CorpusSettings(format=given_format))
    reader = FileReader(SourceFile(f"/{name}", len(content), 0, alone=len(content) % 2 == 0), reading)
    documents = [prepare(record, reading) for record in reader.records(io.BufferedReader(io.BytesIO(content)))]
    for one in documents:
        assert bool(one.text) != bool(one.reason and one.detail)
        json.dumps(one, default=str, ensure_ascii=False).encode()  # as Arrow will have to
    try:
        Summary.of(documents).check(f"/{name}", reading)
    except InputError as error:
        assert str(error).startswith(f"/{name}") and "\n" not in str(error)
    else:
        assert any(one.text for one in documents)


def check_list(path, content, reader):
    path.write_bytes(content)
    try:
        found = reader(path, language("en"), language("zh"))
    except InputError as error:
        assert str(error).startswith(str(path)) and "\n" not in str(error)
    else:
        assert all(entry[0].encode() for entry in found)


@pytest.mark.parametrize("name", CORPORA)
def test_damaged_corpora(name):
    chance = random.Random(name)
    for _ in range(ROUNDS):
        check_corpus(name, damaged(CORPORA[name], chance), chance.choice(("en", "zh")))


@pytest.mark.parametrize("given_format", ["auto", *(name for name, row in FORMATS.items() if row.reader)])
@given(ANY_BYTES, st.sampled_from(["en", "zh"]))
def test_any_bytes_in_any_format(given_format, content, code):
    check_corpus("a", content, code, given_format)


@settings(max_examples=300)
@given(st.dictionaries(KEYS, ANY_JSON))
def test_any_json(value):
    check_corpus("a.json", json.dumps(value).encode())


@settings(max_examples=500)
@given(st.lists(st.sampled_from([*"0123/-.: 年月日十〇元", "民國", "2022", "mar", "e9"]), max_size=12).map("".join))
def test_any_date(text):
    try:
        day = parse_date(text)
    except ValueError:
        return
    assert day is None or parse_date(day.isoformat()) == day


@pytest.mark.parametrize("number", range(len(LISTS)))
def test_damaged_word_lists(tmp_path, number):
    chance = random.Random(number)
    for _ in range(ROUNDS):
        reader = chance.choice((read_dictionary, read_pairs, read_gold))
        check_list(tmp_path / "list.txt", damaged(LISTS[number], chance), reader)


@given(content=ANY_BYTES)
def test_any_bytes_as_a_word_list(tmp_path_factory, content):
    check_list(tmp_path_factory.getbasetemp() / "any-list.txt", content, read_pairs)
