"""A digest of all that numba builds into a compiled function: its code, the functions it calls and their constants."""

import enum
import hashlib
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any, cast

import numpy as np
from numba.extending import is_jitted

_BUILT_INTO_NUMBA = ("math", "numba", "numpy")
"""numba has code of its own for these libraries, and its cache already goes by its version."""


def reach_digest(kernel: Any) -> str:
    """Return a digest that changes with whatever a compiled function uses, in any file, and with nothing else."""
    return hashlib.sha256("\n".join(_described(kernel, (), set())).encode()).hexdigest()


def _described(value: Any, names: tuple[str, ...], seen: set[object]) -> Iterator[str]:
    """Describe a value in the same words in every process. `names` are those that the code using it mentions."""
    if is_jitted(value):
        yield f"{value.py_func.__module__}.{value.py_func.__qualname__} {sorted(value.targetoptions.items())}"
        if value not in seen:
            seen.add(value)
            yield from _function(cast(FunctionType, value.py_func), seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
        if value.__name__.partition(".")[0] not in _BUILT_INTO_NUMBA and (value, names) not in seen:
            seen.add((value, names))
            yield from _members(vars(value), names, seen)
    elif isinstance(value, CodeType):
        yield f"{value.co_code.hex()} {value.co_names} {value.co_varnames}"
        yield from _described(value.co_consts, names, seen)
    elif isinstance(value, tuple | frozenset):
        yield f"{len(value)} items {getattr(value, '_fields', '')}"
        for item in value if isinstance(value, tuple) else sorted(value, key=repr):
            yield from _described(item, names, seen)
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}"
    elif isinstance(value, enum.EnumMeta):
        yield repr(dict(value.__members__))
    elif isinstance(value, type | FunctionType):
        yield f"{value.__module__}.{value.__qualname__} {getattr(value, '_fields', '')}"
    else:
        yield f"{type(value).__name__} {value!r}"


def _function(function: FunctionType, seen: set[object]) -> Iterator[str]:
    names = tuple(sorted(set(_names(function.__code__))))
    yield from _described((function.__code__, function.__defaults__), names, seen)
    yield from _members(function.__globals__, names, seen)


def _members(namespace: dict[str, Any], names: tuple[str, ...], seen: set[object]) -> Iterator[str]:
    for name in names:
        if name in namespace:
            yield name
            yield from _described(namespace[name], names, seen)


def _names(code: CodeType) -> Iterator[str]:
    """Yield the globals and attributes that a function mentions, also in its comprehensions and inner functions."""
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names(inner)
