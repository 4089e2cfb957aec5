"""The demo on the oldest and the newest releases that pyproject.toml allows, each in an environment of its own.

Its workers run from the packed archive on a bare Python, as on a cluster.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

from cluster.components import HERE, tool
from crossnym.engine.versions import TOO_NEW_PYTHON_FOR_SPARK_3
from tests.cluster.client import lexicon


def newest_python(before=(4,)):
    """Return the newest that pyspark lists and this machine has, on the PATH or in pyenv."""
    listed = re.findall(r"Python :: 3\.(\d+)", "\n".join(metadata.metadata("pyspark").get_all("Classifier")))
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    for minor in sorted((own for own in map(int, listed) if sys.version_info[:2] < (3, own) < before), reverse=True):
        for python in filter(None, [*pyenv.glob(f"versions/3.{minor}.*/bin/python"), shutil.which(f"python3.{minor}")]):
            if subprocess.run([python, "-V"], capture_output=True).returncode == 0:
                return python
    pytest.skip("this machine has no newer Python that pyspark lists")


def pairs(out):
    return {tuple(line.split(b"\t")[:2]) for line in lexicon(out).splitlines()}


@pytest.mark.parametrize(
    ("python", "options"),
    [
        pytest.param(lambda: sys.executable, ["--resolution=lowest-direct"], id="lowest"),
        pytest.param(newest_python, [], id="newest"),
        pytest.param(
            lambda: newest_python(TOO_NEW_PYTHON_FOR_SPARK_3), ["pyspark==3.5.*"], id="old-spark-on-new-python"
        ),
    ],
)
def test_the_demo_gives_the_same_pairs(client, reference, tmp_path, python, options):
    checkout, home, shipped = tmp_path / "checkout", tmp_path / "venv", tmp_path / "shipped"
    shutil.copytree(HERE.parent, checkout, ignore=shutil.ignore_patterns(".*", "build", "dist", "out", "*.egg-info"))
    bare, own = Path(python()).resolve(), home / "bin/python"
    alone = {"PYTHONPATH": "", "SPARK_HOME": "", "PYSPARK_DRIVER_PYTHON": own}
    subprocess.run([bare, "-m", "venv", "--without-pip", home], check=True)
    subprocess.run([bare, "-m", "venv", "--without-pip", tmp_path / "bare"], check=True)
    # pip cannot choose the lowest releases, and uv can.
    install = [tool("uv", "uv") / "uv", "pip", "install", "--quiet", "--system-certs", "--python", own, "--editable"]
    subprocess.run([*install, checkout, *options], check=True)

    client.finish(client.start([own, "-m", "crossnym", "pack", tmp_path / "shipped.tar.gz"], **alone))
    shutil.unpack_archive(tmp_path / "shipped.tar.gz", shipped)
    out, workers = tmp_path / "out", ["--conf", f"spark.pyspark.python={shipped}/bin/python"]
    client.finish(
        client.submit("local[1]", client.options(out), workers, CROSSNYM_PYTHON=tmp_path / "bare/bin/python", **alone)
    )
    print(json.loads((out / "run.json").read_text())["versions"])
    assert pairs(out) == pairs(reference)

    for command in (
        ["--help"],
        ["explain", out, "Qingdao"],
        ["diff", reference, out, "--only", "new", "--since", "2025-01"],
    ):
        client.finish(client.start([own, "-m", "crossnym", *command], **alone))
    client.finish(
        client.start([own, "-m", "crossnym", "export", out, "--no-partial", "--out", tmp_path / "a.xlsx"], **alone)
    )
    assert "Qingdao" in client.finish(
        client.start([own, "-m", "crossnym", "lookup", out, "Qingdau"], **alone), status=1
    )
