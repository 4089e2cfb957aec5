"""The JVM of a session of our own: launching it, and making fewer round trips to it."""

import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from py4j.java_gateway import JavaClass, JavaMember, JVMView
from pyspark import SparkConf, SparkContext


def launch(options: Mapping[str, str]) -> None:
    """Start the JVM, and let Ctrl-C wait. One that pyspark gives up on half way never ends."""
    with _first_interrupt_held():
        SparkContext._ensure_initialized(conf=SparkConf().setAll(list(options.items())))


@contextmanager
def _first_interrupt_held() -> Iterator[None]:
    handler, pressed = signal.getsignal(signal.SIGINT), threading.Event()
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield
        return

    def hold(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, handler)

    signal.signal(signal.SIGINT, hold)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if pressed.is_set():
            signal.raise_signal(signal.SIGINT)


class _RememberingClass(JavaClass):
    def __getattr__(self, name: str) -> Any:
        if isinstance(found := super().__getattr__(name), JavaMember):  # a method; a field's value may change
            setattr(self, name, found)
        return found


class _RememberingView(JVMView):
    def __getattr__(self, name: str) -> Any:
        if isinstance(found := super().__getattr__(name), JavaClass):  # a class that is missing now may be added
            found.__class__ = _RememberingClass
            setattr(self, name, found)
        return found


def remember_classes(jvm: Any) -> None:
    """Look each class and static method up once. pyspark asks again for every column, and Java searches all jars."""
    if type(jvm) is JVMView:
        jvm.__class__ = _RememberingView
