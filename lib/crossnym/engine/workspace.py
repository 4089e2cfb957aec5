"""Stage results, stored as Parquet under a fingerprint of their inputs, their settings and their code.

A result is written under a scratch name and renamed when whole, so a half-written one is never read, and two runs
that share a workspace can only ever add the same content under the same name.
"""

import json
import logging
import os
import posixpath
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from pyspark.sql import DataFrame, SparkSession

from crossnym.engine.claims import Claims
from crossnym.engine.files import Files, literal, local_path
from crossnym.engine.frames import release_memory
from crossnym.engine.lazy import Lazy, derive, fingerprint, resolved, with_code
from crossnym.engine.scratch import Scratch
from crossnym.engine.session import jobs_described
from crossnym.engine.stage import FORMAT_VERSION, WRITING, Stage, StageOfTables
from crossnym.engine.stored import Stored
from crossnym.engine.threads import unless_failed
from crossnym.engine.versions import check_session
from crossnym.errors import SetupError, check_format

MANIFEST = "crossnym-workspace.json"
_RENAMING_AT_ONCE = ("file:", "hdfs:", "webhdfs:", "swebhdfs:", "viewfs:")
_STAGES_AT_ONCE = 3  # enough for one to use the cores that another leaves idle

AnyStage = Stage[...] | StageOfTables[...]

log = logging.getLogger("crossnym")


class Parts(Lazy[DataFrame]):
    """A table in independent parts, such as one per input file. Its string column `part` holds each row's key."""

    def __init__(
        self, recipe: str, keys: Sequence[str], select: Callable[[Sequence[str]], DataFrame], size: int | None = None
    ) -> None:
        """`recipe` is the fingerprint of what all parts share; a key is the fingerprint of one part's input.

        `size` is the bytes of all that input, if they are known.
        """
        self.recipe, self.keys, self.select, self.size = with_code(recipe, select), sorted(set(keys)), select, size
        super().__init__(fingerprint(self.recipe, self.keys), lambda: select(self.keys))


@dataclass(frozen=True)
class StageRecord:
    name: str
    folder: str
    seconds: float
    reused: bool


