import json
import re
import shutil
import sys
from importlib import metadata
from pathlib import Path

import pyarrow.parquet as pq
import pyspark
import pytest

from cluster.components import SPARK_HOME, hadoop, hdfs, jar
from crossnym.engine.graphframes_jars import coordinates
from tests.cluster.client import OWN_WORD, SECRET, lexicon, listening, mentions
from tests.graphs.planted_graphs import SIZE, plant_graphs


@pytest.fixture(scope="module")
def cluster(client, reference, tmp_path_factory):
    with hadoop(tmp_path_factory.mktemp("hadoop"), [*client.hidden, client.inputs]) as started:
        assert listening(started.processes()) <= {"127.0.0.1", "::1"}
        hdfs(started, "-put", client.inputs.as_uri(), "/the news")
        yield started


@pytest.fixture(scope="module")
def root(cluster):
    return re.search(r"hdfs://[^<]+", Path(cluster.environment["HADOOP_CONF_DIR"], "core-site.xml").read_text())[0]


@pytest.fixture(scope="module")
def submit(client, cluster, tmp_path_factory):
    """Run a job, and fetch a folder of results."""

    def run(mode, job, options, results):
        spark_options = ["--deploy-mode", mode, "--conf", f"spark.yarn.jars=local:{SPARK_HOME}/jars/*"]
        client.finish(client.submit("yarn", options, spark_options, job, **cluster.environment))
        copy = tmp_path_factory.mktemp(job) / "out"
        hdfs(cluster, "-get", results, str(copy))
        return copy, json.loads((copy / "run.json").read_text())

    return run


@pytest.fixture(scope="module")
def mine(client, root, submit):
    """Mine with every path on HDFS."""
    return lambda mode: submit(mode, "mine", client.options(f"{root}/the names", f"{root}/the news"), "/the names")


@pytest.fixture(scope="module")
def in_cluster_mode(mine):
    return mine("cluster")


@pytest.mark.quick
def test_cluster_mode_gives_the_local_lexicon(in_cluster_mode, reference):
    out, record = in_cluster_mode
    assert lexicon(out) == lexicon(reference)
    assert mentions(out) == mentions(reference)
    assert record["master"] == "yarn"
    assert all(stage["folder"].startswith("hdfs://") for stage in record["stages"])
    assert SECRET not in json.dumps(record)


@pytest.mark.quick
def test_executors_segment_by_the_dictionary_on_hdfs(in_cluster_mode):
    vocabularies = in_cluster_mode[0].glob("workspace/link_names-*/vocabulary")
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


def test_clean_frees_a_workspace_on_hdfs(in_cluster_mode, client, cluster, root):
    workspace = in_cluster_mode[1]["stages"][0]["folder"].rpartition("/")[0]
    before = hdfs(cluster, "-ls", "-C", workspace)
    hdfs(cluster, "-cp", in_cluster_mode[1]["stages"][-1]["folder"], f"{workspace}/unused-{'0' * 20}")
    command = [sys.executable, "-m", "crossnym", "clean", workspace.rpartition("/")[0].removeprefix(root)]
    assert "by removing 1 stage," in client.finish(client.start(command, **cluster.environment))
    assert hdfs(cluster, "-ls", "-C", workspace) == before


def test_graph_takes_its_jars_from_hdfs(in_cluster_mode, client, cluster, root, submit, reference, tmp_path):
    scala = next(SPARK_HOME.glob("jars/scala-library-*")).stem.removeprefix("scala-library-")
    for wanted in coordinates(pyspark.__version__, scala, metadata.version("graphframes-py")):
        jar(wanted, tmp_path / "jars")
    hdfs(cluster, "-put", (tmp_path / "jars").as_uri(), "/the jars")
    out, record = submit("cluster", "graph", [f"{root}/the names", f"--jars={root}/the jars"], "/the names/graph")
    local = shutil.copytree(reference, tmp_path / "local")
    client.finish(client.submit("local[2]", [local, f"--jars={tmp_path}/jars"], job="graph"))
    assert record["master"] == "yarn"
    for table in ("nodes.tsv", "stories.tsv", "triangles.tsv"):
        assert len((out / table).read_text().splitlines()) > 2
        assert (out / table).read_text() == (local / "graph" / table).read_text()


def test_match_graphs_finds_the_planted_matches(cluster, root, submit, tmp_path):
    plant_graphs(tmp_path)
    hdfs(cluster, "-put", tmp_path.as_uri(), "/the graphs")
    paths = {"source": "en", "target": "zh", "dictionary": "words.tsv", "out": "out"}
    options = [f"--{option}={root}/the graphs/{name}" for option, name in paths.items()]
    out, _ = submit("cluster", "match-graphs", options, "/the graphs/out")
    found = {row["source_id"]: row["target_id"] for row in pq.read_table(out / "matches.parquet").to_pylist()}
    assert found == {f"e{i}": f"z{7 * i % SIZE}" for i in range(SIZE)} | {f"e{SIZE}": None}
