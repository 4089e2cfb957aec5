"""Corpora, the lexicon and the mentions as tables. Each step is a process of its own, so the catalog must last."""

import json
import re
import sys

import pyarrow.parquet as pq
import pyspark
import pytest

from cluster.components import BUILD, HERE, jar
from tests.cluster.client import lexicon, mentions, site

LOAD = """
import sys
from pyspark.sql import SparkSession

inputs, storage = sys.argv[1:]
spark = SparkSession.builder.getOrCreate()
for database in ("news", "names"):
    spark.sql(f"CREATE DATABASE {database}")
for code in ("en", "zh"):
    spark.read.json(f"{inputs}/{code}.jsonl").createOrReplaceTempView("given")
    spark.sql(f"CREATE TABLE news.{code} {storage} AS SELECT id, date, title, text FROM given")
if "delta" in storage:
    spark.sql("INSERT INTO news.en VALUES ('withdrawn', '2025-01-01', 'Marta Dibelo', 'Marta Dibelo left Qingdao.')")
    spark.sql("DELETE FROM news.en WHERE id = 'withdrawn'")
"""
READ = """
import sys
from pyspark.sql import SparkSession

query, copy = sys.argv[1:]
spark = SparkSession.builder.getOrCreate()
for name in ("lexicon", "mentions"):
    spark.table(f"names.{name}").write.parquet(f"{copy}/{name}.parquet")
spark.sql(query).write.parquet(f"{copy}/articles.parquet")
"""


def properties_of(kind, home):
    """Both keep their tables in Hive's own metastore, on Derby. Its Thrift server cannot be held to loopback."""
    hive = {
        "spark.sql.catalogImplementation": "hive",
        "spark.sql.warehouse.dir": home / "warehouse",
        "spark.hadoop.javax.jdo.option.ConnectionURL": f"jdbc:derby:{home}/metastore;create=true",
    }
    if kind == "hive":
        return hive
    if not pyspark.__version__.startswith("3.5."):
        pytest.skip("this release of Delta is for Spark 3.5")
    jars = (jar(f"io.delta:{name}:3.3.2", BUILD / "jars") for name in ("delta-spark_2.12", "delta-storage"))
    return hive | {
        "spark.jars": ",".join(map(str, jars)),
        "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
        "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
        "spark.sql.sources.default": "delta",
        "spark.databricks.delta.snapshotPartitions": 1,
    }


@pytest.mark.parametrize(
    ("kind", "storage"), [("hive", "STORED AS ORC"), ("delta", "USING delta")], ids=["hive", "delta"]
)
def test_tables_are_mined_into_tables_that_the_documented_query_joins(client, reference, tmp_path, kind, storage):
    site(tmp_path, properties_of(kind, tmp_path))
    client.finish(client.start([sys.executable, "-c", LOAD, client.inputs, storage], SPARK_CONF_DIR=tmp_path))
    out, copy = tmp_path / "out", tmp_path / "copy"
    options = [*client.options(out), "--source=table:news.en", "--target=table:news.zh"]
    options += [f"--set={content}_table=names.{content}" for content in ("lexicon", "mentions")]
    for _ in range(2):
        client.finish(client.submit("local[1]", options, SPARK_CONF_DIR=tmp_path))
    assert lexicon(out) == lexicon(reference)
    assert bool(list(tmp_path.glob("warehouse/names.db/mentions/_delta_log"))) == (kind == "delta")

    query = re.search(r"```sql\n(.*?)```", (HERE.parent / "docs/joining.md").read_text(), re.DOTALL)[1]
    client.finish(client.start([sys.executable, "-c", READ, query, copy], SPARK_CONF_DIR=tmp_path))
    assert mentions(copy) == mentions(reference)
    stored, expected = (pq.read_table(folder / "lexicon.parquet").to_pylist() for folder in (copy, reference))
    assert sorted(map(str, stored)) == sorted(map(str, expected))
    found = {(row["side"], row["id"]) for row in pq.read_table(copy / "articles.parquet").to_pylist()}
    for side, code, name, part in (
        ("source", "en", "Marta Dibelo", "Dibelo"),
        ("target", "zh", "玛尔塔·迪贝洛", "迪贝洛"),
    ):
        articles = list(map(json.loads, (client.inputs / f"{code}.jsonl").read_text().splitlines()))
        naming, holding = (
            {(side, a["id"]) for a in articles if text in a["title"] + a["text"]} for text in (name, part)
        )
        assert naming and naming <= {article for article in found if article[0] == side} <= holding