class Workspace:
    def __init__(self, spark: SparkSession, root: str, results: str | None = None) -> None:
        """`results` is the folder that the run is for. Given one, the run's stages are safe from `crossnym clean`."""
        check_session(spark)
        self.spark = spark
        self.files = Files(spark)
        self.root = self.files.qualified(root)
        self.history: list[StageRecord] = []
        self._folders: dict[str, Lazy[str]] = {}
        self._tables: dict[str, Stored] = {}
        self._parts: dict[str, Parts] = {}
        self._turns = threading.Semaphore(_STAGES_AT_ONCE)
        self._scratch = Scratch(self.files, self.root)
        self._renames_at_once = renames_at_once(self.root)
        manifest = f"{self.root}/{MANIFEST}"
        if not self.files.exists(manifest):
            with self._scratch.folder() as scratch:
                self.files.write_bytes(f"{scratch}/new", json.dumps({"format_version": FORMAT_VERSION}).encode())
                self.files.rename(f"{scratch}/new", manifest)
        check_manifest(self.files, self.root)
        self._check_shared(manifest)
        self._scratch.sweep()
        self.claims = Claims(self.files, self.root, results and self.files.qualified(results))

    def stage(self, stage: Stage[...], *inputs: object, label: str = "") -> Stored:
        """Return `stage(*inputs)`, to be read from the workspace, and computed first if it is not there."""
        folder = self._folder(stage, inputs, label)
        return self._table(stage.name, stage.schema, folder)

    def stage_tables(self, stage: StageOfTables[...], *inputs: object, label: str = "") -> dict[str, Stored]:
        """Like `stage`, for one that writes several tables. Return them by name."""
        folder = self._folder(stage, inputs, label)
        return {
            name: self._table(stage.name, schema, derive(posixpath.join, folder, name))
            for name, schema in stage.schemas.items()
        }

    def _table(self, title: str, schema: str, folder: Lazy[str]) -> Stored:
        return self._tables.setdefault(folder.fingerprint, Stored(self.spark, self.files, title, schema, folder))

    def _folder(self, stage: AnyStage, inputs: tuple[object, ...], label: str) -> Lazy[str]:
        key = fingerprint(stage, *inputs)
        folder = f"{self.root}/{stage.name}-{key}"
        self.claims.add([f"{stage.name}-{key}"])

        def ensured() -> str:
            self.claims.secure()
            if self._is_whole(folder):
                self._record(stage, label, folder, 0.0, reused=True)
            else:
                arguments = resolved(inputs)
                with self._timed(stage, label, folder), self._scratch.folder() as scratch:
                    written = f"{scratch}/_{stage.name}"
                    stage.write(self.spark, self.files, written, arguments)
                    self._scratch.check_unswept(scratch)
                    self._commit(written, folder)
            return folder

        return self._folders.setdefault(key, Lazy(key, ensured))

    def stage_parts(self, stage: Stage[...], parts: Parts, *inputs: object, label: str = "") -> Parts:
        """Like `stage`, for one that treats each row alone and keeps `part`: only missing parts are computed."""
        recipe = fingerprint(stage, parts.recipe, *inputs)
        folder = f"{self.root}/{stage.name}-{recipe}"
        self.claims.add(f"{stage.name}-{recipe}/part={key}" for key in parts.keys)

        def select(keys: Sequence[str]) -> DataFrame:
            self.claims.secure()
            self.files.make_folder(folder)
            stored = {child.name for child in self.files.children(folder)}
            if not self._renames_at_once:
                stored = {name for name in stored if self._is_whole(f"{folder}/{name}")}
            if missing := [key for key in keys if f"part={key}" not in stored]:
                rows, arguments = parts.select(missing), resolved(inputs)
                with self._timed(stage, label, folder), self._scratch.folder() as scratch:
                    written = f"{scratch}/_{stage.name}"
                    writer = stage(rows, *arguments).write.options(**WRITING).partitionBy("part")
                    writer.parquet(written, compression="zstd")  # Parquet's own codec, which needs no native Hadoop
                    for key in missing:
                        self.files.make_folder(f"{written}/part={key}")  # an empty part is finished too
                        self._scratch.check_unswept(scratch)
                        self.files.rename(f"{written}/part={key}", f"{scratch}/_{key}")
                        self._commit(f"{scratch}/_{key}", f"{folder}/part={key}")
            elif all(record.folder != folder for record in self.history):
                self._record(stage, label, folder, 0.0, reused=True)
            reader = self.spark.read.schema(stage.schema).option("basePath", folder)
            return reader.parquet(*(literal(f"{folder}/part={key}") for key in keys))

        def select_alone(keys: Sequence[str]) -> DataFrame:
            with lock:
                return select(keys)

        lock, found = threading.Lock(), Parts(recipe, parts.keys, select_alone, parts.size)
        return self._parts.setdefault(found.fingerprint, found)

    def _is_whole(self, folder: str) -> bool:
        return self.files.exists(folder if self._renames_at_once else self._seal(folder))

    def _seal(self, folder: str) -> str:
        """Name the file that vouches for a folder by its number of files, where a rename copies them one by one."""
        count = sum(self.files.count(f"{literal(folder)}/{files}") for files in ("part-*", "*/part-*"))
        return f"{folder}/_files-{count}"

    def _commit(self, written: str, folder: str) -> None:
        if self._is_whole(folder):
            return
        if not self._renames_at_once:
            self.files.write_bytes(self._seal(written), b"")
            self.files.delete(folder)
        self.files.rename(written, folder)
        # If another run got there first, Hadoop moves ours inside theirs, where its underscore hides it from Spark.
        self.files.delete(f"{folder}/{written.rsplit('/', 1)[-1]}")
        if not self._is_whole(folder):
            raise SetupError(f"{folder}: the finished stage could not be moved here. Check the permissions; run again.")

    def _check_shared(self, manifest: str) -> None:
        """Executors that wrote a stage to disks of their own would leave the driver an empty one, and no error."""
        context, here = self.spark.sparkContext, local_path(manifest)
        if here and not str(context.master).startswith("local"):
            tasks = context.defaultParallelism
            if not all(context.parallelize([str(here)] * tasks, tasks).map(os.path.exists).collect()):
                raise SetupError(
                    f"{self.root}: the executors cannot see this folder of the driver's. "
                    "Give --out, or the setting workspace, a path on HDFS, an object store or a shared mount."
                )

    @contextmanager
    def _timed(self, stage: AnyStage, label: str, folder: str) -> Iterator[None]:
        title = _title(stage, label)
        with self._turns, unless_failed(), jobs_described(self.spark, title):
            log.info("%s ...", title, extra={"stage": title})
            start = time.perf_counter()
            yield
        release_memory()
        self._record(stage, label, folder, time.perf_counter() - start, reused=False)

    def _record(self, stage: AnyStage, label: str, folder: str, seconds: float, reused: bool) -> None:
        record = StageRecord(_title(stage, label), folder, round(seconds, 2), reused)
        self.history.append(record)
        log.info("%s: %s", record.name, "reused" if reused else f"{seconds:.1f} s", extra={"finished": record})


def renames_at_once(root: str) -> bool:
    return root.startswith(_RENAMING_AT_ONCE)


def check_manifest(files: Files, root: str) -> None:
    manifest = f"{root}/{MANIFEST}"
    check_format(manifest, json.loads(files.read_bytes(manifest)).get("format_version"), FORMAT_VERSION)


def _title(stage: AnyStage, label: str) -> str:
    return stage.name.replace("_", " ") + (f" ({label})" if label else "")
