"""Files wherever Spark can reach them: the local disk, HDFS or an object store."""

import re
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crossnym.engine.redaction import redact
from crossnym.errors import InputError, SetupError

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_SCHEME = re.compile(r"^[A-Za-z][A-Za-z0-9+.-]+:")
_PASSWORD = re.compile(r"^[^/]+://[^/:@]*:(?!\d*/).*@")
_NOT_RENAMED = re.compile("FileAlreadyExists|FileNotFound")
_DENIED = re.compile("AccessDenied|AccessControl")


def local_path(path: str) -> Path | None:
    """Return the path on this machine that `path` names, or None if it has another scheme than `file:`."""
    if path.startswith("file:"):
        return Path("/" + path.removeprefix("file:").lstrip("/"))
    return None if _SCHEME.match(path) else Path(path).expanduser()


def literal(path: str) -> str:
    """Escape a path for Spark's readers, which take brackets, braces and stars as a pattern."""
    return re.sub(r"([\[\]{}*?\\])", r"\\\1", path)


def write_whole(file: Path, content: bytes) -> None:
    """Write a file on this machine, so that a failure leaves the previous one and never a part of the new."""
    try:
        if file.exists() and not file.is_file():  # a pipe or a device, such as /dev/stdout
            file.write_bytes(content)
            return
        real = file.resolve()
        real.parent.mkdir(parents=True, exist_ok=True)
        partial = real.with_name(f".crossnym-{uuid.uuid4().hex}")
        try:
            partial.write_bytes(content)
            if real.exists():
                shutil.copymode(real, partial)
            partial.replace(real)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise SetupError(f"{file}: cannot be written ({error.strerror}). Make room, or choose another --out.") from None


@dataclass(frozen=True)
class FileInfo:
    path: str
    size: int
    modified: int
    is_folder: bool

    @property
    def name(self) -> str:
        return self.path.rsplit("/", 1)[-1]


class Files:
    """Hadoop's file systems, seen from the driver. A path without a scheme means what it means to Spark."""

    def __init__(self, spark: "SparkSession") -> None:
        self._path = getattr(spark.sparkContext._jvm, "org.apache.hadoop.fs.Path")
        self._local: Any = None
        self._configuration = spark.sparkContext._jsc.hadoopConfiguration()

    def _open(self, path: str) -> tuple[Any, Any]:
        if _PASSWORD.match(path):  # Spark would repeat it in its logs, its plans and its UI
            raise InputError(
                f"{redact(path)}: a path may hold no password. Put it in Spark's or Hadoop's configuration."
            )
        location = self._path(path)
        if self._local and path.startswith("file:"):
            return self._local, location
        system = location.getFileSystem(self._configuration)
        if system.getUri().getScheme() == "file":
            # The checksummed local system leaves .crc files about, and refuses a file that the user has edited.
            system = self._local = system.getRaw()
        return system, location

    def qualified(self, path: str) -> str:
        """Return the absolute form of a path, with its scheme."""
        system, location = self._open(str(Path(path).expanduser()) if path.startswith("~") else path)
        return str(system.makeQualified(location).toString())

    def exists(self, path: str) -> bool:
        system, location = self._open(path)
        return bool(system.exists(location))

    def info(self, path: str) -> FileInfo:
        system, location = self._open(path)
        if not system.exists(location):
            raise InputError(f"{path}: no such file or folder. Check the path.")
        return _described(system.getFileStatus(location))

    def children(self, path: str) -> list[FileInfo]:
        system, location = self._open(path)
        return sorted(map(_described, system.listStatus(location)), key=lambda child: child.path)

    def glob(self, pattern: str) -> list[FileInfo]:
        system, location = self._open(pattern)
        return sorted(map(_described, system.globStatus(location) or []), key=lambda match: match.path)

    def count(self, pattern: str) -> int:
        system, location = self._open(pattern)
        return len(system.globStatus(location) or [])

    def holds(self, folder: str, pattern: str) -> bool:
        """Tell whether a pattern matches anything in a folder. One that is closed to this account holds nothing."""
        try:
            return self.count(f"{literal(folder)}/{pattern}") > 0
        except _java_error() as error:
            if _DENIED.search(error.java_exception.getClass().getName()):
                return False
            raise

    def size(self, path: str) -> int:
        """Return the bytes of all the files under a folder."""
        system, location = self._open(path)
        return int(system.getContentSummary(location).getLength())

    def make_folder(self, path: str) -> None:
        system, location = self._open(path)
        system.mkdirs(location)

    def rename(self, old: str, new: str) -> bool:
        """Tell whether it was done. Where `old` is gone or `new` is in the way, HDFS says no and S3A throws."""
        system, location = self._open(old)
        try:
            return bool(system.rename(location, self._path(new)))
        except _java_error() as error:
            if _NOT_RENAMED.search(error.java_exception.getClass().getName()):
                return False
            raise

    def delete(self, path: str) -> None:
        system, location = self._open(path)
        system.delete(location, True)

    def read_bytes(self, path: str) -> bytes:
        with self.fetched(path) as copy:
            return copy.read_bytes()

    def write_bytes(self, path: str, content: bytes) -> None:
        system, location = self._open(path)
        stream = system.create(location, True)
        try:
            stream.write(bytearray(content))
        finally:
            stream.close()

    def upload(self, local: Path, path: str) -> None:
        system, location = self._open(path)
        system.copyFromLocalFile(False, True, self._path(f"file:{local.resolve()}"), location)

    @contextmanager
    def fetched(self, path: str) -> Iterator[Path]:
        """Yield a file or folder as a path on the driver, copying it there for the while if it lies elsewhere."""
        absolute = path if path.startswith("file:/") else self.qualified(path)
        if (here := local_path(absolute)) and here.exists():
            yield here
            return
        found = self.info(absolute)
        scratch = Path(tempfile.mkdtemp(prefix="crossnym-"))
        try:
            system, location = self._open(found.path)
            system.copyToLocalFile(False, location, self._path(f"file:{scratch / found.name}"), True)
            yield scratch / found.name
        finally:
            shutil.rmtree(scratch)


def _java_error() -> type[Any]:
    """Import py4j late, since commands that need no Spark use this module, also where Spark brings py4j."""
    from py4j.protocol import Py4JJavaError

    return Py4JJavaError


def _described(status: Any) -> FileInfo:
    return FileInfo(status.getPath().toString(), status.getLen(), status.getModificationTime(), status.isDirectory())
