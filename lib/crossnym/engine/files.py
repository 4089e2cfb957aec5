"""Files wherever Spark can reach them: the local disk, HDFS or an object store."""

import re
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from crossnym.engine.file_systems import Disk, FileInfo, Hadoop, java_class, on_disk
from crossnym.engine.redaction import redact
from crossnym.errors import InputError, SetupError

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_SCHEME = re.compile(r"^(?:table:|[A-Za-z][A-Za-z0-9+.-]+:/)")
_PASSWORD = re.compile(r"^[^/]+://[^/:@]*:(?!\d*/).*@")
_DENIED = re.compile("AccessDenied|AccessControl")


def local_path(path: str) -> Path | None:
    """Return the path on this machine that `path` names, or None if it has another scheme than `file:`."""
    return on_disk(path) if path.startswith("file:") or not _SCHEME.match(path) else None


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


class Files:
    """Files as the driver sees them. A path without a scheme means what it means to Spark.

    Without a session, only this machine's disk can be reached.
    """

    def __init__(self, spark: "SparkSession | None" = None) -> None:
        self._disk, self._session = Disk(), Hadoop(spark) if spark else None

    def _hadoop(self, path: str) -> Hadoop:
        if _PASSWORD.match(path):  # Spark would repeat it in its logs, its plans and its UI
            raise InputError(
                f"{redact(path)}: a path may hold no password. Put it in Spark's or Hadoop's configuration."
            )
        if self._session is None:
            raise InputError(f"{redact(path)}: this command runs without Spark. Use a path on this machine.")
        return self._session

    def _system(self, path: str) -> Disk | Hadoop:
        is_local = path.startswith("file:") or (self._session is None and local_path(path))
        return self._disk if is_local else self._hadoop(path)

    def qualified(self, path: str) -> str:
        """Return the absolute form of a path, with its scheme."""
        if path.startswith("~"):
            path = str(Path(path).expanduser())
        elif ":" in path.partition("/")[0] and not path.startswith("file:") and local_path(path):
            path = f"./{path}"  # or Hadoop would take what stands before the colon for a scheme
        return self._system(path).qualified(path)

    def exists(self, path: str) -> bool:
        return self._system(path).exists(path)

    def info(self, path: str) -> FileInfo:
        if not self.exists(path):
            raise InputError(f"{path}: no such file or folder. Check the path.")
        return self._system(path).info(path)

    def children(self, path: str) -> list[FileInfo]:
        return sorted(self._system(path).children(path), key=lambda child: child.path)

    def glob(self, pattern: str) -> list[FileInfo]:
        return sorted(self._hadoop(pattern).glob(pattern), key=lambda match: match.path)

    def count(self, pattern: str) -> int:
        return self._hadoop(pattern).count(pattern)

    def holds(self, folder: str, pattern: str) -> bool:
        """Tell whether a pattern matches anything in a folder. One that is closed to this account holds nothing."""
        try:
            return self.count(f"{literal(folder)}/{pattern}") > 0
        except Exception as error:
            if _DENIED.search(java_class(error)):
                return False
            raise

    def size(self, path: str) -> int:
        """Return the bytes of all the files under a folder."""
        return self._hadoop(path).size(path)

    def make_folder(self, path: str) -> None:
        self._system(path).make_folder(path)

    def rename(self, old: str, new: str) -> bool:
        """Tell whether it was done. It is not where `old` is gone, and may not be where `new` is in the way."""
        return self._system(old).rename(old, new)

    def delete(self, path: str) -> None:
        self._system(path).delete(path)

    def copy_permissions(self, model: str, path: str) -> None:
        self._system(path).copy_permissions(model, path)

    def read_bytes(self, path: str) -> bytes:
        with self.fetched(path) as copy:
            return copy.read_bytes()

    def write_bytes(self, path: str, content: bytes) -> None:
        self._system(path).write_bytes(path, content)

    def upload(self, local: Path, path: str) -> None:
        self._system(path).upload(local, path)

    @contextmanager
    def fetched(self, path: str) -> Iterator[Path]:
        """Yield a file or folder as a path on the driver, copying it there for the while if it lies elsewhere."""
        found = self.info(self.qualified(path))
        if here := local_path(found.path):
            yield here
            return
        with tempfile.TemporaryDirectory(prefix="crossnym-") as scratch:
            self._hadoop(found.path).download(found.path, Path(scratch, found.name))
            yield Path(scratch, found.name)
