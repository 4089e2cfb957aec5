"""The formats beyond plain JSON Lines, CSV and Gigaword, and how a file's format is told."""

import gzip
import json
from datetime import date

import pytest

from crossnym.readers.corpus.listing import list_local
from crossnym.readers.corpus.records import FAULT, Reading
from crossnym.readers.text import compression
from tests.readers.corpus.samples import EXPECTED, FILES, HEADLESS, ROWS, WIKI, each, warc

TEXTS = [row["text"] for row in ROWS]


def dated(documents):
    assert [one.detail for one in documents if one.reason] == []
    return [(one.date, one.text) for one in documents]


@pytest.mark.parametrize("name", FILES)
def test_every_container_gives_the_same_documents_without_a_warning(read, name):
    documents = read(name, FILES[name])
    assert dated(documents) == EXPECTED
    assert [one.detail for one in documents] == [None, None]


@pytest.mark.parametrize("name", HEADLESS)
def test_a_table_without_a_header_says_which_columns_it_took(read, name):
    documents = read(name, HEADLESS[name])
    assert dated(documents) == [(day, text) for (day, _), text in zip(EXPECTED, TEXTS, strict=True)]
    assert "has no header, so took column" in documents[0].detail


def test_hives_columns_by_number_and_its_nulls(read):
    documents = read("000000_0", HEADLESS["000000_0"], columns={"text": 4, "title": 3, "id": 1})
    assert [(one.id, one.text, one.detail) for one in documents] == [("1", TEXTS[0], None), ("2", TEXTS[1], None)]


def test_backslashes_escape_only_where_doubled_quotes_make_no_sense(read):
    rows = ['"C:\\"', '"a \\", b\\" c"', '"one\ntwo \\"x\\""', '"\\"Yes\\" in C:\\\\"', '"say ""so"""']
    documents = read("a.csv", "text,n\n" + "".join(f"{row},1\n" for row in rows))
    assert [one.text for one in documents] == ["C:\\", 'a ", b" c', 'one\ntwo "x"', '"Yes" in C:\\', 'say "so"']


def test_wikiextractor_and_wmt(read):
    documents = read("wiki_00", WIKI + '<doc id="3" url="x" title="A &gt; B">\nA &gt; B\n\n</doc>\n')
    assert [(one.date, one.text) for one in documents[:2]] == [(None, text) for _, text in EXPECTED]
    assert documents[2].reason == "title only"
    wmt = '<srcset>\n<doc docid="a" genre="news">\n<p>' + each('<seg id="{n}">{text}</seg>\n') + "</p></doc></srcset>"
    assert [(one.id, one.text) for one in read("test.sgm", wmt)] == [("a", "\n".join(TEXTS))]


def test_a_column_inside_a_wrapper_can_be_named_and_the_message_lists_its_keys(read):
    content = json.dumps({"status": "ok", "articles": [{"words": text} for text in TEXTS]})
    assert "no text column among 'words'" in read("a.json", content)[0].detail
    for name in ("words", "articles.words"):
        assert [one.text for one in read("a.json", content, columns={"text": name})] == TEXTS


def test_comments_are_not_taken_for_a_document_whose_text_has_an_unknown_name(read):
    [one] = read("a.jsonl", json.dumps({"words": TEXTS[0] * 9, "comments": [{"text": "First!"}]}))
    assert one.reason == "no text field"


def test_a_list_of_texts_is_a_column_only_when_the_file_holds_nothing_else(read):
    line = json.dumps({"text": TEXTS})
    assert (
        [one.text for one in read("a.json", line)] == [one.text for one in read("a.json", json.dumps(TEXTS))] == TEXTS
    )
    assert [one.text for one in read("a.jsonl", f"{line}\n{line}")] == ["\n".join(TEXTS)] * 2
    [uneven] = read("a.json", json.dumps({"text": [*TEXTS, "More."], "date": ["2022-03-05", "2022-03-06"]}))
    assert uneven.detail == "columns of 2 dates and 3 texts."


@pytest.mark.parametrize("indent", [None, 1])
def test_a_wrapper_too_large_to_hold_is_streamed(read, monkeypatch, indent):
    monkeypatch.setattr(Reading, "longest_record", 1000)
    monkeypatch.setattr(compression, "CHUNK", 97)
    content = json.dumps({"total": 123456, "response": {"ok": True, "docs": ROWS * 50, "next": "x"}}, indent=indent)
    assert dated(read("a.json", content)) == EXPECTED * 50


def test_a_web_archive_counts_what_is_no_page_in_the_language(read):
    records = [("warcinfo", "software: x"), ("conversion", TEXTS[0]), ("conversion", "市长说，港口将在年底开放。")]
    documents = read("a.wet", b"".join(warc(kind, text.encode()) for kind, text in records))
    assert [one.reason for one in documents] == ["not a story", None, "another language"]


