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
