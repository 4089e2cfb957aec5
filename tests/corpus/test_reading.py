import gzip
import json
import random
from datetime import date

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from crossnym.corpus.reading import records, summarise, texts
from crossnym.corpus.run import Run
from crossnym.corpus.stages import reading
from crossnym.engine.workspace import Workspace
from crossnym.errors import InputError
from crossnym.readers.corpus import transport
from crossnym.settings import Settings

DAYS = [date(2022, 1, 31), date(2022, 2, 1), date(2022, 2, 28), date(2022, 3, 1)]


def story(seed, sentences=10):
    chance = random.Random(seed)
    return [f"The port of number {chance.random()} was opened by the mayor." for _ in range(sentences)]


def jsonl(*rows):
    return "".join(json.dumps(row) + "\n" for row in rows)


def start(workspace, source, **settings):
    return Run(Workspace(workspace.spark, workspace.root), source, "", Settings(source=settings))


def stored(run):
    return sorted((row.id, row.date, row.text) for row in records(run, run.source).value.collect())


def test_repeats_bad_records_and_a_month_added(workspace, tmp_path):
    news, wire = tmp_path / "news [2022]", story("wire")
    news.mkdir()
    copies = [{"id": f"copy{n}", "date": f"2022-02-{n + 1:02}", "text": " ".join(wire)} for n in range(19)]
    (news / "02.jsonl").write_text(
        jsonl(
            *copies,
            {"id": "edited", "date": "2022-02-02", "title": "Update", "text": "\n".join(wire + story("more", 1))},
            {"id": "half new", "date": "2022-02-03", "text": " ".join(wire[:5] + story("new", 5))},
        )
        + "oops\n"
    )
    first = start(workspace, str(news), max_bad_share=0.05)
    summarise(first, first.source)
    assert first.drops["source"] == {"not JSON": 1, "repeated story": 19}
    assert [(row["line"], row["reason"]) for row in first.tables["bad_records"].to_pylist()] == [(22, "not JSON")]
    [february] = (tmp_path / "workspace").glob("ingest-*/part=*/*.parquet")

    (news / "01.csv").write_text(f"id,date,text\nearliest,2022年1月9日,{' '.join(wire)}\n", encoding="utf-8")
    second = start(workspace, str(news), max_bad_share=0.05)
    summarise(second, second.source)
    assert sorted(row.id for row in texts(second, second.source).value.collect()) == ["earliest", "half new"]
    assert [second.counts["source"][key] for key in ("documents", "first_date")] == [2, "2022-01-09"]
    parts = list((tmp_path / "workspace").glob("ingest-*/part=*/*.parquet"))
    assert len(parts) == 2
    assert february in parts

    strict = start(workspace, str(news))
    with pytest.raises(InputError, match=r"02.jsonl, line 22: not JSON"):
        summarise(strict, strict.source)
    assert [record.reused for record in strict.workspace.history] == [True]


def test_swapped_sides(workspace, tmp_path):
    (tmp_path / "zh.txt").write_text("市长说，港口将在年底开放。", encoding="utf-8")
    run = start(workspace, str(tmp_path / "zh.txt"))
    with pytest.raises(InputError, match=r"is Chinese, not English\. --source and --target seem to be swapped"):
        summarise(run, run.source)


def test_another_file_system_gives_what_the_local_one_does(spark, workspace, tmp_path, monkeypatch):
    """viewfs is a file system that only Hadoop can read, like HDFS, and needs no server."""
    news = tmp_path / "news 新闻"
    news.mkdir()
    rows = [{"id": f"{n}", "text": "Café. " + "\n".join(story(n, 3))} for n in range(40)]
    (news / "tiny.txt").write_text("A tiny file.")
    (news / "large a+b.jsonl").write_text(jsonl(*rows) + "oops\n")
    (news / "large.jsonl.gz").write_bytes(gzip.compress(jsonl(*rows).encode()))
    csv = "id,text\r\n" + "".join(f'{row["id"]},"{row["text"]}"\r\n' for row in rows)
    (news / "large.csv").write_bytes(("\ufeff" + csv).encode("utf-16-be"))
    spark.sparkContext._jsc.hadoopConfiguration().set("fs.viewfs.mounttable.lake.link./data", tmp_path.as_uri())
    local = stored(start(workspace, str(news)))
    assert len(local) == 121

    monkeypatch.setattr(transport, "_TINY_FILE", 100)
    monkeypatch.setattr(transport, "LARGEST_WHOLE_FILE", 100)
    monkeypatch.setattr(reading, "_WORTH_SPREADING", 100)
    spark.conf.set("spark.sql.files.maxPartitionBytes", "6000")
    try:
        remote = start(workspace, f"viewfs://lake/data/{news.name}")
        assert stored(remote) == local
    finally:
        spark.conf.unset("spark.sql.files.maxPartitionBytes")
    everything = spark.read.parquet(remote.workspace.history[0].folder).where("file like 'viewfs:%'")
    assert [row.line for row in everything.where("reason is not null").collect()] == [41]
    assert len({name.split("/")[-2] for name in everything.inputFiles()}) < len(everything.inputFiles())


