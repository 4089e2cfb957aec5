"""A run's own Spark session. A run changes options, and the caller's other threads must not see that."""

from pyspark.sql import DataFrame, SparkSession

_BATCH_SIZES = {
    "spark.sql.execution.arrow.maxRecordsPerBatch": "2000",
    "spark.sql.parquet.columnarReaderBatchSize": "512",
}
"""Spark's batch sizes suit short rows, and ours are whole articles."""
_NEVER_INHERITED = {
    "spark.sql.files.ignoreCorruptFiles": "false",
    "spark.sql.files.ignoreMissingFiles": "false",
    "spark.sql.legacy.parquet.nanosAsLong": "true",
    "spark.sql.session.timeZone": "UTC",
}
"""A stage must not lack the rows of a damaged file, refuse pandas's timestamps, or depend on where the job began."""


def own_session(callers: SparkSession) -> SparkSession:
    """Return a session with the caller's executors and options."""
    own = callers.newSession()
    SparkSession(callers.sparkContext)  # A new session takes over `RDD.toDF`, and this hands it back.
    inherited, chosen = _options(own), _options(callers)
    for key, value in _BATCH_SIZES.items():
        if key not in chosen:
            own.conf.set(key, value)
    for key, shown in chosen.items():
        # `SET` hides secrets, so a value that may have changed is asked for again.
        if (inherited.get(key) != shown or "redacted" in shown) and own.conf.get(key, None) != callers.conf.get(key):
            own.conf.set(key, str(callers.conf.get(key)))
    for key, value in _NEVER_INHERITED.items():
        own.conf.set(key, value)
    return own


def table_of(callers: SparkSession, own: SparkSession, name: str) -> DataFrame:
    """Return the table that a name means to the caller. Only a temporary view is read in the caller's session."""
    catalog = callers.catalog
    if catalog.tableExists(name) and catalog.getTable(name).isTemporary:
        return callers.table(name)
    own.catalog.setCurrentCatalog(catalog.currentCatalog())
    if (database := catalog.currentDatabase()) != own.catalog.currentDatabase():
        own.catalog.setCurrentDatabase(database)
    return own.table(name)


def _options(spark: SparkSession) -> dict[str, str]:
    return {row[0]: row[1] for row in spark.sql("SET").collect()}
