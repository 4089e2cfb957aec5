"""A session that belongs to the caller."""

import subprocess

import pytest

from crossnym.engine.frames import partition_count
from crossnym.engine.lazy import Lazy
from crossnym.engine.session import PARTITIONS, local_options
from crossnym.engine.stage import stage


@stage("description string")
def described(frame):
    return frame.selectExpr(
        f"'{frame.sparkSession.sparkContext.getLocalProperty('spark.job.description')}' description"
    )


@pytest.mark.parametrize("callers", ["my nightly job", None])
def test_the_callers_job_description_comes_back(spark, workspace, callers):
    spark.sparkContext.setJobDescription(callers)
    assert workspace.stage(described, Lazy("one", lambda: spark.range(1))).value.first().description == "described"
    assert spark.sparkContext.getLocalProperty("spark.job.description") == callers


@pytest.mark.parametrize(("setting", "count"), [("auto", 4), ("200", 4), ("7", 7)])
def test_shuffle_partitions_need_not_be_a_number(spark, monkeypatch, setting, count):
    frame = spark.range(1)
    monkeypatch.setattr(type(spark.conf), "get", lambda *_: setting)  # only some platforms' Spark takes `auto`
    assert partition_count(frame) == count


def test_the_heap_and_the_collector_follow_what_java_is_allowed(own_spark, monkeypatch):
    monkeypatch.delenv("SPARK_DRIVER_MEMORY", raising=False)
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", "-XX:+UseSerialGC -XX:ActiveProcessorCount=16 -XX:MaxRAM=10g")
    options = local_options("local[*]")
    assert (options["spark.driver.memory"], options[PARTITIONS]) == ("4096m", "32")
    started = subprocess.run(
        ["java", *options["spark.driver.extraJavaOptions"].split(), "-version"], capture_output=True
    )
    assert started.returncode == 0
