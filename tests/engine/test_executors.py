"""An executor with another crossnym than the driver's computes nothing."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pyspark import cloudpickle

import crossnym
from crossnym.cli.job import spark_job
from crossnym.engine.executors import OnTheDriversCode
from crossnym.engine.frames import collect, map_batches
from crossnym.engine.redaction import redact
from crossnym.errors import SetupError

WORKER = "import pickle, sys; sys.path.insert(0, sys.argv[1]); print(pickle.load(sys.stdin.buffer)('it ran'))"


@pytest.fixture
def installed(tmp_path):
    """The executors' copy of the package."""
    package = Path(crossnym.__file__).parent
    return shutil.copytree(package, tmp_path / "site/crossnym", ignore=shutil.ignore_patterns("__pycache__"))


def append(file, text):
    file.write_bytes(file.read_bytes() + text.encode())


def run_task(place):
    task = cloudpickle.dumps(OnTheDriversCode(redact))
    done = subprocess.run([sys.executable, "-c", WORKER, place], input=task, capture_output=True)
    return (done.stdout + done.stderr).decode().splitlines()[-1]


def test_the_same_code_runs_from_another_folder_or_a_zip(installed, tmp_path):
    assert run_task(installed.parent) == "it ran"
    assert run_task(shutil.make_archive(str(tmp_path / "shipped"), "zip", installed.parent)) == "it ran"


@pytest.mark.parametrize("file", ["languages/zh/__init__.py", "languages/en/data/words.txt"])
def test_other_code_or_models_of_the_same_version_are_refused(installed, file):
    append(installed / file, "\n# changed\n")
    assert "whose code or models differ from the driver's" in run_task(installed.parent)


def test_another_release_is_named_though_it_lacks_the_check_and_the_tasks_function(installed):
    append(installed / "__init__.py", '__version__ = "0.1.0"\n')
    shutil.rmtree(installed / "engine")
    assert f"has crossnym 0.1.0, but the driver has {crossnym.__version__}" in run_task(installed.parent)


def test_a_job_on_such_executors_ends_in_one_line(spark, installed, monkeypatch, tmp_path):
    append(installed / "languages/zh/__init__.py", "\n# changed\n")
    monkeypatch.setitem(spark.sparkContext.environment, "PYTHONPATH", str(installed.parent))
    with (
        pytest.raises(SetupError, match=r"^The executor on .* differ from the driver's"),
        spark_job(None, str(tmp_path)),
    ):
        collect(map_batches(spark.range(1, numPartitions=1), lambda batch: [{"id": batch["id"]}], "id long"))
