import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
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


JOB = """
import signal, threading, time
from crossnym.cli.job import spark_job
from crossnym.engine.threads import together

def failing_once_spark_stops():
    while spark.sparkContext._jsc is not None:
        time.sleep(0.01)
    spark.range(1).count()

signal.signal(signal.SIGINT, signal.default_int_handler)  # which a job in the background lacks
try:
    with spark_job("local[1]") as spark:
        threading.Thread(target=failing_once_spark_stops).start()
        print("working", flush=True)
        together([lambda: spark.sparkContext._jvm.Thread.sleep(600_000)] * 2)
finally:
    time.sleep(0.5)  # for the threads to fail
"""


def jvm_of(job):
    while job.poll() is None:
        for child in job.children():
            with suppress(psutil.NoSuchProcess):
                if "org.apache.spark.deploy.SparkSubmit" in child.cmdline():
                    return child
        time.sleep(0.01)
    pytest.fail(job.stderr.read())


@pytest.mark.parametrize("working", [False, True], ids=["while the JVM starts", "while threads work"])
def test_ctrl_c_is_one_line_and_leaves_no_jvm(own_spark, tmp_path, working):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    job = psutil.Popen([sys.executable, "-c", JOB], env=environment, start_new_session=True, **pipes)
    jvm = jvm_of(job)
    try:
        if working:
            job.stdout.readline()
            time.sleep(0.5)
        os.killpg(job.pid, signal.SIGINT)  # as a terminal does
        _, said = job.communicate(timeout=120)  # the JVM holds standard output open for as long as it lives
    finally:
        with suppress(psutil.NoSuchProcess):
            jvm.kill()
    assert (job.returncode, said.count("\n")) == (130, 1), said
    assert said.startswith("crossnym: Interrupted.")