def test_conll(read):
    tagged = "李 B-PER\n明 I-PER\n说 O\n。 O\n\nA O\nI O\n来 O\n"
    assert [one.text for one in read("train.txt", tagged, "zh")] == ["李明说。", "AI来"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.warc", FILES["a.warc"][:-40], "a damaged WARC file"),
        ("a.wet", warc("conversion", b"One line.").replace(b"line", b"longer line"), "its Content-Length"),
        ("a.rss", FILES["a.rss"][:-40], "feed that is cut short"),
        ("a.arrow", FILES["data-00000-of-00001.arrow"][:-40], "damaged, or not Arrow"),
        ("a.txt", "{\\rtf1\\ansi Nexis}", "RTF. Open it in a word processor"),
        ("a.txt", "<html><body>Factiva</body></html>", "a news database's web page"),
        ("a.txt", "<mediawiki><page/></mediawiki>", "Run WikiExtractor"),
        ("a.txt", "TY  - NEWS\nTI  - Talks\nER  - \n", "a list of references"),
        ("a.avro", b"Obj\x01", "Avro"),
        ("000000_0.snappy", b"\0\0\0\1", "hadoop fs -text"),
    ],
    ids=range(10),
)
def test_what_cannot_be_read_is_named(read, name, content, message):
    last = read(name, content)[-1]
    assert last.reason == FAULT
    assert message in last.detail


@pytest.mark.parametrize(
    "text",
    [
        "Story, with a comma\nIt rained, and it poured.\nThen it stopped.\n",
        "\tAna Brevin spoke.\n\tTom Orlic left.\n\tThey met.\n",
        "In Oslo, it rained.\nIn Bergen, it snowed.\nIn Rome, it did not.\n",
        "Plan A\nPlan B\nVitamin E\nJackie O\n",
    ],
    ids=range(4),
)
def test_prose_is_no_table(read, text):
    assert [one.text for one in read("a.txt", text)] == [line.strip() for line in text.splitlines()]


@pytest.mark.parametrize(
    ("name", "repeats", "count"),
    [
        *((name, 1, 2) for name in ("news.2021.en.shuffled.gz", "part-00000", "corpus.en", "train.txt")),
        ("2021.txt", 150, 300),
        ("article.txt", 1, 1),
    ],
)
def test_a_file_in_a_folder_is_lines_by_its_name_or_its_length(read_folder, name, repeats, count):
    documents = read_folder({name: gzip.compress(each("{text}\n").encode() * repeats)})
    assert len(documents) == count
    assert ("format=lines" in (documents[0].detail or "")) == (count == 1)


@pytest.mark.parametrize("folder", ["dt=2022-03-05", "lang=en/p=2022030510", "year=2022/month=3/day=5/hour=10"])
@pytest.mark.parametrize("name", ["a.json", "a.csv", "part-00000", "a.txt"])
def test_partition_folders_date_every_format(read_folder, folder, name):
    content = {"a.json": '{"text": "It rained"}', "a.csv": "text\nIt rained"}.get(name, "It rained")
    assert dated(read_folder({f"{folder}/{name}": content.encode()})) == [(date(2022, 3, 5), "It rained")]


def test_a_partition_is_a_column_that_can_be_named(read):
    path = "dt=2021-01-01/story=a%2Fb/a.json"
    assert dated(read(path, FILES["wrapped.json"])) == EXPECTED
    named = read(path, FILES["wrapped.json"], columns={"date": "dt", "pair_id": "story"})
    assert {(one.date, one.pair_id) for one in named} == {(date(2021, 1, 1), "a/b")}
    assert read("dt=2021-01/a.json", '{"text": "A month is no day"}')[0].date is None


def test_a_saved_dataset_is_its_arrow_files(tmp_path):
    for name in ("data-00000-of-00001.arrow", "dataset_info.json", "state.json", "cache-0a1b.arrow"):
        (tmp_path / name).touch()
    assert [file.path for file in list_local(str(tmp_path)).files] == [str(tmp_path / "data-00000-of-00001.arrow")]


def test_a_file_can_show_that_its_years_come_first_and_says_so(read):
    def days(*dates, **settings):
        return read("a.csv", "date,text\n" + "".join(f"{day},Rain\n" for day in dates), **settings)

    told = days("22/03/15", "22/03/16", "21/12/30")
    assert [one.date for one in told] == [date(2022, 3, 15), date(2022, 3, 16), date(2021, 12, 30)]
    assert "with the year first" in told[0].detail
    for untold in (days("22/03/15"), days("15/03/22", "16/03/22", "30/12/21")):
        assert untold[0].reason == FAULT
        assert "source.date_order=dmy for " in untold[0].detail
    assert (days("22/03/15", date_order="ymd")[0].date, days("22/03/15", date_order="ymd")[0].detail) == (
        date(2022, 3, 15),
        None,
    )


def test_a_column_that_may_be_the_date_is_pointed_out(read):
    content = json.dumps({"text": "Rain", "crawl_time": "2022-03-05"})
    assert "has no dates, but a column 'crawl_time'" in read("a.json", content)[0].detail
    assert read("a.json", content, columns={"date": ""})[0].detail is None