def test_a_dataframe_is_known_by_its_content(spark, workspace):
    def frame(last):
        rows = [("Ana left.", DAYS[0], [(0, 3, "PER")])] * 2 + [(last, DAYS[1], None)]
        return spark.createDataFrame(rows, "Body string, day date, spans array<struct<start:int,end:int,type:string>>")

    runs = [start(workspace, rows, columns={"date": "day"}) for rows in (frame("One."), frame("Two.").repartition(3))]
    before, after = (records(run, run.source) for run in runs)
    assert len(set(before.keys) & set(after.keys)) == 1
    rows = sorted(after.value.collect(), key=lambda row: row.text)
    assert [(row.text, row.date, row.spans) for row in rows[1:]] == [
        ("Ana left.", DAYS[0], [(0, 3, "PER")]),
        ("Two.", DAYS[1], None),
    ]
    assert len({row.record for row in rows}) == 3


@pytest.mark.parametrize(("kind", "day_type"), [("parquet", "date"), ("orc", "int"), ("table", "string")])
def test_a_date_filter_prunes_partitions(spark, workspace, tmp_path, kind, day_type):
    spell = {"date": lambda day: day, "int": lambda day: int(f"{day:%Y%m%d}"), "string": str}[day_type]
    rows = [(f"{day}", ("en", f"Story of {day}."), spell(day)) for day in DAYS] + [("x", ("fr", "Non"), spell(DAYS[1]))]
    frame = spark.createDataFrame(rows, f"key string, page struct<lang:string,words:string>, dt {day_type}")
    lake = tmp_path / "the lake"
    frame.coalesce(1).write.partitionBy("dt").format("orc" if kind == "orc" else "parquet").save(str(lake))
    source = str(lake)
    if kind == "table":
        columns = "key string, page struct<lang:string,words:string>, dt string"
        spark.sql(f"create table lake_news ({columns}) using parquet partitioned by (dt) location '{lake}'")
        spark.catalog.recoverPartitions("lake_news")
        source = "table:lake_news"
    # A partition that is read although it lies outside the dates would now stop the job.
    next(lake.glob(f"dt={spell(DAYS[0])}/.part-*.crc")).unlink()
    next(lake.glob(f"dt={spell(DAYS[0])}/part-*")).write_bytes(b"damaged" * 50)
    settings = {"columns": {"id": "KEY", "text": "page.words"}, "where": "page.lang = 'en'", "until": DAYS[2]}
    run = start(workspace, source, **settings, since=DAYS[1])
    assert stored(run) == [(f"{day}", day, f"Story of {day}.") for day in DAYS[1:3]]
    with pytest.raises(InputError, match=r"part-.*: damaged"):
        stored(start(workspace, source, **settings))


def test_parquet_files_by_name_and_by_pattern(workspace, tmp_path):
    for day in DAYS[:2]:
        (tmp_path / f"a lake/date={day}").mkdir(parents=True)
        table = pa.table({"id": [day.day], "content": [b"Bytes."]})
        pq.write_table(table, tmp_path / f"a lake/date={day}/0.parquet")
    expected = [("1", DAYS[1], "Bytes."), ("31", DAYS[0], "Bytes.")]
    assert stored(start(workspace, f"{tmp_path}/a lake/*/*.parquet")) == expected
    again = start(workspace, f"{tmp_path}/a lake/date={DAYS[1]}/0.parquet")
    assert stored(again) == expected[:1]


def test_tables_that_cannot_be_read(spark, workspace):
    frame = spark.range(1).selectExpr("'x' as words")
    for source, settings, message in [
        ("table:nowhere", {}, "table:nowhere: .*cannot be found"),
        (frame, {}, "the source DataFrame: no text column among 'words'"),
        (frame, {"columns": {"text": "words"}, "where": "lang = 1"}, "`lang` cannot be resolved"),
        (frame, {"columns": {"text": "words"}, "since": DAYS[0]}, "no date column"),
    ]:
        with pytest.raises(InputError, match=message):
            stored(start(workspace, source, **settings))


def test_partition_folders_choose_and_date_files_of_any_format(workspace, tmp_path):
    lake = tmp_path / "lake"
    for folder, content in {
        "lang=en/dt=2022-02-01": "7\x01The port was opened.\n",
        "lang=en/dt=2022-01-31": "PK\x03\x04 would stop the run, if it were opened",
        "lang=fr/dt=2022-02-01": "8\x01Le port est ouvert.\n",
    }.items():
        (lake / folder).mkdir(parents=True)
        (lake / folder / "000000_0").write_text(content)
    run = start(workspace, str(lake), columns={"date": "dt", "id": 1}, where="lang = 'en'", since=DAYS[1])
    assert stored(run) == [("7", DAYS[1], "The port was opened.")]
    summarise(run, run.source)
    assert ["took column 2 for the text" in warning for warning in run.warnings] == [True]


def test_folders_of_year_month_and_day_date_parquet(workspace, tmp_path):
    (folder := tmp_path / "lake/year=2022/month=2/day=1").mkdir(parents=True)
    pq.write_table(pa.table({"id": ["a"], "text": ["Rain."], "load_time": ["x"]}), folder / "0.parquet")
    assert stored(start(workspace, str(tmp_path / "lake"), since=DAYS[1])) == [("a", DAYS[1], "Rain.")]
