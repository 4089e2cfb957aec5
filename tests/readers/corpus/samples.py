"""Two model-written stories in each format that is read."""

import gzip
import io
import json
import zlib
from datetime import date

import pandas as pd
import pyarrow as pa
from pyarrow import feather

ROWS = [
    {"date": "2022-03-05", "title": "Talks go on", "text": 'Ana Brévin said "yes", and the talks in Oslo went on.'},
    {"date": "2022-03-25", "title": "Port opens", "text": "The port of North Ridge opened on Friday, said Tom Orlic."},
]
EXPECTED = [(date.fromisoformat(row["date"]), f"{row['title']}\n{row['text']}") for row in ROWS]
_FRAME, _TABLE = pd.DataFrame(ROWS), pa.Table.from_pylist(ROWS)


def each(template):
    """Fill in a template for each story. `day` is its date as a date."""
    rows = ({**row, "day": date.fromisoformat(row["date"]), "n": n} for n, row in enumerate(ROWS, 1))
    return "".join(template.format(**row) for row in rows)


def arrow(write):
    sink = io.BytesIO()
    write(sink)
    return sink.getvalue()


def stream(sink):
    with pa.ipc.new_stream(sink, _TABLE.schema) as writer:
        writer.write_table(_TABLE, 1)


def warc(kind, content, day="2022-03-05", content_type="text/plain"):
    head = (
        f"WARC/1.0\r\nWARC-Type: {kind}\r\nWARC-Target-URI: http://news.example.org/{day}\r\n"
        f"WARC-Date: {day}T10:00:00Z\r\nContent-Type: {content_type}\r\nContent-Length: {len(content)}\r\n\r\n"
    )
    return head.encode() + content + b"\r\n\r\n"


def _response(row):
    page = (
        "HTTP/1.1 200 OK\r\nContent-Type: text/html; charset=iso-8859-1\r\n\r\n<html><head><title>{title}</title>"
        "<script>var a = 1;</script></head><body><nav>Home</nav><p>{text}</p></body></html>"
    )
    return warc("response", page.format(**row).encode("latin-1"), row["date"], "application/http; msgtype=response")


_RSS = (
    "<item><title>{title}</title><pubDate>{day:%a, %d %b %Y} 01:00 +0800</pubDate><description>{}</description></item>"
)
_SPARK_CSV = each('{date},{title},"{text}"\n').replace('"yes"', '\\"yes\\"')

