"""The demo is mined once, and its lexicon is then put to each use."""

import json
import os
import shutil
import socket
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pyarrow.parquet as pq
import pytest

import crossnym as package

DATA = Path(package.__file__).parent / "cli" / "data"
SCHEMA = "id string, date string, title string, text string"
ARTICLES = [
    {"id": "a", "date": "2025-09-01", "title": "A visit", "text": "  Marta  Dibelo flew to Helsinki. Dibelo spoke."},
    {"id": "b", "date": "2025-09-01", "title": "Rain", "text": "The mayor, Tobias Quarrel, said that it would rain."},
    {"id": "c", "date": "2025-09-02", "title": "A trip", "text": "The mayor, Tobias Quarrel, flew to Helsinki by day."},
]
EXPECTED = [("a", "Marta Dibelo"), ("a", "Helsinki"), ("a", "Dibelo"), ("c", "Helsinki")]
CONNECT_SERVER = """
import sys
from pyspark.sql import SparkSession
builder = SparkSession.builder.master("local[1]").config("spark.connect.grpc.binding.port", sys.argv[1])
for key in ("spark.connect.grpc.binding.address", "spark.driver.bindAddress", "spark.driver.host"):
    builder = builder.config(key, "127.0.0.1")
builder.config("spark.plugins", "org.apache.spark.sql.connect.SparkConnectPlugin")
spark = builder.config("spark.ui.enabled", "false").getOrCreate()
print("started", flush=True)
sys.stdin.read()
spark.stop()
"""
OVER_CONNECT = """
import json, sys, crossnym
from pyspark.sql import SparkSession
port, results, schema, rows = sys.argv[1:]
spark = SparkSession.builder.remote(f"sc://127.0.0.1:{port}").getOrCreate()
links = crossnym.link(spark.createDataFrame(json.loads(rows), schema), results, "source")
print(json.dumps(links.select("document_id", "name").collect()))
"""


def jsonl(file, rows):
    file.parent.mkdir(exist_ok=True)
    file.write_text("".join(json.dumps(row, ensure_ascii=False) + "\n" for row in rows), "utf-8")
    return file


@pytest.fixture(scope="module")
def results(spark, tmp_path_factory):
    home = tmp_path_factory.mktemp("linking")
    rows = map(json.loads, (DATA / "demo.zh.jsonl").read_text("utf-8").splitlines())
    target = jsonl(home / "zh.jsonl", [row | {"site": ("north", "south")[at % 2]} for at, row in enumerate(rows)])
    package.mine(spark, str(DATA / "demo.en.jsonl"), str(target), home / "out", {"mentions": True})
    shutil.rmtree(home / "out" / "workspace")
    return home / "out"


@pytest.fixture
def articles(tmp_path):
    return jsonl(tmp_path / "day" / "day.jsonl", ARTICLES)


def linked(crossnym, results, articles, side="--source"):
    out = articles.parent.parent / "links.parquet"
    status, said, errors = crossnym("link", results, side, articles, "--out", out)
    assert status == 0, errors
    return pq.read_table(out).to_pylist(), said


def named(rows):
    return [(row["document_id"], row["name"]) for row in rows]


def test_mentions_have_offsets_in_the_users_text_and_a_surname_follows_its_full_name(crossnym, results, articles):
    rows, said = linked(crossnym, results, articles)
    assert named(rows) == EXPECTED
    assert [ARTICLES[0]["text"][row["start"] : row["end"]] for row in rows[:3]] == [
        "Marta  Dibelo",
        "Helsinki",
        "Dibelo",
    ]
    assert rows[0]["entity_key"] == rows[2]["entity_key"] != rows[1]["entity_key"]
    assert all(0.7 <= row["confidence"] <= 1 for row in rows)
    assert "Tobias Quarrel (2)" in said


def test_linking_the_mined_articles_gives_the_runs_own_mentions(crossnym, results, tmp_path):
    (tmp_path / "day").mkdir()
    rows, _ = linked(crossnym, results, Path(shutil.copy(DATA / "demo.zh.jsonl", tmp_path / "day")), "--target")
    found = Counter((row["document_id"], row["name"], row["entity_key"]) for row in rows)
    mined = [row for row in pq.read_table(results / "mentions.parquet").to_pylist() if row["side"] == "target"]
    assert mined
    assert all(found[row["document_id"], row["name"], row["entity_key"]] == row["count"] for row in mined)


def test_a_rejected_pair_is_not_linked(crossnym, results, articles, tmp_path):
    own = shutil.copytree(results, tmp_path / "reviewed")
    (tmp_path / "no.tsv").write_text("source\ttarget\tdecision\nHelsinki\t赫尔辛基\treject\n", "utf-8")
    assert crossnym("apply", own, tmp_path / "no.tsv")[0] == 0
    assert named(linked(crossnym, own, articles)[0]) == [pair for pair in EXPECTED if pair[1] != "Helsinki"]


