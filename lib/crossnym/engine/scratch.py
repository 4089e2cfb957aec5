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

_NAME = re.compile(r"_writing-(?P<start>\d+)-(?P<host>\d+)-(?P<process>\d+)-\w+")
_LONGEST_STAGE = 24 * 3600


class Scratch:
    """The scratch folders under one root. Each name says when, where and by which process it was made."""

    def __init__(self, files: Files, root: str) -> None:
        self._files, self._root = files, root
        self._host = zlib.crc32(socket.gethostname().encode())

    @contextmanager
    def folder(self) -> Iterator[str]:
        path = f"{self._root}/_writing-{int(time.time())}-{self._host}-{os.getpid()}-{uuid.uuid4().hex}"
        self._files.make_folder(f"{path}/unswept")
        try:
            yield path
        finally:
            with suppress(Py4JError, OSError):  # with Spark gone this would hide the cause; a sweep will do it
                self._files.delete(path)

    def check_unswept(self, path: str) -> None:
        """Fail if a sweep took a live folder, which Spark's tasks would then have made anew with half its files."""
        if not self._files.exists(f"{path}/unswept"):
            raise SetupError(f"{path}: was removed while it was being written. Run again; finished stages are kept.")

    def sweep(self) -> None:
        """Remove what dead runs left: at once if they ran on this machine, and after a day if elsewhere."""
        with suppress(Py4JJavaError):  # another run is sweeping too, or the folder is another account's
            for child in self._files.glob(f"{literal(self._root)}/_writing-*"):
                if (name := _NAME.fullmatch(child.name)) and self._is_dead(*map(int, name.groups())):
                    # Moved first, so that an owner who is alive after all never sees it half gone.
                    doomed = f"{self._root}/_writing-0-0-0-{uuid.uuid4().hex}"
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
