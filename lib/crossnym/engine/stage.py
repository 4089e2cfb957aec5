"""Declaring a stage: a function, the schema that it promises, and how its result becomes Parquet."""

import tempfile
import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Concatenate, Generic, ParamSpec, TypeAlias

import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import DataFrame, SparkSession

from crossnym.engine.files import Files, literal
from crossnym.engine.frames import Columns, as_table, collect
from crossnym.engine.lazy import fingerprint
from crossnym.engine.schemas import arrow_schema, column_types

FORMAT_VERSION = 1
"""That of the workspace."""
_STEPS = "_steps"
_COMPRESSION = "snappy"  # whatever the cluster prefers, since the driver reads some stages with pyarrow
WRITING = {
    "parquet.block.size": str(16 * 2**20),  # a task holds one row group of what it reads, and one of what it writes
    "parquet.enable.dictionary": "false",
    "parquet.column.statistics.enabled": "false",
    "mapreduce.fileoutputcommitter.marksuccessfuljobs": "false",
}
"""A stage's values hardly repeat, it is read whole, and its rename shows that it is finished."""

DRIVER_WRITES = "spark.crossnym.driverWritesStages"
"""For a few rows, Spark's writer and its commit protocol take as long as the rest of the stage."""

P = ParamSpec("P")
Rows: TypeAlias = DataFrame | Columns | pa.Table
"""A table on the executors, or one on the driver, which writes it without sending it through Spark."""


@dataclass(frozen=True)
class Stage(Generic[P]):
    """A function that returns one table."""

    function: Callable[P, Any]
    schema: str

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.function, self.schema, FORMAT_VERSION)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> Any:
        return _conformed(self.function(*args, **kwargs), self.schema)

    def write(self, spark: SparkSession, files: Files, folder: str, arguments: Sequence[Any]) -> None:
        compute: Callable[..., DataFrame | pa.Table] = self
        _write(files, folder, compute(*arguments), self.schema)


@dataclass(frozen=True)
class Tables:
    """Where a stage with several tables puts them."""

    spark: SparkSession
    files: Files
    folder: str
    schemas: Mapping[str, str]

    def write(self, name: str, rows: Rows) -> None:
        _write(self.files, f"{self.folder}/{name}", _conformed(rows, self.schemas[name]), self.schemas[name])

    def keep(self, rows: Rows, schema: str) -> DataFrame:
        """Compute a step that several others read. It is removed when the stage is finished."""
        folder = f"{self.folder}/{_STEPS}/{uuid.uuid4().hex}"
        _write(self.files, folder, _conformed(rows, schema), schema)
        return self.spark.read.schema(schema).parquet(literal(folder))

    def read(self, name: str) -> DataFrame:
        """Read back a table that the stage has written, so that the next can be made from it."""
        return self.spark.read.schema(self.schemas[name]).parquet(literal(f"{self.folder}/{name}"))


@dataclass(frozen=True)
class StageOfTables(Generic[P]):
    """A function that writes several tables, which are then stored and reused together."""

    function: Callable[Concatenate[Tables, P], None]
    schemas: dict[str, str]

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.function, self.schemas, FORMAT_VERSION)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> None:
        raise TypeError(f"{self.name} writes its tables to a workspace. Pass it to `stage_tables`.")

    def write(self, spark: SparkSession, files: Files, folder: str, arguments: Sequence[Any]) -> None:
        compute: Callable[..., None] = self.function
        compute(Tables(spark, files, folder, self.schemas), *arguments)
        files.delete(f"{folder}/{_STEPS}")


def stage(schema: str) -> Callable[[Callable[P, Rows]], Stage[P]]:
    """Declare a stage, whose result has the columns of `schema`."""
    return lambda function: Stage(function, schema)


def stage_of_tables(**schemas: str) -> Callable[[Callable[Concatenate[Tables, P], None]], StageOfTables[P]]:
    """Declare a stage that writes each of these tables to its first argument."""
    return lambda function: StageOfTables(function, schemas)


def _conformed(rows: Rows, schema: str) -> DataFrame | pa.Table:
    if not isinstance(rows, DataFrame):
        return as_table(rows, arrow_schema(schema))
    return rows.selectExpr(*(f"cast(`{name}` as {kind}) as `{name}`" for name, kind in column_types(schema).items()))


def _write(files: Files, folder: str, rows: DataFrame | pa.Table, schema: str) -> None:
    if isinstance(rows, DataFrame):
        if rows.sparkSession.conf.get(DRIVER_WRITES, None) != "true":
            rows.write.options(**WRITING).parquet(folder, compression=_COMPRESSION)
            return
        rows = as_table(collect(rows), arrow_schema(schema))
    with tempfile.TemporaryDirectory(prefix="crossnym-") as scratch:
        file = Path(scratch, f"part-{uuid.uuid4()}.parquet")
        pq.write_table(rows, file, compression=_COMPRESSION)
        files.upload(file, f"{folder}/{file.name}")
