"""Calls that run side by side, so that the executors work while the driver does. The first failure ends them all."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar, copy_context
from functools import partial
from typing import TypeVar

from pyspark import InheritableThread

T = TypeVar("T")

_failures: ContextVar[list[BaseException] | None] = ContextVar("failures", default=None)


def together(calls: Sequence[Callable[[], T]]) -> list[T]:
    """Return what each returns, or raise what the first to fail raised. Ctrl-C waits for nothing."""
    results: dict[int, T] = {}

    def run(at: int, kept_for_later: type[BaseException]) -> None:
        with suppress(kept_for_later), unless_failed():
            results[at] = calls[at]()

    with _one_fate() as failures:
        # Another thread meets the caller's Ctrl-C too, as the first failure of calls of its own.
        threads = [_started(partial(run, at, BaseException)) for at in range(1, len(calls))]
        run(0, Exception)
        for thread in threads:
            thread.join()
        if failures:
            raise failures[0]
    return [results.pop(at) for at in range(len(calls))]


@contextmanager
def unless_failed() -> Iterator[None]:
    """Begin nothing once a call beside this one has failed, and let those know if this one does."""
    failures = _failures.get()
    if failures:
        raise InterruptedError("Work beside this has failed.")
    try:
        yield
    except BaseException as error:
        if failures is not None:
            failures.append(error)
        raise


@contextmanager
def _one_fate() -> Iterator[list[BaseException]]:
    if (failures := _failures.get()) is not None:
        yield failures
        return
    token = _failures.set(failures := [])
    try:
        with unless_failed():
            yield failures
    finally:
        _failures.reset(token)


def _started(call: Callable[[], object]) -> threading.Thread:
    """The thread's jobs keep the caller's group, description and pool."""
    thread = InheritableThread(target=partial(copy_context().run, call), daemon=True)
    thread.start()
    return thread
