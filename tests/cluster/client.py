"""The user's machine: their files, and the commands that they type."""

import json
import os
import shutil
import subprocess
import sys
import time
import uuid
from pathlib import Path

import psutil
import pyarrow.parquet as pq

import crossnym
from cluster.components import HERE, SPARK_HOME, kill
from crossnym.models import cedict

METHOD = os.environ.get("CROSSNYM_TEST_METHOD", "fused")
SECRET = "hunter2-secret"
OWN_WORD = "红外相机"
"""Two words to jieba, and one in the user's segmentation dictionary."""
PACKAGE = Path(crossnym.__file__).parent
PATIENCE = 1800


class Client:
    def __init__(self, home):
        self.home, self.inputs, self.private = home, home / "inputs", home / "private"
        self.private.mkdir(parents=True)
        self.inputs.mkdir()
        for code in ("en", "zh"):
            shutil.copy(PACKAGE / f"cli/data/demo.{code}.jsonl", self.inputs / f"{code}.jsonl")
        text = (self.inputs / "zh.jsonl").read_text()
        words = [entry for entry in cedict.bundled("en-zh") if entry.target in text]
        rows = [("source", "target"), *((word.source, word.target) for word in words if not word.target.isascii())]
        (self.inputs / "words.tsv").write_text("".join(f"{source}\t{target}\n" for source, target in rows))
        (self.inputs / "segments.txt").write_text(f"{OWN_WORD} 1000 n\n")
        (self.inputs / "settings.toml").write_text(f'method = "{METHOD}"\nmentions = true\n')
        self.hidden = [self.private, PACKAGE]
        """What a cluster's nodes must do without."""

    def options(self, out, inputs=None):
        files = {"source": "en.jsonl", "target": "zh.jsonl", "dictionary": "words.tsv", "conf": "settings.toml"}
        files["set=names.segmentation_dictionary"] = "segments.txt"
        return [f"--out={out}", *(f"--{option}={inputs or self.inputs}/{name}" for option, name in files.items())]

    def settings(self):
        """The same as `options`, for the API."""
        names = {"segmentation_dictionary": f"{self.inputs}/segments.txt"}
        return {"method": METHOD, "dictionary": f"{self.inputs}/words.tsv", "names": names}

    def submit(self, master, options, spark_options=(), job="mine", **environment):
        profile = [] if master.startswith("local") else ["--profile", HERE / "loopback.conf"]
        credential = ["--conf", f"spark.hadoop.fs.s3a.secret.key={SECRET}"]
        command = [HERE.parent / "submit.sh", "--master", master, *profile, *credential, *spark_options]
        return self.start([*command, job, *options], **environment)

    def start(self, command, **environment):
        ours = {
            "AWS_EC2_METADATA_DISABLED": "true",
            "SPARK_HOME": SPARK_HOME,
            "SPARK_LOCAL_IP": "127.0.0.1",
            "SPARK_LOCAL_DIRS": self.private,
            "PYSPARK_DRIVER_PYTHON": sys.executable,
            "XDG_CACHE_HOME": self.private,
            "TMPDIR": self.private,
        }
        variables = os.environ | {name: str(value) for name, value in (ours | environment).items()}
        log = self.home / f"{uuid.uuid4().hex}.log"
        with log.open("w") as file:
            job = psutil.Popen(command, cwd=self.private, env=variables, stdout=file, stderr=subprocess.STDOUT)
        job.log = log
        return job

    def finish(self, job, status=0):
        """Wait for a job, and return all that it said."""
        try:
            found = job.wait(PATIENCE)
        finally:
            kill(job)
        said = job.log.read_text()
        assert found == status, said[-6000:]
        assert SECRET not in said
        return said


def lexicon(out):
    return (out / "lexicon.tsv").read_bytes()


def mentions(out):
    """Leave out the path of the input, which differs from one file system to the next."""
    return sorted(map(str, pq.read_table(out / "mentions.parquet").drop_columns("file").to_pylist()))


def site(folder, properties):
    """Make a SPARK_CONF_DIR for a local session."""
    local = {"spark.master": "local[1]", "spark.ui.enabled": "false", "spark.sql.shuffle.partitions": 2}
    (folder / "spark-defaults.conf").write_text(
        "".join(f"{key} {value}\n" for key, value in (local | properties).items())
    )
    return folder


def stages(out):
    return json.loads((out / "run.json").read_text())["stages"]


def folder_name(stage):
    return stage["folder"].rsplit("/", 1)[-1]


def nearly_finished(reference, out, missing=3):
    """Copy a finished run without its last stages, for a short run that still needs the executors."""
    shutil.copytree(reference, out)
    for stage in stages(out)[-missing:]:
        shutil.rmtree(out / "workspace" / folder_name(stage))
    return out


def stage_being_written(job, out, wanted):
    """Wait until a file of a stage that is `wanted` has been opened, and name the stage. None if the job ends."""
    live = "workspace/_writing-[!0]*"  # a sweep dates an old folder 0 while it removes it
    deadline, left = time.monotonic() + PATIENCE, set(out.glob(live))
    while job.poll() is None and time.monotonic() < deadline:
        for scratch in set(out.glob(live)) - left:
            for folder, inside, files in os.walk(scratch):
                name = "".join(Path(folder).relative_to(scratch).parts[:1]).removeprefix("_")
                if name and (files or ("_temporary" in inside and folder.endswith("/0"))) and wanted(name):
                    return name
        time.sleep(0.001)  # the driver moves a file of its own into place within a few hundredths of a second
    return None


def listening(processes):
    """Return the addresses on which some processes accept connections."""
    ours = {process.pid for process in processes}
    sockets = [found for found in psutil.net_connections() if found.pid in ours and found.status == "LISTEN"]
    return {found.laddr.ip.removeprefix("::ffff:") for found in sockets}
