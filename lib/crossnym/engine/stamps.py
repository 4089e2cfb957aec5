"""Names that say when, where and by which process something was made, so that others can tell if it is abandoned."""

import os
import re
import socket
import time
import uuid
import zlib
from typing import NamedTuple

_STAMP = re.compile(r"(\d+)-(\d+)-(\d{1,9})-\w+")


class Stamp(NamedTuple):
    start: int
    """Seconds since 1970. A folder's own date would not do: object stores give 1970, or the present."""
    host: int
    process: int

    @property
    def owner(self) -> tuple[int, int]:
        return self.host, self.process

    @property
    def is_from_here(self) -> bool:
        return self.host == _this_host()

    def is_dead(self, longest: float) -> bool:
        """Tell whether its process has ended on this machine, or began over `longest` seconds ago on any."""
        if self.is_from_here and os.name == "posix":
            try:
                os.kill(self.process, 0)  # signal 0 only asks
            except ProcessLookupError:
                return True
            except PermissionError:
                pass
        return time.time() - self.start > longest


def stamped(prefix: str) -> str:
    """Return a new name, unlike any other."""
    return f"{prefix}{int(time.time())}-{_this_host()}-{os.getpid()}-{uuid.uuid4().hex}"


def stamp_of(name: str, prefix: str) -> Stamp | None:
    found = _STAMP.fullmatch(name.removeprefix(prefix)) if name.startswith(prefix) else None
    return Stamp(*map(int, found.groups())) if found else None


def this_process() -> tuple[int, int]:
    return _this_host(), os.getpid()


def _this_host() -> int:
    return zlib.crc32(socket.gethostname().encode())
