"""How a command ends: with all of its output written, or else with one line and a status that says it was not."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from crossnym.errors import SetupError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def whole_output() -> Iterator[None]:
    """Fail if a disk or a limit cuts short what a command writes."""
    if isinstance(getattr(sys.stdout, "buffer", None), io.RawIOBase):
        # Under `python -u` nothing looks at how much of a write was taken.
        sys.stdout = open(  # noqa: SIM115 (it lasts as long as the process)
            sys.stdout.fileno(), "w", 1, sys.stdout.encoding, sys.stdout.errors, closefd=False
        )
    try:
        try:
            yield
        finally:
            if sys.stdout:
                with suppress(BrokenPipeError):  # the reader has seen enough, as `head` does
                    sys.stdout.flush()
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        with suppress(OSError):  # or Python would try again as it exits, and print the error
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise SetupError(
            f"{error.filename or 'The output'} is cut short ({error.strerror}). Make room for it, and run again."
        ) from None
