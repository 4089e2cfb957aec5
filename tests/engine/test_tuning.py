import pytest

from crossnym.engine.lazy import Lazy
from crossnym.engine.session import OWN_PARTITIONS, PARTITIONS
from crossnym.engine.stage import stage
from crossnym.engine.stored import on_driver
from crossnym.engine.tuning import tuned

ADAPTIVE = "spark.sql.adaptive.enabled"


@pytest.mark.parametrize(
    ("partitions", "characters", "expected"),
    [
        ("4", 1000, ("1", "false")),
        ("4", 10**9, ("40", "true")),
        ("7", 1000, ("7", "false")),
        ("4", None, ("4", "true")),
    ],
)
def test_a_local_session_fits_the_corpora_for_a_while_and_the_users_choice_stays(
    spark, partitions, characters, expected
):
    assert spark.conf.get(OWN_PARTITIONS) == "4"
    spark.conf.set(PARTITIONS, partitions)
    try:
        with tuned(spark, characters):
            assert (spark.conf.get(PARTITIONS), spark.conf.get(ADAPTIVE)) == expected
        assert (spark.conf.get(PARTITIONS), spark.conf.get(ADAPTIVE, None)) == (partitions, None)
    finally:
        spark.conf.set(PARTITIONS, "2")


@stage("number int, half float, pairs array<struct<text: string, day: date>>")
def nested(rows, characters):
    return rows.selectExpr("id as number", "id / 2 as half", "array(struct('名', date'2022-03-04')) as pairs")


@pytest.mark.parametrize("count", [0, 3])
def test_the_driver_writes_a_small_runs_stages_and_they_read_back_as_sparks_own_do(spark, workspace, count):
    rows, tables = Lazy(str(count), lambda: spark.range(count, numPartitions=3)), []
    for characters in (1000, 10**9):
        with tuned(spark, characters):
            stored = workspace.stage(nested, rows, characters)
            tables.append((on_driver(stored).value.sort_by("number"), sorted(stored.value.collect())))
            assert len(stored.value.inputFiles()) == (1 if characters == 1000 else max(count, 1))
    assert tables[0] == tables[1]
    assert [row.half for row in tables[0][1]] == [0, 0.5, 1][:count]
