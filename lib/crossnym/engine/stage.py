"""Declaring a stage: a function, the schema that it promises, and how its result becomes Parquet."""

import tempfile
import uuid
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, ParamSpec

import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import DataFrame

from crossnym.engine.files import Files
from crossnym.engine.frames import Columns, arrow_schema, as_table, collect, struct_type
from crossnym.engine.lazy import fingerprint

FORMAT_VERSION = 1
"""That of the workspace."""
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


@dataclass(frozen=True)
class Stage(ABC):
    function: Callable[..., Any]
    schema: str

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def fingerprint(self) -> str:
        return fingerprint(FORMAT_VERSION, self.function, self.schema)

    @abstractmethod
    def write(self, files: Files, folder: str, arguments: Sequence[Any]) -> None:
        """Compute the result, and leave it in a new folder as files named `part-*`."""

    def _upload(self, files: Files, folder: str, columns: Columns | pa.Table) -> None:
        with tempfile.TemporaryDirectory(prefix="crossnym-") as scratch:
            file = Path(scratch, f"part-{uuid.uuid4()}.parquet")
            pq.write_table(as_table(columns, arrow_schema(self.schema)), file, compression=_COMPRESSION)
            files.upload(file, f"{folder}/{file.name}")


class SparkStage(Stage, Generic[P]):
    """A function to a DataFrame."""

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> DataFrame:
        rows: DataFrame = self.function(*args, **kwargs)
        fields = struct_type(self.schema).fields
        return rows.selectExpr(*(f"cast(`{f.name}` as {f.dataType.simpleString()}) as `{f.name}`" for f in fields))

    def write(self, files: Files, folder: str, arguments: Sequence[Any]) -> None:
        compute: Callable[..., DataFrame] = self
        rows = compute(*arguments)
        if rows.sparkSession.conf.get(DRIVER_WRITES, None) == "true":
            self._upload(files, folder, collect(rows))
        else:
            rows.write.options(**WRITING).parquet(folder, compression=_COMPRESSION)


class DriverStage(Stage, Generic[P]):
    """A function whose result ends up on the driver, which writes it without sending it through Spark."""

    def write(self, files: Files, folder: str, arguments: Sequence[Any]) -> None:
        self._upload(files, folder, self.function(*arguments))


def stage(schema: str) -> Callable[[Callable[P, DataFrame]], SparkStage[P]]:
    """Declare a stage, whose result has the columns of `schema`."""
    return lambda function: SparkStage(function, schema)


def driver_stage(schema: str) -> Callable[[Callable[P, Columns]], DriverStage[P]]:
    """Like `stage`, for a function that returns its columns."""
    return lambda function: DriverStage(function, schema)
