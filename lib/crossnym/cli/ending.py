"""How a command ends: with all of its output written, or else with one line and a status that says it was not."""

import errno
import io
import logging
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from crossnym.errors import SetupError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_INTERRUPTED = 130  # the status that a shell gives to Ctrl-C


@contextmanager
def whole_output() -> Iterator[None]:
    """Fail if a disk or a limit cuts short what a command writes."""
    if sys.stdout is None:
        raise SetupError("The standard output is closed. To discard it, send it to /dev/null instead.")
    if isinstance(getattr(sys.stdout, "buffer", None), io.RawIOBase):
        # Under `python -u` nothing looks at how much of a write was taken.
        sys.stdout = open(  # noqa: SIM115 (it lasts as long as the process)
            sys.stdout.fileno(), "w", 1, sys.stdout.encoding, sys.stdout.errors, closefd=False
        )
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors)  # A file holds names whatever the locale.
    try:
        try:
            yield
        finally:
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


@contextmanager
def quiet_interrupt(message: str) -> Iterator[None]:
    """End in one line after Ctrl-C. Spark then stops under the threads that still run, which may fail in any way."""
    previous, pressed = signal.getsignal(signal.SIGINT), threading.Event()
    if previous is not signal.default_int_handler or threading.current_thread() is not threading.main_thread():
        yield  # the signal is ignored, or someone else's to handle
        return

    def interrupt(*_: object) -> None:
        pressed.set()
        threading.excepthook, sys.unraisablehook = lambda _: None, lambda _: None
        logging.disable()
        raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    except BaseException as error:
        if not pressed.is_set() and not _follows_interrupt(error):
            raise
        print(f"crossnym: {message}", file=sys.stderr)
        raise SystemExit(_INTERRUPTED) from None
    finally:
        signal.signal(signal.SIGINT, signal.SIG_DFL if pressed.is_set() else previous)


def _follows_interrupt(error: BaseException | None) -> bool:
    """While Spark starts, the handler is pyspark's for a moment."""
    return error is not None and (isinstance(error, KeyboardInterrupt) or _follows_interrupt(error.__context__))
