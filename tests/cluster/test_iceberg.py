import shutil
import sys

import pyspark
import pytest

from cluster.components import jar
from tests.cluster.client import lexicon, site

RUNTIMES = {"3.5": "3.5_2.12", "4.0": "4.0_2.13", "4.1": "4.1_2.13"}
RUNTIME = RUNTIMES.get(pyspark.__version__[:3])

LOAD = """
import sys
from pyspark.sql import SparkSession, functions as F

news = SparkSession.builder.getOrCreate().read.json(sys.argv[1])
news = news.withColumn("date", F.to_date("date")).withColumnsRenamed({"text": "copy", "date": "filed"})
# A story before the dates asked for, in a partition of its own.
news = news.union(news.limit(1).withColumn("filed", F.to_date(F.lit("1999-01-01"))).withColumn("copy", F.lit("Old.")))
news.writeTo("lake.news.english").partitionedBy(F.months("filed")).create()
"""
READ = """
from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
print("snapshots", spark.table("lake.names.lexicon.snapshots").count())
for row in spark.table("lake.names.lexicon").collect():
    print("pair", row.source, row.target, sep="\\t")
"""


@pytest.mark.skipif(RUNTIME is None, reason="Iceberg has no runtime for this version of Spark")
def test_a_corpus_is_read_from_iceberg_and_the_lexicon_written_to_it(client, reference, tmp_path):
    properties = {
        "spark.jars": jar(f"org.apache.iceberg:iceberg-spark-runtime-{RUNTIME}:1.11.0", tmp_path),
        "spark.sql.catalog.lake": "org.apache.iceberg.spark.SparkCatalog",
        "spark.sql.catalog.lake.type": "hadoop",
        "spark.sql.catalog.lake.warehouse": tmp_path / "lake",
    }
    site(tmp_path, properties)
    client.finish(client.start([sys.executable, "-c", LOAD, client.inputs / "en.jsonl"], SPARK_CONF_DIR=tmp_path))
    # Were this partition not pruned, the run would fail on it.
    (old,) = tmp_path.glob("lake/news/english/data/*1999-01/*.parquet")
    old.write_text("damaged")

    shutil.copytree(reference / "workspace", tmp_path / "out/workspace")  # the other side's stages
    settings = ["source.columns.text=copy", "source.columns.date=filed", "source.since=2000-01-01"]
    options = [*client.options(tmp_path / "out"), "--source=table:lake.news.english"]
    options += [f"--set={setting}" for setting in (*settings, "lexicon_table=lake.names.lexicon")]
    for _ in range(2):
        client.finish(client.submit("local[1]", options, SPARK_CONF_DIR=tmp_path))

    assert lexicon(tmp_path / "out") == lexicon(reference)
    lines = client.finish(client.start([sys.executable, "-c", READ], SPARK_CONF_DIR=tmp_path)).splitlines()
    assert "snapshots 2" in lines
    pairs = sorted(line.split("\t")[1:] for line in lines if line.startswith("pair\t"))
    assert pairs == sorted(line.split("\t")[:2] for line in lexicon(reference).decode().splitlines()[1:])
