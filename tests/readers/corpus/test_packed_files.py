"""Files and pages as other programs pack them, and articles in Markdown."""

import random
import zlib
from datetime import date

import pyarrow as pa
import pytest

from tests.readers.corpus.samples import EXPECTED, ROWS, each, warc

LINES = each("{text}\n").encode()
TEXTS = [row["text"] for row in ROWS]


@pytest.mark.parametrize("level", [1, 4, 6, 9])
def test_deflate_at_any_level_and_in_several_members(read, level):
    assert [one.text for one in read("part-00000.deflate", zlib.compress(LINES, level) * 2)] == TEXTS * 2


def test_pzstd_opens_with_a_frame_to_skip(read):
    frame = pa.compress(LINES, "zstd", asbytes=True)
    content = b"P*M\x18\x04\0\0\0" + len(frame).to_bytes(4, "little") + frame
    assert [one.text for one in read("a.txt.zst", content * 2)] == TEXTS * 2


def test_zstd_with_the_longest_window(read):
    """The frame is written out by RFC 8878: a window of 2 GB, and one last block that is not packed."""
    content = b"\x28\xb5\x2f\xfd\0" + bytes([(31 - 10) << 3]) + (len(LINES) << 3 | 1).to_bytes(3, "little") + LINES
    assert [one.text for one in read("a.txt.zst", content)] == TEXTS


@pytest.mark.parametrize(("header", "codec"), [("br", "brotli"), ("zstd", "zstd"), ("gzip", "gzip")])
def test_a_page_as_the_server_packed_it(read, header, codec):
    def archive(body):
        head = f"HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Encoding: {header}\r\n\r\n".encode()
        return warc("response", head + body, content_type="application/http; msgtype=response")

    page = f"<title>{ROWS[0]['title']}</title><p>{TEXTS[0]}</p>".encode()
    assert [
        (one.date, one.text) for one in read("a.warc", archive(pa.compress(page, codec, asbytes=True)))
    ] == EXPECTED[:1]
    assert read("a.warc", archive(random.Random(0).randbytes(99)))[0].reason


def test_a_folder_of_markdown(read_folder):
    files = {
        "README.md": b"About this archive.",
        "2022-03-15.md": b"# Envoy arrives\n\n**Marta\nWerner** is in [Nairobi](https://example.org/Nairobi_Desk).",
        "talks.markdown": b'---\ntitle: "Talks: day two"\ndate: 2022-03-16\nby: Desk\n---\n* Peter _Kalumba_ spoke.',
    }
    assert [(one.date, one.text) for one in read_folder(files)] == [
        (date(2022, 3, 15), "Envoy arrives\nMarta Werner is in Nairobi."),
        (date(2022, 3, 16), "Talks: day two\nPeter Kalumba spoke."),
    ]


def test_notes_beside_a_corpus_are_no_part_of_it(read_folder):
    assert [one.text for one in read_folder({"notes.md": b"To do.", "news.en": LINES})] == TEXTS
