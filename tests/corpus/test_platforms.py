"""Paths, files and tables as Hadoop, Hive and pandas make them."""

import datetime
import json

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from crossnym.corpus.reading import records
from crossnym.corpus.run import Run
from crossnym.engine.files import Files
from crossnym.engine.own_session import own_session
from crossnym.engine.workspace import Workspace
from crossnym.readers.corpus import transport
from crossnym.settings import Settings

DAY = datetime.date(2022, 3, 5)
TEXT = "The mayor of São Paulo said that the café would open."


@pytest.fixture
def read(spark, tmp_path):
    def documents(path, workspace="workspace", **settings):
        run = Run(Workspace(own_session(spark), str(tmp_path / workspace)), str(path), "", Settings(source=settings))
        return [(row.date, row.text) for row in records(run, run.source).value.collect()]

    return documents


@pytest.fixture
def remote(spark, tmp_path):
    """The temporary folder, under a scheme that only Hadoop reads."""
    table = tmp_path.name.replace("_", "")
    spark.sparkContext._jsc.hadoopConfiguration().set(f"fs.viewfs.mounttable.{table}.link./lake", tmp_path.as_uri())
    return f"viewfs://{table}/lake"


def parquet(path, **columns):
    path.parent.mkdir(parents=True, exist_ok=True)
    pq.write_table(pa.table(columns), path)
    return path


@pytest.mark.parametrize("zone", [None, "UTC"])
def test_timestamps_in_nanoseconds(read, tmp_path, zone):
    dates = pa.array([datetime.datetime(2022, 3, 5, 23, 59)], pa.timestamp("ns", zone))
    assert read(parquet(tmp_path / "a.parquet", date=dates, text=[TEXT]), since=DAY, until=DAY) == [(DAY, TEXT)]


def test_binary_text_and_arrays_of_it(read, tmp_path):
    file = parquet(tmp_path / "a.parquet", title=["Été".encode("cp850")], text=[[TEXT.encode("cp850")] * 2])
    assert read(file, encoding="cp850") == [(None, f"Été\n{TEXT}\n{TEXT}")]


@pytest.mark.parametrize("folders", ["year=2022/month=03/day=20220305", "year=2022/month=202203/day=5"])
def test_a_folder_that_repeats_those_above_it(read, tmp_path, folders):
    parquet(tmp_path / "table" / folders / "a.parquet", text=[TEXT])
    (tmp_path / "lines" / folders).mkdir(parents=True)
    (tmp_path / "lines" / folders / "a.jsonl").write_text(json.dumps({"text": TEXT}))
    assert read(tmp_path / "table") == read(tmp_path / "lines") == [(DAY, TEXT)]


def test_a_colon_in_a_path(spark, read, tmp_path):
    folder = parquet(tmp_path / "2026-12-30T03:40" / "news 03:40.parquet", text=[TEXT]).parent
    assert read(folder, "runs/2026-12-30T03:40") == [(None, TEXT)]
    assert Files(spark).qualified("run03:40/a").endswith("/run03:40/a")


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("**/*.jsonl", ["a.jsonl", "x/b.jsonl", "x/y/c.jsonl"]),
        ("x/**", ["x/b.jsonl", "x/d.txt", "x/y/c.jsonl"]),
        ("*/*.jsonl", ["x/b.jsonl"]),
        ("{a.jsonl,x/y}", ["a.jsonl", "x/y/c.jsonl"]),
        ("*", ["a.jsonl", "x/b.jsonl", "x/d.txt", "x/y/c.jsonl"]),
    ],
    ids=range(5),
)
def test_a_pattern_means_the_same_everywhere(spark, tmp_path, remote, pattern, expected):
    for name in ("a.jsonl", "x/b.jsonl", "x/d.txt", "x/y/c.jsonl", "_temporary/e.jsonl", ".hive-staging/f.jsonl"):
        (tmp_path / "news" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "news" / name).write_text("content")
    for root in (tmp_path, remote):
        found = transport.list_files(spark, f"{root}/news/{pattern}").files
        assert [file.path.partition("/news/")[2] for file in found] == expected


def test_a_large_remote_zstd_file_does_not_need_hadoops_library(spark, read, tmp_path, remote, monkeypatch):
    (tmp_path / "a.txt.zst").write_bytes(pa.compress(TEXT.encode(), "zstd", asbytes=True))
    monkeypatch.setattr(type(spark), "version", "3.5.0")
    monkeypatch.setattr(transport, "_TINY_FILE", 1)
    monkeypatch.setattr(transport, "LARGEST_WHOLE_FILE", 2)
    monkeypatch.delattr(transport, "_carried_in_lines")
    assert read(f"{remote}/a.txt.zst") == [(None, TEXT)]
