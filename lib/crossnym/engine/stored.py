"""A stage's result, as Spark reads it and as the driver does."""

import pyarrow as pa
import pyarrow.dataset as ds
from pyspark.sql import DataFrame, SparkSession

from crossnym.engine.files import Files, literal
from crossnym.engine.frames import check_rows, collect, distribute
from crossnym.engine.lazy import Lazy, fingerprint
from crossnym.engine.schemas import arrow_schema

Table = Lazy[DataFrame]


class Stored(Lazy[DataFrame]):
    """Parquet files in a folder. Asking for the folder's value computes them if they are not there."""

    def __init__(self, spark: SparkSession, files: Files, title: str, schema: str, folder: Lazy[str]) -> None:
        self._spark, self._files, self._title, self._schema, self._folder = spark, files, title, schema, folder
        super().__init__(folder.fingerprint, lambda: self.read_by(spark))

    def read_by(self, spark: SparkSession) -> DataFrame:
        return spark.read.schema(self._schema).parquet(literal(self._folder.value))

    def fetched(self, columns: tuple[str, ...]) -> pa.Table:
        """Read the files without a Spark job, which would take longer and hold every row in the JVM too."""
        schema = arrow_schema(self._schema)
        with self._files.fetched(self._folder.value) as folder:
            files = ds.dataset(sorted(map(str, folder.glob("part-*"))), schema, "parquet")
            check_rows(self._spark, files.count_rows(), f"The stage {self._title}")
            rows = files.to_table(list(columns or schema.names), batch_readahead=1, fragment_readahead=1)
        whole = []
        for name in rows.column_names:  # one at a time, so that the table is never held twice
            whole.append(rows.select([name]).combine_chunks()[name])
            rows = rows.drop_columns([name])
        return pa.table(whole, list(columns or schema.names))


class Held(Lazy[DataFrame]):
    """A table that the driver holds, and sends to the executors only if they need it."""

    def __init__(self, spark: SparkSession, rows: Lazy[pa.Table], schema: str) -> None:
        self.rows = rows
        super().__init__(rows.fingerprint, lambda: distribute(spark, rows.value, schema))


def on_driver(table: Table, *columns: str) -> Lazy[pa.Table]:
    """Bring a table, or some of its columns, to the driver, unless it is longer than `max_driver_rows`."""

    def fetch() -> pa.Table:
        if isinstance(table, Stored):
            return table.fetched(columns)
        if isinstance(table, Held):
            return table.rows.value.select(list(columns) or table.rows.value.column_names)
        return collect(table.value.select(*columns or "*"), bounded=True)

    return Lazy(fingerprint("on the driver", table, columns), fetch)
