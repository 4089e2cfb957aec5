from pyspark.sql import SparkSession

from crossnym.api import start_run
from crossnym.engine.frames import collect, distribute
from crossnym.engine.own_session import own_session, table_of
from crossnym.engine.tuning import tuned
from crossnym.settings import Settings


def test_a_run_changes_nothing_that_the_callers_threads_can_see(spark, tmp_path):
    before = spark.sql("SET").collect()
    run = start_run(spark, "en", "zh", str(tmp_path), Settings())
    with tuned(run.spark, 1000):
        assert collect(distribute(run.spark, {"n": [1, 2]}, "n int"))["n"].to_pylist() == [1, 2]
        assert spark.sql("SET").collect() == before != run.spark.sql("SET").collect()
    assert SparkSession.getActiveSession() is spark is SparkSession.builder.getOrCreate()


def test_a_run_has_the_callers_options_but_never_skips_a_damaged_file(spark):
    callers = spark.newSession()
    SparkSession(spark.sparkContext)
    callers.conf.set("fs.example.secret.key", "hunter2")
    callers.conf.set("spark.sql.files.ignoreCorruptFiles", "true")
    own = own_session(callers)
    assert own.conf.get("fs.example.secret.key") == "hunter2"
    assert own.conf.get("spark.sql.files.ignoreCorruptFiles") == "false"


def test_a_table_is_found_in_the_callers_views_and_current_database(spark, tmp_path):
    callers = own_session(spark)
    callers.range(3).createTempView("recent")
    callers.sql(f"CREATE DATABASE desk LOCATION '{tmp_path}'")
    try:
        callers.sql("USE desk")
        callers.range(5).write.saveAsTable("archive")
        assert [table_of(callers, own_session(callers), name).count() for name in ("recent", "archive")] == [3, 5]
    finally:
        spark.sql("DROP DATABASE desk CASCADE")
