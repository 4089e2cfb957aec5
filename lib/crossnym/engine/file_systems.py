"""The two kinds of file system behind `Files`: this machine's disk, and those that Hadoop reaches."""

import errno
import os
import re
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from stat import S_ISDIR
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_WILDCARD = re.compile(r"[*?\[{]")
_NOT_RENAMED = re.compile("FileAlreadyExists|FileNotFound")


@dataclass(frozen=True)
class FileInfo:
    path: str
    size: int
    modified: int
    """In milliseconds."""
    is_folder: bool

    @property
    def name(self) -> str:
        return self.path.rsplit("/", 1)[-1]


def on_disk(path: str) -> Path:
    return Path("/" + path.removeprefix("file:").lstrip("/")) if path.startswith("file:") else Path(path).expanduser()


class Disk:
    """This machine's disk. It needs no Spark, and spares the driver a few calls to the JVM for every step."""

    def qualified(self, path: str) -> str:
        return f"file:{os.path.normpath(on_disk(path).absolute())}"

    def exists(self, path: str) -> bool:
        return os.access(on_disk(path), os.F_OK)

    def info(self, path: str) -> FileInfo:
        status = on_disk(path).stat()
        return FileInfo(self.qualified(path), status.st_size, status.st_mtime_ns // 10**6, S_ISDIR(status.st_mode))

    def children(self, path: str) -> list[FileInfo]:
        found = []
        for child in on_disk(path).iterdir():
            try:
                found.append(self.info(str(child)))
            except FileNotFoundError:  # Another run has just removed it.
                continue
        return found

    def make_folder(self, path: str) -> None:
        on_disk(path).mkdir(parents=True, exist_ok=True)

    def rename(self, old: str, new: str) -> bool:
        try:
            on_disk(old).replace(on_disk(new))
        except OSError as error:
            if error.errno in (errno.ENOENT, errno.EEXIST, errno.ENOTEMPTY, errno.EISDIR, errno.ENOTDIR):
                return False
            raise
        return True

    def delete(self, path: str) -> None:
        here = on_disk(path)
        if here.is_dir() and not here.is_symlink():
            shutil.rmtree(here, ignore_errors=True)
        else:
            here.unlink(missing_ok=True)

    def write_bytes(self, path: str, content: bytes) -> None:
        on_disk(path).parent.mkdir(parents=True, exist_ok=True)
        on_disk(path).write_bytes(content)

    def upload(self, local: Path, path: str) -> None:
        """Copy the contents alone, since a temporary folder is closed to other accounts."""
        if local.is_dir():
            self.make_folder(path)
            for child in local.iterdir():
                self.upload(child, f"{path}/{child.name}")
        else:
            on_disk(path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(local, on_disk(path))

    def copy_permissions(self, model: str, path: str) -> None:
        shutil.copymode(on_disk(model), on_disk(path))


class Hadoop:
    """HDFS, the object stores, and whatever else the session's Hadoop configuration reaches."""

    def __init__(self, spark: "SparkSession") -> None:
        self._jvm = spark.sparkContext._jvm
        self._path = getattr(self._jvm, "org.apache.hadoop.fs.Path")
        self._configuration = spark.sparkContext._jsc.hadoopConfiguration()

    def _open(self, path: str) -> tuple[Any, Any]:
        location = self._path(path)
        system = location.getFileSystem(self._configuration)
        # The checksummed local system leaves .crc files about, and refuses a file that the user has edited.
        return system.getRaw() if system.getUri().getScheme() == "file" else system, location

    def has_zstd(self) -> bool:
        return bool(getattr(self._jvm, "org.apache.hadoop.io.compress.ZStandardCodec").isNativeCodeLoaded())

    def qualified(self, path: str) -> str:
        system, location = self._open(path)
        return str(system.makeQualified(location).toString())

    def exists(self, path: str) -> bool:
        system, location = self._open(path)
        return bool(system.exists(location))

    def info(self, path: str) -> FileInfo:
        system, location = self._open(path)
        return _described(system.getFileStatus(location))

    def children(self, path: str) -> list[FileInfo]:
        system, location = self._open(path)
        return list(map(_described, system.listStatus(location)))

    def glob(self, pattern: str) -> list[FileInfo]:
        return [_described(status) for found in self._matches(pattern) for status in found]

    def count(self, pattern: str) -> int:
        return sum(map(len, self._matches(pattern)))

    def _matches(self, pattern: str) -> list[Any]:
        """List one level at a time, since Hadoop's own `globStatus` fails on a colon anywhere in a path."""
        above, _, name = pattern.rpartition("/")
        if _WILDCARD.search(re.sub(r"\\.", "", above)):
            folders = [found.path for found in self.glob(above) if found.is_folder]
        else:
            folders = [re.sub(r"\\(.)", r"\1", above) + "/"]
        wanted = getattr(self._jvm, "org.apache.hadoop.fs.GlobFilter")(name)
        found = []
        for system, location in map(self._open, folders):
            try:
                found.append(system.listStatus(location, wanted))
            except Exception as error:
                if "FileNotFound" not in java_class(error):  # A folder that is not there holds no match.
                    raise
        return found

    def size(self, path: str) -> int:
        system, location = self._open(path)
        return int(system.getContentSummary(location).getLength())

    def make_folder(self, path: str) -> None:
        system, location = self._open(path)
        system.mkdirs(location)

    def rename(self, old: str, new: str) -> bool:
        """Where `old` is gone or `new` is in the way, HDFS says no and S3A throws."""
        system, location = self._open(old)
        try:
            return bool(system.rename(location, self._path(new)))
        except Exception as error:
            if _NOT_RENAMED.search(java_class(error)):
                return False
            raise

    def delete(self, path: str) -> None:
        system, location = self._open(path)
        system.delete(location, True)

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

    def download(self, path: str, local: Path) -> None:
        system, location = self._open(path)
        system.copyToLocalFile(False, location, self._path(f"file:{local}"), True)

    def copy_permissions(self, model: str, path: str) -> None:
        system, location = self._open(path)
        system.setPermission(location, system.getFileStatus(self._path(model)).getPermission())


def java_class(error: Exception) -> str:
    """Return the class of the Java exception behind an error, or nothing if Python raised it."""
    cause = getattr(error, "java_exception", None)
    return str(cause.getClass().getName()) if cause else ""


def storage_errors() -> tuple[type[Exception], ...]:
    """Return what a file system may raise. Commands that need no Spark may run where py4j is not installed."""
    py4j = sys.modules.get("py4j.protocol")
    return (OSError, py4j.Py4JError) if py4j else (OSError,)


def _described(status: Any) -> FileInfo:
    return FileInfo(status.getPath().toString(), status.getLen(), status.getModificationTime(), status.isDirectory())
