"""Fitting a session on one machine to the size of the corpora, for the length of a run. No result depends on it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from pyspark.sql import SparkSession

from crossnym.engine.session import OWN_PARTITIONS, PARTITIONS
from crossnym.engine.stage import DRIVER_WRITES

_SMALL = 2_000_000  # characters
_CHARACTERS_A_PARTITION = 25_000_000
_MOST_PARTITIONS = 192
_FOR_SMALL = {
    PARTITIONS: "1",
    DRIVER_WRITES: "true",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.autoBroadcastJoinThreshold": "-1",
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
}
"""To plan again, to broadcast and to compile each cost more than all the rows of a small corpus do."""


@contextmanager
def tuned(spark: SparkSession, characters: int | None) -> Iterator[None]:
    """What the user has set stays, and so does everything on a cluster or for corpora of unknown size."""
    context, conf, wanted = spark.sparkContext, spark.conf, {}
    if characters is not None:
        partitions = max(2 * context.defaultParallelism, min(characters // _CHARACTERS_A_PARTITION, _MOST_PARTITIONS))
        wanted = _FOR_SMALL if characters < _SMALL else {PARTITIONS: str(partitions)}
    before = {key: conf.get(key, None) for key in wanted} if str(context.master).startswith("local") else {}
    ours = {PARTITIONS: conf.get(OWN_PARTITIONS, None)}
    before = {key: value for key, value in before.items() if value in (None, ours.get(key))}
    for key in before:
        conf.set(key, wanted[key])
    try:
        yield
    finally:
        with suppress(Exception):  # with Spark gone this would hide the cause
            for key, value in before.items():
                conf.unset(key) if value is None else conf.set(key, value)
