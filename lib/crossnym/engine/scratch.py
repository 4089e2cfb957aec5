"""Folders for unfinished work, which outlive a killed driver only until the next run."""

import os
import re
import socket
import time
import uuid
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from py4j.protocol import Py4JError, Py4JJavaError

from crossnym.engine.files import Files, literal
from crossnym.errors import SetupError

_NAME = re.compile(r"(?P<start>\d+)-(?P<host>\d+)-(?P<process>\d+)-\w+")
_LONGEST_STAGE = 24 * 3600  # seconds


class Scratch:
    """The scratch folders under one root. Each name says when, where and by which process it was made.

    A folder's own date would not do: object stores give 1970, or the present.
    """

    def __init__(self, files: Files, root: str, prefix: str = "_writing-") -> None:
        self._files, self._root, self._prefix = files, root, prefix
        self._host = zlib.crc32(socket.gethostname().encode())

    @contextmanager
    def folder(self, kept_with: str | None = None) -> Iterator[str]:
        """Yield a new folder, and then remove it, unless it holds a file named `kept_with`."""
        path = f"{self._root}/{self._prefix}{int(time.time())}-{self._host}-{os.getpid()}-{uuid.uuid4().hex}"
        self._files.make_folder(f"{path}/unswept")
        try:
            yield path
        finally:
            with suppress(Py4JError, OSError):  # with Spark gone this would hide the cause; a sweep will do it
                if not (kept_with and self._files.exists(f"{path}/{kept_with}")):
                    self._files.delete(path)

    def check_unswept(self, path: str) -> None:
        """Fail if a sweep took a live folder, which Spark's tasks would then have made anew with half its files."""
        if not self._files.exists(f"{path}/unswept"):
            raise SetupError(f"{path}: was removed while it was being written. Run again; finished stages are kept.")

    def sweep(self) -> None:
        """Remove what dead runs left: at once if they ran on this machine, and after a day if elsewhere."""
        with suppress(Py4JJavaError):  # another run is sweeping too, or the folder is another account's
            for child in self._files.glob(f"{literal(self._root)}/{self._prefix}*"):
                name = _NAME.fullmatch(child.name.removeprefix(self._prefix))
                if name and self._is_dead(*map(int, name.groups())):
                    # Moved first, so that an owner who is alive after all never sees it half gone.
                    doomed = f"{self._root}/{self._prefix}0-0-0-{uuid.uuid4().hex}"
                    self._files.rename(child.path, doomed)
                    self._files.delete(doomed)

    def _is_dead(self, start: int, host: int, process: int) -> bool:
        if host == self._host and os.name == "posix":
            try:
                os.kill(process, 0)  # signal 0 only asks
            except ProcessLookupError:
                return True
            except PermissionError:
                pass
        return time.time() - start > _LONGEST_STAGE
