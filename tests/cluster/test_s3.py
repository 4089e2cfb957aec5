"""hadoop-aws against moto. Every client has a fixed endpoint, region and keys, so none asks anything off loopback."""

import json
import re
import time

import pytest
from pyarrow import fs

from cluster.components import BUILD, SPARK_HOME, jar, kill, s3
from crossnym.engine.stage import DRIVER_WRITES
from tests.cluster.client import PATIENCE, SECRET, lexicon, mentions, site, stages

HADOOP = next(SPARK_HOME.glob("jars/hadoop-client-api-*")).stem.rpartition("-")[2]
LIBRARIES = {
    "3.5.0": [
        "software.amazon.awssdk:bundle:2.35.4",
        "software.amazon.s3.analyticsaccelerator:analyticsaccelerator-s3:1.3.1",
    ],
}
KEY, REGION = "crossnym-test", "us-east-1"
OUT = "lake/the names"

pytestmark = pytest.mark.skipif(HADOOP not in LIBRARIES, reason="LIBRARIES lacks the AWS SDK of this Spark's Hadoop")


class Lake:
    def __init__(self, client, home, endpoint):
        self.client, self.home = client, home
        self.store = fs.S3FileSystem(
            access_key=KEY, secret_key=SECRET, region=REGION, endpoint_override=endpoint, allow_bucket_creation=True
        )
        self.store.create_dir("lake")
        for file in client.inputs.iterdir():
            self.put(f"lake/the news/{file.name}", file.read_bytes())
        jars = [jar(name, BUILD / "jars") for name in (f"org.apache.hadoop:hadoop-aws:{HADOOP}", *LIBRARIES[HADOOP])]
        options = {
            "endpoint": endpoint,
            "endpoint.region": REGION,
            "path.style.access": "true",
            "access.key": KEY,
            "secret.key": SECRET,
            "aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
            "buffer.dir": home / "buffer",
        }
        properties = {f"spark.hadoop.fs.s3a.{key}": value for key, value in options.items()}
        properties[DRIVER_WRITES] = "false"  # as with a large corpus, so that Spark's own writer meets S3
        site(home, properties | {"spark.driver.extraClassPath": ":".join(map(str, jars))})

    def put(self, path, content):
        with self.store.open_output_stream(path) as file:
            file.write(content)

    def mine(self, *options):
        usual = self.client.options(f"s3a://{OUT}", "s3a://lake/the news")
        return self.client.submit("local[1]", [*usual, *options], SPARK_CONF_DIR=self.home, AWS_REGION=REGION)

    def names(self):
        return {found.base_name for found in self.store.get_file_info(fs.FileSelector(OUT))}

    def fetch(self, copy):
        """Copy the results, which must be all that the folder holds beside the workspace."""
        for found in self.store.get_file_info(fs.FileSelector(OUT, recursive=True)):
            if found.is_file and "/workspace/" not in found.path:
                file = copy / found.path.removeprefix(f"{OUT}/")
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(self.store.open_input_stream(found.path).read())
        assert self.names() == {*json.loads((copy / "run.json").read_text())["files"], "run.json", "workspace"}
        return copy


@pytest.fixture(scope="module")
def lake(client, reference, tmp_path_factory):
    """A bucket in which one run has finished."""
    home = tmp_path_factory.mktemp("s3")
    with pytest.MonkeyPatch.context() as patch, s3(home / "moto") as endpoint:
        patch.setenv("AWS_EC2_METADATA_DISABLED", "true")
        started = Lake(client, home, endpoint)
        client.finish(started.mine())
        started.first = started.fetch(home / "first")
        yield started


def test_a_first_run_gives_the_local_results(lake, reference):
    assert (lexicon(lake.first), mentions(lake.first)) == (lexicon(reference), mentions(reference))
    assert all(stage["folder"].startswith("s3a://") for stage in stages(lake.first))


def test_a_rerun_reuses_the_stages_and_replaces_the_results(lake, client, reference, tmp_path):
    client.finish(lake.mine())
    out = lake.fetch(tmp_path)
    assert (lexicon(out), mentions(out)) == (lexicon(reference), mentions(reference))
    assert all(stage["reused"] for stage in stages(out))


def test_the_next_run_finishes_the_renames_of_a_killed_one(lake, client, reference, tmp_path):
    with (lake.home / "moto/daemon.log").open() as requests:
        requests.read()
        job, deadline, seen = lake.mine("--set=max_driver_rows=1234567"), time.monotonic() + PATIENCE, ""
        while not re.search(r"PUT /lake/the(?: |%20)names/mentions\.parquet/\w", seen):
            assert job.poll() is None and time.monotonic() < deadline, job.log.read_text()[-6000:]
            time.sleep(0.001)
            seen = seen[-200:] + requests.read()
        kill(job)
    assert any(name.startswith(".crossnym-upload-") for name in lake.names())
    assert b"1234567" not in lake.store.open_input_stream(f"{OUT}/run.json").read()

    # This run is refused before it has results of its own, so those that follow are the killed run's.
    for name in ("_delta_log/0.json", "part-0.parquet"):
        lake.put(f"lake/table/{name}", b"content")
    assert "s3a://lake/table: a Delta table" in client.finish(lake.mine("--source=s3a://lake/table"), status=2)
    out = lake.fetch(tmp_path)
    assert json.loads((out / "run.json").read_text())["settings"]["max_driver_rows"] == 1234567
    assert (lexicon(out), mentions(out)) == (lexicon(reference), mentions(reference))
