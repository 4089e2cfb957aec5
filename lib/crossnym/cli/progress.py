"""Progress by stage on standard error: a spinner on a terminal, plain lines in a log."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.status import Status
from rich.text import Text


class _Progress(logging.Handler):
    def __init__(self, console: Console, status: Status) -> None:
        super().__init__(logging.INFO)
        self._console, self._status = console, status

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.WARNING:
            self._console.print(Text(f"warning: {record.getMessage()}", "yellow"))
        elif running := getattr(record, "stage", None):
            self._status.update(Text(running))
        elif done := getattr(record, "finished", None):
            self._console.print(
                Text(f"  {done.name:<44}{'reused' if done.reused else f'{done.seconds:.1f} s':>9}", "dim")
            )
            self._status.update("working")
        else:
            self._console.print(Text(record.getMessage()))


@contextmanager
def progress() -> Iterator[None]:
    console, log = Console(stderr=True, soft_wrap=True), logging.getLogger("crossnym")
    with console.status("starting Spark") as status:
        handler, level = _Progress(console, status), log.level
        log.addHandler(handler)
        log.setLevel(logging.INFO)
        try:
            yield
        finally:
            log.removeHandler(handler)
            log.setLevel(level)
