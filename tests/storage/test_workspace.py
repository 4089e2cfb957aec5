import json

import numpy as np
import pytest
from pyspark.sql import functions as F

from crossnym.errors import InputError
from crossnym.storage.frames import collect, distribute, map_groups
from crossnym.storage.lazy import Lazy
from crossnym.storage.workspace import Parts, Workspace, stage


@stage("n long")
def multiples(numbers, factor):
    return numbers.select((F.col("id") * factor).alias("n"))


@stage("n long")
def failing(numbers):
    return numbers.select(F.when(F.col("id") < 2, F.col("id")).otherwise(F.raise_error("disk full")).alias("n"))


@stage("part string, n long")
def doubled(rows):
    return rows.select("part", (F.col("n") * 2).alias("n"))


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


def test_groups_arrive_whole_across_batches(spark):
    rows = distribute(spark, {"key": np.arange(9000) % 3, "n": np.arange(9000)}, "key int, n long")
    sizes = map_groups(rows, "key", lambda group: [{"size": [len(group)]}], "size int")
    assert collect(sizes)["size"].to_pylist() == [3000] * 3
