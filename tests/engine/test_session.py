"""A session that belongs to the caller."""

import pytest

from crossnym.engine.frames import partition_count
from crossnym.engine.lazy import Lazy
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
