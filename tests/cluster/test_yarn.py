import json
import re
from pathlib import Path

import pyarrow.parquet as pq
import pytest

from cluster.components import SPARK_HOME, hadoop, hdfs
from tests.cluster.client import OWN_WORD, SECRET, lexicon, listening


@pytest.fixture(scope="module")
def cluster(client, reference, tmp_path_factory):
    with hadoop(tmp_path_factory.mktemp("hadoop"), [*client.hidden, client.inputs]) as started:
        assert listening(started.processes()) <= {"127.0.0.1", "::1"}
        hdfs(started, "-put", client.inputs.as_uri(), "/the news")
        yield started


@pytest.fixture(scope="module")
def mine(client, cluster, tmp_path_factory):
    """Run with every path on HDFS, and fetch the results."""
    root = re.search(r"hdfs://[^<]+", Path(cluster.environment["HADOOP_CONF_DIR"], "core-site.xml").read_text())[0]

    def run(mode):
        spark_options = ["--deploy-mode", mode, "--conf", f"spark.yarn.jars=local:{SPARK_HOME}/jars/*"]
        options = client.options(f"{root}/the names", f"{root}/the news")
        client.finish(client.submit("yarn", options, spark_options, **cluster.environment))
        copy = tmp_path_factory.mktemp(mode) / "out"
        hdfs(cluster, "-get", "/the names", str(copy))
        return copy, json.loads((copy / "run.json").read_text())

    return run


@pytest.fixture(scope="module")
def in_cluster_mode(mine):
    return mine("cluster")


@pytest.mark.quick
def test_cluster_mode_gives_the_local_lexicon(in_cluster_mode, reference):
    out, record = in_cluster_mode
    assert lexicon(out) == lexicon(reference)
    assert record["master"] == "yarn"
    assert all(stage["folder"].startswith("hdfs://") for stage in record["stages"])
    assert SECRET not in json.dumps(record)


@pytest.mark.quick
def test_executors_segment_by_the_dictionary_on_hdfs(in_cluster_mode):
    vocabularies = in_cluster_mode[0].glob("workspace/count_words-*")
    assert OWN_WORD in {word for folder in vocabularies for word in pq.read_table(folder)["word"].to_pylist()}


def test_client_mode_resumes_that_run_and_replaces_its_results(in_cluster_mode, mine, cluster, reference):
    stages = in_cluster_mode[1]["stages"]
    lost = {stage["folder"] for stage in (stages[0], *stages[-3:])}
    hdfs(cluster, "-rm", "-r", *lost)
    out, record = mine("client")
    assert lexicon(out) == lexicon(reference)
    assert {stage["folder"] for stage in record["stages"] if not stage["reused"]} <= lost
    assert record["finished"] > in_cluster_mode[1]["finished"]
    assert not record["stages"][-1]["reused"]