def test_results_without_a_linker_are_linked_by_their_names(crossnym, results, articles, tmp_path):
    own = shutil.copytree(results, tmp_path / "older", ignore=shutil.ignore_patterns("linker.npz"))
    assert named(linked(crossnym, own, articles)[0]) == EXPECTED


def test_a_file_of_the_user_is_not_replaced(crossnym, results, articles):
    status, _, errors = crossnym("link", results, "--source", articles, "--out", articles)
    assert (status, len(articles.read_text().splitlines())) == (2, 3), errors


def test_a_stream_is_linked_without_a_shuffle(spark, results, articles, tmp_path):
    still = package.link(spark.read.json(str(articles), SCHEMA), results, "source")
    assert "Exchange" not in still._jdf.queryExecution().executedPlan().toString()
    links = package.link(spark.readStream.json(str(articles.parent), SCHEMA), results, "source")
    writer = links.writeStream.option("checkpointLocation", str(tmp_path / "checkpoint")).trigger(availableNow=True)
    writer.start(str(tmp_path / "streamed"), "parquet").awaitTermination()
    assert named(spark.read.parquet(str(tmp_path / "streamed")).collect()) == named(still.collect()) == EXPECTED


def test_over_spark_connect(results, tmp_path):
    pytest.importorskip("grpc")
    pytest.importorskip("pyspark", "4.0", reason="Spark 3.5 has its Connect server in a further jar")
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    command = [sys.executable, "-c", OVER_CONNECT, str(port), str(results), SCHEMA, json.dumps(ARTICLES)]
    own = {key: value for key, value in os.environ.items() if key != "PYSPARK_SUBMIT_ARGS"}
    own |= {"PYSPARK_PYTHON": sys.executable, "SPARK_LOCAL_IP": "127.0.0.1"}
    options = {"text": True, "env": own, "cwd": tmp_path}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", CONNECT_SERVER, str(port)], **pipes, **options) as server:
        assert "started\n" in server.stdout
        ran = subprocess.run(command, capture_output=True, timeout=120, **options)
        server.communicate()
    assert ran.returncode == 0, ran.stderr[-3000:]
    assert list(map(tuple, json.loads(ran.stdout.splitlines()[-1]))) == EXPECTED


def test_a_day_that_is_run_twice_is_in_the_table_once(crossnym, spark, results, articles, tmp_path):
    first, out = jsonl(tmp_path / "first" / "a.jsonl", ARTICLES[:1]), tmp_path / "links.parquet"
    try:
        for day, count in ((first, 3), (articles, 4), (articles, 4)):
            status, _, errors = crossnym("link", results, "--source", day, "--out", out, "--table", "daily_links")
            assert (status, errors if status else spark.table("daily_links").count()) == (0, count)
    finally:
        spark.sql("DROP TABLE IF EXISTS daily_links")
    assert named(pq.read_table(out).to_pylist()) == EXPECTED


def test_a_list_gets_an_answer_or_an_empty_row_for_each_name(crossnym, results, tmp_path):
    (tmp_path / "list.txt").write_text("DIBELO, Marta Elena\n赫爾辛基\nQUARREL, Tobias\nDIBELO, Boris\n", "utf-8")
    header, *rows = (
        line.split("\t") for line in crossnym("lookup", results, "--list", tmp_path / "list.txt")[1].splitlines()
    )
    best = {row[0]: row[header.index("target")] for row in reversed(rows)}
    assert best == {
        "DIBELO, Marta Elena": "玛尔塔·迪贝洛",
        "赫爾辛基": "赫尔辛基",
        "QUARREL, Tobias": "",
        "DIBELO, Boris": "",
    }


def test_outlets_are_counted_and_the_script_is_converted(crossnym, results):
    assert "north" in crossnym("explain", results, "Helsinki")[1]
    options = ("export", results, "--format", "deepl", "--script", "traditional", "--outlet")
    assert "Helsinki\t赫爾辛基" in crossnym(*options, "nor*")[1]
    assert "north" in crossnym(*options, "west")[2]


def test_spacys_labels_can_be_chosen(crossnym, results):
    lines = crossnym("export", results, "--format", "spacy", "--label", "LOC=GPE")[1].splitlines()
    labels = {own["pattern"]: own["label"] for own in map(json.loads, lines)}
    assert (labels["Helsinki"], labels["Marta Dibelo"]) == ("GPE", "PERSON")
    assert "as in LOC=GPE" in crossnym("export", results, "--format", "spacy", "--label", "GPE")[2]
