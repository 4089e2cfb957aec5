import json
import os
import subprocess
import time

import numpy as np
import pytest
from pyspark.sql import functions as F

from crossnym.engine.files import Files, local_path
from crossnym.engine.frames import collect, distribute, map_groups
from crossnym.engine.lazy import Lazy
from crossnym.engine.stage import stage
from crossnym.engine.stored import on_driver
from crossnym.engine.workspace import Parts, Workspace
from crossnym.errors import InputError, SetupError


@stage("n long")
def multiples(numbers, factor):
    return numbers.select((F.col("id") * factor).alias("n"))


@stage("n long")
def failing(numbers):
    return numbers.select(F.when(F.col("id") < 2, F.col("id")).otherwise(F.raise_error("disk full")).alias("n"))


@stage("part string, n long")
def doubled(rows):
    return rows.select("part", (F.col("n") * 2).alias("n"))


@stage("n long, word string, shares array<double>")
def spelled(count):
    return {"word": ["né"] * count, "n": np.arange(count, dtype=np.int32), "shares": [[0.5]] * count, "other": []}


def values(table):
    return sorted(row.n for row in table.value.collect())


def test_a_stored_stage_is_reused_without_computing_its_inputs(spark, tmp_path):
    root = str(tmp_path / "with space [1]")
    assert values(Workspace(spark, root).stage(multiples, Lazy("three", lambda: spark.range(3)), 2)) == [0, 2, 4]
    again = Workspace(spark, root)
    assert values(again.stage(multiples, Lazy("three", pytest.fail), 2)) == [0, 2, 4]
    assert [record.reused for record in again.history] == [True]


def test_other_inputs_or_settings_are_computed_anew(spark, workspace):
    three, two = Lazy("three", lambda: spark.range(3)), Lazy("two", lambda: spark.range(2))
    found = [values(workspace.stage(multiples, *inputs)) for inputs in [(three, 2), (three, 5), (two, 2)]]
    assert found == [[0, 2, 4], [0, 5, 10], [0, 2]]


@pytest.mark.parametrize("count", [0, 3])
def test_the_driver_reads_a_stage_as_spark_does(spark, tmp_path, count):
    numbers = Lazy("numbers", lambda: spark.range(count, numPartitions=2))
    stored = Workspace(spark, str(tmp_path / "a [b] %20=c")).stage(multiples, numbers, 2)
    assert on_driver(stored).value.sort_by("n") == collect(stored.value).sort_by("n")


@pytest.mark.parametrize("count", [0, 3])
def test_spark_reads_what_the_driver_has_written(spark, tmp_path, count):
    stored = Workspace(spark, str(tmp_path / "a [b] %20=c")).stage(spelled, count)
    rows = [{"n": n, "word": "né", "shares": [0.5]} for n in range(count)]
    assert collect(stored.value).to_pylist() == on_driver(stored).value.to_pylist() == rows


def test_a_failed_stage_leaves_nothing_behind(spark, workspace, tmp_path):
    with pytest.raises(Exception, match="disk full"):
        values(workspace.stage(failing, Lazy("four", lambda: spark.range(4, numPartitions=2))))
    assert [path.name for path in (tmp_path / "workspace").rglob("*.parquet")] == []


def test_only_new_parts_are_computed(spark, tmp_path):
    asked = []

    def select(keys):
        asked.append(list(keys))
        return spark.createDataFrame([(key, int(key)) for key in keys if key != "0"], "part string, n long")

    def run(*keys):
        return values(Workspace(spark, str(tmp_path / "a [b]")).stage_parts(doubled, Parts("numbers", keys, select)))

    assert [run("0", "1", "2"), run("0", "1", "2", "3"), run("3")] == [[2, 4], [2, 4, 6], [6]]
    assert asked == [["0", "1", "2"], ["3"]]


def test_a_workspace_of_a_later_format_is_refused(spark, tmp_path):
    (tmp_path / "crossnym-workspace.json").write_text(json.dumps({"format_version": 99}))
    with pytest.raises(InputError, match="format version 99"):
        Workspace(spark, str(tmp_path))


def test_the_scratch_of_dead_runs_is_swept_and_that_of_live_ones_kept(spark, tmp_path):
    root = tmp_path / "a [b] {c}"
    with Workspace(spark, str(root))._scratch.folder() as live:
        _, now, host, *_ = local_path(live).name.split("-")
        with subprocess.Popen(["true"]) as ended:
            pass
        dead = [f"_writing-{now}-{host}-{ended.pid}-a", f"_writing-{int(time.time()) - 90_000}-1-{os.getpid()}-b"]
        kept = [f"_writing-{now}-1-{ended.pid}-elsewhere", "_writing-notes"]
        for name in dead + kept:
            (root / name / "_temporary").mkdir(parents=True)
        Workspace(spark, str(root))
        assert {path.name for path in root.glob("_*")} == {*kept, local_path(live).name}


def test_a_stage_whose_scratch_was_swept_meanwhile_is_not_kept(spark, workspace):
    @stage("n long")
    def robbed():
        for scratch in workspace.files.glob(f"{workspace.root}/_writing-*"):
            workspace.files.delete(scratch.path)
        return spark.range(3).toDF("n")

    with pytest.raises(SetupError, match="removed while it was being written"):
        values(workspace.stage(robbed))
    assert [child.name for child in workspace.files.children(workspace.root)] == ["crossnym-workspace.json"]


def test_where_a_rename_copies_file_by_file_a_half_copied_stage_is_computed_again(spark, tmp_path, monkeypatch):
    monkeypatch.setattr("crossnym.engine.workspace._RENAMING_AT_ONCE", ())
    parts = Parts("numbers", ["a"], lambda _: spark.range(4, numPartitions=2).selectExpr("'a' part", "id n"))

    def run():
        workspace = Workspace(spark, str(tmp_path))
        whole = workspace.stage(multiples, Lazy("four", lambda: spark.range(4, numPartitions=2)), 2)
        assert values(whole) == values(workspace.stage_parts(doubled, parts)) == [0, 2, 4, 6]
        return [record.reused for record in workspace.history]

    assert (run(), run()) == ([False, False], [True, True])
    for file in list(tmp_path.rglob("part-00001*")):
        file.unlink()
    assert run() == [False, False]


def test_a_password_in_a_path_is_refused_and_not_repeated(spark):
    with pytest.raises(InputError, match=r"^hdfs://\*\*\*@127.0.0.1:1/out: a path may hold no password"):
        Files(spark).qualified("hdfs://ann:hun/ter2@127.0.0.1:1/out")
    assert Files(spark).qualified("file:///a:b@c") == "file:/a:b@c"


def test_groups_arrive_whole_across_batches(spark):
    rows = distribute(spark, {"key": np.arange(9000) % 3, "n": np.arange(9000)}, "key int, n long")
    sizes = map_groups(rows, "key", lambda group: [{"size": [len(group)]}], "size int")
    assert collect(sizes)["size"].to_pylist() == [3000] * 3
