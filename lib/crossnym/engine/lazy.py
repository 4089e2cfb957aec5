"""Values that know their fingerprint before they are computed, so that a rerun computes only what it lacks."""

import dataclasses
import hashlib
import inspect
import json
import threading
from collections.abc import Callable, Iterator, Sized
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

from pydantic import BaseModel

from crossnym.engine.code import code_digest, is_ours
from crossnym.engine.threads import together, unless_failed

if TYPE_CHECKING:
    from crossnym.engine.signatures import Derive

T = TypeVar("T")
U = TypeVar("U")
T_co = TypeVar("T_co", covariant=True)


class Lazy(Generic[T_co]):
    """A value that is computed at most once, when `value` is first read."""

    def __init__(self, fingerprint: str, compute: Callable[[], T_co]) -> None:
        """`fingerprint` stands for the inputs. The code of `compute` is added here, so that nobody can forget it."""
        self.fingerprint = with_code(fingerprint, compute)
        self._compute: Callable[[], T_co] | None = compute
        self._lock = threading.Lock()

    @property
    def value(self) -> T_co:
        with self._lock:
            if self._compute:
                with unless_failed():
                    self._value = self._compute()
                self._compute = None  # and with it the inputs, unless something else needs them
        return self._value


def _derive(function: Callable[..., T], *inputs: object) -> Lazy[T]:
    return Lazy(fingerprint(function, *inputs), lambda: function(*resolved(inputs)))


derive = cast("Derive", _derive)
"""Defer `function(*inputs)`, to be run on the driver. Lazy inputs arrive as their values."""


def both(first: Lazy[T], second: Lazy[U]) -> Lazy[tuple[T, U]]:
    """Join two lazy values, such as one of each side, into one input."""
    return Lazy(fingerprint(first, second), lambda: resolved((first, second)))


def size_of(value: Lazy[Sized]) -> Lazy[int]:
    return _derive(len, value)


def resolved(inputs: Any) -> Any:
    """Replace lazy values, also inside tuples, by what they stand for. Those still to be computed are so at once."""
    # One that some thread has begun needs no other, and each thread costs a connection to the JVM.
    if len(waiting := [own for own in dict.fromkeys(_lazy_in(inputs)) if own._compute and not own._lock.locked()]) > 1:
        together([partial(getattr, own, "value") for own in waiting])
    elif waiting:
        _values(waiting[0])
    return _values(inputs)


def _lazy_in(inputs: Any) -> Iterator[Lazy[Any]]:
    if isinstance(inputs, Lazy):
        yield inputs
    elif isinstance(inputs, tuple):
        for item in inputs:
            yield from _lazy_in(item)


def _values(inputs: Any) -> Any:
    if isinstance(inputs, Lazy):
        return inputs.value
    if isinstance(inputs, tuple):
        values = [_values(item) for item in inputs]
        return type(inputs)(*values) if hasattr(inputs, "_fields") else tuple(values)
    return inputs


def fingerprint(*inputs: object) -> str:
    """Digest plain values, settings, functions, frozen dataclasses and anything that has a `fingerprint` of its own.

    A function or an object counts together with its code, so no stored result outlives a change that could alter it.
    """
    return hashlib.sha256(json.dumps(_plain(inputs), sort_keys=True).encode()).hexdigest()[:20]


def with_code(key: str, function: Callable[..., object]) -> str:
    """Add to a key the code of the module that holds a function. What the function closes over is the key's matter."""
    while isinstance(function, partial):
        function = function.func
    module = getattr(function, "__module__", None) or ""
    return fingerprint(key, code_digest(module)) if is_ours(module) else key


def _plain(value: Any) -> object:
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Lazy):
        return value.fingerprint
    if inspect.isroutine(value) or inspect.isclass(value):
        return (
            value.__qualname__,
            code_digest(getattr(value, "__module__", None) or "builtins"),
            _plain(_bound_to(value)),
        )
    if hasattr(value, "fingerprint"):
        return _plain((type(value), value.fingerprint))
    if isinstance(value, list | tuple):
        items = list(map(_plain, value))
        return (_plain(type(value)), items) if hasattr(value, "_fields") else items
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, BaseModel):
        return _plain(type(value)), value.model_dump(mode="json")
    if dataclasses.is_dataclass(value):
        return _plain((type(value), {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}))
    if isinstance(value, set | frozenset):
        return _plain(sorted(value))
    if isinstance(value, bytes):
        return hashlib.sha256(value).hexdigest()
    raise TypeError(f"{type(value).__name__} has no fingerprint; pass it as a Lazy")


def _bound_to(function: Any) -> object:
    """Return what a function carries besides its name: a method's object, or the variables that it closes over."""
    owner = getattr(function, "__self__", None)
    if owner is not None and not inspect.ismodule(owner):
        return None if type(owner).__module__.startswith("pyspark.") else owner  # which session it is changes nothing
    if inspect.isfunction(function) and "<" in function.__qualname__ and is_ours(function.__module__):
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        place = [*function.__code__.co_positions()]  # two lambdas of one function have one name
        return place, cells, function.__defaults__, function.__kwdefaults__
    return None