FILES = {
    "wrapped.json": json.dumps({"status": "ok", "time": 0.3, "articles": ROWS}),
    "indented.json": json.dumps({"title": "Results", "response": {"meta": {"n": 2}, "docs": ROWS}}, indent=1),
    "item-a-line.json": '{"articles": [\n' + ",\n".join(map(json.dumps, ROWS)) + "\n]}",
    "elastic.json": json.dumps({"hits": {"hits": [{"_id": "x", "_source": row} for row in ROWS]}}),
    "keyed.json": json.dumps(dict(zip("ab", ROWS, strict=True))),
    "under-content.json": json.dumps({"content": ROWS}),
    "by-day.jsonl": "\n".join(
        json.dumps({"date": row["date"], "news": [{"title": row["title"], "body": row["text"]}]}) for row in ROWS
    ),
    "blocks.json": json.dumps([row | {"text": [{"type": "p", "text": row["text"]}]} for row in ROWS]),
    "lists.json": json.dumps(_FRAME.to_dict("list")),
    **{f"pandas-{orient}.json": _FRAME.to_json(orient=orient) for orient in ("columns", "split", "index", "table")},
    "json-named.csv": "\n".join(map(json.dumps, ROWS)),
    "traditional-keys.jsonl": "\n".join(
        json.dumps(dict(zip(("發佈時間", "標題", "內文"), row.values(), strict=True))) for row in ROWS
    ),
    "spark.csv": "date,title,text\n" + _SPARK_CSV,
    "spark.csv.deflate": zlib.compress(("date,title,text\n" + _SPARK_CSV).encode()),
    "tabs.txt": _FRAME.to_csv(sep="\t", index=False),
    "commas.txt": _FRAME.to_csv(),
    "hive-with-header": "date\x01title\x01text\n" + each("{date}\x01{title}\x01{text}\n"),
    "data-00000-of-00001.arrow": arrow(stream),
    "a.feather": arrow(lambda sink: feather.write_feather(_TABLE, sink)),
    "categories.feather": arrow(_FRAME.astype({"title": "category"}).to_feather),
    "sogou.dat": each(
        "<doc>\n<url>http://news.example.org/{day:%Y%m%d}/n{n}.shtml</url>\n<docno>a{n}</docno>\n"
        "<contenttitle>{title}</contenttitle>\n<content>{text}</content>\n</doc>\n"
    ),
    "trec": each(
        "<DOC><DOCNO>AP{n}</DOCNO><DATE_TIME>{date}</DATE_TIME><TITLE>{title}</TITLE><TEXT>{text}</TEXT></DOC>"
    ),
    "a.warc.wet.gz": b"".join(
        gzip.compress(warc("conversion", f"{row['title']}\n{row['text']}".encode(), row["date"])) for row in ROWS
    ),
    "a.warc": b"".join(map(_response, ROWS)),
    "a.rss": '<?xml version="1.0" encoding="UTF-8"?>\n<rss version="2.0"><channel><title>News&nbsp;</title>'
    + each(_RSS.replace("{}", "<![CDATA[<p>{text}</p>]]>"))
    + "</channel></rss>",
    "joined-feeds.txt": each("<rss><channel>" + _RSS.replace("{}", "&lt;b&gt;{text}&lt;/b&gt;") + "</channel></rss>\n"),
    "atom.xml": '<feed xmlns="http://www.w3.org/2005/Atom">'
    + each(
        "<entry><title>{title}</title><updated>{date}</updated><summary>A</summary><content>{text}</content></entry>"
    )
    + "</feed>",
    "nexis.TXT": each(
        "\n   {n} of 2 DOCUMENTS\n\n   The Example Post\n\n   {day:%B %d, %Y %A}\n   Late Edition\n\n{title}\n\n"
        "BYLINE: By A. Writer\n\nLENGTH: 12 words\n\n{text}\n\nLOAD-DATE: April 1, 2022\n\nLANGUAGE: ENGLISH\n"
    ),
    "nexis-uni.txt": each(
        "{title}\nThe Example Post\n{day:%B %d, %Y %A}\n\nCopyright 2022 Example\nLength:\xa012 words\nBody\n\n"
        "{text}\n\nLoad-Date:\xa0April 1, 2022\n\nEnd of Document\n"
    ),
    "factiva.txt": each(
        "{title}\n\nBy A. Writer\n12 words\n{day:%d %B %Y}\nThe Example Post\nEXPO\nEnglish\nCopyright 2022 Example\n\n"
        "{text}\n\nDocument EXPO0000{day:%Y%m%d}ei350000{n}\n\n"
    ),
    "factiva-codes.txt": each(
        "HD {title}\nWC 12 words\nPD {day:%d %B %Y}\nSN The Example Post\nLP\n{text}\nNS gcat : General\n"
        "AN Document EXPO0000{day:%Y%m%d}ei350000{n}\n"
    ),
    "proquest.txt": each(
        "_" * 60 + "\n\n{title}\n\nPublication info: The Example Post\n\nFull text: {text}\n\nSubject: Ports\n\n"
        "Title: {title}\n\nPublication date: {day:%b %d, %Y}\n\nProQuest document ID: 10{n}\n\n"
    ),
}
HEADLESS = {
    "000000_0": each("{n}\x01{date}\x01\\N\x01{text}\n"),
    "part-00000-c000.csv": _SPARK_CSV,
    "tabs-without-header.txt": each("n{n}\t{date}\t{text}\n"),
}
WIKI = each(
    '<doc id="2022030{n}" url="https://wiki.example.org/?curid={n}&type=a" title="{title}">\n'
    "{title}\n\n{text}\n</doc>\n"
)
