import json
import sys

import pytest

from cluster.components import HERE, can_hide, kill, standalone
from tests.cluster.client import lexicon, listening, mentions, nearly_finished, stage_being_written, stages

NOTEBOOK = """
import json, os, sys
os.environ["PYSPARK_PYTHON"] = "./environment/bin/python"
import crossnym
from pyspark.sql import SparkSession

master, archive, inputs, out, settings = sys.argv[1:]
spark = SparkSession.builder.master(master).config("spark.archives", f"{archive}#environment").getOrCreate()
print(crossnym.mine(spark, f"{inputs}/en.jsonl", f"{inputs}/zh.jsonl", out, json.loads(settings)).count(), "pairs")
"""


@pytest.fixture(scope="module")
def cluster(client, reference, tmp_path_factory):
    with standalone(tmp_path_factory.mktemp("standalone"), client.hidden) as started:
        yield started


@pytest.fixture
def site(tmp_path):
    """A SPARK_CONF_DIR, for drivers that submit.sh does not start."""
    (tmp_path / "spark-defaults.conf").write_text((HERE / "loopback.conf").read_text())
    return tmp_path


def test_two_bare_workers_give_the_local_lexicon_though_an_executor_is_killed(client, cluster, reference):
    out = client.home / "standalone"
    job = client.submit(cluster.master, client.options(out))
    try:
        assert stage_being_written(job, out, lambda name: name == "link_names"), job.log.read_text()[-6000:]
        executors = [child for worker in cluster.daemons[1:] for child in worker.children() if child.name() == "java"]
        assert len(executors) == 2
        assert listening([job, *job.children(recursive=True), *cluster.processes()]) <= {"127.0.0.1", "::1"}
        kill(executors[0])
        assert "Lost executor" in client.finish(job)
    finally:
        kill(job)
    assert lexicon(out) == lexicon(reference)
    assert mentions(out) == mentions(reference)
    assert (out / "candidates.tsv").read_bytes() == (reference / "candidates.tsv").read_bytes()


def test_the_command_line_ships_itself(client, cluster, reference, site):
    out = nearly_finished(reference, client.home / "command line")
    command = [sys.executable, "-m", "crossnym", "mine", "--master", cluster.master, *client.options(out)]
    client.finish(client.start(command, SPARK_CONF_DIR=site))
    assert lexicon(out) == lexicon(reference)
    assert not all(stage["reused"] for stage in stages(out))


def test_a_notebook_ships_the_archive_with_its_own_session(client, cluster, reference, site):
    out = nearly_finished(reference, client.home / "notebook")
    archive = client.finish(client.start([sys.executable, "-m", "crossnym", "pack"])).strip()
    command = [
        sys.executable,
        "-c",
        NOTEBOOK,
        cluster.master,
        archive,
        client.inputs,
        out,
        json.dumps(client.settings()),
    ]
    client.finish(client.start(command, SPARK_CONF_DIR=site))
    assert lexicon(out) == lexicon(reference)
    assert not all(stage["reused"] for stage in stages(out))


def test_without_the_archive_the_workers_have_nothing(client, cluster):
    job = client.submit(cluster.master, client.options(client.home / "bare"), CROSSNYM_ENVIRONMENT="none")
    assert "crossnym: The executors lack crossnym" in client.finish(job, status=2)


@pytest.mark.skipif(not can_hide(), reason="the workers share every folder with the driver")
def test_a_folder_that_only_the_driver_sees_is_refused(client, cluster):
    job = client.submit(cluster.master, client.options(client.private / "out"), CROSSNYM_ENVIRONMENT="none")
    assert "the executors cannot see this folder" in client.finish(job, status=2)
