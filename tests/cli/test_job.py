import os
import subprocess
import sys

import pytest

from crossnym.cli.job import spark_job
from crossnym.engine.frames import map_batches
from crossnym.errors import InputError, SetupError


@pytest.mark.parametrize(
    ("error", "line"),
    [
        (InputError("a.csv: is bad."), "a.csv: is bad."),
        (ModuleNotFoundError("No module named 'x'"), "The executors lack crossnym or a dependency"),
        (ValueError("not https://ann:hunter2@host/a"), "The job failed: ValueError: not https://***@host/a."),
    ],
)
def test_a_failure_in_a_task_becomes_one_line_and_a_log(spark, tmp_path, error, line):
    def fail(batch):
        raise error

    with pytest.raises(SetupError) as raised, spark_job(None, str(tmp_path)):
        map_batches(spark.range(1, numPartitions=1), fail, "id long").collect()
    assert str(raised.value).startswith(line)
    assert str(raised.value).endswith(f"Details are in {tmp_path}/spark.log.")
    log = (tmp_path / "spark.log").read_text()
    assert ("Traceback" in log, "hunter2" in log) == (True, False)


INTERRUPTED = """
import os, signal, threading
from crossnym.cli.job import spark_job

with spark_job("local[1]") as spark:
    threading.Timer(0.5, os.killpg, (0, signal.SIGINT)).start()  # as a terminal does
    spark.sparkContext._jvm.Thread.sleep(600_000)
"""


def test_ctrl_c_is_one_line(own_spark, tmp_path):
    command, environment = [sys.executable, "-c", INTERRUPTED], os.environ | {"TMPDIR": str(tmp_path)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, start_new_session=True)
    assert (done.returncode, done.stderr.count("\n")) == (130, 1), done.stderr
    assert done.stderr.startswith("crossnym: Interrupted.")
