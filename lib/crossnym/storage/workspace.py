"""Stage results, stored as Parquet under a fingerprint of their inputs, their settings and their format.

A result is written under a scratch name and renamed when whole, so a half-written one is never read, and two runs
that share a workspace can only ever add the same content under the same name.
"""

import json
import logging
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Generic, ParamSpec

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from crossnym.errors import check_format
from crossnym.storage.files import Files, literal
from crossnym.storage.frames import struct_type
from crossnym.storage.lazy import Lazy, fingerprint, resolved

FORMAT_VERSION = 1
_MANIFEST = "crossnym-workspace.json"

log = logging.getLogger("crossnym")
P = ParamSpec("P")

Table = Lazy[DataFrame]


@dataclass(frozen=True)
class Stage(Generic[P]):
    """A function to a DataFrame, with the schema that it promises."""

    function: Callable[P, DataFrame]
    schema: str
    version: int

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> DataFrame:
        fields = struct_type(self.schema).fields
        return self.function(*args, **kwargs).select([F.col(f.name).cast(f.dataType).alias(f.name) for f in fields])

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def fingerprint(self) -> str:
        return fingerprint(FORMAT_VERSION, self.name, self.schema, self.version)


def stage(schema: str, version: int = 1) -> Callable[[Callable[P, DataFrame]], Stage[P]]:
    """Declare a stage. Raise `version` whenever the same inputs start to give another result."""
    return lambda function: Stage(function, schema, version)


class Parts(Lazy[DataFrame]):
    """A table in independent parts, such as one per input file. Its string column `part` holds each row's key."""

    def __init__(self, recipe: str, keys: Sequence[str], select: Callable[[Sequence[str]], DataFrame]) -> None:
        """`recipe` is the fingerprint of what all parts share; a key is the fingerprint of one part's input."""
        self.recipe, self.keys, self.select = recipe, sorted(set(keys)), select
        super().__init__(fingerprint(recipe, self.keys), lambda: select(self.keys))


@dataclass(frozen=True)
class StageRecord:
    name: str
    folder: str
    seconds: float
    reused: bool


class Workspace:
    def __init__(self, spark: SparkSession, root: str) -> None:
        self.spark = spark
        self.files = Files(spark)
        self.root = self.files.qualified(root)
        self.history: list[StageRecord] = []
        self._tables: dict[str, Table] = {}
        manifest = f"{self.root}/{_MANIFEST}"
        if not self.files.exists(manifest):
            with self._scratch() as scratch:
                self.files.write_bytes(scratch, json.dumps({"format_version": FORMAT_VERSION}).encode())
                self.files.rename(scratch, manifest)
        check_format(manifest, json.loads(self.files.read_bytes(manifest)).get("format_version"), FORMAT_VERSION)

    def stage(self, stage: Stage[...], *inputs: object, label: str = "") -> Table:
        """Return `stage(*inputs)`, to be read from the workspace, and computed first if it is not there."""
        key = fingerprint(stage, *inputs)
        folder = f"{self.root}/{stage.name}-{key}"

        def load() -> DataFrame:
            if self.files.exists(folder):
                self._record(stage, label, folder, 0.0, reused=True)
            else:
                arguments = resolved(inputs)
                with self._timed(stage, label, folder), self._scratch() as scratch:
                    stage(*arguments).write.parquet(scratch)
                    self._commit(scratch, folder)
            return self.spark.read.schema(stage.schema).parquet(literal(folder))

        return self._tables.setdefault(key, Lazy(key, load))

    def stage_parts(self, stage: Stage[...], parts: Parts, *inputs: object, label: str = "") -> Parts:
        """Like `stage`, for one that treats each row alone and keeps `part`: only missing parts are computed."""
        recipe = fingerprint(stage, parts.recipe, *inputs)
        folder = f"{self.root}/{stage.name}-{recipe}"

        def select(keys: Sequence[str]) -> DataFrame:
            self.files.make_folder(folder)
            stored = {child.name for child in self.files.children(folder)}
            if missing := [key for key in keys if f"part={key}" not in stored]:
                rows, arguments = parts.select(missing), resolved(inputs)
                with self._timed(stage, label, folder), self._scratch() as scratch:
                    stage(rows, *arguments).write.partitionBy("part").parquet(scratch)
                    for key in missing:
                        self.files.make_folder(f"{scratch}/part={key}")  # an empty part is finished too
                        self.files.rename(f"{scratch}/part={key}", f"{scratch}/_{key}")
                        self._commit(f"{scratch}/_{key}", f"{folder}/part={key}")
            elif all(record.folder != folder for record in self.history):
                self._record(stage, label, folder, 0.0, reused=True)
            reader = self.spark.read.schema(stage.schema).option("basePath", folder)
            return reader.parquet(*(literal(f"{folder}/part={key}") for key in keys))

        return Parts(recipe, parts.keys, select)

    def _commit(self, scratch: str, folder: str) -> None:
        # If another run got there first, Hadoop moves ours inside theirs, where its underscore hides it from Spark.
        if not self.files.exists(folder) and not self.files.rename(scratch, folder) and not self.files.exists(folder):
            raise OSError(f"{folder}: the finished stage could not be moved here")
        self.files.delete(f"{folder}/{scratch.rsplit('/', 1)[-1]}")

    @contextmanager
    def _scratch(self) -> Iterator[str]:
        path = f"{self.root}/_writing-{uuid.uuid4().hex}"
        try:
            yield path
        finally:
            self.files.delete(path)

    @contextmanager
    def _timed(self, stage: Stage[...], label: str, folder: str) -> Iterator[None]:
        title = _title(stage, label)
        log.info("%s ...", title, extra={"stage": title})
        self.spark.sparkContext.setJobDescription(title)
        start = time.perf_counter()
        yield
        self._record(stage, label, folder, time.perf_counter() - start, reused=False)

    def _record(self, stage: Stage[...], label: str, folder: str, seconds: float, reused: bool) -> None:
        record = StageRecord(_title(stage, label), folder, round(seconds, 2), reused)
        self.history.append(record)
        log.info("%s: %s", record.name, "reused" if reused else f"{seconds:.1f} s", extra={"finished": record})


def _title(stage: Stage[...], label: str) -> str:
    return stage.name.replace("_", " ") + (f" ({label})" if label else "")
